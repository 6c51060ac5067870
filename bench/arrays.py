#!/usr/bin/env python3
"""Shots, time and memory of `design` on arrays and plates, beside the job by construction."""

from __future__ import annotations

import argparse
import csv
import json
from pathlib import Path

import klayout_peer
from common import Timed, make_parser, print_header, print_row, run_parts, timed

# A copy whose arrays have so many times the elements, and which may be flat.
COPY = """
import sys
from klayout import db
layout = db.Layout()
layout.read(sys.argv[1])
top, root = layout.top_cell(), float(sys.argv[3]) ** 0.5
for placed in list(top.each_inst()):
    placed.na, placed.nb = round(placed.na * root), round(placed.nb * root)
if sys.argv[4] == "flat":
    top.flatten(-1, True)
layout.write(sys.argv[2])
"""

FLAT = ("dots.gds", "cells.gds", "holes.gds", "wide-aperture.gds")
GROWN = (("dots.gds", "array", (1, 10, 100, 1000)), ("holes.gds", "array", (1, 10, 100)),
         ("fill.gds", "array", (1, 10)), ("dots.gds", "flat", (1, 10)),
         ("cells.gds", "flat", (1, 10)))


class Bench:
    def __init__(self, settings: argparse.Namespace, folder: Path) -> None:
        self.settings = settings
        self.layouts: Path = settings.shared / "layouts" / "regular"
        self.folder = folder
        with (self.layouts / "cases.csv").open(encoding="utf-8") as file:
            self.cases = {row["layout"]: row for row in csv.DictReader(file)}

    def copy(self, name: str, factor: int, form: str) -> Path:
        path = self.folder / "copy.gds"
        klayout_peer.run_script(COPY, self.layouts / name, path, factor, form)
        return path

    def design(self, name: str, layout: Path, aperture: str | None = None) -> tuple[int, Timed]:
        case = self.cases[name]
        # The default rules grow with the aperture, and would soon forbid the dots.
        rules = ("--min-opening", "0.05", "--min-bridge", "0.05") if aperture else ()
        process = timed(self.settings.binary, "design", layout, "--layer", case["layer"],
                        "--aperture", aperture or case["aperture"], "--max-shot", case["max_shot"],
                        "--stencil", case["stencil"], "--threads", 1, "--json", "--quiet",
                        "-o", self.folder / "job", *rules)
        return json.loads(process.output)["shots"], process

    def regular(self) -> None:
        print_header(["Layout", "Reference", "`design`", "Ratio", "Processor s", "MiB"])
        cases = [(name, False) for name in self.cases] + [(name, True) for name in FLAT]
        for name, is_flat in cases:
            layout = self.copy(name, 1, "flat") if is_flat else self.layouts / name
            shots, process = self.design(name, layout)
            reference = int(self.cases[name]["reference"])
            print_row([f"`{name}`{', flat' if is_flat else ''}", f"{reference:,}", f"{shots:,}",
                       f"{shots / reference:.3f}", f"{process.cpu_seconds:.2f}",
                       f"{process.peak_mib:.0f}"])

    def growth(self) -> None:
        print_header(["Layout", "Elements, times", "Shots", "Processor s",
                      "/ the line above", "MiB"])
        for name, form, factors in GROWN:
            before = 0.0
            for factor in factors:
                shots, process = self.design(name, self.copy(name, factor, form))
                print_row([f"`{name}`, {form}", f"{factor:,}", f"{shots:,}",
                           f"{process.cpu_seconds:.2f}",
                           f"{process.cpu_seconds / before:.1f}" if before else "",
                           f"{process.peak_mib:.0f}"])
                before = process.cpu_seconds

    def apertures(self) -> None:
        sides = ("2", "3", "4", "6", "8", "12", "20")
        print_header(["Shots with an aperture of, in um", *sides])
        for name in ("dots.gds", "cells.gds", "wide-aperture.gds"):
            print_row([f"`{name}`", *(f"{self.design(name, self.layouts / name, side)[0]:,}"
                                      for side in sides)])


def main() -> None:
    run_parts(make_parser(__doc__), ["regular", "growth", "apertures"], Bench)


if __name__ == "__main__":
    main()
