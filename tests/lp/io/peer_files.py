#!/usr/bin/env python3
"""Has other solvers judge how `eblow-solve lp` reads files.

usage: peer_files.py EBLOW_SOLVE mps [COUNT]
       peer_files.py EBLOW_SOLVE lp SHARED [all]

mps: on seeded random files, we agree with the peers wherever they agree with each other.
lp:  the LP files that GLPK and HiGHS write from public problems have the known answers.
"""

import csv
import gzip
import json
import math
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SKIPPED = 77
BOUND_LINES = [[], [], ["UP"], ["LO"], ["FX"], ["FR"], ["MI"], ["PL"], ["BV"], ["LI"], ["UI"],
               ["LO", "UP"], ["UP", "LO"], ["MI", "UP"], ["UP", "MI"], ["LO", "PL"], ["LI", "UI"],
               ["MI", "PL"], ["MI", "UI"]]
SAMPLE = {"afiro", "boeing2", "capri", "e226", "blend", "recipe", "galenet", "ranges-signs",
          "integer-markers", "empty-rows-columns"}
# Here the writer itself reads another model, merges two names, writes no model, or writes a bound
# between two numbers that are both names.
MISWRITTEN = {("glpsol", "negative-upper-bound"), ("highs", "negative-upper-bound"),
              ("glpsol", "forplan"), ("glpsol", "no-rows-no-rhs"), ("highs", "d6cube")}


def output_of(*command):
    return subprocess.run([str(word) for word in command], stdin=subprocess.DEVNULL, text=True,
                          errors="replace", capture_output=True, check=False).stdout


def run_highs(path, *options):
    settings = path.with_suffix(".options")
    settings.write_text("solve_relaxation=true\nlog_file=/dev/null\nthreads=1\n")
    return output_of("highs", path, "--options_file", settings, *options)


# How to run each, and where its output gives the optimum or says that there is none.
PEERS = {
    "clp": (lambda path: output_of("clp", path, "-dualsimplex"),
            r"Optimal objective (\S+)", r"PrimalInfeasible|DualInfeasible"),
    "glpsol": (lambda path: output_of("glpsol", "--mps", path, "--nomip", "-o", "/dev/stdout"),
               r"Status: +OPTIMAL\nObjective: +\S+ = (\S+)", r"HAS NO|UNBOUNDED|incorrect bounds"),
    "highs": (run_highs, r"(?s): Optimal.*Objective value +: +(\S+)", r"status +: (Inf|Unb|Pri)"),
    "soplex": (lambda path: output_of("soplex", path),
               r"(?s)\[optimal\].*Objective value +: +(\S+)", r"\[(infeasible|unbounded)"),
}


def peer_answer(name, path):
    """The optimum, infinity if there is none, or None if the peer refuses the file."""
    run, optimum, no_optimum = PEERS[name]
    output = run(path)
    if found := re.search(optimum, output):
        return float(found[1])
    return math.inf if re.search(no_optimum, output) else None


def our_result(binary, path):
    return json.loads(output_of(binary, "lp", path, "--json") or '{"status": "refused"}')


def agree(a, b):
    return a is not None and b is not None and math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-6)


def card(kind, first, second="", value=""):
    return f" {kind:2} {first:8}  {second:8}  {value:>12}".rstrip()


def random_mps(seed):
    """Each column also has two rows of its own, so that most models are bounded."""
    rng = random.Random(seed)
    columns = [f"X{j}" for j in range(rng.randint(1, 3))]
    rows = {f"R{i}": rng.choice("LLGGEN") for i in range(rng.randint(0, 2))}
    lines = ["NAME          RANDOM", "ROWS", card("N", "COST")]
    lines += [card(kind, row) for row, kind in rows.items()]
    lines += [card(kind, kind + column) for column in columns for kind in "LG"]
    lines.append("COLUMNS")
    for column in columns:
        cards = [card("", column, row, rng.choice([-2, -1, 1, 3])) for row in ["COST", *rows]]
        cards += [card("", column, kind + column, 1) for kind in "LG"]
        marker = card("", "MARKER", "'MARKER'").ljust(39)
        lines += [marker + "'INTORG'", *cards, marker + "'INTEND'"] if rng.random() < 0.5 else cards
    lines.append("RHS")
    sided = [row for row, kind in rows.items() if kind != "N"]
    lines += [card("", "RHS", row, rng.randint(-4, 4)) for row in sided if rng.random() < 0.8]
    lines += [card("", "RHS", kind + column, side)
              for column in columns for kind, side in (("L", 7.5), ("G", -7.5))]
    if rng.random() < 0.1:
        lines.append(card("", "RHS", "COST", rng.randint(-2, 2)))
    lines.append("RANGES")
    lines += [card("", "RANGE", row, rng.choice([-5, -2, 0, 2, 5, "1e30", "-1e30"]))
              for row in sided if rng.random() < 0.5]
    lines.append("BOUNDS")
    for column in columns:
        for kind in rng.choice(BOUND_LINES):
            values = {"U": [-2, 0, 1, 4, 6, "1e30"], "L": ["-1e30", -5, -3, 0, 1, 2]}
            has_value = kind in ("UP", "UI", "LO", "LI", "FX")
            value = rng.choice(values.get(kind[0], [-2, 0, 3])) if has_value else ""
            lines.append(card(kind, "BOUND", column, value))
    return "\n".join([*lines, "ENDATA", ""])


def check_mps(binary, folder, count="80"):
    peers = [name for name in PEERS if shutil.which(name)]
    if len(peers) < 2:
        print("skipped: it takes two of", ", ".join(PEERS))
        sys.exit(SKIPPED)
    path = folder / "random.mps"
    judged, faults = 0, []
    for seed in range(int(count)):
        path.write_text(random_mps(seed))
        verdict = peer_answer(peers[0], path)
        if not all(agree(verdict, peer_answer(name, path)) for name in peers[1:]):
            continue
        judged += 1
        ours = our_result(binary, path)
        if ours["status"] == "refused" or not agree(ours.get("objective", math.inf), verdict):
            faults.append(f"seed {seed}: peers {verdict}, we {ours}\n{path.read_text()}")
    print(f"{', '.join(peers)} agree on {judged} of {count} files")
    assert judged > int(count) / 2
    return faults


def write_with_glpk(source, target):
    """Returns the objective's constant, which GLPK leaves out. It negates ours."""
    output_of("glpsol", "--mps", source, "--check", "--wlp", target)
    found = target.exists() and re.search(r"constant term = (\S+)", target.read_text())
    return -float(found[1]) if found else 0


def write_with_highs(source, target):
    run_highs(source, "--write_model_file", target, "--time_limit", 0)
    return 0


def check_lp(binary, folder, shared, extent="sample"):
    writers = {name: write for name, write in
               (("glpsol", write_with_glpk), ("highs", write_with_highs)) if shutil.which(name)}
    problems = Path(shared) / "lp"
    if not writers or not problems.exists():
        print("skipped: it takes glpsol or highs, and", problems)
        sys.exit(SKIPPED)
    source, target = folder / "model.mps", folder / "model.lp"
    judged, faults = 0, []
    for line in csv.DictReader((problems / "expected.csv").read_text().splitlines()):
        path = problems / line["file"]
        problem = path.name.split(".")[0]
        if extent != "all" and problem not in SAMPLE:
            continue
        source.write_bytes((gzip.decompress if path.suffix == ".gz" else bytes)(path.read_bytes()))
        for name, write in writers.items():
            target.unlink(missing_ok=True)
            constant = write(source, target)
            if not target.exists() or (name, problem) in MISWRITTEN:
                continue
            judged += 1
            ours = our_result(binary, target)
            if ours["status"] != line["status"] or (line["objective"] and not agree(
                    ours["objective"] + constant, float(line["objective"]))):
                faults.append(f"{line['file']} from {name}: {ours}, not {line['objective']}")
    print(f"read {judged} files written by {', '.join(writers)}")
    assert judged >= len(SAMPLE) / 2
    return faults


def main():
    binary, kind, *arguments = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        faults = {"mps": check_mps, "lp": check_lp}[kind](binary, Path(folder), *arguments)
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
