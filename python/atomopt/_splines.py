"""SciPy's splines as piecewise expressions."""
import math
import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._errors import InputError
from ._expression import Expression
from ._guard import Original
from ._numbers import as_fraction, list_text, number_text
from ._rounding import SAFETY
from ._seams import seams
from ._series import affine_text

_MOST_PIECES = 20_000
# Its interval, and its text.
Piece = tuple[Fraction, Fraction, str]


def is_spline(value: Any) -> bool:
    interpolate = sys.modules.get("scipy.interpolate")
    if interpolate is None:
        return False
    return isinstance(
        value,
        (interpolate.PPoly, interpolate.BPoly, interpolate.BSpline, interpolate.UnivariateSpline, interpolate.interp1d),
    )


def _with_plain_values(spline: Any) -> Any:
    """An interp1d as a spline, and a spline with one column as one whose values are numbers."""
    interpolate = sys.modules["scipy.interpolate"]
    if isinstance(spline, interpolate.interp1d):
        if spline._kind not in ("linear", "spline"):
            raise InputError(f"an interp1d of the kind {spline._kind!r} is not read; 'zero' makes steps too")
        inner = getattr(spline, "_spline", None) or interpolate.make_interp_spline(spline.x, spline._y, 1)
        spline = interpolate.BSpline(inner.t, inner.c, inner.k, extrapolate=spline._extrapolate)
    if isinstance(spline, interpolate.BSpline) and spline.c.ndim > 1 and spline.c[0].size == 1:
        return interpolate.BSpline(spline.t, spline.c.ravel(), spline.k, spline.extrapolate)
    if isinstance(spline, (interpolate.PPoly, interpolate.BPoly)) and spline.c.ndim > 2 and spline.c[0, 0].size == 1:
        return spline.construct_fast(spline.c.reshape(spline.c.shape[:2]), spline.x, spline.extrapolate)
    return spline


def _bezier_text(points: list[Any], start: Fraction, end: Fraction) -> str:
    return f"bezier({list_text(points)}, {affine_text([start, end], [0, 1])})"


def _control_points(knots: list[Fraction], coefficients: list[Fraction], degree: int) -> list[Fraction]:
    """For the span from knots[degree]. Point j is the blossom at j right and degree - j left ends, by de Boor."""
    points = []
    for right_ends in range(degree + 1):
        values = coefficients
        for level in range(degree):
            end = knots[degree + (level < right_ends)]
            lows, highs = knots[level + 1 :], knots[degree + 1 :]
            values = [
                a + (b - a) * (end - low) / (high - low) for a, b, low, high in zip(values, values[1:], lows, highs)
            ]
        points.append(values[0])
    return points


def _b_spline_pieces(knots: list[Fraction], coefficients: list[Fraction], degree: int) -> list[Piece]:
    pieces = []
    for span in range(degree, len(knots) - degree - 1):
        start, end = knots[span : span + 2]
        if start < end:
            near = knots[span - degree : span + degree + 2], coefficients[span - degree : span + 1]
            pieces.append((start, end, _bezier_text(_control_points(*near, degree), start, end)))
    return pieces


def _pieces_of(spline: Any) -> list[Piece]:
    interpolate = sys.modules["scipy.interpolate"]
    is_b_spline = isinstance(spline, interpolate.BSpline)
    if spline.c.ndim != (1 if is_b_spline else 2):
        raise InputError("this spline has several components; pass one of them")
    if spline.c.shape[-1] > _MOST_PIECES + (spline.k if is_b_spline else 0):
        raise InputError(f"this spline is past the limit of {_MOST_PIECES:,} pieces")
    if is_b_spline:
        return _b_spline_pieces(list(map(as_fraction, spline.t)), list(map(as_fraction, spline.c)), int(spline.k))
    breaks = list(map(as_fraction, spline.x))
    is_bezier = isinstance(spline, interpolate.BPoly)
    spans = [
        (start, end, column) for start, end, column in zip(breaks, breaks[1:], spline.c.T.tolist()) if start != end
    ]
    spans.sort(key=lambda span: min(span[:2]))
    pieces = []
    for (start, end, column), seam in zip(spans, seams(spans, is_bezier)):
        if is_bezier:
            text = _bezier_text(column, start, end)
        else:
            text = f"polyval({list_text(column)}, {{variable}} - ({number_text(start)}))"
        pieces.append((min(start, end), max(start, end), text + seam))
    return pieces


def _rounding_of(spline: Any, breaks: list[Fraction], point: float) -> float:
    """From the largest term of any piece, as it grows beyond the breaks."""
    interpolate = sys.modules["scipy.interpolate"]
    degree = int(spline.k) if isinstance(spline, interpolate.BSpline) else len(spline.c) - 1
    terms = np.abs(spline.c)
    with np.errstate(all="ignore"):
        if isinstance(spline, interpolate.PPoly):
            terms = terms * np.abs(np.diff(spline.x)) ** np.arange(degree, -1, -1)[:, None]
        beyond = max((breaks[0] - point) / (breaks[1] - breaks[0]), (point - breaks[-1]) / (breaks[-1] - breaks[-2]), 0)
        return float(SAFETY * np.finfo(float).eps * (degree + 1) * terms.max() * np.float64(1 + 2 * beyond) ** degree)


def _closed_on_the_right(spline: Any, breaks: list[Fraction]) -> list[Fraction]:
    """With falling breaks, SciPy gives a break to the piece on its left. At a jump, the next float starts ours."""
    inner = np.array(breaks[1:-1], dtype=float)
    after = np.nextafter(inner, math.inf)
    is_jump = np.abs(spline(after) - spline(inner)) > _rounding_of(spline, breaks, float(breaks[0]))
    return [breaks[0], *map(Fraction, np.where(is_jump, after, inner).tolist()), breaks[-1]]


def _piece_at_end(given: Any, spline: Any, last: Piece) -> str | None:
    """Where the last break has a value of its own, as after repeated knots: a piece that is defined only there."""
    end = float(last[1])
    own, limit = float(given(end)), _native.Reading(f"minimize {last[2].format(variable='x')}").at([end])[0][1]
    if limit is None or not abs(own - limit) > _rounding_of(spline, [last[0], last[1]], end):
        return None
    return f"{number_text(own)} + 0*sqrt({number_text(end)} - {{variable}})"


def from_spline(given: Any, least: Any, most: Any) -> tuple[Expression, Original]:
    """Between its first and last break, and on to bounds beyond them if it extrapolates. None is no bound."""
    interpolate = sys.modules["scipy.interpolate"]
    spline = given = _with_plain_values(given)
    is_univariate = isinstance(spline, interpolate.UnivariateSpline)
    goes_on_otherwise = spline.ext != 0 if is_univariate else spline.extrapolate == "periodic"
    if is_univariate:
        knots, coefficients = spline.get_knots(), spline.get_coeffs()
        degree = len(coefficients) - len(knots) + 1
        spline = interpolate.BSpline(np.pad(knots, degree, "edge"), coefficients, degree)
    if not all(bound is None or isinstance(bound, (Real, Decimal)) for bound in (least, most)):
        raise InputError("the bounds of a spline must be numbers; give others as constraints")
    pieces = _pieces_of(spline)
    if not pieces:
        raise InputError("this spline has no interval between its breaks")
    own_breaks = [start for start, _, _ in pieces] + [pieces[-1][1]]
    is_falling = not isinstance(spline, interpolate.BSpline) and spline.x[0] > spline.x[-1]
    breaks = _closed_on_the_right(spline, own_breaks) if is_falling else own_breaks.copy()
    for index, bound, outer in ((0, least, min), (-1, most, max)):
        end = breaks[index] if bound is None or not spline.extrapolate else outer(breaks[index], as_fraction(bound))
        if end != breaks[index] and goes_on_otherwise:
            raise InputError("the bounds reach beyond the breaks of a spline that does not go on with its end pieces")
        breaks[index] = end
    if (
        spline.extrapolate
        and (least is None) != (most is None)
        and (least > breaks[-1] if most is None else most < breaks[0])
    ):
        raise InputError("the one bound lies beyond the breaks of this spline; give it both bounds")
    ends = float(breaks[0]), float(breaks[-1])
    texts = [text for _, _, text in pieces]
    if breaks[-1] == own_breaks[-1] and (at_end := _piece_at_end(given, spline, pieces[-1])):
        breaks.append(breaks[-1] + 1)
        texts.append(at_end)
    text = f"piecewise({{variable}}, {list_text(breaks)}, [\n  " + ",\n  ".join(texts) + "])"
    return Expression(text), Original(
        lambda points: list(map(float, given(np.array(points)))),
        lambda point: _rounding_of(spline, own_breaks, point),
        ends,
    )
