"""The `Regime` and `Encoding` for the W3C's rule sets, with all triples in one ternary relation.

Schema and data are treated alike, so a derived schema triple has the same effect as an asserted
one. The user's rules and queries are rewritten to read and derive triples too.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from worl_rdf.datalog import (
    NAMED_INDIVIDUAL,
    OWL_THING,
    SAME_AS,
    TYPE,
    Clause,
    LanguageAxiom,
    read_predicates,
)
from worl_rdf.errors import Diagnostic
from worl_rdf.mapping import Ontology
from worl_rdf.regimes.interface import Declarations, Encoding, RegimeContext
from worl_rdf.regimes.owl_rl import owl_rl_rules
from worl_rdf.regimes.rule_set import RuleSet
from worl_rdf.regimes.triple_atoms import (
    STATED,
    TRIPLE,
    as_triple,
    helper,
    on_triples,
    through_views,
    triple,
)
from worl_rdf.regimes.unused_constructs import ignored_extensions, owl_without_rules
from worl_rdf.syntax import Atom, Equal, Predicate
from worl_rdf.terms import IRI, OWL, RDF, STRING, Columns, Triples, Variable, select

_x, _y = Variable("x"), Variable("y")
_EQUALITIES_FROM_BELOW = Clause(
    (Atom(SAME_AS.name, (_x, _y)),), Equal((_x, _y)), LanguageAxiom("owl:sameAs")
)
"""Merges what a lower layer found equal, which that layer passes up as facts of `SAME_AS`."""


class RuleSetRegime:
    """A `Regime` that is defined by rules over triples, as the W3C defines OWL 2 RL and RDFS."""

    reads_axioms = False

    def __init__(self, name: str, rule_sets: Sequence[RuleSet]) -> None:
        self.name = name
        self.rule_sets = rule_sets

    def read_axioms(self, ontology: Ontology) -> Declarations:
        return Declarations()

    def ignores_derived(self, predicate: Predicate) -> bool:
        return False

    def encoding(self, context: RegimeContext) -> Encoding:
        return TripleTable(self, context)


class TripleTable:
    """The `Encoding` in which each triple is one fact of `TRIPLE`."""

    def __init__(self, regime: RuleSetRegime, context: RegimeContext) -> None:
        self._context = context
        self._dictionary = context.dictionary
        self._name = regime.name
        self._rule_sets = regime.rule_sets
        clauses = (clause for rule_set in self._rule_sets for clause in rule_set(context))
        self._clauses = list(through_views(list(dict.fromkeys(clauses))))
        self._given = [TRIPLE, STATED] if STATED in read_predicates(self._clauses) else [TRIPLE]

    def program_clauses(self, clauses: Sequence[Clause]) -> list[Clause]:
        program = [*self._clauses, *(on_triples(clause, _as_premise) for clause in clauses)]
        if self._context.is_layered and self._is_owl:
            program.append(_EQUALITIES_FROM_BELOW)
        for clause in clauses:
            if self._is_owl and TYPE in read_predicates([clause]):
                program.append(Clause((), helper("wanted", RDF.type), clause.origin))
            if not self._is_owl and isinstance(clause.head, Equal):
                # RDFS lacks OWL's rule eq-ref, so we derive `x owl:sameAs x` here. After the merge,
                # that one fact stands for all pairs of the merged names.
                term = clause.head.arguments[0]
                reflexive = Clause(clause.body, triple(term, OWL.sameAs, term), clause.origin)
                program.append(on_triples(reflexive, _as_premise))
        return program

    def query_clauses(self, clauses: Sequence[Clause], program: Sequence[Clause]) -> list[Clause]:
        return [on_triples(clause, _as_premise) for clause in clauses]

    def facts(self, triples: Triples) -> Iterator[tuple[Predicate, Columns]]:
        return ((predicate, list(triples)) for predicate in self._given)

    def as_stored(self, predicate: Predicate, rows: Columns) -> tuple[Predicate, Columns]:
        columns = {Variable(str(at)): ids for at, ids in enumerate(rows)}
        atom = as_triple(Atom(predicate.name, tuple(columns)))
        return atom.predicate, [
            columns[it]
            if isinstance(it, Variable)
            else np.full_like(rows[0], self._dictionary.add(it))
            for it in atom.arguments
        ]

    def is_written(self, predicate: Predicate, *, is_derived: bool) -> bool:
        return predicate == TRIPLE

    def triples(self, predicate: Predicate, rows: Columns) -> Triples:
        kinds = self._dictionary.kinds()
        return Triples(*select(rows, (kinds[rows[0]] < STRING) & (kinds[rows[1]] == IRI)))

    def diagnostics(self) -> list[Diagnostic]:
        schema = self._context.schema
        unread = owl_without_rules(schema) if self._is_owl else ()
        return [*ignored_extensions(schema, self._name, self._context.options), *unread]

    @property
    def _is_owl(self) -> bool:
        return owl_rl_rules in self._rule_sets


def _as_premise(atom: Atom) -> Atom:
    """An atom in the body of a user's clause, as a triple.

    `owl:Thing` and `owl:NamedIndividual` stay as they are, and range over the active domain as in
    the default regime.
    """
    return atom if atom.predicate in (OWL_THING, NAMED_INDIVIDUAL) else as_triple(atom)
