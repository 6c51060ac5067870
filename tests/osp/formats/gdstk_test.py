"""gdstk judges our OASIS, and writes what KLayout does not: circles, signatures and more.

Usage: gdstk_test.py EBLOW_SOLVE COPY_LAYOUT
"""

import math
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SKIPPED = 77

try:
    import gdstk
except ImportError as error:
    print(f"skipped: gdstk is absent ({error})")
    sys.exit(SKIPPED)

COPY_LAYOUT = Path(sys.argv[2]).resolve()

REPETITIONS = [
    {"columns": 6, "rows": 5, "spacing": (1, 2)}, {"columns": 20, "rows": 1, "spacing": (-1, 0)},
    {"columns": 1, "rows": 3, "spacing": (0, 1.5)},
    {"columns": 4, "rows": 5, "v1": (1, 0.1), "v2": (-0.2, 1)},
    {"x_offsets": [1, 2.5, 7]}, {"y_offsets": [1, 2.5, 7]},
    {"offsets": [(1, 1), (-3, 0.5), (0, 9)]}]


def random_polygon(dice):
    """All kinds of compact trapezoid are among them."""
    height = dice.choice([0.1, 0.24])
    left, right = dice.choices([0, height, -height, 0.03], k=2)
    base = max(dice.choice([0, height, 0.7]), left - right, 0 if left != right else 0.1)
    top_right = round(base + right, 3)
    corners = list(dict.fromkeys([(0, 0), (base, 0), (top_right, height), (left, height)]))
    if dice.random() < 0.2:
        knee = dice.choice([0.1, 0.4])
        corners = [(0, 0), (0.5, 0), (0.5, 0.1), (0.2, knee), (0.2, 0.6), (0, 0.6)]
    if dice.random() < 0.5:
        corners = [corner[::-1] for corner in corners]
    return gdstk.Polygon(corners).translate(dice.randint(-50, 50), dice.randint(-50, 50))


def random_library(dice):
    library = gdstk.Library()
    top, child = library.new_cell("top"), library.new_cell("child")
    child.add(random_polygon(dice), gdstk.Label("text", (0, 0)))
    for _ in range(300):
        element = random_polygon(dice) if dice.random() < 0.9 else gdstk.Reference(
            child, (dice.randint(-9, 9), 3), magnification=dice.choice([1, 2]),
            x_reflection=dice.random() < 0.5)
        if dice.random() < 0.3:
            element.repetition = gdstk.Repetition(**dice.choice(REPETITIONS))
        element.set_property("note", [1, -2, 0.5, 0.3, "text", b"\x00\xff"])
        top.add(element)
    return library


def outlines(library):
    (top,) = library.top_level()
    return sorted(sorted({(round(x * 1000), round(y * 1000)) for x, y in polygon.points})
                  for polygon in top.get_polygons())


class GdstkTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.theirs = Path(folder.name) / "theirs.oas"
        self.ours = Path(folder.name) / "ours.oas"

    def copy(self):
        return subprocess.run([COPY_LAYOUT, self.theirs, self.ours], capture_output=True, text=True)

    def test_random_libraries_survive_both_ways_shape_by_shape(self):
        for seed in range(6):
            with self.subTest(seed):
                library = random_library(random.Random(seed))
                library.write_oas(self.theirs, compression_level=6 * (seed % 2),
                                  standard_properties=True,
                                  validation=[None, "crc32", "checksum32"][seed % 3])
                self.assertEqual(self.copy().stderr, "")
                self.assertTrue(outlines(gdstk.read_oas(self.ours)) == outlines(library))

    def test_a_circle(self):
        library = gdstk.Library()
        library.new_cell("top").add(gdstk.ellipse((3, 4), 2, tolerance=1e-4))
        library.write_oas(self.theirs, circle_tolerance=1e-3)
        self.assertEqual(self.copy().stderr, "")
        (circle,) = gdstk.read_oas(self.ours).top_level()[0].polygons
        self.assertAlmostEqual(circle.area(), 4 * math.pi, delta=2e-3)
        self.assertEqual([round(one * 1000) for corner in circle.bounding_box() for one in corner],
                         [1000, 2000, 5000, 6000])

    def test_a_signature_shows_a_changed_byte(self):
        for validation in "crc32", "checksum32":
            library = random_library(random.Random(1))
            library.write_oas(self.theirs, compression_level=0, validation=validation)
            self.theirs.write_bytes(self.theirs.read_bytes().replace(b"note", b"nose"))
            self.assertIn("checksum does not match", self.copy().stderr)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
