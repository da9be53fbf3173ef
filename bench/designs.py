"""Approximations beside Sollya's remez, and filters beside SciPy's."""
import time
from dataclasses import dataclass
from typing import Any, Callable

from scipy import signal

from kernels import sollya
from peers import Timing

FUNCTIONS = [
    ("exp(x)", "0", "1"),
    ("log(1 + x)", "0", "1"),
    ("atan(x)", "0", "1"),
    ("erf(x)", "0", "2"),
    ("2^x", "-1/2", "1/2"),
]
DEGREES = [5, 10, 15, 20]


def best_of_three(call: Callable[[], Any]) -> tuple[float, Any]:
    runs = []
    for _ in range(3):
        start = time.perf_counter()
        result = call()
        runs.append(time.perf_counter() - start)
    return min(runs), result


def our_approximation(atomopt: Any, function: str, start: str, end: str, degree: int) -> Timing:
    """From the text to a checked proof."""
    text = f"find c[{degree + 1}], d; min d; abs(polyval(c, x) - {function}) <= d for x in [{start}, {end}]"
    seconds, found = best_of_three(lambda: atomopt.design(text))
    return Timing(seconds, found.value if found.status == "optimal" else None)


def sollya_approximation(function: str, start: str, end: str, degree: int) -> Timing:
    """The best of three fresh runs, since Sollya remembers values. Its error is sampled afterwards."""
    where = f"[{start}; {end}]"
    script = f"t = time(p = remez({function}, {degree}, {where})); t; dirtyinfnorm(p - {function}, {where});"
    seconds, error = min([float(line) for line in sollya(script)] for _ in range(3))
    return Timing(seconds, error)


@dataclass
class LowPass:
    taps: int
    pass_edge: float
    stop_edge: float

    @property
    def arguments(self) -> tuple[int, list[float], list[int]]:
        return self.taps, [0, self.pass_edge, self.stop_edge, 0.5], [1, 0]

    def sampled_error(self, taps: Any) -> float:
        frequencies, response = signal.freqz(taps, worN=2**19, fs=1)
        gains = abs(response)
        return float(
            max(abs(gains[frequencies <= self.pass_edge] - 1).max(), gains[frequencies >= self.stop_edge].max())
        )

    def ours(self, atomopt: Any) -> Timing:
        seconds, found = best_of_three(lambda: atomopt.fir(*self.arguments))
        return Timing(seconds, found.value if found.status == "optimal" else None)

    def scipy(self) -> Timing:
        seconds, taps = best_of_three(lambda: signal.remez(*self.arguments, fs=1))
        return Timing(seconds, self.sampled_error(taps))


FILTERS = [LowPass(101, 0.2, 0.25), LowPass(301, 0.1, 0.115), LowPass(1001, 0.1, 0.105)]
