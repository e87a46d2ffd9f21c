"""Finds the constructs that the calculus leaves out, where they can apply to unnamed elements.

Clauses express such a construct for the individuals in the data. Some of them `dl.combined` can
apply to unnamed elements too, and the others no stage does.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from worl_rdf.dl.normal_form.indexing import Entry
from worl_rdf.dl.normal_form.theory import Theory
from worl_rdf.syntax import (
    Atom,
    Cardinality,
    DisjointProperties,
    HasSelf,
    HasValue,
    Max,
    Min,
    OneOf,
    Only,
    Role,
    Rule,
    Some,
    Statement,
    SubPropertyOf,
    is_condition,
    is_data_restriction,
)
from worl_rdf.terms import OWL, Term
from worl_rdf.values import DataOneOf

RESTRICTIONS = (Some, Only, HasValue, HasSelf, Cardinality)


class UnnamedFacts(NamedTuple):
    """What a saturation found of the unnamed elements."""

    existentials: list[int]
    """Those that have an unnamed successor."""
    held: set[int]
    """The atoms that hold of some unnamed element."""
    edges: set[Role]
    """The roles by which its parent reaches one."""


def within(theory: Theory, atom: int) -> list[int]:
    """The atom, and those of its subexpressions."""
    found = [atom]
    for current in found:
        found += theory.conditionals.get(current) or theory.atoms.kids[current]
    return found


class UnnamedElements:
    def __init__(self, theory: Theory, facts: UnnamedFacts, unsettled_values: set[int]) -> None:
        self._theory = theory
        self._atoms = theory.atoms
        self.existentials, self.held, self.edges = facts
        self._unsettled_values = {
            stated
            for atom in unsettled_values
            if atom in theory.unnamed or atom in self.held
            for stated in (atom, *theory.several.get(atom, ()))
        }

    @cached_property
    def outgoing(self) -> set[Role]:
        """The roles that lead from an unnamed element to a value, an individual or itself."""
        theory, stated = self._theory, self.held & self._theory.right.keys()
        meanings = (self._atoms.meanings[atom] for atom in stated - theory.unnamed.keys())
        roles = {it.role for it in meanings if isinstance(it, HasValue | HasSelf)}
        return {above for role in roles for above in theory.roles.supers(role)}

    @cached_property
    def properties(self) -> set[Term]:
        """The properties that may lead to or from an unnamed element."""
        return {role.name for role in self._theory.roles.spanning(self.edges | self.outgoing)}

    def unsupported(self, entries: Iterable[Entry]) -> dict[Statement, str]:
        """The statements with a construct that no stage applies, each with the first one's name."""
        theory = self._theory
        tested = {atom: why for atom in theory.stated_left for why in self._when_tested(atom)}
        concluded = {
            atom: why for atom in theory.stated_right for why in self._when_concluded(atom)
        }
        meanings = ((it, self._atoms.meanings[it]) for it in theory.stated_left)
        untestable = {at for at, it in meanings if it and not is_condition(it, counting=True)}
        found: dict[Statement, str] = {}
        for (axiom, origin), inclusions in entries:
            causes = list(self._in_role_axiom(axiom)) if self.edges else []
            for left, right in inclusions if tested or concluded else ():
                causes += filter(None, map(concluded.get, parts := within(theory, right)))
                causes += filter(None, map(tested.get, within(theory, left) + parts))
            if not untestable.isdisjoint(left for left, _ in inclusions):
                causes.append("`not`, `only` or `max` on the left")
            if causes:
                found.setdefault(origin, causes[0])
        return found

    def _in_role_axiom(self, axiom: object) -> Iterator[str]:
        match axiom:
            case SubPropertyOf(_, sup) if sup.name == OWL.sameAs and sup.name in self.properties:
                yield "owl:sameAs as a property"
            case DisjointProperties(roles) if any(map(self._has_unnamed_paths, roles)):
                yield "disjointness of a property that is transitive or has a chain"
            case DisjointProperties(roles) if not self._valued.isdisjoint(roles):
                yield "disjointness of properties with stated values"
            case Rule(body, _, unnamed) if unnamed:
                edges = (it for it in body if isinstance(it, Atom) and len(it.arguments) == 2)
                roles = tuple(Role(it.name) for it in edges if it.arguments[1] in unnamed)
                if not self._with_unnamed_data.isdisjoint(roles):
                    yield "a marked variable that stands for a data value"

    @cached_property
    def _with_unnamed_data(self) -> set[Role]:
        """The roles by which an existential leads to a data value."""
        theory, meanings = self._theory, self._atoms.meanings
        atoms = (it for it in self.existentials if is_data_restriction(meanings[it]))
        return {it for atom in atoms for it in theory.roles.supers(theory.existentials[atom].role)}

    @cached_property
    def _valued(self) -> set[Role]:
        """The roles, in both directions, by which an unnamed element has a stated value."""
        theory = self._theory
        values = self.held & (theory.existentials.keys() - theory.unnamed.keys())
        roles = {
            it for atom in values for it in theory.roles.supers(theory.existentials[atom].role)
        }
        return roles | {role.inverse for role in roles}

    def _when_tested(self, atom: int) -> Iterator[str]:
        meaning = self._atoms.meanings[atom]
        if not isinstance(meaning, RESTRICTIONS) or not self.edges:
            return
        if meaning.role.name == OWL.sameAs:
            yield "owl:sameAs as a property"
        if isinstance(meaning, Min) and meaning.role.name in self.properties:
            yield "a minimum cardinality on the left"
        if isinstance(meaning, HasSelf) and self._has_unnamed_paths(meaning.role):
            yield "owl:hasSelf on a property that is transitive or has a chain"

    def _when_concluded(self, atom: int) -> Iterator[str]:
        meaning = self._atoms.meanings[atom]
        if isinstance(meaning, Min) and (
            isinstance(meaning.filler, OneOf | DataOneOf) or self._may_be_nominals
        ):
            yield "a minimum cardinality beside a nominal"
        if not self.edges:
            return
        if isinstance(meaning, Some | Only) and meaning.role.name == OWL.sameAs:
            yield "owl:sameAs as a property"
        if isinstance(meaning, Max) and self._has_unnamed_paths(meaning.role):
            yield "a cardinality restriction on a property that is transitive or has a chain"
        if isinstance(meaning, Max) and meaning.count > 1 and meaning.role.name in self.properties:
            yield "a maximum cardinality above 1"
        if atom in self._unsettled_values:
            yield "a datatype"
        if isinstance(meaning, HasSelf) and atom in self.held and self._is_counted(meaning.role):
            yield "owl:hasSelf with a maximum cardinality"

    @cached_property
    def _may_be_nominals(self) -> bool:
        """Whether the successor of some existential may be an individual that an axiom names."""
        stated = self.held & self._theory.right.keys()
        return any(isinstance(self._atoms.meanings[it], OneOf) for it in stated)

    def _is_counted(self, role: Role) -> bool:
        above = {it.name for it in self._theory.roles.supers(role)}
        return any(at_most.role.name in above for at_most in self._theory.at_most.values())

    def _has_unnamed_paths(self, role: Role) -> bool:
        chains = self._theory.roles.chains_under(role)
        return any(chain.sup.name in self.properties for chain in chains)
