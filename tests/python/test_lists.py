"""extrema, roots and feasible on Python's objects."""
import math
import pickle

import numpy as np
import pytest
import sympy
from numpy.polynomial import Chebyshev
from pytest import approx
from scipy import interpolate

from atomopt import InputError, check, extrema, feasible, minimize, roots, stable_gains, x

T = sympy.Symbol("t")
KNOTS = np.linspace(0, 7, 30)


def points(listed):
    return [each.point for each in listed]


@pytest.mark.parametrize(
    "f",
    [lambda t: t * t - 2, x**2 - 2, x**2 == 2, "u^2 = 2", T**2 - 2, sympy.Eq(T**2, 2), np.poly1d([1, 0, -2])],
    ids=str,
)
def test_roots_of_every_form(f):
    found = roots(f, (0, None))
    assert found.points == approx([2**0.5], rel=1e-15)
    assert found.roots[0].from_ ** 2 < 2 < found.roots[0].to ** 2
    assert check(found.problem, found.proof).roots == found.roots


def test_roots_of_a_long_series():
    series = Chebyshev(np.random.default_rng(5).normal(size=201))
    theirs = series.roots()
    found = roots(series, (-1, 1))
    assert found.points == approx(theirs.real[(theirs.imag == 0) & (abs(theirs) < 1)], abs=1e-11)
    assert check(found.problem, found.proof).status == "complete"


def test_extrema_with_their_range():
    found = extrema(lambda t: t * np.exp(-t), (0, None))
    assert (points(found.minima), points(found.maxima)) == ([0], [1])
    assert found.range == approx((0, math.exp(-1)))
    assert extrema("x^3").range == (-math.inf, math.inf)
    assert extrema(abs(x) + abs(x - 1)).flat == [(0, 1, True, True)]


@pytest.mark.parametrize(
    "make", [interpolate.CubicSpline, interpolate.PchipInterpolator, interpolate.make_interp_spline]
)
def test_the_knots_of_a_spline_are_no_jumps(make):
    spline = make(KNOTS, np.sin(KNOTS))
    found = extrema(spline)
    assert points(found.minima) == approx([0, 1.5 * math.pi], abs=0.15)
    assert points(found.maxima) == approx([0.5 * math.pi, 7], abs=0.15)
    assert roots(make([0, 0.3, 0.7, 1.1, 2], [-3, -1.1, 0, 0.7, 3])).points == approx([0.7])


def test_doubts_are_listed_beside_the_rest():
    found = roots(lambda t: t * np.sin(t), (1, None))
    assert found.status == "undecided" and found.open[-1].to.is_infinite()
    assert found.points[:3] == approx([math.pi, 2 * math.pi, 3 * math.pi])
    assert math.isnan(extrema(np.sin, time_limit=0).range[0])


def test_feasible_sets_have_proofs():
    for found in (
        feasible(x**2 < 4),
        feasible([T > -2, T < 2]),
        feasible(lambda t: abs(t) < 2),
        stable_gains(([1], [1, 3, 3, 1])),
    ):
        assert found.intervals in ([(-2, 2, False, False)], [(-1, 8, False, False)])
        assert check(found.problem, found.proof).intervals == found.intervals


def test_places_hold_the_minimizers():
    found = minimize(np.cos, (0, 10))
    for point, (start, end) in zip(found.points, check(found.problem, found.proof).places, strict=True):
        assert start <= point <= end < float(start) + 0.01


def test_results_pickle_and_plot():
    for found in (extrema(np.cos, (0, 4)), roots(Chebyshev([0.5, 1.0])), feasible(x**2 > 1)):
        copy = pickle.loads(pickle.dumps(found))
        assert (repr(copy), copy.proof) == (repr(found), found.proof)
        assert "<circle" in copy.plot()


def test_a_misread_function_is_refused():
    with pytest.raises(InputError, match="faithfully"):
        roots(lambda t: np.fmax(np.sqrt(t), 0) + t, (-1, 1))
    with pytest.raises(InputError, match="one real function"):
        roots(x > 1)


def test_waves_on_the_line_have_a_period():
    best = minimize(lambda t: -np.sin(t) - np.cos(t))
    assert (best.period, best.x) == approx((2 * np.pi, np.pi / 4))
    assert check(best.problem, best.proof).period == best.period
    assert repr(roots("sin(pi*x)")) == "<Roots complete: [0, 1], period 2>"
    assert extrema("x^2").period is None
