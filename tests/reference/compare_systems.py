"""Peak gains of seeded state-space models against a sweep in NumPy that shares no code with atomopt."""
import argparse
import importlib
import math
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg, optimize

from seeded import compare_seeds

atomopt = importlib.import_module("atomopt")

KINDS = ["dense", "resonant", "unstable", "scaled", "sparse", "whole", "integrating"]
# What the sweep in doubles may be off by.
ERROR = 1e-7


@dataclass
class Case:
    kind: str
    matrices: tuple[Any, Any, Any, Any]
    is_discrete: bool
    band: tuple[float, float]

    def gain(self, frequency: float) -> float:
        a, b, c, d = self.matrices
        point = np.exp(1j * frequency) if self.is_discrete else 1j * frequency
        return float(np.linalg.norm(c @ np.linalg.solve(point * np.eye(len(a)) - a, b) + d, 2))


def dynamics(kind: str, states: int, rng: np.random.Generator) -> Any:
    a = rng.normal(size=(states, states)) / math.sqrt(states)
    if kind == "resonant":
        modes = [(10 ** rng.uniform(-1, 1), 10 ** rng.uniform(-4, -1)) for _ in range(states // 2)]
        blocks = [[[-damping * size, size], [-size, -damping * size]] for size, damping in modes]
        turn = np.eye(states) + a / 2
        return turn @ linalg.block_diag(*blocks, *[-1] * (states % 2)) @ np.linalg.inv(turn)
    if kind == "sparse":
        a = np.where(rng.random(a.shape) < 2 / states, 3 * a, 0) - np.diag(rng.uniform(0.1, 1, states))
    if kind == "whole":
        return np.triu(rng.integers(-1, 2, a.shape), 1) - np.diag(rng.integers(1, 4, states))
    if kind != "unstable":
        a -= (np.linalg.eigvals(a).real.max() + 10 ** rng.uniform(-2, 0)) * np.eye(states)
    if kind == "integrating":
        a[:, 0] = 0
    return a


def make_case(seed: int, most_states: int) -> Case:
    rng = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    states, inputs, outputs = int(rng.integers(4, most_states + 1)), *map(int, rng.integers(1, 5, 2))
    a = dynamics(kind, states, rng)
    is_discrete = rng.random() < 0.35
    if is_discrete:
        a = np.eye(states) + a / 4 if kind in ("whole", "sparse", "integrating") else linalg.expm(a / 4)
    b, c = rng.normal(size=(states, inputs)), rng.normal(size=(outputs, states))
    d = rng.normal(size=(outputs, inputs)) * rng.choice([0, 0, 1, 30])
    if kind == "sparse":
        b, c = b * (rng.random(b.shape) < 0.4), c * (rng.random(c.shape) < 0.4)
    if kind == "scaled":
        units = 10 ** rng.uniform(-6, 6, states)
        a, b, c = a * units / units[:, None], b / units[:, None], c * units
    low, high = np.sort(rng.uniform(0.01, 3, 2) if is_discrete else 10 ** rng.uniform(-1.5, 1.5, 2))
    last = math.pi if is_discrete else math.inf
    bands = [(low, high), (low, last)] + ([] if kind == "integrating" else [(0, high)] + [(0, last)] * 4)
    return Case(kind, (a, b, c, d), is_discrete, bands[rng.integers(len(bands))])


def swept_peak(case: Case) -> float:
    low, high = case.band
    poles = np.linalg.eigvals(case.matrices[0]).astype(complex)
    poles = np.log(poles[poles != 0]) if case.is_discrete else poles
    around = [abs(pole.imag) + abs(pole.real) * np.linspace(-3, 3, 13) for pole in poles if pole.imag >= 0]
    grid = np.unique(np.clip(np.concatenate([[0, 1e9], np.geomspace(1e-4, 1e4, 300), *around]), low, high))
    gains = np.array([case.gain(frequency) for frequency in grid])
    best = gains.max()
    for k in np.flatnonzero(gains > 0.9 * best):
        before, after = max(k - 1, 0), min(k + 1, len(grid) - 1)
        if gains[k] >= max(gains[before], gains[after]):
            start, width = grid[before], grid[after] - grid[before]
            found = optimize.minimize_scalar(
                lambda share: -case.gain(start + share * width),
                bounds=(0, 1),
                method="bounded",
                options={"xatol": 1e-9},
            )
            best = max(best, -found.fun)
    return float(best)


def judge(case: Case) -> str:
    found = atomopt.peak_gain(case.matrices, case.band, dt=1 if case.is_discrete else None, time_limit=10)
    if found.status != "optimal":
        return str(found.status)
    peak, lower, upper = swept_peak(case), float(found.lower), float(found.upper)
    if not lower * (1 - ERROR) <= peak <= upper * (1 + ERROR) or upper - lower > 1e-9 * upper + 1e-60:
        return f"wrong: {peak} is not in [{lower}, {upper}]"
    if any(abs(case.gain(point) - peak) > ERROR * peak for point in found.points) or not (
        len(found.points) or found.at_infinity
    ):
        return "wrong: a listed point"
    poles = np.linalg.eigvals(case.matrices[0])
    growth = abs(poles).max() - 1 if case.is_discrete else poles.real.max()
    if found.stable != (growth < -1e-12):
        return f"wrong: stable is {found.stable} with a growth of {growth}"
    return "agrees" if atomopt.check(found.problem, found.proof).accepted else "wrong: the stored proof is rejected"


def describe(case: Case, verdict: str) -> str:
    return f"{case.kind}, discrete {case.is_discrete}, band {case.band}: {verdict}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--states", type=int, default=30, help="the most states of a model")
    arguments = parser.parse_args()
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    return compare_seeds(seeds, lambda seed: make_case(seed, arguments.states), judge, describe)


if __name__ == "__main__":
    sys.exit(main())
