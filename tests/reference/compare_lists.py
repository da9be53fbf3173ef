#!/usr/bin/env python3
"""Compares all roots and local extrema with PARI/GP's, on seeded polynomials and ratios with round numbers, and checks
each proof. It needs the Python package."""
import argparse
import re
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

import atomopt
from compare_with_pari import Answer, json_lines
from ratio_problems import polynomial_problem, ratio_problem


def misplaced(ours: list[Any], proven: list[Any], theirs: list[list[Any]]) -> bool:
    """Whether the points differ in number, or one is not in its narrow bracket."""
    if not len(ours) == len(proven) == len(theirs):
        return True
    for own, checked, (position, _) in zip(ours, proven, theirs):
        point, start, end = Fraction(position), Fraction(checked.from_), Fraction(checked.to)
        slack, allowed = abs(point) / 10**50, abs(point) / 10**9
        if not start - slack <= point <= end + slack or max(end - start, abs(Fraction(own.point) - point)) > allowed:
            return True
    return False


def disagreement(text: str, theirs: Answer) -> str | None:
    try:
        extrema, roots = atomopt.extrema(text, time_limit=60), atomopt.roots(text, time_limit=60)
    except atomopt.InputError as error:
        # A constant part that is undefined is bad input.
        return None if re.search("by zero|not a real number", str(error)) and not theirs["feasible"] else str(error)
    turns, zeros = (atomopt.check(found.problem, found.proof) for found in (extrema, roots))
    if {extrema.status, roots.status, turns.status, zeros.status} != {
        "complete" if theirs["feasible"] else "infeasible"
    }:
        return f"{extrema}, {roots}, {turns}, {zeros}"
    for name, found, checked in (("minima", extrema, turns), ("maxima", extrema, turns), ("roots", roots, zeros)):
        if misplaced(getattr(found, name), getattr(checked, name), theirs[name]):
            return f"{found}, where the {name} are {theirs[name]}"
    if [root.crosses for root in roots.roots] != [bool(crosses) for _, crosses in theirs["roots"]]:
        return f"the signs change at {theirs['roots']}"
    for own, (_, value) in zip(extrema.minima + extrema.maxima, theirs["minima"] + theirs["maxima"]):
        if abs(Fraction(own.value) - Fraction(value)) > abs(Fraction(value)) / 10**14:
            return f"{own} has the value {value}"
        if not extrema.range[0] <= own.value <= extrema.range[1]:
            return f"{own} is outside {extrema.range}"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20000)
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    problems = [(ratio_problem if seed % 2 else polynomial_problem)(seed) for seed in seeds]
    scripts = [str(Path(__file__).with_name(name)) for name in ("reference.gp", "ratios.gp")]
    answers = json_lines(["gp", "-q", "-f", "-s", "512M", *scripts], [each.gp_lists_call() for each in problems])
    failed = 0
    for seed, problem, theirs in zip(seeds, problems, answers):
        if fault := disagreement(problem.text(), theirs):
            failed += 1
            print(f"FAIL seed {seed}: {fault}\n  " + problem.text().replace("\n", "; "))
    print(", ".join(f"{sum(len(each[name]) for each in answers)} {name}" for name in ("minima", "maxima", "roots")))
    print(f"{len(problems) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
