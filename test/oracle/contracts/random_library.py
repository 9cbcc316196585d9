"""Random library functions over the parameters of library.h, with one access to a line."""

import random

PARAMETERS = ["n", "m", "n", "m", "u", "z", "v->size"]
BASES = {"a": "a", "b": "b", "d": "d", "data": "v->data", "local": "local"}
ARGUMENTS = "u, z, a, b, s, d, v"


class Writer:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.lines = ['#include "library.h"']
        self.counters: list[str] = []
        self.functions = 0

    def operand(self) -> str:
        if self.counters and self.random.random() < 0.75:
            return self.random.choice(self.counters)
        return self.random.choice([*PARAMETERS, "k", "0", "2"])

    def number(self) -> str:
        x, y = self.operand(), self.operand()
        shapes = [f"{x} + 1", f"{x} - 1", f"2 * {x}", f"{x} / 2", f"{x} + {y}", f"{x} - {y}",
                  f"{x} * n + {y}", f"{x} % 3"]
        return self.random.choice([x] * 8 + shapes)

    def condition(self) -> str:
        order = self.random.choice(["<", "<", "<=", ">", ">=", "==", "!="])
        return f"{self.number()} {order} {self.operand()}"

    def element(self) -> str:
        name = self.random.choice([*BASES, "a", "b"])
        return f"AT({name}, {BASES[name]}, {self.number()})"

    def simple(self) -> str:
        choices = [f"{self.element()} = {self.operand()};"] * 6 + [
            f"k = {self.element()};", f"k = {self.number()};", "k++;", "n--;", "v->size++;",
            f"k = 9 / DIVISOR({self.number()});", f"if ({self.condition()}) return;",
            f"CLEAR({self.random.choice('ad')}, {self.operand()});",
            f"k = AT(s, s, {self.number()});"]
        if self.functions:
            callee = self.random.randrange(self.functions)
            choices.append(f"f{callee}({self.number()}, {self.operand()}, {ARGUMENTS});")
        return self.random.choice(choices)

    def loop(self, depth: int) -> None:
        i, bound = f"i{len(self.counters)}", self.number()
        kind = self.random.choice(["int", "int", "int", "unsigned", "size_t"])
        head, inside = self.random.choice([
            *[(f"{kind} {i} = 0; {i} < {bound}; {i}++", "")] * 4,
            (f"{kind} {i} = {self.operand()}; {i} <= {bound}; {i} += 2", ""),
            (f"{kind} {i} = {bound}; {i} > 0; {i}--", ""),
            (f"{kind} {i} = {bound}; {i}--;", ""),
            (f"{kind} {i} = 0; {i} != {bound}; {i}++", ""),
            (f"{kind} {i} = 0; AT(s, s, {i}); {i}++", ""),
            (f"int {i} = 0, *p = a; p < a + n; p++, {i}++", "VIA(a, p) = 1;")])
        self.lines += [f"for ({head}) {{ STEP;", inside]
        self.counters.append(i)
        self.block(depth + 1)
        self.counters.pop()
        self.lines.append("}")

    def block(self, depth: int) -> None:
        for _ in range(self.random.randint(1, 2 if depth else 3)):
            roll = self.random.random() * (1 + depth)
            if roll < 0.5 and depth < 2:
                self.loop(depth)
            elif roll < 0.7 and depth < 3:
                self.lines.append(f"if ({self.condition()}) {{")
                self.block(depth + 1)
                self.lines.append("}")
            else:
                self.lines.append(self.simple())

    def function(self) -> None:
        self.lines.append(f"void f{self.functions}(PARAMETERS) {{ int k = 0, local[6] = {{0}};")
        self.block(0)
        self.lines.append("}")
        self.functions += 1


def generate(seed: int, functions: int) -> str:
    writer = Writer(seed)
    for _ in range(functions):
        writer.function()
    table = "".join(f"f{index}, " for index in range(functions))
    return "\n".join([*writer.lines, "#ifdef NATIVE",
                      f"void (*const functions[])(PARAMETERS) = {{{table}0}};", "#endif", ""])
