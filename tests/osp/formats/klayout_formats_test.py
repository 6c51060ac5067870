"""KLayout judges how we read paths and OASIS, and the GDSII and OASIS that we write.

Usage: klayout_formats_test.py EBLOW_SOLVE COPY_LAYOUT PUBLIC_LAYOUTS
With --all-layouts it takes every public layout, which needs minutes.
"""

import math
import random
import subprocess
import sys
import tempfile
import unittest
from itertools import pairwise
from pathlib import Path

SKIPPED = 77

try:
    from klayout import db
except ImportError as error:
    print(f"skipped: KLayout's Python module is absent ({error})")
    sys.exit(SKIPPED)

BINARY, COPY_LAYOUT, PUBLIC = (Path(word).resolve() for word in sys.argv[1:4])
PUBLIC_LAYERS = {"photonic/bragg-cavity.oas": (1, 0), "photonic/rings.oas": (1, 0)}
if "--all-layouts" in sys.argv:
    PUBLIC_LAYERS |= {
        "photonic/gratings-with-holes.gds.gz": (1, 0), "photonic/interferometers.gds.gz": (1, 0),
        "sky130_ppcpu.gds.gz": (68, 20), "sky130_microtapeout.gds.gz": (67, 20),
        "gf180_housekeeping.gds.gz": (34, 0), "gf180_sram512x8.gds.gz": (33, 0),
        "sg13g2_sram_test.gds.gz": (8, 0)}
# The level of the search for repetitions, compressed blocks, and strict tables.
OASIS_STYLES = [(0, False, False), (2, True, True), (10, True, False)]


def load(path):
    layout = db.Layout()
    options = db.LoadLayoutOptions()
    options.warn_level = 0  # paths of one point draw warnings
    layout.read(str(path), options)
    return layout


def flat(layout, layer):
    region = db.Region()
    region.insert(layout.top_cell().begin_shapes_rec(layout.layer(*layer)))
    return region


def outlines(region):
    """Each shape's corners, so that a shape that is split, doubled or joined shows."""
    return sorted(str(db.Polygon(list(one.each_point_hull()))) for one in region.each())


def save_oasis(layout, path, style):
    options = db.SaveLayoutOptions()
    options.format = "OASIS"
    options.oasis_compression_level, options.oasis_write_cblocks, options.oasis_strict_mode = style
    options.oasis_recompress = True
    layout.write(str(path), options)


def random_path(dice):
    spine = [db.Point(0, 0)]
    is_manhattan = dice.random() < 0.4
    for _ in range(dice.randint(0, 5)):
        angle = math.pi / 2 * dice.randrange(4) if is_manhattan else dice.uniform(0, 2 * math.pi)
        length = dice.randint(*dice.choice([(0, 0), (1, 60), (60, 200), (200, 900)]))
        spine.append(spine[-1] + db.Vector(round(length * math.cos(angle)),
                                           round(length * math.sin(angle))))
    width = dice.randint(20, 250)
    half = width // 2
    ends = dice.choice([(0, 0, False), (half, half, False), (half, half, True),
                        (dice.randint(-20, 150), dice.randint(-20, 150), False)])
    return db.Path(spine, width, *ends)


def random_shape(dice):
    width, height = 2 * dice.randint(1, 40), 2 * dice.randint(1, 40)
    kind = dice.randrange(6)
    if kind == 0:
        return db.Box(0, 0, width, dice.choice([width, height]))
    if kind == 1:
        return db.Path([db.Point(0, 0), db.Point(400, 0), db.Point(400, 300)], width,
                       *dice.choices([0, width // 2, -3], k=2))
    if kind == 2:
        return db.Polygon.ellipse(db.Box(0, 0, 9 * width, 9 * height), dice.choice([8, 40]))
    if kind == 3:
        corners = [(0, 0), (0, 90), (width, 90), (width, height), (99, height), (99, 0)]
    else:  # mostly at 45 degrees, as the compact types are
        left, right = dice.choices([0, height, -height, 7], k=2)
        base = max(dice.choice([0, 200]), left - right)
        corners = [(0, 0), (left, height), (base + right, height), (base, 0)]
    return db.Polygon([db.Point(*at) for at in corners]).transformed(db.Trans(dice.randrange(8)))


def random_places(dice):
    origin = db.Vector(dice.randint(-9000, 9000), dice.randint(-9000, 9000))
    across, up = dice.choice([(db.Vector(700, 0), db.Vector(0, 900)),
                              (db.Vector(700, 30), db.Vector(-50, 900))])
    columns, rows = dice.choices([1, 1, 2, 7], k=2)
    keeps = dice.choice([1, 0.6])
    return [origin + across * i + up * j for i in range(columns) for j in range(rows)
            if dice.random() < keeps]


def random_layout(dice):
    layout = db.Layout()
    cells = [layout.create_cell(f"cell{i}") for i in range(3)]
    for i, cell in enumerate(cells):
        for _ in range(40 if i > 0 else 4):
            shapes, shape = cell.shapes(layout.layer(1, dice.randrange(2))), random_shape(dice)
            for place in random_places(dice):
                shapes.insert(shape.moved(place)).set_property(dice.randrange(2), "a note")
        cell.shapes(layout.layer(1, 0)).insert(db.Text(f"label{i}", 5, 5))
    for child in cells[:2]:
        turn = db.Trans(dice.randrange(8))
        for place in random_places(dice)[:6]:
            cells[2].insert(db.CellInstArray(child.cell_index(), db.Trans(place) * turn))
        cells[2].insert(db.CellInstArray(child.cell_index(), turn,
                                         db.Vector(40, 5), db.Vector(0, -70), 2, 2))
    cells[2].insert(db.CellInstArray(cells[0].cell_index(), db.ICplxTrans(3, 90, True, 1, 2)))
    return layout


class KLayoutFormatsTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *words):
        result = subprocess.run(words, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)

    def copied(self, source, target):
        self.run_program(COPY_LAYOUT, source, target)
        return load(self.folder / target)

    def table_of(self, source, layer):
        self.run_program(BINARY, "extract", source, "--layer={}/{}".format(*layer),
                         *"--aperture 4 --max-shot 1 --stencil 60x60 --mode free -o t.csv".split())
        return (self.folder / "t.csv").read_text()

    def test_random_paths_have_the_outlines_that_klayout_gives_them(self):
        dice = random.Random(1)
        layout = db.Layout()
        top = layout.create_cell("top")
        count = 1200
        for i in range(count):
            cell = layout.create_cell(f"path{i}")
            cell.shapes(layout.layer(i, 0)).insert(random_path(dice))
            scale, angle = 1, 90 * i
            if i % 4 == 0:
                scale, angle = dice.choice([0.5, 2, 1.3]), dice.choice([0, 30, 90])
            pose = db.ICplxTrans(scale, angle, i % 3 == 0, i, -i)
            top.insert(db.CellInstArray(cell.cell_index(), pose))
        layout.write(str(self.folder / "paths.gds"))
        theirs, ours = load(self.folder / "paths.gds"), self.copied("paths.gds", "copy.gds")
        for i in range(count):
            difference = flat(theirs, (i, 0)) ^ flat(ours, (i, 0))
            (path,) = theirs.cell(f"path{i}").shapes(theirs.layer(i, 0)).each()
            legs = [b - a for a, b in pairwise(path.each_point())]
            # KLayout snaps the width of a leg at 45 degrees, which can tip a short one's mitre.
            if any(0 < abs(leg.x) == abs(leg.y) < path.path_width for leg in legs):
                continue
            # A corner that lies off the grid may be rounded the other way.
            is_manhattan = all(0 in (leg.x, leg.y) for leg in legs)
            if i % 4 == 0 or path.round_path or not is_manhattan:
                difference = difference.sized(-2)
            self.assertTrue(difference.is_empty(), f"{i}: {path}")

    def test_random_layouts_survive_both_ways_shape_by_shape(self):
        for seed in range(6):
            layout = random_layout(random.Random(seed))
            save_oasis(layout, self.folder / "theirs.oas", OASIS_STYLES[seed % 3])
            for target in "ours.oas", "ours.gds":
                with self.subTest(seed=seed, target=target):
                    ours = self.copied("theirs.oas", target)
                    self.assertAlmostEqual(ours.dbu, layout.dbu, 12)
                    for layer in (1, 0), (1, 1):
                        expected = outlines(flat(layout, layer))
                        self.assertTrue(outlines(flat(ours, layer)) == expected)

    def test_cells_of_several_compressed_blocks(self):
        dice = random.Random(1)
        layout = db.Layout()
        top, child = layout.create_cell("top"), layout.create_cell("child")
        child.shapes(layout.layer(1, 0)).insert(db.Box(0, 0, 5, 5))
        for _ in range(500):
            x, y, width = (dice.randrange(1, 10**8) for _ in range(3))
            ellipse = db.Polygon.ellipse(db.Box(x, y, x + width, y + 10**8), 500)
            top.shapes(layout.layer(1, 0)).insert(ellipse)
            top.insert(db.CellInstArray(child.cell_index(), db.Trans(x, y)))
        layout.write(str(self.folder / "theirs.gds"))
        ours = flat(self.copied("theirs.gds", "ours.oas"), (1, 0))
        self.assertEqual((ours.count(), ours.bbox()), (1000, top.bbox()))

    @unittest.skipUnless(PUBLIC.is_dir(), "the public layouts are absent")
    def test_public_layouts_give_the_same_table_and_geometry_in_either_format(self):
        for name, layer in PUBLIC_LAYERS.items():
            layout = load(PUBLIC / name)
            layout.write(str(self.folder / "theirs.gds"))
            table = self.table_of("theirs.gds", layer)
            drawn = flat(layout, layer).merged()
            for style in OASIS_STYLES:
                with self.subTest(name=name, style=style):
                    save_oasis(layout, self.folder / "theirs.oas", style)
                    self.assertTrue(self.table_of("theirs.oas", layer) == table)
                    difference = flat(self.copied("theirs.oas", "ours.oas"), layer) ^ drawn
                    self.assertTrue(difference.sized(-1 if "photonic" in name else 0).is_empty())


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
