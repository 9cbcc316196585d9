"""Calls each function of the POSIX headers, and lists those that take a pointer and have no model.

A shipped model that does not fit its declaration is passed over, so this also finds those.
"""
# RUN: %python %s %t.c %root/frontend/share/posix.models > %t.found
# RUN: diff %S/Inputs/unmodelled.txt %t.found

import json
import re
import subprocess
import sys
import textwrap
from pathlib import Path

HEADERS = """unistd stdlib stdio string wchar time fcntl sys/stat dirent libgen sys/mman sys/uio
    sys/socket arpa/inet netdb poll sys/select sys/epoll signal pthread termios pwd sys/utsname
    getopt locale""".split()
OTHER_HEADERS = """grp sys/wait sys/resource sys/time sys/times sys/ioctl sys/file sys/statvfs
    sys/vfs sys/random utime semaphore syslog langinfo fnmatch net/if inttypes wctype
    threads""".split()


def includes(headers: list[str]) -> str:
    return "".join(f"#include <{header}.h>\n" for header in headers)


def declarations(text: str) -> dict[str, list[str]]:
    """The types of the parameters, by function."""
    tree = subprocess.run(["clang", "-xc", "-fsyntax-only", "-Xclang", "-ast-dump=json", "-"],
                          input=text, capture_output=True, text=True, check=True).stdout
    return {node["name"]: [part["type"]["qualType"] for part in node.get("inner", [])
                           if part["kind"] == "ParmVarDecl"]
            for node in json.loads(tree)["inner"]
            if node["kind"] == "FunctionDecl" and not node["name"].startswith("_")}


def without_model(source: Path, prelude: str) -> tuple[set[str], dict[str, list[str]]]:
    functions = declarations(prelude)
    lines = [prelude, "int __VERIFIER_nondet_int(void);", "int main(void) {",
             "switch (__VERIFIER_nondet_int()) {"]
    for number, (name, types) in enumerate(functions.items()):
        values = [f"v{index}" for index in range(len(types))]
        # A variable that nothing sets holds any value.
        variables = "".join(f"__typeof__({'void *' if 'va_list' in kind else kind}) {value}; "
                            for kind, value in zip(types, values))
        lines.append(f"case {number}: {{ {variables}({name})({', '.join(values)}); return 0; }}")
    source.write_text("\n".join([*lines, "} }", ""]))
    report = subprocess.run(["numan", "--effort", "0", source], capture_output=True, text=True,
                            check=False)
    assert report.returncode == 1, report.stderr
    return set(re.findall(r"'(\w+)' has no body", report.stdout)), functions


def main(source: Path, models: Path) -> None:
    written = {name for names in re.findall(r"^numan_model\(([^,]*),", models.read_text(), re.M)
               for name in names.split()}
    missing, _ = without_model(source, "#define _GNU_SOURCE\n" + includes(HEADERS + OTHER_HEADERS))
    falling_back = {"fcntl", "fcntl64", "ioctl", "mmap", "pthread_key_create"}
    assert not missing & written - falling_back, missing & written - falling_back
    missing, functions = without_model(source, includes(HEADERS))
    names = [name for name, types in functions.items()
             if name in missing - written and any("*" in kind for kind in types)]
    print(textwrap.fill(" ".join(sorted(names)), 100))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
