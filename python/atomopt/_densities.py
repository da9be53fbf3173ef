"""SciPy's gaussian_kde as an expression."""
import sys
from typing import Any

import numpy as np

from ._callables import from_callable
from ._errors import InputError
from ._expression import Expression
from ._guard import Original


def is_density(value: Any) -> bool:
    stats = sys.modules.get("scipy.stats")
    return stats is not None and isinstance(value, stats.gaussian_kde)


def from_density(density: Any) -> tuple[Expression, Original]:
    if density.d != 1:
        raise InputError(f"this density has {density.d} dimensions, and atomopt takes one variable")
    variance = float(density.covariance[0, 0])
    heights = density.weights / np.sqrt(2 * np.pi * variance)
    formula, traced = from_callable(lambda u: (heights * np.exp((density.dataset[0] - u) ** 2 / (-2 * variance))).sum())
    return formula, Original(lambda points: list(map(float, density(np.array(points)))), traced.rounding)
