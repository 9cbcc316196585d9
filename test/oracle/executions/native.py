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


def compile_runtime(folder: Path) -> Path:
    runtime = folder / "runtime.o"
    subprocess.run([*COMPILE, "-O2", "-r", HERE / "runtime.c", HERE / "interleaving.c",
                    "-o", runtime], check=True)
    return runtime


def execute(source: Path, runtime: Path) -> list[Run]:
    """Raises a SubprocessError if the program does not compile, or dies unchecked."""
    binary = source.with_suffix("")
    subprocess.run([*COMPILE, "-DNATIVE", f"-I{HERE}", f"-fsanitize={TRAPS}",
                    f"-fsanitize-trap={TRAPS}", source, runtime, "-o", binary],
                   check=True, capture_output=True)
    output = subprocess.run([binary], capture_output=True, text=True, check=True, timeout=20).stdout
    runs = [Run()]
    for line in output.splitlines():
        kind, *numbers = line.split()
        if kind == "P":
            runs[-1].points.append((int(numbers[0]), tuple(map(int, numbers[1:]))))
        else:
            runs[-1].failure = int(numbers[0]) if kind == "F" else None
            runs.append(Run())
    return runs[:-1]
