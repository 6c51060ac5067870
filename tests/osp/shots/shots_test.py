"""Runs the manual's script on a list, and opens the report. Usage: shots_test.py EBLOW_SOLVE"""

import csv
import json
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "report"))
from browser import Browser  # noqa: E402
from small_layouts import combs, write_layout  # noqa: E402

BINARY = Path(sys.argv[1]).resolve()
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
MANUAL = HERE.parents[2] / "cli" / "shots.md"
TRIANGLE = (30_000, 0, 30_800, 0, 30_000, 800, 30_000, 0)
NAME = b"=<b>,"


class ShotsTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder, ignore_errors=True)
        write_layout(cls.folder / "combs.gds", {1: combs(5)})
        write_layout(cls.folder / "chip.gds", {1: [*combs(5), TRIANGLE, (0, 30_000, 70, 30_900)]})
        layer = "--layer 1 --max-shot 1 --threads 1"
        cls.run_here(BINARY, *f"design combs.gds {layer} --aperture 4 --stencil 5x5 "
                     "--effort 0.02 -o made".split())
        cls.rename_characters(cls.folder / "made" / "stencil.gds")
        cls.run_here(BINARY, *f"expose chip.gds made/stencil.gds {layer} -o job".split())
        cls.summary = json.loads(cls.run_here(
            BINARY, *"shots job/job-1.0.gds made/stencil.gds -o shots.csv --report shots.html "
            "--field 12 --backscatter-range 10 --backscatter-ratio 0.6 --dose 30 "
            "--current-density 20 --json".split()))
        with open(cls.folder / "shots.csv", encoding="utf-8", newline="") as file:
            cls.shots = list(csv.DictReader(file))

    @classmethod
    def run_here(cls, *words):
        return subprocess.run(words, cwd=cls.folder, check=True, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, text=True).stdout

    @staticmethod
    def rename_characters(stencil):
        """Puts NAME in front of each text record that names one."""
        def renamed(record):
            text = NAME + record[1].rstrip(b"\0")
            text += bytes(len(text) % 2)
            return (len(text) + 4).to_bytes(2, "big") + b"\x19\x06" + text
        stencil.write_bytes(re.sub(rb"(?s)\0.\x19\x06(CP_\w+\0?)(?=\0\x04\x11\0)", renamed,
                                   stencil.read_bytes()))

    def test_a_name_stays_text_in_a_spreadsheet(self):
        names = {shot["character"] for shot in self.shots} - {""}
        self.assertTrue(names)
        for name in names:
            self.assertTrue(name.startswith("'=<b>,CP_"), name)

    def test_the_manuals_script_converts_every_shot(self):
        page = MANUAL.read_text(encoding="utf-8")
        script = re.search(r"```python\n(.*?)```", page, re.S)[1]
        self.assertEqual(script.count("\n"), 10)
        self.assertIn(",".join(self.shots[0]) + "\n", page)
        lines = self.run_here(sys.executable, "-c", script, "shots.csv").splitlines()
        kinds = [line.split()[0] for line in lines]
        self.assertEqual(set(kinds), {"STAGE", "CHAR", "RECT", "POLY"})
        self.assertEqual(kinds.count("STAGE"), self.summary["fields"])
        self.assertEqual(len(lines), self.summary["fields"] + self.summary["shots"])
        self.assertIn("RECT 70 900 AT 0 6000", [line.partition(" DOSE")[0] for line in lines])

    @unittest.skipUnless(CHROMIUM, "Chromium is absent")
    def test_the_report_draws_and_tells_the_figures(self):
        page = Browser(CHROMIUM, self.folder / "profile")
        self.addCleanup(page.close)
        page.open(self.folder / "shots.html")
        self.assertEqual(page.texts("#figures strong")[0], str(self.summary["shots"]))
        self.assertEqual(page.texts("#uneven .name"),
                         [one["character"] for one in self.summary["uneven_characters"]])
        for view in "#dose-map", "#field-view":
            self.assertGreater(page.evaluate(
                f"{{ const canvas = document.querySelector('{view} canvas');"
                "canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)"
                ".data.filter((value, i) => i % 4 === 3 && value > 0).length }"), 5000)
        x, y = page.centre_of("#dose-map")
        terms = []
        for step in range(40, 70, 5):  # some fall between the shots
            page.mouse("mouseMoved", x - step, y + step)
            terms += page.texts("#tooltip dt")
        self.assertIn("Mean dose", terms)
        self.assertEqual(page.evaluate("document.querySelectorAll('b').length"), 0)
        self.assertEqual(page.events_named("Runtime.exceptionThrown", "Log.entryAdded"), [])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
