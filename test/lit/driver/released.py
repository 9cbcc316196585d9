# RUN: %python %s %t
"""What release 0.1.0 wrote and read still works. Never write the files in Inputs/released anew."""

import json
import shutil
import unittest
from pathlib import Path
from typing import Any

from harness import ROOT, main, numan, report, write


class Released(unittest.TestCase):
    def setUp(self) -> None:
        shutil.copytree(ROOT / "test/lit/driver/Inputs/released", ".", dirs_exist_ok=True)
        self.old = json.loads(Path("baseline.json").read_text())

    def assert_includes(self, new: Any, old: Any) -> None:
        """Keys may have been added, and nothing else changed."""
        if isinstance(old, dict):
            for key, value in old.items():
                self.assert_includes(new[key], value)
        elif isinstance(old, list):
            self.assertEqual(len(new), len(old))
            for mine, theirs in zip(new, old):
                self.assert_includes(mine, theirs)
        else:
            self.assertEqual(new, old)

    def test_configuration(self) -> None:
        found = report("queue.c")
        self.assertEqual(found["summary"], self.old["summary"])
        self.assertEqual([each["point"] for each in found["invariants"]],
                         [each["point"] for each in self.old["invariants"]])

    def test_baseline(self) -> None:
        self.assertIn("(2 in the baseline)", numan("queue.c", "--baseline=baseline.json", status=0))
        write("queue.c", "int more(int *a) { return a[a[1]]; }\n" + Path("queue.c").read_text())
        self.assertIn("(2 in the baseline)", numan("queue.c", "--baseline=baseline.json"))

    def test_shards(self) -> None:
        merged = report("--merge", "shard-1.json", "shard-2.json")
        self.assert_includes(merged, self.old)
        self.assertEqual([cause["alarms"] for cause in merged["causes"]], [1, 1])


main()
