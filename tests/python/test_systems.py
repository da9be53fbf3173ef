"""peak_gain and stable_gains, against closed forms and NumPy."""
import math
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import signal, sparse

from atomopt import InputError, check, peak_gain, stable_gains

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


def path_network(size):
    return np.eye(size, k=1) + np.eye(size, k=-1) - np.diag([1] + [2] * (size - 2) + [1])


def test_a_mode_on_the_axis_counts_only_if_it_shows(proven):
    ends = np.eye(60)[[0, -1]]
    hidden = peak_gain((sparse.csr_matrix(path_network(60)), ends[0], ends[0] - ends[1], 0))
    proven(hidden, 29.5, [0])
    assert (hidden.attained, hidden.stable, hidden.estimated_points) == (False, False, True)
    shown = peak_gain((path_network(60), ends.T, ends, 0))
    assert (shown.status, shown.at) == ("unbounded", 0) and check(shown.problem, shown.proof)
    assert "<svg" in hidden._repr_svg_() and "<svg" in shown._repr_svg_()


def test_a_model_with_few_states_and_many_channels(proven):
    proven(peak_gain(([], [], [], np.ones((20, 20)))), 20)
    proven(peak_gain(([[-2]], np.ones((1, 16)), np.ones((25, 1)), 0)), 10, [0])


@pytest.mark.parametrize(
    "design",
    [
        lambda form: signal.butter(8, 0.2, output=form),
        lambda form: signal.cheby1(5, 1, 0.4, "high", output=form),
        lambda form: signal.ellip(3, 0.5, 40, [0.2, 0.5], "band", output=form),
    ],
)
@pytest.mark.parametrize("band", [None, (1000, 3000), (3000, 4000), (0, 500)])
def test_a_filter_in_each_of_its_forms(design, band):
    low, high = band or (0, 4000)
    gains = abs(signal.sosfreqz(design("sos"), np.linspace(low, high, 100_001), fs=8000)[1])
    for form in "ba", "zpk", "sos":
        found = peak_gain(design(form), band, fs=8000)
        assert found.value == pytest.approx(gains.max(), rel=1e-7) and found.stable and "discrete" in repr(found)
        assert abs(signal.sosfreqz(design("sos"), found.points, fs=8000)[1]) == pytest.approx(found.value, rel=1e-9)
        assert check(found.problem, found.proof)


def test_filters_with_poles_on_and_outside_the_circle(proven):
    assert peak_gain(([1], [1, -1, 1, -1]), dt=1).status == "unbounded"
    found = peak_gain(([0, 7], [0, 1, 0, 0, -8]), dt=0.5)
    proven(found, 1, [0, 4 * math.pi / 3])
    assert found.stable is False


def test_ties_of_an_equiripple_filter_are_all_listed():
    assert len(peak_gain(signal.ellip(12, 0.1, 90, 0.1, output="sos")).points) == 6


def test_the_tolerance_and_the_time_limit_may_stand_second_and_third():
    found = peak_gain(RESONANCE, 1e-20, 60)
    assert found.upper - found.lower < 1e-19 and "continuous" in repr(found)
    assert peak_gain(RESONANCE, "1e-9", 0).stop_reason == "time_limit"


@pytest.mark.parametrize(
    "system, options, message",
    [
        (signal.butter(2, 0.2, output="zpk"), {}, "ZerosPolesGain.*TransferFunction"),
        (signal.butter(4, 0.2, output="sos").tolist(), {"fs": 2}, "np.array.*TransferFunction"),
        (signal.lti(*RESONANCE), {"dt": 1}, "is continuous"),
        (signal.dlti(*RESONANCE, dt=0.5), {"fs": 4}, "period 0.5, not 0.25"),
        (RESONANCE, {"dt": 1, "fs": 1}, "not both"),
        (RESONANCE, {"fs": 0}, "fs must be a positive"),
        (RESONANCE, {"band": (2, 1)}, "low < high"),
        (RESONANCE, {"band": (0, 1, 2)}, "a pair"),
        (RESONANCE, {"band": (0, 600), "fs": 1000}, "Nyquist frequency 500"),
        ((np.eye(2), [1, math.inf], [1, 1], 0), {}, r"B must .* at \[1, 0\]"),
        ((np.eye(501), np.ones(501), np.ones(501), 0), {}, "501 states"),
        ((sparse.eye(10**6), [1], [1], 0), {}, "A is past the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_errors_speak_of_the_arguments(system, options, message):
    with pytest.raises(InputError, match=message):
        peak_gain(system, **options)


def test_a_number_for_the_band_is_not_taken_for_a_tolerance():
    for call in (lambda: peak_gain(([1], [1, 0.5]), 100, dt=0.1), lambda: peak_gain(([1], [1, 0.5]), band=100)):
        with pytest.raises(InputError, match="pair of frequencies"):
            call()
    assert peak_gain(([1], [1, 0.5]), 1e-3, 0).stop_reason == "time_limit"
