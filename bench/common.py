"""What the benchmark scripts share: finding the binary and the data, timing, and tables."""

from __future__ import annotations

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Argument = str | int | float | Path


@dataclass(frozen=True)
class Timed:
    """One whole process."""

    seconds: float
    cpu_seconds: float
    peak_mib: float
    exit_code: int
    output: str
    log: str = ""  # its standard error


@dataclass(frozen=True)
class Planned:
    """One plan that the independent checker has accepted."""

    shots: int
    lower_bound: int
    placed: int
    status: str
    process: Timed

    @property
    def gap(self) -> float:
        return 100 * (self.shots - self.lower_bound) / self.shots if self.shots else 0.0


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--binary", type=Path, default=ROOT / "build" / "eblow-solve")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared",
                        help="the folder of public test data")
    return parser


def run_parts(parser: argparse.ArgumentParser, parts: list[str],
              make_bench: Callable[[argparse.Namespace, Path], object]) -> None:
    """Calls the methods that --parts names, on a bench with a folder of its own."""
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    settings = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = make_bench(settings, Path(folder))
        for part in settings.parts:
            getattr(bench, part)()


def timed(*command: Argument, check: bool = True) -> Timed:
    """Runs a command. `check` ends the script if it fails."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        log = errors.read().decode(errors="replace")
        if check and process.returncode != 0:
            sys.exit(f"failed: {' '.join(words)}\n{log}")
        return Timed(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024,
                     process.returncode, output.read().decode(errors="replace"), log)


def plan(settings: argparse.Namespace, table: Path, *options: Argument) -> Planned:
    """Plans a table, and has check_plan.py judge the result."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "plan.json"
        process = timed(settings.binary, table, "-o", path, *options)
        timed(sys.executable, settings.shared / "check_plan.py", table, path)
        result = json.loads(path.read_text(encoding="utf-8"))
    return Planned(result["shots"], result["lower_bound"], len(result["placements"]),
                   result["status"], process)


def reference_rows(settings: argparse.Namespace, kind: str) -> list[dict[str, str]]:
    """The lines of reference.csv for `rows` or `free` tables."""
    with (settings.shared / "instances" / "reference.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["kind"] == kind]


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def print_header(titles: Sequence[str]) -> None:
    """Starts a Markdown table whose columns after the first hold numbers."""
    print()
    print_row(titles)
    print_row(["---"] + ["---:"] * (len(titles) - 1))
