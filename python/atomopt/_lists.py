"""extrema, roots and feasible."""
from typing import Any, Callable, Sequence, TypeVar

from . import _native
from ._errors import InputError
from ._expression import Relation, x
from ._problem import Translation, ends_of
from ._results import Extrema, FeasibleSet, Roots, read_fields
from ._series import plain_problem
from ._sympy import is_sympy

Result = TypeVar("Result", Extrema, Roots)


def _list_points(
    kind: type[Result],
    find: Callable[[Any, float | None], _native.Listed],
    points_of: Callable[[Result], Sequence[float]],
    given: tuple[Any, Any, Any],
    time_limit: float | None,
) -> Result:
    f, bounds, constraints = given
    ends = ends_of(bounds)
    if series := plain_problem(f, ends, constraints):
        listed = find(series, time_limit)
        return kind(None, read_fields(listed.fields()), listed)
    translation = Translation("" if kind is Roots or isinstance(f, str) else "minimize", f, ends, constraints)
    listed = find(translation.text, time_limit)
    result = kind(translation.text, read_fields(listed.fields()), listed)
    if (reading := listed.reading()) is not None:
        translation.hold_against_originals(reading, points_of(result))
    return result


def extrema(f: Any, bounds: Any = None, constraints: Any = (), time_limit: float | None = None) -> Extrema:
    """Every strict local minimum and maximum, with a proof that none is missing. The arguments are those of `minimize`.

    >>> found = extrema("x^3 - 3x", bounds=(-3, 2))
    >>> found
    <Extrema complete: minima at [-3, 1], maxima at [-1, 2]>
    >>> found.range
    (-18.0, 2.0)
    """

    def points_of(found: Extrema) -> list[float]:
        return [each.point for each in found.minima + found.maxima]

    return _list_points(Extrema, _native.extrema, points_of, (f, bounds, constraints), time_limit)


def roots(f: Any, bounds: Any = None, constraints: Any = (), time_limit: float | None = None) -> Roots:
    """Every root of a function, with a proof that none is missing. f is as for `minimize`, or an equation.

    >>> roots("x^2 == 2^x")
    <Roots complete: [-0.766664696, 2, 4]>
    """
    return _list_points(
        Roots, _native.roots, lambda found: list(map(float, found.points)), (f, bounds, constraints), time_limit
    )


def feasible(text: Any, time_limit: float | None = None) -> FeasibleSet:
    """The intervals and the isolated points that meet problem text, or one or several constraints as for `minimize`.

    >>> feasible("k^2 * (k - 1) >= 0, k < 2")
    <FeasibleSet [1, 2), points [0]>
    >>> feasible(x**2 > 4)
    <FeasibleSet (-inf, -2), (2, inf)>
    """
    if not isinstance(text, (str, Relation, list, tuple)) and not is_sympy(text) and not callable(text):
        raise InputError(f"the problem must be text or a relation, not a {type(text).__name__}")
    translation = None if isinstance(text, str) else Translation("minimize", x, [None, None], text)
    problem = translation.text if translation else text
    listed = _native.feasible(problem, time_limit)
    found = FeasibleSet(problem, read_fields(listed.fields()), listed)
    if translation and (reading := listed.reading()) is not None:
        ends = [end for interval in found.intervals for end in interval[:2]]
        translation.hold_against_originals(reading, [*ends, *found.points.tolist()])
    return found
