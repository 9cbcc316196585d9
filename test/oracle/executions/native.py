"""Compiles a generated program with the checks of runtime.c, and runs it."""

import subprocess
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
COMPILE = ["clang-19", "-w", "-O0", "-ffp-contract=off"]
TRAPS = "signed-integer-overflow,shift,integer-divide-by-zero"


@dataclass
class Run:
    """The lines that one execution reached, with their values, and how it ended."""

    points: list[tuple[int, tuple[int, ...]]] = field(default_factory=list)
    #: The line of the check that failed: 0 if only the last point tells.
    failure: int | None = None
    #: Whether that can only have been a check of bounds.
    is_out_of_bounds: bool = False
    #: A line, the number of a type invariant, and whether it held of an object there.
    audits: set[tuple[int, int, bool]] = field(default_factory=set)


def compile_runtime(folder: Path) -> Path:
    runtime = folder / "runtime.o"
    subprocess.run([*COMPILE, "-O2", "-r", HERE / "runtime.c", HERE / "interleaving.c",
                    "-o", runtime], check=True)
    return runtime


def execute(source: Path, runtime: Path, audits: str) -> list[Run]:
    """Raises a SubprocessError if the program does not compile, or dies unchecked."""
    binary = source.with_suffix("")
    header = source.with_name("audits.h")
    header.write_text(audits)
    subprocess.run([*COMPILE, "-DNATIVE", f"-I{HERE}", "-include", header, f"-fsanitize={TRAPS}",
                    f"-fsanitize-trap={TRAPS}", source, runtime, "-o", binary],
                   check=True, capture_output=True)
    output = subprocess.run([binary], capture_output=True, text=True, check=True, timeout=60).stdout
    runs = [Run()]
    for line in output.splitlines():
        kind, *numbers = line.split()
        if kind == "P":
            runs[-1].points.append((int(numbers[0]), tuple(map(int, numbers[1:]))))
        elif kind == "A":
            runs[-1].audits.add((int(numbers[0]), int(numbers[1]), numbers[2] == "1"))
        else:
            runs[-1].failure = int(numbers[0]) if kind in "FB" else None
            runs[-1].is_out_of_bounds = kind == "B"
            runs.append(Run())
    return runs[:-1]
