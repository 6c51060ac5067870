"""KLayout draws random layouts and saves stencils again; the two outside judges judge the results.

usage: klayout_jobs_test.py EBLOW_SOLVE SHARED_DIR [FIRST_SEED COUNT]
"""

import math
import random
import sys
import unittest

from judged import JudgedTest, db, flags_for

FIRST_SEED, COUNT = map(int, sys.argv[3:5] or (0, 8))
JOB = "--layer 1/0 --max-shot 0.15 --regions 3x2".split()
DESIGN = "--aperture 0.4 --aperture 0.3 --stencil 2x2 --effort 0.05".split()


def random_shape(chance, size, slants):
    x, y, w, h = (chance.randrange(20, size) for _ in range(4))
    kind = chance.randrange(6 if slants else 3)
    if kind == 0:
        return db.Box(x, y, x + w, y + h)
    if kind == 1:
        ring = db.Polygon(db.Box(x, y, x + w + 40, y + h + 40))
        ring.insert_hole(db.Box(x + 20, y + 20, x + w + 20, y + h + 20))
        return ring
    if kind == 2:
        return db.Path([db.Point(x, y), db.Point(x + w, y), db.Point(x + w, y + h)], 24, 12, 12)
    if kind == 3:
        return db.Polygon([db.Point(x, y), db.Point(x + w, y + 7), db.Point(x + 11, y + h)])
    disc = db.Polygon.ellipse(db.Box(x, y, x + w + 60, y + w + 60), 32)
    if kind == 4:
        hole = db.Polygon.ellipse(disc.bbox().enlarged(-20, -20), 32)
        disc.insert_hole(list(hole.each_point_hull()))
    return disc


def random_layout(seed):
    chance, slants = random.Random(seed), seed % 2 == 1
    layout = db.Layout()
    layer = layout.layer(1, 0)

    def place(parent, cell, spread, most, pitch):
        at = db.Vector(*(chance.randint(-spread, spread) for _ in range(2)))
        degrees = chance.choice([0, 90, 180, 270] + [30, 45] * slants)
        turn = db.ICplxTrans(chance.choice([1, 1, 1, 1.5, 2]), degrees, chance.random() < 0.3, at)
        steps = db.Vector(pitch + chance.randrange(pitch), 0), db.Vector(0, pitch)
        counts = chance.randint(1, most), chance.randint(1, most)
        parent.insert(db.CellInstArray(cell.cell_index(), turn, *steps, *counts))

    block, top = layout.create_cell("BLOCK"), layout.create_cell("TOP")
    for name in "ABC":
        leaf = layout.create_cell(name)
        for _ in range(3):
            leaf.shapes(layer).insert(random_shape(chance, 250, slants))
        place(block, leaf, 400, 1, 1)
        place(top, leaf, 5000, 8, 500)
    place(top, block, 5000, 3, 1500)
    for _ in range(4):
        top.shapes(layer).insert(random_shape(chance, 3000, slants))
    top.shapes(layout.layer(9, 0)).insert(db.Box(-20000, -19000, 21000, 20000))
    return layout


def random_rules(seed):
    """Each is left at its default, turned off, or given."""
    chance = random.Random(-seed - 1)
    most = {"clearance": 20, "min_opening": 30, "min_bridge": 30, "max_overhang": 200,
            "max_open_area": 60, "min_shot": 20, "tolerance": 10}
    rules = {key: chance.choice([0, 1, 1, 1]) * chance.randint(limit // 6, limit) / 1000
             for key, limit in most.items() if chance.random() < 0.7}
    if rules.get("tolerance", 0) >= 0.005:
        rules["shot_shapes"] = chance.choice(["rectangles", "triangles", "trapezoids"])
    return rules


class Jobs(JudgedTest):
    def judged_shots(self, summary, chip, job, stencil, rules):
        of_shots = {key: rules[key] for key in ("tolerance", "shot_shapes") if key in rules}
        verdict = self.judge_job(chip, job, stencil, layer="1/0", aperture=[0.4, 0.3],
                                 max_shot=0.15, min_shot=rules.get("min_shot", 0.008),
                                 regions="3x2", **of_shots)
        ours = summary["layers"]["1/0"]
        counts = "shots", "region_shots", "character_shots", "vsb_shots", "slivers"
        self.assertEqual([ours[key] for key in counts], [verdict[key] for key in counts])
        return sum(ours["region_shots"])

    def test_both_judges_pass_each_design_and_expose_gives_the_same_job(self):
        for seed in range(FIRST_SEED, FIRST_SEED + COUNT):
            rules = random_rules(seed)
            with self.subTest(seed=seed, rules=rules):
                ending = ["gds", "oas"][seed // 2 % 2]
                chip, stencil = f"chip.{ending}", f"out/stencil.{ending}"
                job = [*JOB, *flags_for(rules), "--tile", 1, "--format", ending]
                more = [[], ["--margin", 0.025], ["--mode", "rows"]][seed % 3]
                random_layout(seed).write(str(self.folder / chip))
                summary = self.solve("design", chip, *job, *DESIGN, *more, "-o", "out")
                self.assertEqual(self.broken_rules(stencil, rules), {})
                self.judged_shots(summary, chip, f"out/job-1.0.{ending}", stencil, rules)
                self.solve("expose", chip, stencil, *job, "-o", "again")
                self.assertTrue(self.bytes_of(f"again/job-1.0.{ending}")
                                == self.bytes_of(f"out/job-1.0.{ending}"))

    def test_a_stencil_that_was_saved_again_writes_the_same(self):
        random_layout(FIRST_SEED + 1).write(str(self.folder / "chip.gds"))
        summary = self.solve("design", "chip.gds", *JOB, *DESIGN, "-o", "out")
        designed = self.judged_shots(summary, "chip.gds", "out/job-1.0.gds", "out/stencil.gds", {})
        self.run_program("draw", "out/table.csv", "out/plan.json", "--patterns", "out/patterns.gds",
                         "--gds", "drawn.gds")
        for name in "drawn.gds", "renamed.gds", "finer.gds", "flat.gds", "saved.oas", "flat.oas":
            with self.subTest(stencil=name):
                if name != "drawn.gds":
                    self.save_again("out/stencil.gds", name)
                summary = self.solve("expose", "chip.gds", name, *JOB, "-o", "job")
                shots = self.judged_shots(summary, "chip.gds", "job/job-1.0.gds", "out/stencil.gds",
                                          {})
                self.assertLessEqual(shots, math.ceil(1.02 * designed))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
