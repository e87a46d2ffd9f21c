"""Finds the superclasses, superproperties, domains and ranges that the Horn stage has missed.

An example of a class shows which classes may subsume it. Each of those is tested by a search for an
example without it, and every example that is found rules out more of them.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TypeAlias

from worl_rdf.dl.classification import is_named
from worl_rdf.dl.types.reasoner import Reasoner
from worl_rdf.dl.types.roles import inverse
from worl_rdf.dl.types.theory import THING
from worl_rdf.dl.types.type_solver import Type
from worl_rdf.syntax import Role
from worl_rdf.terms import OWL, RDFS, Term, is_own_name
from worl_rdf.values import ANY_LITERAL

Triple: TypeAlias = tuple[Term, Term, Term]
Known: TypeAlias = Callable[[Term, Term], Collection[Term]]
"""Gives the objects that are known already for a subject and a predicate."""


class Subsumptions:
    def __init__(self, reasoner: Reasoner, known: Known) -> None:
        self._reasoner = reasoner
        self._theory = theory = reasoner.problem.theory
        self._known = known
        self._classes = {atom: name for name, atom in theory.classes.items() if is_named(name)}
        self._marker = 0
        self._recognised: dict[int, Term] = {}
        """For each object property, an atom for whatever it relates to the marker."""

    def of_class(self, name: Term) -> Iterator[Triple]:
        """Also for `owl:Thing`, and for a class that no axiom mentions."""
        root = self._theory.classes.get(name, THING)
        known = {name, *self._known(name, RDFS.subClassOf)}
        if OWL.Nothing not in known:
            above = self._above(root, self._classes, known)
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
        domains = self._above(subjects, self._classes, known(name, RDFS.domain))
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
            ranges = self._above(values, self._classes, known(name, RDFS.range))
            yield from ((name, RDFS.range, it) for it in ranges or ())
            supers = self._object_properties_above(role, above)
        yield from ((name, RDFS.subPropertyOf, it) for it in supers)

    def _above(
        self, root: int, names: dict[int, Term], known: Collection[Term]
    ) -> list[Term] | None:
        """The names that subsume the root and are not known to. None if it is unsatisfiable."""
        example_of = self._reasoner.example_of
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

    def _object_properties_above(self, role: int, known: Collection[Term]) -> list[Term]:
        """r ⊑ s if ∃r.M ⊑ ∃s.M, for a new class M."""
        theory = self._theory
        if not (theory.at_most or theory.nominals or theory.roles.box.chains):
            return []
        if not self._marker:
            self._marker = theory.fresh()
            for other in range(0, 2 * len(theory.roles.names), 2):
                name = theory.roles.role(other).name
                if not theory.roles.is_data(other) and is_own_name(name):
                    self._recognised[atom := theory.fresh()] = name
                    self._reasoner.problem.clausifier.universals.add(
                        self._marker, inverse(other), atom
                    )
        return self._above(theory.some(1, role, self._marker), self._recognised, known) or []

    def _data_properties_above(
        self, role: int, subjects: int, known: Collection[Term]
    ) -> Iterator[Term]:
        """r ⊑ s if no element has a value for r that it lacks for s. Alike values need one test."""
        theory, reasoner = self._theory, self._reasoner
        example = reasoner.example_of([subjects])
        for other in self._data_roles_of(example) if example else ():
            name = theory.roles.role(other).name
            if name not in known and is_own_name(name):
                lacking = reasoner.problem.clausifier.lacking
                tests = (
                    [theory.edge(role, it), lacking(Role(name), it)]
                    for it in self._samples(role, other)
                )
                if not any(map(reasoner.example_of, tests)):
                    yield name

    def _data_roles_of(self, example: Type) -> list[int]:
        theory = self._theory
        roles: Iterable[int] = range(0, 2 * len(theory.roles.names), 2)
        if not example.nominals:
            stated = [
                *(it.role for it in example.at_least),
                *(theory.edges[it].role for it in example.edges),
            ]
            roles = sorted(theory.roles.label(stated))
        return list(filter(theory.roles.is_data, roles))

    def _samples(self, *roles: int) -> Iterable[Term]:
        values = self._reasoner.problem.values
        families = set(map(values.family, roles))
        stated = self._reasoner.world.abox.values
        return values.samples(
            roles, (it for _, role, it in stated if values.family(role) in families)
        )
