"""Explains what follows only by cases, as one step from a minimal set of axioms and facts."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from worl_rdf.dl import inclusions_in
from worl_rdf.engine import EmbeddedModel, Fact
from worl_rdf.explain.step_wording import Wording
from worl_rdf.explain.steps import Kind, Step
from worl_rdf.pipeline import Contradiction, Materialisation, justify_by_cases
from worl_rdf.syntax import Condition
from worl_rdf.terms import RDF, Term

if TYPE_CHECKING:
    from worl_rdf.dl.cases import Justification

_BY_CASES = "by cases"
_NOT_MINIMAL = "by cases; max_search ran out, so some of these may not be needed"
_NOT_FOUND = "by cases; max_search ran out before the axioms were found"


class CaseProver:
    """`prove` gives the step for a true fact, which one of the input's is an example of."""

    def __init__(
        self,
        materialisation: Materialisation[EmbeddedModel],
        layer: int,
        wording: Wording,
        prove: Callable[[Fact], Step],
    ) -> None:
        self._materialisation = materialisation
        self._layer = layer
        self._results = materialisation.compilation.cases[layer]
        self._wording = wording
        self._prove = prove
        self._in_progress: set[Fact] = set()

    def holds_facts(self, fact: Fact) -> bool:
        """Whether it is of one of the helpers that were given what cases found."""
        return fact.predicate in self._results.helpers

    def of_fact(self, given: Fact) -> Step:
        fact = Fact(self._results.helpers[given.predicate], given.row)
        atom = self._wording.atom(fact)
        if fact in self._in_progress:
            # The final model may prove a premise from this very fact. The search did not.
            return self._wording.step(Kind.TRUE, atom, note=_BY_CASES)
        subject, value = str(atom.arguments[0]), str(atom.arguments[-1])
        triple = (
            (subject, RDF.type, atom.name) if len(fact.row) == 1 else (subject, atom.name, value)
        )
        self._in_progress.add(fact)
        try:
            return self._step(
                Kind.DERIVED, atom, [justify_by_cases(self._materialisation, self._layer, triple)]
            )
        finally:
            self._in_progress.remove(fact)

    def of_hierarchy(self, claim: Condition, triple: tuple[Term, Term, Term]) -> Step | None:
        """None unless cases show the triple."""
        found = [
            justify_by_cases(self._materialisation, self._layer, it) for it in inclusions_in(triple)
        ]
        return self._step(Kind.DERIVED, claim, found) if found and all(found) else None

    def of_contradiction(self, contradiction: Contradiction) -> Step:
        found = contradiction.justification
        if not found or not found.is_minimal:
            found = justify_by_cases(self._materialisation, self._layer, None) or found
        return self._step(Kind.VIOLATION, str(contradiction), [found])

    def _step(
        self, kind: Kind, claim: Condition | str, found: "list[Justification | None]"
    ) -> Step:
        known = [it for it in found if it]
        note = _BY_CASES if all(it.is_minimal for it in known) else _NOT_MINIMAL
        facts = (Fact(*it) for own in known for it in own.facts)
        step = self._wording.step(
            kind, claim, map(self._prove, facts), note=note if known else _NOT_FOUND
        )
        statements = dict.fromkeys(it for own in known for it in own.statements)
        return replace(step, axioms=tuple(map(self._wording.axiom, statements)))
