"""The first stage: from loaded triples to the clauses that an engine evaluates.

Only the schema triples become Python objects. `KnowledgeBase` maps them to axioms and translates
those, and the regime adds its own clauses.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from worl_rdf.engine import Workload
from worl_rdf.mapping import (
    Schema,
    SchemaTriple,
    Source,
    expression_nodes,
    is_documentation,
    is_schema,
)
from worl_rdf.options import Options
from worl_rdf.pipeline.knowledge_base import KnowledgeBase
from worl_rdf.pipeline.negation_classes import reject_asserted_negations
from worl_rdf.rdf import Input
from worl_rdf.regimes import REGIMES, Regime
from worl_rdf.runtime import collecting_rarely
from worl_rdf.syntax import Axiom
from worl_rdf.terms import (
    Mask,
    Term,
    Triples,
    distinct_keys,
    select,
)


@dataclass(frozen=True)
class Compilation(Workload):
    """What an engine needs, with the knowledge base that it came from."""

    knowledge: KnowledgeBase


def compile_for_engine(
    loaded: Input, options: Options, regime: Regime | None = None, added: Sequence[Axiom] = ()
) -> Compilation:
    knowledge = compile_input(loaded, options, regime, added)
    knowledge.require_runnable()
    encoding = knowledge.encoding(loaded.dictionary)
    clauses = [encoding.program_clauses(layer.clauses) for layer in knowledge.layers]
    return Compilation(
        loaded, options, encoding, knowledge.externals, clauses, knowledge.prefixes, knowledge
    )


@collecting_rarely()
def compile_input(
    loaded: Input, options: Options, regime: Regime | None = None, added: Sequence[Axiom] = ()
) -> KnowledgeBase:
    """Read and translate the schema. `regime` overrides the one that the options name."""
    dictionary = loaded.dictionary
    triples: list[SchemaTriple] = []
    masks = [is_schema(document.triples, dictionary) for document in loaded.documents]
    for number, (document, mask) in enumerate(zip(loaded.documents, masks, strict=True)):
        rows = zip(*map(dictionary.terms, select(document.triples, mask)), strict=True)
        triples += (SchemaTriple(subject, name, value, number) for subject, name, value in rows)
    sources = [Source(d.name, d.prefixes, d.base, d.locate) for d in loaded.documents]
    schema = Schema(
        triples, _said_of_expressions(loaded, masks), sources, loaded.display_prefixes(options)
    )
    imports = [document.imports for document in loaded.documents]
    knowledge = KnowledgeBase(schema, imports, options, regime or REGIMES[options.regime], added)
    reject_asserted_negations(loaded, knowledge)
    return knowledge


def _said_of_expressions(loaded: Input, masks: list[Mask]) -> list[tuple[Term, Term, Term]]:
    """The triples about class expressions that are neither schema nor documentation.

    They may be misspelt parts of the expression. `masks` marks each document's schema triples.
    """
    dictionary = loaded.dictionary
    parts = [(it.triples, mask) for it, mask in zip(loaded.documents, masks, strict=True)]
    schema = Triples.concatenate([Triples(*select(triples, mask)) for triples, mask in parts])
    nodes = expression_nodes(schema, dictionary)
    if not len(nodes):
        return []
    is_node = np.zeros(len(dictionary), np.bool_)
    is_node[nodes] = True
    said = Triples.concatenate(
        [Triples(*select(triples, is_node[triples.subjects] & ~mask)) for triples, mask in parts]
    )
    predicates = distinct_keys(said.predicates).tolist()
    may_matter = np.zeros(len(dictionary), np.bool_)
    may_matter[predicates] = [not is_documentation(dictionary.term(it)) for it in predicates]
    columns = select(said, may_matter[said.predicates])
    return list(zip(*map(dictionary.terms, columns), strict=True))
