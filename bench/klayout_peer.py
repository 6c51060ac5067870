"""KLayout as the layout benchmarks' peer and judge."""

from __future__ import annotations

from pathlib import Path

from common import Argument, Timed, timed

# Debian builds KLayout's module for its own Python, and keeps it off the search paths.
PYTHON = ("env", "PYTHONPATH=/usr/lib/klayout/pymod", "LD_LIBRARY_PATH=/usr/lib/klayout",
          "/usr/bin/python3")

# Prints its own time, so that starting Python and loading the module do not count against it.
FLATTEN_AND_MERGE = """
import sys, time
from klayout import db
start = time.perf_counter()
layout = db.Layout()
layout.read(sys.argv[1])
for name in sys.argv[2:]:
    layer = layout.layer(*map(int, name.split("/")))
    db.Region(layout.top_cell().begin_shapes_rec(layer)).merge()
print(time.perf_counter() - start)
"""


def run_script(script: str, *arguments: Argument) -> Timed:
    return timed(*PYTHON, "-c", script, *arguments)


def merge_seconds(layout: Path, *layers: str) -> float:
    """To read the layout, and to flatten and merge the layers."""
    return float(run_script(FLATTEN_AND_MERGE, layout, *layers).output)
