"""SciPy's splines, against their own roots and values."""
import json

import numpy as np
import pytest
from scipy import interpolate

from atomopt import InputError, check, maximize, minimize, x

KNOTS = np.cumsum(np.random.default_rng(2).uniform(0.1, 1, 40))
VALUES = np.random.default_rng(3).normal(size=40)
CUBIC = interpolate.CubicSpline(KNOTS, VALUES, extrapolate=False)


@pytest.mark.parametrize(
    "spline",
    [
        CUBIC,
        interpolate.BPoly.from_power_basis(CUBIC),
        interpolate.make_interp_spline(KNOTS, VALUES),
        interpolate.InterpolatedUnivariateSpline(KNOTS, VALUES),
    ],
    ids=lambda spline: type(spline).__name__,
)
def test_one_cubic_spline_in_every_form(spline, proven):
    turns = np.append(CUBIC.derivative().roots(), KNOTS[[0, -1]])
    found = maximize(spline)
    proven(found, CUBIC(turns).max(), [turns[CUBIC(turns).argmax()]])
    assert len(json.loads(found.proof)["parts"]) > 35


@pytest.mark.parametrize("degree", [0, 1, 2, 5])
def test_b_splines_with_repeated_knots(degree):
    spline = interpolate.BSpline(np.sort(np.append(KNOTS, KNOTS[10:12])), VALUES[: 41 - degree].tolist() + [0], degree)
    samples = spline(np.append(np.linspace(KNOTS[degree], KNOTS[-degree - 1], 200_001), KNOTS[degree : 40 - degree]))
    assert samples.min() - 1e-6 <= minimize(spline).value <= samples.min() + 1e-12


def test_a_minimum_at_a_knot_is_one_point(proven):
    grid = np.linspace(0, 1, 11)
    proven(minimize(interpolate.CubicSpline(grid, (grid - 0.3) ** 2 + 1)), 1, [0.3])
    found = minimize(interpolate.PchipInterpolator(KNOTS, VALUES))
    proven(found, VALUES.min(), [KNOTS[VALUES.argmin()]])
    assert found.attained


def test_bounds_and_constraints(proven):
    line = interpolate.PPoly([[1.0, 2.0], [0.0, 1.0]], [0, 1, 2])
    proven(maximize(line, (-1, 3)), 5, [3])
    proven(maximize(line, (0, np.inf), x**2 <= 2), 2 * np.sqrt(2) - 1)
    proven(maximize(interpolate.PPoly(line.c, line.x, extrapolate=False), (-1, 3)), 3, [2])
    proven(minimize(interpolate.PPoly([[-1.0, 1.0], [0.0, 1.0]], [2, 1, 0])), 0, [0, 2])
    assert not check(minimize(line).problem.replace("[2, 1]", "[2, -1]"), minimize(line).proof)
    with pytest.raises(InputError, match="beyond"):
        minimize(interpolate.PPoly(line.c, line.x, extrapolate="periodic"), (0, 5))
    with pytest.raises(InputError, match="components"):
        minimize(interpolate.CubicSpline(KNOTS, np.c_[VALUES, VALUES]))
    with pytest.raises(InputError, match="spline itself"):
        minimize(lambda u: CUBIC(u))
