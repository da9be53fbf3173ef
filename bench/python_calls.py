"""The Python package beside what a NumPy user writes."""
import importlib
import sys
import timeit
from pathlib import Path
from typing import Any, Callable

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev
from scipy.optimize import minimize_scalar

from peers import Timing


def load(build: Path) -> Any:
    sys.path.insert(0, str(build / "python"))
    return importlib.import_module("atomopt")


def timed(call: Callable[[], Any]) -> Timing:
    """The best of three rounds. The value is the sum of what the call returns."""
    timer = timeit.Timer(call)
    calls, _ = timer.autorange()
    return Timing(min(timer.repeat(3, calls)) / calls, float(np.sum(call())))


def least_by_roots(polynomial: Polynomial) -> float:
    roots = polynomial.deriv().roots()
    inside = roots.real[(roots.imag == 0) & (abs(roots.real) < 1)]
    return float(polynomial(np.append(inside, [-1, 1])).min())


def least_by_eigenvalues(rows: np.ndarray) -> np.ndarray:
    """On [0, 1]. The real part of a complex root is a harmless further candidate."""
    degree = rows.shape[1] - 1
    slopes = rows[:, 1:] * np.arange(1, degree + 1)
    companions = np.zeros((len(rows), degree - 1, degree - 1))
    companions[:, 1:, :-1] = np.eye(degree - 2)
    companions[:, :, -1] = -slopes[:, :-1] / slopes[:, -1:]
    points = np.c_[np.linalg.eigvals(companions).real.clip(0, 1), np.zeros(len(rows)), np.ones(len(rows))]
    values = np.zeros_like(points)
    for column in rows.T[::-1]:
        values = values * points + column[:, None]
    return values.min(axis=1)


def one_call(atomopt: Any, seed: int) -> tuple[Timing, Timing]:
    polynomial = Polynomial(np.random.default_rng(seed).normal(size=11))
    return timed(lambda: atomopt.minimize(polynomial, (-1, 1)).value), timed(lambda: least_by_roots(polynomial))


def many_rows(atomopt: Any, count: int) -> tuple[Timing, Timing]:
    rows = np.random.default_rng(0).normal(size=(count, 6))
    return timed(lambda: atomopt.minimize_many(rows, (0, 1), threads=1).value), timed(
        lambda: least_by_eigenvalues(rows)
    )


def real_roots(atomopt: Any, degree: int, seed: int) -> tuple[Timing, Timing]:
    """Of a Chebyshev series, in [-1, 1]."""
    series = Chebyshev(np.random.default_rng(seed).normal(size=degree + 1))

    def by_eigenvalues() -> np.ndarray:
        roots = chebyshev.chebroots(series.coef)
        return roots.real[(roots.imag == 0) & (abs(roots.real) <= 1)]

    return timed(lambda: atomopt.roots(series, (-1, 1)).points), timed(by_eigenvalues)


def sum_over_data(
    atomopt: Any, function: Callable[[Any], Any], bounds: tuple[float, float] | None
) -> tuple[Timing, Timing]:
    method = "bounded" if bounds else "brent"
    return timed(lambda: atomopt.minimize(function, bounds).value), timed(
        lambda: minimize_scalar(function, bounds=bounds, method=method).fun
    )
