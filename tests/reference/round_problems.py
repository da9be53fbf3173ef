"""Seeded problems as people make them up: small integers and tenths, so that roots, ends and values coincide."""
import random
from fractions import Fraction

from random_problems import Problem, matrix


def expanded(coefficients: list[Fraction]) -> str:
    return " + ".join(f"({value})*x^{power}" for power, value in enumerate(coefficients) if value) or "0"


class RoundNumbers:
    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.shared_roots = [Fraction(0), self.number(), self.number()]

    def number(self) -> Fraction:
        rng = self.rng
        return Fraction(rng.randint(-5, 5)) if rng.random() < 0.7 else Fraction(rng.randint(-30, 30), 10)

    def root(self) -> Fraction:
        return self.rng.choice(self.shared_roots) if self.rng.random() < 0.7 else self.number()

    def from_roots(self, most: int) -> str:
        roots = [self.root() for _ in range(self.rng.randint(1, most))]
        leading = Fraction(self.rng.choice([1, 1, -1, -1, 2, -3]))
        if self.rng.random() < 0.5:
            return f"({leading})" + "".join(f"*(x - ({root}))" for root in roots)
        coefficients = [leading]
        for root in roots:
            padded = [Fraction(0), *coefficients, Fraction(0)]
            coefficients = [lower - root * same for lower, same in zip(padded, padded[1:])]
        return expanded(coefficients)

    def polynomial(self, most: int) -> str:
        if self.rng.random() < 0.6:
            return self.from_roots(most)
        return expanded([self.number() for _ in range(self.rng.randint(1, most) + 1)])

    def objective(self) -> str:
        rng = self.rng
        if rng.random() < 0.02:
            return f"({self.number()})"
        shape = self.polynomial(rng.choice([1, 2, 4, 6]))
        return f"{shape} + ({rng.choice([0, 1, self.number(), 1000])})"

    def entry(self) -> str:
        return self.polynomial(2) if self.rng.random() < 0.6 else f"({self.number()})"

    def constraints(self) -> list[tuple[str, str]]:
        rng = self.rng
        inequality = rng.choice([">=", ">=", ">"])
        kind = rng.random()
        if kind < 0.5:
            return [(self.polynomial(4), inequality)]
        if kind < 0.6:
            return [(self.polynomial(3), "==")]
        if kind < 0.8:
            return [(matrix([[self.entry()], [self.entry(), self.entry()]]), inequality)]
        left, right = sorted([self.root(), self.root()])
        return [(f"x - ({left})", inequality), (f"({right}) - x", rng.choice([">=", ">"]))]


def round_problem(seed: int) -> Problem:
    source = RoundNumbers(seed)
    groups = [source.constraints() for _ in range(source.rng.choice([0, 1, 1, 1, 2, 2, 3]))]
    return Problem(source.rng.random() < 0.3, source.objective(), [each for group in groups for each in group])
