"""Shrinks a program that refutes the analyzer, by dropping whole lines and blocks.

A reducer for any C would also strip the macros, and with them the native run's checks.
"""

from collections.abc import Callable, Iterator

from program import Program


def is_needed(line: str) -> bool:
    """Without these, a native run would report failures that are none."""
    return line.startswith(("#", "}", "int main(")) or "TRACK(" in line or "track_" in line


def smaller(program: Program, number: int) -> Iterator[list[str]]:
    lines, end = program.lines, program.ends.get(number, number)
    if not is_needed(lines[number - 1]):
        yield lines[:number - 1] + lines[end:]
        if end > number and number in program.variables:
            yield [*lines[:number - 1], "{", *lines[number:]]


def reduce(program: Program, refutes: Callable[[Program], bool]) -> Program:
    size = None
    while size != len(program.text()):
        size, number = len(program.text()), 1
        while number <= len(program.lines):
            found = next(filter(refutes, map(Program, smaller(program, number))), None)
            program, number = (found, number) if found else (program, number + 1)
    return program
