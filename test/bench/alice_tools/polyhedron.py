"""Exact linear programming on the closure of a conjunction, by the simplex method."""

from fractions import Fraction
from typing import Iterable, Optional, Union

# The sum of coefficient * variable, and the constant that it is at most.
Terms = tuple[tuple[str, int], ...]
Inequality = tuple[Terms, int]
# A sum over variables, which are numbers for slacks; the constant has the key "".
Number = Union[int, Fraction]
Row = dict[object, Number]


def quotient(a: Number, b: Number) -> Number:
    """An int if it can be, since those are far faster."""
    return a // b if a % b == 0 else Fraction(a, b)


def add_multiple(row: Row, factor: Number, other: Row) -> None:
    for key, value in other.items():
        row[key] = row.get(key, 0) + factor * value
        if not row[key]:
            del row[key]


class Polyhedron:
    def __init__(self, inequalities: Iterable[Inequality]) -> None:
        self.rows: dict[object, Row] = {}
        for slack, (terms, bound) in enumerate(sorted(inequalities)):
            self.rows[slack] = {name: -factor for name, factor in terms}
            if bound:
                self.rows[slack][""] = bound
        for slack in self.slacks(self.rows):
            free = [name for name in self.rows[slack] if name and isinstance(name, str)]
            if free:
                self.pivot(slack, free[0])
        self.is_empty = not self.make_feasible()

    @staticmethod
    def slacks(keys: Iterable[object]) -> list[int]:
        """In order, which makes every choice follow Bland's rule."""
        return sorted(key for key in keys if isinstance(key, int))

    def pivot(self, leaving: object, entering: object) -> None:
        old = self.rows.pop(leaving)
        factor = old.pop(entering)
        solved = {key: quotient(-value, factor) for key, value in old.items()}
        solved[leaving] = quotient(1, factor)
        for row in self.rows.values():
            if entering in row:
                add_multiple(row, row.pop(entering), solved)
        self.rows[entering] = solved

    def make_feasible(self) -> bool:
        while broken := [key for key in self.slacks(self.rows) if self.rows[key].get("", 0) < 0]:
            row = self.rows[broken[0]]
            rising = [key for key in self.slacks(row) if row[key] > 0]
            if not rising:
                return False
            self.pivot(broken[0], rising[0])
        return True

    def maximum(self, terms: Terms) -> Optional[Number]:
        """None if there is no bound. The polyhedron must not be empty."""
        while True:
            goal: Row = {}
            for name, factor in terms:
                add_multiple(goal, factor, self.rows.get(name, {name: 1}))
            if any(key and isinstance(key, str) for key in goal):
                return None
            rising = [key for key in self.slacks(goal) if goal[key] > 0]
            if not rising:
                return goal.get("", 0)
            limits = [(quotient(self.rows[key].get("", 0), -self.rows[key][rising[0]]), key)
                      for key in self.slacks(self.rows) if self.rows[key].get(rising[0], 0) < 0]
            if not limits:
                return None
            self.pivot(min(limits)[1], rising[0])

    def entails(self, inequality: Inequality) -> bool:
        if self.is_empty:
            return True
        top = self.maximum(inequality[0])
        return top is not None and top <= inequality[1]
