# RUN: %python %s %t
"""No domain misses a bug, more effort loses no proof, and threads change no byte."""

import re
import unittest
from pathlib import Path

from harness import main, numan, report

HERE = Path(__file__).resolve().parent


def alarms(source: Path, *options: str) -> set[tuple[int, int, str]]:
    return {
        (check["line"], check["column"], check["kind"])
        for check in report("-j1", str(source), *options)["checks"]
        if check["status"] in ("warning", "error")
    }


def registered_domains() -> list[str]:
    choices = re.search(r"\[auto,([^]]*)]", numan("--help", status=0))
    assert choices
    return re.findall(r"[\w-]+", choices[1])


class Options(unittest.TestCase):
    def test_every_domain_reports_every_bug(self) -> None:
        domains = registered_domains() + ["oct+grid", "powerset(box)"]
        cases = sorted(HERE.glob("cases/*.c"))
        self.assertTrue(cases)
        for case in cases:
            lines = enumerate(case.read_text().splitlines(), 1)
            bugs = {number for number, text in lines if re.search("expected-(warning|error)", text)}
            for domain in domains:
                reported = {line for line, _, _ in alarms(case, "--domain", domain)}
                self.assertLessEqual(bugs, reported, (case, domain))

    def test_effort_loses_no_proof(self) -> None:
        for name in ["cases/merge.c", "cases/escape.c", "control_flow.c", "heap.c"]:
            found = [alarms(HERE / name, f"--effort={effort}") for effort in range(4)]
            for lower, higher in zip(found, found[1:]):
                self.assertLessEqual(higher, lower, name)
            self.assertLess(found[-1], found[0], name)

    def test_threads_change_no_byte(self) -> None:
        entries = ["--entry=values", "--entry=overlays", "--entry=flexibleMember"]
        for name, options in [("memory.c", ["--checks=all"]), ("structs.c", entries)]:
            arguments = [str(HERE / name), "--format=json", "--invariants", *options]
            self.assertEqual(numan("-j1", *arguments), numan("-j4", *arguments), name)


main()
