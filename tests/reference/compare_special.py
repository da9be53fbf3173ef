#!/usr/bin/env python3
"""Holds the least and the greatest value of each further function on seeded intervals against mpmath."""
import argparse
import json
import random
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mpmath import mp

mp.dps = 40
# The spelling, mpmath's function, and an interval in its domain.
FUNCTIONS: list[tuple[str, Callable[[Any], Any], float, float]] = [
    ("gamma(x)", mp.gamma, 0.1, 30),
    ("gamma(x)", mp.gamma, -3.95, -3.05),
    ("lgamma(x)", lambda x: mp.log(abs(mp.gamma(x))), 0.1, 500),
    ("lgamma(x)", lambda x: mp.log(abs(mp.gamma(x))), -2.95, -2.05),
    ("digamma(x)", mp.digamma, -1.95, -1.05),
    ("digamma(x)", mp.digamma, 0.1, 60),
    ("polygamma(1, x)", lambda x: mp.psi(1, x), -0.95, -0.05),
    ("polygamma(2, x)", lambda x: mp.psi(2, x), 0.2, 40),
    ("polygamma(3, x)", lambda x: mp.psi(3, x), -4.9, -4.1),
    ("factorial(x)", mp.factorial, -0.9, 6),
    ("binomial(7.5, x)", lambda x: mp.binomial(7.5, x), 0, 8),
    ("lambertw(x)", lambda x: mp.lambertw(x).real, -0.36, 50),
    ("besselj(0, x)", lambda x: mp.besselj(0, x), -40, 40),
    ("besselj(-3, x)", lambda x: mp.besselj(-3, x), -20, 120),
    ("besselj(5/2, x)", lambda x: mp.besselj(2.5, x), 0, 30),
    ("besselj(-3/2, x)", lambda x: mp.besselj(-1.5, x), 0.5, 15),
    ("besseli(2, x)", lambda x: mp.besseli(2, x), -20, 20),
    ("besseli(-1/2, x)", lambda x: mp.besseli(-0.5, x), 0.1, 5),
    ("erfcx(x)", lambda x: mp.erfc(x) * mp.exp(x * x), -4, 60),
    ("sigmoid(x)", lambda x: 1 / (1 + mp.exp(-x)), -20, 20),
    ("softplus(x)", lambda x: mp.log1p(mp.exp(x)), -20, 20),
    ("logaddexp(x, -2x)", lambda x: mp.log(mp.exp(x) + mp.exp(-2 * x)), -5, 5),
    ("normcdf(x, 1, 2)", lambda x: mp.ncdf(x, 1, 2), -12, 9),
    ("normpdf(x, 1, 2)", lambda x: mp.npdf(x, 1, 2), -12, 9),
    ("atan2(1 + x^2, x^3)", lambda x: mp.atan2(1 + x * x, x**3), -5, 5),
    ("csch(x) + acot(x)", lambda x: mp.csch(x) + mp.acot(x), -6, -0.1),
    (
        "sind(x) + cosd(x) + tand(x/5)",
        lambda x: mp.sinpi(x / 180) + mp.cospi(x / 180) + mp.tan(x * mp.pi / 900),
        -400,
        400,
    ),
    (
        "diff(gamma(x) + besselj(1, x) + lambertw(x) + erfcx(x), x)",
        lambda x: mp.diff(
            lambda u: mp.gamma(u) + mp.besselj(1, u) + mp.lambertw(u).real + mp.erfc(u) * mp.exp(u * u), x
        ),
        0.3,
        4,
    ),
]


def fault(function: Callable[[Any], Any], ends: list[Fraction], sign: int, answer: dict[str, Any]) -> str | None:
    if answer["status"] != "optimal":
        return str(answer)
    lower, upper = sorted(sign * mp.mpf(answer[key]) for key in ("lower", "upper"))
    first, last = (mp.mpf(end.numerator) / end.denominator for end in ends)
    if any(sign * function(x) < lower - abs(lower) * 1e-30 for x in mp.linspace(first, last, 25)):
        return "a sample is beyond the bound"
    if any(sign * function(mp.mpf(x)) > upper + abs(upper) * 1e-9 for x in answer["points"]):
        return "a listed point is no minimizer"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/atomopt")
    parser.add_argument("--count", type=int, default=4, help="intervals for each function")
    arguments = parser.parse_args()
    draw = random.Random(0)
    cases = []
    for text, function, start, end in FUNCTIONS * arguments.count:
        ends = sorted(Fraction(draw.uniform(start, end)) for _ in range(2))
        cases += [
            (f"{word} {text}, {ends[0]} <= x <= {ends[1]}", function, ends, sign)
            for word, sign in (("min", 1), ("max", -1))
        ]
    lines = "".join(json.dumps({"problem": case[0]}) + "\n" for case in cases)
    output = subprocess.run([arguments.program, "batch"], input=lines, capture_output=True, text=True).stdout
    faults = [
        (text, fault(function, ends, sign, json.loads(line)))
        for (text, function, ends, sign), line in zip(cases, output.splitlines(), strict=True)
    ]
    failures = [f"FAIL {text}: {found}" for text, found in faults if found]
    print(*failures, f"{len(cases) - len(failures)} passed, {len(failures)} failed", sep="\n")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
