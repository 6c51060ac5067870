#!/usr/bin/env python3
"""Checks that each folder includes only the folders above it.

usage: include_order.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the top down. A file belongs to the longest entry of its own folder that its path starts
# with, so each subfolder needs an entry. The entries of one line do not see each other.
SHARED = [
    "lp/support/", "lp/deletion.", "lp/model.", "lp/core/", "lp/linalg/",
    "lp/presolve/ lp/simplex/state/ lp/io/",
    "lp/simplex/ lp/interior/", "lp/strategy/", "lp/solver.", "lp/mps.",
    "osp/model/", "osp/io/",
]
PLANNING_SIDE = [
    "osp/search/", "osp/placement/",
    "osp/rows/core/ osp/free/bound/", "osp/rows/flow/ osp/free/pair/",
    "osp/rows/pack/ osp/free/paper/", "osp/rows/patterns/ osp/free/shelves/",
    "osp/rows/paper/", "osp/rows/best/ osp/free/best/",
    "osp/rows/row_planner. osp/free/free_planner.",
    "osp/planning/", "osp/planner.",
]
LAYOUT_SIDE = [
    "osp/geometry/", "osp/layout/",
    "osp/formats/common/", "osp/formats/gds/ osp/formats/oasis/", "osp/formats/",
    "osp/fracture/", "osp/fracture/curves/", "osp/fracture/pieces.", "osp/fracture/models.",
    "osp/extract/", "osp/stencil/", "osp/check/",
    "osp/job/shot_list.", "osp/job/match/",
    "osp/job/footprint. osp/job/tiling.", "osp/job/drawing.", "osp/job/leftovers.",
    "osp/job/seams.", "osp/job/plain_job.", "osp/job/tile.", "osp/job/periodic/", "osp/job/",
    "osp/shots/",
]
BOTH_SIDES = [
    "osp/design/floor/",
    "osp/design/learn/", "osp/design/", "osp/report/", "osp/file_check. osp/exposure. osp/shots.",
    "cli/system/", "cli/framework/", "cli/shared/", "cli/commands/", "cli/manuals/ cli/main.",
]
LINES = SHARED + PLANNING_SIDE + LAYOUT_SIDE + BOTH_SIDES
RANK = {place: rank for rank, line in enumerate(LINES) for place in line.split()}

# Pairs of groups that stay apart, whatever their order.
APART = [
    (" ".join(PLANNING_SIDE).split(), " ".join(LAYOUT_SIDE).split()),
    (["osp/rows/"], ["osp/free/"]),
    (["lp/simplex/"], ["lp/presolve/", "lp/io/"]),
    (["osp/check/"], ["osp/fracture/", "osp/extract/"]),
]


def place_of(path: str) -> str | None:
    places = [place for place in RANK
              if path.startswith(place) and "/" not in path.removeprefix(place)]
    return max(places, key=len) if places else None


def may_include(user: str, used: str) -> bool:
    for one, other in APART:
        for first, second in ((user, used), (used, user)):
            if first.startswith(tuple(one)) and second.startswith(tuple(other)):
                return False
    return user == used or RANK[used] < RANK[user]


def faults_in(path: str, text: str) -> Iterator[str]:
    user = place_of(path)
    if user is None:
        yield f"{path}: is in no known folder; give its folder a place in .ci/include_order.py"
        return
    for number, line in enumerate(text.splitlines(), 1):
        match = re.match(r'\s*#\s*include\s*(["<])(.*)[">]', line)
        if not match:
            continue
        used = place_of(match[2])
        if match[2].startswith("boost/polygon") and user != "osp/geometry/":
            yield f"{path}:{number}: only osp/geometry/ may see Boost.Polygon"
        elif used is None and match[1] == '"':
            yield f"{path}:{number}: include {match[2]} by its path from the root"
        elif used is not None and not may_include(user, used):
            yield f"{path}:{number}: {user} may not include {match[2]}; move the shared idea down"


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent
    sources = sorted(path for top in ("lp", "osp", "cli")
                     for path in (root / top).rglob("*.[ch]pp"))
    faults = [fault for path in sources
              for fault in faults_in(path.relative_to(root).as_posix(), path.read_text())]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
