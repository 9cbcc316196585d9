"""Runs a command under a time and memory cap, and measures it."""

import json
import math
import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

MEMORY_CAP = 4 << 30
Command = Sequence[str | Path]


@dataclass
class Measured:
    status: int
    output: str
    seconds: float  #: Of CPU, its children's included.
    wall: float
    megabytes: float

    @property
    def checks(self) -> list[dict[str, Any]] | None:
        """Those of numan's JSON report; None if it did not finish."""
        return json.loads(self.output)["checks"] if self.status in (0, 1) else None


def measure(command: Command, limit: int = 60) -> Measured:
    """`limit` is in seconds of CPU."""
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))

    with tempfile.TemporaryFile("w+", errors="replace") as output:
        start = time.monotonic()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output,
                                 stderr=subprocess.DEVNULL, preexec_fn=cap)
        watchdog = threading.Timer(20 * limit, os.kill, (child.pid, signal.SIGKILL))
        watchdog.start()
        _, status, usage = os.wait4(child.pid, 0)
        watchdog.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        wall = time.monotonic() - start
        output.seek(0)
        return Measured(child.returncode, output.read(), usage.ru_utime + usage.ru_stime, wall,
                        usage.ru_maxrss / 1024)


def analyse(numan: str, arguments: Command, limit: int = 60) -> Measured:
    threads = [] if any(str(word).startswith("-j") for word in arguments) else ["-j1"]
    return measure([numan, "--format", "json", *threads, *arguments], limit)


def alarm_lines(checks: list[dict[str, Any]], kind: str) -> set[tuple[str, int]]:
    return {(check["file"], check["line"]) for check in checks
            if check["kind"] == kind and check["status"] in ("warning", "error")}


def geometric_mean(values: Iterable[float]) -> float:
    logarithms = [math.log(value) for value in values]
    return math.exp(sum(logarithms) / len(logarithms))
