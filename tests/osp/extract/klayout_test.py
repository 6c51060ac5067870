"""KLayout judges our reading of GDSII, and the stencils that we write.

Usage: klayout_test.py EBLOW_SOLVE EXAMPLE.gds. CMakeLists.txt says where KLayout's module is.
"""

import csv
import json
import math
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SKIPPED = 77

try:
    from klayout import db
except ImportError as error:
    print(f"skipped: KLayout's Python module is absent ({error})")
    sys.exit(SKIPPED)

BINARY, EXAMPLE = (Path(word).resolve() for word in sys.argv[1:3])
NANOMETRE = 20  # all layouts are compared on a grid of 0.05 nm


def load(path):
    layout = db.Layout()
    layout.read(str(path))
    return layout


def shapes_of(cell, layer):
    layout = cell.layout()
    flat = db.Region()
    flat.insert(cell.begin_shapes_rec(layout.layer(*layer)))
    return flat.transformed(db.ICplxTrans(round(layout.dbu * 1000 * NANOMETRE)))


def at_origin(region):
    return region.moved(-region.bbox().left, -region.bbox().bottom)


def label_of(cell):
    texts = [shape.text_string for layer in cell.layout().layer_indexes()
             for shape in cell.shapes(layer).each() if shape.is_text()]
    return texts[0] if texts else None


def read_patterns(path):
    layout = load(path)
    patterns = {}
    for cell in layout.each_cell():
        if name := label_of(cell):
            number, datatype = name.split("/")[-3].split(".")
            patterns[name] = shapes_of(cell, (int(number), int(datatype)))
    return patterns


def write_awkward_layout(path):
    """Small cells of random paths and slanted polygons, and a circle, each placed in some way."""
    dice = random.Random(1)
    layout = db.Layout()
    layer = layout.layer(1, 0)
    cells = [layout.create_cell(f"cell{i}") for i in range(40)]
    for i, cell in enumerate(cells[1:]):
        spine = [db.Point(0, 0)]
        for _ in range(dice.randint(1, 3)):
            angle = dice.uniform(-2.4, 2.4) if i % 2 else math.pi / 2 * (len(spine) % 2)
            spine.append(spine[-1] + db.Vector(round(700 * math.cos(angle)),
                                               round(700 * math.sin(angle))))
        width = 2 * dice.randint(20, 50)
        ends = [(0, 0, False), (width // 2, width // 2, True), (30, -10, False)][i % 3]
        cell.shapes(layer).insert(db.Path(spine, width, *ends))
        cell.shapes(layer).insert(db.Polygon(
            [db.Point(dice.randrange(500), dice.randrange(500)) for _ in range(3)]))
    cells[0].shapes(layer).insert(db.Polygon.ellipse(db.Box(0, 0, 3900, 3900), 7999))
    top = layout.create_cell("top")
    for i, cell in enumerate(cells):
        top.insert(db.CellInstArray(cell.cell_index(), db.Trans(i % 4, i % 8 >= 4, 9000 * i, 0),
                                    db.Vector(100, 5000), db.Vector(4500, -70), 3, 2))
    layout.write(str(path))
    return layout


class KLayoutTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def eblow(self, *words):
        result = subprocess.run([BINARY, *words], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)

    def extract(self, layout, layers, mode):
        self.eblow("extract", layout, *(f"--layer={layer}" for layer in layers), "--mode", mode,
                   *"--aperture 4 --max-shot 1 --stencil 26x26 -o t.csv --patterns p.gds".split())
        with (self.folder / "t.csv").open() as file:
            return list(csv.DictReader(line for line in file if not line.startswith("#")))

    def assert_opens_without_warning(self, name):
        script = "import sys; from klayout import db; db.Layout().read(sys.argv[1])"
        result = subprocess.run([sys.executable, "-c", script, self.folder / name],
                                capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stdout, result.stderr), (0, "", ""))

    def assert_each_box_shows_its_pattern_alone(self):
        self.eblow(*"t.csv --method greedy -o plan.json --patterns p.gds --gds s.gds".split())
        self.assert_opens_without_warning("s.gds")
        self.assert_opens_without_warning("p.gds")
        patterns = read_patterns(self.folder / "p.gds")
        placements = json.loads((self.folder / "plan.json").read_text())["placements"]
        layout = load(self.folder / "s.gds")
        (top,) = layout.top_cells()
        self.assertGreater(len(placements), 25)
        self.assertCountEqual(
            [(label_of(one.cell), round(one.dtrans.disp.x, 6), round(one.dtrans.disp.y, 6))
             for one in top.each_inst()],
            [(one["name"], one["x"], one["y"]) for one in placements])

        openings = shapes_of(top, (1, 0))
        boxes = shapes_of(top, (101, 0))
        side = 4000 * NANOMETRE
        self.assertLess(boxes.area(), len(placements) * side * side, "no blank is shared")
        for one in placements:
            x, y = (round(one[axis] * 1000 * NANOMETRE) for axis in "xy")
            seen = openings & db.Region(db.Box(x, y, x + side, y + side))
            self.assertTrue((at_origin(seen) ^ patterns[one["name"]]).is_empty(), one["name"])

    def test_stencils_of_the_example(self):
        for mode in "rows", "free":
            with self.subTest(mode):
                self.extract(EXAMPLE, ["1/0", "2/0", "3/0", "4/0"], mode)
                self.assert_each_box_shows_its_pattern_alone()

    def test_paths_and_slanted_edges_from_layout_to_stencil(self):
        layout = write_awkward_layout(self.folder / "awkward.gds")
        table = self.extract("awkward.gds", ["1/0"], "free")
        self.assertEqual([line["repeats_1"] for line in table], ["6"] * 40)
        patterns = {name.split("/")[0]: region
                    for name, region in read_patterns(self.folder / "p.gds").items()}
        for placed in layout.top_cell().each_inst():
            drawn = shapes_of(placed.cell, (1, 0)).transformed(placed.trans)
            # Crossings may round to neighbouring grid points.
            difference = at_origin(drawn) ^ patterns[placed.cell.name]
            self.assertTrue(difference.sized(-NANOMETRE).is_empty(), placed.cell.name)
        self.assert_each_box_shows_its_pattern_alone()


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
