"""Closes the gaps that rounding leaves between the pieces of a spline. Each would be a jump, and so an extremum or a root."""
from fractions import Fraction
from typing import NamedTuple

from ._numbers import as_fraction, number_text
from ._rounding import SAFETY

# Where the piece's own variable starts and ends, and its coefficients.
Span = tuple[Fraction, Fraction, list[float]]
_ROUNDING = Fraction(SAFETY) / 2**52


class _End(NamedTuple):
    value: Fraction
    slope: Fraction
    size: Fraction
    """Of the terms of the piece."""


def _ends_of(span: Span, is_bezier: bool) -> tuple[_End, _End]:
    """The left and the right one."""
    start, end, column = span
    width, degree = end - start, len(column) - 1
    terms = list(map(as_fraction, column))
    if is_bezier:
        size = max(abs(each) for each in terms)
        first = _End(terms[0], degree * (terms[min(1, degree)] - terms[0]) / width, size)
        last = _End(terms[-1], degree * (terms[-1] - terms[max(degree - 1, 0)]) / width, size)
    else:
        terms = [term * width**power for power, term in enumerate(reversed(terms))]
        size = sum((abs(each) for each in terms), Fraction())
        first = _End(terms[0], sum(terms[1:2], Fraction()) / width, size)
        last = _End(sum(terms, Fraction()), sum((k * term for k, term in enumerate(terms)), Fraction()) / width, size)
    return (first, last) if width > 0 else (last, first)


def _seam(span: Span, own: _End, following: _End) -> str:
    left, width, degree = min(span[:2]), abs(span[1] - span[0]), len(span[2]) - 1
    step = following.value - own.value
    if degree == 0 or abs(step) > _ROUNDING * own.size:
        return ""
    # With u from 0 to 1, step u^d + bend u^(d-1) (u - 1) leaves the left end alone, and from d = 3 its slope too.
    turn = (following.slope - own.slope) * width
    bend = turn - degree * step if degree >= 3 and abs(turn) <= degree * _ROUNDING * own.size else Fraction()
    u = f"(({{variable}} - ({number_text(left)}))/({number_text(width)}))"
    terms = ((step + bend, degree), (-bend, degree - 1))
    return "".join(f" + ({number_text(factor)})*{u}^{power}" for factor, power in terms if factor != 0)


def seams(spans: list[Span], is_bezier: bool) -> list[str]:
    """For each of the ascending pieces, a term to add that takes it to the value and the slope of the next one.

    It is empty where they are equal already, or differ by more than rounding.
    """
    ends = [_ends_of(span, is_bezier) for span in spans]
    return [_seam(span, own[1], following[0]) for span, own, following in zip(spans, ends, ends[1:])] + [""]
