"""Finds the axioms that can apply, given the classes, properties and values that occur.

An axiom is *reached* if all the names that its left side needs are present, and then its own names
are present too. The reached axioms have the same consequences for such data as all of them; they
are a ⊥-locality module (Cuenca Grau, Horrocks, Kazakov and Sattler, "Modular Reuse of Ontologies",
2008). Only they become clauses.

A value counts as a name as well. That is a guess, since an individual can become a value without
being stated as one, so `missed_values` checks it against the model.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from worl_rdf import syntax
from worl_rdf.engine import EmbeddedModel
from worl_rdf.mapping import Form, PlainAxioms, is_schema
from worl_rdf.syntax import (
    And,
    Atom,
    Axiom,
    HasSelf,
    HasValue,
    Max,
    Member,
    Named,
    NormalisedAxiom,
    Only,
    Predicate,
    Rule,
    Some,
    Statement,
    SubClassOf,
    SubPropertyOf,
    is_condition,
    names_in,
)
from worl_rdf.terms import (
    OWL,
    RDF,
    RDFS,
    STRING,
    Ids,
    Keys,
    Mask,
    Term,
    TermDictionary,
    Triples,
    distinct_keys,
    group_rows,
    is_reserved,
    select,
)

_MOST_PREMISES = 500
"""More than an explanation shows."""


def names_in_data(triples: Triples, dictionary: TermDictionary) -> Ids:
    """The properties and classes of these triples, and the individuals that they relate."""
    subjects, predicates, objects = select(triples, ~is_schema(triples, dictionary))
    is_link = ~dictionary.matches(predicates, RDF.type) & (dictionary.kinds()[objects] < STRING)
    return distinct_keys(np.concatenate([predicates, objects, subjects[is_link]]))


class _Rules(NamedTuple):
    """Horn rules about presence. Each is numbered, and has its body and heads as pairs."""

    size: int
    body_rules: Keys
    body_terms: Keys
    head_rules: Keys
    head_terms: Keys


class Modules:
    """The modules of one TBox: its plain axioms, and the normalised others."""

    def __init__(self, plain: PlainAxioms, others: Sequence[NormalisedAxiom]) -> None:
        self.plain = plain
        self._others = others
        self._needs = [_ids(_needed(axiom), plain) for axiom, _ in others]
        self._gives = [_ids(_given(axiom), plain) for axiom, _ in others]

    def of(self, names: Ids) -> "Module":
        """The module for data with these names."""
        plain = self.plain
        present = np.zeros(len(plain.dictionary), np.bool_)
        present[names] = True
        if any(_may_conclude_any_class(axiom) for axiom, _ in self._others):
            present[plain.classes] = True
        present[
            [
                it
                for needs, gives in zip(self._needs, self._gives, strict=True)
                if not needs
                for it in gives
            ]
        ] = True
        needed = np.array([it for needs in self._needs for it in needs], np.uint32)
        if any(present[it].any() for it in (plain.classes, plain.properties, needed)):
            self._close(present)
        subjects, predicates, objects = plain.axioms
        is_disjoint = plain.dictionary.matches(predicates, OWL.disjointWith)
        rows = np.flatnonzero(present[subjects] & (present[objects] | ~is_disjoint))
        reached = {
            it.origin
            for it, needs in zip(self._others, self._needs, strict=True)
            if present[needs].all()
        }
        return Module(self, present, rows.tolist(), {it.origin for it in self._others} - reached)

    def premises_of(self, goals: Ids) -> Ids:
        """The left sides of the plain axioms that lead to the goals, the nearest first."""
        rules, found = self._rules, goals[:0]
        is_known = np.zeros(len(self.plain.dictionary), np.bool_)
        while len(goals) and len(found) < _MOST_PREMISES:
            is_known[goals] = True
            concluding = rules.head_rules[np.isin(rules.head_terms, goals)]
            premises = distinct_keys(rules.body_terms[np.isin(rules.body_rules, concluding)])
            found = np.concatenate([found, premises])
            goals = premises[~is_known[premises]]
        return found[:_MOST_PREMISES]

    def reaching(self, statements: Collection[object], also: Ids) -> Mask | None:
        """The names whose module may have one of the statements or of `also`. None means all."""
        pairs = zip(self._others, self._needs, strict=True)
        needs = [ids for it, ids in pairs if it.origin in statements]
        if not all(needs) or len(statements) > len(
            {it.origin for it in self._others}.intersection(statements)
        ):
            return None
        rules, is_reaching = self._rules, np.zeros(len(self.plain.dictionary), np.bool_)
        goals = np.concatenate([also, np.array([it for ids in needs for it in ids], np.uint32)])
        while len(goals):
            is_reaching[goals] = True
            is_concluding = np.zeros(rules.size, np.bool_)
            is_concluding[rules.head_rules[is_reaching[rules.head_terms]]] = True
            premises = rules.body_terms[is_concluding[rules.body_rules]]
            goals = premises[~is_reaching[premises]]
        always = [
            it
            for own, gives in zip(self._needs, self._gives, strict=True)
            if not own
            for it in gives
        ]
        return None if is_reaching[always].any() else is_reaching

    def _close(self, present: Mask) -> None:
        count, body_rules, body_terms, head_rules, head_terms = self._rules
        while True:
            is_waiting = np.zeros(count, np.bool_)
            unmet = ~present[body_terms]
            body_rules, body_terms = body_rules[unmet], body_terms[unmet]
            is_waiting[body_rules] = True
            fires = ~is_waiting[head_rules]
            if not fires.any():
                return
            present[head_terms[fires]] = True
            head_rules, head_terms = head_rules[~fires], head_terms[~fires]

    @cached_property
    def _rules(self) -> _Rules:
        plain = self.plain
        subjects, predicates, objects = plain.axioms
        is_inclusion = plain.dictionary.matches(predicates, RDFS.subClassOf)
        is_equivalence = plain.dictionary.matches(predicates, OWL.equivalentClass)
        # An expression is present exactly if all its parts are.
        nodes = np.fromiter(plain.expressions, np.uint32, len(plain.expressions))
        sizes = [len(it.parts) for it in plain.expressions.values()]
        parts = np.array(
            [part for it in plain.expressions.values() for part in it.parts], np.uint32
        )
        forward = is_inclusion | is_equivalence
        sources = np.concatenate([subjects[forward], objects[is_equivalence], nodes.repeat(sizes)])
        targets = np.concatenate([objects[forward], subjects[is_equivalence], parts])
        single = np.arange(len(sources))
        of_nodes = len(single) + np.arange(len(nodes))
        of_others = len(single) + len(nodes) + np.arange(len(self._others))

        def flat(lists: list[list[int]]) -> tuple[Keys, Keys]:
            terms = np.array([it for items in lists for it in items], np.uint32)
            return of_others.repeat(list(map(len, lists))), terms

        (needing, needed), (giving, given) = flat(self._needs), flat(self._gives)
        return _Rules(
            len(single) + len(nodes) + len(of_others),
            np.concatenate([single, of_nodes.repeat(sizes), needing]),
            np.concatenate([sources, parts, needed]),
            np.concatenate([single, of_nodes, giving]),
            np.concatenate([targets, nodes, given]),
        )

    @cached_property
    def values(self) -> list[tuple[Predicate, Ids]]:
        """For each property, the individuals that a plain `value` restriction names."""
        pairs = [it.parts for it in self.plain.expressions.values() if it.form is Form.VALUE]
        properties, values = np.array(pairs, np.uint32).reshape(-1, 2).T
        term = self.plain.dictionary.term
        return [
            (Predicate(term(name), 2), distinct_keys(values[rows]))
            for name, rows in group_rows(properties)
        ]


@dataclass(frozen=True, eq=False)
class Module:
    modules: Modules
    present: Mask
    rows: list[int]
    """The reached ones among `PlainAxioms.axioms`."""
    unreached: set[Statement]
    """Among the other axioms."""

    def with_names(self, names: Ids) -> "Module":
        """The module for these names too. It is this one if they reach nothing more."""
        names = names[names < len(self.present)]
        if self.present[names].all():
            return self
        larger = self.modules.of(np.concatenate([np.flatnonzero(self.present), names]))
        if len(larger.rows) > len(self.rows) or larger.unreached != self.unreached:
            return larger
        self.present[:] = larger.present[: len(self.present)]
        return self

    def missed_values(self, model: EmbeddedModel) -> Ids:
        """The values that were taken to be absent, and that the model has after all."""
        missed = [np.empty(0, np.uint32)]
        for predicate, values in self.modules.values:
            absent = values[~self.present[values]]
            if len(absent) and not model.has_merges:
                absent = absent[model.facts(predicate).has_match((1,), [absent], len(absent))]
            missed.append(absent)
        return np.concatenate(missed)


def _ids(names: Iterable[Term], plain: PlainAxioms) -> list[int]:
    """OWL's own names are left out. They are always present, and no plain axiom has one."""
    return [plain.dictionary.add(name) for name in names if not is_reserved(name)]


def _needed(axiom: Axiom) -> Iterator[Term]:
    match axiom:
        case SubClassOf(syntax.THING, Only(role) | Max(_, role)):
            yield role.name
        case SubClassOf(sub, _):
            yield from _needed_by(sub)
        case SubPropertyOf(chain, _):
            yield from (role.name for role in chain)


def _needed_by(concept: object) -> Iterator[Term]:
    """Names without which the concept has no members."""
    match concept:
        case Named(name):
            yield name
        case And(operands):
            for operand in operands:
                yield from _needed_by(operand)
        case HasValue(role) | HasSelf(role):
            yield role.name
        case Some(role, filler):
            yield role.name
            yield from _needed_by(filler)


def _given(axiom: Axiom) -> Iterator[Term]:
    match axiom:
        case SubClassOf(sub, sup):
            yield from names_in(sup)
            yield from () if is_condition(sub) else names_in(sub)
        case SubPropertyOf(_, sup):
            yield sup.name
        case syntax.DisjointClasses(operands):
            yield from (
                it for operand in operands if not is_condition(operand) for it in names_in(operand)
            )
        case Rule(_, heads):
            for head in heads:
                yield from names_in(head.concept) if isinstance(head, Member) else ()
                yield from [head.name] if isinstance(head, Atom) else ()


def _may_conclude_any_class(axiom: Axiom) -> bool:
    return RDF.type in _given(axiom)
