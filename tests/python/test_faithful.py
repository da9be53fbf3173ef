"""A proof must be about the user's own function: read as it is, or refused."""
import math
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import sympy
from numpy import polynomial
from scipy import interpolate, special

import atomopt
from atomopt import InputError, maximize, minimize, x

t, a = sympy.symbols("t a")
TAPS = np.array([1, 0.5, -0.25])


def penalized(u):
    try:
        return u - math.log(u)
    except ValueError:
        return 1e10


def rounded_if_it_can(u):
    try:
        return u.as_integer_ratio()[0] // u.as_integer_ratio()[1]
    except AttributeError:
        return u


class Shifted(polynomial.Polynomial):
    def __call__(self, u):
        return super().__call__(u) + 1


@pytest.mark.parametrize(
    "f, bounds, message",
    [
        (penalized, (0.1, 3), "np.sin"),
        (rounded_if_it_can, (0, 3), "faithfully"),
        (lambda u: u * u if isinstance(u, float) else u, (0, 3), "faithfully"),
        (lambda u: u + 1e-9 * isinstance(u, float), (1, 3), "faithfully"),
        (lambda u: np.linalg.norm([1j * u, 2]), (0, 1), "faithfully"),
        (lambda u: np.array([1j * u, 2]).imag.sum(), (0, 1), "faithfully"),
        (lambda u: np.fmax(np.sqrt(u), 0) + u, (-1, 1), "undefined"),
        (lambda u: np.fmin(np.log((u - 0.3) ** 2 - 1e-8), -30) + u, (-1, 1), "undefined"),
        (lambda u: np.nan_to_num(np.sqrt(1e7 - u)) + u * u, None, "undefined"),
        (abs(sympy.sqrt(t)) + 2 * t, (-1, 1), "undefined"),
        (lambda u: np.subtract(np.ma.masked_greater([1.0, 999.0], 100), u).sum(), (0, 1), "masked"),
        (lambda u: maximize(lambda v: abs(np.sin(v) - u * v), (0, 1)).value, (0, 2), "two variables"),
        (lambda u: maximize(x * u, (0, 1)).value, (0, 2), "two variables"),
        (lambda u: maximize(np.sin, (0, u)).value, (1, 2), "two variables"),
        (Shifted([0, 1]), (0, 1), "faithfully"),
        (sympy.Lambda(t, a**2), None, "a and t"),
        (t + sympy.Symbol("t", positive=True) ** 2, None, "two different symbols"),
        (x**2, (a + 1, 5), "constant"),
        (x**2, (x / 2 + 1, 5), "constant"),
        (x**2, ("x/2 + 1", 5), "constant"),
        (interpolate.CubicSpline([0, 1, 2], [0, 1, 8]), (3, None), "both bounds"),
    ],
)
def test_what_would_be_misread_is_refused(f, bounds, message):
    with pytest.raises(InputError, match=message):
        minimize(f, bounds)


def test_constraints_are_held_against_their_originals_too(proven):
    def floor_of_root(u):
        return np.fmax(np.sqrt(u), 0) <= 1

    for constraint in (floor_of_root, sympy.Abs(sympy.sqrt(t)) <= 1):
        with pytest.raises(InputError, match="a constraint"):
            minimize(x, (-1, 1), constraint)
        proven(maximize(x, (-1, 4), [constraint, x >= 0]), 1, [1])
    proven(minimize(x, constraints=lambda u: u * u == 2), -math.sqrt(2))
    with pytest.raises(InputError, match="cannot be named i"):
        minimize("i^2", constraints=[abs(x + 1j) >= 2])
    proven(minimize(abs(atomopt.pi * 1j)), math.pi)


@pytest.mark.parametrize(
    "f, bounds, least",
    [
        (lambda w: np.imag(TAPS * np.exp(1j * w * np.array([0, 1, 0]))).sum(), (0, 6), -0.5),
        (lambda w: (TAPS * np.exp(1j * w)).real.sum(), (0, 6), -1.25),
        (lambda u: np.linalg.norm(np.array([1j, 0]) * u + np.array([0, 2])), (1, 2), math.sqrt(5)),
        (lambda u: u * minimize(lambda v: (v - 1) ** 2 + 2).value, (1, 2), 2),
        (lambda u: np.sum((np.ma.array([1.0, 2.0]).compressed() - u) ** 2), None, 0.5),
        (lambda u: np.fmax(np.sqrt(u), 1) + u, (0, 2), 1),
        (interpolate.PPoly([[5.0, 1.0]], [2, 1, 0]), (1, 2), 1),
        (interpolate.make_interp_spline([0, 1, 2], [3, 2, 1], k=0), None, 1),
        (interpolate.PPoly([[1.0, 2.0, -7.0]], [0, 1, 2, 2]), None, -7),
        (lambda u: u * u + 1, ("-inf", sympy.oo), 1),
        # Floats are far off in these, and that is no reason to refuse them.
        (lambda u: -(1 - np.cos(u)) / u**2, (1e-9, 1), -0.5),
        (lambda u: (u + 1e17) - 1e17, (1, 2), 1),
        (lambda u: np.exp(-1 / u**2) + 1, (0, 1), 1),
        (lambda u: u**u, (-2, 2), math.exp(-1 / math.e)),
        (lambda u: np.log(np.exp(1000 * u) + 1) + 1, (1, 2), 1001),
        (lambda u: np.sum((np.array([0.25, 3.25], np.float32) - u) ** 2), (0, 4), 4.5),
        (lambda u: (u - atomopt.pi) ** 2 + Fraction(1, 3), None, 1 / 3),
        (lambda u: u.sin(), (0, 6), -1),
        (np.poly1d(np.poly(np.ones(20))) + 1, (0, 2), 1),
        (sympy.expand((t - 10**20) ** 4) + 1, None, 1),
    ],
)
def test_what_is_read_faithfully_is_solved(f, bounds, least, proven):
    proven(minimize(f, bounds), least)


@pytest.mark.parametrize(
    "family, bounds",
    [
        (special.legendre(40), (-1, 1)),
        (special.chebyt(60), (-1, 1)),
        (special.jacobi(25, 1, 2), (-1, 0.5)),
        (special.laguerre(30), (0, 20)),
        (special.hermite(20), (-2, 3)),
        (special.legendre(1), (-1, 1)),
        (special.legendre(0), (-1, 1)),
    ],
)
def test_orthogonal_polynomials_of_scipy(family, bounds):
    found = maximize(family, bounds)
    assert found.value == pytest.approx(family(found.x), rel=1e-9)
    assert found.value == pytest.approx(family(np.linspace(*bounds, 200_001)).max(), rel=1e-5)


def test_scipy_gets_no_success_without_a_point():
    found = scipy.optimize.minimize_scalar(np.exp, method=atomopt.scipy_method)
    assert not found.success and "infinity" in found.message and found.nit == 1
    ends = np.array([1]), np.array([5])
    assert scipy.optimize.minimize_scalar(lambda u: (u - 1.5) ** 2, bounds=ends, method=atomopt.scipy_method).x == 1.5


@pytest.mark.parametrize(
    "call",
    [
        "atomopt.solve('min sin(3x) + exp(x/9) for x in [0, 40]')",
        "atomopt.solve('min sin(x) + sin(sqrt(2)*x) + sin(pi*x), 0 <= x <= 1e6')",
        "atomopt.minimize(lambda u: numpy.sin(u) / u, (1, 9)).proof",
        "atomopt.minimize_many(numpy.ones((9999, 300)), (-1, 1))",
    ],
)
def test_python_can_end_beside_a_daemon_thread(call):
    code = f"import atomopt, numpy, threading, time\ndef work():\n while True: {call}\n"
    code += "threading.Thread(target=work, daemon=True).start(); time.sleep(0.2)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
