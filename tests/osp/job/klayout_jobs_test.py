"""KLayout draws random layouts and saves stencils again; check_job.py judges the jobs for them.

usage: klayout_jobs_test.py EBLOW_SOLVE CHECK_JOB [FIRST_SEED COUNT]
"""

import argparse
import importlib.util
import json
import math
import random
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

PROGRAM, JUDGE = (Path(word).resolve() for word in sys.argv[1:3])
FIRST_SEED, COUNT = map(int, sys.argv[3:5] or (0, 6))
if not JUDGE.exists():
    print(f"skipped: {JUDGE} is absent")
    sys.exit(77)
SPEC = importlib.util.spec_from_file_location("check_job", JUDGE)
check_job = importlib.util.module_from_spec(SPEC)
SPEC.loader.exec_module(check_job)

JOB = "--layer 1/0 --max-shot 0.15 --regions 3x2 --threads 1 --json --quiet".split()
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


class Jobs(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def solve(self, *words):
        done = subprocess.run([PROGRAM, *words], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stdout}{done.stderr}")
        return done.stdout

    def judged_shots(self, printed, chip, job, stencil):
        paths = {"layout": chip, "job": job, "stencil": stencil}
        verdict = check_job.check(argparse.Namespace(
            **{key: str(self.folder / name) for key, name in paths.items()},
            layer="1/0", aperture=[0.4, 0.3], max_shot=0.15, min_shot=0.008, regions="3x2",
            top=None))
        ours = json.loads(printed)["layers"]["1/0"]
        self.assertEqual(ours, {key: verdict[key] for key in ours})
        return sum(ours["region_shots"])

    def test_the_judge_passes_each_job_and_counts_the_same_shots(self):
        for seed in range(FIRST_SEED, FIRST_SEED + COUNT):
            with self.subTest(seed=seed):
                ending = ["gds", "oas"][seed // 2 % 2]
                more = [[], ["--margin", "0.025"], ["--mode", "rows"]][seed % 3]
                random_layout(seed).write(str(self.folder / f"chip.{ending}"))
                printed = self.solve("design", f"chip.{ending}", *JOB, *DESIGN, *more,
                                     "--tile", "1", "--format", ending, "-o", "out")
                self.judged_shots(printed, f"chip.{ending}", f"out/job-1.0.{ending}",
                                  f"out/stencil.{ending}")

    def test_a_stencil_that_was_saved_again_writes_the_same(self):
        random_layout(FIRST_SEED + 1).write(str(self.folder / "chip.gds"))
        printed = self.solve("design", "chip.gds", *JOB, *DESIGN, "-o", "out")
        designed = self.judged_shots(printed, "chip.gds", "out/job-1.0.gds", "out/stencil.gds")
        self.solve("draw", "out/table.csv", "out/plan.json", "--patterns", "out/patterns.gds",
                   "--gds", "drawn.gds")
        for name in "renamed.gds", "finer.gds", "flat.gds", "saved.oas", "flat.oas":
            stencil, options = db.Layout(), db.SaveLayoutOptions()
            stencil.read(str(self.folder / "out/stencil.gds"))
            options.set_format_from_filename(name)
            options.oasis_compression_level = 10
            if name.startswith("renamed"):
                stencil.clear_layer(stencil.layer(102, 0))
                for cell in stencil.each_cell():
                    cell.name = f"X{cell.cell_index()}"
            if name.startswith("finer"):
                options.dbu = stencil.dbu / 4
            if name.startswith("flat"):
                stencil.top_cell().flatten(True)
            stencil.write(str(self.folder / name), options)
        for name in "drawn.gds", "renamed.gds", "finer.gds", "flat.gds", "saved.oas", "flat.oas":
            with self.subTest(stencil=name):
                printed = self.solve("expose", "chip.gds", name, *JOB, "-o", "job")
                shots = self.judged_shots(printed, "chip.gds", "job/job-1.0.gds", "out/stencil.gds")
                self.assertLessEqual(shots, math.ceil(1.02 * designed))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
