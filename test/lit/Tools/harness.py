"""What the tests written in Python share. Each runs in the empty folder named by its argument."""

import json
import os
import shutil
import subprocess
import sys
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]


def numan(*arguments: str, status: int = 1, **options: Any) -> str:
    """Runs numan, checks its exit status, and returns its output, which must be UTF-8."""
    done = subprocess.run(["numan", *arguments], capture_output=True, timeout=120, **options)
    assert done.returncode == status, (arguments, done.returncode, done.stderr, done.stdout[-900:])
    return str(done.stderr if status == 2 else done.stdout, "utf-8")


def report(*arguments: str, status: int = 1, **options: Any) -> Any:
    return json.loads(numan("--format", "json", *arguments, status=status, **options))


def write(path: str, text: str) -> str:
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)
    return path


def main() -> None:
    folder = sys.argv.pop(1)
    shutil.rmtree(folder, ignore_errors=True)
    os.makedirs(folder)
    os.chdir(folder)
    unittest.main()
