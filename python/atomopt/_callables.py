"""Functions of Python, which are called with a variable that records what is done to it."""
import math
from typing import Any, Callable

import numpy as np

from ._errors import InputError
from ._formula import Formula
from ._guard import Original
from ._paths import Paths
from ._rounding import in_floats


def _only_item(value: Any) -> Any:
    return value.item() if isinstance(value, np.ndarray) and value.size == 1 and value is not np.ma.masked else value


def _value_at(function: Callable[[Any], Any], point: float) -> float | None:
    try:
        with np.errstate(all="ignore"):
            value = _only_item(function(np.float64(point)))
        if isinstance(value, Formula):
            value, error = in_floats(value, point)
            return float(np.real(value)) if error < math.inf else None
        number = math.nan if value is np.ma.masked else complex(value)
    except ValueError:
        return math.nan
    except Exception:
        # It takes no floats, or they overflow in it.
        return None
    return number.real if abs(number.imag) <= abs(number.real) * 1e-9 else math.nan


def from_callable(
    function: Callable[[Any], Any], ends: tuple[float, float] = (-math.inf, math.inf)
) -> tuple[Any, Original]:
    """What the function returns for a variable of its own, between the ends."""
    paths = Paths(ends)
    try:
        result = paths.result_of(lambda variable: _only_item(function(variable)))
    except InputError:
        raise
    except (TypeError, ValueError, AttributeError) as error:
        if isinstance(error.__cause__, InputError):
            raise error.__cause__ from error
        raise InputError(
            f"the function could not be traced with atomopt.x ({error}). Its argument is one number, and it may use "
            "arithmetic, comparisons, abs and the functions of NumPy and scipy.special, such as np.sin for math.sin"
        ) from error

    def rounding(point: float) -> float:
        return in_floats(result, point, paths.trace.number_type)[1] if isinstance(result, Formula) else 0.0

    return result, Original(lambda points: [_value_at(function, point) for point in points], rounding)
