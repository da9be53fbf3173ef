"""NumPy's and SciPy's ufuncs, by their names there, as functions of problem text or as formulas in those."""
from __future__ import annotations

import operator
from fractions import Fraction
from typing import Any, Callable

from . import _expression as ours
from ._numbers import as_fraction
from ._trace import refuse

_SAME_NAME = (
    "sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan sinh cosh tanh erf erfc erfcx square hypot "
    "sign floor ceil trunc heaviside fmod logaddexp gamma"
).split()
_INVERSES = "sin cos tan sinh cosh tanh".split()
_NAMES = (
    {name: name for name in _SAME_NAME}
    | {"arc" + name: "a" + name for name in _INVERSES}
    | {"absolute": "abs", "fabs": "abs", "conjugate": "conj", "arctan2": "atan2", "remainder": "mod"}
    | {"minimum": "min", "fmin": "min", "maximum": "max", "fmax": "max"}
    | {"gammaln": "lgamma", "loggamma": "lgamma", "psi": "digamma", "_factorial": "factorial", "binom": "binomial"}
    | {"ndtr": "normcdf", "jv": "besselj", "iv": "besseli", "sindg": "sind", "cosdg": "cosd", "tandg": "tand"}
)
_MOST_ORTHOGONAL_DEGREE = 2000


def _number(value: Any) -> Fraction:
    if value._operands or value._meaning is None:
        refuse("the degree and the parameters of this function must be numbers")
    return as_fraction(value._meaning)


def _by_recurrence(degree: Any, u: Any, step: Callable[[int], tuple[Any, Any, Any]]) -> Any:
    """p(k + 1) = (a u + b) p(k) - c p(k - 1), where (a, b, c) is step(k)."""
    last = _number(degree)
    if last.denominator != 1 or not 0 <= last <= _MOST_ORTHOGONAL_DEGREE:
        refuse(
            f"the degree of an orthogonal polynomial must be whole, from 0 to the limit of {_MOST_ORTHOGONAL_DEGREE:,}"
        )
    before, value = 0, 1 + 0 * u
    for k in range(int(last)):
        a, b, c = step(k)
        before, value = value, (a * u + b) * value - c * before
    return value


def _jacobi(degree: Any, alpha: Any, beta: Any, u: Any) -> Any:
    a, b = _number(alpha), _number(beta)

    def step(k: int) -> tuple[Any, Any, Any]:
        if k == 0:
            return (a + b + 2) / 2, (a - b) / 2, 0
        s = 2 * k + a + b
        scale = 2 * (k + 1) * (k + a + b + 1) * s
        if scale == 0:
            refuse("the parameters of a Jacobi polynomial must be above -1")
        return (s + 1) * (s + 2) * s / scale, (s + 1) * (a * a - b * b) / scale, 2 * (k + a) * (k + b) * (s + 2) / scale

    return _by_recurrence(degree, u, step)


def _gegenbauer(degree: Any, alpha: Fraction, u: Any) -> Any:
    return _by_recurrence(degree, u, lambda k: (2 * (k + alpha) / (k + 1), 0, (k + 2 * alpha - 1) / (k + 1)))


def _laguerre(degree: Any, alpha: Fraction, u: Any) -> Any:
    return _by_recurrence(
        degree, u, lambda k: (Fraction(-1, k + 1), (2 * k + 1 + alpha) / (k + 1), (k + alpha) / (k + 1))
    )


def _chebyshev(degree: Any, u: Any) -> Any:
    return _by_recurrence(degree, u, lambda k: (2 if k else 1, 0, 1))


def _lambert(u: Any, branch: Any, _tolerance: Any) -> Any:
    if _number(branch) != 0:
        refuse("of Lambert's W, only the branch k=0 is known")
    return ours.call("lambertw", u)


def _half_to_even(u: Any) -> Any:
    raised = u + Fraction(1, 2)
    return ours.where(ours.call("mod", raised, 2) == 1, raised - 1, ours.call("floor", raised))


def _log_beta(a: Any, b: Any) -> Any:
    return ours.call("lgamma", a) + ours.call("lgamma", b) - ours.call("lgamma", a + b)


def _times_unless_zero(factor: Any, other: Any) -> Any:
    return ours.where(factor == 0, 0, factor * other)


_FORMULAS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "true_divide": operator.truediv,
    "floor_divide": operator.floordiv,
    "power": operator.pow,
    "float_power": operator.pow,
    "negative": operator.neg,
    "positive": operator.pos,
    "reciprocal": lambda u: 1 / u,
    "clip": lambda u, least, most: u.clip(least, most),
    "rint": _half_to_even,
    "deg2rad": lambda u: u * ours.pi / 180,
    "radians": lambda u: u * ours.pi / 180,
    "rad2deg": lambda u: u * 180 / ours.pi,
    "degrees": lambda u: u * 180 / ours.pi,
    "expit": lambda u: 1 / (1 + ours.call("exp", -u)),
    "log_expit": lambda u: -ours.call("softplus", -u),
    "logit": lambda p: ours.call("log", p / (1 - p)),
    "log_ndtr": lambda u: ours.call("log", ours.call("normcdf", u)),
    "xlogy": lambda u, v: _times_unless_zero(u, ours.call("log", v)),
    "xlog1py": lambda u, v: _times_unless_zero(u, ours.call("log1p", v)),
    "entr": lambda u: _times_unless_zero(u, -ours.call("log", u)),
    "betaln": _log_beta,
    "beta": lambda a, b: ours.call("gamma", a) * ours.call("gamma", b) / ours.call("gamma", a + b),
    "j0": lambda u: ours.call("besselj", 0, u),
    "j1": lambda u: ours.call("besselj", 1, u),
    "i0": lambda u: ours.call("besseli", 0, u),
    "i1": lambda u: ours.call("besseli", 1, u),
    "_lambertw": _lambert,
    "eval_legendre": lambda n, u: _gegenbauer(n, Fraction(1, 2), u),
    "eval_sh_legendre": lambda n, u: _gegenbauer(n, Fraction(1, 2), 2 * u - 1),
    "eval_gegenbauer": lambda n, alpha, u: _gegenbauer(n, _number(alpha), u),
    "eval_chebyt": _chebyshev,
    "eval_chebyu": lambda n, u: _gegenbauer(n, Fraction(1), u),
    "eval_jacobi": _jacobi,
    "eval_laguerre": lambda n, u: _laguerre(n, Fraction(0), u),
    "eval_genlaguerre": lambda n, alpha, u: _laguerre(n, _number(alpha), u),
    "eval_hermite": lambda n, u: _by_recurrence(n, u, lambda k: (2, 0, 2 * k)),
    "eval_hermitenorm": lambda n, u: _by_recurrence(n, u, lambda k: (1, 0, k)),
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
}
_LOGIC: dict[str, Callable[..., Any]] = {
    prefix + name: join
    for prefix in ("logical_", "bitwise_")
    for name, join in (("and", operator.and_), ("or", operator.or_))
} | {"logical_not": operator.invert, "invert": operator.invert}


def is_known(name: str) -> bool:
    return name in _NAMES or name in _FORMULAS or name in _LOGIC


def is_method(name: str) -> bool:
    """NumPy applies these to an array of objects through methods of the same name."""
    return name in _NAMES or name == "rint"


def applied(name: str, *values: Any) -> Any:
    """To numbers and formulas."""
    if name in _LOGIC:
        return _LOGIC[name](*map(ours.as_relation, values))
    if name in _NAMES:
        return ours.call(_NAMES[name], *values)
    return _FORMULAS[name](*(value if ours.is_infinite(value) else ours.as_expression(value) for value in values))


def refuse_unless_known(name: str) -> None:
    if not is_known(name):
        refuse(
            f"atomopt cannot prove anything about {name}; it knows {', '.join(sorted(_NAMES))}, and formulas in those"
        )
