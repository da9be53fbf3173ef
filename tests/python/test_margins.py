"""margins, against closed forms and a count of the Nyquist curve's turns."""
import math

import numpy as np
import pytest
from scipy import signal

from atomopt import InputError, check, margins


def test_a_conditionally_stable_loop_has_two_gain_margins():
    found = margins(([100, 200, 100], [1, 20, 100, 0, 0, 0]))
    frequencies = [(9 - math.sqrt(41)) / 2, (9 + math.sqrt(41)) / 2]
    wanted = [(w**3 * (100 + w * w) / (100 + 100 * w * w), w) for w in frequencies]
    assert np.array(found.gain_margins) == pytest.approx(np.array(wanted))
    assert found.status == "complete" and found.stable and len(found.phase_margins) == 1
    assert all(
        check(part.problem, part.proof) for part in (found.gain_crossovers, found.phase_crossovers, found.nearest)
    )


def test_a_narrow_resonance_gives_two_more_crossovers():
    found = margins(signal.lti([1e-3], np.polymul([1, 0], [1, 1e-6, 1])).to_ss())
    assert [each.frequency for each in found.phase_margins] == pytest.approx([1e-3, 0.9995, 1.0005], rel=1e-5)
    assert np.ravel(found.gain_margins) == pytest.approx([1e-3, 1]) and found.stable is False


def test_a_delayed_integrator():
    found = margins(([10], [1, 0]), delay=0.01)
    wanted = [w for w in 50 * math.pi * np.arange(1, 100, 4) if w <= 10_000]
    assert np.array(found.gain_margins) == pytest.approx(np.array([(w / 10, w) for w in wanted]))
    assert np.ravel(found.phase_margins) == pytest.approx([90 - math.degrees(0.1), 10])
    assert found.stable and found.stability_margin < 1


@pytest.mark.parametrize("top, bottom", [([0.5], [1, 0.1, 1]), ([2], [1, 3, 2, 0]), ([2, 4], [1, 1, -2, 0.1])])
@pytest.mark.parametrize("delay", [0.1, 0.5, 3, 5, 9])
def test_stability_with_a_delay(top, bottom, delay):
    s = 1j * np.append(np.linspace(0, 100, 400_000), 1e9)
    phase = np.unwrap(np.angle(np.polyval(bottom, s) + np.polyval(top, s) * np.exp(-delay * s)))
    unstable_poles = round((len(bottom) - 1) / 2 - (phase[-1] - phase[0]) / math.pi)
    assert margins((top, bottom), delay).stable == (unstable_poles == 0)


def test_a_discrete_loop():
    loop = signal.dlti([0.5], [1, -1], dt=0.1)
    found = margins(loop)
    assert np.ravel(found.gain_margins) == pytest.approx([4, 10 * math.pi]) and found.stability_margin == 0.75
    assert margins(loop, 0.2).stable and margins(loop, 0.3).stable is False
    with pytest.raises(InputError, match="whole number"):
        margins(loop, 0.25)


def test_lists_that_are_not_whole_say_so():
    assert "all along (0, inf)" in repr(margins(([1], [1, 0, 0])))
    endless = margins(([0.5, 1], [1, 2.5]), delay=1)
    assert endless.status == "undecided" and "without end" in endless.reason and endless.stable
    stopped = margins(([1], [1, 1]), time_limit=0)
    assert (stopped.status, stopped.stable) == ("undecided", None)


@pytest.mark.parametrize("loop", [([-1], [1]), ([-1, 0], [1, 1])])
def test_a_loop_that_reaches_minus_one_is_not_stable(loop):
    found = margins(loop)
    assert (found.stability_margin, found.stable) == (0, False)


def test_bad_loops():
    with pytest.raises(InputError, match="delay must be"):
        margins(([1], [1, 1]), -1)
    with pytest.raises(InputError, match="one input"):
        margins((-np.eye(2), np.eye(2), np.eye(2), 0))
