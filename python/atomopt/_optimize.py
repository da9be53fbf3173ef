"""minimize and maximize, and the same as a method for SciPy."""
import importlib
from typing import Any

from . import _native
from ._expression import Expression
from ._guard import hold_against
from ._numbers import Number
from ._problem import Translation, ends_of
from ._results import Solution
from ._series import from_series, is_near_value, plain_problem
from ._text_calls import tolerance_text


def _optimize(
    is_maximum: bool, f: Any, bounds: Any, constraints: Any, tolerance: Number | str, time_limit: float | None
) -> Solution:
    ends = ends_of(bounds)
    if series := plain_problem(f, ends, constraints):
        solved = _native.solve_series(is_maximum, series, tolerance_text(tolerance), time_limit)
        solution = Solution(solved)
        # Here there is no text that could be misread, and one look at the optimum mostly serves.
        if solution.success and not is_near_value(f, solution.x, solution.value) and (reading := solved.reading()):
            hold_against(reading, from_series(f)[1], [], bool, (solution.x, solution.x), [solution.x])
        return solution
    translation = Translation("maximize" if is_maximum else "minimize", f, ends, constraints, finds_optimum=True)
    solved = _native.solve(translation.text, tolerance_text(tolerance), time_limit)
    solution = Solution(solved)
    if (reading := solved.reading()) is not None:
        translation.hold_against_originals(reading, solution.points.tolist() if solution.at is None else [solution.at])
    return solution


def minimize(
    f: Any,
    bounds: Any = None,
    constraints: Any = (),
    tolerance: Number | str = 1e-9,
    time_limit: float | None = None,
) -> Solution:
    """Finds every global minimizer of a function of one variable, and proves the minimum.

    f: text, a `numpy.polynomial` series, a `poly1d`, a SymPy expression, a spline of SciPy, an expression in
        `atomopt.x`, or a callable, which is traced with `atomopt.x`, once for each path through it. Floats count exactly.
        The object is also evaluated at a few floats, and InputError is raised if it was not read faithfully.
    bounds: a closed interval (lower, upper), or SymPy's Interval. An end may be None, or exact as "pi/4".
    constraints: text, SymPy relations, or relations on `atomopt.x`.
    tolerance: the relative width of the proven interval.
    time_limit: in seconds. When it is reached, the status is "undecided".

    >>> from atomopt import x
    >>> minimize(lambda x: x**4 - 2 * x**2)
    <Solution optimal: -1 at [-1, 1]>
    >>> minimize("exp(x) - 3x", constraints=[x**2 >= 4])
    <Solution optimal: 1.389056099 at [2]>
    """
    return _optimize(False, f, bounds, constraints, tolerance, time_limit)


def maximize(
    f: Any,
    bounds: Any = None,
    constraints: Any = (),
    tolerance: Number | str = 1e-9,
    time_limit: float | None = None,
) -> Solution:
    """The same as `minimize`, for the maximum.

    >>> maximize("sin(x)/x", bounds=(-1, 2))
    <Solution optimal: 1 at [0], not attained>
    """
    return _optimize(True, f, bounds, constraints, tolerance, time_limit)


def scipy_method(
    fun: Any,
    args: tuple[Any, ...] = (),
    bounds: Any = None,
    constraints: Any = (),
    tol: float | None = None,
    time_limit: float | None = None,
    **unused: Any,
) -> Any:
    """A method for `scipy.optimize.minimize_scalar`. A bracket is ignored, since the answer is global.

    >>> from scipy.optimize import minimize_scalar
    >>> found = minimize_scalar(lambda x: (x - 2) ** 2 + 1, bounds=(0, 5), method=scipy_method)
    >>> float(found.x), float(found.fun), found.solution.status
    (2.0, 1.0, 'optimal')
    """

    def with_arguments(x: Expression) -> Any:
        return fun(x, *args)

    solution = minimize(with_arguments if args else fun, bounds, constraints, 1e-9 if tol is None else tol, time_limit)
    # SciPy's callers go on with x, so an infimum that is only approached far out is no success.
    success = solution.success and len(solution.points) > 0
    is_far_out = solution.success and not success
    return importlib.import_module("scipy.optimize").OptimizeResult(
        x=solution.x,
        fun=solution.fun,
        success=success,
        status=int(not success),
        message="the infimum is only approached at infinity" if is_far_out else solution.reason or solution.status,
        nit=1,
        nfev=1,
        solution=solution,
    )
