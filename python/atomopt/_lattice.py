"""A recursive filter as exact matrices in Gray and Markel's lattice form, which loses no digits in doubles."""
import math
from fractions import Fraction
from typing import Any

import numpy as np

from ._models import Section, TextRows
from ._numbers import as_fraction, number_text

Row = list[Fraction]


def _mixed(row: Row, factor: Fraction, other: Row) -> Row:
    return [one + factor * two if two else one for one, two in zip(row, other)]


def _power_of_two_near(size: Fraction, exponent: float = 1) -> Fraction:
    return Fraction(2) ** round(exponent * (abs(size.numerator).bit_length() - size.denominator.bit_length()))


def _in_delays(section: Section) -> tuple[Row, Row]:
    """Both as long, and the denominator starts with 1. A power of z changes neither the gain nor the stability."""
    top, bottom = ([as_fraction(coefficient) for coefficient in side] for side in section)
    while bottom[0] == 0:
        del bottom[0]
    length = max(len(top), len(bottom), 3)
    top, bottom = ([each / bottom[0] for each in side] + [Fraction()] * (length - len(side)) for side in (top, bottom))
    return top, bottom


def _lattice(top: Row, bottom: Row) -> list[Row] | None:
    """[A B; C D], or None if a reflection coefficient is 1 in size, as with a pole on the circle."""
    order = len(bottom) - 1
    unit = [[Fraction(i == j) for j in range(order + 1)] for i in range(order + 1)]
    forward, output, power = unit[order], [Fraction()] * (order + 1), Fraction(1)
    backward, scales = [], [Fraction(1)]
    for stage in range(order, 0, -1):
        reflection, tap, mirrored = bottom[stage], top[stage], bottom[::-1]
        if (passed := 1 - reflection**2) == 0:
            return None
        forward = _mixed(forward, -reflection, unit[stage - 1])
        backward.append(_mixed(unit[stage - 1], reflection, forward))
        output = _mixed(output, tap, backward[-1])
        top = _mixed(top, -tap, mirrored)[:stage]
        bottom = [each / passed for each in _mixed(bottom, -reflection, mirrored)[:stage]]
        power /= passed
        scales.append(_power_of_two_near(power, 0.5))
    scales.reverse()
    rows = [forward, *backward[:0:-1], _mixed(output, top[0], forward)]
    return [[entry * scale / own for entry, scale in zip(row, scales)] for row, own in zip(rows, scales)]


def _leveled(sections: list[tuple[Row, Row]]) -> list[Fraction]:
    """Factors with the product 1, which keep the peak after each section near that of the whole."""

    def size(side: Row) -> Fraction:
        return max(abs(each) for each in side) or Fraction(1)

    def rough(side: Row) -> Any:
        return np.array([float(each / size(side)) for each in side])

    angles = np.concatenate([np.angle(np.roots(rough(bottom))) for _, bottom in sections])
    points = np.exp(1j * (np.append(angles, np.linspace(0, math.pi, 9)) + 1e-9))
    gains, factors = np.ones(len(points)), []
    for top, bottom in sections[:-1]:
        gains = gains * abs(np.polyval(rough(top), points) / np.polyval(rough(bottom), points))
        peak = gains.max() if 0 < gains.max() < math.inf else 1.0
        gains /= peak
        factors.append(_power_of_two_near(Fraction(peak) * size(top) / size(bottom), -1))
    return factors + [1 / Fraction(math.prod(factors))]


def lattice_forms(sections: list[Section]) -> list[list[TextRows]] | None:
    """A, B, C and D of each section, in the order in which the signal passes them."""
    forms = []
    padded = list(map(_in_delays, sections))
    for (top, bottom), factor in zip(padded, _leveled(padded)):
        whole = _lattice([factor * each for each in top], bottom)
        if whole is None:
            return None
        rows = [list(map(number_text, row)) for row in whole]
        forms.append(
            [
                [row[columns] for row in part]
                for part in (rows[:-1], rows[-1:])
                for columns in (slice(-1), slice(-1, None))
            ]
        )
    return forms
