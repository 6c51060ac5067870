#!/usr/bin/env python3
"""Doses, time, memory and paths of `shots` on the public layouts, judged from its outputs alone."""

from __future__ import annotations

import argparse
import csv
import json
from pathlib import Path

import klayout_peer
from common import Argument, Timed, make_parser, print_header, print_row, run_parts, timed

RANGES = (10, 30)
RATIO = 0.6
REPEAT_CHIP = """
import sys
from klayout import db
layout = db.Layout()
layout.read(sys.argv[1])
chip, columns, rows = layout.top_cell(), int(sys.argv[3]), int(sys.argv[4])
# The odd gaps keep the copies' tiles from being equal.
right, up = db.Vector(chip.bbox().width() + 1237, 0), db.Vector(0, chip.bbox().height() + 1733)
layout.create_cell("COPIES").insert(
    db.CellInstArray(chip.cell_index(), db.Trans(), right, up, columns, rows))
layout.write(sys.argv[2])
"""
JUDGE = Path(__file__).resolve().parent / "shots_judge.py"


class Bench:
    def __init__(self, settings: argparse.Namespace, folder: Path) -> None:
        self.settings = settings
        self.folder: Path = folder
        self.kept: Path = settings.jobs or folder
        self.layouts: Path = settings.shared / "layouts"
        with (self.layouts / "jobs.csv").open(encoding="utf-8") as file:
            self.rows = list(csv.DictReader(file))

    def run(self, *command: Argument) -> Timed:
        """The quickest of a few runs, on one thread."""
        # A child of this script would count the script's memory as its own.
        words = ("/usr/bin/time", "--format=%M", self.settings.binary, *command,
                 "--threads", 1, "--json", "--quiet")
        return min((timed(*words) for _ in range(self.settings.runs)),
                   key=lambda process: process.cpu_seconds)

    def stencil_for(self, row: dict[str, str]) -> Path:
        folder = self.kept / f"{row['layout'].partition('.')[0]}-{row['layer'].replace('/', '.')}"
        if not folder.exists():
            timed(self.settings.binary, "design", self.layouts / row["layout"], "--layer",
                  row["layer"], "--aperture", row["aperture"], "--max-shot", row["max_shot"],
                  "--stencil", row["stencil"], "--effort", 0.05, "--threads", 1, "-o", folder)
        return folder / "stencil.gds"

    def expose(self, row: dict[str, str], layout: Path) -> tuple[Path, Timed]:
        process = self.run("expose", layout, self.stencil_for(row), "--layer", row["layer"],
                           "--max-shot", row["max_shot"], "-o", self.folder / "exposed")
        return self.folder / "exposed" / f"job-{row['layer'].replace('/', '.')}.gds", process

    def shots(self, row: dict[str, str], job: Path, beta: int) -> Timed:
        return self.run("shots", job, self.stencil_for(row), "--backscatter-range", beta,
                        "--backscatter-ratio", RATIO, "-o", self.folder / f"shots-{beta}.csv")

    def layers(self) -> None:
        print_header(["Layout", "Layer", "Shots", "`expose`, s",
                      *(f"{title}, β = {beta}"
                        for title in ("`shots`, s", "Error") for beta in RANGES),
                      "Path / tree"])
        for row in self.rows:
            job, exposed = self.expose(row, self.layouts / row["layout"])
            runs = [self.shots(row, job, beta) for beta in RANGES]
            verdict = json.loads(timed(
                *klayout_peer.PYTHON, JUDGE, self.stencil_for(row), RATIO,
                *(f"{beta}={self.folder / f'shots-{beta}.csv'}" for beta in RANGES)).output)
            print_row([row["layout"].partition(".")[0], row["layer"],
                       f"{json.loads(runs[0].output)['shots']:,}", f"{exposed.cpu_seconds:.2f}",
                       *(f"{run.cpu_seconds:.2f}" for run in runs),
                       *(f"{100 * error:.2f}%" for error in verdict["errors"]),
                       f"{verdict['path'] / verdict['tree']:.2f}"])

    def scale(self) -> None:
        print_header(["Copies", "β", "Shots", "Seconds", "MiB"])
        row = next(one for one in self.rows
                   if (one["layout"], one["layer"]) == ("sky130_ppcpu.gds.gz", "66/20"))
        for columns, rows in self.settings.copies:
            layout = self.folder / "copies.gds"
            timed(*klayout_peer.PYTHON, "-c", REPEAT_CHIP, self.layouts / row["layout"], layout,
                  columns, rows)
            job, _ = self.expose(row, layout)
            for beta in RANGES:
                run = self.shots(row, job, beta)
                print_row([columns * rows, beta, f"{json.loads(run.output)['shots']:,}",
                           f"{run.cpu_seconds:.2f}", f"{int(run.log.split()[-1]) / 1024:.1f}"])


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--jobs", type=Path, help="a folder that keeps the designed stencils")
    parser.add_argument("--runs", type=int, default=3, help="of each timed command")
    parser.add_argument("--copies", type=lambda text: tuple(map(int, text.split("x"))), nargs="+",
                        default=[(1, 1), (5, 2)], help="of the chip in `scale`, as CxR")
    run_parts(parser, ["layers", "scale"], Bench)


if __name__ == "__main__":
    main()
