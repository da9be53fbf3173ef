"""Peak gains and stable gains of linear systems."""
import time
from typing import Any

from . import _native
from ._errors import InputError
from ._numbers import Number, number_text
from ._lists import feasible
from ._results import FeasibleSet, PeakGain
from ._text_calls import tolerance_text
from ._transfer import OutOfTime, Transfer, as_transfer


class _Deadline:
    """One time limit for several calls."""

    def __init__(self, time_limit: float | None) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise InputError("the time limit must not be negative")
        self._end = None if time_limit is None else time.monotonic() + time_limit

    def left(self) -> float | None:
        return None if self._end is None else max(self._end - time.monotonic(), 0)


def _stable_text(transfer: Transfer, polynomial: str) -> str:
    return f"{'stable' if transfer.period is None else 'stable_discrete'}({polynomial}, s)"


def _peak_text(transfer: Transfer) -> str:
    rows = [", ".join(f"({top})/({bottom})" for top, bottom in row) for row in transfer.ratios]
    is_single = len(rows) == len(transfer.ratios[0]) == 1
    gain = f"abs({rows[0]})" if is_single else "norm([" + ";\n  ".join(rows) + "])"
    if transfer.period is None:
        return f"let s = 1i*w\nmaximize {gain}\nsubject to\n  w >= 0\n"
    period = f"({number_text(transfer.period)})"
    return f"let s = exp(1i*w*{period})\nmaximize {gain}\nsubject to\n  0 <= w <= pi/{period}\n"


def peak_gain(system: Any, tolerance: Number | str = 1e-9, time_limit: float | None = None) -> PeakGain:
    """The proven peak of the frequency response; with several inputs or outputs, of its largest singular value.

    system: (num, den) with the highest coefficients first, (A, B, C, D), (z, p, k, dt), SciPy's `lti` or `dlti`, or
        a system of python-control. `points` are in radians for each unit of time.

    >>> peak_gain(([1], [1, 0.02, 1]))
    <PeakGain optimal: 50.00250019 at [0.999899995], stable>
    """
    deadline = _Deadline(time_limit)
    try:
        transfer = as_transfer(system, deadline.left())
    except OutOfTime:
        return PeakGain(_native.unread(""), None)
    solved = _native.solve(_peak_text(transfer), tolerance_text(tolerance), deadline.left())
    if deadline.left() == 0:
        return PeakGain(solved, None)
    denominators = {bottom for row in transfer.ratios for _, bottom in row}
    stability = feasible("\n".join(_stable_text(transfer, each) for each in denominators), deadline.left())
    return PeakGain(solved, None if stability.status == "undecided" else stability.status == "feasible")


def stable_gains(system: Any, time_limit: float | None = None) -> FeasibleSet:
    """The gains k for which the loop 1 + k H is stable. The system is as for `peak_gain`, with one input and output.

    >>> stable_gains(([1], [1, 3, 3, 1]))
    <FeasibleSet (-1, 8)>
    """
    deadline = _Deadline(time_limit)
    try:
        transfer = as_transfer(system, deadline.left())
    except OutOfTime:
        stop = {"reason": "time limit reached", "stop_reason": "time_limit"}
        return FeasibleSet("", {"status": "undecided", "intervals": [], "points": [], **stop})
    outputs, inputs = len(transfer.ratios), len(transfer.ratios[0])
    if (outputs, inputs) != (1, 1):
        raise InputError(f"stable_gains needs one input and one output, and this system has {inputs} and {outputs}")
    top, bottom = transfer.ratios[0][0]
    return feasible(_stable_text(transfer, f"{bottom} + k*({top})") + "\n", deadline.left())
