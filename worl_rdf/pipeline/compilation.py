"""The first stage: from loaded triples to the clauses that an engine evaluates.

Only the schema triples become Python objects, and of a large schema only those that are not plain
or that the data can reach. `KnowledgeBase` maps them to axioms and translates those, and the regime
adds its own clauses.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from worl_rdf.dl import Coverage
from worl_rdf.engine import Workload
from worl_rdf.mapping import given_tables, read_schema
from worl_rdf.options import Options
from worl_rdf.pipeline.case_results import CaseResults
from worl_rdf.pipeline.knowledge_base import KnowledgeBase
from worl_rdf.pipeline.negation_classes import reject_asserted_negations
from worl_rdf.rdf import Input
from worl_rdf.regimes import REGIMES, Regime
from worl_rdf.runtime import collecting_rarely
from worl_rdf.syntax import Axiom
from worl_rdf.translate import list_clauses


@dataclass(frozen=True)
class Compilation(Workload):
    """What an engine needs, with the knowledge base that it came from."""

    knowledge: KnowledgeBase
    cases: Sequence[CaseResults]
    """For each layer."""

    @classmethod
    def of(
        cls, loaded: Input, knowledge: KnowledgeBase, cases: Sequence[CaseResults] = ()
    ) -> "Compilation":
        knowledge.require_runnable()
        encoding = knowledge.encoding(loaded.dictionary)
        cases = cases or [CaseResults() for _ in knowledge.layers]
        clauses = []
        for layer, found in zip(knowledge.layers, cases, strict=True):
            by_cases = found.clauses(layer.translator.differences)
            cells = list_clauses(layer.clauses, knowledge.environment)
            throttles = layer.translator.throttles if knowledge.options.engine == "embedded" else []
            clauses.append(
                encoding.program_clauses([*layer.clauses, *cells, *by_cases, *throttles])
            )
        options, externals, prefixes = knowledge.options, knowledge.externals, knowledge.prefixes
        return cls(loaded, options, encoding, externals, clauses, prefixes, knowledge, cases)


@collecting_rarely()
def compile_input(
    loaded: Input,
    options: Options,
    regime: Regime | None = None,
    added: Sequence[Axiom] = (),
    *,
    coverage: Coverage = Coverage.ALL,
    only_reached: bool = False,
    allows_model: bool = True,
) -> KnowledgeBase:
    """Read and translate the schema. `regime` overrides the one that the options name.

    By default the clauses serve for any data. With `Coverage.DATA` or `only_reached`, whoever
    evaluates them must check the model with a `Demand`, and supply the facts that stay in tables.
    Without `allows_model` they build no canonical model, and the axioms that need one are reported.
    """
    regime = regime or REGIMES[options.regime]
    # A later question may compile again, and the caller's tables may have changed by then.
    options = replace(options, facts=given_tables(options.facts))
    is_layered = options.semantics == "standard" and any(it.imports for it in loaded.documents)
    # Without `horn`, each axiom with an existential must be read in order to be reported.
    keep_plain = only_reached and regime.reads_axioms and options.horn and not is_layered
    schema = read_schema(loaded, options, keep_plain=keep_plain)
    keeps_tables = only_reached and not is_layered
    knowledge = KnowledgeBase(
        loaded, schema, options, regime, added, coverage, allows_model, keeps_tables
    )
    reject_asserted_negations(loaded, knowledge)
    return knowledge
