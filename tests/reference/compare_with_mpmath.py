#!/usr/bin/env python3
"""Solves seeded problems with elementary functions, and holds each answer against values sampled with mpmath."""
import argparse
import collections
import json
import random
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from compare_with_pari import Answer, json_lines
from mpmath import mp

mp.dps = 100
Number = Any
Evaluation = Callable[[Number], Number]
SAMPLES = 96
FAR_STARTS = ("1e3", "1e10", "1e25")


def real(value: Number) -> Number:
    # Sizes beyond this only make mpmath slow.
    if isinstance(value, mp.mpc) or not mp.isfinite(value) or abs(value) > 1e300:
        raise ArithmeticError
    return value


UNARY: dict[str, Evaluation] = {
    **{
        name: getattr(mp, name)
        for name in "sqrt exp expm1 log log10 log1p sin cos tan asin acos atan sinh cosh tanh erf".split()
    },
    "abs": abs,
    "cbrt": lambda u: mp.sign(u) * mp.cbrt(abs(u)),
    "exp2": lambda u: mp.power(2, u),
    "log2": lambda u: mp.log(u, 2),
}
BINARY: dict[str, Callable[[Number, Number], Number]] = {
    "({} + {})": lambda a, b: a + b,
    "({} - {})": lambda a, b: a - b,
    "({} * {})": lambda a, b: a * b,
    "({} / {})": lambda a, b: a / b,
    "min({}, {})": min,
    "max({}, {})": max,
}
NUMBERS = {
    "0": 0,
    "1": 1,
    "2": 2,
    "3": 3,
    "(-1)": -1,
    "(-2)": -2,
    "0.5": 0.5,
    "0.1": mp.mpf("0.1"),
    "pi": +mp.pi,
    "(pi/2)": mp.pi / 2,
    "sqrt(2)": mp.sqrt(2),
    "5": 5,
}


@dataclass
class Term:
    text: str
    at: Evaluation


def term(rng: random.Random, depth: int) -> Term:
    if depth == 0:
        factor, shift = rng.choice(["1", "1", "2", "(-1)", "3", "0.5", "pi"]), rng.choice(["0", "0", *NUMBERS])
        return Term(f"({factor}*x + {shift})", lambda x: NUMBERS[factor] * x + NUMBERS[shift])
    first, kind = term(rng, depth - 1), rng.random()
    if kind < 0.5:
        name = rng.choice([*UNARY, "sin", "cos", "exp"])
        return Term(f"{name}({first.text})", lambda x: real(UNARY[name](real(first.at(x)))))
    if kind < 0.6:
        exponent = rng.choice([2, 2, 3, -1, 1.5])
        return Term(f"({first.text}^({exponent}))", lambda x: real(first.at(x) ** exponent))
    form, second = rng.choice(list(BINARY)), term(rng, rng.randrange(depth))
    return Term(form.format(first.text, second.text), lambda x: real(BINARY[form](first.at(x), second.at(x))))


class Problem:
    def __init__(self, seed: int) -> None:
        rng = random.Random(seed)
        self.sign = rng.choice([1, -1])
        self.objective = term(rng, rng.randint(1, 4))
        self.constraints = [term(rng, rng.randint(1, 2)) for _ in range(rng.choice([0, 0, 1]))]
        self.ends = sorted(rng.sample(list(NUMBERS), 2), key=lambda name: NUMBERS[name])
        self.is_ray = rng.random() < 0.1
        start, end = (mp.mpf(NUMBERS[name]) for name in self.ends)
        self.box = (start, mp.inf if self.is_ray else end)
        self.samples = [start + (end - start) * (k + rng.random()) / SAMPLES for k in range(SAMPLES)]
        self.samples += [start + mp.mpf(1.3) ** (k + rng.random()) for k in range(20) if self.is_ray]

    def text(self) -> str:
        box = f"{self.ends[0]} <= x" + ("" if self.is_ray else f" <= {self.ends[1]}")
        return "\n".join(
            [
                f"{'min' if self.sign > 0 else 'max'} {self.objective.text}",
                box,
                *(f"{each.text} >= 0" for each in self.constraints),
            ]
        )

    def heights(self, points: list[Number]) -> list[Number]:
        """The minimand at those that are feasible."""
        found = []
        for x in points:
            try:
                if self.box[0] <= x <= self.box[1] and all(
                    each.at(x) > 1e-80 or each.at(x) == 0 for each in self.constraints
                ):
                    found.append(self.sign * self.objective.at(x))
            except (ArithmeticError, ValueError):
                pass
        return found


def around(point: Number) -> list[Number]:
    return [
        point + side * (abs(point) or 1) / mp.mpf(10) ** digits for digits in (3, 6, 9, 12, 15, 30) for side in (-1, 1)
    ]


def least_near(problem: Problem, point: Number) -> Number | None:
    """A search within the accuracy of a listed point. Sampling would not do: a cube root moves by 1e-5 there."""
    reach, best = (abs(point) or mp.mpf("1e-20")) / 10**10, None
    for _ in range(45):
        trials = [(height, x) for x in mp.linspace(point - reach, point + reach, 9) for height in problem.heights([x])]
        if not trials:
            break
        best, point = min(trials if best is None else [(best, point), *trials])
        reach /= 4
    return best


def pole_fault(problem: Problem, pole: Number) -> str | None:
    beside = problem.heights(around(pole))
    falls = len(beside) < 12 or min(beside[-4:]) < min(beside[:2])
    return None if falls else "the objective does not fall toward the pole"


def far_fault(problem: Problem, directions: list[int]) -> str | None:
    """The least value must go on falling from each stretch of the ray to a much further one."""
    if directions != [1] or not problem.is_ray:
        return f"the box has no infinite end in the directions {directions}"
    stretches = [problem.heights([mp.mpf(start) * (1 + mp.mpf(k) / 19) for k in range(20)]) for start in FAR_STARTS]
    lows = [min(heights) for heights in stretches if heights]
    # Where the last stretches have no value, mpmath has overflowed or run out of digits.
    falls = len(lows) < len(FAR_STARTS) or lows[-1] < lows[-2] - max(abs(lows[-2]) / 10**6, mp.mpf("1e-3"))
    return None if falls else "the objective does not fall far out"


def fault(problem: Problem, answer: Answer) -> str | None:
    if answer["status"] == "error":
        # A constant part that is undefined is bad input.
        return (
            None if re.search("by zero|not a real number|only whole powers", answer["message"]) else answer["message"]
        )
    if answer.get("stop_reason") == "proof_rejected":
        return answer["reason"]
    heights = problem.heights(problem.samples)
    if answer["status"] == "infeasible":
        return "a sample is feasible" if heights else None
    if answer["status"] == "unbounded":
        if "at" in answer:
            return pole_fault(problem, mp.mpf(answer["at"]))
        return far_fault(problem, answer.get("at_infinity", []))
    keys = ("lower", "upper")[:: problem.sign]
    lower, upper = (
        problem.sign * mp.mpf(answer[key]) if answer.get(key) else side * mp.inf for key, side in zip(keys, (-1, 1))
    )
    points = [mp.mpf(point) for point in answer.get("points", [])]
    near = [problem.heights([x, *around(x)][answer["attained"] is False :]) for x in points]
    heights += [height for each in near for height in each]
    if heights and min(heights) < lower - max(abs(lower), 1) / 10**35:
        return f"the sampled value {mp.nstr(min(heights), 15)} is beyond the bound"
    if answer["status"] != "optimal":
        return None
    if upper - lower > max(abs(upper) / 10**9, 1e-50):
        return "the interval is wider than the tolerance"
    allowed = upper + max(abs(upper), 1) / 10**8
    for point, each in zip(points, near):
        # A limit such as that of 1 / log(x) is out of reach, but the values must go on falling toward it.
        is_slow_limit = answer["attained"] is False and len(each) >= 6 and min(each[-2:]) < min(each[:-2])
        if each and min(each) > allowed and not is_slow_limit and (least_near(problem, point) or 0) > allowed:
            return f"the listed point {mp.nstr(point, 15)} is no minimizer"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/atomopt")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seconds", default="60", help="after this long, one problem counts as undecided")
    parser.add_argument("--undecided", type=float, default=0.05, help="the share that may stay undecided")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    problems = [Problem(seed) for seed in seeds]
    answers = json_lines(
        [arguments.program, "batch", "--time-limit", arguments.seconds],
        [json.dumps({"problem": problem.text()}) for problem in problems],
        allows_errors=True,
    )
    faults = [
        (seed, problem, found)
        for seed, problem, answer in zip(seeds, problems, answers)
        if (found := fault(problem, answer))
    ]
    for seed, problem, found in faults:
        print(f"FAIL seed {seed}: {found}\n  " + problem.text().replace("\n", "; "))
    statuses = collections.Counter(answer["status"] for answer in answers)
    print(", ".join(f"{number} {status}" for status, number in statuses.items()))
    print(f"{len(problems) - len(faults)} passed, {len(faults)} failed")
    return int(bool(faults) or statuses["undecided"] > arguments.undecided * len(problems))


if __name__ == "__main__":
    sys.exit(main())
