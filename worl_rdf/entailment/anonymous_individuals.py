"""Turns what is claimed of blank nodes into class expressions. Each stands for "something"."""

from collections import defaultdict
from typing import TypeAlias

from worl_rdf.syntax import (
    THING,
    Axiom,
    ClassAssertion,
    Complement,
    Concept,
    DifferentIndividuals,
    HasSelf,
    HasValue,
    Named,
    NegativeAssertion,
    OneOf,
    Role,
    Some,
    SubClassOf,
    concepts_in,
    intersection,
    nominal_arguments,
    subconcepts,
)
from worl_rdf.terms import OWL, RDF, Term, is_blank

Triple: TypeAlias = tuple[Term, Term, Term]


def rolled_up(axioms: list[Axiom], facts: list[Triple]) -> tuple[list[Axiom], list[Triple], bool]:
    """The axioms and facts with no blank individual, and whether they say all that the others did.

    OWL 2 DL allows blank nodes only in trees. An edge that closes a cycle is left out.
    """
    forest = _Forest()
    ground = [it for it in facts if not forest.add_fact(*it)]
    kept = [it for it in axioms if not forest.add_axiom(it)]
    top = Role(OWL.topObjectProperty)
    for root in (it for it in list(forest.labels) if it not in forest.visited):
        match forest.concept(root):
            case HasValue(Role(name, True), str(subject)):
                # This form also serves if the blank node stands for a data value.
                kept.append(ClassAssertion(Some(Role(name), THING), subject))
            case concept:
                kept.append(SubClassOf(THING, Some(top, concept)))
    return kept, ground, forest.is_whole


class _Forest:
    def __init__(self) -> None:
        self.labels: defaultdict[Term, list[Concept]] = defaultdict(list)
        self._edges: defaultdict[Term, list[tuple[Role, Term]]] = defaultdict(list)
        self.visited: set[Term] = set()
        self.is_whole = True

    def add_fact(self, subject: Term, predicate: Term, value: Term) -> bool:
        """False if it has no blank node."""
        role = Role(predicate)
        if not is_blank(subject):
            if not is_blank(value):
                return False
            subject, role, value = value, role.inverse, subject
        label = self.labels[subject]
        if predicate == RDF.type and not is_blank(value) and not role.is_inverse:
            label.append(Named(value))
        elif predicate in (OWL.sameAs, OWL.differentFrom) and not is_blank(value):
            label.append(
                OneOf((value,)) if predicate == OWL.sameAs else Complement(OneOf((value,)))
            )
        elif predicate in (RDF.type, OWL.sameAs, OWL.differentFrom):
            self.is_whole = False
        elif not is_blank(value):
            label.append(HasValue(role, value))
        elif subject == value:
            label.append(HasSelf(role))
        else:
            self._edges[subject].append((role, value))
            self._edges[value].append((role.inverse, subject))
        return True

    def add_axiom(self, axiom: Axiom) -> bool:
        """False if it has no blank individual, and no blank node as the name of a class."""
        parts = [part for it in concepts_in(axiom) for part in subconcepts(it)]
        terms = [str(it) for part in parts for it in nominal_arguments(part)]
        terms += (it.name for it in parts if isinstance(it, Named))
        if isinstance(axiom, DifferentIndividuals):
            terms += axiom.individuals
        elif isinstance(axiom, NegativeAssertion):
            terms += (axiom.subject, axiom.value)
        if any(map(is_blank, terms)):
            self.is_whole = False
        elif isinstance(axiom, ClassAssertion) and is_blank(axiom.individual):
            self.labels[axiom.individual].append(axiom.concept)
        else:
            return False
        return True

    def concept(self, node: Term) -> Concept:
        self.visited.add(node)
        parts = list(self.labels.get(node, ()))
        for role, other in self._edges[node]:
            if other in self.visited:
                self.is_whole = False
            else:
                self._edges[other].remove((role.inverse, node))
                parts.append(Some(role, self.concept(other)))
        return intersection(parts)
