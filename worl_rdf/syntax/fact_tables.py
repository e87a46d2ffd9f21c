"""Many ground facts as tables, with no object for each."""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from worl_rdf.syntax.conditions import Atom, Predicate
from worl_rdf.syntax.rule_source import RuleSource
from worl_rdf.terms import Ids, Rows, Term

MIN_FACTS = 100
"""Fewer are not worth a table."""


class FactTable(NamedTuple):
    """Facts of one predicate."""

    predicate: Predicate
    columns: list[Ids]
    """The arguments, as indexes into the run's `terms`."""
    numbers: Rows
    """The number of each fact in the run."""


class FactRun(ABC):
    """Facts that were given one after another, in the text or the table called `name`."""

    name: str
    terms: list[Term]
    tables: list[FactTable]

    @abstractmethod
    def locate(self, number: int) -> tuple[str, RuleSource | None]:
        """The place of a fact, and for rule text what an error needs to point into it."""

    def constants(self, table: FactTable) -> list[Term]:
        """The distinct arguments of the table's facts."""
        return [self.terms[at] for at in np.unique(np.concatenate(table.columns)).tolist()]

    def facts(
        self, predicates: Container[Predicate]
    ) -> Iterator[tuple[Atom, str, RuleSource | None]]:
        """Those of these predicates in their given order, each with what `locate` gives."""
        atoms = {
            number: Atom(predicate.name, tuple(self.terms[at] for at in row))
            for predicate, columns, numbers in self.tables
            if predicate in predicates
            for number, *row in zip(numbers.tolist(), *(it.tolist() for it in columns), strict=True)
        }
        for number in sorted(atoms):
            yield atoms[number], *self.locate(number)
