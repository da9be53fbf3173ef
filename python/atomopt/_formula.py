"""Problem text as a graph of templates, and how it is written out."""
from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Container, Iterator, Sequence

from ._numbers import list_text


class Binding(IntEnum):
    """How tightly the outermost operation of a text binds."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


@dataclass(frozen=True)
class Undefined:
    """The meaning of a formula that stands for an infinity or a NaN in one branch of a function."""

    value: float


class Formula:
    """A template with a `{}` for each operand and `{variable}` for the variable's name.

    Each operand comes with the binding below which it needs brackets. The meaning is the sign or the name of the
    operation, or the value of a constant; it serves to repeat the formula in floats.
    """

    __slots__ = ("_template", "_operands", "_binding", "_meaning")
    is_named_when_shared = True

    def __init__(
        self,
        template: str,
        operands: Sequence[tuple[Formula, Binding]] = (),
        binding: Binding = Binding.ATOM,
        meaning: Any = None,
    ) -> None:
        self._template = template
        self._operands = operands
        self._binding = binding
        self._meaning = meaning

    def __repr__(self) -> str:
        definitions, (text,) = write([self], "x")
        return "; ".join([*definitions, text])


@dataclass(frozen=True, eq=False)
class Column:
    """The meaning of a formula that stands for each of these numbers in turn."""

    values: Any


@dataclass(frozen=True)
class OverRows:
    """The meaning of the sum of a formula over the rows of its columns."""

    count: int


def _operands_first(roots: Sequence[Formula], uses: Counter[int]) -> Iterator[Formula]:
    """Each node once. There is no recursion, since a sum of many terms is a deep chain."""
    pending = [(root, False) for root in reversed(roots)]
    while pending:
        node, is_ready = pending.pop()
        if is_ready:
            yield node
            continue
        uses[id(node)] += 1
        if uses[id(node)] == 1:
            pending.append((node, True))
            pending.extend((operand, False) for operand, _ in reversed(node._operands))


def nodes_of(roots: Sequence[Formula]) -> Iterator[Formula]:
    """Each once, and after its operands."""
    return _operands_first(roots, Counter())


def is_complex(roots: Sequence[Formula]) -> bool:
    return any(isinstance(node._meaning, complex) for node in nodes_of(roots))


def depends_on_row(node: Formula, others: Container[int]) -> bool:
    """others: the ids of the earlier nodes that do."""
    if isinstance(node._meaning, OverRows):
        return False
    return isinstance(node._meaning, Column) or any(id(operand) in others for operand, _ in node._operands)


def write(roots: Sequence[Formula], variable: str) -> tuple[list[str], list[str]]:
    """The definitions, and the text of each root. Shared parts get names, or a recurrence would grow exponentially."""
    if not any(root._operands for root in roots):
        return [], [root._template.format(variable=variable) for root in roots]
    uses: Counter[int] = Counter()
    definitions: dict[str, str] = {}
    written: dict[int, tuple[str, Binding]] = {}
    by_row: set[int] = set()
    prefix = variable if variable.isidentifier() else "part"
    row = f"{prefix}_row"

    def take(node: Formula, needed: Binding) -> str:
        text, binding = written[id(node)] if uses[id(node)] > 1 else written.pop(id(node))
        return text if binding >= needed else f"({text})"

    def name_for(text: str, parameter: str = "") -> str:
        return definitions.setdefault(text, f"{prefix}_{len(definitions) + 1}{parameter}")

    for node in list(_operands_first(roots, uses)):
        if (by_row or isinstance(node._meaning, Column)) and depends_on_row(node, by_row):
            by_row.add(id(node))
        if isinstance(node._meaning, Column):
            written[id(node)] = f"{name_for(list_text(node._meaning.values.tolist()))}[{row}]", Binding.ATOM
            continue
        text = node._template.format(*(take(*operand) for operand in node._operands), variable=variable, row=row)
        written[id(node)] = text, node._binding
        if (uses[id(node)] > 1 and node._operands and node.is_named_when_shared) or isinstance(node._meaning, OverRows):
            written[id(node)] = name_for(text, f"({row})" if id(node) in by_row else ""), Binding.ATOM
    return [f"let {name} = {text}" for text, name in definitions.items()], [take(root, Binding.SUM) for root in roots]
