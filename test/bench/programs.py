"""programs.py NUMAN SETS [PART...]: proofs and time on the public program sets, beside the peers.

SETS holds loops/, tacle-bench/, polybench/ and, for the peers' alarm counts, peers.json.
The parts are loops, tacle, polybench, domains, threads and eva; by default, all.
"""

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from support.measure import Command, Measured, alarm_lines, analyse, geometric_mean, measure

EVA = ["frama-c", "-machdep", "gcc_x86_64", "-cpp-extra-args='-D_Pragma(x)='"]
EVA_OPTIONS = ["-eva", "-eva-precision", "3", "-eva-unroll-recursive-calls", "20",
               "-warn-special-float", "none"]
#: Eva is stopped here and counted as this fast, which favours it.
EVA_LIMIT = 20
#: Their hundreds of alarms, with every tool, would swamp a sum.
OUTLIERS = ("susan", "petrinet")


class Sets:
    def __init__(self, numan: str, folder: Path) -> None:
        self.numan = numan
        self.folder = folder
        self.tacle_programs: dict[str, Command] = {
            program.name: sorted(program.glob("*.c"))
            for group in ("kernel", "sequential", "app", "test")
            for program in sorted((folder / "tacle-bench/bench" / group).glob("*/"))}
        self.tacle_runs: dict[str, Measured] = {}

    def run_all(self, programs: dict[str, Command], *options: str) -> dict[str, Measured]:
        return {name: analyse(self.numan, [*options, *files]) for name, files in programs.items()}

    def default_tacle_runs(self) -> dict[str, Measured]:
        self.tacle_runs = self.tacle_runs or self.run_all(self.tacle_programs)
        return self.tacle_runs

    def loops(self) -> None:
        programs = sorted((self.folder / "loops").glob("*.c"))
        runs = self.run_all({path.name: [path] for path in programs})
        proved = {name: run.checks for name, run in runs.items()
                  if run.checks is not None and not alarm_lines(run.checks, "assert")}
        print(f"loops: {len(proved)} of {len(runs)} proved; {summary(runs)}")
        print("  not proved:", ", ".join(sorted(set(runs) - set(proved))))
        reached = [name for name, checks in proved.items()
                   if any(c["kind"] == "assert" and c["status"] == "safe" for c in checks)]
        survivors = []
        with tempfile.TemporaryDirectory() as scratch:
            for name in reached:
                negated = Path(scratch, name)
                negated.write_text(negate((self.folder / "loops" / name).read_text()))
                if not alarm_lines(analyse(self.numan, [negated]).checks or [], "assert"):
                    survivors.append(name)
        print(f"  with the assertions negated, {len(survivors)} of the {len(reached)} that reach "
              f"one are still proved", *survivors)

    def tacle(self) -> None:
        runs = self.default_tacle_runs()
        lines = {name: len(alarm_lines(run.checks, "bounds")) for name, run in runs.items()
                 if run.checks is not None}
        print(f"TACLeBench: {list(lines.values()).count(0)} with no bounds alarm; {summary(runs)}")
        print("  alarm lines:", ", ".join(f"{name} {n}" for name, n in lines.items() if n))
        if not (self.folder / "peers.json").exists():
            return
        peers = json.loads((self.folder / "peers.json").read_text())["tacle"]
        counts = {name: [n for n in peers[name].values() if n is not None] for name in lines}
        best = {name: min(known) for name, known in counts.items() if known}
        summed = [name for name in best if name not in OUTLIERS]
        print(f"  {sum(lines[name] for name in summed)} lines where the best peer on each program "
              f"leaves {sum(best[name] for name in summed)}; more than that peer on:",
              [name for name in best if lines[name] > best[name]])

    def polybench(self) -> None:
        code = self.folder / "polybench/polybench-code"
        utilities = code / "utilities"
        programs: dict[str, Command] = {
            path.stem: [path, utilities / "polybench.c", f"-I{utilities}"]
            for path in sorted(code.rglob("*.c")) if path.stem == path.parent.name}
        for domain in ("auto", "box"):
            runs = self.run_all(programs, "--domain", domain)
            print(f"PolyBench, {domain}: {[run.status for run in runs.values()].count(0)} with no "
                  f"alarm; {summary(runs)}")

    def domains(self) -> None:
        totals = {}
        for domain in ("box", "oct", "tvpi", "poly"):
            runs = self.run_all(self.tacle_programs, "--domain", domain)
            totals[domain] = sum(run.seconds for run in runs.values())
            print(f"TACLeBench, {domain}: {totals[domain] / totals['box']:.1f}x box; "
                  f"{summary(runs)}", flush=True)

    def threads(self) -> None:
        slow = {name: run for name, run in self.default_tacle_runs().items() if run.seconds > 1}
        both = self.run_all({name: self.tacle_programs[name] for name in slow}, "-j2")
        gain = geometric_mean(slow[name].wall / both[name].wall for name in slow)
        same = all(slow[name].output == both[name].output for name in slow)
        print(f"-j2 is {gain:.2f}x -j1 on the {len(slow)} programs over a second; "
              f"same reports: {same}")

    def eva(self) -> None:
        if not shutil.which(EVA[0]):
            print("Eva: skipped, install frama-c-base")
            return
        ours = self.default_tacle_runs()
        theirs = {name: measure([*EVA, *files, *EVA_OPTIONS], EVA_LIMIT)
                  for name, files in self.tacle_programs.items()}
        ended = [name for name, run in theirs.items() if run.status == 0]
        for title, names in (("all", list(theirs)), ("those that Eva finishes", ended)):
            ratio = geometric_mean(theirs[name].seconds / ours[name].seconds for name in names)
            print(f"{ratio:.1f}x as fast as Eva on {title} ({len(names)} programs)")


def negate(source: str) -> str:
    declaration, rest = source.split("\n", 1)
    rest = re.sub(r"\b__VERIFIER_assert\b", "NEGATED", rest)
    return f"{declaration}\n#define NEGATED(e) __VERIFIER_assert(!(e))\n{rest}"


def summary(runs: dict[str, Measured]) -> str:
    slowest = max(runs, key=lambda name: runs[name].seconds)
    return (f"{sum(run.checks is not None for run in runs.values())} of {len(runs)} finish, "
            f"{sum(run.seconds for run in runs.values()):.1f} s in all, at most "
            f"{runs[slowest].seconds:.1f} s ({slowest}) and "
            f"{max(run.megabytes for run in runs.values()):.0f} MB")


def main() -> int:
    if len(sys.argv) < 3:
        print("skipped: it needs the folder of the public sets")
        return 0
    sets = Sets(sys.argv[1], Path(sys.argv[2]))
    for part in sys.argv[3:] or ["loops", "tacle", "threads", "eva", "polybench", "domains"]:
        getattr(sets, part)()
        sys.stdout.flush()
    return 0


if __name__ == "__main__":
    sys.exit(main())
