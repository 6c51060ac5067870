#!/usr/bin/env python3
"""What deriving a layer costs, and what a stencil saves on an inverted one."""

from __future__ import annotations

import argparse
import json
from dataclasses import dataclass
from pathlib import Path

import klayout_peer
from common import Argument, Timed, make_parser, print_header, print_row, run_parts, timed

# Flat, merged, and with the bounds that the regions divide on a layer of their own.
MAKE_BEFOREHAND = """
import re, sys
from klayout import db
path, made, expression, bias, invert, window = sys.argv[1:]
source, copy = db.Layout(), db.Layout()
source.read(path)
copy.dbu = source.dbu
top, region = source.top_cell(), db.Region()
terms = re.findall(r"([-+&])(\\d+)/(\\d+)", "+" + expression)
for sign, number, datatype in terms:
    other = db.Region()
    other.insert(top.begin_shapes_rec(source.layer(int(number), int(datatype))))
    region = region | other if sign == "+" else region - other if sign == "-" else region & other
region = region.merged().sized(round(float(bias) / source.dbu))
frame = db.DBox(*map(float, window.split(","))).to_itype(source.dbu) if window else top.bbox()
if invert or window:
    region = db.Region(frame) - region if invert else region & db.Region(frame)
if invert:  # one polygon with all the holes is more than a file can hold
    side = round(20 / source.dbu)
    region = [polygon for x in range(frame.left, frame.right, side)
              for polygon in (region & db.Region(db.Box(x, frame.bottom, x + side, frame.top)))
              .each()]
    region = db.Region(region)
flat = copy.create_cell("FLAT")
flat.shapes(copy.layer(*map(int, terms[0][1:]))).insert(region)
flat.shapes(copy.layer(999, 0)).insert(frame)
copy.write(made)
"""


@dataclass(frozen=True)
class Case:
    layout: str
    layer: str
    bias: str = "0"
    invert: bool = False
    window: str = ""
    aperture: str = "4"
    max_shot: str = "1"
    stencil: str = "60x60"

    @property
    def flags(self) -> list[str]:
        return (["--layer", self.layer] + ["--bias", self.bias] * (self.bias != "0")
                + ["--invert"] * self.invert + ["--window", self.window] * bool(self.window))

    @property
    def first_layer(self) -> str:
        return self.layer.replace("-", "+").replace("&", "+").split("+")[0]

    @property
    def title(self) -> list[str]:
        return [f"`{Path(self.layout).name.split('.')[0]}`", f"`{' '.join(self.flags[1:])}`"]


SMALL, CPU = "sky130_microtapeout.gds.gz", "sky130_ppcpu.gds.gz"
TIMED = [
    Case(SMALL, "67/20+67/16"), Case(SMALL, "67/20-66/44"), Case(SMALL, "66/20&65/20"),
    Case(SMALL, "67/20", bias="0.02"), Case(SMALL, "67/20", bias="-0.02"),
    Case(SMALL, "67/20", invert=True), Case(CPU, "67/20", window="100,100,200,200"),
    Case("photonic/rings.oas", "1/0", bias="0.02"),
    Case("photonic/bragg-cavity.oas", "1/0", bias="-0.01"),
]
INVERTED = [
    Case(SMALL, "67/20", invert=True), Case(SMALL, "68/20", invert=True),
    Case("gf180_sram512x8.gds.gz", "34/0", invert=True, aperture="6", max_shot="2",
         stencil="90x90"),
]
REPEATS = 3


class Bench:
    def __init__(self, settings: argparse.Namespace, folder: Path) -> None:
        self.settings, self.folder = settings, folder

    def run(self, case: Case, *words: Argument) -> Timed:
        return timed(self.settings.binary, *words, "--max-shot", case.max_shot, "--threads", 1,
                     "--json", "--quiet")

    def layout(self, case: Case) -> Path:
        return Path(self.settings.shared, "layouts", case.layout)

    def design(self, case: Case) -> Timed:
        return self.run(case, "design", self.layout(case), *case.flags, "--aperture", case.aperture,
                        "--stencil", case.stencil, "--effort", self.settings.effort,
                        "-o", self.folder / "designed")

    def expose(self, case: Case, layout: Path, *flags: str) -> Timed:
        runs = [self.run(case, "expose", layout, self.folder / "designed" / "stencil.gds", *flags,
                         "-o", self.folder / "job") for _ in range(REPEATS)]
        return min(runs, key=lambda run: run.cpu_seconds)

    def time(self) -> None:
        """Processor seconds of `expose`, against the same layer as KLayout makes it beforehand."""
        print_header(["Layout", "Layer", "Derived, s", "Made beforehand, s", "Ratio", "Shots",
                      "Shots, made beforehand"])
        made = self.folder / "made.oas"
        for case in TIMED:
            self.design(case)
            klayout_peer.run_script(MAKE_BEFOREHAND, self.layout(case), made, case.layer, case.bias,
                                    "yes" * case.invert, case.window)
            runs = (self.expose(case, self.layout(case), *case.flags),
                    self.expose(case, made, "--layer", case.first_layer))
            print_row([*case.title, *(f"{run.cpu_seconds:.2f}" for run in runs),
                       f"{runs[0].cpu_seconds / runs[1].cpu_seconds:.2f}",
                       *(f"{json.loads(run.output)['shots']:,}" for run in runs)])

    def inverted(self) -> None:
        """What a stencil that is designed for it saves on the inverse of a wiring layer."""
        print_header(["Layout", "Layer", "Without a stencil", "With one", "Saved"])
        for case in INVERTED:
            summary = json.loads(self.design(case).output)
            plain, shots = summary["vsb_only_shots"], summary["shots"]
            print_row([*case.title, f"{plain:,}", f"{shots:,}", f"{1 - shots / plain:.0%}"])


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--effort", default="1", help="of `design`")
    run_parts(parser, ["time", "inverted"], Bench)


if __name__ == "__main__":
    main()
