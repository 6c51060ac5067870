#!/usr/bin/env python3
"""Holds today's code to what earlier releases promised.

usage: releases.py EBLOW_SOLVE                 check every recorded release
       releases.py add COMMIT [BUILD_DIR]      record one; builds it, unless BUILD_DIR holds it
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
EXAMPLES = {"CHIP": str(ROOT / "data/chip.gds"), "WRITER": str(ROOT / "data/writer.toml")}
NOT_KEPT = shutil.ignore_patterns("*.html", "*.svg")


def run(program, line, folder=None):
    words = [EXAMPLES.get(word, word) for word in line.split()]
    return subprocess.run([program, *words], cwd=folder, capture_output=True, text=True)


def listed_commands():
    lines = (HERE / "commands.txt").read_text().splitlines()
    return [line for line in lines if not line.startswith("#")]


def flags_of(program):
    """Such as 'lp --json' and 'lp --algorithm dual'. The planner itself has no name."""
    others = run(program, "--help").stdout.partition("Other commands")[2].partition("\n\n")[0]
    flags = []
    for command in ["", *re.findall(r"^  (\w+)", others, re.M)]:
        text = run(program, f"{command} --help").stdout
        for names, value in re.findall(r"^  (-[\w-]+(?:, -[\w-]+)*)(?: (\S+))?", text, re.M):
            choices = value.split("|") if "|" in value else ["VALUE" if value else ""]
            flags += [f"{command} {name} {choice}".strip()
                      for name in names.split(", ") for choice in choices]
    return flags


def json_keys(value, path=""):
    if isinstance(value, dict):
        return {key for name, part in value.items() for key in json_keys(part, f"{path}.{name}")}
    if isinstance(value, list):
        return {key for part in value for key in json_keys(part, path + "[]")}
    return {f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"}


def printed_keys(text):
    """The keys of JSON, or the labels of a summary."""
    if text.startswith("{"):
        return json_keys(json.loads(text))
    return set(re.findall(r"^([a-z]+(?: [a-z]+)*)  ", text, re.M))


def file_keys(path):
    """The keys of JSON, or the columns of CSV with their places."""
    if path.suffix == ".json":
        return json_keys(json.loads(path.read_text()))
    if path.suffix == ".csv":
        header = next(line for line in path.read_text().splitlines() if not line.startswith("#"))
        return {f"column {place}: {title}" for place, title in enumerate(header.split(","), 1)}
    return set()


def files_named_in(line, folder):
    """Also those in the folders that it names."""
    named = [folder / word for word in line.split()]
    return [path for top in named for path in (top, *top.rglob("*")) if path.is_file()]


def faults_of_run(program, line, keys, release):
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(release / "files", Path(scratch) / "files")
        outcome = run(program, line, folder)
        if outcome.returncode != 0:
            yield f"'{line}' exits with {outcome.returncode}: {outcome.stderr}"
            return
        for key in set(keys) - printed_keys(outcome.stdout):
            yield f"'{line}' no longer prints {key}"
        for old in files_named_in(line, release / "files"):
            new = folder / old.relative_to(release / "files")
            for key in file_keys(old) - file_keys(new):
                yield f"'{line}' no longer writes {key} in {new.name}"


def faults_of_newer_commands(program, lines, release):
    """Commands that came after a release must take its files too."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(release / "files", Path(scratch) / "files")
        for line in lines:
            outcome = run(program, line, folder)
            if outcome.returncode != 0:
                yield f"'{line}' exits with {outcome.returncode}: {outcome.stderr}"


def faults_of(program, release):
    record = json.loads((release / "record.json").read_text())
    for flag in set(record["flags"]) - set(flags_of(program)):
        yield f"the flag '{flag}' is gone"
    for line, keys in record["runs"].items():
        yield from faults_of_run(program, line, keys, release)
    newer = [line for line in listed_commands() if line not in record["runs"]]
    yield from faults_of_newer_commands(program, newer, release)


def check(program):
    releases = sorted(path.parent for path in HERE.glob("*/record.json"))
    faults = [f"{release.name}: {fault}"
              for release in releases for fault in faults_of(program, release)]
    print("\n".join(faults) or f"kept: {', '.join(release.name for release in releases)}")
    return 1 if faults or not releases else 0


def build(source, folder, *options):
    subprocess.run(["cmake", "-S", source, "-B", folder, *options], check=True)
    subprocess.run(["cmake", "--build", folder, "--parallel", str(os.cpu_count())], check=True)
    return folder


def record_commands(program, folder):
    runs = {}
    for line in listed_commands():
        outcome = run(program, line, folder)
        if outcome.returncode != 0:
            sys.exit(f"'{line}' exits with {outcome.returncode}: {outcome.stderr}")
        runs[line] = sorted(printed_keys(outcome.stdout))
    return {"flags": flags_of(program), "runs": runs}


def add(commit, build_dir=None):
    release = HERE / commit
    if (release / "record.json").exists():
        sys.exit(f"{commit} is recorded already, and a record never changes")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        source, prefix, files = scratch / "source", scratch / "prefix", scratch / "files"
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, source], check=True)
        subprocess.run(["git", "-C", source, "checkout", "--quiet", commit], check=True)
        built = Path(build_dir or build(source, scratch / "build", "-DEBLOW_BUILD_TESTS=OFF"))
        files.mkdir()
        record = record_commands(built.resolve() / "eblow-solve", files)

        # The release's own outside program, unless its folder holds a better one.
        consumer = source / "tests/package/consumer"
        if (release / "program.cpp").exists():
            shutil.copy(release / "program.cpp", consumer / "main.cpp")
        subprocess.run(["cmake", "--install", built, "--prefix", prefix, "--component",
                        "development"], check=True)
        build(consumer, scratch / "consumer", f"-DCMAKE_PREFIX_PATH={prefix}")
        shutil.copytree(files, release / "files", ignore=NOT_KEPT, dirs_exist_ok=True)
        printed = subprocess.check_output([scratch / "consumer/consumer", ROOT / "data/chip.gds"],
                                          cwd=files)
        shutil.copy(consumer / "main.cpp", release / "program.cpp")
        (release / "program.txt").write_bytes(printed)
        (release / "record.json").write_text(json.dumps(record, indent=1) + "\n")
    print(f"recorded {release}")
    return 0


if __name__ == "__main__":
    if sys.argv[1:2] == ["add"] and len(sys.argv) in (3, 4):
        sys.exit(add(*sys.argv[2:]))
    sys.exit(check(Path(sys.argv[1]).resolve()) if len(sys.argv) == 2 else __doc__)
