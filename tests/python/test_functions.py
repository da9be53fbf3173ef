"""Each kind of function, bound and constraint that minimize takes."""
import math
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.special
import sympy
from numpy import polynomial

import atomopt
from atomopt import InputError, maximize, minimize, x

t = sympy.Symbol("t")


@pytest.mark.parametrize(
    "f",
    [
        "t^3 - 3t",
        lambda u: u**3 - 3 * u,
        lambda u: np.polyval([1, 0, -3, 0], u),
        lambda u: polynomial.Polynomial([0, -3, 0, 1])(u),
        lambda u: np.sum(np.array([-3.0, 1.0]) * u ** np.array([1, 3])),
        lambda u: np.array([-(3 - np.square(u)) * u]),
        x * (x**2.0 - Fraction(6, 2)),
        np.poly1d([1, 0, -3, 0]),
        polynomial.Polynomial([0, -3, 0, 1]),
        polynomial.Polynomial([-2, 0, 3, 1], domain=[0, 2]),
        polynomial.Chebyshev([0, 0, 0, 2], domain=[-2, 2]),
        polynomial.HermiteE([0, 0, 0, 1]),
        t**3 - 3 * t,
        sympy.Poly(t**3 - 3.0 * t),
        sympy.Lambda(t, t**3 - 3 * t),
        sympy.lambdify(t, t**3 - 3 * t),
    ],
    ids=lambda f: type(f).__name__,
)
def test_one_cubic_in_every_form(f, proven):
    proven(minimize(f, (-1.5, 3)), -2, [1])


@pytest.mark.parametrize("kind", [polynomial.Legendre, polynomial.Laguerre, polynomial.Hermite, polynomial.Chebyshev])
def test_a_series_keeps_its_basis_domain_and_window(kind, proven):
    series = kind(np.random.default_rng(1).normal(size=9), domain=[10, 0.3], window=[-0.5, 1])
    turns = [root.real for root in series.deriv().roots() if root.imag == 0 and 0 < root.real < 10]
    proven(maximize(series, (0, 10)), series(np.array([0, 10, *turns])).max())


def test_numbers_count_exactly():
    for number in (
        0.1,
        -1e-300,
        123456.5,
        np.float32(0.1),
        np.longdouble(1) / 3,
        Decimal("0.1"),
        Fraction(-1, 3),
        7**9000,
    ):
        found = minimize(x, (number, None), tolerance=Fraction(1, 10**40))
        exact = Fraction(*number.as_integer_ratio())
        assert Fraction(found.lower) <= exact <= Fraction(found.upper)


def test_functions_of_numpy_and_scipy(proven):
    proven(minimize(np.cos, (0, "2*pi")), -1, [math.pi])
    proven(maximize(lambda u: np.arctan(u) - scipy.special.erf(0 * u), (None, 1)), math.pi / 4, [1])
    proven(minimize(lambda u: np.maximum(u, np.hypot(u - 4, 0))), 2, [2])
    proven(minimize(lambda u: np.clip(u, -1, 1) + u**2 / 8), -0.875, [-1])
    proven(maximize(lambda w: np.abs(np.exp(-1j * w * np.arange(3)) @ np.ones(3)), (0, atomopt.pi)), 3, [0])
    proven(minimize(lambda w: (1 / (1j * w + 1) ** 2).real, (0, np.inf)), -0.125, [math.sqrt(3)])
    proven(minimize(sympy.Abs(t - sympy.E) + sympy.sqrt(2), (0, sympy.pi)), math.sqrt(2), [math.e])
    proven(minimize(lambda u: 2.5, (1, 2)), 2.5)


def test_shared_and_long_expressions_stay_small(proven):
    def chebyshev(u):
        older, newer = 1, u
        for _ in range(60):
            older, newer = newer, 2 * u * newer - older
        return newer

    found = minimize(chebyshev, (0.99, 1))
    proven(found, -1, [math.cos(math.pi / 61)])
    assert len(found.problem) < 3000
    proven(minimize(lambda u: sum((u - k) ** 2 for k in range(3001))), 1500 * 1501 * 3001 / 3, [1500])


def test_constraints_in_every_form(proven):
    for constraints in (
        "x^2 >= 4",
        x**2 >= 4,
        [(x <= -2) | (x >= 2), x < np.inf],
        [sympy.Abs(t) >= 2],
        [lambda u: u * u >= 4],
    ):
        proven(minimize(lambda u: (u - 1) ** 2, constraints=constraints), 1, [2])
    proven(minimize("t^2", scipy.optimize.Bounds(1, 4), [sympy.Eq(t**2, 9), x != 2]), 9, [3])
    assert not minimize(sympy.Symbol("p", positive=True) + 1).attained
    assert minimize(x, (2, 1)).status == "infeasible"


@pytest.mark.parametrize(
    "arguments, message",
    [
        (([1, 2, 3],), "ambiguous"),
        ((np.array([1.0, 2.0]),), "ambiguous"),
        ((math.sin,), "np.sin"),
        ((lambda u: np.array([u], dtype=float),), "np.sin"),
        ((polynomial.Polynomial([1, math.nan]),), "NaN"),
        ((lambda u: u[0] ** 2,), "one number"),
        ((np.spacing,), "spacing"),
        ((lambda u: None,), "returns a NoneType"),
        ((lambda u: u + math.nan,), "not a finite number"),
        ((lambda u: 1j * u,), "complex"),
        ((polynomial.Polynomial([1, 1j]),), "real number"),
        ((sympy.zeta(t),), "zeta"),
        ((t * sympy.Symbol("a"),), "a and t"),
        (("x^2", None, [t >= 0]), "t and x"),
        (("x^",), "<text>:1:"),
        ((x, (0, 1, 2)), "pair"),
        ((x, 3), "pair"),
        ((x, (0, math.nan)), "not a finite number"),
        ((x, None, [{"type": "ineq"}]), "not a dict"),
        ((x, None, [t == 1]), "Eq"),
        ((x, None, (), 0), "tolerance"),
        ((x, None, (), math.nan), "not a finite number"),
        ((x, None, (), 1e-9, -1), "time limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_says_what_to_write(arguments, message):
    with pytest.raises(InputError, match=message), warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        minimize(*arguments)


def test_as_a_method_of_scipy():
    found = scipy.optimize.minimize_scalar(
        lambda u, a: np.sin(u) + np.sin(a * u),
        bounds=(2.7, 7.5),
        args=(10 / 3,),
        method=atomopt.scipy_method,
        tol=1e-12,
    )
    assert found.success and found.x == pytest.approx(5.1457352902) and found.fun == pytest.approx(-1.8995993492)
    assert not scipy.optimize.minimize_scalar(lambda u: u, method=atomopt.scipy_method).success
