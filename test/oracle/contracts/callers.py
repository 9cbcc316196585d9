"""Tries to refute contracts: calls random library functions natively, and compares with the report.

A failure on a line without an alarm refutes the analyzer if the caller met its function's contract,
or if the line is in that function and the caller met the requirements of the line's own checks.
"""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from random_library import generate
from requirement import analyze, meets

HERE = Path(__file__).resolve().parent
COLUMNS = ["n", "m", "u", "z", "v->size", "strlen(s)", "len(a)", "len(b)", "len(s)", "len(d)",
           "len(v->data)"]
DOMAINS = ["auto", "auto", "oct", "auto", "box", "auto", "par-box", "auto", "tvpi"]
FUNCTIONS = 16


def calls(source: Path) -> Iterator[tuple[str, dict[str, int], int]]:
    """The function, its caller, and the line that failed or 0."""
    binary = source.with_suffix("")
    subprocess.run(["clang-19", "-w", "-fwrapv", "-DNATIVE", f"-I{HERE}", source,
                    HERE / "callers.c", "-o", binary], check=True)
    output = subprocess.run([binary], capture_output=True, text=True, check=True, timeout=60).stdout
    for row in output.splitlines():
        function, *chosen, line = map(int, row.split())
        yield f"f{function}", {"len(v)": 1, **dict(zip(COLUMNS, chosen))}, line


def refutations(source: Path, report: Any, tally: Counter[str]) -> Iterator[str]:
    contracts = {contract["function"]: contract["requires"] for contract in report["contracts"]}
    checks = defaultdict(list)
    for check in report["checks"]:
        checks[check["line"]].append(check)
        tally[check["status"]] += 1
    for function, caller, line in calls(source):
        is_met = meets(caller, contracts[function])
        tally["calls within a contract"] += is_met
        if not line or any(check["status"] in ("warning", "error") for check in checks[line]):
            continue
        tally["failures that a contract excludes"] += not is_met
        if is_met:
            yield f"line {line} fails for {caller}, within {function}'s '{contracts[function]}'"
        elif all(check["function"] == function and meets(caller, check.get("requires", ""))
                 for check in checks[line]):
            yield f"line {line} fails for {caller}, within its own requirements"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numan")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=5, help="how many libraries")
    parser.add_argument("--keep", type=Path, help="a folder for the libraries that refute")
    arguments = parser.parse_args()
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "library.c")
        for seed in range(arguments.first, arguments.first + arguments.count):
            source.write_text(generate(seed, FUNCTIONS))
            domain = DOMAINS[seed % len(DOMAINS)]
            report = analyze(arguments.numan, source, f"-I{HERE}", "--domain", domain)
            if problem := next(refutations(source, report, tally), None):
                tally["refuted"] += 1
                print(f"seed {seed}, --domain {domain}: {problem}", flush=True)
                if arguments.keep:
                    (arguments.keep / f"seed{seed}.c").write_text(source.read_text())
    print(f"{arguments.count * FUNCTIONS} functions: {dict(sorted(tally.items()))}")
    return 1 if tally["refuted"] or not tally["failures that a contract excludes"] else 0


if __name__ == "__main__":
    sys.exit(main())
