# RUN: %python %s %t
"""SARIF logs against what version 2.1.0 of the specification requires; sections in comments."""

import json
import os
import unittest
from typing import Any, Iterator
from urllib.parse import unquote

from harness import main, numan, write

SOURCE = """int any(void);
static int a[4];
static int get(int i) { /* é€ */ return a[i]; }
static int relay(int i) { return get(i); }
int main(void) {
  int sum = 1 / any(); // numan: ignore[div-zero] {never} zero
  a[0] = 1;
  return relay(any()) + sum;
}
"""
PATH = "src dir/naïve #1.c"
REQUIRED = {
    "tool": ["driver"],  # 3.18
    "driver": ["name"],  # 3.19
    "rules": ["id"],  # 3.49
    "runs": ["tool"],  # 3.14
    "invocations": ["executionSuccessful"],  # 3.20
    "toolExecutionNotifications": ["message"],  # 3.58
    "results": ["message"],  # 3.27
    "message": ["text"],  # 3.11
    "help": ["text"],  # 3.12
    "physicalLocation": ["artifactLocation"],  # 3.29
    "artifactLocation": ["uri"],  # 3.4
    "region": ["startLine"],  # 3.30
    "codeFlows": ["threadFlows"],  # 3.36
    "threadFlows": ["locations"],  # 3.37
    "suppressions": ["kind"],  # 3.35
}


def objects(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Every object of a document, with the key that it or its array stands under."""
    if isinstance(value, dict):
        yield key, value
        for name, member in value.items():
            yield from objects(member, name)
    elif isinstance(value, list):
        for item in value:
            yield from objects(item, key)


class Sarif(unittest.TestCase):
    def run_of(self, *arguments: str, status: int = 1) -> Any:
        log = json.loads(numan("--format", "sarif", *arguments, status=status))
        self.assertEqual(log["version"], "2.1.0")
        for key, found in objects(log):
            self.assertLessEqual(set(REQUIRED.get(key, [])), set(found), key)
            if key == "region":
                self.assertGreaterEqual(min(found.values()), 1)
            if key == "artifactLocation":
                self.assertRegex(found["uri"], r"^[\w.~%-][\w.~%/-]*$")
        [run] = log["runs"]
        for result in run["results"]:
            rule = run["tool"]["driver"]["rules"][result["ruleIndex"]]
            self.assertEqual(rule["id"], result["ruleId"])
            self.assertTrue(rule["help"]["text"])
            self.assertIn(result["level"], ["warning", "error"])
        return run

    def test_results(self) -> None:
        access, division = self.run_of(os.path.abspath(write(PATH, SOURCE)))["results"]
        place = access["locations"][0]["physicalLocation"]
        self.assertEqual(unquote(place["artifactLocation"]["uri"]), PATH)
        region = place["region"]
        line = SOURCE.splitlines()[region["startLine"] - 1]
        self.assertEqual(line[region["startColumn"] - 1:region["endColumn"] - 1], "a[i]")
        steps = access["codeFlows"][0]["threadFlows"][0]["locations"]
        self.assertEqual(
            [step["location"]["physicalLocation"]["region"]["startLine"] for step in steps],
            [8, 4, 3])
        self.assertEqual(division["suppressions"],
                         [{"kind": "inSource", "justification": "{never} zero"}])
        self.assertEqual(access["suppressions"], [])
        self.assertEqual(region["endLine"], region["startLine"])
        self.assertTrue(0 <= access["rank"] <= 100)
        self.assertRegex(access["partialFingerprints"]["primaryLocationLineHash"], "^[0-9a-f]+:1$")
        [only] = self.run_of(PATH, "--drop-suppressed")["results"]
        self.assertNotIn("suppressions", only)

    def test_fingerprints_survive_moves(self) -> None:
        def fingerprints(path: str) -> list[Any]:
            return [result["partialFingerprints"] for result in self.run_of(path)["results"]]

        before = fingerprints(write(PATH, SOURCE))
        self.assertNotEqual(before[0], before[1])
        moved = write(PATH, "\n\n" + SOURCE.replace("  ", "\t"))
        self.assertEqual(fingerprints(os.path.abspath(moved)), before)

    def test_without_debug_information(self) -> None:
        write("a.ll", "define i32 @main(i32 %n) {\n  %q = sdiv i32 1, %n\n  ret i32 %q\n}\n")
        self.assertEqual(len(self.run_of("a.ll")["results"]), 1)

    def test_clean_run(self) -> None:
        clean = write("clean.c", "int main(void) { return 0; }")
        self.assertEqual(self.run_of(clean, status=0)["results"], [])


main()
