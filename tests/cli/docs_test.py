"""Runs the commands in the manual's `console` blocks, and compares what they print. ATOMOPT names the program.

A line "..." stands for any lines, and "..." within a line for any text.
"""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def pattern(shown):
    return "".join(
        r"(.*\n)*" if line == "..." else re.escape(line).replace(r"\.\.\.", ".*") + " *\n"
        for line in shown.splitlines()
    )


class Manual(unittest.TestCase):
    def test_commands_print_what_the_manual_shows(self):
        commands = 0
        for page in PAGES:
            with tempfile.TemporaryDirectory() as folder:
                shutil.copytree(ROOT / "examples", Path(folder) / "examples")
                for name in ("atomopt", "run"):
                    (Path(folder) / name).symlink_to(Path(os.environ["ATOMOPT"]).resolve())
                environment = os.environ | {"PATH": f"{folder}:{os.environ['PATH']}"}
                for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.S):
                    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                        done = subprocess.run(
                            command,
                            shell=True,
                            cwd=folder,
                            env=environment,
                            stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT,
                            text=True,
                        )
                        with self.subTest(page=page.name, command=command):
                            self.assertTrue(re.fullmatch(pattern(shown), done.stdout), done.stdout)
                        commands += 1
        self.assertGreater(commands, 20)

    def test_links_lead_to_files(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


if __name__ == "__main__":
    unittest.main()
