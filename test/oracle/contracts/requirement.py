"""Runs the analyzer on a library, and evaluates the requirements that it reports."""

import json
import re
import subprocess
from functools import cache
from pathlib import Path
from types import CodeType
from typing import Any

UNKNOWN = re.compile(r"(?:str)?len\([^()]*\)|[a-z_]\w*(?:->\w+)*")


def analyze(numan: str, source: Path, *options: str) -> Any:
    done = subprocess.run([numan, "-j1", "--format", "json", *options, source],
                          capture_output=True, text=True, check=False, timeout=300)
    if done.returncode not in (0, 1):
        raise RuntimeError(f"exit status {done.returncode}: {done.stderr}")
    return json.loads(done.stdout)


@cache
def translated(requirement: str) -> CodeType:
    text = UNKNOWN.sub(lambda match: f"caller[{match[0]!r}]", requirement)
    python = text.replace("&&", "and").replace("||", "or") or "True"
    code: CodeType = compile(python, "requires", "eval")
    return code


def meets(caller: dict[str, int], requirement: str) -> bool:
    """`caller` has a value under each name, such as `n`, `v->size` and `len(a)`."""
    return bool(eval(translated(requirement), {"caller": caller}))
