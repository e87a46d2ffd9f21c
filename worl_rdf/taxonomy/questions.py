"""Subclasses, superclasses, equivalents, instances and types, for names and class expressions."""

from functools import reduce

import numpy as np

from worl_rdf.errors import Diagnostic
from worl_rdf.pipeline import Outcome
from worl_rdf.runtime import deep_recursion
from worl_rdf.syntax import THING, Concept, Named, OneOf, Or
from worl_rdf.taxonomy.classes import Taxonomy
from worl_rdf.taxonomy.definitions import Answer, Definitions
from worl_rdf.taxonomy.manchester import ExpressionReader
from worl_rdf.terms import Ids, Term


class Questions:
    """Each takes an rdflib term or text. docs/classification.md says what the answers hold."""

    def __init__(self, outcome: Outcome) -> None:
        self._taxonomy = Taxonomy(outcome)
        self._reader = ExpressionReader(self._taxonomy)
        self._definitions = Definitions(self._taxonomy)
        self._id = self._taxonomy.dictionary.add

    @deep_recursion()
    def subclasses(self, given: object, direct: bool) -> Answer:
        concept = self._reader.concept(given)
        if not direct:
            return self._without_itself(self._below(concept), concept)
        below = self._strictly_below(concept)
        return below._replace(ids=self._taxonomy.hierarchy.most_general(below.ids))

    @deep_recursion()
    def superclasses(self, given: object, direct: bool) -> Answer:
        concept = self._reader.concept(given)
        if not direct:
            return self._without_itself(self._above(concept), concept)
        above = self._strictly_above(concept)
        return above._replace(ids=self._taxonomy.hierarchy.most_specific(above.ids))

    @deep_recursion()
    def equivalents(self, given: object) -> Answer:
        concept = self._reader.concept(given)
        taxonomy, below = self._taxonomy, self._below(concept)
        # Only an expression with no satisfiable class below it can be unsatisfiable itself.
        candidates = below.ids if len(below.ids) else taxonomy.unsatisfiable
        if not len(candidates) or not self._may_hold_equivalent(below.ids):
            return below._replace(ids=below.ids[:0])
        above = self._above(concept)
        found = Answer(np.intersect1d(candidates, above.ids), _diagnostics(below, above))
        return self._without_itself(found, concept)

    @deep_recursion()
    def instances(self, given: object, direct: bool) -> Answer:
        concept = self._reader.concept(given)
        members = self._members(concept)
        if not direct or not len(members.ids):
            return members
        below = self._strictly_below(concept)
        ids = np.setdiff1d(members.ids, self._taxonomy.reader.members(below.ids))
        return Answer(ids, _diagnostics(members, below))

    def types(self, given: object, direct: bool) -> Answer:
        types = self._types(self._reader.individual(given))
        if not direct:
            return Answer(types)
        # In an inconsistent input, a type may be unsatisfiable. It is then below all others.
        unsatisfiable = np.intersect1d(types, self._taxonomy.unsatisfiable)
        if len(unsatisfiable):
            return Answer(unsatisfiable)
        return Answer(self._taxonomy.hierarchy.most_specific(types))

    def _types(self, individual: Term) -> Ids:
        return self._taxonomy.classes_among(self._taxonomy.reader.types(self._id(individual)))

    def _members(self, concept: Concept) -> Answer:
        # The members of `owl:Thing` are not among the triples.
        if isinstance(concept, Named) and concept != THING:
            name = np.array([self._id(concept.name)], np.uint32)
            return Answer(self._taxonomy.reader.members(name))
        return self._definitions.members(concept)

    def _below(self, concept: Concept) -> Answer:
        if isinstance(concept, Named):
            return Answer(self._taxonomy.below(self._id(concept.name)))
        return self._definitions.below(concept)

    def _above(self, concept: Concept) -> Answer:
        if isinstance(concept, Named):
            return Answer(self._taxonomy.above(self._id(concept.name)))
        # A choice cannot be the right side of a Horn axiom, so each alternative is asked about.
        if isinstance(concept, Or):
            return _common(list(map(self._above, concept.operands)))
        if isinstance(concept, OneOf):
            return _common([Answer(self._types(str(member))) for member in concept.members])
        return self._definitions.above(concept)

    def _strictly_below(self, concept: Concept) -> Answer:
        below = self._below(concept)
        if not len(below.ids) or not self._may_hold_equivalent(below.ids):
            return below
        above = self._above(concept)
        return Answer(np.setdiff1d(below.ids, above.ids), _diagnostics(below, above))

    def _strictly_above(self, concept: Concept) -> Answer:
        above = self._above(concept)
        ids = self._taxonomy.satisfiable_among(above.ids)
        if not len(ids) or not self._are_equivalent(self._taxonomy.hierarchy.most_specific(ids)):
            return above._replace(ids=ids)
        below = self._below(concept)
        return Answer(np.setdiff1d(ids, below.ids), _diagnostics(above, below))

    def _may_hold_equivalent(self, below: Ids) -> bool:
        """Whether one of the classes below an expression can be above it too.

        It would have to be above all the others. If none is, a second run is spared.
        """
        return not len(below) or self._are_equivalent(self._taxonomy.hierarchy.most_general(below))

    def _are_equivalent(self, classes: Ids) -> bool:
        equivalents = self._taxonomy.hierarchy.equivalents.image(classes[:1])
        return bool(np.isin(classes[1:], equivalents).all())

    def _without_itself(self, answer: Answer, concept: Concept) -> Answer:
        if isinstance(concept, Named):
            return answer._replace(ids=answer.ids[answer.ids != self._id(concept.name)])
        return answer


def _common(answers: list[Answer]) -> Answer:
    return Answer(reduce(np.intersect1d, (it.ids for it in answers)), _diagnostics(*answers))


def _diagnostics(*answers: Answer) -> tuple[Diagnostic, ...]:
    return tuple(dict.fromkeys(it for answer in answers for it in answer.diagnostics))
