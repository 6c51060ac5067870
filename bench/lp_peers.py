#!/usr/bin/env python3
"""Times `eblow-solve lp` beside other solvers, as whole processes, and checks the answers."""

from __future__ import annotations

import argparse
import bz2
import csv
import gzip
import json
import math
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from common import make_parser, print_header, print_row, timed
from lp_families import write_families
from lp_profile import profile_svg
from lp_runs import Run, Solver, own_solver, peer_solvers, run

# A plain MPS file, and its optimum if that is known.
Problem = tuple[Path, float | None]
# Each solver's run on one problem, ours first.
Race = list[Run]

MODES: list[list[str]] = [[], ["--no-presolve"], ["--algorithm", "primal"],
                          ["--algorithm", "barrier"]]
SIMPLEX_PEERS = ["clp", "highs", "soplex"]
STRONGEST_PEERS = ["highs-ipm", "clp", "highs"]
EITHER_WAY = "infeasible/cplex2.mps.gz"  # infeasible by less than any solver's tolerance
STENCIL_MODELS = [
    ("paper/1D-1", "simplified"), ("paper/1M-1", "simplified"), ("paper/1M-2", "simplified"),
    ("paper/1D-1", "bound"), ("paper/1M-2", "bound"), ("paper/1M-8", "bound"),
    ("paper/2M-2", "bound"), ("paper/2M-8", "bound"),
    ("mixed/varied-rows", "bound"), ("mixed/centred-rows", "bound"),
    ("real/sky130_ppcpu-rows", "bound"), ("real/gf180_sram512x8-rows", "bound"),
]
REPEATED_BELOW_SECONDS = 0.5
SHIFT_SECONDS = 10


def agree(found: float | None, expected: float) -> bool:
    return found is not None and math.isclose(found, expected, rel_tol=1e-6, abs_tol=1e-6)


def solved_in(one: Run) -> float:
    return math.inf if one.objective is None else one.seconds


def race(settings: argparse.Namespace, solvers: list[Solver], model: Path) -> Race:
    """The solvers take turns, and each one's fastest run counts."""
    runs = [run(solvers[0], model, settings.limit)]
    for peer in solvers[1:]:
        fastest = min(map(solved_in, runs[1:]), default=math.inf)
        limit = (settings.patience * fastest if fastest < math.inf
                 else settings.first_patience * runs[0].seconds)
        runs.append(run(peer, model, min(settings.limit, limit)))
    for _ in range(settings.repeats - 1):
        for place, solver in enumerate(solvers):
            if solved_in(runs[place]) < REPEATED_BELOW_SECONDS:
                runs[place] = min(runs[place], run(solver, model, settings.limit), key=solved_in)
    return runs


def fastest_run(settings: argparse.Namespace, solver: Solver, model: Path) -> Run:
    best = run(solver, model, settings.limit)
    for _ in range(settings.repeats - 1):
        if solved_in(best) < REPEATED_BELOW_SECONDS:
            best = min(best, run(solver, model, settings.limit), key=solved_in)
    return best


def fastest_peer(runs: Race) -> Run:
    """If none has finished, the one that was stopped first."""
    return min(runs[1:], key=lambda one: (solved_in(one), not one.was_stopped, one.seconds))


def describe(one: Run) -> str:
    if one.objective is None:
        return f"stopped at {one.seconds:.0f}" if one.was_stopped else "failed"
    return f"{one.seconds:.4f}"


def ratio_to(pairs: list[tuple[Run, Run]], mean: Callable[[list[float]], float]) -> str:
    """Ours over theirs. A stopped run makes it a bound, and a failed one is left out."""
    counted = [(ours, peer) for ours, peer in pairs
               if peer.was_stopped or peer.objective is not None]
    if not counted:
        return ""
    bound = "< " if any(peer.was_stopped for _, peer in counted) else ""
    return f"{bound}{mean([ours.seconds / peer.seconds for ours, peer in counted]):.2f}"


def shifted_geometric_mean(seconds: list[float]) -> float:
    return statistics.geometric_mean([time + SHIFT_SECONDS for time in seconds]) - SHIFT_SECONDS


def summarize(solvers: list[Solver], races: list[Race]) -> None:
    print_header(["solver", "solved", "stopped", "total s",
                  f"geometric mean s, shifted by {SHIFT_SECONDS}", "eblow / it, geometric mean",
                  "eblow / it, worst", "largest peak MiB"])
    columns = {solver.name: [runs[place] for runs in races] for place, solver in enumerate(solvers)}
    columns["fastest peer"] = [fastest_peer(runs) for runs in races]
    for name, column in columns.items():
        seconds = [one.seconds for one in column]
        stopped = sum(one.was_stopped for one in column)
        bound = "> " if stopped else ""
        pairs = [(runs[0], one) for runs, one in zip(races, column)]
        print_row([name, sum(one.objective is not None for one in column), stopped,
                   f"{bound}{sum(seconds):.1f}", f"{bound}{shifted_geometric_mean(seconds):.3f}",
                   ratio_to(pairs, statistics.geometric_mean), ratio_to(pairs, max),
                   f"{max(one.peak_mib for one in column):.0f}"])


def summarize_threaded(threads: int, lines: list[tuple[str, Run, Run]]) -> None:
    print_header(["problem", f"eblow on {threads} threads, s by the clock", "eblow / fastest"])
    for name, ours, rival in lines:
        print_row([name, describe(ours), ratio_to([(ours, rival)], max)])
    pairs = [(ours, rival) for _, ours, rival in lines]
    print_row(["geometric mean", "", ratio_to(pairs, statistics.geometric_mean)])
    print_row(["worst", "", ratio_to(pairs, max)])


def compare(settings: argparse.Namespace, solvers: list[Solver],
            problems: Iterator[Problem]) -> bool:
    """Returns whether we found every optimum: the known one, or else the fastest peer's."""
    names = [solver.name for solver in solvers]
    print_header(["problem",
                  *(f"{name} {unit}" for name in names for unit in ("s", "pivots", "MiB")),
                  *(f"eblow / {name}" for name in [*names[1:], "fastest"])])
    races, threaded, all_right = [], [], True
    for model, optimum in problems:
        runs = race(settings, solvers, model)
        races.append(runs)
        ours, rival = runs[0], fastest_peer(runs)
        expected = rival.objective if optimum is None else optimum
        own_runs = [ours]
        if settings.threads > 1:
            own_runs.append(fastest_run(settings, own_solver(settings.binary, settings.threads),
                                        model))
            threaded.append((model.stem, own_runs[-1], rival))
        right = all(one.objective is not None if expected is None
                    else agree(one.objective, expected) for one in own_runs)
        all_right &= right
        cells = [cell for one in runs
                 for cell in (describe(one), one.pivots or "", f"{one.peak_mib:.0f}")]
        ratios = [ratio_to([(ours, peer)], max) if right else "WRONG"
                  for peer in [*runs[1:], rival]]
        print_row([model.stem, *cells, *ratios])
    summarize(solvers, races)
    if threaded:
        summarize_threaded(settings.threads, threaded)
    if settings.profile:
        title = f"Share of the {len(races)} {settings.suite} problems solved"
        times = {name: [solved_in(runs[place]) for runs in races]
                 for place, name in enumerate(names)}
        settings.profile.write_text(profile_svg(title, times), encoding="utf-8")
    return all_right


def expected_in(folder: Path) -> list[dict[str, str]]:
    """The lines of its expected.csv, with whole paths."""
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        return [{**line, "file": str(folder / line["file"])} for line in csv.DictReader(file)]


def unpacked(lines: list[dict[str, str]], folder: Path) -> Iterator[Problem]:
    """Not every peer reads every kind of compression, so all are given plain files."""
    for line in lines:
        packed = Path(line["file"])
        plain = folder / packed.stem
        with bz2.open(packed) if packed.suffix == ".bz2" else gzip.open(packed) as source:
            with plain.open("wb") as target:
                shutil.copyfileobj(source, target)
        yield plain, float(line["objective"])
        plain.unlink()


def check_expected(settings: argparse.Namespace) -> bool:
    """Solves every public problem in every mode. Only by default must it finish in time."""
    lines = [line for part in (".", "reported", "large", "hard")
             for line in expected_in(settings.shared / "lp" / part)]
    print_header(["options", "right", "stopped", "seconds", "pivots", "wrong"])
    all_right = True
    for mode in MODES:
        wrong, stopped, seconds, pivots = [], [], 0.0, 0
        for line in lines:
            process = timed(settings.binary, "lp", line["file"], "--json",
                            "--time-limit", settings.limit, *mode, check=False)
            result = json.loads(process.output)
            seconds += process.cpu_seconds
            pivots += result["iterations"]
            right = result["status"] == line["status"] and (
                not line["objective"] or agree(result["objective"], float(line["objective"])))
            name = str(Path(line["file"]).relative_to(settings.shared / "lp"))
            if mode and result["status"] == "time_limit":
                stopped.append(name)
            elif not right and (name, result["status"]) != (EITHER_WAY, "optimal"):
                wrong.append(name)
        print_row([" ".join(mode) or "none",
                   f"{len(lines) - len(wrong) - len(stopped)} of {len(lines)}", " ".join(stopped),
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


def problems_of(settings: argparse.Namespace, folder: Path) -> Iterator[Problem]:
    if settings.suite == "netlib":
        lines = expected_in(settings.shared / "lp")
        return unpacked([one for one in lines if Path(one["file"]).parent.name == "netlib"], folder)
    if settings.suite in ("large", "hard"):
        return unpacked(expected_in(settings.shared / "lp" / settings.suite), folder)
    is_generated = settings.suite == "generated"
    paths = write_families(folder) if is_generated else export_stencil_models(settings, folder)
    return ((path, None) for path in paths)


def installed_solvers(settings: argparse.Namespace, folder: Path) -> list[Solver]:
    solvers = [own_solver(settings.binary, 1)]
    peers = peer_solvers(folder)
    for program in dict.fromkeys(settings.peers):
        if shutil.which(peers[program].command[0]):
            solvers.append(peers[program])
        else:
            print(f"skipping {program}, which is absent: install {peers[program].source}",
                  file=sys.stderr)
    if len(solvers) == 1:
        sys.exit("there is no peer to compare with")
    return solvers


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("suite", nargs="?", default="netlib",
                        choices=["netlib", "large", "hard", "generated", "stencil", "check"],
                        help="`check` runs no peer: it solves the public problems in four modes")
    parser.add_argument("--peers", nargs="+", choices=[*SIMPLEX_PEERS, "highs-ipm", "glpsol"],
                        help="by default three simplex codes, but for `large` and `hard` "
                             + ", ".join(STRONGEST_PEERS))
    parser.add_argument("--threads", type=int, default=1,
                        help="also time ours on this many threads, which needs a quiet machine")
    parser.add_argument("--repeats", type=int, default=3,
                        help=f"of runs under {REPEATED_BELOW_SECONDS} s; the fastest counts")
    parser.add_argument("--limit", type=int, default=60, help="seconds for each run")
    parser.add_argument("--patience", type=float, default=10,
                        help="stop a peer at this many times the fastest peer's time so far")
    parser.add_argument("--first-patience", type=float, default=10,
                        help="until a peer has finished, stop each at this many times our time")
    parser.add_argument("--profile", type=Path, help="draw a performance profile in this SVG file")
    settings = parser.parse_args()
    if not settings.peers:
        settings.peers = STRONGEST_PEERS if settings.suite in ("large", "hard") else SIMPLEX_PEERS
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        all_right = check_expected(settings) if settings.suite == "check" else compare(
            settings, installed_solvers(settings, folder), problems_of(settings, folder))
    if not all_right:
        sys.exit("some answers were wrong")


if __name__ == "__main__":
    main()
