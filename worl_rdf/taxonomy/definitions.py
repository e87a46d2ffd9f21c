"""Answers a question about a class expression C, by giving it a fresh name Q and reasoning again.

`C ⊑ Q` is enough to find the subclasses and the instances of C, and `Q ⊑ C` its superclasses. Each
is added alone, since one may be a Horn axiom where the other is not.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from worl_rdf.dl import is_complete
from worl_rdf.errors import Diagnostic, InputError, WorlError
from worl_rdf.hierarchy import pairs_of
from worl_rdf.mapping import close_axiom
from worl_rdf.pipeline import TRUE, EmbeddedOutcome, materialise_with
from worl_rdf.syntax import (
    THING,
    And,
    Axiom,
    Concept,
    Named,
    SubClassOf,
    is_nonmonotonic,
    render_concept,
)
from worl_rdf.taxonomy.classes import Taxonomy
from worl_rdf.terms import RDF, RDFS, Ids, Term, Triples, iri

_MAY_BE_INCOMPLETE = "the answer may be incomplete"
_ONLY_THE_TOP_LAYER = (
    "under the standard semantics, a class expression is classified with the top layer's axioms "
    "alone; the well-founded semantics uses the imported ones too"
)


class Answer(NamedTuple):
    ids: Ids
    """The classes or the individuals, as sorted term ids."""
    diagnostics: tuple[Diagnostic, ...] = ()
    """Why some may be missing, beyond the reasons that the result itself gives."""


class _Evaluation(NamedTuple):
    """What is kept of a run with one more axiom. Its models would be too large to cache."""

    below: Ids
    above: Ids
    members: Ids
    diagnostics: tuple[Diagnostic, ...]


class Definitions:
    """`below` and `above` are those of `Taxonomy`, for a class expression."""

    def __init__(self, taxonomy: Taxonomy) -> None:
        self._taxonomy = taxonomy
        self._compilation = taxonomy.outcome.compilation
        self._evaluations: dict[Axiom, _Evaluation] = {}

    def members(self, concept: Concept) -> Answer:
        axiom: Axiom = SubClassOf(concept, self._fresh)
        if self._compilation.options.closed_world:
            axiom = close_axiom(axiom)
        if isinstance(axiom, SubClassOf) and is_nonmonotonic(axiom.sub):
            # A negation only filters, so `owl:Thing` must supply the individuals.
            axiom = SubClassOf(And((THING, axiom.sub)), self._fresh)
        found = self._evaluated(axiom, concept)
        return Answer(found.members, found.diagnostics)

    def below(self, concept: Concept) -> Answer:
        taxonomy = self._taxonomy
        found = self._classified(SubClassOf(concept, self._fresh), concept)
        if taxonomy.thing in found.below:
            return Answer(taxonomy.satisfiable)
        return Answer(taxonomy.satisfiable_among(found.below), found.diagnostics)

    def above(self, concept: Concept) -> Answer:
        taxonomy = self._taxonomy
        found = self._classified(SubClassOf(self._fresh, concept), concept)
        if taxonomy.nothing in found.above:
            return Answer(taxonomy.classes)
        above = taxonomy.satisfiable_among(np.append(found.above, taxonomy.universal))
        return Answer(above, found.diagnostics)

    @cached_property
    def _fresh(self) -> Named:
        """It is no helper's name, since those are left out of the hierarchy and the triples."""
        name = "urn:x-worl:class-expression"
        while self._taxonomy.reader.mentions(iri(name)):
            name += "-"
        return Named(iri(name))

    def _classified(self, axiom: Axiom, concept: Concept) -> _Evaluation:
        knowledge = self._compilation.knowledge
        if not knowledge.regime.reads_axioms:
            raise WorlError(
                f'regime "{knowledge.regime.name}" cannot classify a class expression; '
                'name a class, or use the default regime, "worl"'
            )
        if is_nonmonotonic(concept):
            raise InputError(
                f"`{self._shown(concept)}` rests on negation as failure, so it has instances, "
                "but no place in the class hierarchy"
            )
        found = self._evaluated(axiom, concept)
        if len(knowledge.layers) == 1:
            return found
        message = f"{_MAY_BE_INCOMPLETE}: {_ONLY_THE_TOP_LAYER}"
        layered = Diagnostic("incomplete", message, self._shown(concept))
        return found._replace(diagnostics=(*found.diagnostics, layered))

    def _evaluated(self, axiom: Axiom, concept: Concept) -> _Evaluation:
        outcome = self._taxonomy.outcome
        if not isinstance(outcome, EmbeddedOutcome):
            raise WorlError(
                "the Spark engine answers only for named classes: "
                f"define a class as `{self._shown(concept)}` in the input"
            )
        if axiom not in self._evaluations:
            try:
                extended = EmbeddedOutcome(materialise_with(outcome.materialisation, [axiom]))
            except WorlError as error:
                error.cause = self._without_fresh_name(error.cause, concept)
                raise error.at(error.place or "class expression") from None
            triples, name = extended.closure.triples(TRUE), self._fresh.name
            below, above = self._neighbours(triples, RDFS.subClassOf, name)
            members, _ = self._neighbours(triples, RDF.type, name)
            gaps = tuple(dict.fromkeys(self._new_gaps(extended, concept)))
            self._evaluations[axiom] = _Evaluation(below, above, members, gaps)
        return self._evaluations[axiom]

    def _neighbours(self, triples: Triples, predicate: Term, name: Term) -> tuple[Ids, Ids]:
        """The subjects of the triples whose object is the name, and the other way round."""
        dictionary = self._taxonomy.dictionary
        subjects, objects = pairs_of(triples, predicate, dictionary)
        name_id = dictionary.add(name)
        return np.unique(subjects[objects == name_id]), np.unique(objects[subjects == name_id])

    def _new_gaps(self, extended: EmbeddedOutcome, concept: Concept) -> Iterator[Diagnostic]:
        """The diagnostics that the definition brought, with the expression in place of its name."""
        known = set(self._taxonomy.outcome.diagnostics)
        for it in extended.diagnostics:
            if it not in known and not is_complete([it]):
                message = f"{_MAY_BE_INCOMPLETE}: {self._without_fresh_name(it.message, concept)}"
                if it.axiom is None or self._shown(self._fresh) in it.axiom:
                    yield Diagnostic(it.kind, message, self._shown(concept))
                else:
                    yield replace(it, message=message)

    def _without_fresh_name(self, text: str, concept: Concept) -> str:
        return text.replace(self._shown(self._fresh), f"({self._shown(concept)})")

    def _shown(self, concept: Concept) -> str:
        return render_concept(concept, self._compilation.prefixes)
