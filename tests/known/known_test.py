"""Solves each problem in the folders beside this file, checks its proof, and compares both with answers.json.

The answers for polynomials are from root isolation in PARI/GP, and the others from closed forms or mpmath. `near` has
points that tie within the tolerance, `ties` allows any such points, and `width` is what an optimum of 0 may be off by.
"""
import json
import math
import os
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

PROBLEMS = [
    (listing.with_name(f"{name}.txt"), known)
    for listing in sorted(Path(__file__).parent.glob("*/answers.json"))
    for name, known in json.loads(listing.read_text()).items()
]


def atomopt(*words):
    output = subprocess.check_output([os.environ["ATOMOPT"], *words, "--json"])
    return json.loads(output, parse_float=Fraction)


def is_same_place(found, known):
    if found is None or known is None:
        return found is known
    return abs(Fraction(found) - Fraction(known)) * 10**9 <= (abs(Fraction(known)) or 1)


def without_match(places, others):
    return [place for place in places if not any(is_same_place(place, other) for other in others)]


class KnownAnswers(unittest.TestCase):
    def assert_bounds(self, result, known):
        self.assertEqual(result["status"], known["status"])
        if known["status"] != "optimal":
            return
        lower, value, upper = map(Fraction, (result["lower"], known["value"], result["upper"]))
        cut_off = abs(value) / 10**22
        self.assertLessEqual(lower, value + cut_off)
        self.assertLessEqual(value - cut_off, upper)
        self.assertLessEqual(upper - lower, max(abs(value) / 10**9, Fraction(known.get("width", 0))))

    def assert_minimizers(self, solution, known):
        self.assertEqual(without_match(known["points"], solution["points"]), [])
        if known["points"] and "ties" not in known:
            self.assertEqual(without_match(solution["points"], known["points"] + known.get("near", [])), [])
        if "attained" in known:
            self.assertEqual(solution["attained"], known["attained"])

    def assert_places(self, solution, places):
        """Each point lies in a place, and each place holds something that is listed."""
        ends = [
            (-math.inf if each["from"] is None else each["from"], math.inf if each["to"] is None else each["to"])
            for each in places
        ]
        listed = solution["points"] + [direction * math.inf for direction in solution.get("at_infinity", [])]
        self.assertEqual([point for point in listed if not any(start <= point <= end for start, end in ends)], [])
        if "optimal_intervals" not in solution:
            self.assertEqual(
                [(start, end) for start, end in ends if not any(start <= point <= end for point in listed)], []
            )

    def test_optima(self):
        optima = [(path, known) for path, known in PROBLEMS if "command" not in known]
        self.assertGreater(len(optima), 200)
        for path, known in optima:
            with self.subTest(f"{path.parent.name}/{path.stem}"), tempfile.NamedTemporaryFile() as proof:
                solution = atomopt("solve", path, "--proof", proof.name)
                self.assert_bounds(solution, known)
                checked = atomopt("check", path, proof.name)
                self.assert_bounds(checked, known)
                if known["status"] == "optimal":
                    self.assert_minimizers(solution, known)
                    self.assert_places(solution, checked["places"])

    def test_lists(self):
        lists = [(path, known) for path, known in PROBLEMS if known.get("command") in ("extrema", "roots")]
        self.assertGreater(len(lists), 20)
        for path, known in lists:
            with self.subTest(path.stem), tempfile.NamedTemporaryFile() as proof:
                found = atomopt(known["command"], path, "--proof", proof.name)
                checked = atomopt("check", path, proof.name)
                for name in {"minima", "maxima", "roots"} & set(found):
                    wanted = known["points" if name == "roots" else name]
                    for own, proven, point in zip(found[name], checked[name], wanted, strict=True):
                        for place in (own["point"], proven["from"], proven["to"]):
                            self.assertTrue(is_same_place(place, point), own)

    def test_feasible_sets(self):
        for path, known in [(path, known) for path, known in PROBLEMS if known.get("command") == "feasible"]:
            with self.subTest(f"{path.parent.name}/{path.stem}"):
                found = atomopt("feasible", path)
                for point, wanted in zip(found["points"], known["points"], strict=True):
                    self.assertTrue(is_same_place(point, wanted), found)
                for interval, wanted in zip(found["intervals"], known["intervals"], strict=True):
                    for end in ("from", "to"):
                        self.assertTrue(is_same_place(interval[end], wanted[end]), found)
                        self.assertEqual(interval[f"{end}_closed"], wanted[f"{end}_closed"])


if __name__ == "__main__":
    unittest.main()
