"""The check of the folders' order passes the project, and catches each kind of wrong include."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def check(root):
    return subprocess.run([sys.executable, ROOT / ".ci/include_order.py", root],
                          capture_output=True, text=True)


def check_one(path, included):
    with tempfile.TemporaryDirectory() as root:
        source = Path(root, path)
        source.parent.mkdir(parents=True)
        source.write_text(f"#pragma once\n#include {included}\n")
        return check(root)


class IncludeOrder(unittest.TestCase):
    def test_the_project_keeps_the_order(self):
        result = check(ROOT)
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_a_folder_above_is_allowed(self):
        self.assertEqual(check_one("osp/rows/best/a.hpp", '"osp/rows/core/b.hpp"').returncode, 0)

    def test_wrong_includes_fail_with_their_line(self):
        for path, included in [
                ("osp/rows/core/a.hpp", '"osp/rows/best/b.hpp"'),
                ("lp/simplex/a.hpp", '"lp/presolve/b.hpp"'),
                ("lp/core/a.hpp", '"lp/solver.hpp"'),
                ("osp/extract/a.hpp", '"osp/search/b.hpp"'),
                ("osp/rows/best/a.hpp", '"osp/free/bound/b.hpp"'),
                ("osp/check/a.hpp", '"osp/job/b.hpp"'),
                ("osp/check/a.hpp", '"osp/fracture/b.hpp"'),
                ("osp/job/match/a.hpp", '"osp/job/b.hpp"'),
                ("osp/job/a.hpp", '"osp/shots/b.hpp"'),
                ("osp/design/learn/a.hpp", '"osp/design/b.hpp"'),
                ("osp/job/a.hpp", "<boost/polygon/polygon.hpp>"),
                ("osp/model/a.hpp", '"../planner.hpp"')]:
            with self.subTest(path=path, included=included):
                result = check_one(path, included)
                self.assertEqual(result.returncode, 1)
                self.assertIn(f"{path}:2:", result.stderr)

    def test_an_unknown_folder_fails(self):
        for path in ["osp/misc/a.hpp", "osp/job/misc/a.hpp"]:
            self.assertIn("no known folder", check_one(path, "<vector>").stderr)


unittest.main()
