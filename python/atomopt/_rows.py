"""Long arrays of formulas that differ only in data. One row is traced for all, so that a sum over them stays one term."""
from __future__ import annotations

import functools
import math
from typing import Any, Callable, Iterator, Sequence

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from . import _arrays
from . import _expression as ours
from ._formula import Binding, Column, Formula, OverRows, depends_on_row, is_complex, nodes_of
from ._trace import note_array

LEAST_ROWS = 64
_WIDEST_ROW = 64
# Text writes a shared part of a row out at each use. This bounds what that adds.
_MOST_REPEATS = 50


def _column(values: Any) -> Any:
    if values.dtype.kind == "c":
        return _column(values.real) + _column(values.imag) * 1j
    return ours.Expression("", meaning=Column(values.astype(int) if values.dtype == bool else values.copy()))


def _row_nodes(roots: Sequence[Any]) -> list[Formula]:
    """Those that depend on the row, operands first."""
    found: dict[int, Formula] = {}
    for node in nodes_of([root for root in roots if isinstance(root, Formula)]):
        if depends_on_row(node, found):
            found[id(node)] = node
    return list(found.values())


def in_each_row(roots: Sequence[Any], rows: Sequence[int]) -> Iterator[list[Any]]:
    """The formulas with the numbers of a row in place of their columns."""
    nodes = _row_nodes(roots)
    for index in rows:
        own: dict[int, Formula] = {}
        for node in nodes:
            if isinstance(node._meaning, Column):
                own[id(node)] = ours.as_expression(node._meaning.values[index].item())
            else:
                operands = [(own.get(id(operand), operand), needed) for operand, needed in node._operands]
                own[id(node)] = type(node)(node._template, operands, node._binding, node._meaning)
        yield [own.get(id(root), root) for root in roots]


def _summed(count: int, term: Any) -> Any:
    term = ours.as_expression(term)
    steps: dict[int, int] = {}
    for node in _row_nodes([term]):
        steps[id(node)] = 1 + sum(steps.get(id(operand), 0) for operand, _ in node._operands)
    if steps.get(id(term), 0) > _MOST_REPEATS * len(steps):
        return sum(each for (each,) in in_each_row([term], range(count)))
    return ours.Expression(f"sum({{}}, {{row}}, 0, {count - 1})", [(term, Binding.SUM)], meaning=OverRows(count))


def _row_of(value: Any, shape: tuple[int, ...]) -> Any:
    """What an operand contributes to each row of a result of this shape. None if that takes its rows one by one."""
    if isinstance(value, Rows):
        return value.row if value.shape[0] == shape[0] and value.ndim == len(shape) else None
    if isinstance(value, Formula) or np.ndim(value) < len(shape):
        return value
    if len(value) == 1:
        return value[0]
    if type(value) is not np.ndarray or value.dtype.kind not in "biufc" or not np.isfinite(value).all():
        return None
    note_array(value)
    row = np.empty(value.shape[1:], object)
    for index in np.ndindex(row.shape):
        row[index] = _column(np.moveaxis(value, 0, -1)[index])
    return row


def by_rows(function: Callable[..., Any], operands: Sequence[Any]) -> Rows | None:
    """Applies a function entry by entry, unless the result is short or an operand is an array of other formulas."""
    shapes = [
        () if isinstance(each, Formula) else each.shape if isinstance(each, Rows) else np.shape(each)
        for each in operands
    ]
    shape = np.broadcast_shapes(*shapes) if any(shapes) else ()
    if not shape or shape[0] < LEAST_ROWS or not 0 < math.prod(shape[1:]) <= _WIDEST_ROW:
        return None
    rows = [_row_of(each, shape) for each in operands]
    return None if any(each is None for each in rows) else Rows(shape[0], _arrays.each_of(function, *rows))


def written_out(value: Any) -> Any:
    if isinstance(value, (list, tuple)) and any(isinstance(each, Rows) for each in value):
        return type(value)(map(written_out, value))
    return value.whole() if isinstance(value, Rows) else value


class Rows(NDArrayOperatorsMixin):
    """Stands for an array. Whatever is not done here turns it into that array for good."""

    def __init__(self, count: int, row: Any) -> None:
        self.row: Any = _arrays.as_traced(np.asarray(row, dtype=object))
        self.shape: tuple[int, ...] = (count, *self.row.shape)
        self.ndim, self.size, self.dtype = len(self.shape), math.prod(self.shape), np.dtype(object)
        self._whole: Any = None

    def whole(self) -> Any:
        if self.row is not None:
            self._whole = np.empty((self.shape[0], self.row.size), object)
            for index, entries in enumerate(in_each_row(self.row.ravel().tolist(), range(self.shape[0]))):
                self._whole[index] = entries
            self._whole, self.row = _arrays.as_traced(self._whole.reshape(self.shape)), None
        return self._whole

    def reduced(self, ufunc: np.ufunc, axis: Any = 0, keepdims: bool = False, **options: Any) -> Any:
        is_plain = self.row is not None and all(value is None for value in options.values())
        if is_plain and isinstance(axis, int) and -self.ndim <= axis < self.ndim and axis % self.ndim > 0:
            return Rows(self.shape[0], ufunc.reduce(self.row, axis % self.ndim - 1, keepdims=keepdims))
        if is_plain and ufunc is np.add and not keepdims and axis in (None, 0, -self.ndim):
            return _arrays.each_of(
                functools.partial(_summed, self.shape[0]), np.sum(self.row) if axis is None else self.row
            )
        return ufunc.reduce(self.whole(), axis, keepdims=keepdims, **options)

    def sum(self, axis: Any = None, **options: Any) -> Any:
        return self.reduced(np.add, axis, **options)

    def max(self, axis: Any = None, **options: Any) -> Any:
        return self.reduced(np.maximum, axis, **options)

    def min(self, axis: Any = None, **options: Any) -> Any:
        return self.reduced(np.minimum, axis, **options)

    def mean(self, axis: Any = None, **options: Any) -> Any:
        return self.sum(axis, **options) / int(np.prod(np.take(self.shape, range(self.ndim) if axis is None else axis)))

    def var(self, axis: Any = None, ddof: int = 0, **options: Any) -> Any:
        if self.row is None or axis is not None or any(options.values()) or is_complex(_row_nodes(self.row.ravel())):
            return self.whole().var(axis, ddof=ddof, **options)
        return ((self - self.mean()) ** 2).sum() / (self.size - ddof)

    def clip(self, least: Any = None, most: Any = None, out: None = None) -> Any:
        return _arrays.entrywise(
            lambda each, *ends: each.clip(*ends),
            self,
            *(infinity if end is None else end for end, infinity in ((least, -math.inf), (most, math.inf))),
        )

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method == "reduce" and inputs[0] is self:
            return self.reduced(ufunc, **options)
        if method == "__call__" and list(options) == ["out"] and options["out"][0] is self and self.row is not None:
            result = ufunc(*inputs)
            if isinstance(result, Rows) and result.shape == self.shape:
                self.row = result.row
            else:
                self[...] = result
            return self
        return _arrays.ufunc_on_formulas(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        return _arrays.function_on_formulas(function, arguments, options)

    def __getitem__(self, key: Any) -> Any:
        if self.row is not None and self.ndim == 2 and isinstance(key, tuple) and len(key) == 2:
            rows, columns = (np.asarray(each) for each in key)
            is_one_from_each = (
                rows.dtype.kind in "iu"
                and np.array_equal(rows, np.arange(self.shape[0]))
                and columns.shape == rows.shape
            )
            if is_one_from_each and columns.dtype.kind in "iu" and 0 <= columns.min() <= columns.max() < self.shape[1]:
                picked = self.row[0]
                for column in range(1, self.shape[1]):
                    picked = ours.where(_column(columns == column) > 0, self.row[column], picked)
                return Rows(self.shape[0], picked)
        return self.whole()[key]

    def __setitem__(self, key: Any, value: Any) -> None:
        self.whole()[key] = written_out(value)

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.whole())

    def __bool__(self) -> bool:
        return bool(self.whole())

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        return np.asarray(self.whole(), dtype)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.whole(), name)
