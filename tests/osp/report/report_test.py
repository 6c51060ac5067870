"""Uses the reports in headless Chromium as a reader would. Usage: report_test.py EBLOW_SOLVE"""

import csv
import json
import sys
import unittest
from xml.etree import ElementTree

from findings_test import FindingsTest  # noqa: F401 (it runs with these, in the same browser)
from page_test import CHROMIUM, PageTest
from reading_test import ReadingTest  # noqa: F401 (and so does this)
from small_layouts import combs, write_layout

SKIPPED = 77

PLACED = ["</script>", "a&b <!--", "<img src=x onerror=alert(1)>"]
LEFT_OFF = "<b>加算</b>"
TITLE = "<i>&amp;.csv"


class PlanReportTest(PageTest):
    def write_table(self, top_blanks=(5, 5, 5, 5)):
        """The first three characters fill the stencil."""
        with (self.folder / TITLE).open("w", encoding="utf-8", newline="") as file:
            file.write("# stencil: 110 x 40\nname,width,height,blank_left,blank_right,blank_top,"
                       "vsb_shots,repeats_west,repeats_<u>east\n")
            for name, top, shots in zip([*PLACED, LEFT_OFF], top_blanks, (401, 301, 201, 11)):
                csv.writer(file).writerow([name, 40, 40, 5, 5, top, shots, 2, 3])

    def open(self, *words):
        self.eblow(*words, "--report", "report.html")
        self.show("report.html")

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
            self.browser.press("Enter")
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
        self.browser.press("Enter")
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


class JobReportTest(PageTest):
    def run_jobs(self, *words, options, folder="out"):
        """Opens the report, and returns the summary."""
        summary = self.eblow(*words, *options.split(), "--max-shot", "1", "--json", "-o", folder)
        self.show(f"{folder}/report.html")
        return json.loads(summary)

    def design(self, *layouts, options="--layer 1"):
        return self.run_jobs("design", *layouts,
                             options=options + " --aperture 4 --stencil 12x12 --effort 0.01")

    def test_a_design_shows_the_figures_of_its_jobs(self):
        (self.folder / "private").mkdir(exist_ok=True)
        name = "<img src=x>&amp;加.gds"
        write_layout(self.folder / "private" / name, {1: combs(8), 2: [(0, 0, 900, 900)]})
        summary = self.design(f"private/{name}", options="--layer 1 --layer 2 --regions 3x2")
        page, layers = self.browser, summary["layers"].values()
        self.assertEqual(page.texts("h1"), [name])
        self.assertNotIn("private", self.report.read_text(encoding="utf-8"))
        self.assertEqual(self.numbers("#figures .card:first-child strong"), [summary["shots"]])
        self.assertIn(f" {summary['vsb_only_shots']:,}", page.texts("#figures .card")[0])
        self.assertEqual(self.numbers("#layers td:nth-child(3)"), [8 * 8 * 9, 1, 8 * 8 * 9 + 1])
        self.assertEqual(self.numbers("#layers td:nth-child(4)")[:2],
                         [sum(layer["region_shots"]) for layer in layers])
        self.assertEqual(self.numbers("#layers td:nth-child(6)")[:2],
                         [layer["vsb_shots"] for layer in layers])
        for index, part in enumerate([summary, *layers]):
            self.choose("region-layer", index)
            self.assertEqual(self.numbers("#job-regions td:nth-child(4)"), part["region_shots"])
        shown = page.evaluate("document.body.innerText")
        self.assertIn("not for every way to cut the layout", shown)
        self.assertNotRegex(shown, "optimal|Gap")

    def test_the_pictures_of_a_design(self):
        write_layout(self.folder / "chip.gds", {1: combs(8), 2: [(0, 0, 900, 900)]})
        summary = self.design("chip.gds", options="--layer 1 --layer 2")
        page = self.browser
        self.assertEqual(page.evaluate("sumOf(data.jobs[0].map.characterShots, (count) => count)"),
                         summary["layers"]["1/0"]["character_shots"])
        self.assertTrue(self.colours_in("map")[0] and self.colours_in("close-view")[0])
        best = page.texts("#best .name")
        pointed_at = {name for right in (0, 20, 40) for name in self.hover(right, "#close-view")}
        self.assertTrue(pointed_at & set(best))
        self.choose("map-shots", 2)
        self.assertFalse(self.colours_in("map")[0])
        self.choose("job", 1)
        self.assertEqual([self.colours_in("map"), self.colours_in("close-view")],
                         [[False, True]] * 2)

        page.evaluate("document.querySelector('#best button').click()")
        self.assertEqual(page.texts("#details .name"), best[:1])
        self.assertEqual(self.hover(), best[:1])

    def test_an_exposure_has_no_plan_and_depends_on_no_folder(self):
        for folder in "here", "there":
            (self.folder / folder).mkdir()
            write_layout(self.folder / folder / "chip.gds", {1: combs(8)})
        self.design("here/chip.gds")
        sections = "#layers td, #best span, #close-legend"
        designed = self.browser.texts(sections)
        pages = []
        for threads, folder in enumerate(["here", "there"], 1):
            self.run_jobs("expose", f"{folder}/chip.gds", "out/stencil.gds",
                          options=f"--layer 1 --threads {threads}", folder=f"{folder}/jobs")
            pages.append(self.report.read_bytes())
        self.assertEqual(pages[0], pages[1])
        self.assertEqual(self.browser.texts(sections), designed)
        self.assertEqual(self.browser.texts("#stencil, #bound-note"), [])

    def test_an_empty_stencil_and_a_name_that_is_not_utf8(self):
        write_layout(self.folder / "caf\udce9.gds", {1: [(0, 0, 900, 900)]})
        self.design("caf\udce9.gds")
        self.assertIn("caf\ufffd.gds", self.report.read_text(encoding="utf-8"))
        self.assertEqual(self.browser.texts("#figures strong"), ["1", "0.0%", "0", "1", "0"])
        self.assertEqual(self.browser.texts("#stencil-note"), ["12 × 12 µm, and empty."])
        self.assertEqual(self.browser.texts("#stencil, #best *"), [])

    def test_a_job_without_shots(self):
        there_and_back = 0, 0, 900, 0, 0, 900, 0, 0, 450, 450, 900, 0, 0, 0, 0, 900, 450, 450, 0, 0
        write_layout(self.folder / "chip.gds", {1: [there_and_back]})
        self.design("chip.gds", options="--layer 1 --regions 2x1")
        self.assertEqual(self.browser.texts("#figures strong"), ["0", "0", "0.0%", "0", "0", "0"])
        self.assertEqual(self.browser.texts("#no-shots, canvas"), ["This job has no shots."])
        self.assertNotRegex(self.browser.evaluate("document.body.innerText"), "NaN|undefined|∞")

    def test_many_jobs_and_regions_on_a_narrow_screen(self):
        far = 3_000_000
        layers = {layer: [*combs(2), (far, far, far + 500, far + 500)] for layer in range(1, 21)}
        layers[1] += [(x, y, x + 50 + x * y % 199, y + 50 + x * y % 197)
                      for x in range(9000, 24000, 301) for y in range(0, 15000, 301)]
        for folder in "old", "new":
            (self.folder / folder).mkdir()
            write_layout(self.folder / folder / "chip.gds", layers)
        page = self.browser
        self.narrow_to(380)
        summary = self.design("old/chip.gds", "new/chip.gds", options="--regions 64x64 --tile 1000 "
                              + " ".join(f"--layer {layer}" for layer in layers))
        self.assertLess(self.report.stat().st_size, 1_200_000)
        self.assertIn(page.evaluate("data.jobs[0].closeView.shapedPath.length"), range(1, 40_000))
        self.assertLess(page.evaluate("document.querySelectorAll('*').length"), 3000)
        self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"), 380)
        self.assertEqual(page.texts("#layers .name")[19:21],
                         ["chip.gds, 20/0", "chip.gds (2), 1/0"])
        self.assertEqual(self.numbers("#job-regions td:nth-child(4)"),
                         sorted(summary["region_shots"], reverse=True)[:64])
        page.evaluate("byId('all-regions').click()")
        self.assertEqual(self.numbers("#job-regions td:nth-child(4)"), summary["region_shots"])


if __name__ == "__main__":
    if not CHROMIUM:
        print("skipped: Chromium is absent")
        sys.exit(SKIPPED)
    unittest.main(argv=sys.argv[:1])
