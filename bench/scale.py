#!/usr/bin/env python3
"""`expose` and `design` on large layouts, which are made of copies of a public chip's layer."""

from __future__ import annotations

import argparse
import filecmp
import json
import math
from pathlib import Path

import klayout_peer
from common import Argument, Timed, make_parser, print_header, print_row, run_parts, timed

CHIP = "sky130_ppcpu.gds.gz"
LAYER = "66/44"
WRITER = ("--layer", LAYER, "--max-shot", "1", "--json", "--quiet")
STENCIL = ("--aperture", "4", "--stencil", "60x60")

# Writes copies of the layer into one flat cell, each without some shapes of its own choosing, so
# that no two tiles are equal. It moves the records' coordinates itself, which needs little memory.
FLAT_COPIES = """
import math, struct, sys
import numpy
from klayout import db
source = db.Layout()
source.read(sys.argv[1])
layer = tuple(map(int, sys.argv[3].split("/")))
copies, box = int(sys.argv[4]), source.top_cell().bbox()
by_corners = {}
for polygon in db.Region(source.top_cell().begin_shapes_rec(source.layer(*layer))).each():
    points = [(p.x, p.y) for p in polygon.each_point_hull()]
    by_corners.setdefault(len(points), []).append(points + points[:1])
by_corners = {corners: numpy.array(points) for corners, points in by_corners.items()}
empty = db.Layout()
empty.create_cell("FLAT")
empty.write(sys.argv[2])
frame = open(sys.argv[2], "rb").read()
end = frame.rindex(b"\\0\\4\\7\\0")
random, columns, shapes = numpy.random.default_rng(1), math.ceil(math.sqrt(2 * copies)), 0
with open(sys.argv[2], "wb") as file:
    file.write(frame[:end])
    for copy in range(copies):
        shift = copy % columns * box.width(), copy // columns * box.height()
        for corners, points in by_corners.items():
            kept = points[random.random(len(points)) > 0.002]
            head = struct.pack(">10H", 4, 0x800, 6, 0xd02, layer[0], 6, 0xe02, layer[1],
                               12 + 8 * corners, 0x1003)
            records = numpy.empty((len(kept), 2 * corners + 8), ">i4")
            records[:, :5], records[:, -1] = numpy.frombuffer(head, ">i4"), 0x41100
            records[:, 5:-1] = (kept + shift).reshape(len(kept), 2 * corners + 2)
            file.write(records.tobytes())
            shapes += len(kept)
    file.write(frame[end:])
print(shapes)
"""

# Each copy is placed by itself and a little aside, so that no two tiles are equal.
PLACED_COPIES = """
import math, sys
from klayout import db
layout = db.Layout()
layout.read(sys.argv[1])
chip, copies = layout.top_cell(), int(sys.argv[4])
layer = layout.layer(*map(int, sys.argv[3].split("/")))
print(copies * db.Region(chip.begin_shapes_rec(layer)).count())
top, box, columns = layout.create_cell("COPIES"), chip.bbox(), math.ceil(math.sqrt(2 * copies))
for copy in range(copies):
    x = copy % columns * (box.width() + 5000) + 35 * copy
    at = db.Vector(x, copy // columns * box.height())
    top.insert(db.CellInstArray(chip.cell_index(), db.Trans(at)))
layout.write(sys.argv[2])
"""

LARGE_ARRAY = """
import sys
from klayout import db
layout = db.Layout()
cell, top = layout.create_cell("BIT"), layout.create_cell("ARRAY")
shapes = cell.shapes(layout.layer(*map(int, sys.argv[2].split("/"))))
for box in ((0, 0, 150, 1100), (400, 200, 550, 1300), (550, 600, 900, 750)):
    shapes.insert(db.Box(*box))
top.insert(db.CellInstArray(cell.cell_index(), db.Trans(), db.Vector(1200, 0), db.Vector(0, 1600),
                            10000, 10000))
layout.write(sys.argv[1])
"""


class Bench:
    def __init__(self, settings: argparse.Namespace, folder: Path) -> None:
        self.settings = settings
        self.folder = folder
        self.chip: Path = settings.shared / "layouts" / CHIP
        self.layout = folder / "large.gds"
        self.design(self.chip, "chip")

    def design(self, layout: Path, name: str) -> Timed:
        return timed(self.settings.binary, "design", layout, *WRITER, *STENCIL,
                     "-o", self.folder / name)

    def expose(self, name: str, *options: Argument, stencil: str = "chip") -> Timed:
        return timed(self.settings.binary, "expose", self.layout,
                     self.folder / stencil / "stencil.gds", *WRITER, *options,
                     "-o", self.folder / name)

    def make(self, script: str, copies: int) -> int:
        return int(klayout_peer.run_script(script, self.chip, self.layout, LAYER, copies).output)

    def job(self, name: str) -> Path:
        return self.folder / name / f"job-{LAYER.replace('/', '.')}.gds"

    def growth(self) -> None:
        print_header(["Layout", "Shapes", "Shots", "s", "MiB", "KLayout, s"])
        for kind, script in (("Placed", PLACED_COPIES), ("Flat", FLAT_COPIES)):
            for copies in self.settings.copies:
                shapes = self.make(script, copies)
                run = self.expose("job")
                print_row([f"{kind}, {copies} copies", f"{shapes:,}", f"{shots(run):,}",
                           f"{run.seconds:.1f}", f"{run.peak_mib:.0f}",
                           f"{klayout_peer.merge_seconds(self.layout, LAYER):.1f}"])

    def shares(self) -> None:
        shapes = self.make(FLAT_COPIES, self.settings.copies[-1])
        print_header([f"{shapes:,} flat shapes", "s", "MiB", "Shots", "The same bytes"])
        runs = {"Two threads": ("two", self.expose("two", "--threads", 2)),
                "One thread": ("one", self.expose("one", "--threads", 1))}
        parts = [self.expose("parts", "--part", f"{part}/4") for part in range(1, 5)]
        runs["`--join 4`"] = "parts", self.expose("parts", "--join", 4)
        runs["Tiles of 32 apertures"] = "small", self.expose("small", "--tile", 128)
        for title, (name, run) in runs.items():
            same = filecmp.cmp(self.job(name), self.job("two"), shallow=False)
            print_row([title, f"{run.seconds:.1f}", f"{run.peak_mib:.0f}", f"{shots(run):,}",
                       "yes" if same else "no"])
        print("\nThe four parts: " + ", ".join(f"{part.seconds:.1f} s" for part in parts))

    def seams(self) -> None:
        self.make(PLACED_COPIES, 1)
        whole, tiled = self.expose("job", "--tile", 1000), self.expose("job", "--tile", 256)
        print(f"\nTiles of 64 apertures, against one tile: "
              f"{shots(tiled) / shots(whole):.4f} of the shots")

    def huge(self) -> None:
        shapes = self.make(FLAT_COPIES, math.ceil(self.settings.shapes / self.make(FLAT_COPIES, 1)))
        run = self.design(self.layout, "huge")
        print(f"\n`design` on {shapes:,} flat shapes: {run.cpu_seconds:.0f} processor seconds, "
              f"{run.peak_mib:.0f} MiB, {shots(run):,} shots")

    def array(self) -> None:
        klayout_peer.run_script(LARGE_ARRAY, self.layout, LAYER)
        print_header(["10,000 x 10,000 cells", "s", "MiB", "Shots", "Job, bytes"])
        for title, name, run in (("`design`", "array", self.design(self.layout, "array")),
                                 ("`expose`", "job", self.expose("job", stencil="array"))):
            print_row([title, f"{run.seconds:.1f}", f"{run.peak_mib:.0f}", f"{shots(run):,}",
                       f"{self.job(name).stat().st_size:,}"])


def shots(run: Timed) -> int:
    return int(json.loads(run.output)["shots"])


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--copies", nargs="+", type=int, default=[2, 20])
    parser.add_argument("--shapes", type=float, default=50e6, help="of the huge layout")
    run_parts(parser, ["growth", "shares", "seams", "array", "huge"], Bench)


if __name__ == "__main__":
    main()
