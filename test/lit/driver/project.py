# RUN: %python %s %t
"""Projects with several programs, and runs that are split into shards."""

import json
import os
import shutil
import subprocess
import unittest

from harness import ROOT, main, numan, report, write

LIBRARY = """static int table[8];
static int at(int *a, int i) { return a[i]; }
int first(int *a) { return at(a, 0); }
int last(int *a, int n) { return n > 0 ? at(a, n - 1) : 0; }
int lookup(void) { volatile int i = 0; return table[i & 15]; }
int sum(int *a, int n) {
  int s = 0;
  for (int i = 0; i < n; i++) s += at(a, i);
  return s / 2; // numan: ignore[div-zero] unused
}
"""


def database(*files: str) -> None:
    entries = [{"directory": os.getcwd(), "file": file, "command": f"cc -O2 -c {file}"}
               for file in files]
    write("build/compile_commands.json", json.dumps(entries))


class Project(unittest.TestCase):
    def setUp(self) -> None:
        write("get.c", "int a[4];\nint get(int i) { return a[i]; }\n")
        write("good.c", "int get(int);\nint main(void) { return get(3); }\n")
        write("bad.c", "int get(int);\nint main(void) { return get(4); }\n")
        write("library.c", LIBRARY)
        database("good.c", "get.c", "bad.c", write("gui.cpp", "class A {};"))

    def test_each_main_is_a_program(self) -> None:
        found = report("-p", "build")
        self.assertEqual([(c["file"], c["status"], c["calls"][0]["file"]) for c in found["checks"]],
                         [("get.c", "error", "bad.c")])
        self.assertEqual([note["file"] for note in found["notAnalyzed"]], ["gui.cpp"])
        numan("-p", "build", "good.c", "get.c", status=0)
        self.assertIn("-p", numan("good.c", "get.c", "bad.c", status=2))
        self.assertIn("library.c", numan("-p", "build", "library.c", status=2))

    def test_keep_going(self) -> None:
        database("good.c", write("get.c", "int get(int i) { return i +; }"))
        self.assertIn("get.c", numan("-p", "build", status=2))
        found = report("-p", "build", "--keep-going", status=0)
        self.assertEqual([note["file"] for note in found["notAnalyzed"]], ["get.c"])
        self.assertIn("'get' has no body", str(found["assumptions"]))

    def test_cmake(self) -> None:
        shutil.copytree(ROOT / "docs/examples/project", "project")
        subprocess.run(["cmake", "-B", "build"], cwd="project", check=True)
        log = numan("-p", "build", "--format", "sarif", cwd="project")
        self.assertIn('"uri": "src/ring.c"', log)
        self.assertIn("ring_peek", numan("-p", "build", "--format", "html", cwd="project"))
        target = subprocess.run(["cmake", "--build", "project/build", "--target", "analyze"],
                                capture_output=True, text=True)
        self.assertIn("src/ring.c:", target.stdout)

    def test_merged_shards_equal_the_single_run(self) -> None:
        for inputs in (["-p", "build"], ["library.c", "--checks", "all"]):
            for count in (2, 5):
                shards = [f"{k}.json" for k in range(count, 0, -1)]
                subprocess.run(["parallel", "--will-cite", "numan", *inputs, "--invariants",
                                f"--shard {{.}}/{count}", "-o {}", ":::", *shards])
                for form in ("json", "text", "sarif", "html"):
                    self.assertEqual(numan("--merge", *shards, "--format", form),
                                     numan(*inputs, "--invariants", "--format", form))

    def test_merge_refuses(self) -> None:
        def shard(name: str, *arguments: str) -> str:
            subprocess.run(["numan", "library.c", "-o", name, *arguments])
            return name

        def refusal(*others: str) -> str:
            return numan("--merge", one, *others, status=2)

        one, two = shard("1.json", "--shard=1/2"), shard("2.json", "--shard=2/2")
        numan("--merge", one, two)
        self.assertIn("2/2 is missing", refusal())
        self.assertIn("both shard 1/2", refusal(one, two))
        self.assertIn("mismatched", refusal(shard("x.json", "--shard=2/3")))
        self.assertIn("mismatched", refusal(shard("x.json", "--shard=2/2", "--effort=0")))
        self.assertIn("not a shard", refusal(shard("x.json", "--format=json")))
        with open(two) as file:
            self.assertIn("damaged", refusal(write("x.json", file.read().replace("table", "t"))))
        write("library.c", LIBRARY.replace("15", "16"))
        self.assertIn("mismatched", refusal(shard("x.json", "--shard=2/2")))


main()
