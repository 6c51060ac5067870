#!/usr/bin/env python3
"""Times `extract` against KLayout on the public layouts, and on growing numbers of placements."""

from __future__ import annotations

import argparse
import csv
import tempfile
from pathlib import Path

import klayout_peer
from common import Argument, Timed, make_parser, print_header, print_row, timed

# The top cell gets copies of all its references side by side, each a record of its own.
MULTIPLY_PLACEMENTS = """
import sys
from klayout import db
layout = db.Layout()
layout.read(sys.argv[1])
top = layout.top_cell()
block = layout.create_cell("block")
block.move_instances(top)
step = db.Vector(block.bbox().width(), 0)
top.insert(db.CellInstArray(block.cell_index(), db.Trans(), step, db.Vector(), int(sys.argv[3]), 1))
top.flatten(1, True)
layout.write(sys.argv[2])
"""

GROWN_LAYOUT = "sky130_ppcpu.gds.gz"
RUNS = 3


def extract(settings: argparse.Namespace, layout: Path, layers: list[str], folder: Path) -> Timed:
    """The quickest of a few whole processes, which write the table and the patterns."""
    command: list[Argument] = [
        settings.binary, "extract", layout, *(f"--layer={layer}" for layer in layers),
        *"--aperture 4 --max-shot 1 --regions 3x3 --stencil 100x100 --mode free --quiet".split(),
        "-o", folder / "table.csv", "--patterns", folder / "patterns.gds"]
    return min((timed(*command) for _ in range(RUNS)), key=lambda run: run.seconds)


def placements(run: Timed) -> str:
    words = run.output.split()
    return f"{int(words[words.index('placements') - 1]):,}"


def compare(settings: argparse.Namespace, layers: dict[str, list[str]], folder: Path) -> None:
    print_header(["Layout", "Placements", "extract, s", "extract, CPU s", "KLayout, s", "Ratio"])
    for name, its_layers in layers.items():
        layout = settings.shared / "layouts" / name
        ours = extract(settings, layout, its_layers, folder)
        theirs = klayout_peer.merge_seconds(layout, *its_layers)
        print_row([f"`{name.split('.')[0]}`", placements(ours), f"{ours.seconds:.2f}",
                   f"{ours.cpu_seconds:.2f}", f"{theirs:.2f}", f"{ours.seconds / theirs:.3f}"])


def grow(settings: argparse.Namespace, layers: list[str], folder: Path) -> None:
    print_header(["Copies", "Placements", "File, MiB", "Seconds", "Peak MiB"])
    for copies in (1, 10, 100):
        layout = folder / "grown.gds"
        klayout_peer.run_script(MULTIPLY_PLACEMENTS, settings.shared / "layouts" / GROWN_LAYOUT,
                                layout, copies)
        run = extract(settings, layout, layers, folder)
        print_row([copies, placements(run), f"{layout.stat().st_size / 2**20:.0f}",
                   f"{run.seconds:.2f}", f"{run.peak_mib:.0f}"])


def main() -> None:
    settings = make_parser(__doc__).parse_args()
    layers: dict[str, list[str]] = {}
    with (settings.shared / "layouts" / "expected.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            layers.setdefault(row["file"], []).append(row["layer"])
    with tempfile.TemporaryDirectory() as folder:
        compare(settings, layers, Path(folder))
        grow(settings, layers[GROWN_LAYOUT], Path(folder))


if __name__ == "__main__":
    main()
