"""Finds the stated axioms that entail a subclass, subproperty, domain or range triple.

Classification keeps no reasons, so the one class in question is saturated again.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from worl_rdf.dl.classification import inclusions_in
from worl_rdf.dl.horn.premises import Premises
from worl_rdf.dl.horn.saturation import Saturation
from worl_rdf.dl.normal_form import BOTTOM, BudgetError, Reasons, build_theory
from worl_rdf.syntax import THING, HasValue, NormalisedAxiom, Only, Role, Statement, SubClassOf
from worl_rdf.terms import OWL, RDFS, Term
from worl_rdf.values import Datatype


class Justifier:
    """`axioms_about` gives all the axioms that can apply to a member of a class or a property."""

    def __init__(
        self, axioms_about: Callable[[Term], Sequence[NormalisedAxiom]], budget: int
    ) -> None:
        self._axioms_about = axioms_about
        self._budget = budget
        self._latest: _Proofs | None = None

    def axioms_for(self, subject: Term, predicate: Term, value: Term) -> tuple[Statement, ...]:
        """Empty if the triple rests on the data, or if `max_saturation` runs out."""
        reasons: list[object] = []
        with suppress(BudgetError):
            for inclusion in inclusions_in((subject, predicate, value)):
                if not (found := tuple(self._proofs(inclusion[0]).reasons(*inclusion))):
                    return ()
                reasons += found
            # Reasons run from the conclusion back, and people read forwards.
            return Premises().of(tuple(reasons))[::-1]
        return ()

    def _proofs(self, subject: Term) -> "_Proofs":
        axioms = self._axioms_about(subject)
        if self._latest is None or self._latest.axioms is not axioms:
            self._latest = _Proofs(axioms, self._budget)
        return self._latest


class _Proofs:
    def __init__(self, axioms: Sequence[NormalisedAxiom], budget: int) -> None:
        self.axioms = axioms
        self._theory = build_theory(axioms, budget, with_probes=True).theory
        self._saturation = Saturation(self._theory, budget)

    def reasons(self, subject: Term, predicate: Term, value: Term) -> Iterator[object]:
        theory = self._theory
        role, named = Role(subject), theory.atoms.named
        if predicate == RDFS.subClassOf:
            yield from self._implication(named(subject), named(value))
        elif predicate == RDFS.subPropertyOf:
            path = theory.roles.supers(role).get(Role(value))
            path = path or theory.roles.supers(Role(OWL.topObjectProperty)).get(Role(value))
            yield from path[::-1] if path else self._forced(role, Role(value))
        elif predicate == RDFS.domain:
            yield from self._implication(theory.probe(role), named(value))
        else:
            told = self._told_datatype(role, value)
            yield from told or self._implication(theory.probe(role.inverse), named(value))

    def _implication(self, sub: int, sup: int) -> Reasons:
        root = self._saturation.root(sub)
        if sup not in root.facts:
            self._saturation.complete()
        support = root.proof_of(sup)
        return (support,) if support else ()

    def _forced(self, role: Role, above: Role) -> Reasons:
        """The reasons for role ⊑ above, where the role's successor must be one by `above` too."""
        saturation, atoms = self._saturation, self._theory.atoms
        probe = self._theory.probe(role)
        root = saturation.root(probe)
        saturation.complete()
        if BOTTOM in root.facts:
            return (root.facts[BOTTOM],)
        successor = saturation.successor(root, probe).facts
        if support := successor.get(atoms.edge(above)):
            return (support,)
        for atom, support in root.facts.items():
            meaning, kids = atoms.meanings[atom], atoms.kids[atom]
            if kids == (atoms.marker,) or (isinstance(meaning, HasValue) and kids[0] in successor):
                path = self._theory.roles.supers(meaning.role).get(above)  # type: ignore[union-attr]
                if path is not None:
                    return (*path[::-1], support, successor[kids[0]])
        return ()

    def _told_datatype(self, role: Role, datatype: Term) -> Reasons:
        stated = {item.axiom: item.origin for item in self.axioms}
        for above, path in self._theory.roles.supers(role).items():
            if origin := stated.get(SubClassOf(THING, Only(above, Datatype(datatype)))):
                return (origin, *path[::-1])
        return ()
