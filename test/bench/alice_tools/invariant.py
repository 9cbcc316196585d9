"""Invariants as the JSON report gives them, and their comparison."""

from collections import Counter
from functools import cache
from math import floor
from typing import Any, Callable, Iterable

from .model import State
from .polyhedron import Inequality, Polyhedron, Terms

Conjunction = frozenset[Inequality]
Invariant = dict[str, Any]
FALSE: Conjunction = frozenset({((), -1)})


def satisfies(state: State, constraint: dict[str, Any]) -> bool:
    excess = sum(int(factor) * state[name] for name, factor in constraint["terms"].items()) \
        - int(constraint["constant"])
    if "modulus" in constraint:
        return excess % int(constraint["modulus"]) == 0
    return {"<=": excess <= 0, "<": excess < 0, "==": excess == 0}[constraint["op"]]


class Reached:
    """The simulated states of one location. Most constraints recur, so their verdicts are kept."""

    def __init__(self, states: list[State]) -> None:
        self.states = states
        self.verdicts: dict[str, set[int]] = {}

    def satisfying(self, constraint: dict[str, Any]) -> set[int]:
        key = str(constraint)
        if key not in self.verdicts:
            self.verdicts[key] = {i for i, state in enumerate(self.states)
                                  if satisfies(state, constraint)}
        return self.verdicts[key]

    def escaping(self, invariant: Invariant) -> list[State]:
        ranges = [{"terms": dict(terms), "op": "<=", "constant": bound}
                  for terms, bound in reported_ranges(invariant)]
        everything = set(range(len(self.states)))
        outside = everything.difference(*(
            everything.intersection(*map(self.satisfying, disjunct + ranges))
            for disjunct in invariant["disjuncts"]))
        return [self.states[i] for i in sorted(outside)]


def reported_ranges(invariant: Invariant) -> Conjunction:
    return frozenset((((name, sign),), sign * int(end))
                     for name, ends in invariant["ranges"].items()
                     for sign, end in zip((-1, 1), ends) if end is not None)


def conjunction_of(invariant: Invariant) -> Conjunction:
    """The closure of an invariant of a convex domain."""
    if not invariant["disjuncts"]:
        return FALSE
    (constraints,) = invariant["disjuncts"]
    return frozenset(
        (tuple(sorted((name, sign * int(factor)) for name, factor in each["terms"].items())),
         sign * int(each["constant"]))
        for each in constraints for sign in ((1, -1) if each["op"] == "==" else (1,)))


@cache
def polyhedron_of(conjunction: Conjunction) -> Polyhedron:
    return Polyhedron(conjunction)


@cache
def is_subset(inner: Conjunction, outer: Conjunction) -> bool:
    return all(polyhedron_of(inner).entails(each) for each in outer - inner)


@cache
def box_of(conjunction: Conjunction) -> dict[Terms, Any]:
    """The finite maxima of the variables and of their negations."""
    forms = {((name, sign),) for terms, _ in conjunction for name, _ in terms for sign in (1, -1)}
    maxima = {form: polyhedron_of(conjunction).maximum(form) for form in forms}
    return {form: top for form, top in maxima.items() if top is not None}


def has_ranges_within(inner: Conjunction, outer: Conjunction) -> bool:
    if inner >= outer or polyhedron_of(inner).is_empty:
        return True
    return not polyhedron_of(outer).is_empty and all(
        form in box_of(inner) and box_of(inner)[form] <= top for form, top in box_of(outer).items())


def reported_box(invariant: Invariant) -> Conjunction:
    """The `ranges` of the report, or else the integer bounds of the conjunction."""
    conjunction = conjunction_of(invariant)
    if polyhedron_of(conjunction).is_empty:
        return FALSE
    return reported_ranges(invariant) or \
        frozenset((form, floor(top)) for form, top in box_of(conjunction).items())


def tally(ours: Iterable[Conjunction], theirs: Iterable[Conjunction],
          within: Callable[[Conjunction, Conjunction], bool]) -> tuple[int, int, int, int]:
    """At how many locations ours is equal, tighter, looser and incomparable."""
    counts = Counter((within(a, b), within(b, a)) for a, b in zip(ours, theirs, strict=True))
    return counts[True, True], counts[True, False], counts[False, True], counts[False, False]
