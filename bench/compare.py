"""Runs atomopt beside PARI/GP, NumPy, Sollya, Octave and CSDP on the same problems, checks the answers, and prints Markdown tables."""
import argparse
import filecmp
import json
import math
import random
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean

import designs
import kernels
import models
import peers
import problems
import python_calls
import sums
from peers import Timing


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def agree(one: float | str | None, other: float | str | None, tolerance: float = 1e-6) -> bool:
    try:
        first, second = Fraction(str(one)), Fraction(str(other))
    except ValueError:  # No answer, or no finite one.
        return False
    return abs(first - second) <= Fraction(tolerance) * max(Fraction(1), first, -first)


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n\n| " + " | ".join(columns) + " |\n|" + "---|" * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def beside(ours: list[Timing], theirs: list[Timing | None]) -> str:
    """The peer's time, that time over ours, and how many of its answers are right."""
    known = [timing for timing in theirs if timing]
    if len(known) < len(ours):
        return "-"
    seconds = geometric_mean(timing.seconds for timing in known)
    ratio = seconds / geometric_mean(timing.seconds for timing in ours)
    right = sum(agree(a.value, b.value) for a, b in zip(ours, known))
    if len(ours) == 1 and known[0].value is None:
        return f"over {duration(seconds)}"
    return f"{duration(seconds)} ({float(f'{ratio:.3g}'):g}x)" + (
        f", {right} of {len(ours)} right" if right < len(ours) else ""
    )


class Bench:
    def __init__(self, arguments: argparse.Namespace, folder: Path) -> None:
        self.arguments = arguments
        self.folder = folder
        self.program = arguments.build / "atomopt"
        self.faults: list[str] = []

    def file(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def ours(self, kind: str, path: Path) -> Timing:
        return peers.ours(self.arguments.build, kind, path)

    def expect(self, holds: bool, fault: str) -> None:
        self.faults += [] if holds else [fault]

    def tier(self, name: str, seeded: dict[str, str]) -> list[Path]:
        if self.arguments.corpus:
            return sorted((self.arguments.corpus / name).glob("*.txt"))
        return [self.file(f"{key}.txt", text) for key, text in seeded.items()]

    def csdp_on_relaxation(self, path: Path) -> Timing:
        exported = self.folder / "relaxation.dat-s"
        mapping = json.loads(peers.output_of(self.program, "export", path, "-o", exported, "--json"))
        timing = peers.csdp(exported)
        sign = -1 if mapping["scale"] < 0 else 1
        return Timing(
            timing.seconds,
            sign * (mapping["offset"] + mapping["scale"] * (float("inf" if timing.value is None else timing.value))),
        )

    def pari(self, path: Path, ours: Timing) -> Timing:
        """With the least bits that give the right answer, since expanded polynomials cancel."""
        for bits in (128, 256, 512, 1024, 2048):
            theirs = peers.pari(ours.label, self.arguments.patience, bits)
            if theirs.value is None or agree(ours.value, theirs.value, 1e-9):
                break
        self.expect(
            ours.label["status"] == "optimal" and (theirs.value is None or agree(ours.value, theirs.value, 1e-9)),
            f"{path.name}: {ours.value} against PARI's {theirs.value}",
        )
        return theirs

    def solve_row(self, name: str, paths: list[Path]) -> None:
        ours = [self.ours("solve", path) for path in paths]
        pari = [self.pari(path, timing) for path, timing in zip(paths, ours)]
        shares = [sum(t.label["stages"][k] / sum(t.label["stages"]) for t in ours) / len(ours) for k in range(3)]
        row(
            name,
            duration(geometric_mean(timing.seconds for timing in ours)),
            " / ".join(f"{share:.0%}" for share in shares),
            beside(ours, list(pari)),
            beside(ours, [peers.numpy_roots(timing.label) for timing in ours]),
            beside(ours, [self.csdp_on_relaxation(path) if len(paths) > 1 else None for path in paths]),
        )

    def solve(self) -> None:
        table("solve", "Problems", "atomopt", "Atoms / proof / check", "PARI/GP", "NumPy", "CSDP")
        for name, seeded in (("everyday", problems.everyday()), ("matrix", problems.matrices())):
            paths = self.tier(name, seeded)
            self.solve_row(f"{name} ({len(paths)})", paths)
        for path in self.tier("large", problems.large()):
            self.solve_row(path.stem, [path])

    def methods(self) -> None:
        paths = self.tier("everyday", problems.everyday()) + self.tier("matrix", problems.matrices())
        table(f"Methods, on {len(paths)} everyday and matrix problems", "Method", "Time", "What the atoms did")
        covered, unmoved, moments = (
            [self.ours(kind, path) for path in paths] for kind in ("cover", "unmoved", "moments")
        )
        for name, timings in (("`cover`", covered), ("`cover` without the steps of Ceres", unmoved)):
            pieces = sum(timing.label["pieces"] for timing in timings) / len(timings)
            row(name, duration(geometric_mean(timing.seconds for timing in timings)), f"{pieces:.1f} pieces on average")
        closed, found = (sum(timing.label[key] for timing in moments) for key in ("closed", "found_all"))
        row(
            "`moments`",
            duration(geometric_mean(timing.seconds for timing in moments)),
            f"Every minimizer in {found} problems; the full dual gave the proof in {closed}",
        )
        for path, *timings in zip(paths, covered, unmoved, moments):
            self.expect(
                all(agree(timings[0].value, each.value, 1e-8) for each in timings), f"{path.name}: the methods differ"
            )

    def kernel_rows(self, name: str, made: list[kernels.Kernel]) -> None:
        ours = [self.ours("functions", self.file("kernel.txt", kernel.problem)) for kernel in made]
        self.expect(all(timing.label["status"] == "optimal" for timing in ours), f"one of the {name} is not decided")
        for peer in (kernels.supnorm, kernels.dirtyinfnorm):
            answered = [
                (mine, theirs) for mine, kernel in zip(ours, made) if (theirs := peer(kernel, self.arguments.patience))
            ]
            right = sum(agree(float(theirs.value or 0) / float(mine.value or 1), 1, 1e-8) for mine, theirs in answered)
            self.expect(peer != kernels.supnorm or right == len(answered), f"supnorm disagrees on one of the {name}")
            mine_mean, their_mean = (geometric_mean(timing.seconds for timing in side) for side in zip(*answered))
            row(
                f"{name} ({len(made)})",
                f"`{peer.__name__}`",
                f"{len(answered)}, {right} of them to 8 digits",
                duration(mine_mean),
                f"{duration(their_mean)} ({their_mean / mine_mean:.3g}x)",
            )

    def awkward(self) -> None:
        table("Awkward problems", "Problem", "atomopt", "PARI/GP")
        for path in self.tier("awkward", problems.awkward()):
            ours = self.ours("solve", path)
            row(path.stem, duration(ours.seconds), beside([ours], [self.pari(path, ours)]))

    def functions(self) -> None:
        table("Errors of approximations", "Kernels", "Sollya's", "Answers", "atomopt", "Sollya")
        self.kernel_rows("generated kernels", [kernels.make(*recipe) for recipe in kernels.RECIPES])
        if self.arguments.corpus:
            read = map(kernels.read, sorted((self.arguments.corpus / "functions").glob("libm-*.txt")))
            self.kernel_rows("libm kernels", [kernel for kernel in read if kernel])
        table("Sums of cosines", "Terms", "solve", "Pieces")
        for terms in (32, 128, 512):
            timing = self.ours("functions", self.file("filter.txt", problems.stop_band(terms)))
            self.expect(timing.label["status"] == "optimal", f"the sum of {terms} cosines is not decided")
            row(terms, duration(timing.seconds), timing.label["pieces"])

    def control(self) -> None:
        table("Sums of resonances", "Order", "atomopt", "Octave")
        ours, theirs = [], []
        for order in (4, 10, 20, 50):
            ours.append(self.ours("functions", self.file("gain.txt", problems.peak_gain(order))))
            theirs.append(peers.octave_peak_gain(problems.modes(order)))
            self.expect(agree(ours[-1].value, theirs[-1].value, 1e-8), f"Octave disagrees at order {order}")
            row(order, duration(ours[-1].seconds), beside(ours[-1:], [theirs[-1]]))
        row("Geometric mean", duration(geometric_mean(timing.seconds for timing in ours)), beside(ours, list(theirs)))

    def models(self) -> None:
        atomopt = python_calls.load(self.arguments.build)
        folder = self.arguments.models
        sizes = (10, 10), (20, 2), (50, 3), (100, 4), (200, 4), (500, 5)
        table("Peak gains", "Model", "States, inputs, outputs", "atomopt", "Octave")
        ours, theirs = [], []
        for model in models.in_folder(folder) if folder else [models.dense(*size) for size in sizes]:
            a, b, c, _ = model.matrices
            if folder and len(a) < 20:
                continue
            mine = python_calls.timed(lambda: atomopt.peak_gain(model.matrices, dt=model.period or None).value)
            if mine.value == math.inf:
                continue
            ours.append(mine)
            theirs.append(models.octave(model))
            self.expect(
                agree(float(mine.value or 0) / float(theirs[-1].value or 1), 1, 1e-7),
                f"Octave disagrees on {model.name}",
            )
            row(
                model.name, f"{len(a)}, {b.shape[1]}, {len(c)}", duration(mine.seconds), beside(ours[-1:], [theirs[-1]])
            )
        row("Geometric mean", "", duration(geometric_mean(each.seconds for each in ours)), beside(ours, list(theirs)))

    def measured_run(self, *words: object, output: Path) -> tuple[float, float]:
        """The seconds and the peak megabytes of one run of the program."""
        with output.open("w") as sink:
            done = subprocess.run(
                ["/usr/bin/time", "-f", "%e %M", self.program, *map(str, words)],
                stdout=sink,
                stderr=subprocess.PIPE,
                text=True,
                check=True,
            )
        seconds, kilobytes = done.stderr.split()[-2:]
        return float(seconds), float(kilobytes) / 1024

    def scaling(self) -> None:
        table(
            "Growth with the degree",
            "Chebyshev degree",
            "solve",
            "Exponent",
            "On [0, 10]",
            "Peak memory",
            "Reading a Horner form",
        )
        before: tuple[int, float] | None = None
        for degree in (1000, 2000, 5000, 10000):
            path = self.file("series.txt", problems.chebyshev(degree))
            timing = self.ours("solve", path)
            self.expect(timing.label["status"] == "optimal", f"degree {degree} is {timing.label['status']}")
            exponent = f"{math.log(timing.seconds / before[1]) / math.log(degree / before[0]):.2f}" if before else "-"
            before = before or (degree, timing.seconds)
            horner = self.file("horner.txt", "min " + "0.5 + x*(" * degree + "1" + ")" * degree)
            row(
                degree,
                duration(timing.seconds),
                exponent,
                duration(self.ours("solve", self.file("moved.txt", problems.on_interval(degree))).seconds),
                f"{self.measured_run('solve', path, output=self.folder / 'answer')[1]:.0f} MB",
                duration(self.ours("parse", horner).seconds) if degree <= 5000 else "-",
            )
        print(f"\nSciPy's DCT of 262,144 points takes {duration(peers.cosine_transform(262_144))}.")

    def sdp_row(self, name: str, ours: list[Timing], theirs: list[Timing]) -> None:
        self.expect(
            all(b.value is None or agree(a.value, b.value, 1e-4) for a, b in zip(ours, theirs)),
            f"{name}: CSDP disagrees",
        )
        mine, csdp = (geometric_mean(timing.seconds for timing in side) for side in (ours, theirs))
        row(name, duration(mine), f"{duration(csdp)} ({csdp / mine:.3g}x)")

    def sdp(self) -> None:
        table("Semidefinite programs", "Work", "atomopt", "CSDP")
        path = self.file("series.txt", problems.chebyshev(200).replace("-1 <= x <= 1", "x^2 <= 1"))
        optimum = json.loads(peers.output_of(self.program, "solve", path, "--json"))
        dual = peers.our_program(self.program, "gap", "dual", path, f"--at={optimum['points'][0]}")
        self.sdp_row(
            "`dual`, Chebyshev degree 200",
            [Timing(dual.seconds, optimum["value"] - dual.label["gap"])],
            [self.csdp_on_relaxation(path)],
        )
        for kind, name, text in (
            ("plain", "`bound`, plain, 100 signs", problems.quadratic(100, "{}^2 == 1")),
            ("products", "`bound`, products, box of 20", problems.quadratic(20, "0 <= {} <= 1")),
        ):
            path = self.file("quadratic.txt", text)
            timing = self.ours(kind, path)
            self.expect(timing.label["status"] == "proven", f"{name} is not proven")
            theirs = peers.csdp(path.with_name(path.name + ".dat-s"))
            self.sdp_row(name, [timing], [Timing(theirs.seconds, -float(theirs.value or 0))])
        paths = [self.file("hidden.dat-s", problems.hidden_blocks(10, 20, 6))]
        self.sdp_row(
            "`sdp`, size 200 hiding ten blocks",
            [peers.our_program(self.program, "value", "sdp", paths[0])],
            [peers.csdp(paths[0])],
        )
        if self.arguments.sdplib:
            self.sdplib_rows(sorted(self.arguments.sdplib.rglob("*.dat-s")))

    def sdplib_rows(self, paths: list[Path]) -> None:
        theirs = {path: peers.csdp(path) for path in paths}
        accurate = [path for path in paths if theirs[path].label["has_seven_digits"]]
        self.sdp_row(
            f"`sdp`, SDPLIB where CSDP has seven digits ({len(accurate)})",
            [self.ours("sdp", path) for path in accurate],
            [theirs[path] for path in accurate],
        )
        for path in sorted(set(paths) - set(accurate), key=lambda path: path.stem):
            ours = self.ours("sdp", path)
            row(f"`sdp`, {path.stem}: {ours.label['status']}", duration(ours.seconds), duration(theirs[path].seconds))

    def batch(self) -> None:
        rng = random.Random("batch")
        lines = self.folder / "batch.jsonl"
        with lines.open("w") as sink:
            for number in range(self.arguments.lines):
                print(
                    json.dumps(
                        {
                            "id": number,
                            "ascending": [round(rng.uniform(-5, 5), 3) for _ in range(6)],
                            "interval": [0, 1],
                        }
                    ),
                    file=sink,
                )
        table(f"batch, {self.arguments.lines:,} quintics", "Threads", "Time", "Speed-up", "Peak memory")
        runs = [
            self.measured_run("batch", lines, "--threads", threads, output=self.folder / f"out{threads}")
            for threads in (1, 2)
        ]
        for threads, (seconds, megabytes) in enumerate(runs, 1):
            row(threads, duration(seconds), f"{runs[0][0] / seconds:.2f}", f"{megabytes:.0f} MB")
        self.expect(
            filecmp.cmp(self.folder / "out1", self.folder / "out2", shallow=False),
            "the thread count changed batch's output",
        )

    def python(self) -> None:
        atomopt = python_calls.load(self.arguments.build)
        table("Python", "Work", "atomopt", "NumPy")
        for name, pairs in (
            ("`minimize`, a `Polynomial` of degree 10", [python_calls.one_call(atomopt, seed) for seed in range(5)]),
            ("`minimize_many`, 100,000 quintics", [python_calls.many_rows(atomopt, 100_000)]),
            (
                "`roots`, a `Chebyshev` of degree 100",
                [python_calls.real_roots(atomopt, 100, seed) for seed in range(3)],
            ),
            ("`roots`, a `Chebyshev` of degree 1,000", [python_calls.real_roots(atomopt, 1000, 0)]),
        ):
            ours, theirs = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
            self.expect(all(agree(a.value, b.value, 1e-9) for a, b in pairs), f"{name}: NumPy disagrees")
            row(name, duration(geometric_mean(timing.seconds for timing in ours)), beside(ours, list(theirs)))

    def sums(self) -> None:
        atomopt = python_calls.load(self.arguments.build)
        table("Sums over data", "Sum", "Rows", "atomopt", "Ten times the rows", "SciPy's local search")
        for name, make, rows in (
            ("`np.log1p((data - m)**2).sum()`", sums.cauchy_location, 10_000),
            ("A softmax temperature, 10 classes", sums.softmax_temperature, 300),
            ("`abs(data - m).sum() + m*m`", sums.absolute_deviations, 1000),
        ):
            (ours, local), (longer, _) = (
                python_calls.sum_over_data(atomopt, *make(count)) for count in (rows, 10 * rows)
            )
            self.expect(agree(ours.value, local.value, 1e-7), f"{name}: SciPy disagrees")
            row(
                name,
                f"{rows:,}",
                duration(ours.seconds),
                f"{duration(longer.seconds)} ({longer.seconds / ours.seconds:.1f} times)",
                duration(local.seconds),
            )

    def design(self) -> None:
        atomopt = python_calls.load(self.arguments.build)
        table("Best approximations", "Degree", "atomopt", "Sollya's `remez`", "Least factor")
        for degree in designs.DEGREES:
            ours = [designs.our_approximation(atomopt, *each, degree) for each in designs.FUNCTIONS]
            theirs = [designs.sollya_approximation(*each, degree) for each in designs.FUNCTIONS]
            for (name, *_), one, other in zip(designs.FUNCTIONS, ours, theirs):
                self.expect(
                    agree(float(one.value or 0) / float(other.value or 1), 1, 1e-4), f"{name}: Sollya disagrees"
                )
            least = min(other.seconds / one.seconds for one, other in zip(ours, theirs))
            row(
                degree, duration(geometric_mean(each.seconds for each in ours)), beside(ours, [*theirs]), f"{least:.2g}"
            )
        table("Filters", "Taps", "atomopt", "Proven error", "SciPy's `remez`", "Its sampled error")
        for each in designs.FILTERS:
            found, peer = each.ours(atomopt), each.scipy()
            self.expect(float(found.value or "inf") <= float(peer.value or 0), f"{each.taps} taps: SciPy is better")
            row(
                f"{each.taps:,}",
                duration(found.seconds),
                f"{found.value:.5g}",
                duration(peer.seconds),
                f"{peer.value:.5g}",
            )

    def flint(self) -> None:
        table("FLINT", "gcd(f, f')", "FLINT", "Euclid on GMP rationals")
        path = self.file("series.txt", problems.chebyshev(100))
        fast, plain = self.ours("gcd", path), self.ours("euclid", path)
        self.expect(fast.value == plain.value, "the two gcds differ")
        row("degree 100", duration(fast.seconds), duration(plain.seconds))


def main() -> int:
    sections = [
        "solve",
        "awkward",
        "functions",
        "models",
        "control",
        "methods",
        "scaling",
        "sdp",
        "batch",
        "python",
        "sums",
        "design",
        "flint",
    ]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(sections)}; by default all")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument(
        "--corpus",
        type=Path,
        help="a folder with everyday/, matrix/, large/, awkward/ and functions/, in place of the seeded problems",
    )
    parser.add_argument("--models", type=Path, help="a folder of state-space models, in place of the seeded ones")
    parser.add_argument("--sdplib", type=Path, help="a folder of SDPA files")
    parser.add_argument("--patience", type=float, default=30, help="seconds to wait for PARI/GP on one problem")
    parser.add_argument("--lines", type=int, default=1_000_000, help="problems in the batch")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"no such section: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments, Path(folder))
        for section in arguments.sections or sections:
            getattr(bench, section)()
    for fault in bench.faults:
        print(f"WRONG: {fault}")
    return int(bool(bench.faults))


if __name__ == "__main__":
    sys.exit(main())
