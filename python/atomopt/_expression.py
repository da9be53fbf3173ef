"""Expressions in `atomopt.x`, which record what is done to them."""
from __future__ import annotations

import math
import numbers
import operator
from decimal import Decimal
from typing import Any, Callable, NoReturn

import numpy as np

from ._arrays import as_traced
from ._errors import InputError
from ._formula import Binding, Formula
from ._numbers import number_text
from ._trace import note_type, refuse

_SAME_NAME = "sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan sinh cosh tanh erf erfc square hypot".split()
_INVERSES = "sin cos tan sinh cosh tanh".split()
# From the names of NumPy's and SciPy's ufuncs to those of problem text.
_FUNCTIONS = (
    {name: name for name in _SAME_NAME}
    | {"arc" + name: "a" + name for name in _INVERSES}
    | {"absolute": "abs", "fabs": "abs", "conjugate": "conj"}
    | {"minimum": "min", "fmin": "min", "maximum": "max", "fmax": "max"}
)
_OPERATORS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "true_divide": operator.truediv,
    "power": operator.pow,
    "float_power": operator.pow,
    "negative": operator.neg,
    "positive": operator.pos,
    "reciprocal": lambda value: 1 / value,
    "deg2rad": lambda value: value * pi / 180,
    "radians": lambda value: value * pi / 180,
    "rad2deg": lambda value: value * 180 / pi,
    "degrees": lambda value: value * 180 / pi,
    "expit": lambda value: 1 / (1 + call("exp", -value)),
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
}
# For each sign: how tightly it binds, and how tightly its left and right operands must.
_SIGNS = {
    " + ": (Binding.SUM, Binding.SUM, Binding.PRODUCT),
    " - ": (Binding.SUM, Binding.SUM, Binding.PRODUCT),
    "*": (Binding.PRODUCT, Binding.PRODUCT, Binding.POWER),
    "/": (Binding.PRODUCT, Binding.PRODUCT, Binding.POWER),
    "^": (Binding.POWER, Binding.ATOM, Binding.ATOM),
}
_NO_BRANCHES = (
    "a comparison with the variable has no truth value, so a function cannot branch on it. Write abs, "
    "np.maximum or np.minimum in place of if, max, min and np.where, or solve each branch on its own "
    "interval. In a constraint, write (a <= x) & (x <= b) for a <= x <= b"
)


def _note_array(array: Any) -> None:
    note_type(array.dtype)
    if hasattr(array, "mask") and np.any(array.mask):
        refuse("masked entries cannot be traced; pass the others alone, as array.compressed() gives them")


def as_expression(value: Any) -> Expression:
    if isinstance(value, Expression):
        return value
    if isinstance(value, (np.ndarray, np.generic)):
        _note_array(value)
    if isinstance(value, np.ndarray) and value.size == 1:
        return as_expression(value.item())
    if isinstance(value, (complex, np.complexfloating)):
        return as_expression(value.real) + as_expression(value.imag) * Expression("1i", meaning=1j)
    text = number_text(value)
    return Expression(text, binding=Binding.SUM if text[0] == "-" or "/" in text else Binding.ATOM, meaning=value)


def call(function: str, *arguments: Any) -> Expression:
    return Expression(
        f"{function}({', '.join('{}' for _ in arguments)})",
        [(as_expression(a), Binding.SUM) for a in arguments],
        meaning=function,
    )


def _infix(left: Any, sign: str, right: Any) -> Expression:
    if not all(isinstance(side, (Expression, numbers.Number, Decimal)) for side in (left, right)):
        return NotImplemented
    binding, first, second = _SIGNS[sign]
    return Expression(
        "{}" + sign + "{}", [(as_expression(left), first), (as_expression(right), second)], binding, sign.strip()
    )


def _is_infinite(value: Any) -> bool:
    return isinstance(value, float) and math.isinf(value)


def _relate(left: Any, sign: str, right: Any) -> Relation:
    sides = [
        Expression(str(side), meaning=side) if _is_infinite(side) else as_expression(side) for side in (left, right)
    ]
    return Relation(f"{{}} {sign} {{}}", [(side, Binding.SUM) for side in sides], meaning=sign)


class Relation(Formula):
    """A constraint on `atomopt.x`. `&` and `|` join constraints.

    >>> from atomopt import x
    >>> (x <= -1) | (x**2 > 4)
    (x <= -1 or x^2 > 4)
    """

    __slots__ = ()
    is_named_when_shared = False

    def _joined(self, word: str, other: Relation) -> Relation:
        if not isinstance(other, Relation):
            raise InputError("& and | join comparisons, each in brackets, as in (x >= 0) & (x <= 1)")
        return Relation(f"({{}} {word} {{}})", [(self, Binding.SUM), (other, Binding.SUM)], meaning=word)

    def _as_difference(self) -> Expression | None:
        """The left side of an equation less the right."""
        return _infix(self._operands[0][0], " - ", self._operands[1][0]) if self._meaning == "==" else None

    def __and__(self, other: Relation) -> Relation:
        return self._joined("and", other)

    def __or__(self, other: Relation) -> Relation:
        return self._joined("or", other)

    def __bool__(self) -> NoReturn:
        refuse(_NO_BRANCHES)


class Expression(Formula):
    """A function of `atomopt.x`. It takes arithmetic, `abs` and NumPy's functions, and numbers convert to it exactly.

    >>> import numpy as np
    >>> from atomopt import x
    >>> abs(np.sin(x) - x / 2)
    abs(sin(x) - x/2)
    """

    __slots__ = ()

    def __add__(self, other: Any) -> Expression:
        return _infix(self, " + ", other)

    def __radd__(self, other: Any) -> Expression:
        return _infix(other, " + ", self)

    def __sub__(self, other: Any) -> Expression:
        return _infix(self, " - ", other)

    def __rsub__(self, other: Any) -> Expression:
        return _infix(other, " - ", self)

    def __mul__(self, other: Any) -> Expression:
        return _infix(self, "*", other)

    def __rmul__(self, other: Any) -> Expression:
        return _infix(other, "*", self)

    def __truediv__(self, other: Any) -> Expression:
        return _infix(self, "/", other)

    def __rtruediv__(self, other: Any) -> Expression:
        return _infix(other, "/", self)

    def __pow__(self, other: Any) -> Expression:
        return _infix(self, "^", other)

    def __rpow__(self, other: Any) -> Expression:
        return _infix(other, "^", self)

    def __neg__(self) -> Expression:
        return Expression("-{}", [(self, Binding.PRODUCT)], Binding.SUM, "negative")

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return call("abs", self)

    def __lt__(self, other: Any) -> Relation:
        return _relate(self, "<", other)

    def __le__(self, other: Any) -> Relation:
        return _relate(self, "<=", other)

    def __gt__(self, other: Any) -> Relation:
        return _relate(self, ">", other)

    def __ge__(self, other: Any) -> Relation:
        return _relate(self, ">=", other)

    def __eq__(self, other: Any) -> Relation:  # type: ignore[override]
        return _relate(self, "==", other)

    def __ne__(self, other: Any) -> Relation:  # type: ignore[override]
        return _relate(self, "!=", other)

    __hash__ = Formula.__hash__

    @property
    def real(self) -> Expression:
        return call("real", self)

    @property
    def imag(self) -> Expression:
        return call("imag", self)

    def clip(self, least: Any = None, most: Any = None, out: None = None) -> Expression:
        raised = self if least is None else call("max", self, least)
        return raised if most is None else call("min", raised, most)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __float__(self) -> NoReturn:
        refuse(
            "the function turns its argument into a number, as math.sin and float do. Write np.sin, np.exp and so on, "
            "which can be traced, and pass a spline itself and not a function that calls it"
        )

    __int__ = __complex__ = __float__

    def __getattr__(self, name: str) -> Callable[..., Expression]:
        # NumPy applies a ufunc to an array of objects through methods of the same name.
        if name not in _FUNCTIONS:
            raise AttributeError(f"an expression in atomopt.x has no attribute {name!r}")
        return lambda *others: call(_FUNCTIONS[name], self, *others)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        name = ufunc.__name__
        if name not in _FUNCTIONS and name not in _OPERATORS:
            refuse(f"atomopt cannot prove anything about {name}; it knows {', '.join(sorted(_FUNCTIONS))}")

        def apply(*values: Any) -> Any:
            if name in _FUNCTIONS:
                return call(_FUNCTIONS[name], *values)
            return _OPERATORS[name](*(value if _is_infinite(value) else as_expression(value) for value in values))

        for value in inputs:
            if isinstance(value, (np.ndarray, np.generic)):
                _note_array(value)
        arrays = [np.asarray(value, dtype=object) for value in inputs]
        return as_traced(getattr(np.frompyfunc(apply, ufunc.nin, 1), method)(*arrays, **options))


x: Expression = Expression("{variable}")
pi: Expression = Expression("pi", meaning=math.pi)
