"""Linear systems from tuples, SciPy and python-control, as transfer functions in problem text."""
import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._errors import InputError
from ._numbers import list_text, number_text


class OutOfTime(Exception):
    """The time limit was reached before the transfer functions were known."""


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


def _from_zeros_and_poles(zeros: Any, poles: Any, gain: Any) -> list[list[tuple[str, str]]]:
    return [[(f"({number_text(gain)})*{_from_roots(zeros)}", _from_roots(poles))]]


def _entries_text(matrix: Any, name: str) -> list[list[str]]:
    try:
        return [[number_text(entry) for entry in row] for row in matrix.tolist()]
    except InputError as error:
        raise InputError(f"{name} must be an array of real numbers: {error}") from None


def _from_state_space(matrices: Any, time_limit: float | None) -> list[list[tuple[str, str]]]:
    a, b, c, d = (np.asarray(matrix, dtype=object) for matrix in matrices)
    a, c = np.atleast_2d(a, c)
    b = b.reshape(-1, 1) if b.ndim < 2 else b
    if a.size == b.size == c.size == 0:
        d = np.atleast_2d(d)
        a, b, c = np.zeros((0, 0)), np.zeros((0, d.shape[1])), np.zeros((len(d), 0))
    elif d.size == 1 and d.item() == 0:
        d = np.zeros((len(c), b.shape[1]))
    shaped = [np.atleast_2d(matrix) for matrix in (a, b, c, d)]
    if any(matrix.ndim != 2 for matrix in shaped):
        raise InputError("A, B, C and D must be matrices")
    texts = [_entries_text(matrix, name) for matrix, name in zip(shaped, "ABCD")]
    converted = _native.transfer_matrix(texts[0], texts[1], texts[2], texts[3], time_limit)
    if converted is None:
        raise OutOfTime
    numerators, denominator = converted
    return [[(numerator, denominator) for numerator in row] for row in numerators]


def _is_discrete_zeros_and_poles(system: Any) -> bool:
    """SciPy's cont2discrete gives (z, p, k, dt), which is as long as (A, B, C, D)."""
    if not isinstance(system, (tuple, list)) or len(system) != 4:
        return False
    zeros, poles, gain, period = (np.asarray(part, dtype=object) for part in system)
    if (zeros.ndim, poles.ndim, gain.ndim, period.ndim) != (1, 1, 0, 0):
        return False
    if not isinstance(period.item(), numbers.Real) or not period.item() > 0:
        return False
    if len(zeros) == len(poles) <= 1:
        raise InputError(
            "this tuple can be (z, p, k, dt) or (A, B, C, D); write signal.ZerosPolesGain(z, p, k, dt=dt) or "
            "signal.StateSpace(A, B, C, D)"
        )
    return True


def _ratios_of(system: Any, time_limit: float | None) -> list[list[tuple[str, str]]]:
    def has(*names: str) -> bool:
        return all(hasattr(system, name) for name in names)

    if isinstance(system, (tuple, list)) and len(system) in (2, 4):
        return [[_ratio(*system)]] if len(system) == 2 else _from_state_space(system, time_limit)
    if has("A", "B", "C", "D"):
        return _from_state_space((system.A, system.B, system.C, system.D), time_limit)
    # python-control has a list for each output and input, and SciPy a row for each output.
    if has("num", "den") and np.iterable(system.den[0]):
        return [[_ratio(*pair) for pair in zip(*rows)] for rows in zip(system.num, system.den)]
    if has("num", "den"):
        return [[_ratio(numerator, system.den)] for numerator in np.atleast_2d(system.num)]
    if has("zeros", "poles", "gain"):
        return _from_zeros_and_poles(system.zeros, system.poles, system.gain)
    raise InputError(
        "a system is (num, den), (A, B, C, D), (z, p, k, dt), SciPy's lti or dlti, or "
        "python-control's TransferFunction or StateSpace"
    )


def as_transfer(system: Any, time_limit: float | None) -> Transfer:
    if _is_discrete_zeros_and_poles(system):
        return Transfer(_from_zeros_and_poles(*system[:3]), system[3])
    # Both libraries have None or 0 for continuous time, and True, which is 1, for a period that is not given.
    return Transfer(_ratios_of(system, time_limit), getattr(system, "dt", None) or None)
