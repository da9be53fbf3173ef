"""From a function, its bounds and its constraints to problem text."""
import math
import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Sequence

import numpy as np

from . import _native
from ._callables import from_callable
from ._densities import from_density, is_density
from ._errors import InputError
from ._expression import Expression, Relation, as_expression, x
from ._formula import Binding, Formula, Undefined, is_complex, nodes_of, write
from ._guard import Original, hold_against
from ._numbers import number_text
from ._series import SERIES, from_series
from ._splines import from_spline, is_spline
from ._sympy import assumed_of, from_sympy, is_sympy, original_of, symbols_in
from ._trace import refuse_outer_variables


def _literal(text: str) -> str:
    """As a template."""
    return text.replace("{", "{{").replace("}", "}}")


@dataclass
class OpenEnd:
    value: Any


def _refuse_endless_gain(objective: Formula, sign: int) -> None:
    if any(
        node._meaning == Undefined(sign * math.inf)
        for node in nodes_of([objective])
        if isinstance(node._meaning, Undefined)
    ):
        raise InputError(
            f"a branch of the function returns {sign * math.inf}, which would be the optimum; keep the variable away from it"
        )


def ends_of(bounds: Any) -> list[Any]:
    """None for an end that is open to infinity."""
    if bounds is None:
        return [None, None]
    if is_sympy(bounds) and getattr(bounds, "is_Interval", False):
        sides = (bounds.start, bounds.left_open), (bounds.end, bounds.right_open)
        return [None if end.is_infinite else OpenEnd(end) if is_open else end for end, is_open in sides]
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.ravel(bounds.lb).tolist() + np.ravel(bounds.ub).tolist()
    ends = (
        list(bounds)
        if np.iterable(bounds) and not isinstance(bounds, str) and not getattr(bounds, "is_Union", False)
        else []
    )
    if len(ends) == 1 and np.iterable(ends[0]):
        return ends_of(ends[0])
    ends = [end.item() if isinstance(end, np.ndarray) and end.size == 1 else end for end in ends]
    if len(ends) != 2:
        raise InputError(f"bounds must be a pair (lower, upper), with None for no bound, not {bounds!r:.60}")
    return [
        None if not isinstance(end, (str, Formula)) and end == outward * math.inf else end
        for end, outward in zip(ends, (-1, 1))
    ]


def _constant_value(end: Formula, outward: int) -> float:
    """Refuses an end that depends on anything."""
    definitions, (text,) = write([end], "x")
    if _native.Reading("\n".join([*definitions, f"end_ {'<=' if outward > 0 else '>='} {text}"])).variables() != [
        "end_"
    ]:
        raise InputError(f"a bound must be a constant, not {text:.60}; give a relation as a constraint")
    try:
        ((_, value),) = _native.Reading("\n".join([*definitions, f"minimize 0*end_ + {text}"])).at([0.0])
    except InputError:
        value = None
    return outward * math.inf if value is None or math.isnan(value) else value


def _nearest_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


class Translation:
    """The text of a problem, and the objects that it must agree with. Without a sense, f may be an equation."""

    def __init__(self, sense: str, f: Any, ends: list[Any], constraints: Any, finds_optimum: bool = False) -> None:
        # All texts and symbols must have one variable.
        self._texts: list[str] = []
        self._sense = sense
        self._has_text_objective = isinstance(f, str)
        self._symbols: set[Any] = set()
        (start, lower), (end, upper) = (self._read_bound(*each) for each in zip(ends, (-1, 1)))
        self.ends = start, end
        objective, self._objective = self._read_objective(
            f, [each.value if isinstance(each, OpenEnd) else each for each in ends]
        )
        self.objective = objective
        self._bounds = lower + upper
        if finds_optimum:
            _refuse_endless_gain(objective, -1 if sense == "minimize" else 1)
        is_single = isinstance(constraints, (str, dict)) or not np.iterable(constraints)
        given = [] if constraints is None else [constraints] if is_single else constraints
        self._constraints: list[tuple[Formula, Original | None]] = [(bound, None) for bound in self._bounds]
        self._constraints += [self._read_constraint(each) for each in given]
        self.variable = self._find_variable()
        self._constraints += [(relation, None) for symbol in self._symbols for relation in assumed_of(symbol)]
        parts = [objective, *(formula for formula, _ in self._constraints)]
        refuse_outer_variables(parts)
        self.text = self._write(sense, parts)

    @property
    def range(self) -> Formula:
        """As it stands after `for`. Both ends must be given."""
        lower, upper = self._bounds
        relation, end = lower._template.removeprefix("{variable} ").split(" ", 1)
        return Formula(f"{end} {relation.replace('>', '<')} {upper._template}", [*lower._operands, *upper._operands])

    def hold_against_originals(self, reading: _native.Reading, reported: Sequence[float]) -> None:
        constraints = [original for _, original in self._constraints if original is not None]
        if self._objective is not None or constraints:
            hold_against(reading, self._objective, constraints, self._others_hold, self.ends, reported)

    def _others_hold(self, point: float) -> bool:
        others = [formula for formula, original in self._constraints if original is None]
        return bool(_native.Reading(self._write("minimize", [x, *others])).at([point])[0][0])

    def _read(self, given: Any) -> tuple[Any, Original | None]:
        if is_sympy(given):
            self._symbols |= symbols_in(given)
            return from_sympy(given), original_of(given)
        return from_callable(given, self.ends) if callable(given) else (given, None)

    def _read_objective(self, f: Any, ends: list[Any]) -> tuple[Formula, Original | None]:
        if isinstance(f, SERIES):
            return from_series(f)
        if isinstance(f, str):
            self._texts.append(f"minimize {f}" if self._sense else f)
            return Formula(_literal(f)), None
        if is_spline(f):
            return from_spline(f, *ends)
        if is_density(f):
            return from_density(f)
        if isinstance(f, (list, tuple, np.ndarray)):
            raise InputError(
                "a bare list of coefficients is ambiguous: write np.polynomial.Polynomial([lowest, ..., highest]) "
                "or np.poly1d([highest, ..., lowest])"
            )
        if not self._sense and is_sympy(f) and getattr(f, "is_Equality", False):
            f = f.lhs - f.rhs
        value, original = self._read(f)
        if not self._sense and isinstance(value, Relation) and (difference := value._as_difference()) is not None:
            if original is not None:
                raise InputError("a callable must return the function itself; write a - b for the equation a == b")
            return difference, None
        if not isinstance(value, (Expression, numbers.Real, Decimal)):
            found = "returns" if callable(f) else "is"
            raise InputError(f"the objective must be one real function, but it {found} a {type(value).__name__}")
        return as_expression(value), original

    def _read_bound(self, end: Any, outward: int) -> tuple[float, list[Formula]]:
        """The nearest float, and the constraint if there is one."""
        template = "{variable} " + (">" if outward < 0 else "<") + (" " if isinstance(end, OpenEnd) else "= ")
        end = end.value if isinstance(end, OpenEnd) else end
        if end is None:
            return outward * math.inf, []
        if not isinstance(end, (str, Expression)) and not is_sympy(end):
            bound = Formula(template + number_text(end))
            return _nearest_float(end), [bound]
        if is_sympy(end) and symbols_in(end):
            raise InputError(f"a bound must be a constant, not {end!s:.60}; give its symbols their values first")
        formula = (
            Formula(_literal(end)) if isinstance(end, str) else as_expression(from_sympy(end) if is_sympy(end) else end)
        )
        refuse_outer_variables([formula])
        return _constant_value(formula, outward), [Formula(template + "{}", [(formula, Binding.SUM)])]

    def _read_constraint(self, given: Any) -> tuple[Formula, Original | None]:
        if isinstance(given, str):
            self._texts.append(given)
            return Formula(_literal(given)), None
        value, original = self._read(given)
        if not isinstance(value, Relation):
            raise InputError(
                f"a constraint must be text, a SymPy relation or a comparison such as atomopt.x**2 >= 1, not a "
                f"{type(value).__name__}. For a SymPy equality write Eq(a, b)"
            )
        return value, original

    def _find_variable(self) -> str:
        in_text = _native.Reading("\n".join(self._texts), self._has_text_objective).variables() if self._texts else []
        names = sorted({*in_text, *map(str, self._symbols)})
        if len(names) > 1:
            raise InputError(f"there must be one variable, not {' and '.join(names)}; atomopt.bound takes several")
        if len(self._symbols) > 1:
            raise InputError(f"there must be one variable, but two different symbols are named {names[0]}")
        return in_text[0] if in_text else "x"

    def _write(self, sense: str, parts: list[Formula]) -> str:
        definitions, (objective, *conditions) = write(parts, self.variable)
        written = [*definitions, objective, *conditions]
        if any("1i" in each for each in written) and is_complex(parts):
            # The reader takes 1i for imaginary only beside another variable, and e, 0.1f and 2j for constants with it.
            if self.variable in ("i", "e", "E") or re.search(
                rf"[\d.]{re.escape(self.variable)}\b(?<=[fFj])", "\n".join(self._texts)
            ):
                raise InputError(f"beside complex numbers the variable cannot be named {self.variable}; rename it")
            if not self._texts and not any(re.search(r"\bx\b", each) for each in written):
                conditions.append("x > -inf")
        heading = ["subject to"] if conditions else []
        return "\n".join(
            [*definitions, f"{sense} {objective}".lstrip(), *heading, *("  " + each for each in conditions), ""]
        )
