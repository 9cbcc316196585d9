"""The shares of safe, conditional and unproved checks in public C libraries, with time and memory.

Usage: libraries.py NUMAN [PATH...]

A PATH is a C file or a single-file library of the stb kind. Folders are ignored; with no file it
takes those of Debian's zlib1g-dev and libstb-dev that are installed. The exit status is 1 if a run
fails, or takes more than 2 GB or a minute for 10,000 lines.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

ZLIB, STB = Path("/usr/share/doc/zlib1g-dev/examples"), Path("/usr/include/stb")
STB_NAMES = ("dxt", "rect_pack", "c_lexer", "perlin", "image_write", "image")
INSTALLED = [ZLIB / "gzlog.c", *(STB / f"stb_{name}.h" for name in STB_NAMES)]
STATUSES = ["safe", "conditional", "warning", "error"]
SECONDS_PER_LINE, MEGABYTES = 60 / 10_000, 2048
CAUSES = {"points to is unknown": "a pointer to an unknown object",
          "of the caller's": "an index into the caller's object that no parameter bounds",
          "points to": "an index into the library's own object",
          "the index is": "an index into a declared array"}


def source_for(library: Path, folder: Path) -> Path:
    """A header is compiled as its users would: with the macro that asks for its code."""
    if library.suffix != ".h":
        return library
    macros = set(re.findall(r"\bSTB\w*_IMPLEMENTATION\b", library.read_text(errors="replace")))
    source = folder / f"{library.stem}.c"
    source.write_text("".join(f"#define {macro}\n" for macro in sorted(macros))
                      + f'#include "{library.resolve()}"\n')
    return source


def cause_of(check: Any) -> str:
    text = json.dumps(check)
    return next((cause for words, cause in CAUSES.items() if words in text), check["kind"])


def measure(numan: str, library: Path, folder: Path) -> bool:
    """Prints the library's rows, and says whether it kept to the limits."""
    output = folder / "report.json"
    # A copy is the user's code, wherever the original is installed.
    copy = folder / library.name
    copy.write_bytes(library.read_bytes())
    process = subprocess.Popen([numan, "-j1", "--format", "json", "-o", output,
                                f"-I{library.parent}", source_for(copy, folder)])
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        print(f"{library.name:<22} failed")
        return False
    report = json.loads(output.read_text())
    lines = library.read_bytes().count(b"\n")
    seconds, megabytes = float(usage.ru_utime + usage.ru_stime), float(usage.ru_maxrss) / 1024
    reached = max(sum(report["summary"][name] for name in STATUSES), 1)
    shares = "".join(f"{report['summary'][name] / reached:>12.0%}" for name in STATUSES)
    print(f"{library.name:<22}{lines:>7}{reached:>8}{shares}{seconds:>9.1f}{megabytes:>6.0f}")
    causes = Counter(cause_of(c) for c in report["checks"] if c["status"] in ("warning", "error"))
    for cause, count in causes.most_common(3):
        print(f"    {count:>5}  {cause}")
    return bool(seconds <= lines * SECONDS_PER_LINE and megabytes <= MEGABYTES)


def main() -> int:
    libraries = [Path(name) for name in sys.argv[2:] if not Path(name).is_dir()]
    libraries = libraries or [path for path in INSTALLED if path.exists()]
    print(f"{'library':<22}{'lines':>7}{'reached':>8}"
          + "".join(f"{name:>12}" for name in STATUSES) + f"{'CPU s':>9}{'MB':>6}")
    with tempfile.TemporaryDirectory() as folder:
        kept = [measure(sys.argv[1], library, Path(folder)) for library in libraries]
    return 0 if all(kept) else 1


if __name__ == "__main__":
    sys.exit(main())
