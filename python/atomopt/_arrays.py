"""NumPy's protocols for formulas, and arrays of them. To NumPy these hold mere objects, all of which it takes to be real."""
from __future__ import annotations

import functools
import operator
from typing import Any, Callable

import numpy as np

from . import _expression as ours
from . import _rows, _ufuncs
from ._formula import Formula, is_complex
from ._trace import note_array

_NO_FORMULAS = np.empty(0)


class TracedArray(np.ndarray[Any, Any]):
    def _part(self, name: str) -> Any:
        return (
            each_of(operator.attrgetter(name), self) if self.dtype == object else getattr(self.view(np.ndarray), name)
        )

    @property  # type: ignore[misc]
    def real(self) -> Any:
        return self._part("real")

    @property  # type: ignore[misc]
    def imag(self) -> Any:
        return self._part("imag")

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return ufunc_on_formulas(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        return function_on_formulas(function, arguments, options)


def as_traced(value: Any) -> Any:
    return value.view(TracedArray) if type(value) is np.ndarray and value.dtype == object else value


def _as_objects(value: Any) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        note_array(value)
    return np.asarray(value, dtype=object)


def each_of(function: Callable[..., Any], *arrays: Any) -> Any:
    return as_traced(np.frompyfunc(function, len(arrays), 1)(*map(_as_objects, arrays)))


def _are_long_vectors(pair: Any) -> bool:
    return (
        any(isinstance(each, _rows.Rows) for each in pair)
        and len({getattr(each, "shape", None) for each in pair}) == 1
        and pair[0].ndim == 1
    )


def entrywise(function: Callable[..., Any], *arrays: Any) -> Any:
    """The same as each_of, but once for all rows if they differ only in data."""
    rows = _rows.by_rows(function, arrays)
    return each_of(function, *arrays) if rows is None else rows


def ufunc_on_formulas(ufunc: np.ufunc, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """Comparisons and extremes stay formulas, where NumPy's own loops would ask for truth values."""
    name = ufunc.__name__
    if name == "matmul" and not options and _are_long_vectors(inputs):
        return (inputs[0] * inputs[1]).sum()
    if (
        method == "__call__"
        and not options
        and _ufuncs.is_known(name)
        and (rows := _rows.by_rows(functools.partial(_ufuncs.applied, name), inputs)) is not None
    ):
        return rows
    inputs = _rows.written_out(inputs)
    if "out" in options:
        options["out"] = tuple(each.view(np.ndarray) for each in _rows.written_out(options["out"]))
    # Those have loops for objects, and a sum of nothing.
    is_plain = name == "matmul" or (method != "__call__" and name in ("add", "multiply"))
    if is_plain or not any(isinstance(each, Formula) or getattr(each, "dtype", None) == object for each in inputs):
        plain = [
            each.view(np.ndarray) if isinstance(each, TracedArray) else _as_objects(each) if is_plain else each
            for each in inputs
        ]
        return as_traced(getattr(ufunc, method)(*plain, **options))
    _ufuncs.refuse_unless_known(name)
    on_objects = np.frompyfunc(functools.partial(_ufuncs.applied, name), ufunc.nin, 1, identity=None)
    options.pop("dtype", None)
    return as_traced(getattr(on_objects, method)(*map(_as_objects, inputs), **options))


def _select(conditions: Any, choices: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(conditions, choices, strict=True))):
        default = np.where(condition, choice, default)
    return default


def _norm(array: Any, *arguments: Any, **options: Any) -> Any:
    plain = np.asarray(array)
    has_complex = is_complex([each for each in plain.ravel().tolist() if isinstance(each, Formula)])
    return np.linalg.norm(abs(plain) if has_complex else plain, *arguments, **options)


_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    np.angle: lambda z, deg=False: each_of(
        lambda each: ours.call("angle", each) * 180 / ours.pi if deg else ours.call("angle", each), z
    ),
    np.i0: lambda u: each_of(functools.partial(_ufuncs.applied, "i0"), u),
    np.select: _select,
    np.linalg.norm: _norm,
}


def function_on_formulas(function: Any, arguments: Any, options: Any) -> Any:
    if function is np.where and len(arguments) == 3:
        return entrywise(ours.where, *arguments)
    if function is np.dot and not options and _are_long_vectors(arguments):
        return (arguments[0] * arguments[1]).sum()
    # These call the method of their name.
    if function not in (np.sum, np.mean, np.var, np.amax, np.amin, np.max, np.min, np.clip, np.shape, np.ndim, np.size):
        arguments = [_rows.written_out(each) for each in arguments]
    if function in _FUNCTIONS:
        return as_traced(_FUNCTIONS[function](*arguments, **options))
    return as_traced(_NO_FORMULAS.__array_function__(function, (np.ndarray,), tuple(arguments), options))
