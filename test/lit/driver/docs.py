# RUN: %python %s
"""Runs the `console` blocks of the manual, and compares their output with what they show.

A page is one shell session, in a folder that has a copy of docs/examples. To rewrite the pages
with today's output, run this file by hand with the argument --refresh.
"""

import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PAGES = ["README.md", "docs/manual.md", "docs/reports.md", "docs/ci.md", "docs/install.md",
         "docs/firmware.md"]
BLOCK = re.compile(r"(?<=^```console\n).*?(?=^```$)", re.MULTILINE | re.DOTALL)


def commands_of(block: str) -> list[str]:
    return re.findall(r"^\$ (.*)", block, re.MULTILINE)


def outputs_of(commands: list[str]) -> list[str]:
    end = "status=$?; printf '\\0'; (exit $status)"
    script = "".join(f"{command.replace('./dev run', 'numan')}\n{end}\n" for command in commands)
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "docs/examples", Path(folder, "docs/examples"))
        done = subprocess.run(["bash", "-c", script], cwd=folder, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.stdout.split("\0")


def refreshed(page: str) -> str:
    outputs = iter(outputs_of(commands_of("".join(BLOCK.findall(page)))))
    return BLOCK.sub(
        lambda block: "".join(f"$ {line}\n{next(outputs)}" for line in commands_of(block[0])), page)


def main() -> int:
    refresh = "--refresh" in sys.argv
    if refresh:
        os.environ["PATH"] = f"{ROOT / 'build/bin'}{os.pathsep}{os.environ['PATH']}"
    differences: list[str] = []
    for name in PAGES:
        shown = (ROOT / name).read_text()
        actual = refreshed(shown)
        differences += difflib.unified_diff(shown.splitlines(True), actual.splitlines(True),
                                            name, "what numan prints")
        if refresh:
            (ROOT / name).write_text(actual)
    sys.stdout.writelines(differences)
    if differences and not refresh:
        print(f"If the new output is right: python3 {__file__} --refresh")
        return 1
    return 0


sys.exit(main())
