#!/usr/bin/env python3
"""Shots and time of `design`, `expose` and `check` on public chips, with outside judges."""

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
SLIVERS_IN_A_SHOT = 20


@dataclass(frozen=True)
class Writer:
    layer: str
    aperture: str = "4"
    max_shot: str = "1"
    stencil: str = "60x60"

    @property
    def job_name(self) -> str:
        return f"job-{self.layer.replace('/', '.')}.gds"


@dataclass(frozen=True)
class Job:
    shots: int
    plain_shots: int
    slivers: int
    floor: int
    process: Timed


class Bench:
    def __init__(self, settings: argparse.Namespace, folder: Path) -> None:
        self.settings = settings
        self.layouts: Path = settings.shared / "layouts"
        self.folder = folder
        self.designed: dict[tuple[Path, Writer], Job] = {}

    def run(self, writer: Writer, name: str, *command: Argument, binary: Path | None = None) -> Job:
        process = timed(binary or self.settings.binary, *command, "--layer", writer.layer,
                        "--max-shot", writer.max_shot, "--threads", self.settings.threads,
                        "--json", "--quiet", "-o", self.folder / name)
        summary = json.loads(process.output)
        return Job(summary["shots"], summary["vsb_only_shots"], summary.get("slivers", 0),
                   summary.get("floor_shots") or 0, process)

    def judge(self, writer: Writer, layout: Path, name: str, stencil: str, job: Job) -> Job:
        if self.settings.unjudged:
            return job
        drawing = self.folder / stencil / "stencil.gds"
        timed(*klayout_peer.PYTHON, self.settings.shared / "check_stencil.py", drawing)
        verdict = json.loads(timed(
            *klayout_peer.PYTHON, self.settings.shared / "check_job.py", layout,
            self.folder / name / writer.job_name, drawing, "--layer", writer.layer,
            "--aperture", writer.aperture, "--max-shot", writer.max_shot,
            "--min-shot", float(writer.max_shot) / SLIVERS_IN_A_SHOT).output)
        if (verdict["shots"], verdict["slivers"]) != (job.shots, job.slivers):
            sys.exit(f"{layout}: we report {job.shots} and {job.slivers}, and the judge {verdict}")
        return job

    def unjudged_design(self, writer: Writer, name: str, *words: Argument,
                        binary: Path | None = None) -> Job:
        return self.run(writer, name, "design", *words, "--aperture", writer.aperture,
                        "--stencil", writer.stencil, binary=binary)

    def design(self, writer: Writer, name: str, *layouts: Path) -> Job:
        job = self.unjudged_design(writer, name, *layouts)
        return self.judge(writer, layouts[0], name, name, job) if len(layouts) == 1 else job

    def own_design(self, layout: Path, writer: Writer) -> Job:
        if (layout, writer) not in self.designed:
            self.designed[layout, writer] = self.design(writer, own_folder(layout, writer), layout)
        return self.designed[layout, writer]

    def expose(self, writer: Writer, layout: Path, stencil: str) -> Job:
        job = self.run(writer, "job", "expose", layout, self.folder / stencil / "stencil.gds")
        return self.judge(writer, layout, "job", stencil, job)

    def chip_layers(self) -> list[tuple[Path, Writer, int]]:
        """Each with the shots of release 1.1.0."""
        with (self.layouts / "jobs.csv").open(encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        return [(self.layouts / row["layout"],
                 Writer(row["layer"], row["aperture"], row["max_shot"], row["stencil"]),
                 int(row["shots_1_1"]))
                for number, row in enumerate(rows, 1)
                if not self.settings.lines or number in self.settings.lines]

    def chips(self) -> None:
        print_header(["Layer", "Without", "`design`", "/ 1.1.0", "Slivers", "Floor", "s", "MiB",
                      "KLayout, s", "`expose`, s", "`check`, s"])
        ratios, savings, slivers = [], [], 0
        for layout, writer, earlier in self.chip_layers():
            own = self.own_design(layout, writer)
            folder = self.folder / own_folder(layout, writer)
            stencil, job = folder / "stencil.gds", folder / writer.job_name
            again = self.run(writer, "job", "expose", layout, stencil)
            if (self.folder / "job" / writer.job_name).read_bytes() != job.read_bytes():
                sys.exit(f"{layout}: `expose` and `design` wrote different jobs")
            check = timed(self.settings.binary, "check", stencil, layout, job, "--layer",
                          writer.layer, "--threads", self.settings.threads)
            ratios.append(own.shots / earlier)
            savings.append(own.plain_shots / own.shots)
            slivers += own.slivers
            print_row([title(layout, writer), f"{own.plain_shots:,}", f"{own.shots:,}",
                       f"{ratios[-1]:.3f}", own.slivers, f"{own.floor:,}",
                       f"{own.process.cpu_seconds:.1f}", f"{own.process.peak_mib:.0f}",
                       f"{klayout_peer.merge_seconds(layout, writer.layer):.1f}",
                       f"{again.process.cpu_seconds:.2f}", f"{check.cpu_seconds:.2f}"])
        print(f"\nIn geometric mean: {statistics.geometric_mean(ratios):.3f} of the shots of 1.1.0,"
              f" and {statistics.geometric_mean(savings):.1f} times fewer than without a stencil."
              f" In all, {slivers} slivers.")

    def speed(self) -> None:
        if not self.settings.earlier:
            print("\nGive --earlier to compare the time with that of 1.1.0.")
            return
        print_header(["Layer", "Processor s", "1.1.0", "Ratio"])
        cases = [(layout, writer) for layout, writer, _ in self.chip_layers()]
        if not self.settings.lines:
            cases.append((self.layouts / "devices/asap7_srambank.gds.gz",
                          Writer("19/0", "1", "0.25", "15x15")))
        ratios = []
        for layout, writer in cases:
            ours = self.own_design(layout, writer).process.cpu_seconds
            earlier = self.unjudged_design(writer, "earlier", layout, binary=self.settings.earlier)
            ratios.append(ours / earlier.process.cpu_seconds)
            print_row([title(layout, writer), f"{ours:.1f}", f"{earlier.process.cpu_seconds:.1f}",
                       f"{ratios[-1]:.2f}"])
        print(f"\nIn geometric mean: {statistics.geometric_mean(ratios):.2f}.")

    def room(self) -> None:
        layout, sizes = self.layouts / SKY130[1], ("40x40", "60x60", "120x120", "200x200")
        others = [word for size in sizes[:-1] for word in ("--stencil", size)]
        together = self.unjudged_design(Writer("67/20", stencil=sizes[-1]), "all", layout, *others)
        print_header(["Stencil", "Alone", "Processor s", "In one run of all four"])
        for size, shared in zip(sizes, json.loads(together.process.output)["sizes"]):
            job = self.own_design(layout, Writer("67/20", stencil=size))
            print_row([size, f"{job.shots:,}", f"{job.process.cpu_seconds:.1f}",
                       f"{shared['shots']:,}"])
        print(f"\nThe run of all four takes {together.process.cpu_seconds:.1f} s.")

    def limits(self) -> None:
        layout, writer = self.layouts / SKY130[0], Writer("67/20")
        least = self.unjudged_design(writer, "limit", layout, "--effort", 0.01)
        print_header(["Run", "Seconds", "Shots"])
        print_row(["`--effort 0.01`", f"{least.process.seconds:.1f}", f"{least.shots:,}"])
        for factor in (1.5, 3, 6):
            limit = round(factor * least.process.seconds, 1)
            job = self.unjudged_design(writer, "limit", layout, "--time-limit", limit)
            print_row([f"`--time-limit {limit}`", f"{job.process.seconds:.1f}", f"{job.shots:,}"])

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


def own_folder(layout: Path, writer: Writer) -> str:
    return f"{layout.name}-{writer.layer.replace('/', '.')}-{writer.stencil}"


def title(layout: Path, writer: Writer) -> str:
    return f"`{layout.name.split('.')[0]}` {writer.layer}"


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--lines", nargs="+", type=int, help="only these lines of jobs.csv, from 1")
    parser.add_argument("--unjudged", action="store_true", help="leave the outside judges out")
    parser.add_argument("--earlier", type=Path, help="the binary of 1.1.0, to be timed beside ours")
    parser.add_argument("--threads", type=int, default=1)
    run_parts(parser, ["chips", "speed", "room", "limits", "flat", "reuse"], Bench)


if __name__ == "__main__":
    main()
