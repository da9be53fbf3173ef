"""Expressions in `atomopt.x`, which record what is done to them."""
from __future__ import annotations

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, Callable, NoReturn

import numpy as np

from . import _arrays, _ufuncs
from ._errors import InputError
from ._formula import Binding, Formula, Undefined
from ._numbers import number_text
from ._trace import decide, note_array, refuse

# For each sign: how tightly it binds, and how tightly its left and right operands must.
_SIGNS = {
    " + ": (Binding.SUM, Binding.SUM, Binding.PRODUCT),
    " - ": (Binding.SUM, Binding.SUM, Binding.PRODUCT),
    "*": (Binding.PRODUCT, Binding.PRODUCT, Binding.POWER),
    "/": (Binding.PRODUCT, Binding.PRODUCT, Binding.POWER),
    "^": (Binding.POWER, Binding.ATOM, Binding.ATOM),
}


def as_expression(value: Any) -> Expression:
    if isinstance(value, Expression):
        return value
    if isinstance(value, Relation):
        return where(value, 1, 0)
    if isinstance(value, (np.ndarray, np.generic)):
        note_array(value)
    if isinstance(value, np.ndarray) and value.size == 1:
        return as_expression(value.item())
    if isinstance(value, (complex, np.complexfloating)):
        return as_expression(value.real) + as_expression(value.imag) * Expression("1i", meaning=1j)
    text = number_text(value)
    return Expression(text, binding=Binding.SUM if text[0] == "-" or "/" in text else Binding.ATOM, meaning=value)


def as_relation(value: Any) -> Relation:
    """As Python takes the truth of a number."""
    return value if isinstance(value, Relation) else as_expression(value) != 0


def where(condition: Any, then: Any, otherwise: Any) -> Expression:
    """A branch that is infinite or NaN is undefined."""
    branches = [
        undefined_for(each) if isinstance(each, float) and not math.isfinite(each) else as_expression(each)
        for each in (then, otherwise)
    ]
    if not isinstance(condition, Formula):
        return branches[0 if condition else 1]
    return Expression(
        "if({}, {}, {})", [(each, Binding.SUM) for each in (as_relation(condition), *branches)], meaning="if"
    )


def undefined_for(value: float) -> Expression:
    """Keeps the value that it stands for, since an infinity of the wrong sign would be the optimum."""
    return Expression("sqrt(-1 - {variable}^2)", meaning=Undefined(value))


def call(function: str, *arguments: Any) -> Expression:
    return Expression(
        f"{function}({', '.join('{}' for _ in arguments)})",
        [(as_expression(a), Binding.SUM) for a in arguments],
        meaning=function,
    )


def _infix(left: Any, sign: str, right: Any) -> Expression:
    if not all(isinstance(side, (Expression, Relation, numbers.Number, Decimal)) for side in (left, right)):
        return NotImplemented
    binding, first, second = _SIGNS[sign]
    return Expression(
        "{}" + sign + "{}", [(as_expression(left), first), (as_expression(right), second)], binding, sign.strip()
    )


def is_infinite(value: Any) -> bool:
    return isinstance(value, float) and math.isinf(value)


def _relate(left: Any, sign: str, right: Any) -> Relation:
    sides = [
        Expression(str(side), meaning=side) if is_infinite(side) else as_expression(side) for side in (left, right)
    ]
    return Relation(f"{{}} {sign} {{}}", [(side, Binding.SUM) for side in sides], meaning=sign)


class _Traced(Formula):
    """What expressions and relations share: arithmetic, in which a relation is 1 or 0, and NumPy's protocols."""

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

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return _arrays.ufunc_on_formulas(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        return _arrays.function_on_formulas(function, arguments, options)


class Relation(_Traced):
    """A constraint on `atomopt.x`. `&` and `|` join constraints.

    >>> from atomopt import x
    >>> (x <= -1) | (x**2 > 4)
    (x <= -1 or x^2 > 4)
    """

    __slots__ = ()
    is_named_when_shared = False

    def _joined(self, word: str, other: Relation) -> Relation:
        if isinstance(other, (bool, np.bool_)):
            other = as_relation(other)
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

    __rand__ = __and__
    __ror__ = __or__

    def __invert__(self) -> Relation:
        return as_expression(self) == 0

    def __bool__(self) -> bool:
        return decide(self)


class Expression(_Traced):
    """A function of `atomopt.x`. It takes arithmetic, `abs` and NumPy's functions, and numbers convert to it exactly.

    >>> import numpy as np
    >>> from atomopt import x
    >>> abs(np.sin(x) - x / 2)
    abs(sin(x) - x/2)
    """

    __slots__ = ()

    def __truediv__(self, other: Any) -> Expression:
        return _infix(self, "/", other)

    def __rtruediv__(self, other: Any) -> Expression:
        return _infix(other, "/", self)

    def __pow__(self, other: Any) -> Expression:
        return _infix(self, "^", other)

    def __rpow__(self, other: Any) -> Expression:
        return _infix(other, "^", self)

    def __mod__(self, other: Any) -> Expression:
        if np.ndim(other) != 0:
            return NotImplemented
        return call("mod", self, other)

    def __rmod__(self, other: Any) -> Expression:
        return call("mod", other, self)

    def __floordiv__(self, other: Any) -> Expression:
        if np.ndim(other) != 0:
            return NotImplemented
        return call("floor", self / other)

    def __rfloordiv__(self, other: Any) -> Expression:
        return call("floor", other / self)

    def __floor__(self) -> Expression:
        return call("floor", self)

    def __ceil__(self) -> Expression:
        return call("ceil", self)

    def __trunc__(self) -> Expression:
        return call("trunc", self)

    def __round__(self, digits: int | None = None) -> Expression:
        scale = Fraction(10) ** (digits or 0)
        return as_expression(_ufuncs.applied("rint", self * scale)) / scale

    def round(self, decimals: int = 0, out: None = None) -> Expression:
        return round(self, decimals)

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
        raised = self if least is None or is_infinite(least) and least < 0 else call("max", self, least)
        return raised if most is None or is_infinite(most) and most > 0 else call("min", raised, most)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __float__(self) -> NoReturn:
        refuse(
            "the function turns its argument into a number, as math.sin and float do. Write np.sin, np.exp and so on, "
            "which can be traced, and pass a spline itself and not a function that calls it"
        )

    __int__ = __complex__ = __float__

    def __getattr__(self, name: str) -> Callable[..., Expression]:
        if not _ufuncs.is_method(name):
            raise AttributeError(f"an expression in atomopt.x has no attribute {name!r}")
        return lambda *others: as_expression(_ufuncs.applied(name, self, *others))


x: Expression = Expression("{variable}")
pi: Expression = Expression("pi", meaning=math.pi)
