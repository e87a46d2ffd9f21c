"""Finds the data triples that cannot be used as written: ill-typed and misplaced literals."""

from collections.abc import Iterator

import numpy as np

from worl_rdf.errors import Diagnostic
from worl_rdf.pipeline.knowledge_base import KnowledgeBase
from worl_rdf.rdf import Input
from worl_rdf.terms import OWL, STRING, TYPED, Mask, Triples, distinct_keys, select
from worl_rdf.values import MANY_VALUES, is_ill_typed


def data_diagnostics(
    triples: Triples, knowledge: KnowledgeBase, loaded: Input
) -> Iterator[Diagnostic]:
    dictionary = loaded.dictionary
    kinds = dictionary.kinds()[triples.objects]
    typed = distinct_keys(triples.objects[kinds == TYPED])
    if len(typed) >= MANY_VALUES:
        from worl_rdf.values.columns import typed_columns

        typed = typed[~typed_columns(dictionary).has_value(typed)]
    ill_typed = [dictionary.add(term) for term in dictionary.terms(typed) if is_ill_typed(term)]

    def report(kind: str, message: str, rows: Mask) -> Iterator[Diagnostic]:
        for triple in dict.fromkeys(
            zip(*map(dictionary.terms, select(triples, rows)), strict=True)
        ):
            yield Diagnostic(kind, message, " ".join(map(knowledge.prefixes.show, triple)))

    if ill_typed:
        message = "the literal is not a value of its datatype, so it equals only itself"
        yield from report("ill-typed-literal", message, np.isin(triples.objects, ill_typed))
    same_as = dictionary.find(OWL.sameAs)
    if same_as is not None and knowledge.regime.reads_axioms:
        message = 'not used: an individual cannot be a literal; regime="owl-rl" allows it'
        yield from report(
            "skipped-axiom", message, (triples.predicates == same_as) & (kinds >= STRING)
        )
