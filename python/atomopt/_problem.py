"""From a function, its bounds and its constraints to problem text."""
import math
import numbers
from decimal import Decimal
from typing import Any, Callable

import numpy as np

from . import _native
from ._errors import InputError
from ._expression import Expression, Relation, as_expression, refusing_branches, x
from ._formula import Binding, Formula, write
from ._numbers import number_text
from ._series import SERIES, from_series
from ._splines import from_spline, is_spline
from ._sympy import assumed_of, from_sympy, is_sympy, symbols_in


def _literal(text: str) -> str:
    """As a template."""
    return text.replace("{", "{{").replace("}", "}}")


def _traced(function: Callable[[Expression], Any]) -> Any:
    try:
        with refusing_branches():
            result = function(x)
    except InputError:
        raise
    except (TypeError, ValueError, AttributeError) as error:
        if isinstance(error.__cause__, InputError):
            raise error.__cause__ from error
        raise InputError(
            f"the function could not be traced with atomopt.x ({error}). Its argument is one number, and it may use "
            "arithmetic, abs and NumPy's elementary functions, such as np.sin for math.sin"
        ) from error
    return result.item() if isinstance(result, np.ndarray) and result.size == 1 else result


def ends_of(bounds: Any) -> list[Any]:
    """None for an end that is open to infinity."""
    if bounds is None:
        return [None, None]
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.ravel(bounds.lb).tolist() + np.ravel(bounds.ub).tolist()
    ends = list(bounds) if np.iterable(bounds) and not isinstance(bounds, str) else []
    if len(ends) == 1 and np.iterable(ends[0]):
        return ends_of(ends[0])
    if len(ends) != 2:
        raise InputError(f"bounds must be a pair (lower, upper), with None for no bound, not {bounds!r:.60}")
    return [
        None if not isinstance(end, (str, Formula)) and end == outward * math.inf else end
        for end, outward in zip(ends, (-1, 1))
    ]


class _Translator:
    """Notes the texts and the symbols that it meets, since all must have one variable."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self.symbols: set[Any] = set()

    def from_sympy(self, value: Any) -> Any:
        self.symbols |= symbols_in(value)
        return from_sympy(value)

    def objective(self, f: Any, ends: list[Any]) -> Formula:
        if isinstance(f, SERIES):
            return from_series(f)
        if isinstance(f, str):
            self.texts.append(f"minimize {f}")
            return Formula(_literal(f))
        if is_spline(f):
            return from_spline(f, *ends)
        if isinstance(f, (list, tuple, np.ndarray)):
            raise InputError(
                "a bare list of coefficients is ambiguous: write np.polynomial.Polynomial([lowest, ..., highest]) "
                "or np.poly1d([highest, ..., lowest])"
            )
        value = self.from_sympy(f) if is_sympy(f) else _traced(f) if callable(f) else f
        if not isinstance(value, (Expression, numbers.Real, Decimal)):
            found = "returns" if callable(f) else "is"
            raise InputError(f"the objective must be one real function, but it {found} a {type(value).__name__}")
        return as_expression(value)

    def bound(self, sign: str, end: Any) -> Formula:
        if not isinstance(end, (str, Expression)) and not is_sympy(end):
            return Formula(f"{{variable}} {sign} {number_text(end)}")
        if isinstance(end, str):
            return Formula(f"{{variable}} {sign} {_literal(end)}")
        return Formula(
            f"{{variable}} {sign} {{}}", [(as_expression(self.from_sympy(end) if is_sympy(end) else end), Binding.SUM)]
        )

    def constraint(self, given: Any) -> Formula:
        if isinstance(given, str):
            self.texts.append(given)
            return Formula(_literal(given))
        value = self.from_sympy(given) if is_sympy(given) else _traced(given) if callable(given) else given
        if not isinstance(value, Relation):
            raise InputError(
                f"a constraint must be text, a SymPy relation or a comparison such as atomopt.x**2 >= 1, not a "
                f"{type(value).__name__}. For a SymPy equality write Eq(a, b)"
            )
        return value

    def variable(self) -> str:
        in_text = _native.variables("\n".join(self.texts)) if self.texts else []
        names = sorted({*in_text, *map(str, self.symbols)})
        if len(names) > 1:
            raise InputError(f"there must be one variable, not {' and '.join(names)}; atomopt.bound takes several")
        return in_text[0] if in_text else "x"


def problem_text(sense: str, f: Any, ends: list[Any], constraints: Any) -> str:
    translator = _Translator()
    parts = [translator.objective(f, ends)]
    parts += [translator.bound(sign, end) for sign, end in zip((">=", "<="), ends) if end is not None]
    if constraints is not None:
        is_single = isinstance(constraints, (str, dict)) or not np.iterable(constraints)
        parts += [translator.constraint(each) for each in ([constraints] if is_single else constraints)]
    variable = translator.variable()
    for symbol in translator.symbols:
        parts += assumed_of(symbol)
    definitions, (objective, *conditions) = write(parts, variable)
    heading = ["subject to"] if conditions else []
    return "\n".join([*definitions, f"{sense} {objective}", *heading, *("  " + each for each in conditions), ""])
