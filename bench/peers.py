"""Times atomopt, PARI/GP, NumPy and CSDP, each without its process start-up."""
import functools
import json
import math
import re
import subprocess
import tempfile
import time
import timeit
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import scipy.fft
from numpy.polynomial import chebyshev, polynomial

Json = dict[str, Any]


@dataclass
class Timing:
    seconds: float
    value: float | str | None  # Text where it may lie beyond the range of doubles.
    label: Json = field(default_factory=dict)


def output_of(*command: object, text: str = "", seconds: float | None = None) -> str:
    return subprocess.run(
        [str(word) for word in command], input=text, capture_output=True, text=True, timeout=seconds, check=False
    ).stdout


def ours(build: Path, kind: str, path: Path) -> Timing:
    report = json.loads(
        output_of(
            build / "bench/atomopt_timer", "--benchmark_format=json", "--benchmark_min_time=0.15", f"{kind}:{path}"
        )
    )
    row = report["benchmarks"][0]
    label = json.loads(row["label"])
    return Timing(row["real_time"] / 1000, label["value"], label)


def pari(problem: Json, patience: float, bits: int) -> Timing:
    """A run cut off at `patience` has no value, and its time is a lower bound."""
    objective = problem["objective"]
    call = f"report({objective['text']}, [{', '.join(c['text'] for c in problem['constraints'])}], {bits});\n"
    call = re.sub(r"\d+(\.\d+|(?=e))(e-?\d+)?", lambda decimal: f"({Fraction(decimal[0])})", call)
    try:
        seconds, value = output_of(
            "gp",
            "-q",
            "-f",
            "-s",
            "2G",
            "-D",
            "nbthreads=1",
            Path(__file__).with_name("peer.gp"),
            text=call,
            seconds=patience,
        ).split()
    except subprocess.TimeoutExpired:
        return Timing(patience, None)
    return Timing(float(seconds), value)


def numpy_least(series: list[tuple[bool, np.ndarray]]) -> float:
    def roots(is_chebyshev: bool, coefficients: np.ndarray) -> np.ndarray:
        return chebyshev.chebroots(coefficients) if is_chebyshev else polynomial.polyroots(coefficients)

    def values(is_chebyshev: bool, coefficients: np.ndarray, x: np.ndarray) -> np.ndarray:
        return chebyshev.chebval(x, coefficients) if is_chebyshev else polynomial.polyval(x, coefficients)

    (is_chebyshev, objective), *constraints = series
    slope = chebyshev.chebder(objective) if is_chebyshev else polynomial.polyder(objective)
    found = np.concatenate([roots(is_chebyshev, slope), *(roots(*constraint) for constraint in constraints)])
    x = found.real[abs(found.imag) < 1e-7]
    for constraint in constraints:
        x = x[values(*constraint, x) >= -1e-9]
    return float(values(is_chebyshev, objective, x).min(initial=math.inf))


def numpy_roots(problem: Json) -> Timing | None:
    """Nothing for a matrix constraint."""
    parts = [problem["objective"], *problem["constraints"]]
    if not all("coefficients" in part for part in parts):
        return None
    series = [(part["chebyshev"], np.array(part["coefficients"])) for part in parts]
    with np.errstate(all="ignore"):
        calls, seconds = timeit.Timer(lambda: numpy_least(series)).autorange()
        return Timing(seconds / calls, numpy_least(series))


def cosine_transform(points: int) -> float:
    values = np.random.default_rng(0).normal(size=points)
    return min(timeit.repeat(lambda: scipy.fft.dct(values), number=10, repeat=3)) / 10


def run_process(*command: object) -> tuple[float, str]:
    """The least time of a few runs, and the output."""
    times: list[float] = []
    while not times or (len(times) < 15 and sum(times) < 0.6):
        start = time.perf_counter()
        text = output_of(*command)
        times.append(time.perf_counter() - start)
    return min(times), text


@functools.cache
def csdp_start_up() -> float:
    with tempfile.NamedTemporaryFile("w", suffix=".dat-s") as empty:
        return run_process("csdp", empty.name)[0]


def csdp(path: Path) -> Timing:
    seconds, text = run_process("csdp", path)
    value = re.search(r"Dual objective value: (\S+)", text)
    gap = re.search(r"Real Relative Gap: (\S+)", text)
    label = {"has_seven_digits": "Partial Success" not in text and (gap is None or abs(float(gap[1])) <= 1e-7)}
    return Timing(max(seconds - csdp_start_up(), 1e-5), float(value[1]) if value else None, label)


def our_program(program: Path, field_name: str, *words: object) -> Timing:
    """Timed as CSDP is: a fresh process that reads its file, less the start-up."""
    seconds, text = run_process(program, *words, "--json")
    answer = json.loads(text)
    return Timing(seconds - run_process(program, "--version")[0], answer[field_name], answer)


def octave_peak_gain(modes: list[tuple[float, float, float]]) -> Timing:
    """`norm` on the state-space form, which is built beforehand."""
    blocks = ", ".join(f"[0, 1; -{frequency}^2, -2*{damping}*{frequency}]" for _, damping, frequency in modes)
    inputs, outputs = "; ".join("0; 1" for _ in modes), ", ".join(f"{gain}, 0" for gain, _, _ in modes)
    script = (
        f"pkg load control; plant = ss(blkdiag({blocks}), [{inputs}], [{outputs}], 0); gain = norm(plant, inf, 1e-9);"
        "tic; for k = 1:200 norm(plant, inf, 1e-9); end; printf('%.9g %.17g', toc / 200, gain);"
    )
    seconds, value = output_of("octave-cli", "--quiet", "--no-init-file", "--eval", script).split()
    return Timing(float(seconds), float(value))
