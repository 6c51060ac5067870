#!/usr/bin/env python3
"""Sets our OASIS against KLayout's on the public layouts: the time to read, and the size."""

from __future__ import annotations

import tempfile
from pathlib import Path

import klayout_peer
from common import make_parser, print_header, print_row, timed

RUNS = 3

# Prints the smaller size of two searches for repetitions, and keeps the file of the default one.
SAVE = """
import os, sys
from klayout import db
layout = db.Layout()
layout.read(sys.argv[1])
if sys.argv[3] == "flat":
    layout.top_cell().flatten(True)
options = db.SaveLayoutOptions()
options.format = "OASIS"
options.oasis_write_cblocks = True
options.oasis_strict_mode = options.write_context_info = False
sizes = []
for options.oasis_compression_level in 10, 2:
    layout.write(sys.argv[2], options)
    sizes.append(os.path.getsize(sys.argv[2]))
print(min(sizes))
"""

# In the viewer's mode, which keeps repetitions, and in the editor's. Both include the bounds.
READ = f"""
import sys, time
from klayout import db
times = []
for is_editable in (False, True) * {RUNS}:
    layout = db.Layout(is_editable)
    start = time.perf_counter()
    layout.read(sys.argv[1])
    layout.top_cell().bbox()
    times.append(time.perf_counter() - start)
print(min(times))
"""


def klayout(script: str, *words: Path | str) -> float:
    return float(klayout_peer.run_script(script, *words).output)


def compare(copier: Path, layout: Path, form: str, folder: Path) -> None:
    theirs, job, ours = folder / "theirs.oas", folder / "job.gds", folder / "job.oas"
    klayout(SAVE, layout, theirs, form)
    our_time = min(float(timed(copier, theirs).output) for _ in range(RUNS))
    their_time = klayout(READ, theirs)
    timed(copier, theirs, job)
    timed(copier, job, ours)
    their_size = klayout(SAVE, job, theirs, "as it is")
    size = ours.stat().st_size
    print_row([f"`{layout.name.split('.')[0]}`, {form}", f"{1000 * our_time:.1f}",
               f"{1000 * their_time:.1f}", f"{our_time / their_time:.2f}", f"{size:,}",
               f"{their_size:,.0f}", f"{size / their_size:.2f}"])


def main() -> None:
    settings = make_parser(__doc__).parse_args()
    copier = settings.binary.with_name("copy_layout")  # built with the tests
    layouts = settings.shared / "layouts"
    print_header(["Layout", "Read, ms", "KLayout, ms", "Ratio", "Bytes", "KLayout's", "Ratio"])
    with tempfile.TemporaryDirectory() as folder:
        for pattern in "*.gds.gz", "photonic/*.gds.gz", "photonic/*.oas":
            for layout in sorted(layouts.glob(pattern)):
                compare(copier, layout, "in cells", Path(folder))
        compare(copier, layouts / "sky130_microtapeout.gds.gz", "flat", Path(folder))


if __name__ == "__main__":
    main()
