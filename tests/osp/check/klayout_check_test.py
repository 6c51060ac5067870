"""KLayout draws stencils and changes files; `check` must agree with check_stencil.py, and see it.

usage: klayout_check_test.py EBLOW_SOLVE SHARED_DIR CHIP [FIRST_SEED COUNT]
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM, SHARED, CHIP = (Path(word).resolve() for word in sys.argv[1:4])
FIRST_SEED, COUNT = map(int, sys.argv[4:6] or (0, 24))
sys.path.append(str(SHARED))
try:
    import check_stencil
    import klayout.db as db
    import klayout.rdb as rdb
except ImportError:
    print("skipped: KLayout's Python module or check_stencil.py is absent")
    sys.exit(77)

RULES = ("clearance", "min_opening", "min_bridge", "max_overhang", "max_open_area")
LAYER = "--top bit_pair --layer 2/0".split()
DESIGN = "--aperture 4 --max-shot 1 --stencil 12x9 --effort 0.01".split()


def run(*words, code=0):
    done = subprocess.run([PROGRAM, *map(str, words), "--threads", "1", "--json", "--quiet"],
                          capture_output=True, text=True)
    assert done.returncode in ((0, 1) if code is None else (code,)), done.stderr + done.stdout
    return json.loads(done.stdout or "{}") | {"stderr": done.stderr, "code": done.returncode}


def random_opening(chance, slants):
    x, y = chance.randrange(10, 700), chance.randrange(10, 700)
    w, h = chance.randrange(40, 990 - x), chance.randrange(40, 990 - y)
    if not slants or chance.random() < 0.5:
        if chance.random() < 0.6:
            w, h = (min(w, 90), h) if chance.random() < 0.5 else (w, min(h, 90))
        return db.Polygon(db.Box(x, y, x + w, y + h))
    if chance.random() < 0.5:
        return db.Polygon.ellipse(db.Box(x, y, x + w, y + h), 16)
    return db.Polygon([db.Point(x, y), db.Point(x + w, y + h // 5), db.Point(x + w // 3, y + h)])


def random_stencil(chance, slants):
    layout = db.Layout()
    top = layout.create_cell("STENCIL")
    top.shapes(layout.layer(100, 0)).insert(db.Box(0, 0, 6000, 6000))
    for number in range(25):
        cell = layout.create_cell(f"C{number}")
        cell.shapes(layout.layer(101, 0)).insert(db.Box(0, 0, 1000, 1000))
        openings = [random_opening(chance, slants) for _ in range(chance.randint(1, 4))]
        cell.shapes(layout.layer(1, 0)).insert(db.Region(openings).merged())
        x, y = (step * 1000 + chance.randrange(30) for step in divmod(number, 5))
        top.insert(db.CellInstArray(cell.cell_index(), db.Trans(x, y)))
    return layout


def marked(path):
    """For each category, the texts of its markers."""
    database = rdb.ReportDatabase("")
    database.load(str(path))
    return {category.name(): [value.string() for item in
                              database.each_item_per_category(category.rdb_id())
                              for value in item.each_value() if value.is_string()]
            for category in database.each_category()}, database


class Check(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_agrees_with_check_stencil(self):
        path, markers = self.folder / "stencil.gds", self.folder / "found.lyrdb"
        broken = dict.fromkeys(RULES, 0)
        for seed in range(FIRST_SEED, FIRST_SEED + COUNT):
            chance, slants = random.Random(seed), seed % 2 == 1
            random_stencil(chance, slants).write(str(path))
            rules = dict(zip(RULES, (chance.randint(*span) / 1000 for span in
                                     ((5, 40), (20, 60), (20, 90), (150, 400), (100, 300)))))
            run("check", path, "--markers", markers, code=None,
                *(f"--{rule.replace('_', '-')}={value}" for rule, value in rules.items()))
            ours = {rule: set(names) for rule, names in marked(markers)[0].items()}

            def theirs(**change):
                return check_stencil.check(argparse.Namespace(stencil=str(path), **rules | change))

            # It is the more lenient: it rounds a slanted tip away, and its flood goes up to three
            # steps too far and crosses openings that are too narrow.
            least = theirs()
            most = theirs(clearance=rules["clearance"] + 0.002 * slants,
                          max_overhang=max(rules["max_overhang"] - 3 * rules["min_opening"], 0.001))
            most["max_overhang"] += least["min_opening"] + least["min_bridge"]
            for rule in RULES:
                with self.subTest(seed=seed, rule=rule):
                    self.assertLessEqual(set(least[rule]), ours.get(rule, set()))
                    self.assertLessEqual(ours.get(rule, set()), set(most[rule]))
                broken[rule] += len(least[rule])
        self.assertTrue(all(0 < count < 25 * COUNT for count in broken.values()), broken)

    def design(self, *more):
        run("design", CHIP, *LAYER, *DESIGN, *more, "-o", self.folder / "out")
        return self.folder / "out/stencil.gds", self.folder / "out/job-2.0.gds"

    def changed(self, path, change, name="changed.gds"):
        layout = db.Layout()
        layout.read(str(path))
        change(layout, layout.top_cell())
        layout.write(str(self.folder / name))
        return self.folder / name

    def test_values_come_from_the_marks(self):
        stencil, job = self.design(*"--regions 2x1 --min-shot 0.2 --min-bridge 0.07".split())
        found = run("check", stencil, CHIP, job, "--top", "bit_pair")
        self.assertEqual((found["faults"], len(found["region_shots"])), ({}, 2))
        self.assertEqual([found["rules"][key] for key in ("min_shot", "min_bridge", "max_shot")],
                         [0.2, 0.07, 1])
        run("expose", CHIP, stencil, *LAYER, *"--max-shot 1 --regions 2x1 -o".split(),
            self.folder / "again")
        self.assertEqual((self.folder / "again/job-2.0.gds").read_bytes(), job.read_bytes())

    def test_a_job_knows_its_stencil(self):
        stencil, job = self.design()

        def grow(layout, top):
            top.shapes(layout.layer(100, 0)).insert(db.Box(0, 0, 30000, 9000))
            first = next(top.each_inst())
            first.cell.name = "renamed"
            top.insert(db.CellInstArray(first.cell_index, db.Trans(20000, 0)))
            layout.transform(db.ICplxTrans(2))
            layout.dbu /= 2

        def move(layout, top):
            top.transform(db.Trans(1, 0))

        found = run("check", self.changed(stencil, grow, "grown.oas"), CHIP, job, *LAYER)
        self.assertEqual(found["faults"], {})
        found = run("check", self.changed(stencil, move), CHIP, job, *LAYER, code=1)
        self.assertEqual(found["faults"], {"wrong_stencil": 1})
        self.assertIn("at another place", found["messages"][0])

    def test_markers_show_the_place(self):
        stencil, job = self.design()
        extra = db.Box(-900, -900, -500, -890)
        wrong = self.changed(job, lambda layout, top: top.shapes(layout.layer(2, 0)).insert(extra))
        found = run("check", stencil, CHIP, wrong, *LAYER, "--markers", self.folder / "m.lyrdb",
                    code=1)
        self.assertEqual(found["faults"], {"not_drawn": 1})
        database = marked(self.folder / "m.lyrdb")[1]
        for name in ("not_drawn", "slivers"):
            items = database.each_item_per_category(database.category_by_path(name).rdb_id())
            self.assertIn(str(extra.to_dtype(0.001)),
                          [str(value.box()) for item in items for value in item.each_value()])

    def test_expose_warns_and_leaves_out_what_is_too_open(self):
        stencil, _ = self.design()
        found = run("expose", CHIP, stencil, *LAYER, "--max-shot", 1, "--max-open-area", 0.001,
                    "--clearance", 1.9, "-o", self.folder / "again")
        self.assertEqual(found["used_characters"], 0)
        self.assertEqual(found["broken_stencil_rules"], ["clearance", "max_open_area"])
        self.assertIn("clearance is 1.9 um", found["stderr"])


unittest.main(argv=sys.argv[:1])
