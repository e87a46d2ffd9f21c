"""Finds the user's axioms and facts behind something that a layer's cases have shown."""

from typing import TYPE_CHECKING

import numpy as np

from worl_rdf.engine import EmbeddedModel
from worl_rdf.pipeline.case_results import Round, axiom_for
from worl_rdf.pipeline.materialisation import Materialisation
from worl_rdf.syntax import Predicate
from worl_rdf.terms import RDF, Relation, Term, TermDictionary

if TYPE_CHECKING:
    from worl_rdf.dl.cases import Justification


def justify_by_cases(
    materialisation: Materialisation[EmbeddedModel],
    number: int,
    triple: tuple[Term, Term, Term] | None,
) -> "Justification | None":
    """The triple is a fact or an inclusion. None in its place stands for the contradiction."""
    compilation = materialisation.compilation
    results, near = compilation.cases[number], np.empty(0, np.uint32)
    if triple is None and results.contradiction:
        premises, near = results.contradiction.premises, results.contradiction.suspects
    elif triple is not None and results.rounds:
        # The round that found it had no fact that rests on it.
        rounds = (it for it in results.rounds if _has(it, triple, compilation.dictionary))
        premises = next(rounds, results.rounds[-1]).premises
    else:
        return None
    from worl_rdf.dl.cases import Budget
    from worl_rdf.pipeline.case_premises import justified

    goal, budget = triple and axiom_for(triple), Budget(compilation.options.max_search)
    return justified(
        compilation, number, materialisation.models[number], premises, goal, near, budget
    )


def _has(found: Round, triple: tuple[Term, Term, Term], dictionary: TermDictionary) -> bool:
    subject, predicate, value = triple
    name, row = (value, [subject]) if predicate == RDF.type else (predicate, [subject, value])
    rows = found.facts.get(Predicate(name, len(row)))
    if rows is None:
        return triple in found.hierarchy
    return bool(Relation(len(row), rows).contains([dictionary.add_all([it]) for it in row]).all())
