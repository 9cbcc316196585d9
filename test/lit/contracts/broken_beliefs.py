"""Each library fails on its marked line for a caller that uses only its functions, and passes whole
objects or null. So the line has an alarm, or a contract asks for more than that."""

# RUN: %python %s

import json
import re
import subprocess
from pathlib import Path

MET_BY_THE_CALLER = re.compile(r"1 <= len\(\w+\)|.*len\(\w+\) <= 0.*|")

sources = sorted((Path(__file__).parent / "Inputs/broken").glob("*.c"))
assert sources
for source in sources:
    [line] = [number for number, text in enumerate(source.read_text().splitlines(), 1)
              if text.endswith("// fails")]
    report = json.loads(subprocess.run(["numan", "--format", "json", source], capture_output=True,
                                       check=False).stdout)
    checks = [check for check in report["checks"] if check["line"] == line]
    asked = [part for contract in report["contracts"] for part in contract["requires"].split(" && ")
             if contract["function"] == checks[0]["function"]]
    assert (any(check["status"] in ("warning", "error") for check in checks)
            or not all(MET_BY_THE_CALLER.fullmatch(part) for part in asked)), source.name
