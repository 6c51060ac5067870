"""Runs one LP solver on one file, as a whole process. Peers get one thread."""

from __future__ import annotations

import math
import os
import re
import resource
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HIGHS_OPTIONS = "threads=1\nsolve_relaxation=true\nlog_file=/dev/null\n"


@dataclass(frozen=True)
class Solver:
    """In `command`, MODEL stands for the file. The patterns find figures in its output."""

    name: str
    command: list[str]
    pivots: str
    optimum: str
    source: str = ""
    threads: int = 1


@dataclass(frozen=True)
class Run:
    seconds: float  # of the processor, user and system; of the clock if it had several threads
    peak_mib: float
    pivots: int
    objective: float | None  # None unless it found the optimum
    was_stopped: bool


def own_solver(binary: Path, threads: int) -> Solver:
    return Solver("eblow", [str(binary), "lp", "MODEL", "--json", "--threads", str(threads)],
                  r'"iterations": (\d+)', r'"objective": ([^,]+)', threads=threads)


def peer_solvers(folder: Path) -> dict[str, Solver]:
    """By their names in --peers. `folder` takes what they need in files."""
    options = folder / "highs.options"
    options.write_text(HIGHS_OPTIONS, encoding="utf-8")

    def highs(name: str, method: str) -> Solver:
        return Solver(name, ["highs", "MODEL", "--solver", method, "--options_file", str(options)],
                      r"iterations: (\d+)", r"(?s)status +: Optimal.*Objective value +: +(\S+)",
                      "conda-forge's highs")

    return {
        "clp": Solver("Clp", ["clp", "MODEL", "-dualsimplex"], r"- (\d+) iterations",
                      r"Optimal objective (\S+)", "Debian's coinor-clp"),
        "highs": highs("HiGHS", "simplex"),
        "highs-ipm": highs("HiGHS-IPM", "ipm"),
        "soplex": Solver("SoPlex", ["soplex", "MODEL"], r"Iterations +: (\d+)",
                         r"(?s)\[optimal\].*Objective value +: +(\S+)", "conda-forge's soplex"),
        "glpsol": Solver("GLPK", ["glpsol", "--freemps", "MODEL", "--nomip"], r"(\d+): obj =",
                         r"obj = +(\S+).*\nOPTIMAL", "Debian's glpk-utils"),
    }


def last_match(pattern: str, text: str) -> str | None:
    matches: list[str] = re.findall(pattern, text)
    return matches[-1] if matches else None


def run(solver: Solver, model: Path, limit: float) -> Run:
    """The kernel stops the solver after `limit` seconds of processor time for each thread."""
    command = [str(model) if word == "MODEL" else word for word in solver.command]
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output,
                                   stderr=subprocess.DEVNULL)
        resource.prlimit(process.pid, resource.RLIMIT_CPU,
                         (math.ceil(limit) * solver.threads,) * 2)
        _, status, usage = os.wait4(process.pid, 0)
        elapsed = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
    optimum = last_match(solver.optimum, text)
    seconds = elapsed if solver.threads > 1 else usage.ru_utime + usage.ru_stime
    return Run(seconds, usage.ru_maxrss / 1024,
               int(last_match(solver.pivots, text) or 0),
               None if optimum is None else float(optimum), process.returncode == -signal.SIGKILL)
