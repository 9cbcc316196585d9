"""The figures on the ALICe models: soundness against simulated runs, time, and precision.

Usage: alice.py NUMAN FOLDER [--in-process] [SECTION...]

FOLDER holds the models, or a folder `alice` that does. The sections are soundness, ranges and
paper; all run by default. The exit status is 1 if a target is missed.

The paper's many set-ups run in bench_alice, if that is built beside NUMAN: the same engine, without
a process for each model. With --in-process they all do, and then no model is timed alone and
disjunctions are counted before the report simplifies them.
"""

import json
import os
import resource
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

from alice_tools.invariant import (Conjunction, Invariant, Reached, conjunction_of,
                                   has_ranges_within, is_subset, reported_box, tally)
from alice_tools.model import Model

TIME_LIMIT = 10
POWERSETS = [f"powerset({base})" for base in ("box", "oct", "tvpi", "poly")]
DOMAINS = ["box", "bds", "oct", "tvpi", "par", "par-box", "poly", "poly --widening=bhrz03",
           "poly-nnc", "poly-inv", "grid", "poly+grid", *POWERSETS]
RIVALS = {"box": "box", "oct": "oct", "poly H79": "poly --widening=h79",
          "poly BHRZ03": "poly --widening=bhrz03", "tvpi": "tvpi"}

# From Amato, Rubino and Scozzari, "Inferring Linear Invariants with Parallelotopes", sections 7 and
# 8: equal, tighter, looser and incomparable, by (delay, rival), all with --favor-axes -1.
PAPER_BY_RANGES = {
    (3, "poly H79"): "245 58 16 7", (4, "poly H79"): "234 73 12 7", (5, "poly H79"): "230 77 13 6",
    (6, "poly H79"): "231 79 12 4", (7, "poly H79"): "225 85 13 3", (5, "oct"): "251 69 5 1",
}
PAPER_BY_RANGES |= {(delay, "PPL H79"): PAPER_BY_RANGES[delay, "poly H79"] for delay in range(3, 8)}
PAPER_BY_INCLUSION = {(5, "oct"): "159 38 67 62", (5, "par"): "? 147 ? 55"}

DIFFERENCES = """\
Here oct, poly and tvpi are factored: each variable also has an interval that is widened on its own,
so they keep the stable bounds that H79 alone loses. The row PPL H79 is the paper's rival,
unfactored, in this engine. Two more differences have not been measured apart. The engine follows a
weak topological order and narrows loop by loop, where the paper's narrows once at the end. And this
par-box also propagates rows through the box, reuses the rows that the box implies, and joins with
the equalities of the affine hull. The paper gives its other comparisons only as charts."""


@dataclass
class Run:
    """One set-up on every model."""

    invariants: list[Invariant] = field(default_factory=list)
    seconds: dict[str, float] = field(default_factory=dict)

    def conjunctions(self) -> list[Conjunction]:
        return [conjunction_of(invariant) for invariant in self.invariants]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def limit_time() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (TIME_LIMIT, TIME_LIMIT))


def with_delays(domain: str, delay: int) -> str:
    return f"{domain} --widening-delay={delay} --narrowing-delay={delay} --no-thresholds"


class Benchmark:
    def __init__(self, numan: str, paths: list[Path], in_process: bool) -> None:
        self.numan = numan
        self.engine = [str(Path(numan).with_name("bench_alice")), str(paths[0].parent)]
        self.in_process = in_process
        self.models = {path: Model(path.read_text()) for path in paths}
        self.places = [(path, name) for path, model in self.models.items()
                       for name in model.locations]
        self.reached = [Reached(states) for model in self.models.values()
                        for states in model.simulate().values()]
        self.runs: dict[str, Run] = {}
        self.misses: list[str] = []

    def require(self, met: bool, target: str) -> None:
        if not met:
            self.misses.append(target)

    def analyse(self, path: Path, setup: str) -> list[Invariant]:
        """A failed analysis is a missed target, and counts as knowing nothing."""
        command = [self.numan, str(path), "--no-config", "-j1", "--format", "json", "--invariants",
                   "--domain", *setup.split()]
        done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limit_time)
        self.require(done.returncode == 0, f"{path.name}, {setup}: status {done.returncode}")
        if done.returncode != 0:
            return [{"disjuncts": [[]], "ranges": {}} for _ in self.models[path].locations]
        found = {each["location"]: each for each in json.loads(done.stdout)["invariants"]}
        return [found[name] for name in self.models[path].locations]

    def analyse_each(self, setup: str) -> Run:
        run = Run()
        for path in self.models:
            before = children_seconds()
            run.invariants += self.analyse(path, setup)
            run.seconds[path.name] = children_seconds() - before
        return run

    def analyse_together(self, setup: str) -> Run:
        before = children_seconds()
        lines = subprocess.run(self.engine + setup.split(), stdout=subprocess.PIPE, text=True,
                               check=True).stdout.splitlines()
        return Run([{"disjuncts": json.loads(line), "ranges": {}} for line in lines],
                   {"all together": children_seconds() - before})

    def run(self, setup: str) -> Run:
        """Every run is checked against the simulated states."""
        if setup not in self.runs:
            together = self.in_process or ("--rationals" in setup and Path(self.engine[0]).exists())
            run = self.analyse_together(setup) if together else self.analyse_each(setup)
            self.runs[setup] = run
            for (path, name), invariant, reached in zip(self.places, run.invariants, self.reached,
                                                        strict=True):
                for state in reached.escaping(invariant)[:1]:
                    self.misses.append(f"{path.name}, {setup}: {state} leaves {name}")
        return self.runs[setup]

    def soundness(self) -> None:
        print(f"\n{'default options':24}{'total s':>8}{'slowest s':>11}{'disjunctions':>14}")
        for domain in DOMAINS:
            run = self.run(domain)
            slowest = max(run.seconds, key=run.seconds.__getitem__)
            disjunctions = sum(len(each["disjuncts"]) > 1 for each in run.invariants)
            print(f"{domain:24}{sum(run.seconds.values()):8.2f}{run.seconds[slowest]:11.2f}"
                  f"{disjunctions:14}  ({slowest})")
            self.require(domain not in POWERSETS or disjunctions >= 20,
                         f"{domain}: a disjunction at 20 locations")

    def ranges(self) -> None:
        print(f"\n{'ranges against box':24}   equal tighter  looser  incomp.  (delays 5, integers)")
        boxes = [reported_box(each) for each in self.run(with_delays("box", 5)).invariants]
        for domain in ("par-box", RIVALS["poly H79"], RIVALS["poly BHRZ03"], "poly-inv"):
            own = [reported_box(each) for each in self.run(with_delays(domain, 5)).invariants]
            counts = tally(own, boxes, has_ranges_within)
            print(f"{domain:24}" + "".join(f"{count:8}" for count in counts))
            least = 30 if domain == "par-box" else 20
            self.require(counts[1] >= least, f"{domain}: tighter than box at {least} locations")
            self.require(domain != "par-box" or counts[2] <= 5, "par-box: looser at 5 or fewer")

    def compare(self, delay: int, axes: int) -> None:
        def solve(domain: str) -> list[Conjunction]:
            return self.run(with_delays(domain, delay) + " --rationals").conjunctions()

        ours = solve(f"par-box --favor-axes={axes}")
        rivals = {name: solve(domain) for name, domain in RIVALS.items()}
        if Path(self.engine[0]).exists():
            rivals["PPL H79"] = solve("ppl")
        rivals["par"] = solve("par --favor-axes=0")
        rivals["par, unreduced box"] = [a | b for a, b in zip(rivals["par"], rivals["box"])]
        for name, theirs in rivals.items():
            line = f"{delay:5}{axes:5}  {name:19}"
            for counts, paper in ((tally(ours, theirs, has_ranges_within), PAPER_BY_RANGES),
                                  (tally(ours, theirs, is_subset), PAPER_BY_INCLUSION)):
                line += "".join(f"{count:4}" for count in counts)
                line += f"  {paper.get((delay, name), '') if axes == -1 else '':14}"
            print(line.rstrip())

    def paper(self) -> None:
        print("\npar-box against each rival on the rationals: equal, tighter, looser, incomparable")
        print(f"delay axes  {'rival':19}{'by ranges':>16}  {'paper':14}{'by inclusion':>16}  paper")
        for delay, axes in [(5, -1), (5, 0), (5, 1), (3, -1), (4, -1), (6, -1), (7, -1)]:
            self.compare(delay, axes)
        print(DIFFERENCES)


def find_models(folder: Optional[str]) -> list[Path]:
    if folder is None:
        return []
    inner = os.path.join(folder, "alice")
    return sorted(Path(inner if os.path.isdir(inner) else folder).glob("*.fst*"))


def main(arguments: list[str]) -> int:
    sections = [word for word in arguments[2:] if word != "--in-process"] or \
        ["soundness", "ranges", "paper"]
    if not arguments or not set(sections) <= {"soundness", "ranges", "paper"}:
        print(__doc__, file=sys.stderr)
        return 2
    paths = find_models(arguments[1] if len(arguments) > 1 else None)
    if not paths:
        print("skipped: no folder with the ALICe models was given")
        return 0
    benchmark = Benchmark(arguments[0], paths, "--in-process" in arguments)
    counts = [len(reached.states) for reached in benchmark.reached]
    print(f"{len(paths)} models, {len(benchmark.places)} locations; simulated runs reach "
          f"{sum(map(bool, counts))}, and each analysis is checked on "
          f"{sum(counts)} of their states")
    for section in sections:
        getattr(benchmark, section)()
    print()
    for miss in benchmark.misses:
        print(f"missed: {miss}")
    print(f"{len(benchmark.runs)} set-ups, {len(benchmark.misses)} targets missed")
    return 1 if benchmark.misses else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
