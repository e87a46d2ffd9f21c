"""Lets Datalog and reasoning by cases take turns on a layer, until neither finds more.

A search starts from a model of the monotonic clauses, and from the conclusions of negations that
are *assumed*. Those are added a stratum at a time, so a negation is tested only after the cases
below it are finished. If an assumed conclusion is lost after all, since cases connect more than the
strata show, the rounds start again without it. If that goes in a circle, or a cycle through
negation and cases changes what it negates, the Horn answer stays.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from worl_rdf.datalog import EQUALITY, SAME_AS, Origin, build_program
from worl_rdf.dl import CaseReport, Obstacle
from worl_rdf.dl.cases import Budget, Facts, Findings, joined
from worl_rdf.engine import EmbeddedModel, violated_constraints
from worl_rdf.pipeline.case_results import CaseResults, Round, Violations
from worl_rdf.pipeline.case_search import LayerSearch
from worl_rdf.pipeline.case_strata import CaseStrata
from worl_rdf.pipeline.compilation import Compilation
from worl_rdf.syntax import Predicate
from worl_rdf.terms import Relation

Evaluator: TypeAlias = Callable[[CaseResults], tuple[Compilation, EmbeddedModel]]
"""Evaluates the layer again, with these results. It gives the same model if they add no fact."""


class _Lost(Exception):
    def __init__(self, facts: Facts) -> None:
        self.facts = facts


class CaseRounds:
    def __init__(self, number: int, causes: Sequence[Origin], evaluate: Evaluator) -> None:
        self._number = number
        self._causes = causes
        self._evaluate = evaluate
        compilation, _ = evaluate(CaseResults())
        layer = compilation.knowledge.layers[number]
        self._strata = CaseStrata(layer.clauses, layer.compiler.axioms, causes)
        self._budget = Budget(compilation.options.max_search)
        self._before_cycles: dict[Predicate, int] = {}
        """For each predicate that a cycle negates, its size before the cycle concluded anything."""

    def results(self) -> CaseResults:
        withheld: Facts = {}
        tried: list[Facts] = []
        while not any(_are_equal(withheld, it) for it in tried):
            tried.append(withheld)
            try:
                results = self._grow(withheld)
            except _Lost as lost:
                withheld = joined([*withheld.items(), *lost.facts.items()])
                continue
            _, model = self._evaluate(results)
            if not self._is_well_founded(model):
                break
            still_false = _without(withheld, self._concluded(model))
            if _are_equal(still_false, withheld):
                return results
            withheld = still_false
        return CaseResults(report=CaseReport(self._causes, Obstacle.CYCLE))

    def _is_well_founded(self, model: EmbeddedModel) -> bool:
        """A cycle does no harm if it has added nothing to what it negates."""
        sizes = self._before_cycles.items()
        return all(
            model.size(it) == size and not len(model.undefined_rows(it)[0]) for it, size in sizes
        )

    def _grow(self, withheld: Facts) -> CaseResults:
        results, assumed, level = CaseResults(), Facts(), 0
        search: LayerSearch | None = None
        findings = Findings()
        self._before_cycles.clear()
        while True:
            compilation, model = self._evaluate(results)
            if lost := _without(assumed, self._concluded(model)):
                raise _Lost(lost)
            wanted = _without(self._concluded(model, level), withheld)
            is_stable, assumed = _are_equal(wanted, assumed), wanted
            base = self._base(compilation, model, assumed)
            if search is None or search.has_grown(base, findings):
                earlier, search = (
                    search,
                    LayerSearch(compilation, self._number, self._causes, self._budget),
                )
                findings = search.run(base, results, earlier)
                if findings.is_consistent is False:
                    is_known = bool(violated_constraints(base))
                    contradiction = None if is_known else search.contradiction(model, findings)
                    return CaseResults(
                        results.rounds, contradiction, CaseReport(), Violations.STOPPED_THEM
                    )
                rounds = [
                    *results.rounds,
                    Round(search.premises, findings.facts, findings.hierarchy),
                ]
                effect = Violations.WERE_LEFT_OUT if search.offenders else None
                results = CaseResults(rounds, None, search.report(findings), effect)
                if self._budget.left < 0 or not search.leaves_work_to_datalog:
                    return results
            elif is_stable and level >= self._strata.height:
                return self._with_undefined(results, compilation, model)
            elif is_stable:
                level += 1
                negated = self._strata.negated_in_cycles.get(level, ())
                self._before_cycles.update((it, base.size(it)) for it in negated)

    def _base(
        self, compilation: Compilation, model: EmbeddedModel, assumed: Facts
    ) -> EmbeddedModel:
        """The model of the monotonic clauses, given the assumed conclusions of the others."""
        model.load_domain()
        clauses = compilation.clauses[self._number]
        monotonic = [it for it in clauses if not self._strata.is_nonmonotonic(it)]
        if len(monotonic) == len(clauses):
            return model
        options = compilation.options
        program = build_program(monotonic, (), unique_names=options.unique_names)
        facts = ((SAME_AS if it == EQUALITY else it, rows) for it, rows in assumed.items())
        return model.assuming(program, facts, options.max_facts)

    def _concluded(self, model: EmbeddedModel, level: int | None = None) -> Facts:
        """The true facts, under all names, of what the negations up to this level conclude."""
        heads = (it for it, at in self._strata.levels.items() if level is None or at <= level)
        return joined((it, model.with_all_names(model.facts(it).rows())) for it in heads)

    def _with_undefined(
        self, results: CaseResults, compilation: Compilation, model: EmbeddedModel
    ) -> CaseResults:
        """Cases see only true facts. Report it if they would find more with the undefined ones."""
        undefined = joined((it, model.undefined_rows(it)) for it in self._strata.levels)
        if not undefined or not results.report:
            return results
        base = self._base(
            compilation, model, joined([*self._concluded(model).items(), *undefined.items()])
        )
        if not violated_constraints(base):
            findings = LayerSearch(compilation, self._number, self._causes, self._budget).run(
                base, results
            )
            if findings.is_consistent and not findings.facts and not findings.are_individuals_open:
                return results
        return replace(results, report=replace(results.report, obstacle=Obstacle.UNDEFINED))


def _without(facts: Facts, others: Facts) -> Facts:
    return joined(
        (it, Relation(it.arity, others[it]).missing(rows) if it in others else rows)
        for it, rows in facts.items()
    )


def _are_equal(first: Facts, second: Facts) -> bool:
    return first.keys() == second.keys() and all(
        np.array_equal(first[it], second[it]) for it in first
    )


def hierarchy_by_cases(
    compilation: Compilation, number: int, causes: Sequence[Origin]
) -> CaseResults:
    """What the axioms alone give, where the data is not at hand, or is inconsistent."""
    search = LayerSearch(compilation, number, causes, Budget(compilation.options.max_search))
    findings = search.run(None, CaseResults())
    found = Round(search.premises, {}, findings.hierarchy)
    if findings.is_consistent is not False:
        return CaseResults([found], None, search.report(findings, Obstacle.SPARK))
    is_wanted = compilation.options.engine == "spark"
    return CaseResults(
        (), search.contradiction(None, findings) if is_wanted else None, CaseReport()
    )
