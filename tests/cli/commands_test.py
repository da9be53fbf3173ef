"""The program as users run it. ATOMOPT names it."""
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

PROGRAM = str(Path(os.environ["ATOMOPT"]).resolve())
GAP = "s.t. -2x^4 + 4x^2 >= 1"
SLOW = "min " + " + ".join(f"{(k * k) % 17 - 8}*T({k}, x)" for k in range(20000)) + "\n-1 <= x <= 1"


class Commands(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *words, code=0, text=""):
        done = subprocess.run([PROGRAM, *words], input=text, capture_output=True, text=True, cwd=self.folder)
        self.assertEqual(done.returncode, code, done.stderr)
        return done

    def ask(self, *words, **options):
        done = self.run_program(*words, "--json", **options)
        self.assertEqual(done.stderr, "")
        return json.loads(done.stdout)

    def test_a_proof_is_accepted_for_its_problem_and_rejected_for_another(self):
        solved = self.ask("solve", "-", "--proof", "p.json", text=f"min x^2 {GAP}")
        self.assertEqual(list(solved), ["status", "route", "lower", "upper", "value", "points", "attained"])
        checked = self.ask("check", "-e", f"min x^2 {GAP}", "p.json")
        self.assertEqual(len(checked.pop("places")), 2)
        self.assertEqual(checked, {key: solved[key] for key in ("status", "lower", "upper")})
        self.assertIn("piece", self.run_program("check", "-e", f"min x^2 + x/9 - 1/9 {GAP}", "p.json", code=1).stderr)

    def test_lists_have_proofs_and_plots(self):
        for command, text in (("extrema", "x^3 - x"), ("roots", "x^3 == x"), ("feasible", "x^3 > x")):
            found = self.ask(command, "-e", text, "--proof", "p.json", "--plot", "p.svg")
            self.assertEqual(self.ask("check", "-e", text, "p.json")["status"], found["status"])
            self.run_program("check", "-e", text.replace("x^3", "x^3/4"), "p.json", code=1)

    def test_an_undecided_list_and_its_check_exit_with_1(self):
        found = self.ask("roots", "-e", "x*sin(x)", "--proof", "p.json", code=1)
        self.assertEqual(self.ask("check", "-e", "x*sin(x)", "p.json", code=1)["roots"], found["roots"])

    def test_a_bound_has_a_proof_too(self):
        problem = "max a*b s.t. a^2 + b^2 <= 2"
        self.assertTrue(self.ask("bound", "-e", problem, "--proof", "p.json")["proven"])
        self.assertAlmostEqual(float(self.ask("check", "-e", problem, "p.json")["upper"]), 1, places=6)

    def test_the_fields_of_each_command(self):
        problem = ("-e", f"min (x - 0.1)^2 {GAP}")
        self.assertEqual(self.ask("certify", *problem, "--at", "-0.5412")["verdict"], "local")
        self.assertEqual(len(self.ask("atoms", *problem, "--trace")["trace"][0]["atoms"]), 3)
        self.assertEqual(len(self.ask("dual", *problem, "--at", "1", "--scan", "--order", "3")["scan"]), 6)
        self.assertEqual(
            self.ask("dual", "--localizing", "0,1", "-e", "min x^2 s.t. -1 <= x <= 1", "--at", "0")["localizing"],
            [0, 1],
        )
        self.assertEqual(
            self.ask("feasible", "-e", "min k s.t. k^2 * (k - 1) >= 0, k < 2"),
            {
                "status": "feasible",
                "intervals": [{"from": 1, "to": 2, "from_closed": True, "to_closed": False}],
                "points": [0],
            },
        )

    def test_bad_usage_exits_with_2_and_names_the_cause(self):
        (self.folder / "p.txt").write_text("min x^2")
        for words, cause in [
            (["solve"], "no input"),
            (["solve", "missing.txt"], "missing.txt"),
            (["solve", "min x^2"], "-e"),
            (["solve", "."], "directory"),
            (["solve", "p.txt", "--tolerance", "0"], "positive"),
            (["solve", "p.txt", "--proof", "p.txt"], "already the input"),
            (["solve", "p.txt", "--plot", "no/such.svg"], "cannot write"),
            (["solve", "p.txt", "--time-limit", "-1"], "negative"),
            (["certify", "p.txt", "--at", "0,5"], "--at"),
            (["dual", "p.txt", "--at", "0", "--order", "99999"], "limit"),
            (["check", "p.txt"], "PROOF"),
            (["slove"], "slove"),
        ]:
            done = self.run_program(*words, code=2)
            self.assertIn(cause, done.stderr)
            self.assertEqual(done.stdout, "")
        self.assertEqual([(path.name, path.read_text()) for path in self.folder.iterdir()], [("p.txt", "min x^2")])

    def test_a_proof_sent_to_standard_output_does_not_replace_the_file_behind_it(self):
        with (self.folder / "log").open("w") as log:
            print("earlier", file=log, flush=True)
            subprocess.run([PROGRAM, "solve", "-e", "min x^2", "--proof", "/dev/stdout"], stdout=log, check=True)
        self.assertRegex((self.folder / "log").read_text(), r"(?s)^earlier.*atomopt-proof.*optimal: ")

    def shell(self, command):
        command = command.replace("atomopt", f"'{PROGRAM}'")
        return subprocess.run(command, shell=True, cwd=self.folder, capture_output=True, text=True)

    def test_no_output_harms_the_input_the_answer_or_a_read_only_file(self):
        for name in ("p.txt", "locked"):
            (self.folder / name).write_text("min x^2")
        (self.folder / "locked").chmod(0o444)
        os.link(self.folder / "p.txt", self.folder / "link")
        for command, cause in [
            ("solve - --proof p.txt < p.txt", "already the input"),
            ("solve /dev/stdin --plot p.txt < p.txt", "already the input"),
            ("solve - --proof /dev/stdin < p.txt", "already the input"),
            ("export p.txt -o link", "already the input"),
            ("solve p.txt --proof f > f", "own output"),
            ("solve p.txt --proof locked", "read-only"),
            ("batch p.txt >> p.txt", "the input file"),
        ]:
            done = self.shell(f"atomopt {command}")
            self.assertEqual(done.returncode, 2, command)
            self.assertIn(cause, done.stderr)
            self.assertEqual({(self.folder / name).read_text() for name in ("p.txt", "link", "locked")}, {"min x^2"})

    def test_a_file_sent_into_a_pipe_arrives_alone(self):
        for command, printed in [
            ("export -e 'min x^4 - x' -o /dev/stdout | atomopt sdp -", "optimal (an estimate)"),
            ("export -e 'min x^4 - x' -o /dev/fd/1 | atomopt reduce - -o /dev/stdout | atomopt sdp -", "optimal"),
            ("solve -e 'min x^4 - x' --proof /dev/stdout | atomopt check -e 'min x^4 - x' -", "proof accepted"),
        ]:
            self.assertIn(printed, self.shell(f"atomopt {command}").stdout)

    @unittest.skipIf(os.environ.get("ATOMOPT_BUILD_TYPE") == "Sanitize", "the sanitizers cannot run under a memory cap")
    def test_running_out_of_memory_ends_with_a_message_and_keeps_earlier_answers(self):
        huge = "min (x + 1e9)^7000"
        lines = [{"id": number, "ascending": [number, 0, 1]} for number in range(300)] + [{"problem": huge}]
        (self.folder / "lines").write_text("".join(json.dumps(line) + "\n" for line in lines))
        for command, answers in [
            (f"solve -e '{huge}'", 0),
            ("batch lines --threads 1", 300),
            ("batch lines --threads 2", 300),
        ]:
            done = self.shell(f"ulimit -v 280000; timeout 60 atomopt {command}")
            self.assertEqual((done.returncode, done.stderr[:22]), (1, "atomopt: out of memory"))
            self.assertEqual([json.loads(line)["id"] for line in done.stdout.splitlines()], list(range(answers)))

    @unittest.skipIf(os.environ.get("ATOMOPT_BUILD_TYPE") == "Sanitize", "the sanitizers cannot run under a memory cap")
    def test_a_small_problem_ends_under_a_memory_cap(self):
        done = self.shell("ulimit -v 220000; timeout 60 atomopt solve -e 'min x^2'")
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_close_ends_are_printed_apart(self):
        narrow = ("-e", "(x - 1)*(x - 1 - 1e-20) < 0")
        self.assertIn("1 < x < 1.00000000000000000001\n", self.run_program("feasible", *narrow).stdout)
        self.assertIn(
            '"from": 1, "to": 1.00000000000000000001,', self.run_program("feasible", *narrow, "--json").stdout
        )
        wells = ("certify", "-e", "min (x - 1)^3 - 3e-40*(x - 1) s.t. x <= 1 + 3e-20", "--at", "1")
        for text in (self.run_program(*wells).stdout, self.run_program(*wells, "--json").stdout):
            ends = re.search(r'(?:best on|"minimum_on":) \[(.*?), (.*?)\]', text).groups()
            self.assertTrue(1 - Fraction("1e-20") < Fraction(ends[0]) < 1 + Fraction("1e-20") < Fraction(ends[1]))

    def test_an_undecided_answer_leaves_an_old_proof_alone(self):
        (self.folder / "p.json").write_text("old")
        self.assertEqual(
            self.ask("solve", "-e", "min x^2", "--time-limit", "0", "--proof", "p.json", code=1)["status"], "undecided"
        )
        self.assertEqual((self.folder / "p.json").read_text(), "old")

    def test_ctrl_c_after_the_progress_line_gives_undecided_with_a_bound(self):
        (self.folder / "slow.txt").write_text(SLOW)
        terminal, child_end = os.openpty()
        with subprocess.Popen(
            [PROGRAM, "solve", "slow.txt", "--json", "--tolerance", "1e-2000"],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=child_end,
        ) as child:
            os.close(child_end)
            self.assertIn(b"Ctrl-C", os.read(terminal, 200))
            child.send_signal(signal.SIGINT)
            answer = json.loads(child.communicate()[0])
        os.close(terminal)
        self.assertEqual((child.returncode, answer["status"], answer["reason"]), (1, "undecided", "cancelled"))
        self.assertLess(float(answer["lower"]), 0)

    def test_a_time_limit_ends_one_long_exact_step_with_the_usual_fields(self):
        answer = self.ask("solve", "-e", "min (x^2 - 2)^10000", "--time-limit", "0.2", code=1)
        self.assertEqual((answer["status"], answer["stop_reason"]), ("undecided", "time_limit"))

    def test_atoms_and_bound_list_points_in_several_variables(self):
        problem = "min a*b s.t. a^2 <= 1, b^2 <= 4"
        self.assertEqual(self.ask("bound", "-e", problem)["points"], [[-1, 2], [1, -2]])
        atoms = self.ask("atoms", "-e", problem)["atoms"]
        self.assertEqual([atom["position"] for atom in atoms], [[-1, 2], [1, -2]])

    def test_batch_answers_a_line_before_the_next_arrives(self):
        with subprocess.Popen([PROGRAM, "batch"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as child:
            for number in range(3):
                print(json.dumps({"id": number, "ascending": [number, 0, 1]}), file=child.stdin, flush=True)
                self.assertEqual(json.loads(child.stdout.readline())["value"], number)

    def test_the_report_points_out_an_isolated_point_of_a_matrix_inequality(self):
        self.assertIn("> 0", self.run_program("solve", "-e", "min k s.t. [k^2 - 4k, 0; 0, k] >= 0").stdout)
        self.assertNotIn("> 0", self.run_program("solve", "-e", "min k s.t. [k - 4, 0; 0, k] >= 0").stdout)

    def test_plots_are_svg_with_the_minimizers_inside_the_frame(self):
        for problem, dots in [
            (f"min x^2 {GAP}", 2),
            ("max 1e400*(κ - 1e9)*(1e9 + 1 - κ)", 1),
            ("min x^3", 0),
            ("min x s.t. x^2 < 0", 0),
            ("min 1", 1),
        ]:
            self.run_program("solve", "-e", problem, "--plot", "p.svg")
            plot = ElementTree.parse(self.folder / "p.svg").find(".//{*}g[@clip-path]")
            circles = plot.findall("{*}circle")
            self.assertEqual(len(circles), dots)
            self.assertTrue(all(0 < float(c.get("cx")) < 640 and 0 < float(c.get("cy")) < 300 for c in circles))
        self.run_program("dual", "-e", f"min x^6 {GAP}", "--at", "0.54", "--order", "1", "--plot", "p.svg")
        self.assertEqual(len(ElementTree.parse(self.folder / "p.svg").findall(".//{*}polyline")), 4)

    def test_the_moments_method_lists_its_candidates_and_draws_its_atoms(self):
        solved = self.ask("solve", "-e", f"min x^2 {GAP}", "--method", "moments", "--plot", "p.svg")
        self.assertEqual(
            [list(each) for each in solved["candidates"]], [["point", "value", "weight", "verdict", "duals"]] * 2
        )
        self.assertEqual(list(solved["candidates"][0]["duals"][0]), ["status", "order", "localizing", "reduced", "gap"])
        weights = ElementTree.parse(self.folder / "p.svg").findall(".//{*}g[@clip-path]")[1]
        heights = [float(dot.get("cy")) for dot in weights.findall("{*}circle")]
        for atom, height in zip(solved["atoms"], heights, strict=True):
            self.assertAlmostEqual((300 * 13 / 14 - height) / (300 * 12 / 14), atom["weight"], places=2)

    def test_csdp_and_sdpa_agree_with_us_on_exported_relaxations(self):
        for problem, order in [
            (f"min x^2 {GAP}", 2),
            (f"min (x - 0.1)^2 {GAP}", 2),
            (f"min x^2 - 1.2x^4 + x^6/2 {GAP}", 4),
            ("max x^3 - x s.t. [x^2 + 1, 1; 1, 5 - x^2] >= 0, x^2 <= 9", 2),
            ("min a*b s.t. a^2 + b^2 <= 2", 1),
        ]:
            mapping = self.ask("export", "-e", problem, "--order", str(order), "-o", "r.dat-s")
            optimum = self.ask("bound" if "a*b" in problem else "solve", "-e", problem)["value"]
            csdp = subprocess.run(["csdp", "r.dat-s"], cwd=self.folder, capture_output=True, text=True).stdout
            peers = [re.search(r"Dual objective value: (\S+)", csdp)[1]]
            # Debian 13 has no SDPA.
            if shutil.which("sdpa"):
                subprocess.run(["sdpa", "r.dat-s", "r.out"], cwd=self.folder, capture_output=True)
                peers.append(re.search(r"objValPrimal = (\S+)", (self.folder / "r.out").read_text())[1])
            self.ask("reduce", "r.dat-s", "-o", "reduced.dat-s")
            for value in (
                *peers,
                self.ask("sdp", "r.dat-s")["value"],
                self.ask("sdp", "reduced.dat-s")["value"],
            ):
                self.assertAlmostEqual(mapping["offset"] + mapping["scale"] * float(value), optimum, places=5)

    def test_the_example_in_each_help_page_runs(self):
        self.assertRegex(self.run_program("--version").stdout, r"atomopt \d+\.\d+")
        (self.folder / "problem.txt").write_text(f"min (x - 0.1)^2 {GAP}")
        commands = re.findall(r"^  (\w+)  +[A-Z]", self.run_program("--help").stdout, re.M)
        self.assertEqual(len(commands), 14)
        for command in commands:
            example = self.run_program(command, "--help").stdout.split("Example:\n  atomopt")[1]
            done = subprocess.run(f"'{PROGRAM}' {example}", shell=True, cwd=self.folder, capture_output=True, text=True)
            self.assertEqual((done.returncode, done.stderr), (0, ""), example)


if __name__ == "__main__":
    unittest.main()
