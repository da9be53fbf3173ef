"""Linear systems from tuples, SciPy and python-control, as transfer functions in problem text."""
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._errors import InputError
from ._numbers import as_doubles, list_text, number_text


@dataclass
class Transfer:
    ratios: list[list[tuple[str, str]]]
    """For each output and input, the numerator and the denominator as text in s."""
    period: Any = None
    """The sampling period, or None in continuous time."""


def _polynomial(coefficients: Any) -> str:
    descending = np.atleast_1d(np.asarray(coefficients, dtype=object))
    if descending.ndim != 1 or len(descending) == 0:
        raise InputError("a numerator or a denominator must be one list of coefficients, the highest first")
    return f"polyval({list_text(descending)}, s)"


def _ratio(numerator: Any, denominator: Any) -> tuple[str, str]:
    ratio = _polynomial(numerator), _polynomial(denominator)
    if not np.any(denominator):
        raise InputError("the denominator is 0")
    return ratio


def _from_roots(roots: Any) -> str:
    roots = np.asarray(roots, dtype=complex)
    if not np.array_equal(np.sort_complex(roots), np.sort_complex(roots.conj())):
        raise InputError("complex zeros and poles must come in exactly conjugate pairs; or pass system.to_tf()")
    factors = [f"(s - ({number_text(root.real)}))" for root in roots if root.imag == 0]
    factors += [
        f"((s - ({number_text(root.real)}))^2 + ({number_text(root.imag)})^2)" for root in roots if root.imag > 0
    ]
    return "*".join(factors) or "1"


def _from_state_space(*matrices: Any) -> list[list[tuple[str, str]]]:
    a, b, c, d = (as_doubles(matrix, name) for matrix, name in zip(matrices, "ABCD"))
    a, c = np.atleast_2d(a, c)
    b = b.reshape(-1, 1) if b.ndim < 2 else b
    if a.size == 0:
        d = np.atleast_2d(d)
        a, b, c = np.zeros((0, 0)), np.zeros((0, d.shape[1])), np.zeros((len(d), 0))
    elif d.size == 1 and not d.any():
        d = np.zeros((len(c), b.shape[1]))
    shaped = [np.atleast_2d(matrix) for matrix in (a, b, c, d)]
    if any(matrix.ndim != 2 for matrix in shaped):
        raise InputError("A, B, C and D must be matrices")
    numerators, denominator = _native.transfer_matrix(*(matrix.tolist() for matrix in shaped))
    return [[(numerator, denominator) for numerator in row] for row in numerators]


def _ratios_of(system: Any) -> list[list[tuple[str, str]]]:
    def has(*names: str) -> bool:
        return all(hasattr(system, name) for name in names)

    if isinstance(system, (tuple, list)) and len(system) in (2, 4):
        return [[_ratio(*system)]] if len(system) == 2 else _from_state_space(*system)
    if has("A", "B", "C", "D"):
        return _from_state_space(system.A, system.B, system.C, system.D)
    # python-control has a list for each output and input, and SciPy a row for each output.
    if has("num", "den") and np.iterable(system.den[0]):
        return [[_ratio(*pair) for pair in zip(*rows)] for rows in zip(system.num, system.den)]
    if has("num", "den"):
        return [[_ratio(numerator, system.den)] for numerator in np.atleast_2d(system.num)]
    if has("zeros", "poles", "gain"):
        return [[(f"({number_text(system.gain)})*{_from_roots(system.zeros)}", _from_roots(system.poles))]]
    raise InputError(
        "a system is (num, den), (A, B, C, D), SciPy's lti or dlti, or python-control's TransferFunction or StateSpace"
    )


def as_transfer(system: Any) -> Transfer:
    # Both libraries have None or 0 for continuous time, and True, which is 1, for a period that is not given.
    return Transfer(_ratios_of(system), getattr(system, "dt", None) or None)
