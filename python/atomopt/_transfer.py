"""A model as problem text in s: as transfer functions, or as matrices."""
import time

from . import _native
from ._errors import InputError
from ._lattice import lattice_forms
from ._models import MOST_STATES, Model, Section, TextRows
from ._numbers import list_text

# The exact entries of a longer lattice have thousands of digits.
_MOST_SECTION_ORDER = 24


class OutOfTime(Exception):
    """The time limit was reached before the transfer functions were known."""


class Deadline:
    """One time limit for several calls."""

    def __init__(self, time_limit: float | None) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise InputError("the time limit must not be negative")
        self._end = None if time_limit is None else time.monotonic() + time_limit

    def left(self) -> float | None:
        return None if self._end is None else max(self._end - time.monotonic(), 0)


def ratios_of(model: Model, deadline: Deadline) -> list[list[tuple[str, str]]]:
    """For each output and input, the numerator and the denominator. Nothing is cancelled."""

    def product(sections: list[Section], side: int) -> str:
        return "*".join(f"polyval({list_text(section[side])}, s)" for section in sections)

    if model.matrices is None:
        return [[(product(entry, 0), product(entry, 1)) for entry in row] for row in model.sections or []]
    a, b, c, d = model.matrices
    converted = _native.transfer_matrix(a, b, c, d, deadline.left())
    if converted is None:
        raise OutOfTime
    numerators, denominator = converted
    return [[(numerator, denominator) for numerator in row] for row in numerators]


def only_ratio_of(model: Model, call: str, deadline: Deadline) -> tuple[str, str]:
    outputs, inputs = model.shape
    if (outputs, inputs) != (1, 1):
        raise InputError(f"{call} needs one input and one output, and this system has {inputs} and {outputs}")
    return ratios_of(model, deadline)[0][0]


def stable_text(model: Model, polynomial: str) -> str:
    return f"{'stable' if model.period is None else 'stable_discrete'}({polynomial}, s)\n"


def _response_text(matrices: list[TextRows], suffix: object = "") -> tuple[str, str]:
    """The definitions, and the response in terms of them."""
    lines = [
        f"let {name}{suffix} = [" + ";\n  ".join(map(", ".join, rows)) + "]\n" for name, rows in zip("ABCD", matrices)
    ]
    return "".join(lines), "C{0}*inv(s*eye({1}) - A{0})*B{0} + D{0}".format(suffix, len(matrices[0]))


def _with_two_states(matrices: list[TextRows], is_discrete: bool) -> list[TextRows]:
    """In text, a matrix with one entry is a scalar. The added states are stable and joined to nothing."""
    a, b, c, d = matrices
    pole = "0" if is_discrete else "-1"
    first_row = b[0] if a else ["0"] * len(d[0])
    return [
        [[a[0][0] if a else pole, "0"], ["0", pole]],
        [first_row, ["0"] * len(d[0])],
        [(row + ["0", "0"])[:2] for row in c],
        d,
    ]


def matrix_text(model: Model) -> tuple[str, str] | None:
    """As _response_text, for a state-space model or a recursive filter. None where transfer functions serve better."""
    if model.matrices is not None:
        if len(model.matrices[0]) >= 2:
            return _response_text(model.matrices)
        is_small = max(model.shape) <= 2
        return None if is_small else _response_text(_with_two_states(model.matrices, model.period is not None))
    if model.period is None or not model.sections or model.shape != (1, 1):
        return None
    sections = model.sections[0][0]
    orders = [max(len(top), len(bottom), 3) - 1 for top, bottom in sections]
    poles = sum(len(bottom) - 1 for _, bottom in sections)
    suits = poles > 2 and max(orders) <= _MOST_SECTION_ORDER and sum(orders) <= MOST_STATES
    if not (forms := lattice_forms(sections) if suits else None):
        return None
    parts = [_response_text(form, place) for place, form in enumerate(forms, 1)]
    return "".join(lines for lines, _ in parts), " * ".join(f"({response})" for _, response in parts[::-1])
