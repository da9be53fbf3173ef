"""Polynomial kernels of elementary functions, made by Sollya, and Sollya's times for their errors."""
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from peers import Timing, output_of

# Function, interval, monomials, kind of error, and the format of the coefficients; without one they come from remez.
RECIPES = [
    ("exp(x)", "-0.35", "0.35", "0,...,11", "relative", "D"),
    ("exp(x)", "-1/128", "1/128", "0,...,5", "absolute", "D"),
    ("exp(x)", "-1/16", "1/16", "0,...,15", "relative", "DD"),
    ("expm1(x)", "-0.3", "0.3", "1,...,7", "relative", "SG"),
    ("2^x", "0", "1", "0,...,6", "relative", "SG"),
    ("log1p(x)", "-1/32", "1/32", "1,...,10", "relative", "D"),
    ("log(x)", "1", "2", "0,...,12", "absolute", ""),
    ("log2(1+x)", "-1/256", "1/256", "1,...,12", "relative", "DD"),
    ("sin(x)", "0", "0.79", "1,3,5,7,9,11,13", "relative", "D"),
    ("sin(x)", "-1", "1", "0,...,19", "absolute", ""),
    ("cos(x)", "0", "0.79", "0,2,4,6,8", "absolute", "SG"),
    ("tan(x)", "0", "0.4", "1,3,5,7,9,11,13,15,17", "relative", "D"),
    ("atan(x)", "0", "1", "0,...,14", "absolute", ""),
    ("asin(x)", "0", "0.5", "1,3,5,7,9,11,13,15,17,19,21", "relative", "D"),
    ("tanh(x)", "0", "0.55", "1,3,5,7,9,11", "relative", "SG"),
    ("sinh(x)", "0", "1", "1,3,5,7,9,11,13,15", "relative", "D"),
    ("erf(x)", "0", "1", "0,...,13", "absolute", ""),
    ("sqrt(x)", "1", "4", "0,...,9", "relative", ""),
    ("exp(-x^2)", "0", "2", "0,...,16", "absolute", ""),
    ("exp(sin(x))", "-0.5", "0.5", "0,...,14", "relative", "D"),
]


@dataclass
class Kernel:
    approximant: str
    function: str
    start: str
    end: str
    kind: str

    @property
    def error(self) -> str:
        return (
            f"({self.approximant})/({self.function}) - 1"
            if self.kind == "relative"
            else f"({self.approximant}) - ({self.function})"
        )

    @property
    def problem(self) -> str:
        return f"max abs({self.error})\ns.t. {self.start} <= x <= {self.end}\n"


def sollya(script: str, patience: float | None = None) -> list[str]:
    return output_of(
        "sollya", "--noprompt", "--warnonstderr", text=f"verbosity = 0!; {script} quit;", seconds=patience
    ).splitlines()


def make(function: str, start: str, end: str, monomials: str, kind: str, stored_as: str) -> Kernel:
    interval = f"[{'2^-60' if start == '0' and kind == 'relative' and monomials[0] == '1' else start}; {end}]"
    if stored_as:
        search = f"fpminimax({function}, [|{monomials}|], [|{stored_as}...|], {interval}, {kind})"
    elif kind == "relative":
        search = f"remez(1, [|{monomials}|], {interval}, 1/({function}))"
    else:
        search = f"remez({function}, [|{monomials}|], {interval})"
    (approximant,) = sollya(f"display = hexadecimal!; canonical = on!; {search};")
    return Kernel(approximant, function, start, end, kind)


def closing_bracket(text: str) -> int:
    depth = 0
    for index, character in enumerate(text):
        depth += {"(": 1, ")": -1}.get(character, 0)
        if depth == 0:
            return index
    raise ValueError(f"unbalanced brackets in {text[:40]}")


def read(path: Path) -> Kernel | None:
    """From `max abs(p - f)` or `max abs((p)/f - 1)` on an interval. Nothing for another form."""
    match = re.search(r"^max abs\((.*)\)\ns\.t\. (\S+) <= x <= (\S+)$", path.read_text(), re.M)
    if not match:
        return None
    error, start, end = match.groups()
    split = closing_bracket(error) + 1
    if error.endswith(" - 1") and error[0] == "(" and error[split] == "/":
        return Kernel(error[:split], error[split + 1 : -4], start, end, "relative")
    minus = re.search(r" - (?=\(*[a-wyz])", error)
    if not minus or error[: minus.start()].count("(") != error[: minus.start()].count(")"):
        return None
    return Kernel(error[: minus.start()], error[minus.end() :], start, end, "absolute")


def timed(kernel: Kernel, call: str, patience: float) -> Timing | None:
    """The best of three fresh runs, since Sollya remembers values. Nothing if it gives no number."""
    script = (
        f"prec = 512!; p = horner({kernel.approximant}); f = {kernel.function}; e = {'p/f - 1' if kernel.kind == 'relative' else 'p - f'};"
        f"I = [{kernel.start}; {kernel.end}]; prec = default!; t = time(r = {call}); t; sup(r);"
    )
    try:
        runs = [[float(line) for line in sollya(script, patience)] for _ in range(3)]
        seconds, value = min(runs)
    except (ValueError, subprocess.TimeoutExpired):
        return None
    return Timing(seconds, value) if 0 < value < float("inf") else None


def supnorm(kernel: Kernel, patience: float) -> Timing | None:
    return timed(kernel, f"supnorm(p, f, I, {kernel.kind}, 2^-30)", patience)


def dirtyinfnorm(kernel: Kernel, patience: float) -> Timing | None:
    return timed(kernel, "dirtyinfnorm(e, I)", patience)
