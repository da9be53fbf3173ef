"""State-space models for the benchmark of peak gains, and Octave's time on them."""
import gzip
import json
import math
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io

from peers import Timing, output_of


@dataclass
class Model:
    name: str
    matrices: tuple[Any, ...]
    period: float = 0


def dense(states: int, channels: int) -> Model:
    """Normal entries, with A shifted until its slowest pole lies at -0.05."""
    rng = np.random.default_rng([states, channels])
    a = rng.normal(size=(states, states)) / math.sqrt(states)
    a -= (np.linalg.eigvals(a).real.max() + 0.05) * np.eye(states)
    shapes = (states, channels), (channels, states), (channels, channels)
    return Model("dense", (a, *(rng.normal(size=shape) for shape in shapes)))


def read(path: Path) -> Model:
    """JSON, gzipped or not, with A, B, C and D as lists of rows, and with dt for discrete time."""
    data = path.read_bytes()
    fields = json.loads(gzip.decompress(data) if path.suffix == ".gz" else data)
    matrices = tuple(np.array(fields[key], dtype=float) for key in "ABCD")
    return Model(path.name.split(".")[0], matrices, fields.get("dt") or 0)


def in_folder(folder: Path) -> list[Model]:
    paths = [path for path in sorted(folder.glob("*.json*")) if path.name != "answers.json"]
    return sorted(map(read, paths), key=lambda model: len(model.matrices[0]))


def octave(model: Model) -> Timing:
    """The best of three rounds of `norm`, on a system that is built beforehand."""
    with tempfile.NamedTemporaryFile(suffix=".mat") as file:
        scipy.io.savemat(file.name, dict(zip("ABCD", model.matrices)))
        script = (
            f"pkg load control; load('{file.name}'); plant = ss(A, B, C, D, {model.period}); norm(ss(-1, 1, 1, 0), inf);"
            "tic; gain = norm(plant, inf, 1e-9); calls = ceil(0.1 / toc); best = inf;"
            "for round = 1:3 tic; for k = 1:calls norm(plant, inf, 1e-9); end; best = min(best, toc / calls); end;"
            "printf('%.9g %.17g', best, gain);"
        )
        seconds, value = output_of("octave-cli", "--quiet", "--no-init-file", "--eval", script).split()
    return Timing(float(seconds), float(value))
