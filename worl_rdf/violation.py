"""A constraint that the data breaks."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from worl_rdf.legible import with_short_literals
from worl_rdf.prefixes import Prefixes
from worl_rdf.terms import Term

if TYPE_CHECKING:
    from rdflib.term import Node

_MOST_NAMED = 8


class Violation:
    def __init__(
        self,
        axiom: str,
        place: str | None,
        terms: list[Term],
        prefixes: Prefixes,
        decode: Callable[[list[Term]], list["Node"]],
    ) -> None:
        self.axiom = axiom
        """The axiom or rule, in readable syntax."""
        self.place = place
        self._terms = terms
        self._prefixes = prefixes
        self._decode = decode

    @cached_property
    def individuals(self) -> tuple["Node", ...]:
        """The individuals that break it, and the literals that take part."""
        return tuple(self._decode(self._terms))

    def __str__(self) -> str:
        return f"`{self.axiom}` is violated" + (f" by {self._names()}" if self._terms else "")

    def _names(self) -> str:
        names = [self._prefixes.show(term) for term in self._terms[:_MOST_NAMED]]
        if len(self._terms) > _MOST_NAMED:
            names.append(f"and {len(self._terms) - _MOST_NAMED:,} more")
        return with_short_literals(", ".join(names))

    def __repr__(self) -> str:
        return f"<Violation: {self}>"
