"""The margins of a loop, from the proven roots of its crossover conditions."""
import math
from fractions import Fraction
from typing import Any, NamedTuple

from . import _native
from ._errors import InputError
from ._lists import feasible, roots
from ._models import Model, as_model, positive_fraction
from ._numbers import number_text
from ._results import Roots, Solution
from ._text_calls import solve
from ._systems import point_and_band
from ._transfer import Deadline, OutOfTime, only_ratio_of, stable_text

_MOST_GAIN_MARGIN = 1000
# Where a delayed loop keeps its gain without end, the crossovers are listed for this many turns of the phase.
_TURNS_OF_ENDLESS_LOOP = 100
# In turns. A pole that crosses the axis this near the given delay is on neither side for sure.
_LEAST_CLEAR_PHASE = 1e-8


class Margin(NamedTuple):
    margin: float
    frequency: float


class Margins:
    """`status` is "complete" if no crossover is missing, and else "undecided" with a `reason`."""

    def __init__(self) -> None:
        self.status = "complete"
        self.reason: str | None = None
        self.gain_margins: list[Margin] = []
        """The factor 1/|L| wherever L is real and negative, by ascending frequency."""
        self.phase_margins: list[Margin] = []
        """The angle of -L in degrees, from -180 to 180, wherever |L| = 1."""
        self.stability_margin = math.nan
        """The least |1 + L|."""
        self.stable: bool | None = None
        """Of the closed loop, or None where that is not decided."""
        self.phase_crossovers: Roots | None = None
        self.gain_crossovers: Roots | None = None
        self.nearest: Solution | None = None
        """These three have the proofs, and the `intervals` where a whole stretch is a crossover. With a delay, the
        first has every frequency at which L is real."""

    def _doubt(self, reason: str | None) -> None:
        if reason and not self.reason:
            self.status, self.reason = "undecided", reason

    def __repr__(self) -> str:
        def listed(margins: list[Margin], crossovers: Roots | None) -> str:
            shown = [f"{margin:.6g} at {frequency:.6g}" for margin, frequency in margins[:3]]
            shown += [f"... {len(margins)} in all"] if len(margins) > 3 else []
            return ", ".join(shown + [f"all along {each}" for each in (crossovers.intervals if crossovers else [])])

        return (
            f"<Margins gain [{listed(self.gain_margins, self.phase_crossovers)}], "
            f"phase [{listed(self.phase_margins, self.gain_crossovers)}], stability {self.stability_margin:.6g}"
            + {True: ", stable", False: ", not stable", None: ""}[self.stable]
            + (f"; undecided: {self.reason}>" if self.reason else ">")
        )


class _Loop:
    """In its texts, H is the loop without the delay, L the loop with it, and the distance is |1 + L|."""

    def __init__(self, model: Model, delay: Fraction, deadline: Deadline) -> None:
        self.model, self.delay, self.deadline = model, delay, deadline
        self.top, self.bottom = only_ratio_of(model, "margins", deadline)
        point, self.band = point_and_band(model)
        if model.period is not None:
            samples = round(delay / model.period)
            if not math.isclose(samples * model.period, delay, rel_tol=1e-12):
                raise InputError("the delay of a discrete loop must be a whole number of sampling periods")
            self.bottom, self.delay = f"({self.bottom})*s^{samples}", Fraction()
        lag = f"*exp(-1i*w*({number_text(self.delay)}))" if self.delay else ""
        self.head = (
            f"let s = {point}\nlet N = {self.top}\nlet D = {self.bottom}\nlet H = N/D\nlet L = H{lag}\n"
            f"let distance = abs((D + N{lag})/D)\nlet squared_gain = real(H)^2 + imag(H)^2\n"
        )

    def roots(self, conditions: str) -> Roots:
        return roots(f"{self.head}{conditions}, {self.band}\n", time_limit=self.deadline.left())

    def values(self, expression: str, crossovers: Roots) -> list[tuple[float, float]]:
        frequencies = crossovers.points.tolist()
        found = _native.Reading(f"{self.head}minimize {expression}\n").at(frequencies)
        return [(math.nan if value is None else value, frequency) for (_, value), frequency in zip(found, frequencies)]

    def reach(self, squared_gain: str) -> float | None:
        """The last frequency with at least this gain, which may be infinite."""
        found = feasible(f"{self.head}squared_gain >= {squared_gain}, {self.band}\n", self.deadline.left())
        ends = [interval.to for interval in found.intervals] + found.points.tolist()
        return None if found.status == "undecided" else float(max(ends, default=0))

    def is_stable_without_delay(self) -> bool | None:
        found = feasible(stable_text(self.model, f"{self.bottom} + {self.top}"), self.deadline.left())
        return None if found.status == "undecided" else found.status == "feasible"


def _phase_crossovers(loop: _Loop, result: Margins) -> Roots:
    if not loop.delay:
        return loop.roots("imag(L) == 0, real(L) < 0")
    last = loop.reach(f"1/{_MOST_GAIN_MARGIN}^2")
    if last is None or last == math.inf:
        last = float(2 * math.pi * _TURNS_OF_ENDLESS_LOOP / loop.delay)
        result._doubt(f"the crossovers may go on without end, so the margins are those up to the frequency {last:.6g}")
        # The least distance may then be one that the turns only approach, which no search settles.
        loop.band = f"0 <= w <= {number_text(last)}"
    # The sign of L is plain at each root, and as a constraint it would take five times as long.
    return loop.roots(f"imag(L) == 0, w <= {number_text(1.001 * last)}")


def _is_stable_with_delay(loop: _Loop, crossovers: Roots) -> bool | None:
    """As the delay grows from 0, poles cross the axis only at these frequencies: to the right where |L| falls."""
    if crossovers.status == "undecided" or crossovers.intervals or loop.reach("1 - 1e-12") in (None, math.inf):
        # Beyond a gain of 1 at infinity, any delay gives endlessly many unstable poles.
        return False if loop.reach("1 + 1e-12") == math.inf else None
    to_the_right, direction = 0, 1
    for root, (angle, frequency) in reversed(list(zip(crossovers.roots, loop.values("angle(-H)", crossovers)))):
        if frequency == 0:
            continue
        start = angle / (2 * math.pi) % 1
        turns = float(loop.delay) * frequency / (2 * math.pi) - start
        if not min(abs(each - round(each)) for each in (start, turns)) > _LEAST_CLEAR_PHASE * (1 + abs(turns)):
            return None
        if root.crosses:
            to_the_right += direction * math.ceil(turns)
            direction = -direction
    at_first = loop.is_stable_without_delay()
    if at_first is None or to_the_right < 0:
        return None
    return at_first and to_the_right == 0


def margins(system: Any, delay: Any = 0, time_limit: float | None = None) -> Margins:
    """Every gain and phase margin of the loop L = system * exp(-delay s) under negative feedback.

    The system is as for `peak_gain`, with one input and output. With a delay, the gain margins go up to 1,000.

    >>> margins(([2], [1, 3, 2, 0]))
    <Margins gain [3 at 1.41421], phase [32.6131 at 0.749368], stability 0.432467, stable>
    """
    deadline = Deadline(time_limit)
    result = Margins()
    try:
        loop = _Loop(as_model(system), Fraction() if delay == 0 else positive_fraction(delay, "a delay"), deadline)
    except OutOfTime:
        result._doubt("time limit reached")
        return result
    result.gain_crossovers = loop.roots("squared_gain == 1")
    stable = _is_stable_with_delay(loop, result.gain_crossovers) if loop.delay else None
    result.phase_crossovers = _phase_crossovers(loop, result)
    result.nearest = solve(f"{loop.head}minimize distance\nsubject to {loop.band}\n", time_limit=deadline.left())
    result._doubt(result.gain_crossovers.reason or result.phase_crossovers.reason or result.nearest.reason)
    result.phase_margins = [
        Margin(math.degrees(angle), frequency) for angle, frequency in loop.values("angle(-L)", result.gain_crossovers)
    ]
    least = 1 / _MOST_GAIN_MARGIN if loop.delay else 0
    sizes = loop.values("-real(L)", result.phase_crossovers)
    result.gain_margins = [Margin(1 / size, frequency) for size, frequency in sizes if size > 0 and size >= least]
    result.stability_margin = result.nearest.value
    if result.nearest.upper == 0:
        # The closed loop has a pole on the axis, or at infinity.
        result.stable = False
    else:
        result.stable = stable if loop.delay else loop.is_stable_without_delay()
    return result
