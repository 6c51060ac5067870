"""Reads one report of a design and one of a plan: by keyboard, on paper, and in a narrow window."""

import json
import re

from page_test import PageTest
from printed_outlines import outlines_in
from small_layouts import combs, write_layout

DESIGN, PLAN = "out/report.html", "plan.html"
PLACED, LEFT_OFF = 16, 134


class ReadingTest(PageTest):
    @classmethod
    def setUpClass(cls):
        """Region 1 is slowest without a stencil, and region 2 with one."""
        super().setUpClass()
        unlike = [(x, y, x + 50 + x * y % 199, y + 50 + x * y % 197)
                  for x in range(33000, 63000, 2003) for y in range(0, 32000, 2003)]
        bars = [(x, y + dy, x + 3500, y + dy + 200) for x in range(0, 30000, 5000)
                for y in range(0, 30000, 5000) for dy in (0, 900, 3000)]
        write_layout(cls.folder / "chip.gds", {1: combs(8) + unlike, 2: bars})
        cls.summary = json.loads(cls.eblow(
            *"design chip.gds --layer 1 --layer 2 --regions 2x1 --aperture 4 --stencil 12x12 "
            "--effort 0.01 --max-shot 1 --json -o out".split()))
        # The boxes share blanks, so that their areas add up to more than the stencil's.
        lines = [f"c{i},40,40,10,10,10,10,2,{i + 1},1" for i in range(PLACED + LEFT_OFF)]
        (cls.folder / "table.csv").write_text("\n".join([
            "# stencil: 130 x 130",
            "name,width,height,blank_left,blank_right,blank_top,blank_bottom,vsb_shots,"
            "repeats_a,repeats_b", *lines, "(uncovered),40,40,0,0,0,0,1,70,90"]))
        cls.eblow("table.csv", "--effort", "0.05", "--report", PLAN)

    def figures(self):
        texts = self.browser.texts("#figures .card > *")
        return {texts[i]: texts[i + 1:i + 3] for i in range(0, len(texts), 3)}

    def tab_to(self, selector):
        for _ in range(80):
            self.browser.press("Tab")
            if self.browser.evaluate(f"document.activeElement.matches('{selector}')"):
                return
        self.fail(f"Tab does not reach {selector}")

    def pointed_at(self):
        return self.browser.texts("#tooltip > div")

    def picture(self, view):
        return self.browser.evaluate(f"byId('{view}').firstChild.toDataURL()")

    def test_the_headline_adds_up(self):
        self.show(DESIGN)
        before, after = self.numbers("#job-regions td:nth-child(3)"), self.summary["region_shots"]
        self.assertTrue(before[0] > before[1] and after[0] < after[1])
        saved = sum(before) - sum(after)
        figures = self.figures()
        self.assertEqual(figures["Shots, slowest region"], [
            f"{after[1]:,}",
            f"region 2; without a stencil, region 1 is slowest, with {before[0]:,}"])
        self.assertEqual(figures["Shots, all regions"],
                         [f"{sum(after):,}", f"{sum(before):,} without a stencil"])
        self.assertEqual(figures["Shots saved, all regions"],
                         [f"{saved / sum(before):.1%}", f"{saved:,} fewer shots"])
        self.assertEqual(sum(int(figures[f"{kind} shots"][0])
                             for kind in ("Character", "Shaped")), sum(after))
        self.assertNotIn("as fast", self.report.read_text(encoding="utf-8"))

    def test_selects_and_pictures_agree_after_back(self):
        self.show(DESIGN)
        state = "[...document.querySelectorAll('select')].map((one) => one.selectedIndex)"
        first = self.browser.evaluate(state), self.picture("map")
        for select in "region-layer", "job", "map-shots", "colouring":
            self.browser.evaluate(f"byId('{select}').focus()")
            self.browser.call("Input.dispatchKeyEvent", type="keyDown", key="ArrowDown",
                              windowsVirtualKeyCode=40)
        self.assertEqual(self.browser.evaluate(state), [1] * 4)
        self.browser.leave_and_come_back()
        self.assertEqual((self.browser.evaluate(state), self.picture("map")), first)

    def test_printed_pictures_are_whole_and_true(self):
        for name, die in (DESIGN, "data.jobs[0].map.die, "), (PLAN, ""):
            self.show(name)
            on_screen = self.picture("stencil")
            true = self.browser.evaluate(
                f"[{die}data.stencil].map((one) => one.width / one.height)")
            printed = list(outlines_in(self.browser.print_to_pdf()))
            self.assertEqual([one.is_whole for one in printed], [True] * len(true))
            for outline, proportion in zip(printed, true):
                self.assertAlmostEqual(outline.proportion, proportion, delta=0.01)
            self.browser.settle()
            self.assertEqual(self.picture("stencil"), on_screen)

    def test_the_keyboard_points_at_all_that_the_mouse_can(self):
        self.show(DESIGN)
        page = self.browser
        self.tab_to("#map")
        (cell,) = self.pointed_at()
        page.press("ArrowUp")
        self.assertRegex(self.pointed_at()[0], "Shaped shots")
        self.assertNotEqual(self.pointed_at(), [cell])

        self.choose("job", 1)
        self.tab_to("#close-view")
        page.press("n")
        self.assertIn("One shot in place of", self.pointed_at()[0])
        page.press("Escape")
        self.assertEqual(self.pointed_at(), [])

        self.tab_to("#best button")
        page.press("Enter")
        self.assertEqual(page.evaluate("document.activeElement.id"), "stencil")
        self.assertEqual(page.texts("#tooltip .name"), page.texts("#best .name")[:1])

        self.show(PLAN)
        self.tab_to("#stencil")
        page.press(*"+++")
        kept = set()
        for _ in range(PLACED):
            page.press("n", "Enter")
            kept.update(page.texts("#details .name"))
        self.assertEqual(kept, set(page.texts("#matches .name")))
        self.tab_to("#history")
        page.press("ArrowRight")
        self.assertIn("Lower bound", self.pointed_at()[0])

    def test_a_character_that_is_clicked_shows_despite_a_search(self):
        self.show(PLAN)
        x, y = self.browser.centre_of("#stencil")
        reach = self.browser.evaluate("byId('stencil').clientHeight") // 10
        opacity = f"""{{
            const canvas = byId('stencil').firstChild;
            const copy = new OffscreenCanvas(1, 1).getContext('2d');
            copy.drawImage(canvas, -canvas.width / 2 - {reach}, -canvas.height / 2 - {reach});
            copy.getImageData(0, 0, 1, 1).data[3] }}"""
        self.search("nothing")
        self.browser.settle()
        self.assertLess(self.browser.evaluate(opacity), 160)
        for kind in "mousePressed", "mouseReleased":
            self.browser.mouse(kind, x + reach, y + reach, button="left", clickCount=1)
        self.assertEqual(self.browser.evaluate(opacity), 255)

    def test_nothing_sticks_out_of_a_narrow_window(self):
        self.narrow_to(400)
        for name in DESIGN, PLAN:
            self.show(name)
            self.assertEqual(self.sticking_out(), [])
            self.assertGreater(self.browser.evaluate("byId('stencil').clientHeight"), 300)

    def test_the_pictures_of_a_job_are_explained(self):
        self.show(DESIGN)
        page = self.browser
        self.assertEqual(page.evaluate(
            "CHARACTER_SHADES.filter((shade) => !byId('close-legend').innerHTML.includes(shade))"),
            [])
        page.evaluate("""{
            window.written = [];
            const context = byId('map').lastChild.getContext('2d');
            context.fillText = (text) => written.push(text) }""")
        self.choose("map-shots", 2)
        self.assertEqual(page.evaluate("written")[:2], ["1", "2"])
        self.assertEqual(page.texts("#map-legend .key"), ["shaped"])
        most = page.evaluate("Math.max(...data.jobs[0].map.shapedShots)")
        brightest = re.search(r"The more shaped shots, the brighter; the brightest hold (\d+)",
                              page.texts("#map-note")[0])
        self.assertIn(int(brightest[1]), range(1, most + 1))

    def test_the_figures_and_lists_of_a_plan_are_explained(self):
        self.show(PLAN)
        page, figures = self.browser, self.figures()
        self.assertEqual(figures["Stencil area in use"][0], f"{PLACED * 20**2 / 130**2:.0%}")
        self.assertEqual(figures["Characters placed"],
                         [str(PLACED), f"of {PLACED + LEFT_OFF} candidates"])
        self.assertEqual(len(page.texts("#left-off tbody tr")), 100)
        self.assertIn(f"The first 100 of the {LEFT_OFF}", page.texts("#left-off-note")[0])
        self.assertEqual(self.search("uncovered"), [])
        self.search("c0")  # which saves one shot in each region
        page.press("Enter")
        self.assertEqual(page.texts("#details dd")[:2], ["2 shots", "1 shot"])
