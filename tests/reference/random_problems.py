"""Seeded random problems, written in the syntax that atomopt and PARI/GP share."""
import random
from dataclasses import dataclass

RELATIONS = [">=", ">", "=="]


@dataclass
class Problem:
    maximize: bool
    objective: str
    constraints: list[tuple[str, str]]

    def text(self) -> str:
        lines = [f"{side} {relation} 0" for side, relation in self.constraints]
        return "\n".join([f"{'max' if self.maximize else 'min'} {self.objective}", *lines])

    def gp_call(self) -> str:
        rows = ", ".join(f"[{side}, {RELATIONS.index(relation)}]" for side, relation in self.constraints)
        return f"reference({'-' if self.maximize else ''}({self.objective}), [{rows}]);"


def dense(rng: random.Random, degree: int) -> str:
    term = rng.choice(["x^{}", "x^{}", "T({}, x)"])
    return " + ".join(
        f"({rng.randint(-999, 999)}/{rng.choice([1, 10, 7])})*{term.format(k)}" for k in range(degree + 1)
    )


def matrix(entries: list[list[str]]) -> str:
    size = len(entries)
    return "[" + "; ".join(", ".join(entries[max(i, j)][min(i, j)] for j in range(size)) for i in range(size)) + "]"


def ordinary(rng: random.Random) -> Problem:
    constraints = []
    for _ in range(rng.randint(0, 3)):
        size = rng.choice([1, 1, 2, 3])
        degree = rng.randint(1, 6 if size == 1 else 3)
        rows = [
            [f"{dense(rng, degree)} + {rng.choice([300, 1500]) * (i == j)}" for j in range(i + 1)] for i in range(size)
        ]
        constraints.append((rows[0][0] if size == 1 else matrix(rows), rng.choice([">=", ">=", ">=", ">"])))
    if rng.random() < 0.6:
        constraints += [
            (f"x + {rng.randint(0, 30)}/10", ">="),
            (f"{rng.randint(1, 30)}/10 - x", rng.choice([">=", ">"])),
        ]
    return Problem(rng.random() < 0.3, dense(rng, rng.randint(1, 14)), constraints)


class Degenerate:
    """Everything is built from one small pool of factors, so roots repeat and coincide."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.pool = [self.factor() for _ in range(3)]

    def factor(self) -> str:
        rng = self.rng
        return rng.choice(
            [
                "(x)",
                f"(x - ({rng.randint(-9, 9)}/{rng.choice([1, 3])}))",
                f"(x^2 - {rng.randint(1, 7)})",
                f"(x^3 - {rng.randint(2, 5)}*x + 1)",
                f"(T({rng.randint(2, 5)}, x))",
            ]
        )

    def product(self, most_factors: int = 3, most_power: int = 3) -> str:
        rng = self.rng
        factors = [f"{rng.choice(self.pool)}^{rng.randint(1, most_power)}" for _ in range(rng.randint(1, most_factors))]
        return f"({rng.choice([1, 1, -1])})*" + "*".join(factors)

    def tiny(self) -> str:
        return f"({self.rng.choice([1, -1])}/10^{self.rng.choice([6, 12, 20, 40, 90])})"

    def objective(self) -> str:
        rng = self.rng
        square = f"({self.product(2, 2)})^2"
        return rng.choice(
            [
                square,
                f"{square} + ({rng.randint(-3, 3)})",
                f"{square} + {self.tiny()}*x",
                f"{square} + {self.tiny()}",
                self.product(),
                "x",
                "x^2",
                f"{rng.randint(-2, 2)}",
                dense(rng, rng.randint(1, 6)),
                f"T({rng.randint(2, 12)}, x)",
                f"{rng.choice(self.pool)}^{2 * rng.randint(2, 4)} + 1",
            ]
        )

    def congruent_matrix(self) -> str:
        """L' D L with a diagonal D that may hold zeros, and a unit triangular polynomial L."""
        rng = self.rng
        size = rng.randint(2, 3)
        diagonal = [rng.choice(["0", "1", self.product(2, 2), self.product(1, 1)]) for _ in range(size)]
        shear = [
            [rng.choice(["0", "1", "x", "(2 - x)"]) if j > k else str(int(j == k)) for j in range(size)]
            for k in range(size)
        ]
        return matrix(
            [
                [" + ".join(f"{shear[k][i]}*{shear[k][j]}*{diagonal[k]}" for k in range(size)) for j in range(i + 1)]
                for i in range(size)
            ]
        )

    def constraint(self) -> tuple[str, str]:
        rng = self.rng
        inequality = rng.choice([">=", ">=", ">"])
        return rng.choice(
            [
                (self.product(), inequality),
                (self.product(), inequality),
                (self.product(2, 2), "=="),
                (f"{self.product()} + {self.tiny()}", inequality),
                (f"{self.tiny()} - {rng.choice(self.pool)}^2", inequality),
                (self.congruent_matrix(), inequality),
                (self.congruent_matrix(), ">="),
                (f"{rng.randint(1, 9)} - x^2", inequality),
                (matrix([["0"], [rng.choice(self.pool), self.product(1, 1)]]), ">="),
            ]
        )

    def problem(self) -> Problem:
        rng = self.rng
        moved = rng.choice(["x"] * 6 + ["(x - 10^6)", "(x*10^9)", "(x/10^30)", "(1/7 - x)"])
        scale = rng.choice(["1"] * 6 + ["10^400", "1/10^400", "10^20"])
        constraints = [self.constraint() for _ in range(rng.randint(0, 3))]
        return Problem(
            rng.random() < 0.15,
            f"({scale})*({self.objective()})".replace("x", moved),
            [(side.replace("x", moved), relation) for side, relation in constraints],
        )


def random_problem(seed: int) -> Problem:
    """Odd seeds are degenerate by construction."""
    rng = random.Random(seed)
    return Degenerate(rng).problem() if seed % 2 else ordinary(rng)
