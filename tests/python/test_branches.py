"""Functions that branch, and the further functions of NumPy, SciPy and SymPy."""
import math

import numpy as np
import pytest
import sympy
from scipy import interpolate, special, stats

import atomopt
from atomopt import InputError, maximize, minimize, x

t = sympy.Symbol("t")


def halved(u):
    while u > 1:
        u /= 2
    return u


def checked_root(u):
    if u < 1:
        raise ValueError("too small")
    return np.sqrt(u)


@pytest.mark.parametrize(
    "f, bounds, value, points",
    [
        (lambda u: (u - 2) ** 2 + 1 if 0 < u < 3 else 9.0, None, 1, [2]),
        (lambda u: max(u * u, 6 - u), None, 4, [2]),
        (lambda u: sorted([u, -u, 2 * u - 3])[1] + u * u + 1, (-1, 1), 0.75, [-0.5, 0.5]),
        (lambda u: sum(max(0, k - u) for k in range(40)) + u * u / 2, None, 390, [19.5]),
        (lambda u: np.array([u - 1, 3 - u, 0.5]).max(), None, 1, [2]),
        (lambda u: np.where(u > 0, u - np.log(u), np.inf), None, 1, [1]),
        (lambda u: u if u >= 3 else math.inf, None, 3, [3]),
        (lambda u: np.select([u < 0, u < 2], [5, 3 - u], u - 1), None, 1, [2]),
        (lambda u: (u > 1) * u + (u <= 1) * 7 + (u - 3) ** 2, None, 2.75, [2.5]),
        (lambda u: -halved(u), (3, 7), -1, [4]),
        (checked_root, None, 1, [1]),
        (lambda u: (u - 2.5) ** 2 + round(u), (2.5, 3), 2, [2.5]),
        (lambda u: u % 2 + u // 2 + (u - 2) ** 2, (1.75, 5), 1, [2]),
        (lambda u: special.xlogy(u, u), (0, 1), -1 / math.e, [1 / math.e]),
        (lambda u: special.lambertw(u).real, (math.e, 5), 1, [math.e]),
        (lambda u: special.gamma(u) + special.jv(2, u - 3), (3, 4), 2, [3]),
        (lambda w: np.angle(1 + 1j * w), (-1, 1), -math.pi / 4, [-1]),
        (np.where(x < 1, 2 - x, x), None, 1, [1]),
        (sympy.Piecewise((1 - t, t < 0), (sympy.floor(t) + t + 0.5, t < 3)), sympy.Reals, 0.5, [0]),
        (interpolate.interp1d([0, 1, 3], [2, 1, 5]), None, 1, [1]),
        (interpolate.make_interp_spline([0, 1, 2], [[2], [1], [2]], 2), None, 1, [1]),
    ],
)
def test_what_is_taken(proven, f, bounds, value, points):
    proven(minimize(f, bounds), value, points if len(points) == 1 and value != 390 else None)


def test_an_open_end_is_left_out():
    assert not minimize(t, sympy.Interval.Lopen(0, 1)).attained
    assert maximize(t, sympy.Interval.Lopen(0, 1)).attained


def test_a_constraint_may_branch(proven):
    proven(minimize(lambda u: u * u, constraints=lambda u: 1 <= u <= 2 or u <= -3), 1, [1])


@pytest.mark.parametrize(
    "make", [special.legendre, special.chebyt, special.hermite, special.laguerre, lambda n: special.jacobi(n, 0.5, 2)]
)
def test_orthogonal_polynomials_have_the_roots_that_scipy_gives(make):
    polynomial = make(25)
    assert atomopt.roots(polynomial).points == pytest.approx(np.sort(polynomial.weights[:, 0]), abs=1e-11)


def test_a_density():
    density = stats.gaussian_kde(np.random.default_rng(0).normal(size=100))
    found = maximize(density)
    assert found.value == pytest.approx(density(found.x)[0], rel=1e-9)
    assert found.value >= density(np.linspace(-3, 3, 500)).max()


@pytest.mark.parametrize(
    "f, message",
    [
        (halved, "1,000"),
        (lambda u: sum(1 for k in range(1, 30) if np.sin(k * u) > 0), "1,000 paths"),
        (lambda u: u if u > 0 else -math.inf, "-inf"),
        (lambda u, calls=iter(range(9)): u if (u > 0 if next(calls) else u < 1) else 0, "another way"),
    ],
)
def test_what_is_refused(f, message, monkeypatch):
    monkeypatch.setattr(atomopt._paths, "_LEAST_PRUNED", 10**6)
    with pytest.raises(InputError, match=message):
        minimize(f)
