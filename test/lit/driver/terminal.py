# RUN: %python %s %t
"""Time-outs, Ctrl-C, and what does and does not reach a terminal."""

import json
import os
import pty
import signal
import subprocess
import unittest
from typing import Any

from harness import main, numan, report, write

SAFE = "int a[9];\nint main(void) {\n  for (int i = 0; i < 9; i++)\n    a[i] = 0;\n}\n"
# Widening is put off, so each of these entry points spends its whole work budget. Together they
# take many times longer than any test waits.
SLOW = "int any(void);\nint a[9];\n" + "".join(f"""void count{n}(void) {{
  for (long i = 0; any(); i++)
    for (long j = 0; any(); j++)
      for (long k = 0; any(); k++)
        a[i + j + k] = 0;
}}
""" for n in range(1000))
SLOWLY = ["-j1", "--effort", "3", "--domain", "poly", "--widening-delay", "1000000",
          "--no-thresholds"]


class Terminal:
    """A run of numan on a terminal."""

    def __init__(self, *arguments: str) -> None:
        self.screen, device = pty.openpty()
        self.process = subprocess.Popen(
            ["numan", *arguments], stdout=device, stderr=device,
            env={**os.environ, "TERM": "xterm"},
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        os.close(device)

    def read(self, until: bytes = b"\0") -> bytes:
        seen = b""
        try:
            while until not in seen and (more := os.read(self.screen, 4096)):
                seen += more
        except OSError:  # The other end is closed.
            pass
        return seen


def endless_compilation() -> str:
    """A file that takes the preprocessor 2^40 steps."""
    macros = "".join(f"#define M{i + 1} M{i} M{i}\n" for i in range(40))
    return write("endless.c", f"#define M0\n{macros}M40\n{SAFE}")


class Stops(unittest.TestCase):
    def test_timeout_proves_nothing_untried(self) -> None:
        write("safe.c", SAFE)
        self.assertFalse(report("safe.c", "--timeout", "100", status=0)["interrupted"])
        found = report("safe.c", "--timeout", "0")
        self.assertTrue(found["interrupted"])
        self.assertFalse({check["status"] for check in found["checks"]} - {"warning"})

    def test_timeout_during_analysis(self) -> None:
        done = subprocess.run(["numan", write("slow.c", SLOW), *SLOWLY, "--timeout", "0.8"],
                              capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (1, ""))
        self.assertIn("stopped early", done.stdout)

    def interrupt(self, phase: bytes, *arguments: str) -> Any:
        terminal = Terminal(*arguments, "--format", "json", "-o", "report.json")
        self.assertIn(phase, terminal.read(until=phase))
        terminal.process.send_signal(signal.SIGINT)
        self.assertTrue(terminal.read().endswith(b"\r\033[K"))
        self.assertEqual(terminal.process.wait(), 1)
        with open("report.json") as file:
            found = json.load(file)
        self.assertTrue(found["interrupted"])
        return found

    def test_ctrl_c(self) -> None:
        found = self.interrupt(b"numan: 1 s, ", write("slow.c", SLOW), *SLOWLY)
        self.assertEqual(found["summary"]["safe"] + found["summary"]["unreachable"], 0)

    def test_ctrl_c_while_compiling(self) -> None:
        found = self.interrupt(b"compiling", endless_compilation())
        self.assertEqual([note["file"] for note in found["notAnalyzed"]], ["endless.c"])


class Escapes(unittest.TestCase):
    def test_colour_only_on_a_terminal(self) -> None:
        write("bad.c", SAFE.replace("<", "<="))
        terminal = Terminal("bad.c")
        self.assertIn(b"\033[1m", terminal.read())
        self.assertEqual(terminal.process.wait(), 1)
        self.assertNotIn("\033", numan("bad.c"))

    def test_control_characters(self) -> None:
        controls = "\033[2J\x07\x9b\u202e"
        name = write(f"{controls}\udce9.c", SAFE.replace("a[i]", f"a[i + 1 /* {controls} */]"))
        broken = write(f"{controls}.c", f"#error {controls}\n")
        outputs = [numan(name, "--format", form) for form in ("text", "json", "sarif", "html")]
        outputs += [numan(name, "--annotate"), numan(name, "--verify"), numan(broken, status=2),
                    numan(name, "--emit-cfg", status=0), numan(name, "--emit-cfg=dot", status=0),
                    numan(name, "--" + controls, status=2)]
        for output in outputs:
            self.assertNotRegex(output, "[\033\x07\x9b\u202e]")
        self.assertEqual(report(name)["checks"][0]["file"], f"{controls}\ufffd.c")


main()
