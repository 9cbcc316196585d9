"""A folder of fixpoint/ includes only itself and those on the floors below."""

# RUN: %python %s %root/fixpoint

import re
import sys
from pathlib import Path

FLOORS = ["value", "memory", "flow", "state", "pass", "semantics", "libc", "engine", "entry",
          "contracts"]

root = Path(sys.argv[1])
folders = {path.name for path in root.iterdir() if path.is_dir()} - {"include"}
assert folders == set(FLOORS), f"each folder needs a floor: {folders ^ set(FLOORS)}"
upward = [f"{source} includes {folder}/"
          for rank, floor in enumerate(FLOORS) for source in (root / floor).rglob("*.*")
          for folder in re.findall(r'#include "(?:\.\./)*(\w+)/', source.read_text())
          if folder in FLOORS[rank + 1:]]
assert not upward, "\n".join(upward)
