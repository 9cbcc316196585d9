"""Seeded random programs on numbers, arrays and loops.

A program has no undefined behaviour but what a native run detects: overruns, use after free,
signed overflow, bad shifts and division by zero. Most accesses are in bounds, many by a narrow
margin, so that proofs have something to get wrong.
"""

import random
from collections.abc import Callable

TYPES = ["int"] * 6 + ["unsigned"] * 2 + [
    "signed char", "unsigned char", "short", "unsigned short", "long", "unsigned long"]
EDGES = ["127", "128", "255", "256", "65535", "2147483647", "4294967295u", "-128", "1000"]
PRELUDE = """#include "macros.h"
struct pair { short key; int value; };
struct box { int count; int items[4]; unsigned bits : 3; int sign : 4; struct pair last; };
union view { unsigned whole; unsigned char bytes[4]; short halves[2]; };
int g0, g1 = 3, table[6] = {1, 0, 5, 2, 4, 3}, grid[3][4] = {{1}, {0, 2}};
int *shared = table; struct box gbox; struct pair pairs[3] = {{1, 2}, {2, 0}};
char text[8] = "abc";""".splitlines()


class Generator:
    """Writes one program."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.lines = list(PRELUDE)
        self.scalars: list[str] = []
        self.counters: list[tuple[str, str]] = []
        self.loops = 0
        self.functions: list[str] = []
        self.names = 0
        self.has_locals = False
        # Programs that lean on a few kinds of statement reach deeper than even mixes.
        self.weights = [self.random.choice([0, 1, 1, 4]) for _ in range(32)]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def number(self, low: int, high: int) -> str:
        return str(self.random.randint(low, high))

    def variable(self) -> str:
        return self.random.choice(self.scalars + [name for name, _ in self.counters] * 2)

    def index(self, count: int) -> str:
        if self.chance(0.03):
            return self.pick(self.variable(), str(count), f"{self.variable()} % {count}")
        fitting = [name for name, bound in self.counters if bound.isdigit() and int(bound) <= count]
        if fitting and self.chance(0.6):
            return self.random.choice(fitting)
        return self.pick(self.number(0, count - 1), f"(unsigned)({self.expression(1)}) % {count}",
                         f"{self.variable()} & {1 if count < 4 else 3}")

    def place(self) -> str:
        """Something in memory that holds an integer."""
        choices: list[Callable[[], str]] = [
            lambda: self.pick("g0", "g1", "gbox.count", "gbox.bits", "gbox.sign", "gbox.last.key"),
            lambda: f"OF(table, {self.index(6)})",
            lambda: f"OF(OF(grid, {self.index(3)}), {self.index(4)})",
            lambda: f"OF(pairs, {self.index(3)}).{self.pick('key', 'value')}",
            lambda: f"OF(gbox.items, {self.index(4)})",
            lambda: f"AT(p, {self.index(2) if self.chance(0.3) else 0})",
            lambda: "AT(shared, 0)",
            lambda: f"AT((unsigned char *)p, {self.index(4)})",
            lambda: f"OF(text, {self.index(7)})",
        ]
        if self.has_locals:
            choices += [
                lambda: f"OF(local, {self.index(5)})",
                lambda: self.pick("u.whole", f"OF(u.bytes, {self.index(4)})",
                                  f"OF(u.halves, {self.index(2)})"),
            ]
        return self.random.choice(choices)()

    def expression(self, depth: int) -> str:
        if depth <= 0 or self.chance(0.2):
            if self.chance(0.25):
                return self.number(-2, 9) if self.chance(0.9) else self.pick(*EDGES)
            return self.place() if self.chance(0.25) else self.variable()
        left = self.expression(depth - 1)
        choices: list[Callable[[], str]] = [
            lambda: f"({left} {self.pick('+', '-')} {self.expression(depth - 1)})",
            lambda: f"({left} {self.pick('+', '-', '*')} {self.number(1, 4)})",
            lambda: f"({left} {self.pick('/', '%')} {self.pick('2', '3', '4', '-2', '7u')})",
            lambda: f"({left} {self.pick('*', '&', '|', '^')} {self.expression(depth - 1)})",
            lambda: f"({left} {self.pick('&', '|', '^')} {self.pick('1', '7', '-4', '12', '255')})",
            lambda: f"((unsigned){left} {self.pick('<<', '>>')} {self.pick('1', '3', '30')})",
            lambda: f"({left} >> ({self.variable()} & 3))",
            lambda: f"({left} {self.pick('/', '%')} ({self.variable()} | 1))",
            lambda: f"({self.pick(*TYPES)}){left}",
            lambda: f"({self.pick('-', '~', '!')}({left}))",
            lambda: f"({left} {self.pick('<', '==', '>=')} {self.variable()})",
            lambda: f"(int)((short){left} * {self.pick('0.5', '0.3f', '-1.25')} + 1)",
        ]
        return self.random.choices(choices, [6, 6] + [1] * (len(choices) - 2))[0]()

    def condition(self) -> str:
        order = self.pick("<", "<=", ">", ">=", "==", "!=")
        simple = self.pick("__VERIFIER_nondet_int()",
                           f"{self.variable()} {order} {self.number(-1, 8)}",
                           f"{self.variable()} {order} {self.expression(1)}",
                           f"{self.expression(2)} {order} {self.expression(0)}",
                           f"(float){self.variable()} {order} 2.5f")
        if self.chance(0.2):
            return f"({simple}) {self.pick('&&', '||')} ({self.condition()})"
        return simple

    def emit(self, text: str, simple: bool = False) -> None:
        names = self.scalars + [name for name, _ in self.counters] + ["g0", "g1"]
        self.lines.append(f"{'STEP' if simple else 'POINT'}({', '.join(names)}) {text}")

    def target(self) -> str:
        return self.random.choice(self.scalars)

    def assignment(self) -> None:
        target = self.target()
        self.emit(self.pick(f"{target} = {self.expression(2)};",
                            f"{target} {self.pick('+=', '-=')} {self.number(1, 3)};",
                            f"{target}{self.pick('++', '--')};",
                            f"{target} = __VERIFIER_nondet_int(){self.pick('', ' & 7', ' % 5')};"),
                  simple=True)

    def choice(self) -> None:
        self.emit(f"{self.target()} = " + self.pick(
            f"{self.condition()};",
            f"({self.condition()}) ? {self.expression(1)} : {self.number(0, 5)};"))

    def store(self) -> None:
        self.emit(f"{self.place()} {self.pick('=', '=', '^=')} {self.expression(1)};", simple=True)

    def repoint(self) -> None:
        sources = ["table", "&g0", "shared", "p", f"MOVE(table, {self.index(6)})", "MOVE(p, 1)",
                   "(int *)(unsigned long)p"]
        if self.has_locals:
            sources += ["local", f"MOVE(local, {self.index(5)})"]
        self.emit(self.pick(f"p = {self.pick(*sources)};",
                            f"shared = MOVE(table, {self.index(5)});"))

    def bulk(self) -> None:
        size = self.pick("4", "4", "2", "8", f"4 * ({self.variable()} & 1)", "3")
        length = self.pick("8", "12", f"4 * ({self.variable()} & 3)", f"({self.variable()} & 7)")
        self.emit(self.pick(
            f"FILL(p, {self.pick('0', '0', '1', '255')}, {size});",
            f"COPY(p, table + {self.number(0, 3)}, {size});",
            f"memcpy(gbox.items, table + {self.number(0, 2)}, {length});",
            f"memset((char *)table + {self.number(0, 9)}, 0, {length});",
            f"OF(pairs, {self.index(3)}) = gbox.last;",
            f"gbox.last = OF(pairs, {self.index(3)});"))

    def string(self) -> None:
        target = self.target()
        self.emit(self.pick(
            f"{target} = LENGTH(text + {self.number(0, 3)});",
            f"strcpy(text + {self.number(0, 2)}, \"{'x' * self.random.randint(0, 5)}\");",
            f"OF(text, {self.index(8)}) = {self.pick('0', '0', '65', self.variable())};",
            f"{{ int n = 0; while (OF(text, n)) n++; {target} = n; }}",
            f"{{ char c; int n = {self.number(0, 2)}; while ((c = AT(text, n))) n++;"
            f" {target} = n; }}"))

    def call(self) -> None:
        if not self.functions:
            return self.assignment()
        callee = self.pick(*self.functions)
        if self.chance(0.2):
            callee = f"(({self.variable()} & 1) ? {callee} : {self.pick(*self.functions)})"
        self.emit(f"{self.target()} = {callee}({self.variable()}, {self.number(0, 6)}, p);")

    def assertion(self) -> None:
        if self.chance(0.3):
            self.emit(f"__VERIFIER_assert(({self.condition()}) || ({self.condition()}));")
        elif self.loops:
            self.emit(f"if ({self.condition()}) break;")

    def branch(self, depth: int) -> None:
        self.emit(f"if ({self.condition()}) {{")
        self.block(depth)
        if self.chance(0.5):
            self.lines.append("} else {")
            self.block(depth)
        self.lines.append("}")

    def guarded(self, _: int) -> None:
        at = self.variable()
        self.emit(f"if ({at} >= 0 && {at} {self.pick('<', '<', '<', '<=')} 6) "
                  f"OF(table, {at}) = {self.variable()};")

    def switch(self, depth: int) -> None:
        self.emit(f"switch ({self.expression(1)}) {{")
        for label in [f"case {n}" for n in self.random.sample(range(-1, 5), 2)] + ["default"]:
            self.lines.append(f"{label}:")
            self.block(depth)
            if self.chance(0.7):
                self.lines.append("break;")
        self.lines.append("}")

    def new_name(self, prefix: str) -> str:
        self.names += 1
        return f"{prefix}{self.names}"

    def body(self, depth: int, first: str = "") -> None:
        self.loops += 1
        if first:
            self.emit(first, simple=True)
        self.block(depth)
        self.loops -= 1
        self.lines.append("}")

    def counted(self, depth: int, bound: str = "", first: str = "") -> None:
        name = self.new_name("i")
        bound = bound or self.pick(self.number(2, 6), self.number(2, 6), self.variable(), "40")
        kind = self.pick("int", "int", "unsigned", "long")
        self.emit(self.pick(
            f"for ({kind} {name} = 0; {name} < {bound}; {name}++) {{",
            f"for ({kind} {name} = 0; {name} < {bound}; {name} += 2) {{",
            f"for ({kind} {name} = 0; {name} != {bound}; {name}++) {{",
            f"for ({kind} {name} = {bound}; {name}--;) {{"))
        self.counters.append((name, bound))
        self.body(depth, first.replace("@", name))
        self.counters.pop()

    def open_loop(self, depth: int) -> None:
        label = self.new_name("inside") if self.chance(0.2) else ""
        if label:
            self.emit(f"if ({self.condition()}) goto {label};")
        self.emit(f"while ({self.condition()}) {{")
        self.loops += 1
        self.assignment()
        self.loops -= 1
        if label:
            self.lines.append(f"{label}:;")
        self.body(depth)

    def heap(self, depth: int) -> None:
        count, block = self.new_name("n"), self.new_name("h")
        self.lines.append("{")
        self.emit(f"int {count} = ({self.variable()} & 7) + 2;")
        self.counters.append((count, "10"))
        width = self.pick("1", "1", "2", count)
        self.emit(f"int *{block} = " + self.pick(f"malloc({count} * {width} * sizeof(int));",
                                                 f"calloc({count} * {width}, sizeof(int));"))
        self.emit(f"if (!{block}) exit(0);")
        slot = f"AT({block}, @ * {width} + {self.pick('0', '0', f'{width} - 1', '1')})"
        self.counted(depth, count, f"{slot} = {self.pick('@', self.variable(), '1')};")
        self.counted(0, count, f"{self.target()} = {slot};")
        self.emit(self.pick(f"p = {block};", f"shared = {block};", f"free({block});"))
        self.counters.pop()
        self.lines.append("}")

    def block(self, depth: int) -> None:
        flat = [self.assignment, self.choice, self.store, self.repoint, self.bulk, self.string,
                self.call, self.assertion]
        nested: list[Callable[[int], None]] = [
            self.branch, self.guarded, self.switch, self.counted, self.open_loop, self.heap]
        self.assignment() if self.chance(0.5) else self.store()
        for _ in range(self.random.randint(0, 1 + depth)):
            if depth > 0 and self.chance(0.55):
                weights = [w + 0.2 for w in self.weights[-len(nested):]]
                self.random.choices(nested, weights)[0](depth - 1)
            else:
                self.random.choices(flat, [w + 0.2 for w in self.weights[:len(flat)]])[0]()

    def declare(self, count: int) -> None:
        for _ in range(count):
            name = self.new_name("v")
            value = self.pick(self.number(0, 4), self.number(0, 4), "__VERIFIER_nondet_int() & 7",
                              "__VERIFIER_nondet_int()")
            self.emit(f"{self.pick(*TYPES)} {name} = {value};")
            self.scalars.append(name)
        self.has_locals = self.chance(0.6)
        if self.has_locals:
            self.emit("int local[5] = {2, 1}; union view u = {258}; TRACK(local)")

    def function(self) -> None:
        name = self.new_name("f")
        self.lines.append(f"static int {name}(int a, int depth, int *p) {{")
        self.scalars, self.counters = ["a"], [("depth", "7")]
        self.declare(1)
        self.block(1)
        if self.chance(0.4):
            self.emit(f"if (depth > 0) {self.target()} = {name}({self.variable()}, depth - 1, p);")
            self.block(0)
        self.emit(f"return {self.expression(1)};")
        self.lines.append("}")
        self.functions.append(name)

    def generate(self) -> list[str]:
        for _ in range(self.random.randint(0, 2)):
            self.function()
        self.lines.append("int main(void) {")
        self.scalars, self.counters = [], []
        self.emit("int *p = table; TRACK(table) TRACK(g0) TRACK(text)")
        self.declare(self.random.randint(2, 4))
        self.block(2)
        self.block(2)
        self.emit("return 0;")
        self.lines.append("}")
        return self.lines


def generate(seed: int) -> list[str]:
    return Generator(seed).generate()
