"""Seeded random programs on structs, the heap and callbacks, from the rules of *.grammar."""

import random
import re
from functools import cache
from pathlib import Path

CHOICE = re.compile(r"(«|‹)([^«»‹›]*)[»›]")
SYMBOL = re.compile(r"\$(\w+)")
BRANCHES = re.compile(r"\b(if|for|while|switch)\b|&&|\|\||\?|\b[a-z_]\w*\(|\)\(")
#: Below this depth, a rule takes its first alternative, which must lead to an end.
DEEPEST = 7


@cache
def rules(file: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for line in Path(__file__).with_name(file).read_text().splitlines():
        if line.startswith("@"):
            name, _, inline = line[1:].partition(" ")
            alternatives = found[name] = inline.split(" | ")
        elif line == "--":
            alternatives.append("")
        elif line and not line.startswith("//"):
            alternatives[-1] += ("\n" if alternatives[-1] else "") + line.strip()
    return found


class Expander:
    """Writes one program."""

    def __init__(self, seed: int, file: str) -> None:
        self.rules = rules(file)
        self.random = random.Random(seed)
        self.flaw_rate = self.random.choice([0, 0.05, 0.15, 0.3])
        # Programs that lean on a few kinds of statement reach deeper than even mixes.
        self.weights = {name: [self.random.choice([0.1, 0.1, 1, 4]) if "\n" in "".join(choices)
                               else 1 for _ in choices] for name, choices in self.rules.items()}

    def choose(self, match: re.Match[str]) -> str:
        options: list[str] = match[2].split(" ~ ")
        if match[1] == "‹":
            return self.random.choice(options)
        is_flawed = self.random.random() < self.flaw_rate
        return self.random.choice(options[1:]) if is_flawed else options[0]

    def expand(self, name: str, depth: int = 0) -> str:
        choices = self.rules[name]
        text = choices[0] if depth > DEEPEST else self.random.choices(
            choices, self.weights[name])[0]
        while CHOICE.search(text):
            text = CHOICE.sub(self.choose, text)
        return SYMBOL.sub(lambda match: self.expand(match[1], depth + 1), text)


def marked(line: str) -> str:
    if not line.startswith(". "):
        return line
    return f"{'POINT' if BRANCHES.search(line) else 'STEP'}(x, y, g0) {line[2:]}"


def with_used_functions(lines: list[str]) -> list[str]:
    """Drops the functions of the toolbox that nothing names."""
    for start in reversed(range(len(lines))):
        if head := re.match(r"TOOL .*?(\w+)\(", lines[start]):
            end = lines.index("END", start)
            rest = lines[:start] + lines[end + 1:]
            if not re.search(rf"\b{head[1]}\b", "\n".join(rest)):
                lines = rest
    return [line.removeprefix("TOOL ") for line in lines if line != "END"]


def with_prototypes(lines: list[str]) -> list[str]:
    heads = [line.split(" {")[0] + ";" for line in lines
             if re.match(r"(int|void|char|struct \w+) \**\w+\(.*\{$", line) and "main(" not in line]
    at = lines.index("PROTOTYPES")
    return [*lines[:at], *heads, *lines[at + 1:]]


def generate(seed: int, root: str) -> list[str]:
    file = "structs.grammar" if root == "structs" else "everyday.grammar"
    lines = with_used_functions(Expander(seed, file).expand(root).splitlines())
    return [marked(line) for line in with_prototypes(lines) if line.strip()]
