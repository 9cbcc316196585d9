# RUN: %python %s %t
"""Reasons, causes and their order, and what keeps a report short."""

import subprocess
import unittest
from typing import Any

from harness import main, numan, report, write

CAUSES = """#include <assert.h>
#include <stdio.h>
int level(void);
struct queue { int data[8], head; };
extern struct queue queue;
extern int cursor;
static int a[8], b[8], c[8];
static int at(int i) { return a[i]; }
int main(void) {
  int sum = at(level());
  sum += b[level()];
  sum += queue.data[queue.head];
  sum += c[cursor];
  int key = getchar();
  sum += c[key];
  switch (level()) {
  case 1: for (int i = 0; i <= 8; i++) if (level()) b[i] = 0; break;
  case 2: return c[8];
  default: assert(0);
  }
  return sum;
}
"""


def alarms(found: Any) -> list[Any]:
    return [check for check in found["checks"] if check["status"] in ("warning", "error")]


def reason(body: str, *arguments: str) -> str:
    write("a.c", "#include <assert.h>\n#include <stdlib.h>\nint any(void); char *some(void);\n"
          f"int main(void) {{ int a[8] = {{0}}, i = any(), n = any(); {body} }}")
    [alarm] = alarms(report("a.c", *arguments))
    return str(alarm["reason"])


class Causes(unittest.TestCase):
    def test_groups_and_order(self) -> None:
        found = report(write("a.c", CAUSES))
        lines: list[list[int]] = [[] for _ in found["causes"]]
        for alarm in alarms(found):
            lines[alarm["cause"]].append(alarm["line"])
        self.assertEqual(lines, [[18], [17], [15], [8, 11, 19], [12], [13]])
        self.assertEqual([cause["alarms"] for cause in found["causes"]], [1, 1, 1, 3, 1, 1])
        named = ["'c[8]' is out", "'b' by 1 element", "'getchar'", "'level' has no body",
                 "field 'head'", "'cursor'"]
        for cause, words in zip(found["causes"], named):
            self.assertIn(words, cause["message"])
        self.assertEqual(found["causes"][2]["line"], 14)
        self.assertIn("0 <= key && key < 8", found["causes"][2]["advice"])
        self.assertEqual((alarms(found)[-1]["status"], alarms(found)[-1]["message"]),
                         ("error", "assertion '0' fails if it is reached"))
        text = numan("a.c", "--causes")
        self.assertEqual((text.count(": error: "), text.count(": warning: ")), (1, 5))
        self.assertIn("(3 alarms) [cause]", text)

    def test_a_long_report_ends_with_its_causes(self) -> None:
        for count in (20, 21):
            write("a.c", "int f(void), a[2];\nint main(void) {\n" + "a[f()]++;\n" * count + "}")
            text = numan("a.c")
            self.assertEqual("[cause]" in text.splitlines()[-2], count > 20)
            self.assertEqual(text.count("[assumption]") - text.count("switched off"), 1)

    def test_reasons(self) -> None:
        for body, words in [
            ("if (i >= 0) return a[i];", "could not show that i < 8"),
            ("if (i < 8) return a[i];", "could not show that i >= 0"),
            ("if (n > 0 && i >= 0) { int v[n]; v[i] = 0; }", "could not show that i < n"),
            ("unsigned u = i & 7; return a[u - 1];", "'u - 1' is unsigned, and may wrap"),
            ("char *d = some(); *d++ = 0;", "could not show which object 'd' points to"),
            ('if (i) assert(!"never");', "could not show that no execution gets here"),
            ("void (*done)(void) = 0; if (i) done();", "not show that no execution gets here"),
            ("return 1 / (n - i);", "could not show that n - i != 0"),
            ("assert(i > 0 && i < n);", "could not show that i > 0 && i < n"),
            ("int *p = calloc(4, 4); if (p && i >= 0) return p[i];", "show that i < len(p)"),
            ("struct { int k; struct { char b[4]; } v[3]; } s = {0}; s.k = any();"
             "return s.v[1].b[s.k];", "could not show that 0 <= s.k < 4"),
        ]:
            self.assertIn(words, reason(body))
        self.assertIn("that 0 <= n < 32", reason("return 1u << n;", "--checks=shift"))

    def test_an_error_in_a_case_that_may_not_be_reached(self) -> None:
        found = report(write("a.c", """int tag(void);
            int size(char *p) { switch (tag()) { case 2: return p[4]; default: return p[0]; } }
            int main(void) { char small[1] = {0}; return size(small); }"""))
        self.assertEqual([(each["status"], each["message"]) for each in alarms(found)],
                         [("error", "'p[4]' is out of bounds if it is reached")])
        self.assertNotIn("error: ", numan("a.c", "--causes"))

    def test_a_call_through_a_field_is_a_cause(self) -> None:
        found = report(write("a.c", """extern struct { char *(*get)(void); } hooks;
            int main(void) { char *p = hooks.get(); return p[1]; }"""))
        self.assertIn("a call through the field 'get'", found["causes"][0]["message"])

    def test_a_string_without_a_known_end_is_one_cause(self) -> None:
        found = report(write("a.c", """#include <stdio.h>
            char name[8];
            int main(void) {
              fread(name, 1, 8, stdin);
              return getchar() ? puts(name) : remove(name);
            }"""))
        self.assertEqual([(each["line"], each["alarms"]) for each in found["causes"]], [(2, 2)])
        self.assertIn("not known to be terminated", found["causes"][0]["message"])

    def test_quiet_exclude_and_chains(self) -> None:
        write("vendor/lib.c", "int f(void), a[2];\nint get(void) { return a[f()]; }\n")
        write("a.c", "int get(void), f(void);\nint g0(void) { return 1 / f(); }\n"
              + "".join(f"int g{i + 1}(void) {{ return g{i}(); }}\n" for i in range(6))
              + "int main(void) { return get() | g6(); }\n")
        text = numan("a.c", "vendor/lib.c", "-q")
        self.assertEqual((text.count("warning: "), text.count("[assumption]")), (2, 0))
        self.assertIn("4 more calls lead there, from 'main'", text)
        for pattern in ("vendor", "vendor/*", "lib.c", "./vendor/", "*/l?b.c"):
            found = report("a.c", "vendor/lib.c", "--exclude", pattern)
            self.assertEqual([check["file"] for check in found["checks"]], ["a.c"])
            self.assertIn("the excluded files have 1 alarm", str(found["assumptions"]))
        numan("a.c", "vendor/lib.c", "--exclude=vendor", "--exclude=a.c", status=0)

    def test_suppressions_cover_their_scope(self) -> None:
        write("a.c", """int f(void), a[2];
// numan: ignore-file[div-zero]
// numan: ignore-function[bounds]
int one(void) {
  if (f()) { a[f()] = 1; }
  return a[f()];
}
int main(void) {
  // numan: ignore[bounds]
  int b[] = {a[f()],
             a[f()]};
  if (a[f()] || // numan: ignore[bounds]
      !a[f()])
    a[f()] = 1 / f();
  return a[f()] | one() | *b;
}
""")
        left = [alarm["line"] for alarm in alarms(report("a.c")) if "suppressed" not in alarm]
        self.assertEqual(left, [14, 15])

    def test_the_ending_of_the_output_chooses_no_format(self) -> None:
        for argument, is_told in (("--no-config", True), ("--format=text", False)):
            done = subprocess.run(["numan", write("a.c", CAUSES), "-o", "r.html", argument],
                                  capture_output=True, text=True)
            self.assertEqual("--format html" in done.stderr, is_told)

    def test_invariants_change_no_verdict(self) -> None:
        write("a.c", CAUSES)
        self.assertEqual(report("a.c", "--invariants")["checks"], report("a.c")["checks"])


main()
