#!/usr/bin/env python3
"""The figures for rows: the paper's Table 1, and what goes beyond it. Prints Markdown."""

from __future__ import annotations

import argparse
import functools
import json
import re
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from statistics import mean, median

from common import (Planned, make_parser, plan, print_header, print_row, reference_rows,
                    timed)

METHODS = ("greedy", "yuan", "eblow", "best")
PAPER_RATIOS = {"greedy": "1.47", "yuan": "1.19", "eblow": "1.00", "best": ""}
SHAPES = {
    "rows of 8, 1 region": "--stencil 250x4000 --regions 1",
    "rows of 8": "--stencil 250x4000",
    "rows of 150": "--stencil 4200x240",
    "1 region": "--stencil 1000x1000 --regions 1",
    "16 regions": "--stencil 1000x1000 --regions 16",
    "1 nm grid": "--stencil 1000x1000 --grid 0.001",
    "5% required": "--stencil 1000x1000 --required 5",
    "rows of 8, left = right": "--stencil 250x4000 --blank-shape centred",
    "rows of 3, 4 regions": "--stencil 100x10000 --regions 4 --width 25:60",
}


class Bench:
    def __init__(self, settings: argparse.Namespace, scratch: Path) -> None:
        self.settings = settings
        self.scratch = scratch
        self.instances: Path = settings.shared / "instances"
        self.paper_tables = sorted((self.instances / "paper").glob("1*.csv"))

    @functools.cache
    def planned(self, table: Path, method: str) -> Planned:
        return plan(self.settings, table, "--method", method)

    def generated(self, options: str, seed: int) -> Path:
        path = self.scratch / (re.sub(r"\W+", "_", options) + f"{seed}.csv")
        timed(self.settings.binary, "generate", *options.split(), "--seed", seed, "-o", path)
        return path

    def exported(self, table: Path, model: str) -> Path:
        path = self.scratch / "model.mps"
        timed(self.settings.binary, "export", table, "--model", model, "-o", path)
        return path


def table_1(bench: Bench) -> None:
    print_header(["table"] + [title for method in METHODS
                              for title in (f"{method} shots", "placed", "s")] + ["gap"])
    for table in bench.paper_tables:
        runs = [bench.planned(table, method) for method in METHODS]
        print_row([table.stem] + [cell for run in runs for cell in
                                  (run.shots, run.placed, f"{run.process.seconds:.2f}")]
                  + [f"{runs[-1].gap:.2f}%"])

    shots = {method: [bench.planned(table, method).shots for table in bench.paper_tables]
             for method in METHODS}
    print_header(["shots over eblow's", *METHODS])
    print_row(["ratio of the means, in the paper", *PAPER_RATIOS.values()])
    print_row(["ratio of the means, ours"]
              + [f"{mean(shots[method]) / mean(shots['eblow']):.2f}" for method in METHODS])
    print_row(["mean of the ratios, ours"]
              + [f"{mean(a / b for a, b in zip(shots[method], shots['eblow'])):.2f}"
                 for method in METHODS])


def inside_eblow(bench: Bench) -> None:
    print_header(["table", "rounds", "warm pivots", "cold pivots", "ratio", "warm s", "cold s"])
    totals: Counter[str] = Counter()
    for table in bench.paper_tables:
        inside = json.loads(timed(bench.settings.binary.parent / "paper_rounds", table).output)
        totals.update(inside["shots"])
        print_row([table.stem, inside["rounds"], inside["warm_pivots"], inside["cold_pivots"],
                   f"{inside['warm_pivots'] / inside['cold_pivots']:.2f}",
                   f"{inside['warm_seconds']:.3f}", f"{inside['cold_seconds']:.3f}"])

    whole = sum(bench.planned(table, "eblow").shots for table in bench.paper_tables)
    print_header(["eblow", "more shots"])
    for variant, shots in totals.items():
        print_row([variant, f"{100 * (shots / whole - 1):.2f}%"])


def against_clp(bench: Bench) -> None:
    print_header(["table", "eblow s", "Clp on (3) s", "Clp over eblow"])
    for table in bench.paper_tables[:8]:
        ours = bench.planned(table, "eblow").process.seconds
        clp = timed("clp", bench.exported(table, "simplified"), "-dualsimplex").seconds
        print_row([table.stem, f"{ours:.2f}", f"{clp:.1f}", f"{clp / ours:.0f}"])


def against_reference(bench: Bench) -> None:
    print_header(["table", "shots", "bound", "gap", "under best_known", "over lower_bound", "s"])
    gaps = []
    for row in reference_rows(bench.settings, "rows"):
        table = bench.instances / row["table"]
        run = bench.planned(table, "best")
        gaps.append(run.gap)
        print_row([table.stem, run.shots, run.lower_bound, f"{run.gap:.2f}%",
                   int(row["best_known"]) - run.shots, run.lower_bound - int(row["lower_bound"]),
                   f"{run.process.seconds:.1f}"])
    print(f"\nGap: {mean(gaps):.2f}% on average, {max(gaps):.2f}% at most.")


def other_shapes(bench: Bench) -> None:
    print_header(["1,000 candidates", "gap, seed 101", "seed 102", "s"])
    for name, options in SHAPES.items():
        runs = [bench.planned(bench.generated(options, seed), "best") for seed in (101, 102)]
        print_row([name, *(f"{run.gap:.2f}%" for run in runs),
                   f"{mean(run.process.seconds for run in runs):.1f}"])


def small_tables(bench: Bench) -> None:
    seeds = range(1, 7)
    print_header(["candidates", f"proved by us, of {len(seeds)}", "our median s",
                  "proved by Cbc in 1 s"])
    for count in (8, 12, 20, 40, 80, 120):
        side = 40 * round((0.55 * count) ** 0.5)
        options = f"--candidates {count} --regions 4 --stencil {side}x{side}"
        tables = [bench.generated(options, seed) for seed in seeds]
        runs = [plan(bench.settings, table, "--time-limit", 1) for table in tables]
        by_cbc = "not run" if count > 40 else sum(
            "Optimal solution found" in timed(
                "cbc", bench.exported(table, "exact"), "timeMode", "elapsed", "seconds", 1,
                "solve").output
            for table in tables)
        print_row([count, sum(run.status == "optimal" for run in runs),
                   f"{median(run.process.seconds for run in runs):.2f}", by_cbc])


def large_table(bench: Bench) -> None:
    base = bench.planned(bench.instances / "paper" / "1M-6.csv", "best").process.seconds
    table = bench.generated("--candidates 40000 --regions 10 --stencil 6300x6300", 1)
    print_header(["40,000 candidates", "gap", "s", "over 1M-6's time", "MiB"])
    for options in ("", "--time-limit 5"):
        run = plan(bench.settings, table, *options.split())
        print_row([options or "default", f"{run.gap:.3f}%", f"{run.process.seconds:.2f}",
                   f"{run.process.seconds / base:.1f}", f"{run.process.peak_mib:.0f}"])


PARTS: dict[str, Callable[[Bench], None]] = {
    "table1": table_1, "inside": inside_eblow, "clp": against_clp, "reference": against_reference,
    "shapes": other_shapes, "small": small_tables, "large": large_table,
}


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=list(PARTS), default=list(PARTS))
    settings = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(settings, Path(scratch))
        for part in settings.parts:
            PARTS[part](bench)


if __name__ == "__main__":
    main()
