"""The program's commands on problem text."""
from typing import Any

from . import _native
from ._errors import InputError
from ._numbers import Number, number_text
from ._results import Bound, Certification, CheckResult, Solution, read_fields


def as_text(value: Any, name: str = "problem") -> str:
    if not isinstance(value, str):
        raise InputError(f"the {name} must be text, not a {type(value).__name__}")
    return value


def _exact(value: Number | str) -> str:
    return value if isinstance(value, str) else number_text(value)


def tolerance_text(value: Number | str) -> str:
    """As it was typed, so that 1e-9 is the program's 1e-9."""
    return float.__repr__(value) if isinstance(value, float) and value - value == 0 else _exact(value)


def solve(text: str, tolerance: Number | str = 1e-9, time_limit: float | None = None) -> Solution:
    """Finds and proves the optimum of problem text. `time_limit` is in seconds.

    >>> solve("min (x - 0.1)^2 s.t. -2x^4 + 4x^2 >= 1")
    <Solution optimal: 0.1946539988 at [0.5411961001]>
    """
    return Solution(_native.solve(as_text(text), tolerance_text(tolerance), time_limit))


def certify(
    text: str,
    at: Number | str,
    within: Number | str | None = None,
    tolerance: Number | str = 1e-9,
    time_limit: float | None = None,
) -> Certification:
    """Judges a candidate from any source, looking `within` a distance of it. By default four digits are enough.

    >>> certify("min x^4 - 3x^2 + x", 1.1309)
    <Certification local>
    """
    distance = None if within is None else _exact(within)
    fields, solved = _native.certify(as_text(text), _exact(at), distance, tolerance_text(tolerance), time_limit)
    return Certification(read_fields(fields), Solution(solved))


def check(text: str, proof: str) -> CheckResult:
    """Verifies a proof against problem text. A false or malformed proof is rejected, and raises nothing.

    >>> check("min x^2 + 2", solve("min x^2 + 1").proof).accepted
    False
    """
    answer = _native.check(as_text(text), as_text(proof, "proof"))
    return CheckResult(read_fields(answer), answer)


def bound(text: str, order: int | None = None, time_limit: float | None = None) -> Bound:
    """A proven bound for polynomials in several variables. `order` is the highest degree of monomials to lift.

    >>> b = bound("max x*y s.t. x^2 + y^2 <= 2")
    >>> round(b.bound, 5), b.proven, b.exact
    (1.0, True, True)
    """
    fields, proof = _native.bound(as_text(text), order, time_limit)
    return Bound(text, read_fields(fields), proof)
