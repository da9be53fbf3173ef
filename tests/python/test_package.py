"""What Python users expect of any package, and the examples of the manual and the docstrings."""
import doctest
import json
import math
import os
import pickle
import pkgutil
import re
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import atomopt

ROOT = Path(__file__).resolve().parents[2]
# Endless minimizers far apart: this ends only at a limit.
ENDLESS = "min sin(x) + sin(sqrt(2)*x) + sin(pi*x), 0 <= x <= 1e6"


def run_examples(tests):
    runner, lines = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS), []
    for test in tests:
        runner.run(test, out=lines.append)
    assert runner.tries > 0 and runner.failures == 0, "".join(lines)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/design.md"])
def test_the_manual(page):
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.S))
    run_examples([doctest.DocTestParser().get_doctest(text, {}, page, page, 0)])


def test_the_docstrings():
    names = ["atomopt"] + [f"atomopt.{each.name}" for each in pkgutil.iter_modules(atomopt.__path__)]
    run_examples([test for name in names for test in doctest.DocTestFinder().find(sys.modules[name])])


@pytest.mark.parametrize(
    "command, text, more",
    [
        ("solve", "min abs(x) + abs(x - 1)", []),
        ("solve", "min 1/x", []),
        ("solve", "min sin(x)", []),
        ("solve", "min x, [x, 0; 0, -x] >= 0", []),
        ("feasible", "x^2 > 1", []),
        ("certify", "min x^4 - 3x^2 + x", ["1.1309"]),
        ("bound", "min x*y, x^2 <= 1, y^2 <= 1", []),
    ],
)
def test_results_have_the_fields_of_the_json_and_pickle(command, text, more):
    words = [os.environ["ATOMOPT"], command, "-e", text, "--json", *(f"--at={at}" for at in more)]
    fields = json.loads(subprocess.run(words, capture_output=True).stdout)
    result = getattr(atomopt, command)(text, *more)
    copy = pickle.loads(pickle.dumps(result))
    assert repr(copy) == repr(result) and len(repr(result)) < 160
    for name, value in fields.items():
        mine = getattr(copy, name)
        if name in ("lower", "upper") and value is not None:
            assert mine == Decimal(value)
        elif name in ("intervals", "optimal_intervals", "steps"):
            assert len(mine) == len(value)
        elif name != "solution":
            assert np.array_equal(mine, value), name


def test_a_pickled_result_keeps_its_proof_and_its_plot():
    result = pickle.loads(pickle.dumps(atomopt.peak_gain(([1], [1, 0.1, 1]))))
    assert atomopt.check(result.problem, result.proof) and result.stable
    assert ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")
    assert isinstance(pickle.loads(pickle.dumps(atomopt.InputError("why"))), ValueError)
    assert pickle.loads(pickle.dumps(atomopt.minimize_many([[0, 1]], (2, 3)))).value == 2


def test_results_without_an_optimum():
    assert atomopt.maximize("x").value == math.inf and math.isnan(atomopt.minimize("x", (1, 0)).x)
    stopped = atomopt.solve(ENDLESS, time_limit=0.05)
    assert (stopped.success, stopped.stop_reason, stopped.proof) == (False, "time_limit", "")
    assert atomopt.check("min x^2", "{").reason


@pytest.mark.parametrize(
    "call",
    [lambda: atomopt.solve(ENDLESS), lambda: atomopt.minimize_many(np.ones((100_000, 300)), (-1, 1))],
    ids=["one", "many"],
)
def test_another_thread_runs_meanwhile_and_can_interrupt(call):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        signal.signal(signal.SIGINT, previous)


def test_only_numpy_is_imported():
    code = "import atomopt, sys; atomopt.minimize(abs); print([name for name in ('scipy', 'sympy') if name in sys.modules])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
