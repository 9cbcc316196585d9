"""What the command costs beside Clang on a small file, and each report beside the plain one.

Usage: reports.py NUMAN. All figures are ratios of CPU time, measured in this run.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

SMALL = Path(__file__).resolve().parents[2] / "docs/examples/stride.c"
FUNCTIONS = 2000
FUNCTION = """static int f{0}(int n) {{
  int a[{1}], sum = 0;
  for (int i = 0; i < {1}; i++)
    a[i] = i;
  for (int i = 0; i < n && i < {1}; i++)
    sum += a[i];
  return sum;
}}

"""


def cpu_seconds(*command: str) -> float:
    process = subprocess.Popen(command)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"{' '.join(command)}: exit status {process.returncode}")
    return float(usage.ru_utime + usage.ru_stime)


def start_up(numan: str, output: str) -> None:
    ours = theirs = 0.0
    for _ in range(20):
        ours += cpu_seconds(numan, str(SMALL), "-o", output)
        theirs += cpu_seconds("clang-19", "-S", "-emit-llvm", "-g", str(SMALL), "-o", output)
    print(f"a small file, against clang-19 -S -emit-llvm -g: {ours / theirs:.2f}")


def formats(numan: str, source: Path, output: Path) -> None:
    calls = "".join(f"  f{k}(n);\n" for k in range(FUNCTIONS))
    source.write_text("".join(FUNCTION.format(k, 100 + k) for k in range(FUNCTIONS))
                      + f"int main(int n, char **words) {{\n{calls}}}\n")
    command = [numan, str(source), "-j1", "-o", str(output)]
    plain = cpu_seconds(*command)
    print(f"{len(source.read_text().splitlines())} lines, against the plain report, {plain:.1f} s:")
    for options in ("--format sarif", "--invariants", "--format html",
                    "--invariants --format json"):
        ratio = cpu_seconds(*command, *options.split()) / plain
        print(f"  {options:<28} {ratio:5.2f} {output.stat().st_size / 1e6:6.1f} MB")
    if json.loads(output.read_text())["summary"]["safe"] != 2 * FUNCTIONS:
        sys.exit("not every access was proved")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        start_up(sys.argv[1], f"{folder}/output")
        formats(sys.argv[1], Path(folder, "long.c"), Path(folder, "output"))


if __name__ == "__main__":
    main()
