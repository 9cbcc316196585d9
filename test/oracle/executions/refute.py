"""Tries to refute the analyzer: runs random programs natively, and compares with its reports.

A report is refuted by a real state outside an invariant, by a failure on a line without an alarm,
by a real struct that breaks its type's invariant, and by a check that is called unreachable, or an
error, although a run got past it.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import grammar
import scalars
from audit import audits_of
from judge import refutations
from native import HERE, Run, compile_runtime, execute
from program import Program
from reduce import reduce

COMBINED = ["poly+grid", "powerset(box)", "powerset(poly)"]
FAMILIES = ["scalars", "program", "program", "library", "program"]
#: The larger ones make small programs use the cached summaries, and every fallback.
BUDGET_DIVISORS = [1, 30, 1000, 30000]
#: With less, the pass that finds the invariants of structs is given up.
DIVISORS_FOR_STRUCTS = [1, 1, 1, 30]


@dataclass
class Settings:
    """How one program is analysed."""

    options: list[str]
    budget_divisor: int

    def __str__(self) -> str:
        return f"NUMAN_BUDGET_DIVISOR={self.budget_divisor} {' '.join(self.options)}"


def domains_of(numan: str) -> list[str]:
    """Every domain of the registry, some combinations, and `auto` as often as all those."""
    refusal = subprocess.run([numan, "--domain", "?", "a.c"], capture_output=True, text=True,
                             check=False).stderr
    choices = refusal.split("the choices are ")[1].split(";")[0].split(", ")
    named = [name for name in choices if re.fullmatch(r"[a-z-]+", name) and name != "auto"]
    return [domain for name in named + COMBINED for domain in (name, "auto")]


def settings_for(seed: int, family: str, domains: list[str]) -> Settings:
    divisors = DIVISORS_FOR_STRUCTS if family == "structs" else BUDGET_DIVISORS
    options = ["--domain", domains[seed % len(domains)], "--checks", "all"]
    # Invariants keep dead variables alive, so runs without them take other paths.
    return Settings(options if seed % 3 == 0 else [*options, "--invariants"],
                    divisors[seed % 7 % len(divisors)])


def generate(seed: int, family: str) -> Program:
    is_scalar = family == "scalars"
    return Program(scalars.generate(seed) if is_scalar else grammar.generate(seed, family))


class Trial:
    """Runs and analyses programs in one folder."""

    def __init__(self, numan: str, folder: Path) -> None:
        self.numan = numan
        self.runtime = compile_runtime(folder)
        self.source = folder / "program.c"
        self.halves = [folder / "first.c", folder / "second.c"]
        for number, half in enumerate(self.halves, 1):
            half.write_text(f'#define FILE_NUMBER {number}\n#include "program.c"\n')
        self.runs: list[Run] = []

    def fault(self, program: Program, settings: Settings) -> tuple[str, str] | None:
        self.source.write_text(program.text())
        files = (self.halves[1:] if program.is_library
                 else self.halves if program.is_split else [self.source])
        analysis = subprocess.run(
            ["timeout", "120", self.numan, "-j1", "--format", "json", f"-I{HERE}",
             *settings.options, *files], capture_output=True, text=True, check=False,
            env={**os.environ, "NUMAN_BUDGET_DIVISOR": str(settings.budget_divisor)})
        report = json.loads(analysis.stdout) if analysis.returncode in (0, 1) else {}
        self.runs = execute(self.source, self.runtime,
                            audits_of(program, report.get("typeInvariants", [])))
        if not report:
            return f"exit status {analysis.returncode}", analysis.stderr[:300]
        return next(refutations(program, self.runs, report), None)

    def reduced(self, program: Program, settings: Settings, kind: str) -> Program:
        def refutes(candidate: Program) -> bool:
            try:
                fault = self.fault(candidate, settings)
            except subprocess.SubprocessError:
                return False
            return fault is not None and fault[0] == kind

        return reduce(program, refutes)


def try_seeds(arguments: argparse.Namespace, seeds: range) -> Counter[str]:
    """Prints each refutation."""
    domains = arguments.domain or domains_of(arguments.numan)
    families = arguments.family or FAMILIES
    counts = Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(arguments.numan, Path(folder))
        for seed in seeds:
            family = families[seed % len(families)]
            program = generate(seed, family)
            settings = settings_for(seed, family, domains)
            fault = trial.fault(program, settings)
            failures = sum(run.failure is not None for run in trial.runs)
            counts.update(states=sum(len(run.points) for run in trial.runs), failures=failures,
                          failing=failures > 0, audited=any(run.audits for run in trial.runs),
                          refuted=fault is not None)
            if not fault:
                continue
            if arguments.reduce:
                program = trial.reduced(program, settings, fault[0])
                fault = trial.fault(program, settings) or fault
            print(f"seed {seed}, {settings}: {': '.join(fault)}", flush=True)
            if arguments.keep:
                (arguments.keep / f"seed{seed}.c").write_text(program.text())
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numan")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--domain", action="append", help="default: each in turn")
    parser.add_argument("--family", action="append",
                        choices=[*FAMILIES, "idioms", "interleaved", "structs"],
                        help="likewise, without the last three")
    parser.add_argument("--keep", type=Path, help="a folder for the programs that refute")
    parser.add_argument("--reduce", action="store_true", help="shrink them first")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    with ProcessPoolExecutor(arguments.jobs) as pool:
        shares = [seeds[job::arguments.jobs] for job in range(arguments.jobs)]
        total = sum(pool.map(partial(try_seeds, arguments), shares), Counter[str]())
    print(f"{total['failing']} programs really fail, "
          f"{total['audited']} have type invariants that were audited")
    print(f"{arguments.count} programs, {total['states']} real states, "
          f"{total['failures']} real failures: {total['refuted']} refute the analyzer")
    return 1 if total["refuted"] or not total["states"] else 0


if __name__ == "__main__":
    sys.exit(main())
