"""Reads what the report of a job says of rules, slivers, time, the floor and several sizes."""

import json

from page_test import PageTest
from small_layouts import combs, write_layout

WRITER = "--max-shot 1 --json --threads 1"
DESIGN = f"design chip.gds --layer 1+2 --regions 2x1 --aperture 4 --effort 0.01 {WRITER}"
TIME = "--dose 30 --current-density 20 --settling 100 --field-time 50000 --field 10"


class FindingsTest(PageTest):
    @classmethod
    def setUpClass(cls):
        """Layer 2 has two slivers, to the upper right of the rest."""
        super().setUpClass()
        slivers = [(40000, y, 40020 + y // 3000, y + 700) for y in (30000, 39000)]
        write_layout(cls.folder / "chip.gds", {1: combs(8), 2: slivers})
        cls.summary = json.loads(cls.eblow(
            *f"{DESIGN} {TIME} --stencil 4.5x4.5 --stencil 12x12 -o out".split()))

    def rows(self, table):
        return self.browser.evaluate(f"[...document.querySelectorAll('#{table} tbody tr')]"
                                     ".map((row) => [...row.cells].map((one) => one.textContent))")

    def test_rules_settings_and_yardsticks(self):
        self.show("out/12x12/report.html")
        page, stencil = self.browser, self.summary["stencil"]
        rules = self.rows("rules")
        self.assertEqual(rules[1],
                         ["min-opening", "≥ 0.05 µm", f"{stencil['least_opening']} µm", "holds"])
        self.assertEqual(rules[4],
                         ["max-open-area", "off", f"{stencil['largest_open_area']} µm²", ""])
        settings = dict(zip(page.texts("#settings dt"), page.texts("#settings dd")))
        expected = {"layer": "1/0+2/0", "stencil": "12x12 µm", "min-shot": "0.05 µm",
                    "regions": "2x1", "dose": "30 µC/cm²", "effort": "0.01"}
        self.assertEqual({name: settings[name] for name in expected}, expected)
        plan = json.loads((self.folder / "out/12x12/plan.json").read_text())
        self.assertEqual(page.texts("#merged-shots, #plan-shots, #floor-shots"), [
            f"{self.summary['vsb_only_shots']} shots in the slowest region",
            str(plan["vsb_only_shots"]),
            f"{self.summary['floor_shots']} shots in the slowest region"])

    def test_slivers_are_counted_and_lie_in_their_place_on_the_map(self):
        self.show("out/12x12/report.html")
        self.assertEqual(self.rows("quality"), [["1/0", "2", "0", "0", "0 µm"]])
        self.assertIn("2 slivers", self.browser.texts("#map-legend .key"))
        self.choose("map-shots", 3)
        self.assertEqual(self.browser.texts("#map-legend .key"), ["2 slivers"])
        self.assertEqual(self.colours_in("map"), [False, False])
        chart = self.browser.evaluate("data.jobs[0].map")
        self.assertEqual([divmod(i, chart["columns"]) for i, n in enumerate(chart["slivers"]) if n],
                         [(y // chart["pitch"], 40.015 // chart["pitch"]) for y in (30.35, 39.35)])

    def test_seconds_are_those_of_the_summary(self):
        self.show("out/12x12/report.html")
        for table, key in ("after", "region_times"), ("before", "vsb_only_region_times"):
            rows = self.rows(f"times-{table}")
            self.assertEqual(len(rows), 2)
            for row, time in zip(rows, self.summary[key]):
                for shown, seconds in zip(row[1:], [*time.values(), sum(time.values())]):
                    self.assertAlmostEqual(float(shown), seconds, delta=seconds / 1000)
        self.assertIn("Time at dose 1", self.browser.texts("#figures .card")[0])

    def test_a_broken_rule_stands_out(self):
        self.eblow(*f"expose chip.gds out/12x12/stencil.gds --layer 1 --min-opening 0.4 {WRITER} "
                   "-o job".split())
        self.show("job/report.html")
        self.assertEqual(self.browser.texts("#rules .broken td"),
                         ["min-opening", "≥ 0.4 µm", "0.3 µm", "broken"])
        self.assertIn("It breaks min-opening.", self.browser.texts("#checked .broken")[0])
        self.assertEqual(self.browser.texts("#time-card, #floor-note, #plan-note"), [])

    def test_each_size_links_to_its_report(self):
        self.narrow_to(400)
        self.show("out/report.html")
        page = self.browser
        self.assertEqual(self.numbers("#sizes td:nth-child(3)"),
                         [size["shots"] for size in self.summary["sizes"]])
        self.assertEqual(page.texts("#curve g text"), ["floor", "checked jobs"])
        self.assertNotRegex(page.evaluate("document.body.innerText"), "plan|bound|Gap")
        self.assertEqual(page.evaluate("[...document.links].map((link) => link.href)"),
                         [(self.folder / "out" / size / "report.html").as_uri()
                          for size in ("4.5x4.5", "12x12")])
        for name in "out/report.html", "out/4.5x4.5/report.html":
            self.show(name)
            self.assertEqual(self.sticking_out(), [])
