"""Seeded matrix inequalities of size 3 to 8 with slopes up to 1e9. Their characteristic polynomials are short at one
whole x and long at the others."""
import random

from random_problems import Problem, dense, matrix


def steep_rows(rng: random.Random, size: int) -> tuple[list[list[tuple[int, int]]], int]:
    """The lower triangle as pairs of a value and a slope, and the place at which the entries have those values."""
    slope, density = 10 ** rng.randint(2, 9), rng.choice([0.2, 0.5, 1])
    rising = rng.random() < 0.3

    def entry(i: int, j: int) -> tuple[int, int]:
        if i == j:
            return rng.randint(1, size + 4), slope * rng.choice([1, 2, 3] if rising else [0, 1, 2, -1, -2])
        is_present = j == i - 1 or rng.random() < density
        return (rng.choice([1, -1]), slope * rng.choice([0, 0, 0, 1, -1])) if is_present else (0, 0)

    return [[entry(i, j) for j in range(i + 1)] for i in range(size)], rng.randint(-2, 3)


def steep_problem(seed: int) -> Problem:
    rng = random.Random(seed)
    rows, place = steep_rows(rng, rng.randint(3, 8))
    offset, scale = f"(x - ({place}))", rng.choice(["1", "1", "2"])
    bend = rng.choice(["", "", "", f" - {offset}^2"])
    entries = [
        [f"{value}/{scale} + ({slope})*{offset}{bend * (i == j)}" for j, (value, slope) in enumerate(row)]
        for i, row in enumerate(rows)
    ]
    objective = rng.choice([f"{offset}^2", f"{offset}^2", f"{offset}^3", "x", dense(rng, rng.randint(1, 4))])
    return Problem(rng.random() < 0.4, objective, [(matrix(entries), rng.choice([">=", ">=", ">"]))])
