"""Runs random sequences of string calls, and checks that numan allows what each run ended with.

RUN: %python %s %t 1 40 box oct auto
"""

import json
import random
import subprocess
import sys

PRELUDE = """#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int __VERIFIER_nondet_int(void);
void reach_error(void);
static int upTo(int most) { return (unsigned)__VERIFIER_nondet_int() % (most + 1); }
"""
RUNTIME = "int __VERIFIER_nondet_int(void) { return rand(); }\n"
# A step at most doubles a length and adds a little, so none overruns a buffer.
START = 'char a[999] = "ab:c", b[999] = "", *c = calloc(900 + upTo(9), 1), *p; int r = 0;'
STEPS = [
    "strcpy({x}, {y});",
    "strcpy({x} + {n}, {text});",
    "strcat({x}, {y});",
    "strncat({x}, {y}, {n});",
    "strncpy({x}, {y}, {n});",
    "strncpy({x} + {n}, {text}, {m});",
    "memcpy({x} + {m}, {y}, {n});",
    "memcpy({x}, {y}, strlen({y}) + upTo(1));",
    "memmove({x}, {x} + {n}, {m});",
    "memset({x} + {m}, {byte}, {n});",
    "memset({x}, {byte}, strlen({x}));",
    "{x}[{n}] = {byte};",
    "{x}[strlen({x})] = {byte};",
    "(upTo(1) ? {x} : {y})[{n}] = {byte};",
    "strcpy(upTo(1) ? {x} : {y}, {text});",
    'r = sprintf({x}, "%s%c%d", {y}, {byte}, {n} - 3);',
    'r = snprintf({x} + {m}, {n}, "%2s:%.*s", {text}, {m}, {y});',
    'r = sscanf({y}, "%3[a-z]:%2s", {x}, {x} + 4);',
    "r = strcmp({x}, {text}) == 0;",
    "r = strncmp({x}, {y}, {n}) == 0;",
    'r = strcspn({x}, ":");',
    "r = strnlen({x} + {m}, {n});",
    "r = strlen(upTo(1) ? {x} : {y});",
    "if ((p = strchr({x}, {byte}))) r = p - {x}, *p = {byte};",
    "if ((p = strstr({x}, {text}))) r = strlen(p);",
    'if ((p = strtok({x}, ":")) && (p = strtok(NULL, "b"))) r = p - {x};',
    "if ((p = strndup({y}, {n}))) strcpy({x}, p), free(p);",
    "for (r = {m}; {x}[r]; ++r) if ({x}[r] == ':') {x}[r] = {byte};",
    "for (p = {x}, r = 0; (*p++ = {y}[r++]););",
    "if ({x}[{n}]) r = 1; else r = strlen({x} + {m});",
]
OBSERVED = ["r", "a[1]", "c[2]"] + [f"(int)strlen({x})" for x in ("a", "b", "c", "a + 3", "c + 2")]


def random_body(rng: random.Random) -> str:
    def count() -> str:
        return rng.choice(["0", "1", "2", "3", "5", "upTo(1)", "upTo(6)", "(1 + upTo(3))"])

    lines = [START, "if (!c) return;"]
    for _ in range(rng.randint(1, 5)):
        x, y = rng.sample("abc", 2)
        text = rng.choice(['""', '"b"', '"ab:c"', '(upTo(1) ? "x" : ":yz")'])
        byte = rng.choice(["0", "':'", "'b'", "upTo(1)", "(97 + upTo(2))"])
        lines.append(rng.choice(STEPS).format(x=x, y=y, n=count(), m=count(), text=text, byte=byte))
    return " ".join(lines)


def real_endings(bodies: list[str], stem: str) -> list[str]:
    """For each body, a condition that held at the end of a real run."""
    condition = " && ".join(f"{value} == %d" for value in OBSERVED)
    show = f'printf("{condition}\\n", {", ".join(OBSERVED)});'
    with open(f"{stem}.run.c", "w") as source:
        source.write(PRELUDE + RUNTIME)
        source.writelines(f"void f{i}(void) {{ {body} {show} }}\n" for i, body in enumerate(bodies))
        source.write(f"int main(void) {{ {' '.join(f'f{i}();' for i in range(len(bodies)))} }}\n")
    subprocess.run(["clang", "-w", "-fno-builtin", source.name, "-o", f"{stem}.run"], check=True)
    return subprocess.check_output([f"{stem}.run"], text=True).splitlines()


def main(stem: str, seed: str, count: str, *domains: str) -> int:
    rng = random.Random(int(seed))
    bodies = [random_body(rng) for _ in range(int(count))]
    cases = [
        f"void f{i}(void) {{ {body} if ({ending}) reach_error(); }}\n"
        for i, (body, ending) in enumerate(zip(bodies, real_endings(bodies, stem), strict=True))
    ]
    with open(f"{stem}.c", "w") as source:
        source.writelines([PRELUDE, *cases])
    refuted = 0
    for domain in domains:
        command = ["numan", "-j1", "--format=json", f"--domain={domain}", source.name]
        checks = json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)["checks"]
        reached = {
            check["function"]
            for check in checks
            if check["kind"] == "assert" and check["status"] in ("warning", "error")
        }
        for index, case in enumerate(cases):
            if f"f{index}" not in reached:
                print(f"{domain} rules out a real run of {case}")
                refuted = 1
    return refuted


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
