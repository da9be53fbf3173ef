"""Linear systems from tuples, arrays, SciPy and python-control, with their numbers kept exact."""
import itertools
import math
import numbers
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._errors import InputError
from ._numbers import as_fraction, number_text

MOST_STATES = 500

TextRows = list[list[str]]
Section = tuple[list[Any], list[Any]]
"""A numerator and a denominator, the highest coefficients first."""


@dataclass
class Model:
    """It has one of the first two."""

    matrices: list[TextRows] | None = None
    """A, B, C and D."""
    sections: list[list[list[Section]]] | None = None
    """For each output and input, the factors of the transfer function."""
    period: Any = None
    """The sampling period, or None in continuous time."""

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of outputs and inputs."""
        entries: Any = self.sections or self.matrices and self.matrices[3]
        return len(entries), len(entries[0])


def _coefficients(given: Any) -> list[Any]:
    descending = np.atleast_1d(np.asarray(given, dtype=object))
    if descending.ndim != 1 or len(descending) == 0:
        raise InputError("a numerator or a denominator must be one list of coefficients, the highest first")
    for coefficient in descending:
        as_fraction(coefficient)
    return list(descending)


def _section(numerator: Any, denominator: Any) -> Section:
    section = _coefficients(numerator), _coefficients(denominator)
    if not any(section[1]):
        raise InputError("the denominator is 0")
    return section


def _real_factors(given: Any) -> list[list[Any]]:
    roots = np.atleast_1d(np.asarray(given, dtype=complex))
    if roots.ndim != 1 or not np.isfinite(roots).all():
        raise InputError("zeros and poles must each be one list of finite numbers")
    if not np.array_equal(np.sort_complex(roots), np.sort_complex(roots.conj())):
        raise InputError("complex zeros and poles must come in exactly conjugate pairs; or pass system.to_tf()")
    pairs = [(Fraction(root.real), Fraction(root.imag)) for root in sorted(roots[roots.imag > 0], key=np.angle)]
    factors: list[list[Any]] = [[1, -2 * real, real**2 + imaginary**2] for real, imaginary in pairs]
    reals = [Fraction(root) for root in np.sort(roots[roots.imag == 0].real)]
    factors += [[1, -one - other, one * other] for one, other in zip(reals[::2], reals[1::2])]
    return factors + ([[1, -reals[-1]]] if len(reals) % 2 else [])


def _from_roots(zeros: Any, poles: Any, gain: Any) -> Model:
    sections = list(itertools.zip_longest(_real_factors(zeros), _real_factors(poles), fillvalue=[1])) or [([1], [1])]
    sections[0] = [as_fraction(gain) * coefficient for coefficient in sections[0][0]], sections[0][1]
    return Model(sections=[[sections]])


def _as_array(matrix: Any, name: str) -> Any:
    if hasattr(matrix, "toarray"):
        if max(matrix.shape) > MOST_STATES:
            raise InputError(f"{name} is past the limit of {MOST_STATES} rows or columns")
        return matrix.toarray()
    if isinstance(matrix, np.ma.MaskedArray) and np.any(matrix.mask):
        raise InputError(f"{name} has masked entries")
    return np.asarray(matrix) if isinstance(matrix, np.ndarray) else np.asarray(matrix, dtype=object)


def _entries_text(matrix: Any, name: str) -> TextRows:
    if matrix.dtype == np.float64 and np.isfinite(matrix).all():
        return [[number_text(entry) if entry else "0" for entry in row] for row in matrix.tolist()]
    rows = [["0"] * matrix.shape[1] for _ in matrix]
    for (i, j), entry in np.ndenumerate(matrix):
        try:
            rows[i][j] = number_text(entry)
        except InputError as error:
            raise InputError(f"{name} must be an array of real numbers: at [{i}, {j}], {error}") from None
    return rows


def _from_state_space(matrices: Any) -> Model:
    a, b, c, d = map(_as_array, matrices, "ABCD")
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
    states, inputs, outputs = len(a), b.shape[1], len(c)
    shapes = [matrix.shape for matrix in shaped]
    if shapes != [(states, states), (states, inputs), (outputs, states), (outputs, inputs)] or 0 in shapes[3]:
        given = ", ".join(f"{name} is {rows} by {columns}" for name, (rows, columns) in zip("ABCD", shapes))
        raise InputError(
            f"with n states, m inputs and p outputs, A must be n by n, B n by m, C p by n and D p by m; here {given}"
        )
    for size, word in (states, "states"), (inputs, "inputs"), (outputs, "outputs"):
        if size > MOST_STATES:
            raise InputError(f"this system has {size} {word}, which is past the limit of {MOST_STATES}")
    return Model(matrices=[_entries_text(matrix, name) for matrix, name in zip(shaped, "ABCD")])


def _is_table_of_sections(system: Any, is_discrete: bool) -> bool:
    """Two rows of six are also a numerator and a denominator, which a list or a tuple of them has always meant."""

    def is_row(row: Any) -> bool:
        return isinstance(row, (list, tuple, np.ndarray)) and np.asarray(row, dtype=object).shape == (6,)

    if isinstance(system, np.ndarray):
        is_table = system.ndim == 2 and system.shape[1] == 6
    else:
        is_table = isinstance(system, (list, tuple)) and all(map(is_row, system))
    if not is_table or len(system) == 0:
        return False
    is_normalized = all(row[3] == 1 for row in np.asarray(system))
    if len(system) != 2 or (isinstance(system, np.ndarray) and is_normalized):
        return True
    if isinstance(system, np.ndarray) or (is_discrete and is_normalized):
        raise InputError(
            "two rows of six numbers can be second-order sections or (b, a); write np.array(sos), with 1 in its fourth "
            "column, or signal.TransferFunction(b, a)"
        )
    return False


def _is_discrete_zeros_and_poles(system: Any) -> bool:
    """SciPy's cont2discrete gives (z, p, k, dt), which is as long as (A, B, C, D)."""
    if len(system) != 4 or any(hasattr(part, "toarray") for part in system):
        return False
    zeros, poles, gain, period = map(_as_array, system, "ABCD")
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


def _from_tuple(parts: Any, is_discrete: bool) -> Model | None:
    if len(parts) == 2:
        return Model(sections=[[[_section(*parts)]]])
    if len(parts) == 3 and np.isscalar(parts[2]):
        if not is_discrete:
            raise InputError(
                "this tuple can be (z, p, k) or (num, den, dt); write signal.ZerosPolesGain(z, p, k) or "
                "signal.TransferFunction(num, den, dt=dt). With dt= or fs= beside it, it is (z, p, k)"
            )
        return _from_roots(*parts)
    if len(parts) not in (4, 5):
        return None
    has_roots = _is_discrete_zeros_and_poles(parts)
    model = _from_roots(*parts[:3]) if has_roots else _from_state_space(parts[:4])
    model.period = (parts[-1] or None) if has_roots or len(parts) == 5 else None
    return model


def _from_object(system: Any) -> Model | None:
    def has(*names: str) -> bool:
        return all(hasattr(system, name) for name in names)

    if has("A", "B", "C", "D"):
        return _from_state_space((system.A, system.B, system.C, system.D))
    # python-control has a list for each output and input, and SciPy a row for each output.
    if has("num", "den") and np.iterable(system.den[0]):
        return Model(sections=[[[_section(*pair)] for pair in zip(*rows)] for rows in zip(system.num, system.den)])
    if has("num", "den"):
        return Model(sections=[[[_section(numerator, system.den)]] for numerator in np.atleast_2d(system.num)])
    return _from_roots(system.zeros, system.poles, system.gain) if has("zeros", "poles", "gain") else None


def positive_fraction(value: Any, name: str) -> Fraction:
    if not (isinstance(value, (numbers.Real, Decimal)) and 0 < float(value) < math.inf):
        raise InputError(f"{name} must be a positive number, not {value!r:.60}")
    return as_fraction(value)


def as_model(system: Any, period: Fraction | None = None) -> Model:
    """A period makes a tuple discrete. An object must then have the same, or leave its own open."""
    if _is_table_of_sections(system, period is not None):
        return Model(
            sections=[[[_section(row[:3], row[3:]) for row in np.asarray(system, dtype=object)]]], period=period or 1
        )
    is_tuple = isinstance(system, (tuple, list))
    model = _from_tuple(system, period is not None) if is_tuple else _from_object(system)
    if model is None:
        raise InputError(
            "a system is (num, den), (A, B, C, D), (z, p, k, dt), an array of second-order sections, SciPy's lti or "
            "dlti, or python-control's TransferFunction or StateSpace"
        )
    # Both libraries have None or 0 for continuous time, and True, which is 1, for a period that is not given.
    own = model.period if is_tuple else getattr(system, "dt", None) or None
    if own is None and period is not None and hasattr(system, "dt"):
        raise InputError("this system is continuous, so it takes no dt or fs; discretize it first")
    if own is not None and own is not True:
        own = positive_fraction(own, "the sampling period")
        if period is not None and not math.isclose(own, period, rel_tol=1e-12):
            raise InputError(f"this system has the sampling period {float(own):g}, not {float(period):g}")
    model.period = period or own
    return model
