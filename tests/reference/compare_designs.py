"""Seeded designs against a linear program on a fine grid, which SciPy's HiGHS solves."""
import argparse
import sys
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from numpy.polynomial import chebyshev
from scipy import linalg, optimize, special

import atomopt
from seeded import compare_seeds

Function = Callable[[Any], Any]
GRID_POINTS = 1501
# What the grid and HiGHS may be off by.
RELATIVE_ERROR, ABSOLUTE_ERROR = 2e-3, 2e-8

TARGETS: dict[str, Function] = {
    "exp(x)": np.exp,
    "sin(3*x)": lambda x: np.sin(3 * x),
    "cos(5*x)": lambda x: np.cos(5 * x),
    "abs(x)": np.abs,
    "abs(x - 0.25)": lambda x: abs(x - 0.25),
    "sqrt(x + 2)": lambda x: np.sqrt(x + 2),
    "1/(1 + 16*x^2)": lambda x: 1 / (1 + 16 * x**2),
    "tanh(6*x)": lambda x: np.tanh(6 * x),
    "erf(2*x)": lambda x: special.erf(2 * x),
    "max(x, x^2)": lambda x: np.maximum(x, x**2),
    "x^3 - x": lambda x: x**3 - x,
    "x^8": lambda x: x**8,
    "log(3 + x)": lambda x: np.log(3 + x),
}


@dataclass
class Side:
    """lower(x) - slack(x) d <= rows(x) c <= upper(x) + slack(x) d on a range. A bound may be missing."""

    ends: tuple[float, float]
    rows: Function
    lower: Function | None
    upper: Function | None
    slack: Function = np.zeros_like


@dataclass
class Case:
    kind: str
    size: int
    lines: list[str]
    sides: list[Side]

    @property
    def text(self) -> str:
        return "\n".join([f"find c[{self.size}], d", "minimize d", *self.lines])


def constant(value: float) -> Function:
    return lambda x: np.full_like(x, value)


def choose_basis(random: np.random.Generator, size: int) -> tuple[str, Function]:
    kind = random.integers(5)
    if kind == 0:
        return "polyval(c, x)", lambda x: np.vander(x, size)
    if kind == 1:
        powers = np.sort(random.choice(size + 3, size, replace=False))
        return " + ".join(f"c[{k}]*x^{power}" for k, power in enumerate(powers)), lambda x: x[:, None] ** powers
    if kind == 2:
        return f"sum(c[k]*cos(k*(x + 2)), k, 0, {size - 1})", lambda x: np.cos(np.outer(x + 2, range(size)))
    if kind == 3:
        knots = np.round(np.linspace(-1, 1, size + 1)[1:-2], 2)
        hinges = "".join(f" + c[{k + 2}]*max(x - ({knot}), 0)" for k, knot in enumerate(knots))
        return "c[0] + c[1]*x" + hinges, lambda x: np.column_stack([x**0, x, np.maximum(x[:, None] - knots, 0)])
    return "chebval(x, c)", lambda x: chebyshev.chebvander(x, size - 1)


def approximation(random: np.random.Generator) -> Case:
    size = int(random.integers(2, 9))
    basis, rows = choose_basis(random, size)
    name = str(random.choice(list(TARGETS)))
    target = TARGETS[name]
    ends = [(-1.0, 1.0), (0.0, 1.0), (-1.0, 0.5), (-0.5, 0.75)][random.integers(4)]
    where = f"for x in [{ends[0]}, {ends[1]}]"
    kind = str(random.choice(["plain", "weighted", "above", "capped", "through a point", "two ranges", "too tight"]))
    # Where all of a basis vanishes, lying above can force an irrational slope, or fail only in the limit.
    if kind == "above" and not rows(np.zeros(1)).any():
        kind = "plain"
    slack: Function = (lambda x: 1 + 4 * x**2) if kind == "weighted" else constant(1)
    case = Case(kind, size, [f"abs({basis} - ({name})) <= d{'*(1 + 4*x^2)' * (kind == 'weighted')} {where}"], [])
    case.sides.append(Side(ends, rows, target, target, slack))
    if kind == "above":
        case.lines.append(f"{basis} >= {name} {where}")
        case.sides.append(Side(ends, rows, target, None))
    if kind == "capped":
        case.lines.append(f"abs({basis}) <= 0.75 for x in [-1, 1]")
        case.sides.append(Side((-1, 1), rows, constant(-0.75), constant(0.75)))
    if kind == "through a point" and "cos" not in basis:
        case.lines.append(f"{basis} == 0.5 for x == 0.5")
        case.sides.append(Side((0.5, 0.5), rows, constant(0.5), constant(0.5)))
    if kind == "two ranges":
        case.lines.append(f"abs({basis}) <= 3*d for x in [1.25, 1.5]")
        case.sides.append(Side((1.25, 1.5), rows, constant(0), constant(0), constant(3)))
    if kind == "too tight":
        case.lines.append(f"abs({basis} - ({name})) <= 0.01 {where}")
        case.sides.append(Side(ends, rows, lambda x: target(x) - 0.01, lambda x: target(x) + 0.01))
    return case


def cosine_filter(random: np.random.Generator) -> Case:
    size = int(random.integers(4, 30))
    edges = np.sort(random.choice(np.arange(1, 20), 2 * random.integers(1, 3), replace=False)) / 20
    edges = np.concatenate([[0], edges, [1]])
    is_even = bool(random.integers(2))
    response = "cos(x/2)*" * is_even + "chebval(cos(x), c)"
    case = Case("filter", size, [], [])

    def rows(x: Any) -> Any:
        return np.cos(np.outer(x, range(size))) * np.cos(x[:, None] / 2) ** is_even

    first = int(random.integers(2))
    for k, (start, end) in enumerate(edges.reshape(-1, 2)):
        gain, weight = (first + k) % 2, int(random.choice([1, 1, 10]))
        case.lines.append(f"{weight}*abs({response} - {gain}) <= d for x in [{start}*pi, {end}*pi]")
        case.sides.append(
            Side((start * np.pi, end * np.pi), rows, constant(gain), constant(gain), constant(1 / weight))
        )
    if random.integers(2):
        case.lines.append(f"-1.25 <= {response} <= 1.25 for x in [0, pi]")
        case.sides.append(Side((0, np.pi), rows, constant(-1.25), constant(1.25)))
    return case


def make_case(seed: int) -> Case:
    random = np.random.default_rng(seed)
    return cosine_filter(random) if seed % 4 == 0 else approximation(random)


def inequalities(case: Case) -> tuple[Any, Any]:
    """A (c, d) <= b"""
    lefts, rights = [], []
    for side in case.sides:
        start, end = side.ends
        kinks = np.arange(-150, 151) / 100
        x = np.unique(np.concatenate([np.linspace(start, end, GRID_POINTS), np.clip(kinks, start, end)]))
        for sign, bound in ((-1, side.lower), (1, side.upper)):
            if bound is not None:
                lefts.append(np.column_stack([sign * side.rows(x), -side.slack(x)]))
                rights.append(sign * bound(x))
    return np.vstack(lefts), np.concatenate(rights)


def judge(case: Case) -> str:
    found = atomopt.design(case.text, time_limit=30)
    if found.status == "undecided":
        return f"undecided: {found.reason}"
    if atomopt.check(found.problem, found.proof).status != found.status:
        return "wrong: the stored proof is rejected"
    left, right = inequalities(case)
    options = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
    # HiGHS stops short of the optimum unless the columns are orthogonal.
    orthogonal = linalg.orth(left[:, :-1]) * np.sqrt(len(left))
    columns = np.column_stack([orthogonal, left[:, -1]])
    cost = np.eye(columns.shape[1])[-1]
    on_grid = optimize.linprog(cost, columns, right, bounds=(None, None), options=options)
    if on_grid.status not in (0, 2):
        on_grid = optimize.linprog(cost, columns, right, bounds=(None, None), method="highs-ipm")
    if found.status != "optimal":
        return "agrees" if (found.status, on_grid.status) == ("infeasible", 2) else f"wrong: {found.status}"
    values = np.append(found["c"], found["d"])
    if (left @ values - right).max() > 1e-13 * (1 + abs(values).sum()):
        return "wrong: the values break a constraint"
    if on_grid.status != 0:
        return f"no reference: {on_grid.message}"
    # The grid has fewer constraints, so its optimum is a little lower.
    lower, upper = float(found.lower), float(found.upper)
    is_near = lower * (1 - RELATIVE_ERROR) - ABSOLUTE_ERROR <= on_grid.fun <= upper + ABSOLUTE_ERROR
    return "agrees" if is_near else f"wrong: {on_grid.fun} is not near [{lower}, {upper}]"


def describe(case: Case, verdict: str) -> str:
    return f"{case.kind}: {verdict}\n{case.text}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    return compare_seeds(seeds, make_case, judge, describe)


if __name__ == "__main__":
    sys.exit(main())
