"""One search by cases for a layer: chooses its axioms and questions, and reports on the result."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from worl_rdf.datalog import OWL_THING, TYPE, Origin
from worl_rdf.dl import (
    CaseReport,
    Hierarchy,
    Obstacle,
    is_classical,
    is_named,
    is_plain_for_datalog,
    unproved_pairs,
)
from worl_rdf.dl.cases import (
    Budget,
    Data,
    Findings,
    Name,
    Premises,
    Questions,
    Undecided,
    search,
)
from worl_rdf.engine import EmbeddedModel, violated_constraints
from worl_rdf.pipeline.case_premises import justified, premises_of
from worl_rdf.pipeline.case_results import CaseResults, Contradiction
from worl_rdf.pipeline.case_scope import CaseScope
from worl_rdf.pipeline.compilation import Compilation
from worl_rdf.syntax import Predicate, Rule, Statement
from worl_rdf.terms import (
    OWL,
    RDFS,
    STRING,
    Columns,
    Term,
    concatenate,
    distinct_rows,
    is_own_name,
    select,
)

_LEAST_STEPS_TO_JUSTIFY = 200_000


class LayerSearch:
    premises: Premises
    """Those of the latest `run`."""
    offenders: list[Term]
    """The individuals in the violations of its model. The search leaves their facts out."""

    def __init__(
        self, compilation: Compilation, number: int, causes: Sequence[Origin], budget: Budget
    ) -> None:
        self._compilation = compilation
        self._number = number
        self._layer = compilation.knowledge.layers[number]
        self._causes = causes
        self._scope = CaseScope(self._layer, causes, compilation.dictionary)
        self._budget = budget
        self._data: Data | None = None
        self._size = self._merges = 0

    def run(
        self, base: EmbeddedModel | None, results: CaseResults, earlier: "LayerSearch | None" = None
    ) -> Findings:
        """With no model, it finds what the axioms alone say of the classes and properties."""
        layer = self._layer
        premises = premises_of(self._compilation, base, self._scope.axioms())
        self.offenders = _offenders(base) if base else []
        self.premises = replace(premises, left_out=[*premises.left_out, *self.offenders])
        try:
            self._data = data = self.premises.data(self._budget)
        except Undecided:
            return Findings()
        questions = Questions(known=_known(results.extend(layer.hierarchy)))
        if earlier is None or data.problem.nominals:
            questions.names = list(self._names(data))
        if base is not None:
            questions.about_individuals, questions.pairs = True, self._compared(base)
            self._size, self._merges = self._size_in(base), base.merged_names
        return search(data, questions)

    @property
    def leaves_work_to_datalog(self) -> bool:
        """Whether clauses may find more from what the search found."""
        if self._data is None or not all(map(is_classical, self._layer.compiler.axioms)):
            return True
        problem = self._data.problem
        return bool(problem.partly_used) or not all(it.is_whole for it in problem.rules)

    def has_grown(self, base: EmbeddedModel, findings: Findings) -> bool:
        """Whether the model has facts beyond those that the search was given and found."""
        found = sum(
            len(rows[0]) for it, rows in findings.facts.items() if it.name != OWL.differentFrom
        )
        return self._size_in(base) != self._size + found or base.merged_names != self._merges

    def report(self, findings: Findings, obstacle: Obstacle | None = None) -> CaseReport:
        show = self._compilation.prefixes.show
        axioms = self._layer.compiler.axioms
        unclear = (
            it for it in axioms if not is_classical(it) and not is_plain_for_datalog(it.axiom)
        )
        return CaseReport(
            self._causes,
            obstacle,
            findings.is_consistent is None,
            findings.are_individuals_open,
            [show(it.term) for it in findings.open_names],
            dict(self._outside_dl(self._data)) if self._data else {},
            list(findings.unapplied),
            {it.origin for it in unclear},
            list(map(show, self._data.problem.values.unanalysed)) if self._data else [],
            not all(map(is_classical, axioms)),
        )

    def contradiction(self, model: EmbeddedModel | None, findings: Findings) -> Contradiction:
        """It names the axioms at fault, if finding them takes not much more than the search did."""
        knowledge, dictionary = self._compilation.knowledge, self._compilation.dictionary
        spent = self._compilation.options.max_search - self._budget.left
        budget = Budget(max(_LEAST_STEPS_TO_JUSTIFY, 4 * spent))
        found = justified(
            self._compilation, self._number, model, self.premises, None, findings.suspects, budget
        )
        cited: Sequence[Origin] = found.statements if found else self._causes
        rows = [it for _, row in found.facts for it in row] if found else []
        individuals = (dictionary.term(it) for it in rows if dictionary.kinds()[it] < STRING)
        place = knowledge.describe(cited[0])[1] if cited else None
        text = "; ".join(map(str, cited)) or "the facts about the individuals"
        return Contradiction(
            self.premises,
            findings.suspects,
            found,
            text,
            place or "",
            tuple(dict.fromkeys(individuals)),
        )

    def _outside_dl(self, data: Data) -> Iterator[tuple[Statement | None, str]]:
        problem, show = data.problem, self._compilation.prefixes.show
        yield from problem.partly_used.items()
        roles = problem.theory.roles
        counted = (it for it in data.misfits if problem.theory.limits_for(roles.above(it)))
        faults = [
            f"both individuals and literals as values of {show(roles.role(it).name)}"
            for it in counted
        ]
        if faults:
            yield None, ", nor ".join(faults)

    def _names(self, data: Data) -> Iterator[Name]:
        """The general ones come first, since what is learned for them serves their subclasses."""
        compiler, theory = self._layer.compiler, data.problem.theory
        is_data = self._compilation.knowledge.ontology.expressions.is_data_property
        classes = dict.fromkeys(
            [OWL.Thing, *filter(is_named, theory.classes), *compiler.declared.classes]
        )
        properties = dict.fromkeys(
            [*filter(is_own_name, theory.roles.names), *compiler.declared.properties]
        )
        known = _known(self._layer.hierarchy)
        yield from (
            Name(it, True)
            for it in sorted(
                self._scope.affected(classes),
                key=lambda it: len(known(it, RDFS.subClassOf)),
            )
        )
        yield from (Name(it, False, is_data(it)) for it in self._scope.affected(properties))

    def _compared(self, base: EmbeddedModel) -> Columns:
        """The pairs whose difference a rule tests that the search does not apply itself."""
        assert self._data is not None
        applied = {it.origin for it in self._data.problem.rules if it.is_whole}
        tests = (
            it for it in self._layer.translator.differences if isinstance(it.origin.axiom, Rule)
        )
        pairs = distinct_rows(
            concatenate([unproved_pairs(it, base) for it in tests if it.origin not in applied], 2)
        )
        return select(
            pairs,
            np.isin(pairs[0], self._data.individuals) & np.isin(pairs[1], self._data.individuals),
        )

    def _size_in(self, base: EmbeddedModel) -> int:
        assert self._data is not None
        theory = self._data.problem.theory
        typed = [TYPE] if TYPE in self._compilation.derived else []
        predicates = [*typed, OWL_THING, *(Predicate(it, 1) for it in theory.classes)]
        predicates += (Predicate(it, 2) for it in (*theory.roles.names, OWL.differentFrom))
        compared = (it.compared for it in self._layer.translator.differences)
        return sum(map(base.size, [*predicates, *filter(None, compared)]))


def _offenders(model: EmbeddedModel) -> list[Term]:
    violations = model.scan(violated_constraints(model), undefined=False).values()
    return list(dict.fromkeys(term for rows in violations for row in rows for term in row))


def _known(hierarchy: Hierarchy) -> Callable[[Term, Term], Collection[Term]]:
    dictionary = hierarchy.dictionary

    @cache
    def table(predicate: Term) -> Columns:
        rows = hierarchy.pairs[predicate]
        return select(rows, np.argsort(rows[0], kind="stable"))

    def known(subject: Term, predicate: Term) -> Collection[Term]:
        subjects, objects = table(predicate)
        at = np.uint32(dictionary.add(subject))
        return dictionary.terms(
            objects[subjects.searchsorted(at) : subjects.searchsorted(at, "right")]
        )

    return known
