"""Peak gains and stable gains of linear systems."""
import functools
import math
import numbers
from fractions import Fraction
from typing import Any, Callable, TypeVar, cast

import numpy as np

from . import _native
from ._errors import InputError
from ._lists import feasible
from ._models import Model, as_model, positive_fraction
from ._numbers import Number, as_fraction, number_text
from ._results import FeasibleSet, PeakGain
from ._text_calls import tolerance_text
from ._transfer import Deadline, OutOfTime, matrix_text, only_ratio_of, ratios_of, stable_text

# Beyond this, exact algebra takes too long to decide what the matrix inequality has left open.
_MOST_STATES_FOR_EXACT_STABILITY = 60
_Call = TypeVar("_Call", bound=Callable[..., Any])


def _band_ends(band: Any, last: float) -> tuple[Fraction, Fraction | None]:
    """None stands for the last frequency, which np.pi / dt misses by a rounding."""
    if not np.iterable(band) or isinstance(band, str) or len(band := list(band)) != 2:
        raise InputError(f"the band must be a pair of frequencies (low, high), not {band!r:.60}")
    low, high = band
    try:
        low = as_fraction(0 if low is None else low)
        high = None if high is None or high == math.inf else as_fraction(high)
    except InputError as error:
        raise InputError(f"the ends of the band must be numbers: {error}") from None
    if high is not None and math.isclose(high, last, rel_tol=1e-15):
        high = None
    if high is not None and high > last:
        raise InputError(f"the band ends at {float(high):g}, beyond the Nyquist frequency {last:g}")
    if not 0 <= low < (last if high is None else high):
        raise InputError(f"the band must have 0 <= low < high, and it is {tuple(band)!r:.60}")
    return low, high


def point_and_band(model: Model, band: Any = None, fs: Fraction | None = None) -> tuple[str, str]:
    """What s stands for, and the constraint on the frequency."""
    if model.period is None:
        name, point, last, last_text = "w", "1i*w", math.inf, None
    elif fs is None:
        period = f"({number_text(model.period)})"
        name, point, last, last_text = "w", f"exp(1i*w*{period})", math.pi / model.period, f"pi/{period}"
    else:
        name, point, last, last_text = "f", f"exp(2i*pi*f/({number_text(fs)}))", float(fs / 2), number_text(fs / 2)
    low, high = _band_ends((None, None) if band is None else band, last)
    end = last_text if high is None else number_text(high)
    bounds = f"{number_text(low)} <= {name} <= {end}" if end else f"{name} >= {number_text(low)}"
    return point, bounds


def _gain_text(model: Model, deadline: Deadline) -> tuple[str, str]:
    """Definitions, and the gain."""
    if kept := matrix_text(model):
        return kept[0], f"norm({kept[1]})"
    ratios = ratios_of(model, deadline)
    rows = [", ".join(f"({top})/({bottom})" for top, bottom in row) for row in ratios]
    return "", f"abs({rows[0]})" if len(rows) == len(ratios[0]) == 1 else "norm([" + ";\n  ".join(rows) + "])"


def _exact_stability(model: Model, deadline: Deadline) -> bool | None:
    if model.matrices is not None:
        a = model.matrices[0]
        if len(a) > _MOST_STATES_FOR_EXACT_STABILITY:
            return None
        model = Model([a, [["0"]] * len(a), [["0"] * len(a)], [["0"]]], period=model.period)
    try:
        denominators = {bottom for row in ratios_of(model, deadline) for _, bottom in row}
    except OutOfTime:
        return None
    found = feasible("".join(stable_text(model, each) for each in denominators), deadline.left())
    return None if found.status == "undecided" else found.status == "feasible"


def _also_by_position(call: _Call) -> _Call:
    """peak_gain(system, tolerance, time_limit) keeps working. Beside dt or fs, a number was meant as a band."""

    @functools.wraps(call)
    def either(*given: Any, **named: Any) -> Any:
        is_sampled = named.get("dt") is not None or named.get("fs") is not None
        if len(given) in (2, 3) and isinstance(given[1], str if is_sampled else (str, numbers.Number)):
            return call(given[0], **named | dict(zip(("tolerance", "time_limit"), given[1:])))
        return call(*given, **named)

    return cast(_Call, either)


@_also_by_position
def peak_gain(
    system: Any,
    band: Any = None,
    dt: Any = None,
    fs: Any = None,
    *,
    tolerance: Number | str = 1e-9,
    time_limit: float | None = None,
) -> PeakGain:
    """The proven peak of the frequency response; with several inputs or outputs, of its largest singular value.

    system: (num, den) with the highest coefficients first, (A, B, C, D) with dense or sparse matrices, (z, p, k, dt),
        an (n, 6) array of second-order sections, SciPy's `lti` or `dlti`, or a system of python-control.
    band: (low, high), with None for an open end. By default, all frequencies.
    dt, fs: a sampling period or a sampling rate. Either makes a tuple discrete. Frequencies are in the unit of `fs`
        if that is given, and else in radians for each unit of time.

    >>> peak_gain(([1], [1, 0.02, 1]))
    <PeakGain optimal: 50.00250019 at [0.999899995], continuous, stable>
    >>> peak_gain(([1, 1], [2]), fs=8000, band=(2000, 4000))
    <PeakGain optimal: 0.7071067812 at [2000], discrete, stable>
    """
    deadline = Deadline(time_limit)
    if dt is not None and fs is not None:
        raise InputError("give dt or fs, not both")
    rate = None if fs is None else positive_fraction(fs, "fs")
    model = as_model(system, 1 / rate if rate else None if dt is None else positive_fraction(dt, "dt"))
    is_discrete = model.period is not None
    point, bounds = point_and_band(model, band, rate)
    try:
        definitions, gain = _gain_text(model, deadline)
    except OutOfTime:
        return PeakGain(_native.unread(""), None, is_discrete)
    text = f"let s = {point}\n{definitions}maximize {gain}\nsubject to\n  {bounds}\n"
    solved = _native.solve(text, tolerance_text(tolerance), deadline.left())
    stable = None if deadline.left() == 0 else solved.is_stable(deadline.left())
    if stable is None and deadline.left() != 0:
        stable = _exact_stability(model, deadline)
    return PeakGain(solved, stable, is_discrete)


def stable_gains(system: Any, time_limit: float | None = None) -> FeasibleSet:
    """The gains k for which the loop 1 + k H is stable. The system is as for `peak_gain`, with one input and output.

    >>> stable_gains(([1], [1, 3, 3, 1]))
    <FeasibleSet (-1, 8)>
    """
    deadline = Deadline(time_limit)
    model = as_model(system)
    try:
        top, bottom = only_ratio_of(model, "stable_gains", deadline)
    except OutOfTime:
        stop = {"reason": "time limit reached", "stop_reason": "time_limit"}
        return FeasibleSet("", {"status": "undecided", "intervals": [], "points": [], **stop})
    return feasible(stable_text(model, f"{bottom} + k*({top})"), deadline.left())
