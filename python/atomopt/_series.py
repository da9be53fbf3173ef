"""NumPy's polynomials as expressions."""
import contextlib
import functools
import math
import operator
from typing import Any

import numpy as np
from numpy import polynomial

from ._callables import from_callable
from ._errors import InputError
from ._expression import Expression, x
from ._guard import CLOSE, Original
from ._numbers import as_fraction, list_text, number_text
from ._rounding import SAFETY, in_floats

# On fractions these are exact.
_TO_POWERS: dict[type, Any] = {
    polynomial.Legendre: polynomial.legendre.leg2poly,
    polynomial.Laguerre: polynomial.laguerre.lag2poly,
    polynomial.Hermite: polynomial.hermite.herm2poly,
    polynomial.HermiteE: polynomial.hermite_e.herme2poly,
}
_VANDERMONDE: dict[type, Any] = {
    polynomial.Polynomial: polynomial.polynomial.polyvander,
    polynomial.Chebyshev: polynomial.chebyshev.chebvander,
    polynomial.Legendre: polynomial.legendre.legvander,
    polynomial.Laguerre: polynomial.laguerre.lagvander,
    polynomial.Hermite: polynomial.hermite.hermvander,
    polynomial.HermiteE: polynomial.hermite_e.hermevander,
}
SERIES = (np.poly1d, polynomial.Polynomial, polynomial.Chebyshev, *_TO_POWERS)


def affine_text(domain: list[Any], window: list[Any]) -> str:
    """The exact map of the variable that takes the ends of the domain to those of the window."""
    if domain == window:
        return "{variable}"
    start, end, first, last = map(as_fraction, domain + window)
    return f"({{variable}} - ({number_text(start)}))/({number_text(end - start)})*({number_text(last - first)}) + ({number_text(first)})"


def _is_double(end: Any) -> bool:
    return isinstance(end, (int, float)) and abs(end) < 2**53


def plain_problem(
    f: Any, ends: list[Any], constraints: Any
) -> tuple[list[float], bool, float | None, float | None] | None:
    """The coefficients, whether of a Chebyshev series, and the ends; if all are doubles, and there is nothing more."""
    is_chebyshev = type(f) is polynomial.Chebyshev
    if (type(f) is not polynomial.Polynomial and not is_chebyshev) or not isinstance(constraints, tuple) or constraints:
        return None
    if f.coef.dtype != np.float64 or f.domain.tolist() != f.window.tolist():
        return None
    return (
        (f.coef.tolist(), is_chebyshev, ends[0], ends[1])
        if all(end is None or _is_double(end) for end in ends)
        else None
    )


def is_near_value(series: Any, point: float, value: float) -> bool:
    with np.errstate(all="ignore"):
        return bool(abs(series(point) - value) <= CLOSE * abs(value))


def _expression_of(series: Any) -> Expression:
    if isinstance(series, np.poly1d):
        return Expression(f"polyval({list_text(series.coeffs.tolist())}, {{variable}})")
    argument = affine_text(series.domain.tolist(), series.window.tolist())
    ascending = series.coef.tolist()
    if isinstance(series, polynomial.Chebyshev):
        return Expression(f"chebval({argument}, {list_text(ascending)})")
    if not isinstance(series, polynomial.Polynomial):
        to_powers = next(convert for kind, convert in _TO_POWERS.items() if isinstance(series, kind))
        ascending = to_powers(np.array([as_fraction(each) for each in ascending], dtype=object)).tolist()
    return Expression(f"polyval({list_text(reversed(ascending))}, {argument})")


def _rounding_of(series: Any, point: float) -> float:
    """From the sizes of the terms, and from how far the argument may be off after it is rescaled."""
    if isinstance(series, np.poly1d):
        series = polynomial.Polynomial(series.coeffs[::-1])
    unit = np.finfo(series.coef.dtype if series.coef.dtype in (np.float16, np.float32) else np.float64).eps
    vandermonde = next(matrix for kind, matrix in _VANDERMONDE.items() if isinstance(series, kind))
    with np.errstate(all="ignore"):
        try:
            offset, scale = map(float, series.mapparms())
            reach = np.abs(series.domain.astype(float)).max() * abs(scale) + abs(offset) + abs(scale * point)
            places = offset + scale * point + SAFETY * float(unit) * reach * np.array([0, -1, 1])
            basis, coefficients = vandermonde(places, series.degree()), series.coef.astype(float)
        except OverflowError:
            return math.inf
        size = np.maximum.accumulate(np.abs(basis[0])) @ np.abs(coefficients)
        return float(np.ptp(basis @ coefficients) + SAFETY * float(unit) * len(coefficients) * size)


def _values_of(series: Any, points: list[float]) -> list[float | None]:
    try:
        with np.errstate(all="ignore"):
            return [float(value) for value in series(np.array(points))]
    except (TypeError, OverflowError):
        return [None] * len(points)


def from_series(series: Any) -> tuple[Expression, Original]:
    values = functools.partial(_values_of, series)
    # SciPy's orthogonal polynomials do not evaluate their rough coefficients. Most have a recurrence, and all keep their roots beside the weights.
    if type(series).__name__ == "orthopoly1d" and series.order > 0:
        with contextlib.suppress(InputError):
            if series._eval_func is not None:
                return from_callable(series)
        product = functools.reduce(
            operator.mul, (x - root for root in series.weights[:, 0].real), series.coeffs[0].real
        )
        return product, Original(values, lambda point: int(series.order) * in_floats(product, point)[1])
    return _expression_of(series), Original(values, functools.partial(_rounding_of, series))
