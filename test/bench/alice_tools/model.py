"""A reader and a simulator for FAST models that share nothing with the analyzer's."""

import operator
import random
import re
from dataclasses import dataclass
from typing import Callable, Optional

State = dict[str, int]
Number = Callable[[State], int]

COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq, "!=": operator.ne, "<": operator.lt,
    "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}
# Each level binds tighter than the one before. Conditions are 0 or 1.
LEVELS: list[dict[str, Callable[[int, int], int]]] = [
    {"||": operator.or_}, {"&&": operator.and_}, dict(COMPARISONS),
    {"+": operator.add, "-": operator.sub}, {"*": operator.mul},
]


def binary(apply: Callable[[int, int], int], left: Number, right: Number) -> Number:
    return lambda state: apply(left(state), right(state))


def constant(value: int) -> Number:
    return lambda state: value


class Parser:
    def __init__(self, text: str) -> None:
        self.tokens = re.findall(r"\d+|\w+|&&|\|\||[<>!]=|\S", text) + ["$"]
        self.tokens.reverse()

    def expression(self, level: int = 0) -> Number:
        if level == len(LEVELS):
            return self.factor()
        left = self.expression(level + 1)
        while True:
            token = self.tokens[-1]
            if token in LEVELS[level]:
                left = binary(LEVELS[level][self.tokens.pop()], left, self.expression(level + 1))
            elif "*" in LEVELS[level] and token.isidentifier():
                left = binary(operator.mul, left, self.factor())
            else:
                return left

    def factor(self) -> Number:
        token = self.tokens.pop()
        if token == "-":
            return binary(operator.sub, constant(0), self.factor())
        if token == "(":
            inner = self.expression()
            self.tokens.pop()
            return inner
        if token.isdigit() or token.lower() == "true":
            return constant(int(token) if token.isdigit() else 1)
        return operator.itemgetter(token)


def parse(text: str) -> Number:
    parser = Parser(text)
    result = parser.expression()
    if parser.tokens != ["$"]:
        raise ValueError(f"cannot read '{text}'")
    return result


def field(pattern: str, text: str) -> str:
    found = re.search(pattern, text, re.DOTALL)
    if not found:
        raise ValueError(f"no match for {pattern}")
    return found[1].strip()


@dataclass
class Transition:
    source: str
    target: str
    guard: Number
    actions: dict[str, Optional[Number]]

    @staticmethod
    def read(text: str) -> "Transition":
        source, target, guard, actions = (
            field(rf"\b{name}\s*:=([^;]*);", text) for name in ("from", "to", "guard", "action"))
        pairs = re.findall(r"(\w+)\s*'\s*=([^,]*)", actions)
        return Transition(source, target, parse(guard),
                          {name: None if "?" in value else parse(value) for name, value in pairs})


class Model:
    def __init__(self, text: str) -> None:
        text = re.sub(r"//.*", "", text)
        self.variables = re.findall(r"\w+", field(r"\bvar\s([^;]*);", text))
        self.locations = re.findall(r"\w+", field(r"\bstates\s([^;]*);", text))
        self.transitions = [Transition.read(body)
                            for body in re.findall(r"\btransition\s[^{]*\{([^}]*)\}", text)]
        start, _, condition = field(r"Region\s+init\s*:=\s*\{([^}]*)\}", text).partition("&&")
        self.start = start.split("=")[1].strip()
        self.initially = parse(condition or "true")
        self.hints = [parse(part) for part in condition.split("&&")
                      if part and part.count("(") == part.count(")")]
        self.constants = sorted({int(digits) for digits in re.findall(r"\b\d+", text)})

    def draw(self, generator: random.Random) -> int:
        if generator.random() < 0.6:
            return generator.randint(-2, 9)
        return generator.choice([1, 1, 1, -1]) * generator.choice(self.constants or [0]) \
            + generator.choice([0, 0, 1, -1])

    def initial_state(self, generator: random.Random) -> Optional[State]:
        """Climbs towards the initial region, one variable at a time."""
        state = {name: self.draw(generator) for name in self.variables}
        score = 0
        for _ in range(3000):
            if self.initially(state):
                return state
            copies = generator.random() < 0.4
            value = generator.choice(list(state.values())) if copies else self.draw(generator)
            changed = state | {generator.choice(self.variables): value}
            own = sum(hint(changed) for hint in self.hints)
            if own >= score or generator.random() < 0.01:
                state, score = changed, own
        return None

    def simulate(self, runs: int = 12, steps: int = 400, kept: int = 60) -> dict[str, list[State]]:
        """Some of the states that seeded random runs reach at each location."""
        generator = random.Random(1)
        seen: dict[str, dict[tuple[int, ...], State]] = {name: {} for name in self.locations}
        for _ in range(runs):
            location, state = self.start, self.initial_state(generator)
            weights = [generator.random() ** 2 + 0.01 for _ in self.transitions]
            for _ in range(steps):
                if state is None:
                    break
                seen[location][tuple(state.values())] = state
                enabled = [i for i, step in enumerate(self.transitions)
                           if step.source == location and step.guard(state)]
                if not enabled:
                    break
                (chosen,) = generator.choices(enabled, [weights[i] for i in enabled])
                step = self.transitions[chosen]
                location = step.target
                state = state | {name: value(state) if value else self.draw(generator)
                                 for name, value in step.actions.items()}
        return {name: self.sample(list(states.values()), kept, generator)
                for name, states in seen.items()}

    def sample(self, states: list[State], kept: int, generator: random.Random) -> list[State]:
        """The extremes of each variable, which are the likeliest to escape, and some others."""
        if len(states) <= kept:
            return states
        extremes = [pick(states, key=operator.itemgetter(name))
                    for name in self.variables for pick in (min, max)]
        return extremes + generator.sample(states, kept)
