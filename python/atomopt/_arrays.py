"""Arrays of expressions. To NumPy they hold mere objects, all of which it takes to be real."""
from __future__ import annotations

import operator
from typing import Any

import numpy as np

from ._formula import Formula, is_complex


class TracedArray(np.ndarray[Any, Any]):
    def _part(self, name: str) -> Any:
        plain = self.view(np.ndarray)
        return (
            as_traced(np.frompyfunc(operator.attrgetter(name), 1, 1)(plain))
            if self.dtype == object
            else getattr(plain, name)
        )

    @property  # type: ignore[misc]
    def real(self) -> Any:
        return self._part("real")

    @property  # type: ignore[misc]
    def imag(self) -> Any:
        return self._part("imag")

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if array.ndim == 0 else as_traced(array)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if (
            function is np.linalg.norm
            and arguments
            and is_complex([each for each in self.ravel().tolist() if isinstance(each, Formula)])
        ):
            return function(abs(self.view(np.ndarray)), *arguments[1:], **options)
        return as_traced(super().__array_function__(function, types, arguments, options))


def as_traced(value: Any) -> Any:
    return value.view(TracedArray) if type(value) is np.ndarray and value.dtype == object else value
