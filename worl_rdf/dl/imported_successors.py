"""Finds the axioms of a layer that would act on the unnamed successors of a layer below it.

Under the standard semantics, a layer passes on only facts about individuals. An axiom above would
still matter if it read an edge to such a successor, or if the successor's classes led to something
that shows elsewhere: a contradiction, a nominal, or a use of the top property.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from worl_rdf.dl.horn import Premises, Saturation
from worl_rdf.dl.normal_form import (
    BOTTOM,
    RESTRICTIONS,
    BudgetError,
    IndexedTBox,
    Theory,
    within,
)
from worl_rdf.syntax import HasValue, OneOf, Rule, Statement, SubPropertyOf, is_data_restriction
from worl_rdf.terms import Term


class UnnamedSuccessors(NamedTuple):
    """What some layers may hold of their unnamed successors."""

    properties: frozenset[Term] = frozenset()
    """Those that may lead to or from one."""
    classes: frozenset[frozenset[Term]] = frozenset()
    """For each existential, the classes that its successor may be in."""

    @classmethod
    def of(
        cls, theory: Theory, facts: Mapping[int, set[int]], properties: Iterable[Term]
    ) -> "UnnamedSuccessors":
        """`facts` has the atoms of each existential's successor."""
        names, meanings = theory.atoms.names, theory.atoms.meanings
        elements = (held for atom, held in facts.items() if not is_data_restriction(meanings[atom]))
        classes = (frozenset(names[it] for it in held if it in names) for held in elements)
        return cls(frozenset(properties), frozenset(classes))

    @classmethod
    def union(cls, parts: Sequence["UnnamedSuccessors"]) -> "UnnamedSuccessors":
        return cls(
            frozenset(it for part in parts for it in part.properties),
            frozenset(it for part in parts for it in part.classes),
        )


def axioms_on_imported_successors(
    tbox: IndexedTBox, below: UnnamedSuccessors, budget: int
) -> list[Statement]:
    found = [*_reading_edges(tbox, below)] if below.properties else []
    if below.classes:
        found += _reading_classes(tbox, below, budget)
    return found


def _reading_edges(tbox: IndexedTBox, below: UnnamedSuccessors) -> Iterator[Statement]:
    theory = tbox.theory
    for (axiom, origin), inclusions in tbox.entries + tbox.questions:
        atoms = (atom for pair in inclusions for side in pair for atom in within(theory, side))
        meanings = (
            theory.atoms.meanings[atom]
            for atom in atoms
            if atom in theory.left or atom not in theory.existentials
        )
        roles = [meaning.role for meaning in meanings if isinstance(meaning, RESTRICTIONS)]
        if isinstance(axiom, SubPropertyOf):
            roles += axiom.chain
        has_unnamed_variables = isinstance(axiom, Rule) and axiom.unnamed
        if has_unnamed_variables or any(role.name in below.properties for role in roles):
            yield origin


def _reading_classes(tbox: IndexedTBox, below: UnnamedSuccessors, budget: int) -> list[Statement]:
    theory = tbox.theory
    atom_of = {name: atom for atom, name in theory.atoms.names.items()}
    starts = {
        tuple(sorted(atom_of[it] for it in names if it in atom_of)) for names in below.classes
    }
    saturation = Saturation(theory, budget)
    try:
        roots = [saturation.root(*atoms) for atoms in sorted(starts)]
        saturation.complete()
    except BudgetError:
        return list(theory.right.values())[:1]
    found = [tbox.top_property] if tbox.top_property else []
    found += Premises().of(tuple(root.facts[BOTTOM] for root in roots if root.is_empty))
    held = set[int]().union(*(it.facts for it in roots), *saturation.successor_facts().values())
    for atom in sorted(held & theory.right.keys()):
        meaning = theory.atoms.meanings[atom]
        if isinstance(meaning, OneOf | HasValue) and not is_data_restriction(meaning):
            found.append(theory.right[atom])
    return found
