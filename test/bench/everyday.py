"""The share of lines without a bounds alarm in everyday programs and libraries, and its cost.

Usage: everyday.py NUMAN [LISTING SOURCES | SETS]

LISTING is a JSON object. Each member has a `kind`, a `repository` and a `folder` under SOURCES,
`files` (patterns), `flags`, and the number of `lines` that have a check. SETS stands for
SETS/everyday/listing.json and SETS/everyday. The exit status is 1 if a run gives no report.
"""

import json
import os
import statistics
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

from support.measure import alarm_lines, analyse

SECONDS = 120


def clean_share(numan: str, name: str, entry: dict[str, Any], sources: Path) -> float | None:
    """Prints the entry's row."""
    os.chdir(sources / entry["repository"] / entry["folder"])
    files = [file for pattern in entry["files"] for file in sorted(Path().glob(pattern))]
    run = analyse(numan, ["--no-config", *entry["flags"], *files], SECONDS)
    if run.checks is None:
        print(f"{name:<16} no report", flush=True)
        return None
    alarms = len(alarm_lines(run.checks, "bounds"))
    share: float = 100 * max(0, 1 - alarms / entry["lines"])
    print(f"{name:<16} {share:5.1f}% clean {alarms:5} alarm lines {run.seconds:6.1f} s "
          f"{run.megabytes:5.0f} MB", flush=True)
    return share


def main() -> int:
    numan, paths = str(Path(sys.argv[1]).resolve()), [Path(word).resolve() for word in sys.argv[2:]]
    if len(paths) == 1:
        paths = [paths[0] / "everyday/listing.json", paths[0] / "everyday"]
    if len(paths) != 2 or not paths[0].is_file():
        print("no listing of everyday code: skipped")
        return 0
    shares = defaultdict(list)
    for name, entry in json.loads(paths[0].read_text()).items():
        shares[entry["kind"]].append(clean_share(numan, name, entry, paths[1]))
    for kind, found in shares.items():
        print(f"{kind}: a mean of {statistics.mean(share or 0 for share in found):.1f}% clean")
    return 1 if any(None in found for found in shares.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
