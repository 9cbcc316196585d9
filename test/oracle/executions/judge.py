"""Compares a report with the real executions of its program."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from native import Run
from program import Program

Json = dict[str, Any]
#: A library's caller may have broken the contract.
NOT_PROVED = {"warning", "error", "conditional"}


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


def refutations(program: Program, runs: list[Run], report: Json) -> Iterator[tuple[str, str]]:
    """Each is a kind of fault, and its description."""
    invariants = {i["line"]: i for i in report["invariants"] if i["point"] == "statement"}
    statuses: dict[int, set[str]] = defaultdict(set)
    bounds_alarms = {check["line"] for check in report["checks"]
                     if check["kind"] == "bounds" and check["status"] in NOT_PROVED}
    for check in report["checks"]:
        statuses[check["line"]].add(check["status"])
    for line, values in sorted({point for run in runs for point in run.points}):
        state = dict(zip(program.variables[line], values))
        if line in invariants and not contains(invariants[line], state):
            yield "invariant", f"line {line}: {state} is outside '{invariants[line]['text']}'"
    for line, number, has_held in sorted({audit for run in runs for audit in run.audits}):
        if not has_held:
            broken = report["typeInvariants"][number]
            yield "type invariant", f"line {line}: a {broken['type']} breaks '{broken['text']}'"
    for run in runs:
        for line in sorted({line for line, _ in run.points[:-1]} & program.steps):
            if "unreachable" in statuses[line]:
                yield "buried", f"line {line} ran, but has an unreachable check"
            if "error" in statuses[line] and line > program.main:
                yield "error", f"line {line} ran without failing, but has an error"
        if run.failure is None:
            continue
        last = run.failure or run.points[-1][0]
        # After a loop's last statement, what fails may be the loop's own test or step.
        suspects = [last] if run.failure else [last, *program.loops[last]]
        is_seen = not program.is_library or last < program.main
        if is_seen and not any(statuses[line] & NOT_PROVED for line in suspects):
            yield "missed", f"line {last} failed, but has no alarm"
        elif is_seen and run.is_out_of_bounds and last not in bounds_alarms:
            yield "missed", f"line {last} left its bounds, but has only alarms of other kinds"
