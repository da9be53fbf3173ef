"""The best polynomial for a function."""
from __future__ import annotations

import math
from typing import Any, Callable, Sequence

import numpy as np

from . import _native
from ._designs import ErrorDesign, least_reaching, positive_error, whole_number
from ._errors import InputError
from ._expression import Expression, Relation, as_expression, x
from ._formula import Binding, Formula, nodes_of, write
from ._numbers import Number
from ._problem import Translation, ends_of
from ._series import affine_text
from ._transfer import Deadline

_MOST_DEGREE = 1998
# Where the search for a degree ends. Coefficients of powers cancel too much for doubles long before.
_MOST_SEARCHED_DEGREE = {"power": 100, "chebyshev": 1000}


class UnknownPolynomial(Expression):
    """What `constraints` is called with: the polynomial in `atomopt.x`. It can be called, and has `deriv` and `coef`."""

    __slots__ = ("coef", "_domain")

    def __init__(self, coef: list[Any], domain: list[float] | None) -> None:
        self.coef = coef
        self._domain = domain
        super().__init__("{}", [(self(x), Binding.ATOM)])

    def __call__(self, at: Any) -> Expression:
        entries = [(as_expression(each), Binding.SUM) for each in self.coef]
        listed = ", ".join("{}" for _ in entries)
        point = (as_expression(at), Binding.ATOM)
        if self._domain is None:
            return Expression(f"polyval([{listed}], {{}})", [*reversed(entries), (point[0], Binding.SUM)])
        argument = affine_text(self._domain, [-1.0, 1.0]).replace("{variable}", "{}")
        return Expression(f"chebval({argument}, [{listed}])", [point, *entries])

    def deriv(self, m: int = 1) -> UnknownPolynomial:
        coef = self.coef
        for _ in range(whole_number(m, "the order of a derivative", 0, _MOST_DEGREE)):
            lowered: list[Any] = [0] * (len(coef) + 1)
            for k in range(len(coef) - 1, 0, -1):
                lowered[k - 1] = k * coef[k] if self._domain is None else lowered[k + 1] + 2 * k * coef[k]
            if self._domain is not None:
                half_width = (as_expression(self._domain[1]) - self._domain[0]) / 2
                lowered = [each / (half_width * (2 if k == 0 else 1)) for k, each in enumerate(lowered)]
            coef = lowered[: max(len(coef) - 1, 1)]
        return UnknownPolynomial(coef, self._domain)


class Approximation(ErrorDesign):
    """The answer of `approximate`. `value` bounds the error of the polynomial, if that is evaluated exactly."""

    powers: list[int]
    coefficients: Any
    """One for each of `powers`, as stored. NaN if there is no polynomial."""
    _domain: list[float] | None

    @property
    def degree(self) -> int:
        return max(self.powers)

    @property
    def polynomial(self) -> Any:
        """NumPy's `Polynomial`, or `Chebyshev` for that basis."""
        dense = np.zeros(self.degree + 1)
        dense[self.powers] = self.coefficients
        return np.polynomial.Polynomial(dense) if self._domain is None else np.polynomial.Chebyshev(dense, self._domain)

    def to_c(self, name: str = "approximation") -> str:
        """A C function with exact constants. Its own rounding errors are no part of `value`."""
        if self.upper is None:
            raise InputError(f"this approximation is {self.status}, and has no proven polynomial")
        kind, suffix = ("float", "f") if self.coefficients.dtype == np.float32 else ("double", "")
        dense = [f"{float(each).hex()}{suffix}" for each in self.polynomial.coef]
        if self._domain is None:
            lines = self._horner_lines(kind, dense)
        else:
            start, end = (f"{each.hex()}{suffix}" for each in self._domain)
            lines = [
                f"const {kind} t = (2 * x - ({start}) - ({end})) / ({end} - ({start}));",
                f"{kind} a = 0, b = 0, c;",
            ]
            lines += [f"c = 2 * t * a - b + {each}, b = a, a = c;" for each in reversed(dense[1:])]
            lines.append(f"return t * a - b + {dense[0]};")
        body = "".join(f"    {line}\n" for line in lines)
        return f"/* Evaluated exactly, its error is at most {self.upper:g}. */\n{kind} {name}({kind} x)\n{{\n{body}}}\n"

    def _horner_lines(self, kind: str, dense: list[str]) -> list[str]:
        lowest = min(self.powers)
        is_in_squares = len(self.powers) > 1 and all((power - lowest) % 2 == 0 for power in self.powers)
        variable, terms = ("square", dense[lowest::2]) if is_in_squares else ("x", dense[lowest:])
        lines = [f"const {kind} square = x * x;"] * is_in_squares + [f"{kind} sum = {terms[-1]};"]
        lines += [f"sum = sum * {variable} + {each};" for each in reversed(terms[:-1])]
        return [*lines, f"return sum{' * x' * lowest};"]

    def _summary(self) -> str:
        return super()._summary() + (f" at degree {self.degree}" if self.success else "")


def _pairs_in(bounds: Any) -> list[list[Any]]:
    listed = list(bounds) if np.iterable(bounds) and not isinstance(bounds, str) else []
    has_several = bool(listed) and all(np.iterable(each) and not isinstance(each, str) for each in listed)
    pairs = [ends_of(each) for each in (listed if has_several else [bounds])]
    if any(end is None for pair in pairs for end in pair):
        raise InputError(f"an approximation needs finite bounds, not {bounds!r:.60}")
    return pairs


class _Task:
    """All of an approximation but its powers."""

    def __init__(self, f: Any, bounds: Any, relative: bool, constraints: Any, dtype: Any, basis: str) -> None:
        if basis not in _MOST_SEARCHED_DEGREE:
            raise InputError(f'the basis is "power" or "chebyshev", not {basis!r:.40}')
        if constraints is not None and not callable(constraints):
            raise InputError("the constraints must be a callable, such as lambda p: [p(0) == 1, p.deriv() >= 0]")
        try:
            self.dtype = np.dtype(dtype)
        except TypeError:
            self.dtype = np.dtype(object)
        if self.dtype not in (np.float32, np.float64):
            raise InputError(f"the dtype must be float32 or float64, not {dtype!r:.40}")
        self.parts = [Translation("minimize", f, pair, ()) for pair in _pairs_in(bounds)]
        for part in self.parts:
            if not part.ends[0] <= part.ends[1]:
                raise InputError(f"the range {part.ends} is empty; give the lesser end first")
        hull = [min(part.ends[0] for part in self.parts), max(part.ends[1] for part in self.parts)]
        self.domain = hull if basis == "chebyshev" else None
        self.relative, self.constraints = relative, constraints
        self.variable = self.parts[0].variable
        self.names = ("c", "d") if self.variable not in ("c", "d") else ("coefficients", "bound")

    def _relations(self, polynomial: UnknownPolynomial) -> list[tuple[Formula, Translation | None]]:
        """Each with the part whose range it has."""
        bound = Expression(self.names[1])
        relations: list[tuple[Formula, Translation | None]] = []
        for part in self.parts:
            f = Expression("({})", [(part.objective, Binding.SUM)])
            relations.append((abs(polynomial / f - 1 if self.relative else polynomial - f) <= bound, part))
        given = [] if self.constraints is None else self.constraints(polynomial)
        for relation in given if np.iterable(given) else [given]:
            if not isinstance(relation, Relation):
                raise InputError(
                    f"a constraint must be a comparison such as p(0) == 1, not a {type(relation).__name__}"
                )
            has_variable = any("{variable}" in node._template for node in nodes_of([relation]))
            relations += [(relation, part) for part in self.parts] if has_variable else [(relation, None)]
        return relations

    def text(self, powers: Sequence[int]) -> str:
        coef: list[Any] = [0] * (max(powers) + 1)
        for k, power in enumerate(powers):
            coef[power] = Expression(f"{self.names[0]}[{k}]")
        lines = [
            relation if part is None else Formula("{} for {}", [(relation, Binding.SUM), (part.range, Binding.SUM)])
            for relation, part in self._relations(UnknownPolynomial(coef, self.domain))
        ]
        definitions, constraints = write(lines, self.variable)
        kind = "float" if self.dtype == np.float32 else "double"
        heading = [f"find {kind} {self.names[0]}[{len(powers)}], {self.names[1]}", *definitions]
        return "\n".join(
            [*heading, f"minimize {self.names[1]}", "subject to", *(f"  {each}" for each in constraints), ""]
        )

    def solve(self, powers: Sequence[int], tolerance: Number | str, deadline: Deadline) -> Approximation:
        found = Approximation(self.text(powers), tolerance, deadline.left())
        found.powers, found._domain = list(powers), self.domain
        found.coefficients = np.array(found.unknowns.get(self.names[0], [math.nan] * len(powers)), dtype=self.dtype)
        return found


def _checked_powers(powers: Any) -> list[int]:
    listed = [whole_number(each, "a power", 0, _MOST_DEGREE) for each in (powers if np.iterable(powers) else [None])]
    if not listed or len(set(listed)) < len(listed):
        raise InputError(f"the powers must differ from each other, and there must be some, not {powers!r:.60}")
    return listed


def approximate(
    f: Any,
    bounds: Any,
    degree: int | None = None,
    powers: Sequence[int] | None = None,
    error: Number | None = None,
    relative: bool = False,
    constraints: Callable[[Any], Any] | None = None,
    dtype: Any = None,
    *,
    basis: str = "power",
    tolerance: Number | str = 1e-6,
    time_limit: float | None = None,
) -> Approximation:
    """The polynomial with the least worst error, with coefficients that C can store, and a proof.

    f: as for `minimize`.
    bounds: a pair (lower, upper), or several. An end may be exact, as "pi/4".
    degree, powers, error: the degree, or the powers to use, or the error that the least degree is to reach. With both
        `powers` and `error`, as few of the first powers are used as reach it.
    relative: measure the error against f.
    constraints: from the unknown polynomial p to comparisons, as in `lambda p: [p(0) == 1, p.deriv() >= 0]`. Those with
        `atomopt.x` in them hold throughout the bounds.
    dtype: float64, or float32.
    basis: "chebyshev" gives a series on the span of the bounds. High degrees need it.

    >>> approximate(np.exp, (0, 1), degree=3)
    <Approximation optimal: 0.000544792 at degree 3>
    >>> approximate("sin(x)", (0, "pi/4"), powers=range(1, 20, 2), error=1e-9, relative=True).powers
    [1, 3, 5, 7, 9]
    """
    if (degree is None) == (powers is None and error is None):
        raise InputError("give the degree, or else the powers or the error")
    deadline = Deadline(time_limit)
    task = _Task(f, bounds, relative, constraints, dtype, basis)
    last = _MOST_SEARCHED_DEGREE[basis] if degree is None else whole_number(degree, "the degree", 0, _MOST_DEGREE)
    listed = list(range(last + 1)) if powers is None else _checked_powers(powers)
    if error is None:
        found = task.solve(listed, tolerance, deadline)
    else:
        sizes = range(1, len(listed) + 1)
        found = least_reaching(
            lambda size: task.solve(listed[:size], tolerance, deadline), sizes, positive_error(error)
        )
    for index, part in enumerate(task.parts):
        own = [atom.position for atom in found.atoms if atom.constraint == index and atom.position is not None]
        part.hold_against_originals(_native.Reading(part.text), own)
    return found
