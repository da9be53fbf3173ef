"""Seeded benchmark problems, as text."""
import math
import random

import numpy as np


def dense(rng: random.Random, degree: int, leading: float | None = None) -> str:
    coefficients = [round(rng.uniform(-5, 5), 3) for _ in range(degree + 1)]
    coefficients[-1] = leading or coefficients[-1]
    return " + ".join(f"{c}*x^{k}" for k, c in enumerate(coefficients))


def series(rng: random.Random, degree: int) -> str:
    return " + ".join(f"{rng.gauss(0, 1):.6f}*T({k}, x)" for k in range(degree + 1))


def chebyshev(degree: int) -> str:
    return f"min {series(random.Random(degree), degree)}\n-1 <= x <= 1"


def matrix_problem(rng: random.Random, size: int, degree: int) -> str:
    lower = [
        [
            " + ".join(f"{rng.randint(-4, 4) + (k == 0 and i == j) * (2 * size + 4)}*x^{k}" for k in range(degree + 1))
            for j in range(i + 1)
        ]
        for i in range(size)
    ]
    rows = "; ".join(", ".join(lower[max(i, j)][min(i, j)] for j in range(size)) for i in range(size))
    return f"min {dense(rng, rng.choice([1, 3, 6]))}\n[{rows}] >= 0\nx^2 <= 16"


def everyday() -> dict[str, str]:
    rng = random.Random("everyday")
    problems: dict[str, str] = {}
    for degree in (2, 3, 4, 5, 6, 8, 10, 12, 16, 20):
        start = round(rng.uniform(-2, 1), 1)
        ends = sorted(rng.sample(range(-20, 21), 4))
        problems |= {
            f"interval-{degree}": f"min {dense(rng, degree)}\n{start} <= x <= {start + rng.randint(10, 30) / 10:.1f}",
            f"chebyshev-{degree}": chebyshev(degree),
            f"line-{degree}": f"min {dense(rng, degree, 1)}" + ("\nx >= -1" if degree % 2 else ""),
            f"union-{degree}": f"min {dense(rng, degree)}\n" + "*".join(f"(x - {end / 10})" for end in ends) + " <= 0",
            f"constraints-{degree}": f"min {dense(rng, degree)}\n"
            + "".join(f"{dense(rng, k)} >= -5\n" for k in (2, 3, 5))
            + "x^2 <= 9",
        }
    return problems


def matrices() -> dict[str, str]:
    rng = random.Random("matrix")
    return {
        f"{size}x{size}-degree-{degree}": matrix_problem(rng, size, degree)
        for size in (2, 3, 4, 6, 8)
        for degree in (1, 2, 3, 4)
    }


def large() -> dict[str, str]:
    rng = random.Random("large")
    holes = "".join(f"(x - {k / 50})^2 >= 0.0000{rng.randint(1, 9)}\n" for k in range(-100, 100))
    return {f"chebyshev-{degree}": chebyshev(degree) for degree in (100, 200, 500, 1000)} | {
        "constraints-200": f"min {dense(rng, 8)}\n{holes}x^2 <= 4",
        "matrix-30x30": matrix_problem(rng, 30, 4),
        "monomial-1000": f"min {dense(rng, 1000, 1)}",
        "oscillating-constraint-100": f"min {series(rng, 100)}\n{series(rng, 60)} >= 0\n-1 <= x <= 1",
        "ties-200": "min T(200, x)\n-1 <= x <= 1",
    }


def singular_matrix(rng: random.Random, size: int, rank: int) -> str:
    """P' H(x) P for a constant P with fewer rows than columns."""
    generator = np.random.default_rng(rng.getrandbits(32))
    p = generator.integers(-2, 3, (rank, size))
    halves = generator.integers(-2, 3, (3, rank, rank))
    halves[0] += (rank + 2) * np.eye(rank, dtype=int)
    a, b, c = (p.T @ (half + half.T) @ p for half in halves)
    rows = "; ".join(", ".join(f"{a[i, j]} + {b[i, j]}*x + {c[i, j]}*x^2" for j in range(size)) for i in range(size))
    return f"min x^3 - x\n[{rows}] >= 0\nx^2 <= 16"


def on_interval(degree: int) -> str:
    return f"min {series(random.Random(degree), degree).replace(', x)', ', x/5 - 1)')}\n0 <= x <= 10"


def awkward() -> dict[str, str]:
    rng = random.Random("awkward")
    box = "\n-1 <= x <= 1"
    return {
        "equality-300": f"min {series(rng, 300)}\n{series(rng, 300)} == 0.3{box}",
        "high-power-100": "min (x^2 - 2)^100",
        "series-on-interval-300": on_interval(300),
        "shifted-power-400": "min (x - 2)^400 + x",
        "singular-matrix-30": singular_matrix(rng, 30, 20),
        "sparse-2000": "min x^2000 - x",
        "square-of-series-100": f"min ({series(rng, 100)})^2{box}",
        "square-with-ties-150": "min T(150, x)^2",
        "touching-80": f"min x\n({series(rng, 80)})^2 <= 0{box}",
    }


def quadratic(variables: int, constraint: str) -> str:
    rng = random.Random(variables)
    terms = [f"{rng.randint(-9, 9)}*x{i}" + (f"*x{j}" if j < i else "") for i in range(variables) for j in range(i + 1)]
    return "min " + " + ".join(terms) + "\n" + "\n".join(constraint.format(f"x{i}") for i in range(variables))


def hidden_blocks(blocks: int, size: int, variables: int) -> str:
    """An SDPA file whose blocks a rotation hides. Y = I and x = 0 are strictly feasible."""
    rng = np.random.default_rng(1)
    total = blocks * size
    rotation = np.linalg.qr(rng.normal(size=(total, total)))[0]
    costs, lines = [], [f"0 1 {i + 1} {i + 1} -1" for i in range(total)]
    for number in range(1, variables + 1):
        half = rng.normal(size=(total, total)) * np.kron(np.eye(blocks), np.ones((size, size)))
        matrix = (rotation @ (half + half.T) @ rotation.T).tolist()
        costs.append(repr(2 * float(np.trace(half))))
        lines += [f"{number} 1 {i + 1} {j + 1} {matrix[i][j]!r}" for i in range(total) for j in range(i, total)]
    return "\n".join([str(variables), "1", str(total), " ".join(costs), *lines]) + "\n"


def stop_band(terms: int) -> str:
    """The peak gain past the edge of a low-pass filter: a sinc under a Hann window."""
    taps = [math.sin(k) / (math.pi * k) * (1 + math.cos(math.pi * k / terms)) for k in range(1, terms)]
    waves = " ".join(f"{tap:+.17g}*cos({k}*w)" for k, tap in enumerate(taps, 1))
    return f"max abs({1 / math.pi!r} {waves})\ns.t. {1 + 8 / terms} <= w <= pi\n"


def modes(order: int) -> list[tuple[float, float, float]]:
    """The gain, damping and frequency of each resonance of a flexible structure."""
    rng = random.Random(f"modes{order}")
    return [(round(rng.uniform(0.2, 3), 3), 0.005, round(rng.uniform(1, 40), 3)) for _ in range(order // 2)]


def peak_gain(order: int) -> str:
    terms = " + ".join(
        f"{gain}/(s^2 + 2*{damping}*{frequency}*s + {frequency}^2)" for gain, damping, frequency in modes(order)
    )
    return f"let s = 1i*w\nmax abs({terms})\ns.t. w >= 0\n"
