"""Each folder includes only those before it, subfolders form no circle, and heavy libraries stay where they belong."""
import graphlib
import re
import unittest
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["model", "text", "check", "sdp", "moments", "duals", "atomic", "provers", "api", "cli", "python"]


def includes(*folders):
    for path in sorted(path for folder in folders for path in (ROOT / folder).rglob("*.?pp")):
        for name in re.findall(r'#include [<"]([^>"]+)', path.read_text()):
            yield str(path.relative_to(ROOT)), name


def matching(pattern, *folders):
    return [pair for pair in includes(*folders) if re.match(pattern, pair[1])]


def room_of(path):
    """Its folder. Beside subfolders, each header with its source is a room of its own."""
    folder = Path(path).parent
    has_subfolders = any(each.is_dir() and any(each.rglob("*.?pp")) for each in (ROOT / folder).iterdir())
    return str(Path(path).with_suffix("") if has_subfolders else folder)


class Layout(unittest.TestCase):
    def test_a_folder_includes_no_later_one(self):
        for place, folder in enumerate(LAYERS):
            self.assertEqual([pair for pair in includes(folder) if pair[1].split("/")[0] in LAYERS[place + 1 :]], [])

    def test_subfolders_form_no_circle(self):
        needs = defaultdict(set)
        for path, name in matching(f"({'|'.join(LAYERS)})/", *LAYERS):
            needs[room_of(path)] |= {room_of(name)} - {room_of(path)}
        order = list(graphlib.TopologicalSorter(needs).static_order())
        self.assertLess(order.index("model/polynomial"), order.index("provers/balls"))

    def test_the_model_and_the_duals_have_no_loose_files(self):
        self.assertEqual([path for folder in ("model", "duals") for path in (ROOT / folder).glob("*.?pp")], [])

    def test_trusted_code_uses_no_numerical_library(self):
        self.assertEqual(matching("Eigen|ceres|qd/", "model", "text", "check"), [])

    def test_the_manual_lists_the_trusted_folders_with_their_sizes(self):
        listed = dict(re.findall(r"\| `(\S+)/` \| ([\d,]+) \|", (ROOT / "docs/architecture.md").read_text()))
        sizes = defaultdict(int)
        for path in [path for folder in LAYERS[:3] for path in (ROOT / folder).rglob("*.?pp")]:
            sizes[str(path.parent.relative_to(ROOT))] += len(path.read_text().splitlines())
        self.assertEqual(set(listed), set(sizes))
        for folder, size in sizes.items():
            self.assertAlmostEqual(int(listed[folder].replace(",", "")), size, delta=100 + size / 10, msg=folder)

    def test_the_semidefinite_solver_knows_no_polynomials(self):
        general = r"model/support/|model/numbers/numbers.hpp|text/source.hpp|atomopt/(numbers|sdp).hpp"
        self.assertEqual(matching(f"(?!{general})(model|text|check|atomopt)/", "sdp"), [])

    def test_the_program_has_no_mathematics_and_no_json(self):
        self.assertEqual(matching("(check|sdp|moments|duals|atomic|provers)/|.*json", "cli"), [])

    def test_public_headers_need_only_boost_and_the_standard_library(self):
        self.assertEqual(matching(r"(?!atomopt/|boost/|\w+$)", "include"), [])

    def test_ceres_flint_and_arb_each_have_one_door(self):
        self.assertEqual({path for path, _ in matching("ceres/", *LAYERS)}, {"atomic/minimize.cpp"})
        doors = {"model/polynomial/flint.hpp", "model/enclosure/balls/arb.hpp"}
        self.assertEqual({path for path, _ in matching("flint/|arb", *LAYERS)}, doors)
        users = {room_of(path) for path, _ in matching("model/enclosure/balls/(?!evaluator|ball_matrix)", *LAYERS)}
        self.assertEqual(users, {"model/enclosure/balls"})


if __name__ == "__main__":
    unittest.main()
