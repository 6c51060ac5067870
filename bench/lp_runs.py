"""Runs one LP solver on one file, as a whole process on one thread."""

from __future__ import annotations

import math
import os
import re
import resource
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

HIGHS_OPTIONS = "solver=simplex\nthreads=1\nsolve_relaxation=true\nlog_file=/dev/null\n"


@dataclass(frozen=True)
class Solver:
    """In `command`, MODEL stands for the file. The patterns find figures in its output."""

    name: str
    command: list[str]
    pivots: str
    optimum: str
    source: str = ""


@dataclass(frozen=True)
class Run:
    seconds: float  # of the processor, user and system
    peak_mib: float
    pivots: int
    objective: float | None  # None unless it found the optimum
    was_stopped: bool


def own_solver(binary: Path) -> Solver:
    return Solver("eblow", [str(binary), "lp", "MODEL", "--json"],
                  r'"iterations": (\d+)', r'"objective": ([^,]+)')


def peer_solvers(folder: Path) -> dict[str, Solver]:
    """By the name of the program. `folder` takes what they need in files."""
    options = folder / "highs.options"
    options.write_text(HIGHS_OPTIONS, encoding="utf-8")
    peers = [
        Solver("Clp", ["clp", "MODEL", "-dualsimplex"], r"- (\d+) iterations",
               r"Optimal objective (\S+)", "Debian's coinor-clp"),
        Solver("HiGHS", ["highs", "MODEL", "--options_file", str(options)], r"iterations: (\d+)",
               r"(?s)status +: Optimal.*Objective value +: +(\S+)", "conda-forge's highs"),
        Solver("SoPlex", ["soplex", "MODEL"], r"Iterations +: (\d+)",
               r"(?s)\[optimal\].*Objective value +: +(\S+)", "conda-forge's soplex"),
        Solver("GLPK", ["glpsol", "--freemps", "MODEL", "--nomip"], r"(\d+): obj =",
               r"obj = +(\S+).*\nOPTIMAL", "Debian's glpk-utils"),
    ]
    return {peer.command[0]: peer for peer in peers}


def last_match(pattern: str, text: str) -> str | None:
    matches: list[str] = re.findall(pattern, text)
    return matches[-1] if matches else None


def run(solver: Solver, model: Path, limit: float) -> Run:
    """The kernel stops the solver after `limit` seconds of processor time, rounded up."""
    command = [str(model) if word == "MODEL" else word for word in solver.command]
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output,
                                   stderr=subprocess.DEVNULL)
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (math.ceil(limit),) * 2)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
    optimum = last_match(solver.optimum, text)
    return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024,
               int(last_match(solver.pivots, text) or 0),
               None if optimum is None else float(optimum), process.returncode == -signal.SIGKILL)
