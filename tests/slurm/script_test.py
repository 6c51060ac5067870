"""Runs cli/slurm/expose.sh against stand-ins for Slurm. Usage: script_test.py EBLOW_SOLVE

The stand-in for sbatch keeps to the rules of Slurm's manual that matter here, and runs each job at
once. slurm_test.sh uses a real Slurm.
"""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(sys.argv[1]).resolve()

SBATCH = r'''
import argparse, json, os, re, subprocess, sys
parser = argparse.ArgumentParser()
for name in "array", "clusters", "cpus-per-task", "dependency", "job-name", "output":
    parser.add_argument(f"--{name}")
for name in "parsable", "requeue":
    parser.add_argument(f"--{name}", action="store_true")
job = vars(parser.parse_args())
earlier = [json.loads(line) for line in open("jobs")]
if str(len(earlier)) == os.environ.get("REFUSED_JOB"):
    sys.exit("sbatch: error: QOSMaxSubmitJobPerUserLimit")
offered = (job["clusters"] or os.environ.get("SBATCH_CLUSTERS", "")).split(",")
job |= {"id": str(100 + len(earlier)), "cluster": offered[len(earlier) % len(offered)]}
known = {one["id"] for one in earlier if one["cluster"] == job["cluster"]}
if not set((job["dependency"] or "").split(":")[1:]) <= known:
    sys.exit("sbatch: error: Job dependency problem")
ranges = re.findall(r"(?:^|,)(\d+)-?(\d*):?(\d*)", job["array"] or "0")
tasks = [task for first, last, step in ranges
         for task in range(int(first), int(last or first) + 1, int(step or 1))]
if max(tasks) >= int(os.environ["MAX_ARRAY_SIZE"]):
    sys.exit("sbatch: error: Invalid job array specification")
script = sys.stdin.read()
for task in tasks:
    subprocess.run(["bash", "-c", script], stdout=sys.stderr,
                   env=os.environ | {"SLURM_ARRAY_TASK_ID": str(task)})
print(json.dumps(job), file=open("jobs", "a"))
print(job["id"] + (";" + job["cluster"] if job["cluster"] else ""))
'''
SCONTROL = '''[ -z "$IS_MUTE" ] || exit 1
echo "MaxArraySize            = $MAX_ARRAY_SIZE"
echo "SchedulerParameters     = ${SCHEDULER:-(null)}"
'''
RECORDER = '''(IFS='|'; echo "$*") >>calls\n'''


class ScriptTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for name, text in [("sbatch", f"#!{sys.executable} -S{SBATCH}"),
                           ("scontrol", f"#!/bin/sh\n{SCONTROL}"),
                           ("eblow-solve", f"#!/bin/sh\n{RECORDER}")]:
            (self.folder / name).write_text(text)
            (self.folder / name).chmod(0o755)

    def submit(self, parts, *words, **variables):
        for name in "jobs", "calls":
            (self.folder / name).write_text("")
        result = subprocess.run(
            [ROOT / "cli/slurm/expose.sh", str(parts), *(words or ["my chip.gds", "s.gds"])],
            cwd=self.folder, capture_output=True, text=True,
            env={"PATH": f"{self.folder}:{os.defpath}", "MAX_ARRAY_SIZE": "1001", **variables})
        self.jobs = [json.loads(line) for line in self.lines_of("jobs")]
        self.calls = [line.split("|") for line in self.lines_of("calls")]
        self.parts = [int(call[call.index("--part") + 1].split("/")[0])
                      for call in self.calls if "--part" in call]
        return result

    def lines_of(self, name):
        return (self.folder / name).read_text().splitlines()

    def test_one_array_and_its_join(self):
        self.assertEqual(self.submit(2).stdout, "100 101\n")
        self.assertEqual(self.calls, [["expose", "--threads", "1", *share, "my chip.gds", "s.gds"]
                                      for share in [("--part", "1/2"), ("--part", "2/2"),
                                                    ("--join", "2")]])
        self.assertEqual(self.jobs[1]["dependency"], "afterany:100")

    def test_all_jobs_go_to_the_cluster_of_the_first(self):
        result = self.submit(3, SBATCH_CLUSTERS="east,west", MAX_ARRAY_SIZE="3")
        self.assertEqual(result.stdout, "100 101 102\n", result.stderr)
        self.assertEqual([job["cluster"] for job in self.jobs], ["east"] * 3)

    def test_more_parts_than_one_array_may_have(self):
        for limit in {"MAX_ARRAY_SIZE": "4"}, {"SCHEDULER": "defer,max_array_tasks=3"}:
            self.assertEqual(self.submit(7, **limit).stdout, "100 101 102 103\n")
            self.assertEqual(self.parts, [1, 2, 3, 4, 5, 6, 7])
            self.assertEqual(self.jobs[-1]["dependency"], "afterany:100:101:102")
        self.submit(30, MAX_ARRAY_SIZE="6", EBLOW_PARTS="2,5-6,12-26:3%2")
        self.assertEqual(self.parts, [2, 5, 6, 12, 15, 18, 21, 24])
        self.assertEqual(self.jobs[0]["array"], "2,5%2")
        self.assertIn("MaxArraySize", self.submit(7, MAX_ARRAY_SIZE="4", IS_MUTE="1").stderr)
        self.assertIn("allows no job arrays", self.submit(7, MAX_ARRAY_SIZE="0").stderr)

    def test_a_refusal_names_what_is_already_running(self):
        result = self.submit(2, REFUSED_JOB="1", SBATCH_CLUSTERS="east")
        self.assertEqual(result.returncode, 1)
        self.assertIn("scancel --clusters east 100\n", result.stderr)
        self.assertIn(r"--join 2 my\ chip.gds s.gds", result.stderr)
        result = self.submit(9, REFUSED_JOB="2", MAX_ARRAY_SIZE="4")
        self.assertIn("scancel 100 101\n", result.stderr)
        self.assertNotIn("scancel", self.submit(2, REFUSED_JOB="0").stderr)

    def test_the_users_threads_hold_and_set_the_cores(self):
        for words, variables, cores in [(["--threads", "4"], {}, "4"), (["--threads=0"], {}, "1"),
                                        (["--threads=2"], {"EBLOW_CORES": "8"}, "8")]:
            self.submit(1, "a.gds", "s.gds", *words, **variables)
            self.assertEqual(self.calls[0], ["expose", "--part", "1/1", "a.gds", "s.gds", *words])
            self.assertEqual([job["cpus_per_task"] for job in self.jobs], [cores] * 2)

    def test_bad_arguments_submit_nothing(self):
        for words, parts in [(["--threads"], "1"), (["--join=3"], "1"), ([], "4"), ([], "1;2")]:
            result = self.submit(3, "a.gds", "s.gds", *words, EBLOW_PARTS=parts)
            self.assertEqual((result.returncode, self.jobs), (2, []), result.stderr)

    def test_the_join_equals_a_single_run(self):
        def run(*words):
            subprocess.run([BINARY, *words], cwd=self.folder, check=True, capture_output=True)

        chip = ROOT / "data/chip.gds"
        shared = "--layer 2 --max-shot 1 --threads 1".split()
        run("design", chip, *shared, *"--aperture 4 --stencil 20x20 --effort 0.01 -o d".split())
        job = [chip, "d/stencil.gds", *shared, "--tile", "32", "-o"]
        run("expose", *job, "single")
        result = self.submit(3, *job, "joined", EBLOW_SOLVE=str(BINARY), MAX_ARRAY_SIZE="3")
        self.assertEqual(result.stdout, "100 101 102\n", result.stderr)
        single, joined = (self.folder / name / "job-2.0.gds" for name in ("single", "joined"))
        self.assertEqual(joined.read_bytes(), single.read_bytes())


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
