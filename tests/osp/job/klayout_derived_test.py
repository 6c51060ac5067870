"""Jobs of derived layers on random layouts, against KLayout's booleans and sizing.

`check` must also pass a job of the layer that KLayout derives, and fault one that is too wide.

usage: klayout_derived_test.py EBLOW_SOLVE [FIRST_SEED COUNT]
"""

import random
import re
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

PROGRAM = Path(sys.argv[1]).resolve()
FIRST_SEED, COUNT = map(int, sys.argv[2:4] or (0, 12))
ROUNDING = 2  # database units that a slanted edge may move
# Tiles of eight apertures, so that every layout has seams.
JOB = "--max-shot 0.15 --tile 1 --threads 1 --quiet".split()
DESIGN = "--aperture 0.4 --stencil 2x2 --effort 0.02".split()


def random_shape(chance, size, slants):
    x, y = chance.randrange(size), chance.randrange(size)
    w, h = chance.randrange(60, size), chance.randrange(60, size)
    kind = chance.randrange(7 if slants else 3)
    if kind == 0:
        return db.Box(x, y, x + w, y + h)
    if kind == 1:
        ring = db.Polygon(db.Box(x, y, x + w + 80, y + h + 80))
        ring.insert_hole(db.Box(x + 40, y + 40, x + w + 40, y + h + 40))
        return ring
    if kind == 2:
        return db.Path([db.Point(x, y), db.Point(x + w, y), db.Point(x + w, y + h)], 24, 12, 12)
    if kind == 3:
        return db.Polygon([db.Point(x, y), db.Point(x + w, y + 7), db.Point(x + 11, y + h)])
    if kind == 4:
        return db.Path([db.Point(x, y), db.Point(x + w, y + w), db.Point(x + w + h, y + w)], 70)
    disc = db.Polygon.ellipse(db.Box(x, y, x + w + 160, y + w + 160), 32)
    if kind == 5:
        hole = db.Polygon.ellipse(disc.bbox().enlarged(-60, -60), 32)
        disc.insert_hole(list(hole.each_point_hull()))
    return disc


def random_layout(chance, slants):
    layout = db.Layout()
    layers = [layout.layer(number, 0) for number in (1, 2, 3)]
    top = layout.create_cell("TOP")
    for name in "AB":
        leaf = layout.create_cell(name)
        for layer in layers * 2:
            leaf.shapes(layer).insert(random_shape(chance, 250, slants))
        at = db.Vector(chance.randint(-3000, 3000), chance.randint(-3000, 3000))
        turn = db.Trans(chance.randrange(4), chance.random() < 0.3, at)
        pitch = chance.choice([400, 800])
        top.insert(db.CellInstArray(leaf.cell_index(), turn, db.Vector(pitch, 0),
                                    db.Vector(0, pitch), chance.randint(2, 12), 6))
    for layer in layers:
        for size in 2000, 9000:
            top.shapes(layer).insert(random_shape(chance, size, slants))
    return layout


def flat(layout, number):
    region = db.Region()
    region.insert(layout.top_cell().begin_shapes_rec(layout.layer(number, 0)))
    return region


def random_derivation(chance, layout):
    """The flags, and what KLayout makes of them."""
    expression, region = "1/0", flat(layout, 1).merged()
    for number in range(2, 2 + chance.randrange(3)):
        sign = chance.choice("+-&")
        expression += f"{sign}{number}/0"
        other = flat(layout, number)
        region = {"+": region | other, "-": region - other, "&": region & other}[sign]
    bias = chance.choice([0, 1, -1]) * chance.randint(1, 25)
    flags = ["--layer", expression, "--bias", f"{bias / 1000}"]
    region = region.merged().sized(bias).merged()
    frame = layout.top_cell().bbox()
    if chance.random() < 0.4:
        x, y = chance.randint(-2000, 1000), chance.randint(-2000, 1000)
        frame = db.Box(x, y, x + chance.randint(4000, 9000), y + chance.randint(4000, 9000))
        sides = frame.left, frame.bottom, frame.right, frame.top
        flags += ["--window", ",".join(f"{side / 1000}" for side in sides)]
        region &= db.Region(frame)
    if chance.random() < 0.4:
        flags.append("--invert")
        region = db.Region(frame) - region
    return flags, region


class DerivedJobs(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def solve(self, *words):
        return subprocess.run([PROGRAM, *words], cwd=self.folder, capture_output=True, text=True)

    def check(self, folder, *flags):
        return self.solve("check", "out/stencil.gds", "chip.gds", f"{folder}/job-1.0.gds", *flags,
                          "--threads", "1").returncode

    def expose_as_drawn(self, region):
        """A job from a layer that another tool has derived."""
        layout = db.Layout()
        layout.create_cell("TOP").shapes(layout.layer(1, 0)).insert(region)
        layout.write(str(self.folder / "derived.gds"))
        done = self.solve("expose", "derived.gds", "out/stencil.gds", "--layer", "1/0", *JOB,
                          "-o", "other")
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_each_job_writes_what_klayout_derives(self):
        for seed in range(FIRST_SEED, FIRST_SEED + COUNT):
            chance, slants = random.Random(seed), seed % 2 == 1
            layout = random_layout(chance, slants)
            layout.write(str(self.folder / "chip.gds"))
            layout = db.Layout()
            layout.read(str(self.folder / "chip.gds"))
            flags, wanted = random_derivation(chance, layout)
            with self.subTest(seed=seed, flags=flags):
                done = self.solve("design", "chip.gds", *flags, *JOB, *DESIGN, "-o", "out")
                self.assertEqual(done.returncode, 2 if wanted.is_empty() else 0, done.stderr)
                if wanted.is_empty():
                    continue
                job = db.Layout()
                job.read(str(self.folder / "out/job-1.0.gds"))
                wrong = flat(job, 1) ^ wanted
                if slants:
                    wrong = wrong.sized(-ROUNDING)
                self.assertTrue(wrong.is_empty(), f"{wrong.count()}, as {wrong}")
                self.assertEqual(self.check("out"), 0)  # by the job's marks
                for error, code in (0, 0), (8 if slants else 1, 1):
                    self.expose_as_drawn(wanted.sized(error))
                    self.assertEqual(self.check("other", *flags), code)

    def test_the_shapes_that_vanish_are_counted(self):
        chance, layout = random.Random(FIRST_SEED), db.Layout()
        shapes = layout.create_cell("TOP").shapes(layout.layer(1, 0))
        for x in range(0, 12000, 300):
            for y in range(0, 6000, 300):
                side = chance.choice([20, 30, 40, 100, 200])
                box = db.Box(x, y, x + side, y + side)
                shapes.insert(chance.choice([db.Polygon(box), db.Polygon.ellipse(box, 8)]))
        layout.write(str(self.folder / "chip.gds"))
        drawn = flat(layout, 1)
        done = self.solve("design", "chip.gds", "--layer", "1/0", "--bias", "-0.025", *JOB, *DESIGN,
                          "-o", "out")
        counts = re.findall(r"(\d+) shapes or parts of shapes vanish", done.stderr)
        self.assertEqual(counts, [str(drawn.count() - drawn.sized(-25).count())], done.stderr)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
