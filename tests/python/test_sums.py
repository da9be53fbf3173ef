"""Sums over data, which are traced as one row. NumPy on floats is the reference."""
import numpy as np
import pytest
from scipy import optimize

from atomopt import minimize

random = np.random.default_rng(3)
DATA = random.normal(1, 2, 200)
LOGITS = random.normal(size=(100, 4))
LABELS = (LOGITS + random.normal(size=LOGITS.shape)).argmax(axis=1)


def tempered(u):
    scores = LOGITS / u
    scores -= scores.max(axis=1, keepdims=True)
    return np.mean(np.log(np.exp(scores).sum(axis=1)) - scores[range(len(LABELS)), LABELS])


def changed_in_part(u):
    errors = abs(DATA[:70] - u)
    errors[:10] *= 3
    return np.exp(errors / 4).sum()


@pytest.mark.parametrize(
    "f, is_by_rows",
    [
        (lambda u: np.log1p((DATA - u) ** 2).sum(), True),
        (lambda u: abs(DATA - u).sum() + u * u, True),
        (lambda u: np.where(abs(u - DATA) < 1, (u - DATA) ** 2 / 2, abs(u - DATA) - 0.5).mean(), True),
        (lambda u: np.abs(DATA) @ np.cosh((DATA - u) / 3), True),
        (lambda u: np.var(np.exp(DATA * u / 9)) - u, True),
        (tempered, True),
        (lambda u: np.sum((DATA - u) ** 2), False),
        (lambda u: -np.cos((DATA[:64] - u) / 4).sum(), False),
        (changed_in_part, False),
    ],
)
def test_the_minimum_is_that_of_a_local_search(proven, f, is_by_rows):
    local = optimize.minimize_scalar(f, bounds=(0.1, 5), method="bounded", options={"xatol": 1e-10})
    found = minimize(f, (0.1, 5))
    proven(found, f(found.x))
    assert found.x == pytest.approx(local.x, abs=1e-5)
    assert ('"by_rows"' in found.proof) == is_by_rows


def test_the_medians_of_an_even_number_make_an_interval():
    (medians,) = minimize(lambda u: abs(DATA - u).sum()).optimal_intervals
    assert medians[:2] == pytest.approx(np.sort(DATA)[99:101], rel=1e-8)


def test_what_doubles_leave_open_goes_to_the_rows_written_out():
    assert minimize(lambda u: np.sum(1 / (np.arange(64.0) - u)), (0.5, 1.5)).status == "unbounded"
