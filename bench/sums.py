"""Sums over seeded data, as a NumPy user writes them. Each gives its function and its bounds."""
from typing import Any, Callable

import numpy as np

Problem = tuple[Callable[[Any], Any], tuple[float, float] | None]


def cauchy_location(rows: int) -> Problem:
    data = 3 + np.random.default_rng(0).standard_cauchy(rows)
    return lambda m: np.log1p((data - m) ** 2).sum(), None


def softmax_temperature(rows: int) -> Problem:
    classes = 10
    random = np.random.default_rng(0)
    labels = random.integers(0, classes, rows)
    logits = 2 * random.normal(size=(rows, classes)) + 3 * np.eye(classes)[labels]

    def loss(temperature: Any) -> Any:
        scores = logits / temperature
        scores = scores - scores.max(axis=1, keepdims=True)
        return np.mean(np.log(np.exp(scores).sum(axis=1)) - scores[range(rows), labels])

    return loss, (0.05, 20)


def absolute_deviations(rows: int) -> Problem:
    data = np.random.default_rng(0).normal(2, 3, rows)
    return lambda m: abs(data - m).sum() + m * m, None
