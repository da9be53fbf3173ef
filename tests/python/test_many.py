"""minimize_many, against NumPy's roots."""
import numpy as np
import pytest
from numpy.polynomial import Polynomial

from atomopt import InputError, maximize_many, minimize_many

ROWS = np.random.default_rng(5).normal(size=(300, 6))


def test_each_row_has_its_own_interval():
    bounds = np.sort(np.random.default_rng(6).uniform(-2, 2, (300, 2)))
    found = maximize_many(ROWS, bounds)
    for row, (start, end), value, point in zip(map(Polynomial, ROWS), bounds, found.value, found.point):
        turns = np.append(np.clip(row.deriv().roots().real, start, end), [start, end])
        assert (value, point) == pytest.approx((row(turns).max(), turns[row(turns).argmax()]), rel=1e-9)
    assert (
        (found.status == "optimal").all() and (found.lower <= found.value).all() and (found.value <= found.upper).all()
    )


def test_threads_and_memory_layout_change_nothing():
    found = minimize_many(ROWS, (0, 1), threads=1).value
    assert np.array_equal(found, minimize_many(np.asfortranarray(ROWS), [0, 1], threads=3).value)
    assert np.array_equal(found[::2], minimize_many(ROWS[::2], np.array([0, 1])).value)


def test_bad_rows_leave_the_others_alone():
    found = minimize_many([[1, np.nan, 1], [np.inf, 0, 0], [0, 1, 0], [1, -2, 1], [0, 0, 0]], (None, 5))
    assert found.status.tolist() == ["error", "error", "unbounded", "optimal", "optimal"]
    assert np.array_equal(found.value, [np.nan, np.nan, -np.inf, 0, 0], equal_nan=True)
    assert len(minimize_many(np.empty((0, 3)), (0, 1))) == 0


@pytest.mark.parametrize(
    "arguments, message",
    [
        ((ROWS[0], (0, 1)), "shape"),
        ((ROWS, np.zeros((2, 300))), "one pair"),
        ((ROWS * 1j, (0, 1)), "complex"),
        (([[1, 2], [3]], (0, 1)), "real numbers"),
        ((np.empty((3, 0)), (0, 1)), "at least one"),
        ((ROWS, (0, 1), 0), "threads"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_arrays(arguments, message):
    with pytest.raises(InputError, match=message):
        minimize_many(*arguments)
