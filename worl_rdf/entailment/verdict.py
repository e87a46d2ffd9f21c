"""The verdict on each goal, and on all of them together."""

from collections.abc import Iterator
from typing import Any

from worl_rdf.dl import is_classical
from worl_rdf.engine import Status
from worl_rdf.entailment.anonymous_individuals import Triple
from worl_rdf.entailment.goals import Goals, read_goals
from worl_rdf.errors import WorlError
from worl_rdf.mapping import DECLARATIONS
from worl_rdf.pipeline import TRUE, EmbeddedOutcome, Outcome, axiom_for, entailed_by_cases
from worl_rdf.runtime import deep_recursion
from worl_rdf.syntax import (
    Axiom,
    DatatypeDefinition,
    Named,
    NormalisedAxiom,
    Rule,
    Statement,
    SubClassOf,
)
from worl_rdf.terms import RDF, RDFS, is_blank
from worl_rdf.translate import Normaliser, Omissions
from worl_rdf.values import DataAnd, DataNot, DataOr, canonical


@deep_recursion()
def entails(outcome: Outcome, given: Any) -> bool | None:
    if not isinstance(outcome, EmbeddedOutcome):
        raise WorlError('the Spark engine decides no entailments: use engine="embedded"')
    knowledge = outcome.compilation.knowledge
    goals = read_goals(given, knowledge)
    if outcome.violations:
        return True
    answer = True if goals.are_all_read else None
    reads_axioms = knowledge.regime.reads_axioms
    for verdict in _Verdicts(outcome).on(goals) if reads_axioms else _by_triples(outcome, goals):
        if verdict is False:
            return False
        answer = None if verdict is None else answer
    return answer


def _by_triples(outcome: EmbeddedOutcome, goals: Goals) -> Iterator[bool | None]:
    """Under the W3C's rule sets every triple counts. They derive all facts, but not all axioms."""
    for triple, is_schema in goals.triples:
        is_declaration = triple[1] == RDF.type and triple[2] in DECLARATIONS
        if outcome.status(triple) not in TRUE and not is_declaration:
            is_open = is_schema or any(map(is_blank, triple)) or canonical(triple[2]) != triple[2]
            yield None if is_open or not outcome.complete else False
        elif any(map(is_blank, triple)) and not is_declaration:
            yield None


class _Verdicts:
    def __init__(self, outcome: EmbeddedOutcome) -> None:
        self._outcome = outcome
        self._knowledge = knowledge = outcome.compilation.knowledge
        self._stated = {it.axiom for it in knowledge.ontology.with_single_facts().statements}
        self._sees_everything = outcome.has_whole_input and len(knowledge.layers) == 1
        """Whether a counterexample to the top layer's axioms is one to the whole input."""

    def on(self, goals: Goals) -> Iterator[bool | None]:
        yield from map(self._on_fact, goals.facts)
        normaliser = Normaliser(goals.ontology.expressions.is_data_property, Omissions())
        for axiom in goals.axioms:
            statement = Statement(axiom, "", self._knowledge.prefixes)
            if axiom in self._stated:
                yield True
            elif isinstance(axiom, Rule) or not is_classical(NormalisedAxiom(axiom, statement)):
                yield None
            elif isinstance(axiom, DatatypeDefinition):
                yield self._on_definition(axiom)
            else:
                yield from (self._on_axiom(it.axiom) for it in normaliser.normalise(statement))

    def _on_fact(self, triple: Triple) -> bool | None:
        status = self._outcome.status(triple)
        if status in TRUE:
            return True
        verdict = self._by_search(axiom_for(triple))
        return None if status == Status.UNDEFINED and not verdict else verdict

    def _on_axiom(self, axiom: Axiom) -> bool | None:
        match axiom:
            case SubClassOf(Named(sub), Named(sup)) if (
                self._outcome.status((sub, RDFS.subClassOf, sup)) in TRUE
            ):
                return True
        return self._by_search(axiom)

    def _on_definition(self, axiom: DatatypeDefinition) -> bool | None:
        """The datatype must have the same values by its own definition."""
        from worl_rdf.values.partition import Partition

        own = self._knowledge.ontology.expressions.ranges.read(axiom.name)
        sides = (own, axiom.data_range), (axiom.data_range, own)
        difference = DataOr(tuple(DataAnd((first, DataNot(second))) for first, second in sides))
        partition = Partition([difference])
        if own == axiom.data_range or not partition.mask_of(difference):
            return True
        return (
            None if partition.unreliable_tests(difference) or not self._sees_everything else False
        )

    def _by_search(self, axiom: Axiom) -> bool | None:
        verdict = entailed_by_cases(self._outcome.materialisation, axiom)
        return verdict if verdict or self._sees_everything else None
