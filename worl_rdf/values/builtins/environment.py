"""What some built-ins need to know of a run, besides their arguments."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from typing import TypeAlias

from worl_rdf.terms import RDF, XSD, Term, literal, node_for
from worl_rdf.values.literals import canonical

Cells: TypeAlias = dict[Term, tuple[Term, Term]]
"""The `rdf:first` and `rdf:rest` of each cell of a list."""


class Lists:
    """The RDF lists of the input, and those that built-ins have made from them."""

    def __init__(self, stated: Cells) -> None:
        self._stated = stated
        self.made: Cells = {}

    def cell(self, node: Term) -> tuple[Term, Term] | None:
        return self._stated.get(node) or self.made.get(node)

    def add_stated(self, cells: Cells) -> None:
        self._stated.update(cells)

    def members(self, node: Term) -> list[Term] | None:
        """None unless the node starts a list that ends in `rdf:nil`."""
        members: dict[Term, Term] = {}
        while node != RDF.nil:
            if node in members or (cell := self.cell(node)) is None:
                return None
            members[node], node = cell
        return list(members.values())

    def make(self, members: Sequence[Term]) -> Term:
        """The list of these members. Equal lists are one node, and so are their equal tails."""
        node = RDF.nil
        for member in map(canonical, reversed(members)):
            cell, node = (member, node), node_for([RDF.List, member, node])
            if node not in self._stated:
                self.made[node] = cell
        return node

    def made_cells(self, start: Term) -> Iterator[tuple[Term, Term, Term]]:
        """Each cell that is needed to write a made list, with its first member and its rest."""
        pending, seen = [start], set()
        while pending:
            node = pending.pop()
            if node in self.made and node not in seen:
                seen.add(node)
                pending += self.made[node]
                yield node, *self.made[node]


def _current_instant() -> Term:
    return canonical(literal(datetime.now(UTC).isoformat(), XSD.dateTime))


@dataclass(eq=False)
class Environment:
    read_cells: Callable[[], Cells] = dict
    """Gives the input's lists. It is called at most once, and only if a rule has a use for them."""
    call_external: Callable[[Term, Sequence[Term]], Term | None] = lambda name, arguments: None
    """Gives what an external returns for these arguments."""
    now: Term = field(default_factory=_current_instant)
    are_lists_edited: bool = False
    """Whether a live graph has changed its lists since. A query must then read them again."""

    @cached_property
    def lists(self) -> Lists:
        return Lists(self.read_cells())

    def __getstate__(self) -> dict[str, object]:
        """Spark's executors get the lists if a rule reads them, but never the whole schema."""
        return vars(self) | {"read_cells": dict}
