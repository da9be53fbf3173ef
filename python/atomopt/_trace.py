"""What is known about the calls of users' functions that are being recorded."""
from __future__ import annotations

from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Callable, Iterator, NoReturn, Sequence

import numpy as np

from ._errors import InputError
from ._formula import Formula, nodes_of


@dataclass
class Trace:
    variable: Formula
    decide: Callable[[Any], bool]
    """Gives a relation its truth value on the path that is being followed."""
    refusal: str | None = None
    number_type: Any = np.float64
    """The coarsest type of float that the function has used."""


_traces: ContextVar[tuple[Trace, ...]] = ContextVar("traces", default=())


@contextmanager
def tracing(trace: Trace) -> Iterator[Trace]:
    """A refusal stands even if the function swallows it, since the path that it takes then is not that of a float."""
    token = _traces.set((*_traces.get(), trace))
    try:
        yield trace
    finally:
        _traces.reset(token)
    if trace.refusal is not None:
        raise InputError(trace.refusal)


def refuse(message: str) -> NoReturn:
    for trace in _traces.get()[-1:]:
        trace.refusal = trace.refusal or message
    raise InputError(message)


def decide(relation: Formula) -> bool:
    if not _traces.get():
        raise InputError(
            "a comparison with atomopt.x has no truth value. Write (a <= x) & (x <= b) for a <= x <= b, and np.where "
            "or np.maximum for a choice; or pass a function, which may branch"
        )
    return _traces.get()[-1].decide(relation)


def note_array(array: Any) -> None:
    if hasattr(array, "mask") and np.any(array.mask):
        refuse("masked entries cannot be traced; pass the others alone, as array.compressed() gives them")
    dtype = array.dtype
    if dtype.kind in "fc":
        for trace in _traces.get()[-1:]:
            trace.number_type = max(trace.number_type, dtype.type, key=lambda each: float(np.finfo(each).eps))


def refuse_outer_variables(formulas: Sequence[Formula]) -> None:
    """In a call of atomopt from a function that is itself being traced, the outer variable would pass for the inner."""
    outer = {id(trace.variable) for trace in _traces.get()}
    if outer and any(id(node) in outer for node in nodes_of(formulas)):
        refuse(
            "the function calls atomopt on a problem that depends on its own argument. That makes two variables, and "
            "atomopt takes one; run the outer search with an optimizer that passes numbers"
        )
