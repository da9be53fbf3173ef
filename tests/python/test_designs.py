import ctypes
import pickle
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx
from scipy import signal

import atomopt
from atomopt import approximate, fir, x


def is_proven(found):
    return atomopt.check(found.problem, found.proof).status == found.status


def test_a_design_has_exact_unknowns_and_pickles():
    found = atomopt.design("find symmetric P[2, 2], t; min t; P <= t*eye(2); P[0, 1] == 1/3; P >= 0")
    assert found.value == approx(2 / 3, rel=1e-6) and found.unknowns["P"][1][0] == Fraction(1, 3)
    assert found["P"].shape == (2, 2) and len(found.atoms[0].vector) == 2
    copy = pickle.loads(pickle.dumps(atomopt.design("find a; min a; a >= sin(x) for x in [0, 2]")))
    assert is_proven(copy) and ElementTree.fromstring(copy.plot()).tag.endswith("svg")


@pytest.mark.parametrize("f", [lambda t: t**4, "d^4", np.polynomial.Polynomial([0, 0, 0, 0, 1]), x**4])
def test_any_kind_of_function_is_approximated(f):
    found = approximate(f, (-1, 1), degree=3)
    assert found.value == approx(1 / 8, rel=1e-6) and is_proven(found)
    assert found.coefficients == approx([-1 / 8, 0, 1, 0], abs=1e-5)


def test_the_least_degree_comes_with_a_proof_for_one_less():
    found = approximate(np.log1p, (0, 1), error=1e-7)
    assert found.value <= 1e-7 < found.lesser.lower and found.lesser.degree == found.degree - 1
    assert is_proven(found.lesser)
    assert approximate(np.cos, (0, 1), error=1).lesser is None
    assert approximate(np.exp, (1, 2), error=1e-20, dtype=np.float32).status == "undecided"


def test_a_relative_error_is_bounded_beside_a_root():
    found = approximate(np.expm1, (-0.5, 0.25), degree=6, relative=True)
    grid = np.linspace(-0.5, 0.25, 1001)
    assert found.coefficients[0] == 0
    assert abs(found.polynomial(grid) / np.expm1(grid) - 1).max() == approx(found.value, rel=1e-3)


@pytest.mark.parametrize("basis", ["power", "chebyshev"])
def test_constraints_hold_on_all_the_bounds(basis):
    def constraints(p):
        return [p(0) == 0, p.deriv()(x) >= 0, abs(p) <= 1]

    found = approximate(np.sign, [(-1, -0.25), (0.25, 1)], degree=7, constraints=constraints, basis=basis)
    grid = np.concatenate([np.linspace(-1, -0.25, 500), np.linspace(0.25, 1, 500)])
    assert found.polynomial.deriv()(grid).min() == approx(0, abs=1e-4) and abs(found.polynomial(grid)).max() <= 1
    assert abs(found.polynomial(grid) - np.sign(grid)).max() == approx(found.value, rel=1e-6)


@pytest.mark.parametrize(
    "options", [{"degree": 5}, {"powers": [1, 3, 5], "dtype": np.float32}, {"degree": 6, "basis": "chebyshev"}]
)
def test_the_c_function_computes_the_polynomial(options, tmp_path):
    found = approximate(np.sin, (-0.5, 1), **options)
    (tmp_path / "kernel.c").write_text(found.to_c("kernel"))
    subprocess.run(["cc", "-shared", "-Wall", "-Werror", "kernel.c", "-o", "kernel.so"], cwd=tmp_path, check=True)
    kernel = ctypes.CDLL(tmp_path / "kernel.so").kernel
    kind = ctypes.c_float if "dtype" in options else ctypes.c_double
    kernel.restype, kernel.argtypes = kind, [kind]
    assert kernel(0.75) == approx(found.polynomial(0.75), rel=4 * np.finfo(found.coefficients.dtype).eps)


@pytest.mark.parametrize("numtaps", [30, 31])
@pytest.mark.parametrize(
    "options",
    [
        {"bands": [0, 1000, 1500, 3500], "desired": [1, 0], "weight": [1, 10], "fs": 8000},
        {"bands": [0.05, 0.45], "desired": [1], "type": "hilbert"},
        {"bands": [0, 0.2, 0.3, 0.45], "desired": [2, 0], "type": "differentiator"},
    ],
)
def test_filters_are_those_of_scipy_on_a_fine_grid(numtaps, options):
    found = fir(numtaps, **options)
    assert found.taps == approx(signal.remez(numtaps, **options, grid_density=256), abs=2e-5) and is_proven(found)


def test_a_limit_holds_between_the_bands():
    bands = [0, 0.29, 0.301, 0.36, 0.402, 0.5]
    free, tame = fir(200, bands, [0, 1, 0]), fir(200, bands, [0, 1, 0], limit=1)
    peaks = [abs(signal.freqz(each.taps, worN=2**14)[1]).max() for each in (free, tame)]
    assert peaks[0] > 1000 and peaks[1] <= 1 + tame.value + 1e-12 and free.upper < tame.lower


@pytest.mark.parametrize("desired", [[1, 0], [0, 1]])
def test_the_shortest_filter(desired):
    found = fir(None, [0, 0.125, 0.1875, 0.5], desired, error=0.01)
    assert found.value <= 0.01 < min(found.lesser.lower, found.lesser.lesser.lower)
    assert [each.numtaps for each in (found.lesser, found.lesser.lesser)] == [found.numtaps - 1, found.numtaps - 2]


def test_a_stopped_call_claims_nothing():
    found = fir(1001, [0, 0.2, 0.205, 0.5], [1, 0], time_limit=0)
    assert (found.status, found.stop_reason, found.proof) == ("undecided", "time_limit", "") and np.isnan(found.value)


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: approximate(np.exp, (0, 1)), "give the degree"),
        (lambda: approximate(np.exp, (0, None), 3), "finite bounds"),
        (lambda: approximate(np.exp, (1, 0), 3), "empty"),
        (lambda: approximate(np.exp, (0, 1), 2.5), "whole number"),
        (lambda: approximate(np.exp, (0, 1), powers=[1, 1]), "differ"),
        (lambda: approximate(np.exp, (0, 1), 3, dtype=int), "float32 or float64"),
        (lambda: approximate(np.exp, (0, 1), 3, constraints=lambda p: p * p <= 1), "product with an unknown"),
        (lambda: approximate(lambda t: t if isinstance(t, float) else t * t, (0, 2), 1), "faithfully"),
        (lambda: fir(11, [0, 0.2, 0.3, 0.3], [1, 0]), "band 1, from 0.3 to 0.3, is empty"),
        (lambda: fir(11, [0, 0.2, 0.3, 0.6], [1, 0]), "fs/2"),
        (lambda: fir(11, [0, 0.3, 0.2, 0.5], [1, 0]), "starts before"),
        (lambda: fir(11, [0, 0.2, 0.3, 0.5], [1]), "each band needs"),
        (lambda: fir(11, [0, 0.2], [1], [0]), "positive weight"),
        (lambda: fir(5000, [0, 0.2], [1]), "limit"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(atomopt.InputError, match=cause):
        call()
