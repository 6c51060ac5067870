"""Uses the reports in headless Chromium as a reader would. Usage: report_test.py EBLOW_SOLVE"""

import csv
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from browser import Browser

SKIPPED = 77
BINARY = Path(sys.argv[1]).resolve()
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

PLACED = ["</script>", "a&b <!--", "<img src=x onerror=alert(1)>"]
LEFT_OFF = "<b>加算</b>"
TITLE = "<i>&amp;.csv"


class ReportTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder, ignore_errors=True)
        cls.browser = Browser(CHROMIUM, cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def eblow(self, *words):
        result = subprocess.run([BINARY, *words], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)

    def write_table(self, top_blanks=(5, 5, 5, 5)):
        """The first three characters fill the stencil."""
        with (self.folder / TITLE).open("w", encoding="utf-8", newline="") as file:
            file.write("# stencil: 110 x 40\nname,width,height,blank_left,blank_right,blank_top,"
                       "vsb_shots,repeats_west,repeats_<u>east\n")
            for name, top, shots in zip([*PLACED, LEFT_OFF], top_blanks, (401, 301, 201, 11)):
                csv.writer(file).writerow([name, 40, 40, 5, 5, top, shots, 2, 3])

    def open(self, *words):
        self.eblow(*words, "--report", "report.html")
        self.browser.open(self.folder / "report.html")

    def tearDown(self):
        self.browser.settle()
        self.assertEqual(self.browser.events_named(
            "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"), [])
        requests = self.browser.events_named("Network.requestWillBeSent")
        urls = [one["request"]["url"] for one in requests]
        self.assertEqual([url for url in urls if not url.startswith("data:")],
                         [(self.folder / "report.html").as_uri()])
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('img, b, u').length"), 0)

    def search(self, text):
        self.browser.evaluate("{ const input = byId('search'); input.focus(); input.select() }")
        self.browser.call("Input.insertText", text=text)
        return self.browser.texts("#matches .name")

    def press_enter(self):
        self.browser.call("Input.dispatchKeyEvent", type="keyDown", key="Enter")
        self.browser.settle()

    def hover(self, right=0):
        x, y = self.browser.centre_of("#stencil")
        self.browser.mouse("mouseMoved", x + right, y)
        return self.browser.texts("#tooltip .name")

    def test_figures_hover_and_search(self):
        for top_blanks in (5, 5, 5, 5), (5, 6, 7, 8):  # rows, then free
            self.write_table(top_blanks)
            self.open(TITLE, "--shot-time", "500000")
            page = self.browser
            self.assertEqual(page.texts("h1"), [TITLE])
            self.assertEqual(page.texts("#figures strong")[:2], ["42", "0.021 s"])
            self.assertEqual(page.texts("#regions .slowest td"),
                             ["<u>east ◂ slowest", "", "2,742", "42", "0.021 s"])
            self.assertEqual(page.texts("#left-off td"), [LEFT_OFF, "11", "30", "50", "not chosen"])
            self.assertEqual(len(page.texts("#history circle")), 2)

            self.assertCountEqual(self.hover(-300) + self.hover() + self.hover(300), PLACED)
            self.assertEqual(self.search("加"), [LEFT_OFF])
            self.assertEqual(self.search("A&B"), [PLACED[1]])
            self.press_enter()
            self.assertEqual(self.hover(), [PLACED[1]])
            self.assertEqual(page.texts("#tooltip dd")[0], "1,500 shots")

    def test_zoom_and_pan(self):
        self.write_table()
        self.open(TITLE)
        left, middle = self.hover(-300), self.hover()
        x, y = self.browser.centre_of("#stencil")
        self.browser.mouse("mousePressed", x - 300, y, button="left", clickCount=1)
        self.browser.mouse("mouseMoved", x, y, button="left")
        self.browser.mouse("mouseReleased", x, y, button="left", clickCount=1)
        self.assertEqual(self.hover(), left)
        self.assertEqual(self.hover(300), middle)
        self.browser.mouse("mouseWheel", x, y, deltaX=0, deltaY=-600)
        self.assertEqual(self.hover(300), left)

    def test_an_empty_stencil(self):
        self.write_table()
        self.open(TITLE, "--stencil", "1x1")
        self.assertEqual(self.hover(), [])
        self.assertEqual(self.browser.texts("#left-off td:last-child"), ["too large"] * 4)

    def test_40000_candidates(self):
        self.eblow(*"generate --candidates 40000 --regions 2 --stencil 6300x6300 --mode rows "
                   "-o large.csv".split())
        self.open("large.csv", "--method", "greedy")
        name = self.browser.texts("#matches .name")[-1]
        self.assertEqual(self.search(name)[0], name)
        self.press_enter()
        self.assertEqual(self.hover(), [name])
        self.assertLess(self.browser.evaluate("document.querySelectorAll('*').length"), 3000)

    def test_the_curve_of_a_sweep(self):
        self.write_table()
        self.open("sweep", TITLE, *"--stencil 110x40 --stencil 40x40 -o curve.csv".split())
        self.assertEqual(len(self.browser.texts("#curve .plan circle")), 2)
        self.assertEqual(self.browser.texts("#sizes td:nth-child(3)"), ["1,542", "42"])
        x, y = self.browser.centre_of("#curve .plan circle")
        self.browser.mouse("mouseMoved", x, y)
        self.assertEqual(self.browser.texts("#tooltip .name"), ["40 × 40 µm"])

    def test_a_saved_plan_and_its_picture(self):
        self.write_table()
        self.eblow(TITLE, "-o", "plan.json")
        self.open("draw", TITLE, "plan.json", "--svg", "stencil.svg")
        self.assertIn("no history", self.browser.texts("#history-note")[0])
        titles = ElementTree.parse(self.folder / "stencil.svg").iterfind(".//{*}title")
        self.assertCountEqual([title.text for title in titles], PLACED)


if __name__ == "__main__":
    if not CHROMIUM:
        print("skipped: Chromium is absent")
        sys.exit(SKIPPED)
    unittest.main(argv=sys.argv[:1])
