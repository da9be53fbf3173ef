"""The results. Each has the fields of the program's JSON as attributes."""
from __future__ import annotations

import json
import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Callable, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native

Fields = dict[str, Any]
Doubles = NDArray[np.float64]

# Whole numbers are floats too, and infinite beyond their range.
read_fields = json.JSONDecoder(parse_int=float).decode


def as_decimal(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _listed(values: list[str]) -> str:
    most_shown = 4
    rest = [f"... {len(values)} in all"] if len(values) > most_shown else []
    return f"[{', '.join(values[:most_shown] + rest)}]"


def _points_text(points: Doubles) -> str:
    return _listed([f"{point:.10g}" for point in points])


def _period_text(period: float | None) -> str:
    return "" if period is None else f", period {period:.10g}"


class Interval(NamedTuple):
    """An end may be infinite. `from` is a word of Python, hence `from_`."""

    from_: float
    to: float
    from_closed: bool
    to_closed: bool

    @classmethod
    def _of(cls, fields: Fields) -> Interval:
        start, end = fields["from"], fields["to"]
        return cls(
            -math.inf if start is None else start,
            math.inf if end is None else end,
            fields["from_closed"],
            fields["to_closed"],
        )

    def __str__(self) -> str:
        return f"{'[' if self.from_closed else '('}{self.from_:.10g}, {self.to:.10g}{']' if self.to_closed else ')'}"


class Solution:
    """The answer of `minimize`, `maximize` or `solve`. Any status but "undecided" has passed the checker."""

    more_points = False
    """True if `points` may be only part of the minimizers."""
    estimated_points = False
    """True if only the value is proven, and `points` are those that a search in doubles found."""
    period: float | None = None
    """If the problem repeats, `points` are those of the period that starts at 0, or at the end of the ray."""
    status: str
    """One of "optimal", "infeasible", "unbounded" and "undecided"."""
    value: float
    """The optimum. It is infinite for an unbounded problem, and NaN without an optimum."""
    points: Doubles
    """Every global minimizer or maximizer, ascending."""
    attained: bool
    """False if the optimum is only approached."""
    lower: Decimal | None
    upper: Decimal | None
    """Proven bounds of the optimum."""

    def __init__(self, solved: _native.Solved) -> None:
        fields = read_fields(solved.fields())
        self.status = fields["status"]
        self.value = fields.get("value", math.nan)
        if self.status == "unbounded":
            self.value = math.inf if solved.is_maximum() else -math.inf
        self.points = np.array(fields.get("points", ()), dtype=np.float64)
        self.attained = fields.get("attained", False)
        self.lower = as_decimal(fields.get("lower"))
        self.upper = as_decimal(fields.get("upper"))
        self.reason: str | None = fields.get("reason")
        self.stop_reason: str | None = fields.get("stop_reason")
        self.route: str | None = fields.get("route")
        self.at: float | None = fields.get("at")
        self.at_infinity = list(map(int, fields.get("at_infinity", ())))
        self.optimal_intervals = list(map(Interval._of, fields.get("optimal_intervals", ())))
        self.more_points = fields.get("more_points", False)
        self.estimated_points = fields.get("estimated_points", False)
        self.period = fields.get("period")
        self.isolated_matrix_point: bool = fields.get("isolated_matrix_point", False)
        self.fallbacks = int(fields.get("fallbacks", 0))
        self._solved: _native.Solved | None = solved

    @cached_property
    def problem(self) -> str:
        """The problem as text, which the program reads too."""
        assert self._solved is not None
        return self._solved.problem()

    @cached_property
    def proof(self) -> str:
        """The proof file, for `check`. It is empty if the status is "undecided"."""
        assert self._solved is not None
        return self._solved.proof()

    @property
    def x(self) -> float:
        """The first of `points`, or NaN."""
        return float(self.points[0]) if len(self.points) else math.nan

    @property
    def fun(self) -> float:
        return self.value

    @property
    def success(self) -> bool:
        return self.status == "optimal"

    def plot(self) -> str:
        """The objective, the feasible set and the optimum as SVG. A result from a pickle is solved again for it."""
        solved = self._solved or _native.solve(self.problem, "1e-9", 0 if self.status == "undecided" else None)
        return solved.plot()

    def _repr_svg_(self) -> str | None:
        return None if self.status == "undecided" else self.plot()

    def _summary(self) -> str:
        if self.status == "undecided":
            return f"undecided: {self.reason}"
        if self.status != "optimal":
            return self.status
        more = " and perhaps more" if self.more_points else ""
        more += _period_text(self.period)
        at = "at about" if self.estimated_points and len(self.points) else "at"
        return f"optimal: {self.value:.10g} {at} {_points_text(self.points)}{more}" + (
            "" if self.attained else ", not attained"
        )

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._summary()}>"

    def __getstate__(self) -> Fields:
        return self.__dict__ | {"_solved": None, "problem": self.problem, "proof": self.proof}


class PeakGain(Solution):
    """`points` are frequencies. `stable` says whether all poles are stable, so that this is the H-infinity norm.

    It is None where that was not decided.
    """

    discrete: bool | None = None
    """How the system was read."""

    def __init__(self, solved: _native.Solved, stable: bool | None, discrete: bool | None = None) -> None:
        super().__init__(solved)
        self.stable = stable
        self.discrete = discrete

    def _summary(self) -> str:
        time = {True: ", discrete", False: ", continuous", None: ""}[self.discrete]
        return super()._summary() + time + {True: ", stable", False: ", not stable", None: ""}[self.stable]


class Extent(NamedTuple):
    """A closed interval with proven ends, which may be infinite."""

    from_: Decimal
    to: Decimal


def exact_extents(text: str, name: str) -> list[Extent]:
    """From JSON, whose numbers would lose their direction of rounding as floats."""
    listed = json.loads(text, parse_float=str, parse_int=str).get(name, ())
    return [Extent(Decimal(each["from"] or "-inf"), Decimal(each["to"] or "inf")) for each in listed]


class Extremum(NamedTuple):
    """It is proven to lie between `from_` and `to`. `value` is an estimate, and NaN in the result of `check`."""

    point: float
    value: float
    from_: Decimal
    to: Decimal

    @classmethod
    def _of(cls, fields: Fields) -> Extremum:
        return cls(fields["point"], fields.get("value", math.nan), Decimal(fields["from"]), Decimal(fields["to"]))


class Root(NamedTuple):
    """It is proven to lie between `from_` and `to`. `crosses` says whether the sign changes there."""

    point: float
    from_: Decimal
    to: Decimal
    crosses: bool

    @classmethod
    def _of(cls, fields: Fields) -> Root:
        return cls(fields["point"], Decimal(fields["from"]), Decimal(fields["to"]), fields["crosses"])


class Listing:
    """What `extrema`, `roots` and `feasible` have in common. Outside the extents in `open`, their lists are whole."""

    _find: Callable[[str, float | None], _native.Listed]
    _listed: _native.Listed | None = None
    period: float | None = None
    """As for Solution."""

    def __init__(self, problem: str | None, fields: Fields, listed: _native.Listed | None = None) -> None:
        self.status: str = fields["status"]
        self.reason: str | None = fields.get("reason")
        self.stop_reason: str | None = fields.get("stop_reason")
        self.open = exact_extents(listed.fields() if listed and fields.get("open") else "{}", "open")
        self.period = fields.get("period")
        self._listed = listed
        if problem is not None:
            self.problem = problem

    @cached_property
    def problem(self) -> str:
        """The problem as text, which the program reads too."""
        return self._listed.problem() if self._listed else ""

    @cached_property
    def proof(self) -> str:
        """The proof file, for `check`. It is empty if the work was stopped."""
        return self._listed.proof() if self._listed else ""

    def plot(self) -> str:
        """The listed points as SVG. A result from a pickle is found again for it."""
        return (self._listed or type(self)._find(self.problem, None if self.proof else 0)).plot()

    def _repr_svg_(self) -> str | None:
        return self.plot() if self.stop_reason is None else None

    def _described(self, lists: str) -> str:
        if self.status == "infeasible":
            return f"<{type(self).__name__} infeasible>"
        lists += _period_text(self.period)
        return f"<{type(self).__name__} {self.status}: {lists}{f'; {self.reason}' if self.reason else ''}>"

    def __getstate__(self) -> Fields:
        return self.__dict__ | {"_listed": None, "problem": self.problem, "proof": self.proof}


class Extrema(Listing):
    """`status` is "complete", "infeasible" or "undecided". `flat` has the intervals on which the function is constant.

    `range` is the infimum and the supremum, which may be infinite. Both are NaN where they are not known.
    """

    _find = staticmethod(_native.extrema)

    def __init__(self, problem: str | None, fields: Fields, listed: _native.Listed) -> None:
        super().__init__(problem, fields, listed)
        self.minima = list(map(Extremum._of, fields["minima"]))
        self.maxima = list(map(Extremum._of, fields["maxima"]))
        self.flat = list(map(Interval._of, fields["flat"]))
        least, most = fields["range"] or (math.nan, math.nan)
        self.range: tuple[float, float] = (-math.inf if least is None else least, math.inf if most is None else most)

    def __repr__(self) -> str:
        lows, highs = (_points_text(np.array([each.point for each in kind])) for kind in (self.minima, self.maxima))
        flat = f", flat on {_listed(list(map(str, self.flat)))[1:-1]}" if self.flat else ""
        return self._described(f"minima at {lows}, maxima at {highs}{flat}")


class Roots(Listing):
    """`status` is as for Extrema. `points` are those of `roots`, and on `intervals` the function is 0 throughout."""

    _find = staticmethod(_native.roots)

    def __init__(self, problem: str | None, fields: Fields, listed: _native.Listed) -> None:
        super().__init__(problem, fields, listed)
        self.roots = list(map(Root._of, fields["roots"]))
        self.points: Doubles = np.array([root.point for root in self.roots], dtype=np.float64)
        self.intervals = list(map(Interval._of, fields["intervals"]))

    def __repr__(self) -> str:
        zero = f", and all of {_listed(list(map(str, self.intervals)))[1:-1]}" if self.intervals else ""
        return self._described(_points_text(self.points) + zero)


class FeasibleSet(Listing):
    """`status` is "feasible", "infeasible" or "undecided". `points` are the isolated feasible points."""

    _find = staticmethod(_native.feasible)

    def __init__(self, problem: str | None, fields: Fields, listed: _native.Listed | None = None) -> None:
        super().__init__(problem, fields, listed)
        self.intervals = list(map(Interval._of, fields["intervals"]))
        self.points: Doubles = np.array(fields["points"], dtype=np.float64)

    def __repr__(self) -> str:
        parts = [_listed(list(map(str, self.intervals)))[1:-1]] if self.intervals else []
        parts += [f"points {_points_text(self.points)}"] if len(self.points) else []
        doubt = f"; undecided: {self.reason}" if parts and self.status == "undecided" else ""
        return f"<FeasibleSet {', '.join(parts) or self.status}{_period_text(self.period if parts else None)}{doubt}>"


class CheckResult:
    """If `accepted`, the `status` and the bounds that the proof establishes. Otherwise the `reason`.

    An optimum has its `places`, or None in an older proof. A proof of lists has those of the call named in `listing`.
    """

    def __init__(self, fields: Fields, text: str = "{}") -> None:
        self.status: str = fields["status"]
        self.accepted = self.status != "rejected"
        self.lower = as_decimal(fields.get("lower"))
        self.upper = as_decimal(fields.get("upper"))
        self.reason: str | None = fields.get("reason")
        self.past_limit: bool = fields.get("past_limit", False)
        self.places = exact_extents(text, "places") if "places" in fields else None
        self.period: float | None = fields.get("period")
        self.listing: str | None = fields.get("listing")
        self.minima = list(map(Extremum._of, fields.get("minima", ())))
        self.maxima = list(map(Extremum._of, fields.get("maxima", ())))
        self.roots = list(map(Root._of, fields.get("roots", ())))
        self.flat = list(map(Interval._of, fields.get("flat", ())))
        self.intervals = list(map(Interval._of, fields.get("intervals", ())))
        self.points: Doubles = np.array(fields.get("points", [root.point for root in self.roots]), dtype=np.float64)
        self.open = exact_extents(text, "open") if fields.get("open") else []

    def __bool__(self) -> bool:
        return self.accepted

    def __repr__(self) -> str:
        return f"<CheckResult accepted: {self.status}>" if self.accepted else f"<CheckResult rejected: {self.reason}>"


class Certification:
    """`verdict` is "global", "local", "not_minimum", "infeasible" or "undecided"."""

    def __init__(self, fields: Fields, solution: Solution) -> None:
        self.verdict: str = fields["verdict"]
        self.within: float = fields["within"]
        self.gap: float | None = fields["gap"]
        self.refined_point: float | None = fields["refined_point"]
        self.better_point: float | None = fields["better_point"]
        self.minimum_on: list[float] | None = fields["minimum_on"]
        self.minimizer_nearby: bool = fields["minimizer_nearby"]
        self.solution = solution

    def __repr__(self) -> str:
        return f"<Certification {self.verdict}>"


@dataclass
class Step:
    """One set of redundant constraints that `bound` tried."""

    name: str
    redundant: int
    dependent: int
    bound: float | None
    gain: float | None


class Bound:
    """`bound` is proven if `proven` says so. The points, in the order of `variables`, and `value` are estimates."""

    def __init__(self, problem: str, fields: Fields, proof: str) -> None:
        self.status: str = fields["status"]
        self.bound: float | None = fields["bound"]
        self.proven: bool = fields["proven"]
        self.exact: bool = fields["exact"]
        self.gap: float | None = fields["gap"]
        self.value: float | None = fields["value"]
        self.variables: list[str] = fields["variables"]
        self.point: Doubles | None = None if fields["point"] is None else np.array(fields["point"], dtype=np.float64)
        self.points: Doubles = np.array(fields["points"], dtype=np.float64).reshape(
            len(fields["points"]), len(self.variables)
        )
        self.multipliers: Doubles = np.array(fields["multipliers"], dtype=np.float64)
        self.squares: list[str] = fields["squares"]
        self.added: list[str] = fields["added"]
        self.steps = [
            Step(step["name"], int(step["redundant"]), int(step["dependent"]), step["bound"], step["gain"])
            for step in fields["steps"]
        ]
        self.skipped: list[str] = fields["skipped"]
        self.reason: str | None = fields["reason"]
        self.stop_reason: str | None = fields.get("stop_reason")
        self.problem = problem
        self.proof = proof

    def __repr__(self) -> str:
        if self.bound is None:
            return f"<Bound {self.status}>"
        return (
            f"<Bound {self.bound:.7g}, {'proven' if self.proven else 'an estimate'}{', exact' if self.exact else ''}>"
        )
