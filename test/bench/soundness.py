"""soundness.py NUMAN: the long run of the random programs, and Csmith's programs under coverage.

Csmith's programs have no undefined behaviour, so none may have an error on a line that it
executes, nor a line that is executed but whose invariant is `unreachable`.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from support.measure import analyse, measure

REFUTE = Path(__file__).resolve().parents[1] / "oracle/executions/refute.py"
HEADERS = "-I/usr/include/csmith"
RANDOM_PROGRAMS, CSMITH_PROGRAMS = 5000, 40
# Their number shares no factor with those of the domains and budgets that the seeds also choose.
FAMILIES = ["scalars", "program", "library", "program", "structs", "idioms", "program",
            "interleaved", "scalars", "program", "library"]


def executed_lines(source: Path) -> set[int] | None:
    """None if the program does not end soon."""
    binary = source.with_suffix("")
    subprocess.run(["gcc", "-w", "--coverage", HEADERS, source, "-o", binary], check=True)
    if measure([binary], 1).status != 0:
        return None
    report = subprocess.run(["gcov", "--json-format", "--stdout", *source.parent.glob("*.gcda")],
                            capture_output=True, check=True).stdout
    return {line["line_number"] for file in json.loads(report)["files"]
            if file["file"].endswith(source.name) for line in file["lines"] if line["count"]}


def csmith(numan: str) -> bool:
    compared = refuted = 0
    for seed in range(CSMITH_PROGRAMS):
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "random.c")
            subprocess.run(["csmith", "--seed", str(seed), "--max-funcs", "4", "-o", source],
                           cwd=folder, check=True)
            if (executed := executed_lines(source)) is None:
                continue
            run = analyse(numan, ["--effort", "1", "--invariants", HEADERS, source])
        report = json.loads(run.output) if run.checks is not None else None
        wrong = ["no report"] if report is None else [
            entry["line"] for entry in report["checks"] + report["invariants"]
            if entry["file"].endswith(source.name) and entry["line"] in executed
            and (entry.get("status") == "error"
                 or (entry.get("point") == "statement" and not entry["disjuncts"]))]
        compared += 1
        refuted += bool(wrong)
        if wrong:
            print(f"csmith --seed {seed} --max-funcs 4: lines {wrong[:8]}", flush=True)
    print(f"{compared} Csmith programs: {refuted} refute the analyzer")
    return not refuted


def main() -> int:
    numan = sys.argv[1]
    families = [f"--family={family}" for family in FAMILIES]
    holds = subprocess.run([sys.executable, REFUTE, numan, f"--count={RANDOM_PROGRAMS}",
                            f"--jobs={len(os.sched_getaffinity(0))}", *families],
                           check=False).returncode == 0
    if shutil.which("csmith"):
        holds &= csmith(numan)
    else:
        print("Csmith: skipped, install csmith and libcsmith-dev")
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
