"""Repeats a recorded formula in floats, with an estimate of what rounding can do to it."""
import importlib
import math
from typing import Any, Callable

import numpy as np

from ._formula import Formula, OverRows, Undefined, depends_on_row, nodes_of
from ._rows import in_each_row

# For another order of summation, and library functions that are off by several units.
SAFETY = 64.0
_SAMPLED_ROWS = 16
# A value, and how far it may be off.
Estimate = tuple[Any, float]
_UNKNOWN: Estimate = math.nan, math.inf

_COMPARISONS: dict[str, Callable[..., Any]] = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
# NumPy has all the others by the same name.
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "min": np.minimum,
    "max": np.maximum,
    "erf": math.erf,
    "erfc": math.erfc,
    "atan2": np.arctan2,
    "softplus": lambda u: np.logaddexp(0, u),
    "sind": lambda u: np.sin(np.radians(u)),
    "cosd": lambda u: np.cos(np.radians(u)),
    "tand": lambda u: np.tan(np.radians(u)),
    **{"a" + name: getattr(np, "arc" + name) for name in "sin cos tan sinh cosh tanh".split()},
}
# These come only from SciPy, where they have such names.
_SPECIAL = {
    "gamma": "gamma",
    "lgamma": "gammaln",
    "digamma": "psi",
    "factorial": "factorial",
    "binomial": "binom",
    "erfcx": "erfcx",
    "normcdf": "ndtr",
    "besselj": "jv",
    "besseli": "iv",
    "lambertw": "lambertw",
}
# Near one of their poles, a few trial values do not show the error.
_WITH_POLES = ("/", "^", "tan", "tand", "gamma", "factorial", "digamma")


def _compared(sign: str, left: Estimate, right: Estimate) -> Estimate:
    gap = abs(left[0] - right[0])
    if math.isfinite(gap) and gap <= SAFETY * (left[1] + right[1]):
        return _UNKNOWN
    return float(not math.isnan(gap) and _COMPARISONS[sign](left[0], right[0])), 0.0


def _applied(name: str, operands: list[Estimate], floats: Any) -> Estimate:
    """Each operand in turn is moved by its error. NaN with no error is a value that is plainly undefined."""
    values = [value for value, _ in operands]
    if name in _COMPARISONS:
        return _compared(name, *operands)
    if name in ("and", "or"):
        return (min if name == "and" else max)(values), 0.0
    if name == "if":
        return operands[1 if values[0] else 2]
    if np.isnan(values).any():
        return math.nan, 0.0
    special = importlib.import_module("scipy.special") if name in _SPECIAL else None
    operation = getattr(special, _SPECIAL[name]) if special else _OPERATIONS.get(name) or getattr(np, name)
    result = operation(*values)
    error = 0.0
    for place, (value, reach) in enumerate(operands):
        steps = (reach, -reach, 1j * reach, -1j * reach) if isinstance(value, complex) else (reach, -reach)
        moved = np.array([operation(*values[:place], value + SAFETY * step, *values[place + 1 :]) for step in steps])
        if (np.isnan(moved) != np.isnan(result)).any() or reach > max(1, abs(value)) / SAFETY:
            return _UNKNOWN
        error += np.abs(moved - result).max() / SAFETY
    if np.isnan(result):
        return math.nan, 0.0
    if abs(result) > floats.max or (name in _WITH_POLES and SAFETY * error > abs(result) / 4):
        return _UNKNOWN
    return result, error + float(floats.eps) * abs(result) + float(floats.tiny)


def _leaf(meaning: Any, point: float, floats: Any) -> Estimate:
    if isinstance(meaning, Undefined):
        return math.nan, 0.0
    try:
        value = (
            np.complex128(meaning)
            if isinstance(meaning, complex)
            else np.float64(point if meaning is None else meaning)
        )
    except OverflowError:
        return _UNKNOWN
    # A whole exponent must stay whole.
    is_exact = meaning is not None and (np.isinf(value) or (value == np.round(value) and abs(value) < 2**24))
    return value, 0.0 if is_exact else float(floats.eps) * abs(value)


def _over_rows(total: Formula, point: float, number_type: Any) -> Estimate:
    """From a few rows."""
    count = total._meaning.count
    rows = in_each_row([total._operands[0][0]], range(0, count, max(count // _SAMPLED_ROWS, 1)))
    values, errors = np.array([in_floats(term, point, number_type) for (term,) in rows]).T
    unit = float(np.finfo(number_type).eps)
    return count * values.mean(), count * float(np.abs(errors).mean() / SAFETY + unit * np.abs(values).mean())


def in_floats(formula: Formula, point: float, number_type: Any = np.float64) -> Estimate:
    """A relation gives 1 or 0. The error is infinite where floats can give anything, as at a pole."""
    floats = np.finfo(number_type)
    known: dict[int, Estimate] = {}
    by_row: set[int] = set()
    with np.errstate(all="ignore"):
        for node in nodes_of([formula]):
            if depends_on_row(node, by_row):
                by_row.add(id(node))
                continue
            if isinstance(node._meaning, OverRows):
                known[id(node)] = _over_rows(node, point, number_type)
            elif operands := [known[id(operand)] for operand, _ in node._operands]:
                known[id(node)] = _applied(node._meaning, operands, floats)
            else:
                known[id(node)] = _leaf(node._meaning, point, floats)
            value, error = known[id(node)]
            if not math.isfinite(error):
                return _UNKNOWN
    return value, SAFETY * error
