"""Finds the superclasses, superproperties, domains and ranges that the Horn stage has missed.

An example of a class shows which classes may subsume it. Each of those is tested by a search for an
example without it, and every example that is found rules out more of them.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TypeAlias

from worl_rdf.dl.classification import is_named
from worl_rdf.dl.types.reasoner import Reasoner
from worl_rdf.dl.types.roles import Label, inverse
from worl_rdf.dl.types.theory import THING
from worl_rdf.dl.types.type_solver import Type
from worl_rdf.syntax import Role
from worl_rdf.terms import OWL, RDFS, Term, is_own_name
from worl_rdf.values import ANY_LITERAL
from worl_rdf.values.partition import Cell

Triple: TypeAlias = tuple[Term, Term, Term]
Known: TypeAlias = Callable[[Term, Term], Collection[Term]]
"""Gives the objects that are known already for a subject and a predicate."""


class Subsumptions:
    def __init__(self, reasoner: Reasoner, known: Known) -> None:
        self._reasoner = reasoner
        self._theory = theory = reasoner.problem.theory
        self._known = known
        self._classes = {atom: name for name, atom in theory.classes.items() if is_named(name)}
        self._marked, self._unmarked = theory.fresh(), theory.fresh()
        theory.add([-self._marked, -self._unmarked])
        number = theory.roles.number
        self._chains = [
            (frozenset(map(number, it.links)), theory.roles.above(number(it.sup)))
            for it in theory.roles.box.chains
        ]
        self._in_chains = {link for links, _ in self._chains for link in links}

    def of_class(self, name: Term) -> Iterator[Triple]:
        """Also for `owl:Thing`, and for a class that no axiom mentions."""
        root = self._theory.classes.get(name, THING)
        known = {name, *self._known(name, RDFS.subClassOf)}
        if OWL.Nothing not in known:
            above = self._above(root, known)
            yield from (
                (name, RDFS.subClassOf, it) for it in ([OWL.Nothing] if above is None else above)
            )

    def of_property(self, name: Term, is_data: bool) -> Iterator[Triple]:
        """`is_data` counts if no axiom mentions it."""
        theory, known = self._theory, self._known
        if OWL.Nothing in known(name, RDFS.domain):
            return
        is_data = name in theory.roles.data_properties or (is_data and name not in theory.roles)
        role = theory.roles.number(Role(name))
        subjects = theory.some(1, role, ANY_LITERAL if is_data else THING)
        domains = self._above(subjects, known(name, RDFS.domain))
        if domains is None:
            bottom = OWL.bottomDataProperty if is_data else OWL.bottomObjectProperty
            yield name, RDFS.subPropertyOf, bottom
            yield from ((name, it, OWL.Nothing) for it in (RDFS.domain, RDFS.range))
            return
        yield from ((name, RDFS.domain, it) for it in domains)
        above = {name, *known(name, RDFS.subPropertyOf)}
        if is_data:
            supers = list(self._data_properties_above(role, subjects, above))
        else:
            values = theory.some(1, inverse(role), THING)
            ranges = self._above(values, known(name, RDFS.range))
            yield from ((name, RDFS.range, it) for it in ranges or ())
            supers = list(self._object_properties_above(role, subjects, above))
        yield from ((name, RDFS.subPropertyOf, it) for it in supers)

    def _above(self, root: int, known: Collection[Term]) -> list[Term] | None:
        """The names that subsume the root and are not known to. None if it is unsatisfiable."""
        names, example_of = self._classes, self._reasoner.example_of
        example = example_of([root])
        if example is None:
            return None
        possible = sorted(it for it in example.atoms if it in names and names[it] not in known)
        if possible:
            implied = set(self._reasoner.world.solver.implied([THING, root]) or ())
            doubtful = [it for it in possible if it not in implied]
            while doubtful:
                if example := example_of([root, -doubtful.pop()]):
                    possible = [it for it in possible if it in example.atoms]
                    doubtful = [it for it in doubtful if it in example.atoms]
        return [names[it] for it in possible]

    def _object_properties_above(
        self, role: int, subjects: int, known: Collection[Term]
    ) -> Iterator[Term]:
        """r ⊑ s unless something can be in ∃r.M and ∀s.¬M, for a new class M."""
        theory, example_of = self._theory, self._reasoner.example_of
        example = example_of([subjects])
        possible = self._roles_to_successor(example, role) if example else ()
        names = (theory.roles.role(it).name for it in sorted(possible) if it % 2 == 0)
        doubtful = [it for it in names if it not in known and is_own_name(it)]
        universals = self._reasoner.problem.clausifier.universals

        def can_avoid(names: list[Term]) -> bool:
            avoiding = (
                universals.atom(theory.roles.number(Role(it)), self._unmarked) for it in names
            )
            return example_of([theory.some(1, role, self._marked), *avoiding]) is not None

        pending = [doubtful] if doubtful else []
        for group in pending:
            if not can_avoid(group):
                if len(group) == 1:
                    yield group[0]
                else:
                    pending += (group[: len(group) // 2], group[len(group) // 2 :])

    def _roles_to_successor(self, example: Type, role: int) -> set[int]:
        """The roles that may lead to the example's successor for this one, and perhaps more."""
        theory, roles = self._theory, self._theory.roles
        every = {it for it in range(2 * len(roles.names)) if not roles.is_data(it)}
        if example.nominals:
            return every
        direct = {it for label, _ in self._edges_of(example) if role in label for it in label}
        direct.update(it for atom in example.edges for it in roles.above(theory.edges[atom].role))
        if example.loops:
            direct.update(
                it for label, kind in self._edges_of(example) if kind is example for it in label
            )
        if not roles.box.chains:
            return direct & every
        # A path to the successor can only have edges that lie on the way of some chain.
        present, pending, seen = set(direct), [example], {example}
        for current in pending:
            for label, kind in self._edges_of(current):
                if not self._in_chains.isdisjoint(label) or role in label:
                    present |= label if kind else every
                    if kind and kind not in seen:
                        seen.add(kind)
                        pending.append(kind)
        self._reasoner.problem.budget.spend(len(pending) // 4)
        present.update(list(map(inverse, present)))
        composed: set[int] = set()
        while (
            new := {
                it for links, above in self._chains if present.issuperset(links) for it in above
            }
            - composed
        ):
            composed |= new
            present |= new
        return (direct | composed) & every

    def _edges_of(self, kind: Type) -> Iterator[tuple[Label, Type | None]]:
        """Each with the type at its end, or None if that is an individual."""
        theory, roles = self._theory, self._theory.roles
        yield from ((it.label, it.kind) for it in kind.witnesses if isinstance(it.kind, Type))
        edges = map(theory.edges.__getitem__, kind.edges)
        yield from ((roles.above(role), None) for role, target in edges if isinstance(target, int))
        if kind.loops:
            yield theory.loop_label(kind.loops), kind

    def _data_properties_above(
        self, role: int, subjects: int, known: Collection[Term]
    ) -> Iterator[Term]:
        example = self._reasoner.example_of([subjects])
        for other in self._data_roles_of(example, role) if example else ():
            name = self._theory.roles.role(other).name
            if name not in known and is_own_name(name) and self._has_all_values(other, role):
                yield name

    def _has_all_values(self, above: int, role: int) -> bool:
        """Whether no element has a value for the role that it lacks for the one above."""
        problem, theory = self._reasoner.problem, self._theory
        families = set(map(problem.values.family, (role, above)))
        facts = self._reasoner.world.abox.values
        stated = (value for _, by, value in facts if problem.values.family(by) in families)
        for value in problem.values.samples((role, above), stated):
            if value is None:
                problem.values.unanalysed[theory.roles.role(role).name] = None
                return False
            lacking = problem.clausifier.lacking(theory.roles.role(above), value)
            if self._reasoner.example_of([theory.edge(role, value), lacking]):
                return False
        return True

    def _data_roles_of(self, example: Type, role: int) -> list[int]:
        """The data properties that may have all the example's values for this one."""
        theory = self._theory
        roles: Iterable[int] = theory.roles.data_roles()
        if not example.nominals:
            needs = [it.role for it in example.at_least]
            roles = theory.roles.label([*needs, *(theory.edges[it].role for it in example.edges)])
            for label, cell, _, _ in example.witnesses:
                # A value from an infinite cell can be chosen so that no other edge has it.
                if role in label and isinstance(cell, Cell) and cell.size == math.inf:
                    roles = label
        return sorted(filter(theory.roles.is_data, roles))
