#!/usr/bin/env python3
"""Shots and time of `design` and `expose` on the public layouts. check_job.py judges each job."""

from __future__ import annotations

import argparse
import csv
import json
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

import klayout_peer
from common import Argument, Timed, make_parser, print_header, print_row, run_parts, timed

FLATTEN_SHUFFLE_AND_SHIFT = """
import random, sys
from klayout import db
source, copy = db.Layout(), db.Layout()
source.read(sys.argv[1])
copy.dbu = source.dbu
layer = tuple(map(int, sys.argv[3].split("/")))
polygons = list(db.Region(source.top_cell().begin_shapes_rec(source.layer(*layer))).each())
random.Random(1).shuffle(polygons)
shapes = copy.create_cell("FLAT").shapes(copy.layer(*layer))
for polygon in polygons:
    shapes.insert(polygon.moved(12345, -6789))
copy.write(sys.argv[2])
"""

SKY130 = ("sky130_ppcpu.gds.gz", "sky130_microtapeout.gds.gz")
# With the shots of a plain job, from the folder's README.
PHOTONIC = {"rings.oas": 13_242, "bragg-cavity.oas": 41_998,
            "gratings-with-holes.gds.gz": 305_143, "interferometers.gds.gz": 317_105}


@dataclass(frozen=True)
class Writer:
    layer: str
    aperture: str = "4"
    max_shot: str = "1"
    stencil: str = "60x60"


@dataclass(frozen=True)
class Job:
    shots: int
    plain_shots: int
    process: Timed


class Bench:
    def __init__(self, settings: argparse.Namespace, folder: Path) -> None:
        self.settings = settings
        self.layouts: Path = settings.shared / "layouts"
        self.folder = folder
        self.designed: dict[tuple[Path, Writer], Job] = {}

    def run(self, writer: Writer, name: str, *command: Argument) -> Job:
        process = timed(self.settings.binary, *command, "--layer", writer.layer, "--max-shot",
                        writer.max_shot, "--json", "--quiet", "-o", self.folder / name)
        summary = json.loads(process.output)
        return Job(summary["shots"], summary["vsb_only_shots"], process)

    def judge(self, writer: Writer, layout: Path, name: str, stencil: str, job: Job) -> Job:
        if self.settings.unjudged:
            return job
        verdict = timed(*klayout_peer.PYTHON, self.settings.shared / "check_job.py", layout,
                        self.folder / name / f"job-{writer.layer.replace('/', '.')}.gds",
                        self.folder / stencil / "stencil.gds", "--layer", writer.layer,
                        "--aperture", writer.aperture, "--max-shot", writer.max_shot)
        if json.loads(verdict.output)["shots"] != job.shots:
            sys.exit(f"{layout}: we report {job.shots} shots, and the judge {verdict.output}")
        return job

    def design(self, writer: Writer, name: str, *layouts: Path) -> Job:
        job = self.run(writer, name, "design", *layouts, "--aperture", writer.aperture,
                       "--stencil", writer.stencil)
        return self.judge(writer, layouts[0], name, name, job) if len(layouts) == 1 else job

    def own_design(self, layout: Path, writer: Writer) -> Job:
        if (layout, writer) not in self.designed:
            self.designed[layout, writer] = self.design(writer, own_folder(layout, writer), layout)
        return self.designed[layout, writer]

    def expose(self, writer: Writer, layout: Path, stencil: str) -> Job:
        job = self.run(writer, "job", "expose", layout, self.folder / stencil / "stencil.gds")
        return self.judge(writer, layout, "job", stencil, job)

    def chip_layers(self) -> list[tuple[Path, Writer, int]]:
        """Each with the fewer of the shots by cells and by groups."""
        with (self.layouts / "jobs.csv").open(encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        return [(self.layouts / row["layout"],
                 Writer(row["layer"], row["aperture"], row["max_shot"], row["stencil"]),
                 min(int(row["shots_by_cells"]), int(row["shots_by_groups"])))
                for number, row in enumerate(rows, 1)
                if not self.settings.lines or number in self.settings.lines]

    def chips(self) -> None:
        print_header(["Layer", "Without", "`design`", "/ best earlier", "s", "/ KLayout", "MiB",
                      "`expose` / `design`", "s"])
        ratios, savings = [], []
        for layout, writer, earlier in self.chip_layers():
            own = self.own_design(layout, writer)
            stencil = self.folder / own_folder(layout, writer) / "stencil.gds"
            again = self.run(writer, "job", "expose", layout, stencil)
            peer = klayout_peer.merge_seconds(layout, writer.layer)
            ratios.append(own.shots / earlier)
            savings.append(own.plain_shots / own.shots)
            print_row([title(layout, writer), f"{own.plain_shots:,}", f"{own.shots:,}",
                       f"{ratios[-1]:.3f}", f"{own.process.seconds:.1f}",
                       f"{own.process.seconds / peer:.1f}", f"{own.process.peak_mib:.0f}",
                       f"{again.shots / own.shots:.3f}", f"{again.process.seconds:.1f}"])
        print(f"\nIn geometric mean: {statistics.geometric_mean(ratios):.3f} of the best earlier "
              f"shots, and {statistics.geometric_mean(savings):.1f} times fewer than without.")

    def flat(self) -> None:
        print_header(["Layer, flattened, shuffled and shifted", "`expose`", "`design`"])
        for layout, writer, _ in self.chip_layers():
            own = self.own_design(layout, writer)
            copy = self.folder / "flat.gds"
            klayout_peer.run_script(FLATTEN_SHUFFLE_AND_SHIFT, layout, copy, writer.layer)
            jobs = (self.expose(writer, copy, own_folder(layout, writer)),
                    self.design(writer, "flat", copy))
            print_row([title(layout, writer), *(f"{job.shots / own.shots:.3f}" for job in jobs)])

    def reuse(self) -> None:
        writer = Writer("67/20")
        layouts = [self.layouts / name for name in SKY130]
        self.design(writer, "both", *layouts)
        own = [self.own_design(layout, writer) for layout in layouts]
        print_header(["Shots on", "No stencil", "The other chip's", "One for both", "Its own"])
        for layout, other, job in zip(layouts, reversed(layouts), own):
            shots = [job.plain_shots, self.expose(writer, layout, own_folder(other, writer)).shots,
                     self.expose(writer, layout, "both").shots, job.shots]
            print_row([title(layout, writer), *(f"{count:,}" for count in shots)])

    def curves(self) -> None:
        print_header(["Layout", "Plain job", "`design`", "Ratio", "s"])
        ratios = []
        for name, plain in PHOTONIC.items():
            job = self.design(Writer("1/0"), "curves", self.layouts / "photonic" / name)
            ratios.append(job.shots / plain)
            print_row([f"`{name.split('.')[0]}`", f"{plain:,}", f"{job.shots:,}",
                       f"{ratios[-1]:.3f}", f"{job.process.seconds:.1f}"])
        print(f"\nIn geometric mean: {statistics.geometric_mean(ratios):.3f}.")


def own_folder(layout: Path, writer: Writer) -> str:
    return f"{layout.name}-{writer.layer.replace('/', '.')}"


def title(layout: Path, writer: Writer) -> str:
    return f"`{layout.name.split('.')[0]}` {writer.layer}"


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--lines", nargs="+", type=int, help="only these lines of jobs.csv, from 1")
    parser.add_argument("--unjudged", action="store_true", help="leave check_job.py out")
    run_parts(parser, ["chips", "flat", "reuse", "curves"], Bench)


if __name__ == "__main__":
    main()
