"""Turns the type invariants of a report into C, which a native run evaluates on its structs."""

import re

from judge import Json
from program import Program


def comparison(text: str) -> str:
    """A chain of comparisons of the members of `o`, in integers that do not wrap."""
    def value(term: str) -> str:
        if length := re.fullmatch(r"len\((\w+)\)", term):
            return f"room_at(o->{length[1]}) / (long)sizeof *o->{length[1]}"
        if distance := re.fullmatch(r"(\w+) - (\w+)", term):
            return f"(o->{distance[1]} - o->{distance[2]})"
        if not re.fullmatch(r"-?\w+(\*\w+)?", term):
            raise ValueError(f"cannot evaluate the type invariant '{text}'")
        return re.sub(r"\b[a-z_]\w*", r"(__int128)o->\g<0>", term)

    parts = re.split(r" (<=|<) ", text)
    values = [value(term) for term in parts[::2]]
    return " && ".join(f"{left} {operator} {right}"
                       for left, operator, right in zip(values, parts[1::2], values[1:]))


def guard_and_claim(text: str) -> tuple[str, str]:
    if tag := re.fullmatch(r"(\w+) is set if (\w+) == (-?\d+)", text):
        return f"o->{tag[2]} == {tag[3]}", f"is_set(o->{tag[1]})"
    if filled := re.fullmatch(r"the first (\w+) elements of (\w+) are written", text):
        return "1", f"are_set(o->{filled[2]}, o->{filled[1]}, sizeof *o->{filled[2]})"
    if below := re.fullmatch(r"(?:(-?\d+) <= )?(\w+)\[i\] < (\w+) for all i < (\w+)", text):
        least, array, limit, count = below.groups("0")
        return "1", f"ARE_BELOW(o->{array}, o->{count}, {least}, o->{limit})"
    # What speaks of a length says nothing where the pointer has no object.
    length = re.search(r"len\((\w+)\)", text)
    return f"room_at(o->{length[1]}) >= 0" if length else "1", comparison(text)


def tests_of(invariants: list[Json], type_name: str) -> str:
    tests = ""
    for number, invariant in enumerate(invariants):
        if invariant["type"] == type_name:
            guard, claim = guard_and_claim(invariant["text"])
            tests += f" if ({guard}) audit(__LINE__, {number}, {claim});"
    return tests


def audits_of(program: Program, invariants: list[Json]) -> str:
    """A header with a macro for the globals, and one for each struct that the program audits."""
    macros = ["#define AUDIT_GLOBALS" + tests_of(invariants, "globals").replace("o->", "")]
    for tag in sorted(set(re.findall(r"\bAUDIT(?:_EACH)?\((\w+),", program.text()))):
        macros.append(f"#define AUDIT_{tag}(o)" + tests_of(invariants, f"struct {tag}"))
    return "".join(f"{macro}\n" for macro in macros)
