"""What reasoning by cases found for a layer, and the clauses that bring it into the model.

Each class or property with new facts gets a helper that is given those facts, and a clause that
copies them. So rules, queries, explanations and the output treat them like any derived fact.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from worl_rdf.datalog import DIFFERENT_FROM, SAME_AS, Clause, LanguageAxiom
from worl_rdf.dl import CaseReport, Hierarchy
from worl_rdf.syntax import (
    THING,
    Atom,
    Axiom,
    DifferentIndividuals,
    Equal,
    Falsum,
    HasValue,
    Named,
    OneOf,
    Only,
    Predicate,
    Role,
    Some,
    SubClassOf,
    SubPropertyOf,
)
from worl_rdf.terms import AUX, OWL, RDF, RDFS, Columns, Ids, Term, TermDictionary, Variable
from worl_rdf.translate import DifferenceTest

if TYPE_CHECKING:
    from worl_rdf.dl.cases import Justification, Premises

_BY_CASES = LanguageAxiom("reasoning by cases")
_VARIABLES = Variable("x"), Variable("y")


@dataclass(frozen=True, eq=False)
class Contradiction:
    """The `Origin` of an inconsistency that only cases show."""

    premises: "Premises"
    suspects: Ids
    """In large data, some individuals that it is near."""
    justification: "Justification | None"
    text: str
    place: str
    individuals: tuple[Term, ...]

    def __str__(self) -> str:
        return self.text


class Violations(Enum):
    """What violations did to reasoning by cases, with the note that says so."""

    WERE_LEFT_OUT = (
        "what follows only by cases is not drawn for the individuals in violations, nor from their "
        "facts; a negation may hold for want of it"
    )
    STOPPED_THEM = (
        "the input is inconsistent, so what follows only by cases is not drawn for individuals; a "
        "negation may hold for want of it"
    )


class Round(NamedTuple):
    """One search: what it was given, and the facts and triples of the hierarchy that it added."""

    premises: "Premises"
    facts: Mapping[Predicate, Columns]
    hierarchy: Sequence[tuple[Term, Term, Term]]


@dataclass(frozen=True)
class CaseResults:
    rounds: Sequence[Round] = ()
    contradiction: Contradiction | None = None
    report: CaseReport | None = None
    """None as long as the layer's Horn gaps are not closed."""
    violations: Violations | None = None
    copies_hierarchy: bool = False
    """Whether clauses must apply the new subsumptions, since no search saw the data."""

    @cached_property
    def helpers(self) -> dict[Predicate, Predicate]:
        """For each helper, the predicate whose facts it holds."""
        predicates = dict.fromkeys(it for found in self.rounds for it in found.facts)
        return {Predicate(AUX[f"case {at}"], it.arity): it for at, it in enumerate(predicates)}

    def given(self) -> list[tuple[Predicate, Columns]]:
        pairs = self.helpers.items()
        return [(a, it.facts[b]) for it in self.rounds for a, b in pairs if b in it.facts]

    def names(self, dictionary: TermDictionary) -> Ids:
        """The classes, properties and values that the facts bring into the data."""
        values = [rows[1] for _, rows in self.given() if len(rows) == 2]
        return np.concatenate(
            [dictionary.add_all([it.name for it in self.helpers.values()]), *values]
        )

    def clauses(self, tests: Sequence[DifferenceTest]) -> Iterator[Clause]:
        for helper, predicate in self.helpers.items():
            arguments = _VARIABLES[: helper.arity]
            heads: list[Atom | Equal] = [Atom(predicate.name, arguments)]
            if predicate == SAME_AS:
                heads = [Equal(_VARIABLES)]
            elif predicate == DIFFERENT_FROM:
                heads = [Atom(it.proved.name, _VARIABLES) for it in tests]
            yield from (Clause((Atom(helper.name, arguments),), it, _BY_CASES) for it in heads)
        for sub, kind, sup in self._triples() if self.copies_hierarchy else ():
            if kind == RDFS.subClassOf:
                body, head = (Atom(it, _VARIABLES[:1]) for it in (sub, sup))
                yield Clause(
                    (body,), Falsum(body.arguments) if sup == OWL.Nothing else head, _BY_CASES
                )
        if self.contradiction:
            yield Clause((), Falsum(self.contradiction.individuals), self.contradiction)

    def extend(self, hierarchy: Hierarchy) -> Hierarchy:
        pairs: dict[Term, list[Term]] = {}
        for subject, predicate, value in self._triples():
            pairs.setdefault(predicate, []).extend((subject, value))
        ids = {predicate: hierarchy.dictionary.add_all(it) for predicate, it in pairs.items()}
        return (
            hierarchy.extended({at: [it[::2], it[1::2]] for at, it in ids.items()})
            if ids
            else hierarchy
        )

    def _triples(self) -> Iterator[tuple[Term, Term, Term]]:
        return (triple for it in self.rounds for triple in it.hierarchy)


def axiom_for(triple: tuple[Term, Term, Term]) -> Axiom:
    """What a fact, or an inclusion of the hierarchy, says as a normalised axiom."""
    subject, predicate, value = triple
    match predicate:
        case RDF.type:
            return SubClassOf(OneOf((subject,)), Named(value))
        case OWL.sameAs:
            return SubClassOf(OneOf((subject,)), OneOf((value,)))
        case OWL.differentFrom:
            return DifferentIndividuals((subject, value))
        case RDFS.subClassOf:
            return SubClassOf(Named(subject), Named(value))
        case RDFS.subPropertyOf:
            return SubPropertyOf((Role(subject),), Role(value))
        case RDFS.domain:
            return SubClassOf(Some(Role(subject), THING), Named(value))
        case RDFS.range:
            return SubClassOf(THING, Only(Role(subject), Named(value)))
    return SubClassOf(OneOf((subject,)), HasValue(Role(predicate), value))
