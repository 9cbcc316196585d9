"""Each program fails on its marked line, by a way that a modular pass could lose sight of."""

# RUN: %python %s

import json
import os
import subprocess
from pathlib import Path

# By default the modular pass has relations. A large divisor makes every program a large one.
MODES: list[tuple[list[str], str]] = [([], "1"), (["--effort", "0"], "100000")]

sources = sorted((Path(__file__).parent / "Inputs/modular").glob("*.c"))
assert sources
for source in sources:
    [line] = [number for number, text in enumerate(source.read_text().splitlines(), 1)
              if text.endswith("// fails")]
    for options, divisor in MODES:
        run = subprocess.run(["numan", "--format", "json", *options, source], capture_output=True,
                             env={**os.environ, "NUMAN_BUDGET_DIVISOR": divisor}, check=False)
        assert any(check["line"] == line and check["status"] in ("warning", "error")
                   for check in json.loads(run.stdout)["checks"]), (source.name, options)
