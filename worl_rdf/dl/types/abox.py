"""The facts that a search is given, in the numbers of its theory."""

from dataclasses import dataclass, field
from typing import NamedTuple

from worl_rdf.dl.types.roles import Label
from worl_rdf.terms import Term


class Fan(NamedTuple):
    """Each member of one block has `number` neighbours in another, by these roles."""

    label: Label
    block: int
    number: int


@dataclass
class ABox:
    """Individuals that the theory names need not be listed, unless rules are to apply to them."""

    atoms: dict[int, frozenset[int]] = field(default_factory=dict)
    """Each individual, with its atoms."""
    edges: list[tuple[int, int, int]] = field(default_factory=list)
    """Subject, role and object."""
    loops: list[tuple[int, int]] = field(default_factory=list)
    """Subject and role. Only a block needs them: for any other individual, an edge will do."""
    values: list[tuple[int, int, Term]] = field(default_factory=list)
    """Subject, role and canonical literal."""
    different: list[list[int]] = field(default_factory=list)
    """Sets of pairwise different individuals."""
    unnamed: set[int] = field(default_factory=set)
    """The individuals to which no rule or key applies."""
    is_closed: bool = False
    """Whether Datalog has applied the rules to these facts."""
    blocks: dict[int, int] = field(default_factory=dict)
    """In a summary, the individuals that each stand for a block of alike ones, with its size.

    All members of a block have the same edges to the individuals outside the blocks. An edge
    between blocks holds of some of their members. Members are never merged and get no new edges
    among them, so a model of the summary gives one of the data, but a failure proves nothing.
    """
    fans: dict[int, list[Fan]] = field(default_factory=dict)
    """In a summary, the edges between blocks that an at-most restriction may count."""
