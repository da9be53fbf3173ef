"""SymPy's expressions and relations as ours. SymPy is never imported here: whoever has such an object has loaded it."""
import functools
import math
import operator
import sys
from fractions import Fraction
from typing import Any, Callable

from ._errors import InputError
from ._expression import Relation, as_expression, call, pi, where, x
from ._guard import Original

_FUNCTIONS = frozenset(
    "Abs Min Max exp log sin cos tan cot sec csc asin acos atan sinh cosh tanh coth sech asinh acosh atanh erf erfc "
    "re im conjugate exp2 expm1 log2 log10 log1p sign floor ceiling Heaviside Mod gamma loggamma digamma polygamma "
    "factorial binomial besselj besseli atan2 arg csch acot".split()
)
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "Add": operator.add,
    "Mul": operator.mul,
    "Pow": operator.pow,
    "And": operator.and_,
    "Or": operator.or_,
    "LessThan": operator.le,
    "StrictLessThan": operator.lt,
    "GreaterThan": operator.ge,
    "StrictGreaterThan": operator.gt,
    "Equality": operator.eq,
    "Unequality": operator.ne,
}


def _first_that_holds(*pairs: tuple[Any, Any]) -> Any:
    rest: Any = math.nan
    for value, condition in reversed(pairs):
        rest = where(condition, value, rest)
    return rest


_FORMULAS: dict[str, Callable[..., Any]] = {
    "Not": operator.invert,
    "ITE": lambda condition, then, otherwise: where(condition, then, otherwise) > 0,
    "sinc": lambda u: where(u == 0, 1, call("sin", u) / u),
    "ExprCondPair": lambda value, condition: (value, condition),
    "Piecewise": _first_that_holds,
}
_ATOMS: dict[str, Any] = {
    "Pi": pi,
    "Exp1": call("exp", 1),
    "ImaginaryUnit": as_expression(1j),
    "Infinity": float("inf"),
    "NegativeInfinity": float("-inf"),
    "BooleanTrue": as_expression(0) <= 0,
    "BooleanFalse": as_expression(0) < 0,
}
_SIGNS = {"is_positive": x > 0, "is_negative": x < 0, "is_nonnegative": x >= 0, "is_nonpositive": x <= 0}


def is_sympy(value: Any) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def from_sympy(value: Any) -> Any:
    """An expression, a relation or an infinity. Every symbol becomes the variable."""
    name = type(value).__name__
    if value.is_Symbol:
        return x
    if value.is_Rational or value.is_Float:
        exact = sys.modules["sympy"].Rational(value)
        return as_expression(Fraction(int(exact.p), int(exact.q)))
    if name in _ATOMS:
        return _ATOMS[name]
    if value.is_Poly or name == "Lambda":
        return from_sympy(_plain(value))
    if name == "NaN":
        return math.nan
    if name == "Sum" and (written_out := value.doit()) != value:
        return from_sympy(written_out)
    if name in _FORMULAS:
        return _FORMULAS[name](*map(from_sympy, value.args))
    if name == "LambertW" and len(value.args) == 1:
        return call("lambertw", from_sympy(value.args[0]))
    if name not in _OPERATORS and name not in _FUNCTIONS:
        raise InputError(f"atomopt cannot prove anything about SymPy's {name} in {value!s:.80}")
    operands = [from_sympy(argument) for argument in value.args]
    return functools.reduce(_OPERATORS[name], operands) if name in _OPERATORS else call(name.lower(), *operands)


def _plain(value: Any) -> Any:
    return value.as_expr() if value.is_Poly else value.expr if type(value).__name__ == "Lambda" else value


def symbols_in(value: Any) -> set[Any]:
    own = value.variables if type(value).__name__ == "Lambda" else value.gens if value.is_Poly else ()
    return {symbol for part in (_plain(value), *own) for symbol in part.free_symbols}


def _substituted(value: Any, point: float, digits: int) -> Any:
    sympy = sys.modules["sympy"]
    longer = {number: sympy.Float(sympy.Rational(number), digits) for number in value.atoms(sympy.Float)}
    return value.xreplace(longer | dict.fromkeys(value.free_symbols, sympy.Float(sympy.Rational(point), digits)))


def _value_at(value: Any, point: float, digits: int) -> float | None:
    try:
        found = _substituted(value, point, digits)
        if found.is_Boolean or found.is_Relational:
            return float(bool(found))
        real, imaginary = found.evalf(digits).as_real_imag()
        return float(real) if bool(abs(imaginary) <= abs(real) / 10**20) else math.nan
    except (TypeError, ValueError, ArithmeticError):
        # SymPy refuses to compare what is not real.
        return None


def original_of(given: Any) -> Original:
    value = _plain(given)
    digits, most_digits = 50, 1000

    def rounding(point: float) -> float:
        sides = [each.lhs - each.rhs for each in value.atoms(sys.modules["sympy"].Rel)]
        if not all(abs(_value_at(each, point, digits) or 0) > 1e-25 for each in sides):
            return math.inf
        rough, fine = _value_at(value, point, digits), _value_at(value, point, most_digits)
        if rough is None or fine is None or math.isnan(rough) != math.isnan(fine):
            return math.inf
        return 0.0 if math.isnan(fine) else 2 * abs(rough - fine) + 1e-300

    return Original(lambda points: [_value_at(value, point, digits) for point in points], rounding)


def assumed_of(symbol: Any) -> list[Relation]:
    """SymPy has already simplified with the sign of a symbol, so that sign is a constraint."""
    if symbol.is_integer:
        raise InputError(f"the symbol {symbol} is an integer, but atomopt's variable is real")
    return [relation for sign, relation in _SIGNS.items() if getattr(symbol, sign)][:1]
