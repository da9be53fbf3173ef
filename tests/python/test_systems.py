"""peak_gain and stable_gains, against closed forms and NumPy."""
import math
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import signal

from atomopt import InputError, peak_gain, stable_gains

RESONANCE = ([4], [1, 0.4, 4])
PEAK, FREQUENCY = 1 / (0.2 * math.sqrt(0.99)), 2 * math.sqrt(0.98)


@pytest.mark.parametrize(
    "system",
    [
        RESONANCE,
        (4, np.poly1d([1, 0.4, 4])),
        signal.tf2ss(*RESONANCE),
        ([[0, 1], [-4, -0.4]], [0, 4], [1, 0], 0),
        signal.lti(*RESONANCE),
        signal.lti(*RESONANCE).to_zpk(),
        signal.lti(*RESONANCE).to_ss(),
        # The attributes that python-control documents.
        SimpleNamespace(num=[[np.array([4])]], den=[[np.array([1, 0.4, 4])]], dt=0),
        SimpleNamespace(**dict(zip("ABCD", signal.tf2ss(*RESONANCE))), dt=None),
    ],
    ids=lambda system: type(system).__name__,
)
def test_one_resonance_in_every_form(system, proven):
    found = peak_gain(system)
    proven(found, PEAK, [FREQUENCY])
    assert found.stable


def test_discrete_time(proven):
    proven(peak_gain(signal.dlti([1], [1, 0.5])), 2, [math.pi])
    proven(peak_gain(signal.dlti([1], [1, 0.5], dt=0.1).to_ss()), 2, [10 * math.pi])
    assert not peak_gain(signal.dlti([1], [1, -2])).stable
    assert stable_gains(signal.dlti([1], [1, -2])).intervals == [(1, 3, False, False)]


def test_several_inputs_and_outputs(proven):
    rng = np.random.default_rng(4)
    a, b, c, d = (
        rng.normal(size=(4, 4)) - 3 * np.eye(4),
        rng.normal(size=(4, 2)),
        rng.normal(size=(3, 4)),
        np.zeros((3, 2)),
    )

    def gain(w):
        return np.linalg.norm(c @ np.linalg.solve(1j * w * np.eye(4) - a, b), 2)

    found = peak_gain((a, b, c, d))
    proven(found, gain(found.x))
    assert max(map(gain, np.linspace(0, 20, 500))) <= found.value * (1 + 1e-12)
    with pytest.raises(InputError, match="one input"):
        stable_gains((a, b, c, d))


def test_unstable_improper_and_static_systems(proven):
    found = peak_gain(([1], [1, -1]))
    proven(found, 1, [0])
    assert not found.stable
    assert (peak_gain(([1], [1, 0, 1])).at, peak_gain(([1, 0], [1])).value) == (1, math.inf)
    assert peak_gain(([1, 0], [1, 1])).at_infinity == [1]
    static = peak_gain(([], [], [], [[-3]]))
    assert static.value == 3 and static.stable
    assert stable_gains(([[1]], [[1]], [[1]], [[0]])).intervals == [(1, math.inf, False, False)]


@pytest.mark.parametrize(
    "system, message",
    [
        (([1], [0]), "denominator is 0"),
        (([1], []), "one list"),
        (([1], [1, math.nan]), "finite"),
        (([1], [2], [3]), "a system is"),
        ((np.eye(2), np.ones((3, 1)), np.ones((1, 2)), 0), "B n by m"),
        (signal.ZerosPolesGain([], [1j], 1), "conjugate"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_systems(system, message):
    with pytest.raises(InputError, match=message):
        peak_gain(system)


def test_a_tuple_of_zeros_poles_gain_and_period(proven):
    proven(peak_gain(([], [0.75], 0.25, 0.1)), 1, [0])
    proven(peak_gain(([0.5, 0.5], [0.25, -0.25], 2, 0.1)), 4.8, [10 * np.pi])
    with pytest.raises(InputError, match="ZerosPolesGain.*StateSpace"):
        peak_gain(([0.5], [0.25], 2, 0.1))
    proven(peak_gain(([-1], [1], 1, 0)), 1, [0])


def test_fractions_in_a_state_space_model_stay_exact():
    singular = [[Fraction(-1, 10), Fraction(3, 10)], [Fraction(1, 3), -1]]
    found = peak_gain((singular, [1, 0], [1, 0], 0))
    assert (found.status, found.stable) == ("unbounded", False)


def test_a_stopped_call_says_nothing_of_stability():
    assert peak_gain(([1], [1, 3, 3, 1]), time_limit=0).stable is None
    rng = np.random.default_rng(0)
    large = [rng.normal(size=shape) for shape in ((200, 200), (200, 9), (9, 200), (9, 9))]
    found = peak_gain(large, time_limit=0.1)
    assert (found.stop_reason, found.stable) == ("time_limit", None) and "stable" not in repr(found)
