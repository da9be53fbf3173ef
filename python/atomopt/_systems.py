"""Peak gains and stable gains of linear systems."""
from typing import Any

from . import _native
from ._errors import InputError
from ._numbers import Number, number_text
from ._results import FeasibleSet, PeakGain
from ._text_calls import feasible, tolerance_text
from ._transfer import Transfer, as_transfer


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

    system: (num, den) with the highest coefficients first, (A, B, C, D), SciPy's `lti` or `dlti`, or a system of
        python-control. `points` are in radians for each unit of time.

    >>> peak_gain(([1], [1, 0.02, 1]))
    <PeakGain optimal: 50.00250019 at [0.999899995], stable>
    """
    transfer = as_transfer(system)
    solved = _native.solve(_peak_text(transfer), tolerance_text(tolerance), time_limit)
    denominators = {bottom for row in transfer.ratios for _, bottom in row}
    stability = feasible("\n".join(_stable_text(transfer, each) for each in denominators), time_limit)
    return PeakGain(solved, stability.status == "feasible")


def stable_gains(system: Any, time_limit: float | None = None) -> FeasibleSet:
    """The gains k for which the loop 1 + k H is stable. The system is as for `peak_gain`, with one input and output.

    >>> stable_gains(([1], [1, 3, 3, 1]))
    <FeasibleSet (-1, 8)>
    """
    transfer = as_transfer(system)
    outputs, inputs = len(transfer.ratios), len(transfer.ratios[0])
    if (outputs, inputs) != (1, 1):
        raise InputError(f"stable_gains needs one input and one output, and this system has {inputs} and {outputs}")
    top, bottom = transfer.ratios[0][0]
    return feasible(_stable_text(transfer, f"{bottom} + k*({top})") + "\n", time_limit)
