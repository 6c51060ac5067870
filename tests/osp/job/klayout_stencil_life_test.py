"""design with --start, --keep, several sizes and --reduction, as KLayout and the judges see it.

usage: klayout_stencil_life_test.py EBLOW_SOLVE SHARED_DIR
"""

import csv
import itertools
import random
import shutil
import sys
import unittest

from judged import STENCIL_RULES, JudgedTest, check_job, db, flags_for

JOB = "--layer 1/0 --max-shot 0.25".split()
NO_RULES = flags_for(dict.fromkeys(STENCIL_RULES, 0))


def chip_of_cells(seed, unit=0.001):
    """Arrays of eight cells, each of which nearly fills an aperture of 1 um."""
    chance, layout = random.Random(seed), db.Layout()
    layout.dbu = unit
    top = layout.create_cell("TOP")
    for number in range(8):
        cell = layout.create_cell(f"C{number}")
        for bar in range(4):
            low, high = chance.randrange(0, 300, 10), chance.randrange(600, 950, 10)
            cell.shapes(layout.layer(1, 0)).insert(db.Box(bar * 240, low, bar * 240 + 100, high))
        top.insert(db.CellInstArray(cell.cell_index(), db.Trans(0, number * 2000),
                                    db.Vector(2000, 0), db.Vector(0, 2000), 3 + number, 1))
    return layout


class StencilLife(JudgedTest):
    def setUp(self):
        super().setUp()
        for seed, name in enumerate(("first.gds", "second.gds")):
            chip_of_cells(seed).write(str(self.folder / name))

    def design_line(self, chip, size, *more):
        return ["design", chip, *JOB, "--aperture", 1, "--effort", 0.02, "--stencil", size, *more]

    def design(self, *words):
        return self.solve(*self.design_line(*words))

    def exposed_shots(self, chip, stencil):
        return self.solve("expose", chip, stencil, *JOB, "-o", "exposed")["shots"]

    def characters(self, stencil):
        """For each name, the box and the openings where they lie, in nm."""
        layout = self.read(stencil)
        found = {}
        for one in layout.top_cell().each_inst():
            place = db.ICplxTrans(db.DCplxTrans(1000) * one.dcplx_trans * db.DCplxTrans(0.001))
            found[one.cell.name] = [
                sorted(map(str, check_job.flat(one.cell, layer, 0.001).transformed(place).merged()))
                for layer in (check_job.BOXES, check_job.OPENINGS)]
        return found

    def names_in(self, folder):
        root = self.folder / folder
        return sorted(str(path.relative_to(root)) for path in root.rglob("[!.]*"))

    def test_a_start_is_never_worse_than_expose_with_it(self):
        self.design("first.gds", "3x2", "-o", "old")
        for chip in "first.gds", "second.gds":
            for more in [], ["--keep"], ["--time-limit", 0], ["--mode", "rows"]:
                with self.subTest(chip=chip, more=more):
                    new = self.design(chip, "3x2", "--start", "old/stencil.gds", *more, "-o", "new")
                    self.assertLessEqual(new["shots"], self.exposed_shots(chip, "old/stencil.gds"))
                    self.assertEqual(self.broken_rules("new/stencil.gds", {}), {})

    def test_a_start_lends_its_shot_rules_and_warns_of_what_does_not_suit(self):
        old = self.design("first.gds", "3x2", "--tolerance", 0.01, "-o", "old")
        start = ["--start", "old/stencil.gds", "-o", "new"]
        self.assertEqual(self.design("first.gds", "3x2", *start)["rules"], old["rules"])
        for size, more, words in ("2x2", [], "lies outside"), ("3x2", ["--margin", 0.2], "margin"):
            done = self.run_program(*self.design_line("first.gds", size, *more, *start))
            self.assertRegex(done.stderr, words + ".*may take more shots")

    def test_kept_characters_stay_and_new_ones_fill_a_larger_stencil(self):
        self.design("first.gds", "3x2", "-o", "old")
        kept = self.characters("old/stencil.gds")
        self.run_program("draw", "old/table.csv", "old/plan.json", "--patterns", "old/patterns.gds",
                         "--gds", "drawn.gds")
        alone = self.exposed_shots("second.gds", "old/stencil.gds")
        for start in "old/stencil.gds", "drawn.gds", "saved.oas", "finer.gds", "flat.gds":
            if not (self.folder / start).exists():
                self.save_again("old/stencil.gds", start)
            for more in [], ["--mode", "rows"], ["--margin", 0.02]:
                with self.subTest(start=start, more=more):
                    new = self.design("second.gds", "4x4", "--start", start, "--keep", *more,
                                      "-o", "new")
                    now = self.characters("new/stencil.gds")
                    if start == "flat.gds":  # which has lost the names
                        self.assertTrue(all(one in now.values() for one in kept.values()))
                    else:
                        self.assertEqual({name: now.get(name) for name in kept}, kept)
                    self.assertLess(new["shots"], alone / 2)
                    self.assertEqual(self.broken_rules("new/stencil.gds", {}), {})
                    self.solve("check", "new/stencil.gds", "first.gds", "old/job-1.0.gds")
                    self.solve("check", "new/stencil.gds", "second.gds", "new/job-1.0.gds")

    def test_a_kept_stencil_serves_a_chip_of_another_unit(self):
        self.design("first.gds", "3x2", "-o", "old")
        chip_of_cells(1, 0.0005).write(str(self.folder / "fine.gds"))
        new = self.design("fine.gds", "4x4", "--start", "old/stencil.gds", "--keep", "-o", "new")
        self.assertLess(new["shots"], self.exposed_shots("fine.gds", "old/stencil.gds") / 2)
        self.solve("check", "new/stencil.gds", "first.gds", "old/job-1.0.gds")

    def test_new_characters_obey_the_rules_beside_kept_ones_that_break_them(self):
        self.design("first.gds", "3x2", *NO_RULES, "-o", "old")
        kept = self.characters("old/stencil.gds")
        rules = {"clearance": 0.02, "min_bridge": 0.05}
        done = self.run_program(*self.design_line("second.gds", "4x4", *flags_for(rules), "--start",
                                                  "old/stencil.gds", "--keep", "-o", "new"))
        self.assertIn("kept all the same", done.stderr)
        self.assertGreater(len(self.characters("new/stencil.gds")), len(kept) + 3)
        self.assertEqual(self.broken_rules("new/stencil.gds", rules),
                         self.broken_rules("old/stencil.gds", rules))
        self.solve("check", "new/stencil.gds", "first.gds", "old/job-1.0.gds", *NO_RULES)

    def test_a_stencil_that_cannot_be_kept_is_refused(self):
        self.design("first.gds", "3x2", "-o", "old")
        line = ["design", "second.gds", *JOB, "--start", "old/stencil.gds", "--keep", "-o", "new"]
        for aperture, size, mend in (1, "2x2", "at least 3x2"), (2, "9x9", "--aperture"):
            done = self.run_program(*line, "--aperture", aperture, "--stencil", size, code=2)
            self.assertIn(mend, done.stderr)
        self.assertFalse((self.folder / "new").exists())

    def test_a_start_in_the_output_folder_is_replaced_only_if_it_is_a_result(self):
        self.design("first.gds", "3x2", "-o", "out")
        shutil.copytree(self.folder / "out", self.folder / "own",
                        ignore=shutil.ignore_patterns(".*"))
        old = self.bytes_of("own/stencil.gds")
        self.design("second.gds", "4x4", "--start", "out/stencil.gds", "--keep", "-o", "out")
        self.solve("check", "out/stencil.gds", "first.gds", "own/job-1.0.gds")
        self.assertNotEqual(self.bytes_of("out/stencil.gds"), old)
        done = self.run_program(*self.design_line("second.gds", "4x4", "--start", "own/stencil.gds",
                                                  "-o", "own"), code=2)
        self.assertIn("would replace or remove this input", done.stderr)
        self.assertEqual(self.bytes_of("own/stencil.gds"), old)

    def test_the_curve_never_rises_and_a_rerun_leaves_no_mix(self):
        for sizes in ["1x1", "2x1", "2x2", "2.1x2", "3x3"], ["3x2", "1.5x5", "5x2"]:
            more = [word for size in sizes[:-1] for word in ("--stencil", size)]
            self.design("first.gds", sizes[-1], *more, "-o", "out")
            curve = list(csv.DictReader(self.bytes_of("out/curve.csv").decode().splitlines()))
            self.assertEqual([f"{row['width']}x{row['height']}" for row in curve], sizes)
            shots = [int(row["shots"]) for row in curve]
            # A stencil that is larger in area but narrower may truly hold fewer boxes.
            points = [(float(row["width"]), float(row["height"]), int(row["shots"]))
                      for row in curve]
            for smaller, larger in itertools.combinations(points, 2):
                if smaller[0] <= larger[0] and smaller[1] <= larger[1]:
                    self.assertLessEqual(larger[2], smaller[2], (smaller, larger))
            self.assertLess(shots[-1], shots[0])
            self.assertEqual([name for name in self.names_in("out") if "/" not in name],
                             sorted([*sizes, "curve.csv", "report.html"]))
            for size, count in zip(sizes, shots):
                job = self.solve("check", f"out/{size}/stencil.gds", "first.gds",
                                 f"out/{size}/job-1.0.gds")
                self.assertEqual(job["shots"], count)
        for folder in "out", "fresh":
            self.design("first.gds", "3x2", "-o", folder)
        self.assertEqual(self.names_in("out"), self.names_in("fresh"))

    def test_the_mask_is_the_stencil_enlarged(self):
        for factor in 10, 2.5:
            self.design("first.gds", "3x2", "--reduction", factor, "-o", "out")
            stencil, mask = self.read("out/stencil.gds"), self.read("out/stencil-mask.gds")
            for layer in check_job.OPENINGS, check_job.BOXES:
                image = check_job.flat(stencil.top_cell(), layer, 0.0001 / factor)
                self.assertFalse(image.is_empty())
                self.assertTrue((check_job.flat(mask.top_cell(), layer, 0.0001) ^ image).is_empty())
        self.run_program("expose", "first.gds", "out/stencil-mask.gds", *JOB, "-o", "job", code=2)
        self.design("first.gds", "3x2", "-o", "out")
        self.assertNotIn("stencil-mask.gds", self.names_in("out"))

    def test_klayout_names_each_layer_of_the_stencil(self):
        from klayout import lay
        self.design("first.gds", "3x2", "-o", "out")
        view = lay.LayoutView()
        view.load_layout(str(self.folder / "out/stencil.gds"))
        view.load_layer_props(str(self.folder / "out/stencil.lyp"))
        named = {(one.source_layer, one.source_datatype) for one in view.each_layer() if one.name}
        drawn = {(info.layer, info.datatype) for info in self.read("out/stencil.gds").layer_infos()}
        self.assertEqual(named, drawn)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
