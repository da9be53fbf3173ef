"""Many polynomials at once, from arrays to arrays."""
import operator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputError
from ._numbers import as_doubles

# In the order of the library's Status; an error is -1.
_STATUSES = np.array(["undecided", "optimal", "infeasible", "unbounded", "error"])


@dataclass(eq=False, repr=False)
class ManySolutions:
    """One entry for each row. `lower` and `upper` are rounded outward, and `point` is the first optimal point.

    A row with NaN or an infinite coefficient has the status "error". Numbers that a row lacks are NaN.
    """

    status: NDArray[np.str_]
    value: NDArray[np.float64]
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    point: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.status)

    def __repr__(self) -> str:
        counts = [f"{count} {name}" for name in _STATUSES if (count := np.count_nonzero(self.status == name))]
        return f"<ManySolutions {', '.join(counts) or 'of no rows'}>"


def _solve_many(is_maximum: bool, ascending: ArrayLike, bounds: ArrayLike | None, threads: int | None) -> ManySolutions:
    rows = as_doubles(ascending, "the coefficients")
    if rows.ndim != 2:
        raise InputError(f"the coefficients must have the shape (N, degree + 1), lowest first, not {rows.shape}")
    if bounds is None or (isinstance(bounds, (tuple, list)) and len(bounds) == 2):
        lower, upper = (None, None) if bounds is None else bounds
        bounds = [-np.inf if lower is None else lower, np.inf if upper is None else upper]
    ends = as_doubles(bounds, "the bounds")
    if ends.shape not in ((2,), (1, 2), (len(rows), 2)):
        raise InputError(f"the bounds must be one pair or have the shape ({len(rows)}, 2), not {ends.shape}")
    if threads is not None and not 1 <= operator.index(threads) <= 1024:
        raise InputError("the threads must be from 1 to the limit of 1,024, or None for one on each core")
    statuses, numbers = _native.solve_many(is_maximum, rows, ends, threads or 0)
    return ManySolutions(_STATUSES[statuses], *numbers)


def minimize_many(ascending: ArrayLike, bounds: ArrayLike | None, threads: int | None = None) -> ManySolutions:
    """Proves the minimum of each row of coefficients, lowest first, on one interval or on one for each row.

    >>> found = minimize_many([[1, -2, 1], [0, 1, 0]], bounds=(-3, 3))
    >>> found.value.tolist(), found.point.tolist()
    ([0.0, -3.0], [1.0, -3.0])
    """
    return _solve_many(False, ascending, bounds, threads)


def maximize_many(ascending: ArrayLike, bounds: ArrayLike | None, threads: int | None = None) -> ManySolutions:
    """The same as `minimize_many`, for the maximum.

    >>> maximize_many([[0, 2, -1], [float("nan"), 0, 0]], bounds=(0, 3))
    <ManySolutions 1 optimal, 1 error>
    """
    return _solve_many(True, ascending, bounds, threads)
