"""What the tests with the outside judges share. Each takes EBLOW_SOLVE SHARED_DIR first."""

import argparse
import importlib
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

try:
    import klayout.db as db
except ImportError:
    print("skipped: KLayout's Python module is absent")
    sys.exit(77)

PROGRAM, SHARED = (Path(word).resolve() for word in sys.argv[1:3])
if not (SHARED / "check_stencil.py").exists():
    print(f"skipped: {SHARED / 'check_stencil.py'} is absent")
    sys.exit(77)
sys.path.append(str(SHARED))
check_job, check_stencil = map(importlib.import_module, ("check_job", "check_stencil"))

STENCIL_RULES = "clearance", "min_opening", "min_bridge", "max_overhang", "max_open_area"


def flags_for(rules):
    return [word for key, value in rules.items() for word in ("--" + key.replace("_", "-"), value)]


class JudgedTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *words, code=0):
        done = subprocess.run([PROGRAM, *map(str, words)], cwd=self.folder, capture_output=True,
                              text=True)
        self.assertEqual(done.returncode, code, f"{words}\n{done.stdout}{done.stderr}")
        return done

    def solve(self, *words):
        return json.loads(self.run_program(*words, "--threads", 1, "--json", "--quiet").stdout)

    def read(self, name):
        layout = db.Layout()
        layout.read(str(self.folder / name))
        return layout

    def bytes_of(self, name):
        return (self.folder / name).read_bytes()

    def broken_rules(self, stencil, rules):
        """For each rule that check_stencil.py finds broken, the characters."""
        verdict = check_stencil.check(argparse.Namespace(
            stencil=str(self.folder / stencil), **{key: rules.get(key) for key in STENCIL_RULES}))
        return {rule: names for rule, names in verdict.items() if names}

    def judge_job(self, chip, job, stencil, **writer):
        paths = {"layout": chip, "job": job, "stencil": stencil}
        return check_job.check(argparse.Namespace(
            **{key: str(self.folder / name) for key, name in paths.items()}, top=None, **writer))

    def save_again(self, stencil, name):
        """As another tool might: the name says how."""
        layout, options = self.read(stencil), db.SaveLayoutOptions()
        options.set_format_from_filename(name)
        options.oasis_compression_level = 10
        if name.startswith("renamed"):
            layout.clear_layer(layout.layer(102, 0))
            for cell in layout.each_cell():
                cell.name = f"X{cell.cell_index()}"
        if name.startswith("finer"):
            options.dbu = layout.dbu / 4
        if name.startswith("flat"):
            layout.top_cell().flatten(True)
        layout.write(str(self.folder / name), options)
