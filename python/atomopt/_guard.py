"""Holds the problem that was read against the objects that it was read from, at a few floats.

A proof is about problem text. This is the evidence that the text is the user's function.
"""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable, NoReturn, Sequence

from . import _native
from ._errors import InputError

# Nothing this close needs its rounding worked out.
CLOSE = 1e-12
_SHARES = (0.0577, 0.3819, 0.6931, 0.9549)
_DISTANCES = (0.3819, 1.6931, 11.549)
# Past this every float is whole, and so an exponent that takes any base.
_FRACTIONS_END = 2.0**50


@dataclass
class Original:
    """A user's objective, or a constraint with the values 1 and 0."""

    values: Callable[[list[float]], Sequence[float | None]]
    """NaN where it is undefined, and None where it tells nothing."""
    rounding: Callable[[float], float]
    """How far a value may be off."""
    ends: tuple[float, float] = (-math.inf, math.inf)
    """It was read only between these."""


def _ordinary_points(start: float, end: float, near: Sequence[float]) -> list[float]:
    if math.isfinite(start) and math.isfinite(end):
        points = [start * (1 - share) + end * share for share in _SHARES]
    else:
        origin = start if math.isfinite(start) else end if math.isfinite(end) else 0.0
        points = [origin + side * max(1, abs(origin)) * distance for side in (-1, 1) for distance in _DISTANCES]
    # Constraints may leave little else.
    return points + [point * (1 + side * _SHARES[0]) for point in near[:1] if point != 0 for side in (-1, 1)]


def _refuse(what: str, point: float, theirs: str, ours: str) -> NoReturn:
    raise InputError(
        f"atomopt cannot read {what} faithfully: at {point!r} it {theirs}, but as atomopt read it, it {ours}. "
        "Write it in arithmetic and NumPy's elementary functions alone, with nothing that catches an error, skips a "
        "NaN or asks for the type of its argument; or give it as text"
    )


def _described(value: float) -> str:
    return "is undefined" if math.isnan(value) else f"is {value!r}"


def _hold_objective(objective: Original, ours: dict[float, float], special: Sequence[float]) -> None:
    for (point, read), own in zip(ours.items(), objective.values(list(ours))):
        if own is None or math.isinf(read) or abs(own - read) <= CLOSE * abs(read):
            continue
        # Floats give 0**0 a value, but an end or an optimum is where such a hole is expected.
        if math.isnan(read) and (point in special or not math.isfinite(own)):
            continue
        allowed = objective.rounding(point)
        if allowed < math.inf and not abs(own - read) <= allowed:
            _refuse("this function", point, _described(own), _described(read))


def _hold_constraints(
    constraints: Sequence[Original], ours: dict[float, bool], others_hold: Callable[[float], bool]
) -> None:
    for (point, is_met), *own in zip(ours.items(), *(each.values(list(ours)) for each in constraints)):
        if None in own or all(value == 1 for value in own) == is_met or not (is_met or others_hold(point)):
            continue
        if all(each.rounding(point) < 1 for each in constraints):
            _refuse("a constraint", point, *(("fails", "holds") if is_met else ("holds", "fails")))


def hold_against(
    reading: _native.Reading,
    objective: Original | None,
    constraints: Sequence[Original],
    others_hold: Callable[[float], bool],
    ends: tuple[float, float],
    reported: Sequence[float],
) -> None:
    """Raises InputError at a difference that rounding does not explain.

    others_hold: whether a point meets the constraints that have no original.
    """
    start, end = ends if objective is None else (max(ends[0], objective.ends[0]), min(ends[1], objective.ends[1]))
    special = [*reported[:2], *reported[-1:], start, end]
    undefined = [point for point in reading.undefined_between(start, end) if abs(point) < _FRACTIONS_END]
    ordinary = [*_ordinary_points(start, end, reported), *undefined]
    points = [point for point in dict.fromkeys(special + ordinary) if math.isfinite(point) and start <= point <= end]
    probes = dict(zip(points, reading.at(points)))
    if constraints:
        # A constraint may have a hole at an end, where floats give it a value.
        decided = {point: met for point, (met, _) in probes.items() if met or (met is False and point not in special)}
        _hold_constraints(constraints, decided, others_hold)
    if objective is not None:
        values = {point: value for point, (met, value) in probes.items() if met and value is not None}
        _hold_objective(objective, values, special)
