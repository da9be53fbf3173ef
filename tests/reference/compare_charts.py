#!/usr/bin/env python3
"""Holds the charts and the places of seeded problems with elementary functions against values sampled with mpmath. It
needs the Python package."""
import argparse
import collections
import json
import math
import sys
from fractions import Fraction
from typing import Any

import atomopt
from compare_with_mpmath import Number, Problem, around
from mpmath import mp

NOISE = mp.mpf("1e-75")
STEP = mp.mpf("1e-45")
SIGN_MARKS = {"roots": ("negative", "zero", "positive"), "extrema": ("falling", "level", "rising")}


def place(end: Any) -> Number:
    plain, pis = map(Fraction, end if isinstance(end, list) else (end, 0))
    return mp.mpf(plain.numerator) / plain.denominator + mp.pi * pis.numerator / pis.denominator


def sampled_mark(problem: Problem, topic: str, x: Number) -> str | None:
    """Nothing where rounding may decide."""
    try:
        margins = [each.at(x) for each in problem.constraints]
        if not problem.box[0] <= x <= problem.box[1] or any(margin < -NOISE for margin in margins):
            return "outside"
        value = problem.objective.at(x)
        change = value if topic == "roots" else problem.objective.at(x + STEP * abs(x)) - value
    except (ArithmeticError, ValueError):
        return None
    if min(abs(each) for each in [change / (1 + abs(value)), *margins]) < NOISE or abs(value) > 1e30:
        return None
    return SIGN_MARKS[topic][2 if change > 0 else 0]


def chart_fault(problem: Problem, proof: dict[str, Any]) -> str | None:
    gaps, points = proof["chart"][::2], [(place(each["from"]), place(each["to"])) for each in proof["chart"][1::2]]
    beside = [x for start, _ in points[:12] for x in around(start)[:8]]
    for x in [*problem.samples, *beside]:
        claimed = gaps[sum(end < x for _, end in points)]
        if claimed == "open" or any(start <= x <= end for start, end in points):
            continue
        if sampled_mark(problem, proof["topic"], x) not in (None, claimed):
            return f"{proof['topic']}: {mp.nstr(x, 20)} is not {claimed}"
    return None


def places_fault(problem: Problem, solution: atomopt.Solution) -> str | None:
    checked = atomopt.check(solution.problem, solution.proof)
    if checked.places is None:
        return f"no places: {checked}"
    places = [(mp.mpf(float(start)), mp.mpf(float(end))) for start, end in checked.places]
    listed = [*solution.points, *(direction * math.inf for direction in solution.at_infinity)]
    if not all(any(start <= point <= end for start, end in places) for point in listed):
        return f"a listed point is outside {checked.places}"
    if not solution.optimal_intervals and not all(any(start <= x <= end for x in listed) for start, end in places):
        return f"one of {checked.places} holds no listed point"
    bound = problem.sign * mp.mpf(str(checked.upper if problem.sign > 0 else checked.lower))
    outside = [x for x in problem.samples if not any(start <= x <= end for start, end in places)]
    return (
        "a point outside the places is no worse"
        if min(problem.heights(outside), default=mp.inf) < bound - NOISE
        else None
    )


def fault_of(problem: Problem, seconds: float, counts: collections.Counter[str]) -> str | None:
    solution = atomopt.solve(problem.text(), time_limit=seconds)
    counts[f"solve {solution.stop_reason or solution.status}{' with more points' if solution.more_points else ''}"] += 1
    if solution.stop_reason == "proof_rejected":
        return solution.reason
    # The places of a problem that repeats are those of one window.
    if solution.success and solution.period is None and (fault := places_fault(problem, solution)):
        return fault
    for find in (atomopt.extrema, atomopt.roots):
        found = find(problem.text().split(" ", 1)[1], time_limit=seconds)
        counts[f"{find.__name__} {found.stop_reason or found.status}"] += 1
        if found.stop_reason == "proof_rejected":
            return found.reason
        if found.proof and (checked := atomopt.check(found.problem, found.proof)).status != found.status:
            return repr(checked)
        if found.proof and (fault := chart_fault(problem, json.loads(found.proof))):
            return fault
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=3, help="after this long, one call counts as undecided")
    arguments = parser.parse_args()
    counts: collections.Counter[str] = collections.Counter()
    failed = 0
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.count):
        problem = Problem(seed)
        try:
            fault = fault_of(problem, arguments.seconds, counts)
        except atomopt.InputError:
            counts["refused"] += 1
            continue
        if fault:
            failed += 1
            print(f"FAIL seed {seed}: {fault}\n  " + problem.text().replace("\n", "; "), flush=True)
    print(", ".join(f"{number} {status}" for status, number in sorted(counts.items())))
    print(f"{arguments.count - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
