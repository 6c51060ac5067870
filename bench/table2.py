#!/usr/bin/env python3
"""Free placement: the paper's Table 2, and what `best` achieves. Prints Markdown tables."""

from __future__ import annotations

import argparse
import functools
import re
import statistics
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import common
from common import Argument, Planned, print_header, print_row

METHODS = ("greedy", "yuan", "eblow", "best")
PAPER_RATIOS = {"greedy": "1.41", "yuan": "1.15", "eblow": "1.00", "best": ""}
SAMPLE = ("paper/2D-2.csv", "paper/2M-2.csv", "mixed/varied-free.csv")
ABLATIONS = {
    "neither": ("--no-prefilter", "--no-clustering"),
    "pre-filter only": ("--no-clustering",),
    "clustering only": ("--no-prefilter",),
    "both": (),
}
LADDER_LINE = re.compile(r"ladder .* exchanges (\d+) of (\d+) +round trips (\d+)")
MEMORY_SIDES = range(204, 224, 4)
LARGE_TABLE = ("--candidates", 40000, "--regions", 10, "--stencil", "6300x6300", "--mode", "free")


class Bench:
    """Each part prints one table. Parts that need the same run share it."""

    def __init__(self, settings: argparse.Namespace) -> None:
        self.settings = settings
        self.reference = {row["table"]: row for row in common.reference_rows(settings, "free")}
        self.plan = functools.cache(self._plan)

    def _plan(self, table: str, *options: Argument) -> Planned:
        path = self.settings.shared / "instances" / table
        return common.plan(self.settings, path, "--effort", self.settings.effort, *options)

    def by_method(self, table: str, method: str) -> Planned:
        return self.plan(table) if method == "best" else self.plan(table, "--method", method)

    def paper(self) -> None:
        """The paper's Table 2, with a column for `best`."""
        tables = [table for table in self.reference if table.startswith("paper/")]
        print_header(["Shots (placed)", *METHODS])
        for table in tables:
            plans = [self.by_method(table, method) for method in METHODS]
            print_row([Path(table).stem, *(f"{plan.shots} ({plan.placed})" for plan in plans)])
        columns = {method: [self.by_method(table, method) for table in tables]
                   for method in METHODS}
        shots = {method: sum(plan.shots for plan in columns[method]) for method in METHODS}
        print_row(["Ratio", *(f"{shots[method] / shots['eblow']:.2f}" for method in METHODS)])
        print_row(["The paper's ratio", *(PAPER_RATIOS[method] for method in METHODS)])
        print_row(["Seconds in all", *(f"{seconds(columns[method]):.1f}" for method in METHODS)])

    def reference_tables(self) -> None:
        """`best` against reference.csv."""
        print_header(["Table", "Shots", "Best known", "Change", "Bound", "Core-area bound", "Gap",
                      "Seconds"])
        ratios = []
        for table, row in self.reference.items():
            plan = self.plan(table)
            ratios.append(plan.shots / int(row["best_known"]))
            print_row([Path(table).stem, plan.shots, row["best_known"], change(ratios[-1]),
                       plan.lower_bound, row["lower_bound"], f"{plan.gap:.2f}%",
                       f"{plan.process.seconds:.1f}"])
        real = [self.plan(table).gap for table in self.reference if table.startswith("real/")]
        print(f"\nChange in geometric mean: {change(statistics.geometric_mean(ratios))}. "
              f"Mean gap on real/: {statistics.mean(real):.2f}%.")

    def ablation(self) -> None:
        """What the pre-filter and the clustering of `eblow` contribute, at equal work."""
        print_header(["Shots", *(Path(table).stem for table in SAMPLE), "Change"])
        variants = {name: [self.plan(table, "--method", "eblow", *flags) for table in SAMPLE]
                    for name, flags in ABLATIONS.items()}
        for name, plans in variants.items():
            print_row([name, *(plan.shots for plan in plans),
                       change(mean_shots(plans) / mean_shots(variants["neither"]))])

    def replicas(self) -> None:
        """Tempering against as many independent runs of `best`, at equal work."""
        print_header(["Replicas", "Independent", "s", "Tempering", "s", "Change",
                      "Exchanges made", "Round trips"])
        for count in (2, 4, 8, 16):
            apart, tempered = (
                [self.plan(table, "--replicas", count, "--coupling", coupling, "--seed", seed)
                 for table in SAMPLE for seed in range(1, self.settings.seeds + 1)]
                for coupling in ("independent", "tempering"))
            ladders = [[int(figure) for figure in line]
                       for plan in tempered for line in LADDER_LINE.findall(plan.process.log)]
            made, tried, trips = (sum(column) for column in zip(*ladders))
            print_row([count, round(mean_shots(apart)), f"{seconds(apart):.1f}",
                       round(mean_shots(tempered)), f"{seconds(tempered):.1f}",
                       change(mean_shots(tempered) / mean_shots(apart)), f"{made / tried:.0%}",
                       f"{trips / len(tempered):.0f}"])

    def sizes(self) -> None:
        """A memory on stencils around the size from which its slowest region gains no more."""
        print_header(["Stencil", "Shots", "Bound"])
        for side in MEMORY_SIDES:
            plan = self.plan("real/gf180_sram512x8-free.csv", "--stencil", f"{side}x{side}")
            print_row([f"{side} x {side}", plan.shots, plan.lower_bound])

    def threads(self) -> None:
        """Two threads against one."""
        print_header(["2M-2", "One thread, s", "Two threads, s", "Speed-up", "Same shots"])
        for method in ("eblow", "best"):
            one, two = (self.plan("paper/2M-2.csv", "--method", method, "--threads", count)
                        for count in (1, 2))
            print_row([method, f"{one.process.seconds:.1f}", f"{two.process.seconds:.1f}",
                       f"{one.process.seconds / two.process.seconds:.2f}",
                       "yes" if one.shots == two.shots else "NO"])

    def large(self) -> None:
        """40,000 candidates against the 4,000 of 2M-6."""
        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder) / "large.csv"
            common.timed(self.settings.binary, "generate", *LARGE_TABLE, "-o", table)
            plans = {"2M-6": self.plan("paper/2M-6.csv"),
                     "40,000": self.plan(str(table)),
                     "40,000, `--time-limit 5`": self.plan(str(table), "--time-limit", 5)}
        print_header(["Candidates", "Shots", "Gap", "Seconds", "Peak MiB"])
        for name, plan in plans.items():
            print_row([name, plan.shots, f"{plan.gap:.2f}%", f"{plan.process.seconds:.2f}",
                       f"{plan.process.peak_mib:.0f}"])


PARTS: dict[str, Callable[[Bench], None]] = {
    "paper": Bench.paper,
    "reference": Bench.reference_tables,
    "ablation": Bench.ablation,
    "replicas": Bench.replicas,
    "sizes": Bench.sizes,
    "threads": Bench.threads,
    "large": Bench.large,
}


def seconds(plans: Sequence[Planned]) -> float:
    return sum(plan.process.seconds for plan in plans)


def mean_shots(plans: Sequence[Planned]) -> float:
    return statistics.geometric_mean(plan.shots for plan in plans)


def change(ratio: float) -> str:
    return f"{100 * (ratio - 1):+.1f}%"


def main() -> None:
    parser = common.make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--effort", type=float, default=1, help="passed to every run")
    parser.add_argument("--seeds", type=int, default=1, help="runs to average in `replicas`")
    settings = parser.parse_args()
    bench = Bench(settings)
    for part in settings.parts:
        print(f"\n{PARTS[part].__doc__}")
        PARTS[part](bench)


if __name__ == "__main__":
    main()
