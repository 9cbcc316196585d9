# RUN: %python %s %t
"""No way to build a project passes in silence."""

import json
import os
import unittest
from typing import Any

from harness import main, numan, report, write


def database(*commands: str) -> None:
    """The last word of each command is its file."""
    entries = [{"directory": os.getcwd(), "file": command.split()[-1], "command": command}
               for command in commands]
    write("compile_commands.json", json.dumps(entries))


def alarms(found: Any) -> list[tuple[str, int]]:
    return [(c["file"], c["line"]) for c in found["checks"] if c["status"] in ("warning", "error")]


class Links(unittest.TestCase):
    def test_each_configuration_counts(self) -> None:
        write("main.c", "extern int table[];\nint main(void) { return table[10]; }\n")
        write("table.c", "int table[SIZE];\n")
        for sizes in ((16, 8), (8, 16)):
            database("cc main.c", *(f"cc -DSIZE={size} table.c" for size in sizes))
            self.assertEqual(alarms(report("-p", ".")), [("main.c", 2)])
            self.assertEqual(alarms(report("-p", ".", "main.c", "table.c")), [("main.c", 2)])

    def test_flags_that_change_nothing_give_one_program(self) -> None:
        write("main.c", "int f(void);\nint main(void) { T n = 2147483647; n++; return f(); }\n")
        write("f.c", "int f(void) { return 0; }\n")
        database("cc -DT=long main.c", "cc f.c", "cc -DT=long -DUNUSED -fPIC main.c")
        self.assertEqual(numan("-p", ".", "--emit-cfg", status=0).count("function main"), 1)
        database("cc -DT=long main.c", "cc f.c", "cc -DT=int main.c")
        self.assertEqual(alarms(report("-p", ".")), [("main.c", 2)])

    def test_each_definition_counts(self) -> None:
        write("mock.c", "int sensor(void) { return 0; }\n")
        write("real.c", "int sensor(void) { return 9; }\n")
        for entry in ("main", "poll"):
            write("app.c", f"int sensor(), t[4];\nint {entry}(void) {{ return t[sensor()]; }}\n")
            database("cc mock.c", "cc app.c", "cc real.c")
            found = report("-p", ".")
            self.assertEqual(alarms(found), [("app.c", 2)])
            self.assertIn("'sensor' has several definitions", str(found["assumptions"]))

    def test_combinations(self) -> None:
        for count, status in ((3, 1), (6, 0)):
            names = [f"f{i}" for i in range(count)]
            calls = " + ".join(f"{name}()" for name in names)
            write("main.c", f"int main(void) {{ return 1 / ({calls} - 1); }}")
            for name in names:
                write(f"{name}.c", f"int {name}(void) {{ return V; }}")
            database("cc main.c", *(f"cc -DV={v} {name}.c" for v in (0, 1) for name in names))
            text = numan("-p", ".", status=status)
            self.assertEqual("the combinations that were not tried" in text, status == 0)

    def test_commands(self) -> None:
        write("a.c", "int main(void) { const char s[] = S; return 1 / (s[0] - 13); }\n")
        for command in (r"""cc '-DS="\r"'""", r'''cc "-DS=\"\r\""''', r'cc -DS=\"\\r\"',
                        r'cl.exe /nologo /DS=\"\r\" /c',
                        r"""cc -install_name @rpath/a.dylib @loader_path -D'S="'\\r'"'"""):
            database(command + " a.c")
            self.assertIn("divides by zero", numan("-p", "."), command)
        database("cc '-DS=1 a.c")
        self.assertIn("unclosed quote", numan("-p", ".", status=2))

    def test_flags_keep_their_macros(self) -> None:
        for flag, macro in (("-fopenmp", "_OPENMP"), ("-ffast-math", "__FAST_MATH__")):
            write("a.c", f"int main(void) {{\n#ifdef {macro}\nreturn 1 / 0;\n#endif\n}}\n"
                         "#include <omp.h>\nint f(omp_lock_t *l) { return omp_test_lock(l); }\n")
            database(f"cc {flag} a.c")
            self.assertEqual(alarms(report("-p", ".")), [("a.c", 3)])

    def test_language_and_target(self) -> None:
        write("a.txt", "int main(void) { return 1 / 0; }\n")
        database("cc -x c a.txt")
        for arguments in (["-p", "."], ["-x", "c", "a.txt"], ["a.txt", "--", "-x", "c"]):
            self.assertEqual(alarms(report(*arguments)), [("a.txt", 1)])
        database("tricore-elf-gcc -x c a.txt")
        self.assertIn("--target=", numan("-p", ".", status=2))
        numan("-p", ".", "--target=arm-none-eabi")

    def test_uncalled(self) -> None:
        write("lib.c", "static int a[4];\nstatic void zap(void) { a[4] = 0; }\n"
                       "int get(int i) { return a[i]; }\nvoid clear(void) { zap(); }\n")
        write("test.c", "int get(int);\nint main(void) { return get(3); }\n")
        self.assertIn("2 functions that no entry reaches",
                      numan("lib.c", "test.c", status=0).splitlines()[-2])
        self.assertEqual(report("lib.c", "test.c", status=0)["uncalled"],
                         [{"file": "lib.c", "line": 2, "function": "zap"},
                          {"file": "lib.c", "line": 4, "function": "clear"}])
        found = report("lib.c", "test.c", "--uncalled")
        self.assertEqual((alarms(found), found["uncalled"]), ([("lib.c", 2)], []))

    def test_oversized_source(self) -> None:
        with open("big.c", "w") as file:
            file.truncate(210 << 20)
        self.assertIn("big.c: is larger than 64 MB", numan("big.c", status=2))
        write("big.c", "int a[] = {" + "0," * 10_000_000 + "};")
        self.assertIn("big.c: has more than 20,000,000 tokens", numan("big.c", status=2))
        os.remove("big.c")


main()
