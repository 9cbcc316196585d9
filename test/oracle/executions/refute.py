"""Tries to refute the analyzer: runs random programs natively, and compares with its reports.

A report is refuted by a real state outside an invariant, by a failure on a line without an alarm,
and by a check that is called unreachable, or an error, although a run got past it.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from generator import Program, generate

HERE = Path(__file__).resolve().parent
COMPILE = ["clang-19", "-w", "-O0", "-ffp-contract=off"]
TRAPS = "signed-integer-overflow,shift,integer-divide-by-zero"
COMBINED = ["auto", "auto", "auto", "poly+grid", "powerset(box)", "powerset(poly)"]
Json = dict[str, Any]


@dataclass
class Run:
    """The lines that one execution reached, with their values, and how it ended."""

    points: list[tuple[int, tuple[int, ...]]]
    ending: str


def domains_of(numan: str) -> list[str]:
    """Every domain of the registry, and some combinations."""
    refusal = subprocess.run([numan, "--domain", "?", "a.c"], capture_output=True, text=True,
                             check=False).stderr
    choices = refusal.split("the choices are ")[1].split(";")[0].split(", ")
    return [name for name in choices if re.fullmatch(r"[a-z-]+", name)] + COMBINED


def execute(source: Path, runtime: Path) -> list[Run]:
    binary = source.with_suffix("")
    subprocess.run([*COMPILE, "-DNATIVE", f"-I{HERE}", f"-fsanitize={TRAPS}",
                    f"-fsanitize-trap={TRAPS}", source, runtime, "-o", binary], check=True)
    output = subprocess.run([binary], capture_output=True, text=True, check=True, timeout=20).stdout
    runs = [Run([], "")]
    for line in output.splitlines():
        kind, *numbers = line.split()
        if kind == "P":
            runs[-1].points.append((int(numbers[0]), tuple(map(int, numbers[1:]))))
        else:
            runs[-1].ending = kind
            runs.append(Run([], ""))
    return runs[:-1]


def holds(constraint: Json, state: dict[str, int]) -> bool:
    if any(name not in state for name in constraint["terms"]):
        return True
    excess = sum(int(factor) * state[name] for name, factor in constraint["terms"].items())
    excess -= int(constraint["constant"])
    if "modulus" in constraint:
        return excess % int(constraint["modulus"]) == 0
    return {"<=": excess <= 0, "<": excess < 0, "==": excess == 0}[constraint["op"]]


def contains(invariant: Json, state: dict[str, int]) -> bool:
    for name, (low, high) in invariant["ranges"].items():
        value = state.get(name)
        if value is not None and ((low is not None and value < int(low))
                                  or (high is not None and value > int(high))):
            return False
    return any(all(holds(c, state) for c in disjunct) for disjunct in invariant["disjuncts"])


def refutations(program: Program, runs: list[Run], report: Json) -> Iterator[str]:
    invariants = {i["line"]: i for i in report["invariants"] if i["point"] == "statement"}
    statuses: dict[int, set[str]] = defaultdict(set)
    for check in report["checks"]:
        statuses[check["line"]].add(check["status"])
    for line, values in sorted({point for run in runs for point in run.points}):
        state = dict(zip(program.variables[line], values))
        if line in invariants and not contains(invariants[line], state):
            yield f"line {line}: {state} is outside '{invariants[line]['text']}'"
    for run in runs:
        for line in sorted({line for line, _ in run.points[:-1]} & program.simple):
            if "unreachable" in statuses[line]:
                yield f"line {line} ran, but has an unreachable check"
            if "error" in statuses[line] and line > program.first_line_of_main:
                yield f"line {line} ran without failing, but has an error"
        if run.ending == "F":
            last = run.points[-1][0]
            # After a loop's last statement, what fails may be the loop's own test or step.
            if not any(statuses[line] & {"warning", "error"}
                       for line in [last, *program.loop_of[last]]):
                yield f"line {last} failed, but has no alarm"


def options_for(seed: int, domains: list[str]) -> list[str]:
    options = ["--domain", domains[seed % len(domains)], "--checks", "all"]
    # Invariants keep dead variables alive, so runs without them take other paths.
    return options if seed // len(domains) % 4 == 3 else [*options, "--invariants"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numan")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--domain", action="append", help="default: each in turn")
    parser.add_argument("--keep", type=Path, help="a folder for the programs that refute")
    arguments = parser.parse_args()
    domains = arguments.domain or domains_of(arguments.numan)
    refuted = states = failures = 0
    with tempfile.TemporaryDirectory() as folder:
        runtime, source = Path(folder, "runtime.o"), Path(folder, "program.c")
        subprocess.run([*COMPILE, "-c", HERE / "runtime.c", "-o", runtime], check=True)
        for seed in range(arguments.first, arguments.first + arguments.count):
            program = generate(seed)
            source.write_text("\n".join(program.lines) + "\n")
            runs = execute(source, runtime)
            states += sum(len(run.points) for run in runs)
            failures += sum(run.ending == "F" for run in runs)
            options = options_for(seed, domains)
            analysis = subprocess.run(
                ["timeout", "120", arguments.numan, "-j1", "--format", "json", f"-I{HERE}",
                 *options, source], capture_output=True, text=True, check=False)
            problem = (next(refutations(program, runs, json.loads(analysis.stdout)), None)
                       if analysis.returncode in (0, 1)
                       else f"exit status {analysis.returncode}: {analysis.stderr[:300]}")
            if problem:
                refuted += 1
                print(f"seed {seed}, {' '.join(options)}: {problem}", flush=True)
                if arguments.keep:
                    (arguments.keep / f"seed{seed}.c").write_text(source.read_text())
    print(f"{arguments.count} programs, {states} real states, {failures} real failures: "
          f"{refuted} refute the analyzer")
    return 1 if refuted or not states else 0


if __name__ == "__main__":
    sys.exit(main())
