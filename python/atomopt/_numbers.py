"""Python's numbers as exact problem text."""
import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, Iterable

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Number = float | Fraction | Decimal | np.integer[Any] | np.floating[Any]

# Python refuses to write long integers in decimal.
_LEAST_HEXADECIMAL = 10**1000


def _integer_text(value: int) -> str:
    return str(value) if abs(value) < _LEAST_HEXADECIMAL else hex(value)


def as_fraction(value: Any) -> Fraction:
    if isinstance(value, (numbers.Integral, np.bool_)):
        return Fraction(int(value))
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not hasattr(value, "as_integer_ratio"):
        raise InputError(f"a real number is needed, not the {type(value).__name__} {value!r:.60}")
    try:
        return Fraction(*value.as_integer_ratio())
    except (OverflowError, ValueError):
        raise InputError(f"{value} is not a finite number") from None


def number_text(value: Any) -> str:
    """A float is written in decimal where that is short and exact, and else in hexadecimal."""
    if isinstance(value, float) and math.isfinite(value):
        return f"{value:.17g}" if (value * 1024).is_integer() and -1e6 < value < 1e6 else value.hex()
    if type(value) is int:
        return _integer_text(value)
    fraction = as_fraction(value)
    top = _integer_text(fraction.numerator)
    return top if fraction.denominator == 1 else f"{top}/{_integer_text(fraction.denominator)}"


def list_text(values: Iterable[Any]) -> str:
    return f"[{', '.join(map(number_text, values))}]"


def as_doubles(values: Any, name: str) -> NDArray[np.float64]:
    try:
        if not np.iscomplexobj(values):
            # A masked entry has no value, and its row no answer.
            plain = values.astype(np.float64).filled(np.nan) if hasattr(values, "filled") else values
            return np.asarray(plain, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be an array of real numbers: {error}") from None
    raise InputError(f"{name} must be real, not complex")
