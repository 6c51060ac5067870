#!/usr/bin/env python3
"""Shots, slivers and time of `design` on curved layouts. The two outside judges see each result."""

from __future__ import annotations

import argparse
import csv
import json
import statistics
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import klayout_peer
from common import make_parser, print_header, print_row, run_parts, timed

FOLDERS = ("photonic", "devices", "slanted")
MANHATTAN = "asap7_srambank"
SLIVERS_IN_A_SHOT = 20


@dataclass(frozen=True)
class Case:
    path: Path
    layer: str
    aperture: str
    max_shot: str
    stencil: str
    earlier_shots: int
    earlier_slivers: int

    @property
    def name(self) -> str:
        return self.path.name.split(".")[0]

    @property
    def writer(self) -> list[str]:
        return ["--layer", self.layer, "--aperture", self.aperture, "--max-shot", self.max_shot]


@dataclass(frozen=True)
class Job:
    shots: int
    plain_shots: int
    shaped_shots: int
    cpu_seconds: float
    slivers: int = 0


class Bench:
    def __init__(self, settings: argparse.Namespace, folder: Path) -> None:
        self.settings = settings
        self.folder = folder
        self.cases: dict[str, Case] = {}
        for name in FOLDERS:
            layouts = settings.shared / "layouts" / name
            with (layouts / "cases.csv").open(encoding="utf-8") as file:
                for row in csv.DictReader(file):
                    case = Case(layouts / row["layout"], row["layer"], row["aperture"],
                                row["max_shot"], row["stencil"], int(row["shots_1_1"]),
                                int(row["slivers_1_1"]))
                    self.cases[case.name] = case
        del self.cases[MANHATTAN]

    def design(self, case: Case, *flags: str, binary: Path | None = None) -> Job:
        process = timed(binary or self.settings.binary, "design", case.path, *case.writer,
                        "--stencil", case.stencil, "--threads", 1, "--json", "--quiet",
                        "-o", self.folder / case.name, *flags)
        summary = json.loads(process.output)
        return Job(summary["shots"], summary["vsb_only_shots"],
                   summary["layers"][case.layer]["vsb_shots"], process.cpu_seconds)

    def judged(self, case: Case, *flags: str) -> Job:
        job = self.design(case, *flags)
        stencil = self.folder / case.name / "stencil.gds"
        timed(*klayout_peer.PYTHON, self.settings.shared / "check_stencil.py", stencil)
        verdict = json.loads(timed(
            *klayout_peer.PYTHON, self.settings.shared / "check_job.py", case.path,
            stencil.with_name(f"job-{case.layer.replace('/', '.')}.gds"), stencil, *case.writer,
            "--min-shot", float(case.max_shot) / SLIVERS_IN_A_SHOT, *flags).output.splitlines()[-1])
        if verdict["shots"] != job.shots:
            sys.exit(f"{case.path}: we report {job.shots} shots, and the judge {verdict}")
        return replace(job, slivers=verdict["slivers"])

    def trapezoids(self) -> None:
        earlier = self.settings.earlier
        print_header(["Layout", "1.1.0: shots", "slivers", "Tolerance 0: shots", "slivers",
                      "0.005: without a stencil", "shots", "shaped", "slivers", "s",
                      *(["1.1.0: s"] if earlier else [])])
        ratios = []
        for case in self.cases.values():
            exact, job = self.judged(case), self.judged(case, "--tolerance", "0.005")
            counts = (case.earlier_shots, case.earlier_slivers, exact.shots, exact.slivers,
                      job.plain_shots, job.shots, job.shaped_shots, job.slivers)
            timings = [job, self.design(case, binary=earlier)] if earlier else [job]
            print_row([f"`{case.name}`", *(f"{count:,}" for count in counts),
                       *(f"{one.cpu_seconds:.1f}" for one in timings)])
            if case.path.parent.name == "photonic":
                ratios.append(job.shots / case.earlier_shots)
        print(f"\nOn `photonic/`, in geometric mean: {statistics.geometric_mean(ratios):.3f} of "
              "the shots of 1.1.0.")

    def stairs(self) -> None:
        print_header(["Layout, at a tolerance of 0.02", "Rectangles: without a stencil", "with",
                      "Triangles: without", "with"])
        for case in self.cases.values():
            jobs = [self.judged(case, "--tolerance", "0.02", "--shot-shapes", shapes)
                    for shapes in ("rectangles", "triangles")]
            print_row([f"`{case.name}`",
                       *(f"{count:,}" for job in jobs for count in (job.plain_shots, job.shots))])

    def invariance(self) -> None:
        print_header(["Case", "Without a stencil", "With"])
        runs = [(f"`strip45`, aperture {side}",
                 self.design(replace(self.cases["strip45"], aperture=side)))
                for side in ("2", "4", "16")]
        runs += [(f"`{name}`, no clearance or bridge",
                  self.design(self.cases[name], "--clearance", "0", "--min-bridge", "0"))
                 for name in ("plane-tiled", "plane-one-piece")]
        for title, job in runs:
            print_row([title, f"{job.plain_shots:,}", f"{job.shots:,}"])


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--earlier", type=Path, help="the binary of 1.1.0, to be timed beside ours")
    run_parts(parser, ["trapezoids", "stairs", "invariance"], Bench)


if __name__ == "__main__":
    main()
