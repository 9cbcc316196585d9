"""What the text of a generated program says of how to judge it.

A program has one statement to a line, in the macros of macros.h. A line that starts with POINT or
STEP prints the variables that it names. On a STEP line every check runs, once, if the next
statement is reached.
"""

import re

MARK = re.compile(r"(POINT|STEP)\(([^)]*)\) ")


class Program:
    """Lines count from 1."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        self.variables: dict[int, list[str]] = {}
        self.steps: set[int] = set()
        #: The loops around a line, whose tests run after their bodies.
        self.loops: dict[int, list[int]] = {}
        #: The last line of the block that a line opens.
        self.ends: dict[int, int] = {}
        self.main = len(lines)
        #: Whether it is analysed as two files, or only as the second of them.
        self.is_split = "#define SPLIT" in lines
        self.is_library = "#define LIBRARY" in lines
        opened: list[int] = []
        for number, line in enumerate(lines, 1):
            if mark := MARK.match(line):
                self.variables[number] = mark[2].split(", ")
                if mark[1] == "STEP":
                    self.steps.add(number)
            self.loops[number] = [at for at in opened
                                  if re.search(r"\b(for|while)\b", lines[at - 1])]
            if line.startswith("int main("):
                self.main = number
            if line.endswith("{") and not line.startswith("}"):
                opened.append(number)
            elif line == "}":
                self.ends[opened.pop()] = number

    def text(self) -> str:
        return "\n".join(self.lines) + "\n"
