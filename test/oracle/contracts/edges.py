"""Each natural contract is exact: under AddressSanitizer, the shortest buffers that meet it run
clean, and any one of them overruns when it is an element shorter.

Usage: edges.py NUMAN
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from requirement import analyze, meets

HERE = Path(__file__).resolve().parent
COUNTS = [(0, 0), (1, 1), (3, 4)]
PLENTY, OVERRUN = 99, 77


def caller(m: int, n: int, first: int, second: int) -> dict[str, int]:
    """What edges.c makes of its arguments."""
    return {"m": m, "n": n, "v->size": n, "strlen(s)": n, "len(v)": 1, "len(a)": first,
            "len(d)": first, "len(v->data)": first, "len(b)": second, "len(s)": second}


def cases(requirement: str, m: int, n: int) -> list[tuple[int, int, int]]:
    """Two lengths, and the exit status that they should give."""
    first = min(k for k in range(PLENTY) if meets(caller(m, n, k, PLENTY), requirement))
    second = min(k for k in range(PLENTY) if meets(caller(m, n, PLENTY, k), requirement))
    around = [(first, second, 0), (first - 1, second, OVERRUN), (first, second - 1, OVERRUN)]
    return [case for case in around if min(case) >= 0]


def main() -> int:
    report = analyze(sys.argv[1], HERE.parents[1] / "lit/contracts/natural.c")
    environment = {"ASAN_OPTIONS": f"exitcode={OVERRUN}:symbolize=0:detect_leaks=0"}
    runs = wrong = 0
    with tempfile.TemporaryDirectory() as folder:
        driver = Path(folder, "edges")
        subprocess.run(["clang-19", "-fsanitize=address", HERE / "edges.c", "-o", driver],
                       check=True)
        for contract in report["contracts"]:
            for m, n in COUNTS:
                for first, second, expected in cases(contract["requires"], m, n):
                    arguments = [contract["function"], *map(str, (m, n, first, second))]
                    status = subprocess.run([str(driver), *arguments], env=environment,
                                            capture_output=True, check=False).returncode
                    runs += 1
                    if status != expected:
                        wrong += 1
                        print(f"{' '.join(arguments)}: exit status {status}, not {expected}, "
                              f"under {contract['requires']}")
    print(f"{len(report['contracts'])} contracts, {runs} runs at their edges: {wrong} wrong")
    return 1 if wrong or not runs or report["summary"]["warning"] else 0


if __name__ == "__main__":
    sys.exit(main())
