"""scaling.py NUMAN: how time and memory grow with generated programs, and start-up beside Clang."""

import math
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from support.measure import Command, Measured, analyse, measure

EXAMPLE = Path(__file__).resolve().parents[2] / "docs/examples/merge.c"
NONDET = "extern int __VERIFIER_nondet_int(void);\n"
SHARED_CODE = """#include <stdlib.h>
static struct hook { struct hook *next; void (*run)(void); } *hooks;
static void *allocate(size_t size) {
  void *made = malloc(size);
  if (!made)
    exit(1);
  return made;
}
static void add_hook(void (*run)(void)) {
  struct hook *made = allocate(sizeof *made);
  made->next = hooks;
  made->run = run;
  hooks = made;
}
"""


def many_loops(count: int) -> str:
    """One function; each loop has variables of its own."""
    loops = "".join(f"  int i{n} = 0, j{n} = {n % 7};\n"
                    f"  while (i{n} < {20 + n % 30}) {{ a[i{n}] = j{n}; i{n}++; j{n} += 2; }}\n"
                    for n in range(count))
    return f"int main(void) {{\n  int a[50];\n{loops}  return 0;\n}}\n"


def call_chain(depth: int) -> str:
    """Each function calls the next twice, in different states."""
    functions = "".join(f"static void f{n}(int x) {{ f{n + 1}(x); calls++; f{n + 1}(x + 1); }}\n"
                        for n in reversed(range(depth)))
    return (f"unsigned calls; int a[8];\nstatic void f{depth}(int x) {{ a[x & 7] = calls; }}\n"
            f"{functions}int main(void) {{ f0(0); return 0; }}\n")


def large_program(lines: int) -> str:
    """Modules of 20 lines, called in a tree; each has a check that needs a relation."""
    count = lines // 20
    modules = []
    for n in reversed(range(count)):
        calls = "".join(f" module{child}(n);" for child in range(4 * n + 1, min(4 * n + 5, count)))
        modules.append(f"""static int table{n}[{32 + n % 9}], total{n};
static int sum{n}(const int *values, int count) {{
  int sum = 0;
  for (int i = 0; i < count; i++)
    sum ^= values[i];
  return sum;
}}
static void module{n}(int n) {{
  char out[2 * n + 1];
  int used = 0;
  for (int i = 0; i < n; i++) {{
    if (__VERIFIER_nondet_int())
      out[used++] = '-';
    out[used++] = (char)i;
    table{n}[i] = used;
  }}
  total{n} = sum{n}(table{n}, n);
  if (total{n} != {n})
    {{{calls} }}
}}
""")
    return (NONDET + "".join(modules)
            + "int main(void) { module0(__VERIFIER_nondet_int() & 31); return 0; }\n")


def everyday_program(lines: int) -> str:
    """Modules of 60 lines, called in a tree. Each keeps heap structs in a recursive tree, and
    visits them through function pointers; all share an allocator and a list of hooks."""
    count = lines // 60
    modules = []
    for n in reversed(range(count)):
        calls = "".join(f" module{child}(n);" for child in range(4 * n + 1, min(4 * n + 5, count)))
        modules.append(f"""struct node{n} {{
  struct node{n} *left, *right;
  int key, length;
  char *text;
}};
struct visitor{n} {{
  int (*visit)(struct node{n} *);
  int seen[{8 + n % 9}];
}};
static struct node{n} *root{n};
static struct node{n} *make{n}(int key) {{
  struct node{n} *made = allocate(sizeof *made);
  made->left = made->right = 0;
  made->key = key;
  made->length = key + 1;
  made->text = allocate(made->length);
  for (int i = 0; i < made->length; i++)
    made->text[i] = (char)i;
  return made;
}}
static struct node{n} *insert{n}(struct node{n} *at, int key) {{
  if (!at)
    return make{n}(key);
  if (key < at->key)
    at->left = insert{n}(at->left, key);
  else
    at->right = insert{n}(at->right, key);
  return at;
}}
static int first{n}(struct node{n} *at) {{
  return at->text[0];
}}
static int last{n}(struct node{n} *at) {{
  return at->text[at->length - 1];
}}
static void walk{n}(struct node{n} *at, struct visitor{n} *visitor) {{
  if (!at)
    return;
  walk{n}(at->left, visitor);
  visitor->seen[at->key & 7] = visitor->visit(at);
  walk{n}(at->right, visitor);
}}
static void release{n}(struct node{n} *at) {{
  if (!at)
    return;
  release{n}(at->left);
  release{n}(at->right);
  free(at->text);
  free(at);
}}
static void finish{n}(void) {{ release{n}(root{n}); }}
static void module{n}(int n) {{
  struct visitor{n} visitor = {{n & 1 ? first{n} : last{n}}};
  for (int i = 0; i < n; i++)
    root{n} = insert{n}(root{n}, __VERIFIER_nondet_int() & 31);
  walk{n}(root{n}, &visitor);
  add_hook(finish{n});
  if (visitor.seen[0] != {n % 100})
    {{{calls} }}
}}
""")
    return (NONDET + SHARED_CODE + "".join(modules) + """int main(void) {
  module0(__VERIFIER_nondet_int() & 31);
  for (struct hook *hook = hooks; hook; hook = hook->next)
    hook->run();
  return 0;
}
""")


def fastest(run: Callable[[], Measured], times: int) -> Measured:
    return min((run() for _ in range(times)), key=lambda measured: measured.seconds)


def growth(numan: str, title: str, generate: Callable[[int], str], sizes: tuple[int, int],
           options: Command, most: float = math.inf) -> bool:
    """Whether both finish, and time and memory grow by no more than `most`."""
    results = []
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "generated.c")
        for size in sizes:
            source.write_text(generate(size))
            results.append(fastest(lambda: analyse(numan, [*options, source], 600),
                                   1 if size > 1000 else 3))
    small, large = results
    print(f"{title}, {sizes[0]} to {sizes[1]}: {small.seconds:.2f} s to {large.seconds:.2f} s "
          f"({large.seconds / small.seconds:.1f}x), {small.megabytes:.0f} MB to "
          f"{large.megabytes:.0f} MB ({large.megabytes / small.megabytes:.1f}x); "
          f"exit status {small.status} and {large.status}", flush=True)
    return (small.status in (0, 1) and large.status in (0, 1)
            and large.seconds <= most * small.seconds and large.megabytes <= most * small.megabytes)


def main() -> int:
    numan = sys.argv[1]
    ours = fastest(lambda: measure([numan, EXAMPLE]), 15)
    clang = fastest(lambda: measure(["clang-19", "-S", "-emit-llvm", "-g", "-o", "-", EXAMPLE]), 15)
    print(f"{EXAMPLE.name}: {ours.seconds * 1000:.0f} ms, clang {clang.seconds * 1000:.0f} ms "
          f"({ours.seconds / clang.seconds:.2f}x)", flush=True)
    finished = [growth(numan, f"loops, {domain}", many_loops, (100, 1000), ["--domain", domain])
                for domain in ("box", "par-box")]
    finished.append(growth(numan, "call chain", call_chain, (20, 40), []))
    finished.append(growth(numan, "call chain", call_chain, (40, 80), []))
    finished.append(growth(numan, "lines", large_program, (10_000, 100_000), []))
    finished.append(growth(numan, "lines with heap structs, callbacks and recursion",
                           everyday_program, (30_000, 300_000), [], most=12))
    return 0 if all(finished) else 1


if __name__ == "__main__":
    sys.exit(main())
