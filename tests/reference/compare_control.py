#!/usr/bin/env python3
"""Holds seeded control problems against mpmath: roots for stability, and eigenvalues and singular values."""
import argparse
import json
import random
import sys
from collections.abc import Callable
from typing import Any

from compare_with_pari import Answer, json_lines
from mpmath import mp
from steep_problems import steep_rows

mp.dps = 40
Rows = list[list[int]]
# Problem text, and what is wrong with an answer to it.
Case = tuple[str, Callable[[Answer], str | None]]


def random_rows(rng: random.Random, rows: int, columns: int) -> Rows:
    return [[rng.randint(-3, 3) for _ in range(columns)] for _ in range(rows)]


def symmetric_rows(rng: random.Random, size: int) -> Rows:
    rows = random_rows(rng, size, size)
    return [[rows[min(i, j)][max(i, j)] for j in range(size)] for i in range(size)]


def text_of(rows: Rows) -> str:
    return "[" + "; ".join(", ".join(map(str, row)) for row in rows) + "]"


def optimum_fault(
    answer: Answer, value_at: Callable[[Any], Any], sign: int, samples: list[Any], slack: float = 0
) -> str | None:
    if answer["status"] != "optimal":
        return f"{answer['status']}: {answer.get('reason') or answer.get('message')}"
    lower, upper = sorted(sign * mp.mpf(answer[key]) for key in ("lower", "upper"))
    if any(sign * value_at(x) < lower - 1e-30 * max(abs(lower), 1) for x in samples):
        return "a sampled value is beyond the bound"
    at_points = [sign * value_at(mp.mpf(point)) for point in answer["points"]]
    return None if at_points and max(at_points) <= upper + 1e-12 + slack else "a listed point is not optimal"


def eigenvalue_case(rng: random.Random) -> Case:
    size, sign, is_least = rng.randint(2, 4), rng.choice([1, -1]), rng.random() < 0.5
    terms = [symmetric_rows(rng, size) for _ in range(rng.randint(2, 3))]
    matrix = " + ".join(f"x^{power}*{text_of(term)}" for power, term in enumerate(terms))

    def value_at(x: Any) -> Any:
        values = mp.eigsy(
            sum((x**power * mp.matrix(term) for power, term in enumerate(terms)), mp.zeros(size)), eigvals_only=True
        )
        return min(values) if is_least else max(values)

    text = f"{'min' if sign > 0 else 'max'} {'eigmin' if is_least else 'eigmax'}({matrix}), -2 <= x <= 2"
    return text, lambda answer: optimum_fault(answer, value_at, sign, mp.linspace(-2, 2, 21))


def steep_eigenvalue_case(rng: random.Random) -> Case:
    size = rng.randint(3, 8)
    lower, place = steep_rows(rng, size)
    values, slopes = ([[lower[max(i, j)][min(i, j)][k] for j in range(size)] for i in range(size)] for k in (0, 1))

    def value_at(x: Any) -> Any:
        return min(mp.eigsy(mp.matrix(values) + (x - place) * mp.matrix(slopes), eigvals_only=True))

    text = f"max eigmin({text_of(values)} + (x - ({place}))*{text_of(slopes)}), {place - 1} <= x <= {place + 1}"
    samples = [place + side * mp.mpf(10) ** -digits for digits in range(12) for side in (-1, 1)]
    # The rounding of a point to a double costs that much of the value.
    slack = 1e-14 * max(abs(slope) for row in slopes for slope in row) * size
    return text, lambda answer: optimum_fault(answer, value_at, -1, [place, *samples], slack)


def gain_case(rng: random.Random) -> Case:
    size = rng.randint(2, 4)
    a, b, c = (
        random_rows(rng, size, size),
        random_rows(rng, size, rng.randint(1, 3)),
        random_rows(rng, rng.randint(1, 3), size),
    )
    # The eigenvalues of a matrix of whole numbers never have the real part 1/7, so no pole lies on the axis.
    shifted = mp.matrix(a) - mp.eye(size) / 7

    def value_at(w: Any) -> Any:
        return max(mp.svd_c(mp.matrix(c) * (1j * w * mp.eye(size) - shifted) ** -1 * mp.matrix(b), compute_uv=False))

    text = f"max norm({text_of(c)}*inv(1i*w*eye({size}) - {text_of(a)} + eye({size})/7)*{text_of(b)}), 0 <= w <= 8"
    return text, lambda answer: optimum_fault(answer, value_at, -1, mp.linspace(0, 8, 17))


def stability_case(rng: random.Random) -> Case:
    is_discrete, degree = rng.random() < 0.5, rng.randint(1, 6)
    coefficients = [rng.choice([1, -1]) * 8]
    for _ in range(degree):
        root = rng.randint(-6, 6) if is_discrete else rng.randint(-20, 2)
        coefficients = [7 * same - root * higher for same, higher in zip([*coefficients, 0], [0, *coefficients])]
    roots = mp.polyroots(coefficients, maxsteps=2000, extraprec=600)
    is_stable = all((abs(root) - 1 if is_discrete else mp.re(root)) < -1e-6 for root in roots)
    moved = [rng.randint(-3, 3) for _ in coefficients]
    polynomial = f"polyval({coefficients}, s) + k*polyval({moved}, s)"

    def fault(answer: Answer) -> str | None:
        if answer["status"] != "optimal":
            return "k = 0 is stable" if is_stable or answer["status"] != "infeasible" else None
        if is_stable or answer["value"] == 0:
            return None if answer["value"] == 0 and answer["attained"] == is_stable else "k = 0 is misjudged"
        gain = mp.mpf(answer["points"][0]) * (1 + mp.mpf("1e-9"))
        inside = mp.polyroots(
            [own + gain * move for own, move in zip(coefficients, moved)], maxsteps=2000, extraprec=600
        )
        return (
            None
            if all((abs(root) - 1 if is_discrete else mp.re(root)) < 0 for root in inside)
            else "no stable gain lies beside the point"
        )

    return f"min k^2, {'stable_discrete' if is_discrete else 'stable'}({polynomial}, s)", fault


def steep_stability_case(rng: random.Random) -> Case:
    """Stable at a whole gain, and so only in a narrow range around it."""
    degree, place, slope = rng.randint(4, 10), rng.randint(-2, 3), 10 ** rng.randint(2, 9)
    coefficients = [1]
    for _ in range(degree):
        root = rng.randint(1, 3)
        coefficients = [same + root * higher for same, higher in zip([*coefficients, 0], [0, *coefficients])]
    moved = [0, *(rng.randint(-3, 3) for _ in range(degree - 1)), -1]

    def is_stable(offset: Any) -> bool:
        shifted = [own + slope * offset * move for own, move in zip(coefficients, moved)]
        return all(mp.re(root) < 0 for root in mp.polyroots(shifted, maxsteps=2000, extraprec=600))

    def fault(answer: Answer) -> str | None:
        if answer["status"] != "optimal":
            return f"{answer['status']}, though k = {place} is stable and a large k is not"
        edge = mp.mpf(answer["lower"])
        is_edge = edge > 0 and is_stable(edge * (1 - mp.mpf("1e-8"))) and not is_stable(edge * (1 + mp.mpf("1e-8")))
        return None if is_edge else "the greatest gain is no edge of stability"

    polynomial = f"polyval({coefficients}, s) + {slope}*(k - ({place}))*polyval({moved}, s)"
    return f"max k - ({place}), stable({polynomial}, s)", fault


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/atomopt")
    parser.add_argument("--count", type=int, default=200)
    arguments = parser.parse_args()
    kinds = (eigenvalue_case, gain_case, stability_case, steep_eigenvalue_case, steep_stability_case)
    cases = [kinds[seed % len(kinds)](random.Random(seed)) for seed in range(arguments.count)]
    answers = json_lines(
        [arguments.program, "batch", "--time-limit", "60"], [json.dumps({"problem": text}) for text, _ in cases], True
    )
    faults = [(text, found) for (text, fault), answer in zip(cases, answers) if (found := fault(answer))]
    for text, found in faults:
        print(f"FAIL {found}\n  {text}")
    print(f"{len(cases) - len(faults)} passed, {len(faults)} failed")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
