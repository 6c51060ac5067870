#!/usr/bin/env python3
"""Times `eblow-solve lp` beside Clp and GLPK, as whole processes, and checks the answers."""

from __future__ import annotations

import argparse
import csv
import json
import math
import re
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from common import Argument, make_parser, print_header, print_row, timed
from lp_families import write_families

MODES: list[list[str]] = [[], ["--no-presolve"], ["--algorithm", "primal"]]
EITHER_WAY = "infeasible/cplex2.mps.gz"  # infeasible by less than any solver's tolerance
STENCIL_MODELS = [
    ("paper/1D-1", "simplified"), ("paper/1M-1", "simplified"), ("paper/1M-2", "simplified"),
    ("paper/1D-1", "bound"), ("paper/1M-2", "bound"), ("paper/1M-8", "bound"),
    ("paper/2M-2", "bound"), ("paper/2M-8", "bound"),
    ("mixed/varied-rows", "bound"), ("mixed/centred-rows", "bound"),
    ("real/sky130_ppcpu-rows", "bound"), ("real/gf180_sram512x8-rows", "bound"),
]


@dataclass(frozen=True)
class Run:
    seconds: float
    pivots: int
    objective: float | None  # None unless it found the optimum


def last_match(pattern: str, text: str) -> str | None:
    matches: list[str] = re.findall(pattern, text)
    return matches[-1] if matches else None


def run_peer(pivots: str, objective: str, *command: Argument) -> Run:
    process = timed(*command, check=False)
    optimum = last_match(objective, process.output)
    return Run(process.seconds, int(last_match(pivots, process.output) or 0),
               None if optimum is None else float(optimum))


def run_ours(settings: argparse.Namespace, path: Path) -> Run:
    process = timed(settings.binary, "lp", path, "--json", "--time-limit", settings.limit,
                    check=False)
    result = json.loads(process.output)
    return Run(process.seconds, result["iterations"], result.get("objective"))


def run_clp(settings: argparse.Namespace, path: Path) -> Run:
    return run_peer(r"- (\d+) iterations", r"Optimal objective (\S+)",
                    "clp", path, "-seconds", settings.limit, "-dualsimplex")


def run_glpk(settings: argparse.Namespace, path: Path) -> Run:
    layout = "--mps" if path.suffix == ".gz" else "--freemps"  # Netlib's names may hold blanks
    return run_peer(r"(\d+): obj =", r"obj = +(\S+).*\n(?:OPTIMAL)",
                    "glpsol", layout, path, "--tmlim", settings.limit)


def agree(found: float | None, expected: float) -> bool:
    return found is not None and math.isclose(found, expected, rel_tol=1e-6, abs_tol=1e-6)


def compare(settings: argparse.Namespace, paths: list[Path]) -> bool:
    """Prints one table. Returns whether we found every optimum, and the same as Clp."""
    solvers: dict[str, Callable[[argparse.Namespace, Path], Run]] = {
        "eblow": run_ours, "Clp": run_clp}
    if not settings.no_glpk:
        solvers["GLPK"] = run_glpk
    print_header(["problem", *(f"{name} {unit}" for name in solvers for unit in ("ms", "pivots")),
                  "eblow / Clp"])
    best: dict[str, list[Run]] = {name: [] for name in solvers}
    all_agree = True
    for path in paths:
        for name, run in fastest_runs(settings, solvers, path).items():
            best[name].append(run)
        ours, clp = best["eblow"][-1], best["Clp"][-1]
        right = ours.objective is not None and (
            clp.objective is None or agree(ours.objective, clp.objective))
        all_agree &= right
        cells = [cell for runs in best.values() for cell in describe(runs[-1])]
        print_row([path.name.split(".")[0], *cells,
                   f"{ours.seconds / clp.seconds:.2f}" if right else "WRONG"])

    for title, mean in (("total", math.fsum), ("geometric mean", statistics.geometric_mean)):
        times = {name: mean([run.seconds for run in runs]) for name, runs in best.items()}
        cells = [cell for name, runs in best.items() for cell in (
            f"{1000 * times[name]:.1f}", f"{mean([max(run.pivots, 1) for run in runs]):.0f}")]
        print_row([f"**{title}**", *cells, f"**{times['eblow'] / times['Clp']:.2f}**"])
    return all_agree


def fastest_runs(settings: argparse.Namespace,
                 solvers: dict[str, Callable[[argparse.Namespace, Path], Run]],
                 path: Path) -> dict[str, Run]:
    """The solvers take turns. One that needs over two seconds is not run again."""
    fastest: dict[str, Run] = {}
    for _ in range(settings.repeats):
        for name, solve in solvers.items():
            if name not in fastest or fastest[name].seconds < 2:
                run = solve(settings, path)
                fastest[name] = min(run, fastest.get(name, run), key=lambda one: one.seconds)
    return fastest


def describe(run: Run) -> tuple[str, str]:
    return f"{1000 * run.seconds:.1f}" + ("*" if run.objective is None else ""), str(run.pivots)


def check_expected(settings: argparse.Namespace) -> bool:
    """Solves every line of expected.csv in every mode."""
    with (settings.shared / "lp" / "expected.csv").open(encoding="utf-8") as file:
        lines = list(csv.DictReader(file))
    print_header(["options", "right", "seconds", "pivots", "wrong"])
    all_right = True
    for mode in MODES:
        wrong, seconds, pivots = [], 0.0, 0
        for line in lines:
            process = timed(settings.binary, "lp", settings.shared / "lp" / line["file"], "--json",
                            *mode, check=False)
            result = json.loads(process.output)
            seconds += process.seconds
            pivots += result["iterations"]
            right = result["status"] == line["status"] and (
                not line["objective"] or agree(result["objective"], float(line["objective"])))
            if not right and (line["file"], result["status"]) != (EITHER_WAY, "optimal"):
                wrong.append(line["file"])
        print_row([" ".join(mode) or "none", f"{len(lines) - len(wrong)} of {len(lines)}",
                   f"{seconds:.1f}", pivots, " ".join(wrong)])
        all_right &= not wrong
    return all_right


def export_stencil_models(settings: argparse.Namespace, folder: Path) -> list[Path]:
    paths = []
    for table, model in STENCIL_MODELS:
        paths.append(folder / f"{Path(table).name}-{model}.mps")
        timed(settings.binary, "export", settings.shared / "instances" / f"{table}.csv",
              "--model", model, "-o", paths[-1])
    return paths


def run_suite(settings: argparse.Namespace, suite: str, folder: Path) -> bool:
    if suite == "check":
        return check_expected(settings)
    if suite == "netlib":
        return compare(settings, sorted((settings.shared / "lp" / "netlib").glob("*.mps.gz")))
    if suite == "large":
        return compare(settings, write_families(folder))
    return compare(settings, export_stencil_models(settings, folder))


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("suite", nargs="?", default="netlib",
                        choices=["netlib", "large", "stencil", "check"],
                        help="`check` runs no peer: it solves expected.csv in all three modes")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest run counts")
    parser.add_argument("--limit", type=int, default=60,
                        help="seconds for each run; * marks one that did not find the optimum")
    parser.add_argument("--no-glpk", action="store_true", help="leave out the slowest peer")
    settings = parser.parse_args()
    peers = [] if settings.suite == "check" else ["clp"] + ["glpsol"] * (not settings.no_glpk)
    if not all(shutil.which(peer) for peer in peers):
        sys.exit("install the peers first: apt-get install coinor-clp glpk-utils")
    with tempfile.TemporaryDirectory() as folder:
        if not run_suite(settings, settings.suite, Path(folder)):
            sys.exit("some answers were wrong")


if __name__ == "__main__":
    main()
