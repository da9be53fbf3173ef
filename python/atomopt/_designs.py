"""design, its result, and the search for the least size that reaches an error."""
from __future__ import annotations

import math
import operator
from fractions import Fraction
from functools import cached_property
from typing import Any, Callable, NamedTuple, TypeVar

import numpy as np

from . import _native
from ._errors import InputError
from ._numbers import Number, as_fraction
from ._results import Fields, as_decimal, read_fields
from ._text_calls import as_text, tolerance_text

# If the optimum is this far below the error that is asked for, only rounding is in the way, and no size will help.
_HOPELESS_ROUNDING = 1e-6


class Atom(NamedTuple):
    """A point that proves the bound. `sign` is that of the argument of an abs, and `vector` the v of v' G v."""

    constraint: int
    position: float | None
    weight: float
    sign: int | None
    vector: list[float] | None


def _fractions(value: Any) -> Any:
    return [_fractions(each) for each in value] if isinstance(value, list) else Fraction(value)


class Design:
    """The answer of `design`. Any status but "undecided" has passed the checker. `design[name]` gives floats."""

    status: str
    """One of "optimal", "feasible", "infeasible", "unbounded" and "undecided"."""
    unknowns: dict[str, Any]
    """By name, as fractions, in lists or lists of rows. Exactly these values meet every constraint."""
    estimated_unknowns: bool
    """True if they are only where a stopped search had got to."""

    def __init__(self, text: str, tolerance: Number | str, time_limit: float | None) -> None:
        self.problem = text
        self._tolerance = tolerance_text(tolerance)
        self._designed: _native.Designed | None = _native.design(text, self._tolerance, time_limit)
        fields = read_fields(self._designed.fields())
        self.status = fields["status"]
        self.value: float = fields.get("value", math.nan)
        self.lower = as_decimal(fields.get("lower"))
        self.upper = as_decimal(fields.get("upper"))
        self.reason: str | None = fields.get("reason")
        self.stop_reason: str | None = fields.get("stop_reason")
        self.unknowns = {name: _fractions(value) for name, value in fields.get("unknowns", {}).items()}
        self.estimated_unknowns = fields.get("estimated_unknowns", False)
        self.direction = {name: _fractions(value) for name, value in fields.get("direction", {}).items()}
        self.atoms = [
            Atom(int(each["constraint"]), each["position"], each["weight"], each.get("sign"), each.get("vector"))
            for each in fields["atoms"]
        ]

    @cached_property
    def proof(self) -> str:
        """The proof file, for `check`. It is empty if the status is "undecided"."""
        assert self._designed is not None
        return self._designed.proof()

    @property
    def success(self) -> bool:
        return self.status in ("optimal", "feasible")

    def __getitem__(self, name: str) -> Any:
        return np.array(self.unknowns[name], dtype=np.float64)[()]

    def plot(self) -> str:
        """Each margin with its atoms, as SVG. A result from a pickle is designed again for it."""
        limit = 0 if self.status == "undecided" else None
        return (self._designed or _native.design(self.problem, self._tolerance, limit)).plot()

    def _repr_svg_(self) -> str | None:
        return self.plot() if self.success else None

    def _summary(self) -> str:
        if self.status == "undecided":
            return f"undecided: {self.reason}"
        return f"{self.status}: {self.value:.6g}" if self.success else self.status

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._summary()}>"

    def __getstate__(self) -> Fields:
        return self.__dict__ | {"_designed": None, "proof": self.proof}


def design(text: str, tolerance: Number | str = 1e-6, time_limit: float | None = None) -> Design:
    """Chooses numbers so that inequalities hold throughout ranges, and proves that none are better.

    >>> found = design("find a, d; minimize d; abs(a*x - sin(x)) <= d for x in [0, 1]")
    >>> found, round(float(found["a"]), 5)
    (<Design optimal: 0.0391331>, 0.8806)
    """
    return Design(as_text(text), tolerance, time_limit)


class ErrorDesign(Design):
    """One that minimizes an error. `value` is a float that bounds the error, and NaN if none is proven."""

    lesser: ErrorDesign | None = None
    """If an error was asked for: the design of one size less, which proves that it cannot reach that error."""

    def __init__(self, text: str, tolerance: Number | str, time_limit: float | None) -> None:
        super().__init__(text, tolerance, time_limit)
        self.value = math.nan if self.upper is None else float(self.upper)
        if self.upper is not None and Fraction(self.value) < Fraction(self.upper):
            self.value = math.nextafter(self.value, math.inf)

    def _reaches(self, error: Fraction) -> bool:
        return self.upper is not None and Fraction(self.upper) <= error

    def _cannot_reach(self, error: Fraction) -> bool:
        return self.status == "infeasible" or (self.success and Fraction(self.lower or 0) > error)

    def _give_up(self, reason: str, stop_reason: str) -> None:
        self.status, self.reason, self.stop_reason, self.proof = "undecided", reason, stop_reason, ""


Sized = TypeVar("Sized", bound=ErrorDesign)


def positive_error(error: Any) -> Fraction:
    if as_fraction(error) <= 0:
        raise InputError(f"the error must be positive, not {error}")
    return as_fraction(error)


def whole_number(value: Any, name: str, least: int, most: int) -> int:
    try:
        if least <= operator.index(value) <= most:
            return int(value)
    except TypeError:
        pass
    raise InputError(f"{name} must be a whole number from {least} to the limit of {most:,}, not {value!r:.40}")


def _next_index(failed: int, reached: int | None, errors: dict[int, float], wanted: float) -> int:
    """Errors tend to fall geometrically, so their logarithms are interpolated."""
    most = 2 * failed + 4 if reached is None else reached - 1
    known = sorted(index for index, error in errors.items() if error > 0 and index <= most + 1)[-2:]
    if len(known) < 2 or not errors[known[1]] < 0.9 * errors[known[0]]:
        return most if reached is None else (failed + reached) // 2
    slope = math.log(errors[known[1]] / errors[known[0]]) / (known[1] - known[0])
    return min(max(math.ceil(known[0] + math.log(wanted / errors[known[0]]) / slope), failed + 1), most)


def least_reaching(make: Callable[[int], Sized], sizes: range, error: Fraction) -> Sized:
    """The first of the sizes whose design reaches the error. Each size must allow all designs of the one before."""
    designs: dict[int, Sized] = {}
    failed, reached = -1, None
    while reached != failed + 1:
        errors = {index: each.value for index, each in designs.items()}
        index = min(_next_index(failed, reached, errors, float(error)), len(sizes) - 1)
        found = designs[index] = make(sizes[index])
        if found.status == "undecided":
            return found
        failed, reached = (failed, index) if found._reaches(error) else (index, reached)
        if reached is None and found.success and float(found.lower or 0) < _HOPELESS_ROUNDING * error:
            found._give_up("real coefficients reach this error, but their rounding does not", "unresolved")
            return found
        if failed == len(sizes) - 1:
            found._give_up(f"nothing up to the size {sizes[-1]} reaches this error", "size_limit")
            return found
    found = designs[failed + 1]
    if failed >= 0 and designs[failed]._cannot_reach(error):
        found.lesser = designs[failed]
    return found
