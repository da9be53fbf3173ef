"""NumPy's polynomials as expressions."""
from typing import Any

import numpy as np
from numpy import polynomial

from ._expression import Expression
from ._numbers import as_fraction, list_text, number_text

# On fractions these are exact.
_TO_POWERS: dict[type, Any] = {
    polynomial.Legendre: polynomial.legendre.leg2poly,
    polynomial.Laguerre: polynomial.laguerre.lag2poly,
    polynomial.Hermite: polynomial.hermite.herm2poly,
    polynomial.HermiteE: polynomial.hermite_e.herme2poly,
}
SERIES = (np.poly1d, polynomial.Polynomial, polynomial.Chebyshev, *_TO_POWERS)


def affine_text(domain: list[Any], window: list[Any]) -> str:
    """The exact map of the variable that takes the ends of the domain to those of the window."""
    if domain == window:
        return "{variable}"
    start, end, first, last = map(as_fraction, domain + window)
    return f"({{variable}} - ({number_text(start)}))/({number_text(end - start)})*({number_text(last - first)}) + ({number_text(first)})"


def plain_series(f: Any) -> tuple[list[float], bool] | None:
    """The coefficients, and whether of a Chebyshev series, if they are doubles and the variable is not rescaled."""
    is_chebyshev = type(f) is polynomial.Chebyshev
    if type(f) is not polynomial.Polynomial and not is_chebyshev:
        return None
    return (
        (f.coef.tolist(), is_chebyshev)
        if f.coef.dtype == np.float64 and f.domain.tolist() == f.window.tolist()
        else None
    )


def from_series(series: Any) -> Expression:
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
