"""Each folder includes only those before it, and the heavy libraries stay where they belong."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["model", "sdp", "moments", "duals", "atomic", "api", "cli", "python"]


def includes(folder):
    for path in sorted((ROOT / folder).rglob("*.?pp")):
        for name in re.findall(r'#include [<"]([^>"]+)', path.read_text()):
            yield str(path.relative_to(ROOT)), name


class Layout(unittest.TestCase):
    def test_a_folder_includes_no_later_one(self):
        for place, folder in enumerate(LAYERS):
            self.assertEqual([pair for pair in includes(folder) if pair[1].split("/")[0] in LAYERS[place + 1 :]], [])

    def test_the_checker_uses_the_model_alone(self):
        foreign = [
            pair for pair in includes("duals/check") if re.match(r"sdp/|moments/|duals/(?!check/)|Eigen|ceres", pair[1])
        ]
        self.assertEqual(foreign, [])

    def test_the_semidefinite_solver_knows_no_polynomials(self):
        ours = {name for _, name in includes("sdp") if re.match("model/|atomopt/", name)}
        general = (
            r"model/(arithmetic|components|numbers|random|vector_units|watch|text/source).hpp|atomopt/(numbers|sdp).hpp"
        )
        self.assertEqual([name for name in ours if not re.fullmatch(general, name)], [])

    def test_the_program_has_no_mathematics_and_no_json(self):
        self.assertEqual(
            [pair for pair in includes("cli") if re.match(r"sdp/|moments/|duals/|atomic/|.*json", pair[1])], []
        )

    def test_public_headers_need_only_boost_and_the_standard_library(self):
        self.assertEqual(
            [pair for pair in includes("include") if not re.fullmatch(r"atomopt/.*|boost/.*|\w+", pair[1])], []
        )

    def test_ceres_flint_and_arb_each_have_one_door(self):
        everything = [pair for folder in LAYERS for pair in includes(folder)]
        self.assertEqual({path for path, name in everything if name.startswith("ceres/")}, {"atomic/minimize.cpp"})
        self.assertEqual(
            {path for path, name in everything if re.match("flint/|arb", name)},
            {"model/flint.hpp", "model/enclosure/arb.hpp"},
        )
        users = {
            path.rsplit("/", 1)[0]
            for path, name in everything
            if re.match("model/enclosure/(?!evaluator|place|double_)", name)
        }
        self.assertEqual(users, {"model/enclosure"})


if __name__ == "__main__":
    unittest.main()
