"""Why a request for an unnamed neighbour cannot be met."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from worl_rdf.dl.types.roles import Label, Roles
from worl_rdf.dl.types.theory import Restriction
from worl_rdf.dl.types.type_solver import Fact


class Unless(NamedTuple):
    """The neighbour was taken not to be this individual."""

    individual: int


Cause: TypeAlias = tuple[int | Fact | Restriction | Unless, ...]
"""Why a literal was requested: because of the parent's literals, of facts, of at-least restrictions
that the neighbour is to serve, and of at-most restrictions that are not to count it."""


class Nogood(NamedTuple):
    """While the reason holds, no neighbour meets all the requirements, but for the exceptions."""

    requirements: frozenset[Restriction]
    reason: tuple[int | Fact, ...]
    exceptions: tuple[int, ...]
    """Individuals."""
    excepts_itself: bool
    """Whether the proof took the neighbour to be another element than its parent."""

    @classmethod
    def of(cls, causes: Iterable[Cause], *, excepts_itself: bool = False) -> "Nogood":
        items = dict.fromkeys(item for cause in causes for item in cause)
        return cls(
            frozenset(it for it in items if isinstance(it, Restriction)),
            tuple(it for it in items if isinstance(it, int | Fact)),
            tuple(it.individual for it in items if isinstance(it, Unless)),
            excepts_itself,
        )


def serving(role: int, needs: Sequence[Restriction], roles: Roles) -> Restriction | None:
    """One of the needs that gives the edge this role."""
    return next((it for it in needs if role in roles.above(it.role)), None)


def role_clash(label: Label, needs: Sequence[Restriction], roles: Roles) -> list[Nogood]:
    """The nogood for needs whose roles are disjoint, if there are such."""
    pair = roles.clash(label)
    return (
        [Nogood.of([tuple(filter(None, (serving(it, needs, roles) for it in pair)))])]
        if pair
        else []
    )
