"""The best filter with a finite impulse response and a linear phase."""
from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ._designs import ErrorDesign, least_reaching, positive_error, whole_number
from ._errors import InputError
from ._models import positive_fraction
from ._numbers import Number, as_fraction, number_text
from ._results import Doubles
from ._transfer import Deadline

_MOST_TAPS = 3997
_TYPES = ("bandpass", "differentiator", "hilbert")
# As in SciPy: a differentiator's band with a smaller slope is a stopband, and its error is not relative.
_LEAST_SLOPE = 1e-4


class Filter(ErrorDesign):
    """The answer of `fir`. `value` bounds the weighted error of exactly these taps. The atoms lie at frequencies."""

    taps: Doubles
    """NaN if there is no filter."""

    @property
    def numtaps(self) -> int:
        return len(self.taps)

    def _summary(self) -> str:
        return super()._summary() + (f" with {self.numtaps} taps" if self.success else "")


@dataclass
class _Band:
    start: Fraction
    end: Fraction
    gain: Fraction
    weight: Fraction


def _fractions_in(values: Any, name: str) -> list[Fraction]:
    try:
        return [as_fraction(each) for each in np.array(values, dtype=object).ravel()]
    except InputError as error:
        raise InputError(f"{name} must be numbers: {error}") from None


def _read_bands(bands: Any, desired: Any, weight: Any, rate: Fraction) -> list[_Band]:
    edges, gains = _fractions_in(bands, "the bands"), _fractions_in(desired, "the desired gains")
    weights = [Fraction(1)] * len(gains) if weight is None else _fractions_in(weight, "the weights")
    if not gains or not len(edges) == 2 * len(gains) == 2 * len(weights):
        raise InputError(
            f"each band needs two edges, one desired gain and one weight, but there are {len(edges)} edges, "
            f"{len(gains)} gains and {len(weights)} weights"
        )
    read = [_Band(*each) for each in zip(edges[::2], edges[1::2], gains, weights)]
    for index, band in enumerate(read):
        where = f"band {index}, from {float(band.start):g} to {float(band.end):g},"
        if band.start >= band.end:
            raise InputError(f"{where} is empty")
        if band.start < 0 or band.end > rate / 2:
            raise InputError(f"{where} must lie between 0 and fs/2 = {float(rate / 2):g}")
        if index > 0 and band.start < read[index - 1].end:
            raise InputError(f"{where} starts before the end of the band before it")
        if band.weight <= 0:
            raise InputError(f"{where} needs a positive weight, not {float(band.weight):g}")
    return read


def _amplitude(numtaps: int, is_symmetric: bool) -> tuple[int, str]:
    """The number of unknowns c, and the real amplitude at the angle w. Each c is the sum of two mirrored taps."""
    size = (numtaps + is_symmetric) // 2
    if numtaps % 2 == 1 and is_symmetric:
        return size, "chebval(cos(w), c)"
    if numtaps % 2 == 1:
        # sin(k w) is the slope of -cos(k w)/k.
        terms = ", ".join(f"-c[{k}]/{k + 1}" for k in range(size))
        return size, f"diff(chebval(cos(w), [0, {terms}]), w)"
    # Odd multiples of w/2. Their sines are the cosines of those of pi/2 - w/2, with every other sign turned.
    terms = ", ".join(f"0, {'' if is_symmetric or k % 2 == 0 else '-'}c[{k}]" for k in range(size))
    return size, f"chebval(cos({'w/2' if is_symmetric else 'pi/2 - w/2'}), [{terms}])"


@dataclass
class _Specification:
    bands: list[_Band]
    kind: str
    rate: Fraction
    limit: Fraction | None

    def _constraints(self) -> list[str]:
        def within(start: Fraction, end: Fraction) -> str:
            return f"for w in [{_short_text(2 * start / self.rate)}*pi, {_short_text(2 * end / self.rate)}*pi]"

        lines = []
        for band in self.bands:
            is_relative = self.kind == "differentiator" and band.gain >= _LEAST_SLOPE
            gain = _short_text(band.gain) + ("*w/(2*pi)" if self.kind == "differentiator" and not is_relative else "")
            weight = "" if band.weight == 1 else f"{_short_text(band.weight)}*"
            lines.append(f"{weight}abs(gain{'*2*pi/w' * is_relative} - {gain}) <= d {within(band.start, band.end)}")
        edges = [Fraction(0), *(edge for band in self.bands for edge in (band.start, band.end)), self.rate / 2]
        for start, end in zip(edges[::2], edges[1::2]):
            if self.limit is not None and start < end:
                lines.append(f"abs(gain) <= {_short_text(self.limit)} {within(start, end)}")
        return lines

    def solve(self, numtaps: int, tolerance: Number | str, deadline: Deadline) -> Filter:
        is_symmetric = self.kind == "bandpass"
        size, amplitude = _amplitude(numtaps, is_symmetric)
        lines = [
            f"find double c[{size}], d",
            f"let gain = {amplitude}",
            "minimize d",
            "subject to",
            *(f"  {each}" for each in self._constraints()),
        ]
        found = Filter("\n".join([*lines, ""]), tolerance, deadline.left())
        to_frequency = float(self.rate) / (2 * math.pi)
        found.atoms = [atom._replace(position=(atom.position or 0) * to_frequency) for atom in found.atoms]
        half = np.array(found.unknowns.get("c", [math.nan] * size), dtype=np.float64) / 2
        if is_symmetric:
            found.taps = np.concatenate([half[::-1], half[numtaps % 2 :]])
            found.taps[size - 1] *= 1 + numtaps % 2
        else:
            found.taps = np.concatenate([half[::-1], np.zeros(numtaps % 2), -half])
        return found


def _short_text(value: Fraction) -> str:
    return number_text(float(value) if Fraction(float(value)) == value else value)


def _shortest(specification: _Specification, error: Fraction, tolerance: Number | str, deadline: Deadline) -> Filter:
    """Filters with an odd and an even number of taps are two families, and each contains its shorter ones."""
    made: dict[int, Filter] = {}

    def make(numtaps: int) -> Filter:
        if numtaps not in made:
            made[numtaps] = specification.solve(numtaps, tolerance, deadline)
        return made[numtaps]

    least = 1 if specification.kind == "bandpass" else 2
    # The family that starts with the least need not vanish at fs/2, so it reaches whatever the other does.
    best = least_reaching(make, range(least, _MOST_TAPS + 1, 2), error)
    if best.status == "undecided" or best.numtaps == least:
        return best
    if make(best.numtaps - 1)._reaches(error):
        best = least_reaching(make, range(least + 1, best.numtaps, 2), error)
    shorter = [make(numtaps) for numtaps in (best.numtaps - 1, best.numtaps - 2) if numtaps >= least]
    best.lesser = shorter[0] if shorter and all(each._cannot_reach(error) for each in shorter) else None
    if best.lesser is not None:
        best.lesser.lesser = shorter[1] if len(shorter) > 1 else None
    return best


def fir(
    numtaps: int | None = None,
    bands: Any = None,
    desired: Any = None,
    weight: Any = None,
    type: str = "bandpass",
    fs: Number | None = 1,
    limit: Number | None = None,
    error: Number | None = None,
    *,
    tolerance: Number | str = 1e-6,
    time_limit: float | None = None,
) -> Filter:
    """The filter with the least weighted error, and a proof. The first arguments are those of `scipy.signal.remez`.

    limit: a bound on the gain outside the bands.
    error: in place of `numtaps`, the weighted error that the shortest filter is to reach.

    >>> fir(31, [0, 0.2, 0.3, 0.5], [1, 0])
    <Filter optimal: 0.00135372 with 31 taps>
    >>> fir(None, [0, 1000, 1500, 4000], [1, 0], fs=8000, error=0.01).numtaps
    34
    """
    if (numtaps is None) == (error is None):
        raise InputError("give either numtaps or the error")
    if type not in _TYPES:
        raise InputError(f"the type must be one of {', '.join(_TYPES)}, not {type!r:.40}")
    rate = positive_fraction(1 if fs is None else fs, "fs")
    bound = None if limit is None else positive_fraction(limit, "the limit")
    specification = _Specification(_read_bands(bands, desired, weight, rate), type, rate, bound)
    deadline = Deadline(time_limit)
    if error is not None:
        return _shortest(specification, positive_error(error), tolerance, deadline)
    return specification.solve(
        whole_number(numtaps, "numtaps", 1 + (type != "bandpass"), _MOST_TAPS), tolerance, deadline
    )
