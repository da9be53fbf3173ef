#!/usr/bin/env python3
"""Compares atomopt with PARI/GP on seeded problems: random ones, half of them degenerate, polynomials and ratios
with round numbers, or steep matrices."""
import argparse
import collections
import json
import re
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from itertools import zip_longest
from pathlib import Path
from typing import Any

from random_problems import Problem, random_problem
from ratio_problems import RatioProblem, ratio_problem
from round_problems import round_problem
from steep_problems import steep_problem

Answer = dict[str, Any]
TOLERANCE = Fraction(1, 10**9)
GENERATORS: dict[str, Callable[[int], Problem | RatioProblem]] = {
    "random": random_problem,
    "round": round_problem,
    "ratios": ratio_problem,
    "steep": steep_problem,
}


def json_lines(command: list[str], lines: list[str], allows_errors: bool = False) -> list[Answer]:
    done = subprocess.run(command, input="\n".join(lines) + "\n", capture_output=True, text=True, check=False)
    answers = [json.loads(line, parse_float=str) for line in done.stdout.splitlines()]
    if len(answers) != len(lines) or (done.stderr and not allows_errors):
        sys.exit(f"{command[0]} gave {len(answers)} answers for {len(lines)} problems:\n{done.stderr[:2000]}")
    return answers


def own_fault(ours: Answer) -> str | None:
    """What is wrong whatever the right answer is."""
    if ours["status"] in ("undecided", "error"):
        return f"{ours['status']}: {ours.get('reason') or ours['message']}"
    return "the first proof was not accepted" if "fallbacks" in ours else None


def is_exact_if_short(point: Fraction, position: str) -> bool:
    short = Fraction(position).limit_denominator(1000)
    is_short = abs(short - Fraction(position)) <= abs(short) / 10**55 and abs(short) < 10**6
    return not is_short or float(point) == float(short)


def disagreement(problem: Problem | RatioProblem, ours: Answer, theirs: Answer) -> str | None:
    if ours["status"] != theirs["status"]:
        return f"status {ours['status']}, not {theirs['status']}"
    if ours["status"] != "optimal":
        return None
    least = Fraction(theirs["value"])
    value = -least if problem.maximize else least
    lower, upper = Fraction(ours["lower"]), Fraction(ours["upper"])
    if not lower - abs(value) / 10**55 <= value <= upper + abs(value) / 10**55:
        return f"{theirs['value']} is outside [{ours['lower']}, {ours['upper']}]"
    if upper - lower > TOLERANCE * abs(value):
        return "the interval is wider than the tolerance"
    points = [Fraction(point) for point in ours["points"]]
    if theirs["constant"]:
        is_described = len(points) in (1, len(theirs["minimizers"])) or "optimal_intervals" in ours
        return None if is_described and ours["attained"] else "a constant objective needs a feasible point"
    if ours.get("at_infinity", []) != theirs.get("at_infinity", []):
        return f"at_infinity is {ours.get('at_infinity')}"

    def matches(point: Fraction, position: str) -> bool:
        is_near = abs(point - Fraction(position)) <= abs(Fraction(position)) / 10**10
        return is_near and is_exact_if_short(point, position)

    minimizers = theirs["minimizers"]
    if not all(
        any(matches(point, position) for point in points) for position, _, _, is_global in minimizers if is_global
    ):
        return "a global minimizer is missing or inexact"
    if len(set(points)) < len({position for position, *_, is_global in minimizers if is_global}) or points != sorted(
        set(points)
    ):
        return "minimizers are merged, repeated or out of order"
    near = [position for position, height, _, _ in minimizers if Fraction(height) - least <= TOLERANCE * abs(least)]
    if not all(any(matches(point, position) for position in near) for point in points):
        return "a listed point is no global minimizer"
    if ours["attained"] != any(feasible and is_global for _, _, feasible, is_global in minimizers):
        return f"attained is {ours['attained']}"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/atomopt")
    parser.add_argument("--kind", choices=GENERATORS, default="random")
    parser.add_argument("--count", type=int, default=10000)
    parser.add_argument("--compared", type=int, help="ask PARI/GP about only this many; the rest must just be decided")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seconds", default="60", help="after this long, one problem counts as undecided")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    problems = [GENERATORS[arguments.kind](seed) for seed in seeds]
    ours = json_lines(
        [arguments.program, "batch", "--time-limit", arguments.seconds],
        [json.dumps({"problem": p.text()}) for p in problems],
        allows_errors=True,
    )
    scripts = [str(Path(__file__).with_name(name)) for name in ("reference.gp", "ratios.gp")]
    theirs = json_lines(
        ["gp", "-q", "-f", "-s", "512M", *scripts], [p.gp_call() for p in problems[: arguments.compared]]
    )
    failed = 0
    for seed, problem, our_answer, their_answer in zip_longest(seeds, problems, ours, theirs):
        # A constant part that is undefined is bad input.
        if re.search("by zero|not a real number", our_answer.get("message", "")):
            our_answer["status"] = "infeasible"
        if fault := own_fault(our_answer) or (their_answer and disagreement(problem, our_answer, their_answer)):
            failed += 1
            print(f"FAIL seed {seed}: {fault}\n  " + problem.text().replace("\n", "; "))
    print(
        ", ".join(
            f"{number} {status}" for status, number in collections.Counter(answer["status"] for answer in ours).items()
        )
    )
    print(f"{len(problems) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
