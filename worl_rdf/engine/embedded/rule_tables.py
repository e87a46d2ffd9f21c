"""Class rules in normal form, as a table of constants for each shape of rule.

Each class expression gets a number, which all the rules that use it share. With A, B and C for such
numbers, the shapes are

    A(x) -> C(x)                inclusion: one for each class rule
    A(x), B(x) -> C(x)          conjunction
    r(x, y), A(y) -> C(x)       existential
    r(x, y) -> C(x)             domain
    r(x, value) -> C(x)         value
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import TypeAlias

import numpy as np

from worl_rdf.datalog import ClassExpression, ClassRule, HasValue
from worl_rdf.engine.embedded.joins import Joiner
from worl_rdf.syntax import Predicate
from worl_rdf.terms import Relation, from_tuples

Role: TypeAlias = tuple[Predicate, int]
"""A binary predicate, and the position of x in its facts."""


class RuleTables:
    def __init__(self, rules: Sequence[ClassRule], joiner: Joiner) -> None:
        self._joiner = joiner
        self._numbers: dict[Hashable, int] = {}
        self._conjunctions: list[tuple[int, int, int]] = []
        self._existentials: list[tuple[int, int, int]] = []
        self.classes: dict[Predicate, int] = {}
        """The numbers of the unary predicates."""
        self.roles: dict[Role, int] = {}
        """The numbers of the roles in existentials."""
        self.domains: dict[Role, int] = {}
        self.values: dict[Role, list[tuple[int, int]]] = defaultdict(list)
        """Rows (value, C)."""
        self.concluded_values: dict[Role, list[tuple[int, int]]] = defaultdict(list)
        """Rows (C, value), for the heads `r(x, value)`. No body reads such a C."""

        bodies = np.array([self._all_of(rule.body) for rule in rules], np.uint32)
        self.heads = np.array([self._head(rule.head) for rule in rules], np.uint32)
        """The C of each class rule."""
        self.inclusions = Relation(2, [bodies, np.arange(len(rules), dtype=np.uint32)])
        """Rows (A, number of the class rule)."""
        self.conjunctions = _table(self._conjunctions)
        """Rows (A, B, C), with the operands in both orders."""
        self.existentials = _table(self._existentials)
        """Rows (A, r, C)."""
        self.size = len(self._numbers)
        """How many classes are numbered."""
        binary = (predicate for predicate, _ in (*self.roles, *self.domains, *self.values))
        self.inputs = dict.fromkeys([*self.classes, *binary])
        """The predicates whose facts the joins must be given."""

    def _head(self, head: Predicate | HasValue) -> int:
        if isinstance(head, Predicate):
            return self._class(head)
        role, value = (head.predicate, head.position), self._id_of(head)
        if (role, value) not in self._numbers:
            self.concluded_values[role].append((self._new_number((role, value)), value))
        return self._numbers[role, value]

    def _all_of(self, operands: Sequence[ClassExpression]) -> int:
        left = self._class(operands[0])
        for right in map(self._class, operands[1:]):
            if (left, right) not in self._numbers:
                both = self._new_number((left, right))
                self._conjunctions += (left, right, both), (right, left, both)
            left = self._numbers[left, right]
        return left

    def _class(self, expression: ClassExpression) -> int:
        number = self._numbers.get(expression)
        if number is not None:
            return number
        number = self._new_number(expression)
        if isinstance(expression, Predicate):
            self.classes[expression] = number
            return number
        role = expression.predicate, expression.position
        if isinstance(expression, HasValue):
            self.values[role].append((self._id_of(expression), number))
        elif expression.filler:
            role_number = self.roles.setdefault(role, len(self.roles))
            self._existentials.append((self._all_of(expression.filler), role_number, number))
        else:
            self.domains[role] = number
        return number

    def _new_number(self, key: Hashable) -> int:
        return self._numbers.setdefault(key, len(self._numbers))

    def _id_of(self, expression: HasValue) -> int:
        joiner = self._joiner
        return joiner.partition.representative(joiner.universe.id_of(expression.value))


def _table(rows: Sequence[tuple[int, int, int]]) -> Relation:
    return Relation(3, from_tuples(rows) if rows else None)
