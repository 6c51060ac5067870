"""Runs the commands of cli/worked-case.md as they stand there.

usage: worked_case_test.py EBLOW_SOLVE
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = Path(sys.argv[1]).resolve()
ROOT = Path(__file__).resolve().parents[2]


class WorkedCase(unittest.TestCase):
    def test_each_step_succeeds_and_leaves_the_files_that_the_page_names(self):
        page = (ROOT / "cli/worked-case.md").read_text()
        steps = re.findall(r"```sh\n(.*?)```", page, re.S)
        self.assertGreater(len(steps), 5)
        environment = os.environ | {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            for name in "chip.gds", "writer.toml":
                shutil.copy(ROOT / "data" / name, folder)
            for step in steps:
                done = subprocess.run(["sh", "-ec", step], cwd=folder, env=environment,
                                      capture_output=True, text=True)
                self.assertEqual(done.returncode, 0, step + done.stdout + done.stderr)
            for name in re.findall(r"`([\w/.-]+\.[a-z]+)`", page):
                self.assertTrue((folder / name).is_file(), name)
            first, second = ((folder / chip / "table.csv").read_text().count("\n")
                             for chip in ("first", "second"))
            self.assertGreater(second, first)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
