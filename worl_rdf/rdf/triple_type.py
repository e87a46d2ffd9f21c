"""The types of triples of rdflib terms, which can be named without importing rdflib."""

from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from rdflib.term import Node

Triple: TypeAlias = "tuple[Node, Node, Node]"
Pattern: TypeAlias = "tuple[Node | None, Node | None, Node | None]"


class GivenTriples(list[Any]):
    """The rows of an iterable that is given as a source. They have not been checked yet."""

    is_ordered = True
    """Whether they come in the same order on every run, which those of a set do not."""
