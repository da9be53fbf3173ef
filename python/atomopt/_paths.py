"""Follows every path through a function that branches on its argument, and joins the results into one formula."""
from __future__ import annotations

import math
import operator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Callable

from . import _native
from ._errors import InputError
from ._expression import Expression, Relation, as_relation, undefined_for, where
from ._formula import Formula, nodes_of, write
from ._numbers import as_fraction, number_text
from ._trace import Trace, refuse, tracing

MOST_PATHS = 1000
MOST_COMPARISONS = 1000
# From so many paths or comparisons on, it pays to prove that a side is never taken.
_LEAST_PRUNED = 16
_SECONDS_TO_PRUNE = 0.2
_LONGEST_LINE = 50
_ORDERS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
Line = tuple[Fraction, Fraction]


def _line_of(name: Any, operands: list[Line]) -> Line | None:
    (a, b), (c, d) = operands[0], operands[-1]
    if name in ("+", "-", "negative"):
        return (a + c, b + d) if name == "+" else (a - c, b - d) if name == "-" else (-a, -b)
    if name == "*" and a * c == 0:
        return a * d + b * c, b * d
    return (a / d, b / d) if name == "/" and c == 0 != d else None


def _as_line(relation: Relation) -> Line | None:
    """The slope and the constant of its left side less its right, if that is plainly linear."""
    lines: dict[int, Line] = {}
    for count, node in enumerate(nodes_of([relation])):
        operands = [lines[id(operand)] for operand, _ in node._operands]
        if operands:
            line = _line_of("-" if node is relation and node._meaning in _ORDERS else node._meaning, operands)
        elif node._template == "{variable}":
            line = Fraction(1), Fraction(0)
        else:
            is_number = isinstance(node._meaning, (int, float, Fraction)) and node._template not in (
                "pi",
                "inf",
                "-inf",
            )
            line = (Fraction(0), as_fraction(node._meaning)) if is_number else None
        if line is None or count > _LONGEST_LINE:
            return None
        lines[id(node)] = line
    return lines[id(relation)]


@dataclass(frozen=True)
class _Reach:
    """Holds the arguments that come this far. An end (r, 1) lies just right of r, and (r, -1) just left of it."""

    start: tuple[Fraction | float, int]
    end: tuple[Fraction | float, int]
    conditions: tuple[Relation, ...] = ()

    def where(self, relation: Relation, holds: bool) -> _Reach | None:
        """None if it is plain that no argument does."""
        line = _as_line(relation)
        if line is None:
            return replace(self, conditions=(*self.conditions, relation if holds else ~relation))
        slope, constant = line
        if slope == 0:
            return self if _ORDERS[relation._meaning](constant, 0) == holds else None
        root = -constant / slope
        sides = [side for side in (-1, 0, 1) if _ORDERS[relation._meaning](slope * side, 0) == holds]
        parts = {-1: ((-math.inf, 0), (root, -1)), 0: ((root, 0), (root, 0)), 1: ((root, 1), (math.inf, 0))}
        met = [(max(self.start, parts[side][0]), min(self.end, parts[side][1])) for side in sides]
        met = [(start, end) for start, end in met if start <= end]
        return replace(self, start=met[0][0], end=met[-1][1]) if met else None

    def is_proven_empty(self) -> bool:
        if not self.conditions:
            return False
        definitions, conditions = write(self.conditions, "x")
        for (end, side), sign in ((self.start, ">"), (self.end, "<")):
            if abs(end) != math.inf:
                conditions.append(f"x {sign}{'' if side else '='} {number_text(end)}")
        text = "\n".join([*definitions, "minimize 0*x", *conditions])
        try:
            return '"infeasible"' in _native.solve(text, "1e-9", _SECONDS_TO_PRUNE).fields()
        except InputError:
            return False


@dataclass
class _Fork:
    """A comparison on the current path. Where only one side can be taken, it has no `other`."""

    relation: Relation
    holds: bool
    reach: _Reach
    other: _Reach | None
    result_if_true: Any = None


def _joined(relation: Relation, then: Any, otherwise: Any) -> Any:
    if all(isinstance(each, (Relation, bool)) for each in (then, otherwise)):
        return where(relation, as_relation(then), as_relation(otherwise)) > 0
    return where(relation, then, otherwise)


class Paths:
    """The function is run once for each path, with the true side of a comparison first."""

    def __init__(self, ends: tuple[float, float]) -> None:
        self.trace = Trace(Expression("{variable}"), self._decide)
        # The ends may have been rounded.
        start, end = (math.nextafter(each, outward) for each, outward in zip(ends, (-math.inf, math.inf)))
        self._whole = _Reach((start, 0), (end, 0))
        self._forks: list[_Fork] = []
        self._passed = 0
        self._paths = 0

    def result_of(self, run: Callable[[Formula], Any]) -> Any:
        while True:
            result = self._follow(run)
            while self._forks and not (self._forks[-1].holds and self._forks[-1].other):
                fork = self._forks.pop()
                if not fork.holds and fork.other:
                    result = _joined(fork.relation, fork.result_if_true, result)
            if not self._forks:
                return result
            last = self._forks[-1]
            self._forks[-1] = _Fork(last.relation, False, last.other or last.reach, last.reach, result)

    def _follow(self, run: Callable[[Formula], Any]) -> Any:
        self._passed = 0
        self._paths += 1
        if self._paths > MOST_PATHS:
            raise InputError(
                f"the function is past the limit of {MOST_PATHS:,} paths; write np.where, np.maximum or abs for some of its branches"
            )
        try:
            with tracing(self.trace):
                result = run(self.trace.variable)
        except (ValueError, ArithmeticError, AssertionError) as error:
            # A function that raises on one side of a comparison has no value there.
            if isinstance(error, InputError) or self.trace.refusal or not any(fork.other for fork in self._forks):
                raise
            result = undefined_for(math.nan)
        if self._passed < len(self._forks):
            raise InputError("the function took another way when it was run again; it must not depend on earlier calls")
        return result

    def _decide(self, relation: Relation) -> bool:
        self._passed += 1
        if self._passed <= len(self._forks):
            fork = self._forks[self._passed - 1]
            if fork.relation._meaning != relation._meaning:
                refuse("the function took another way when it was run again; it must not depend on earlier calls")
            return fork.holds
        if self._passed > MOST_COMPARISONS:
            refuse(
                f"one path through the function is past the limit of {MOST_COMPARISONS:,} comparisons; bounds may end its loop"
            )
        reach = self._forks[-1].reach if self._forks else self._whole
        then, otherwise = (self._unless_empty(reach.where(relation, holds)) for holds in (True, False))
        self._forks.append(_Fork(relation, then is not None, then or otherwise or reach, otherwise if then else None))
        return then is not None

    def _unless_empty(self, side: _Reach | None) -> _Reach | None:
        is_worth_a_proof = max(self._paths, self._passed) >= _LEAST_PRUNED
        return None if side is None or (is_worth_a_proof and side.is_proven_empty()) else side
