#!/usr/bin/env python3
"""How long planning takes to end after Ctrl-C, on tables of 1,000,000 candidates."""

from __future__ import annotations

import argparse
import json
import signal
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import common

CANDIDATES = 1_000_000
TABLES = {
    "Rows, 2% fit": "--stencil 5000x5000",
    "Rows, most fit": "--stencil 30000x30000",
    "Free, 2% fit": "--mode free --stencil 5000x5000",
    "Free, most fit": "--mode free --stencil 30000x30000",
}


@dataclass(frozen=True)
class Answer:
    moment: float
    delay: float
    placed: int


def interrupt(settings: argparse.Namespace, table: Path, moment: float) -> Answer | None:
    """None if the run was over before the signal."""
    path = table.with_suffix(".json")
    path.unlink(missing_ok=True)
    command = [settings.binary, table, "-q", "-o", path, *settings.options.split()]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        time.sleep(moment)
        if run.poll() is not None:
            return None
        sent = time.perf_counter()
        run.send_signal(signal.SIGINT)
        run.wait()
        delay = time.perf_counter() - sent
    placed = len(json.loads(path.read_bytes())["placements"]) if path.exists() else 0
    return Answer(moment, delay, placed)


def main() -> None:
    parser = common.make_parser(__doc__)
    parser.add_argument("--moments", type=int, default=12, help="signals for each table")
    parser.add_argument("--until", type=float, default=12, help="seconds to the last signal")
    parser.add_argument("--options", default="", help="of the planner, such as '--threads 1'")
    settings = parser.parse_args()
    # Early phases are short, so early moments lie closer.
    count = settings.moments
    moments = [settings.until * (k / count) ** 1.5 for k in range(1, count + 1)]
    common.print_header(["Table", "Most placed", "Median, s", "Longest, s", "Signalled at, s"])
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "table.csv"
        for name, shape in TABLES.items():
            common.timed(settings.binary, "generate", "--candidates", CANDIDATES, *shape.split(),
                         "-o", table)
            answers = [one for moment in moments if (one := interrupt(settings, table, moment))]
            slowest = max(answers, key=lambda one: one.delay)
            common.print_row([name, f"{max(one.placed for one in answers):,}",
                              f"{statistics.median(one.delay for one in answers):.2f}",
                              f"{slowest.delay:.2f}", f"{slowest.moment:.1f}"])


if __name__ == "__main__":
    main()
