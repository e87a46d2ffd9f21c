"""Finds the layers that need reasoning by cases, and evaluates them again with its results."""

from collections.abc import Callable
from dataclasses import replace
from operator import is_
from typing import Generic, cast

from worl_rdf.datalog import Origin
from worl_rdf.dl import data_gaps
from worl_rdf.engine import EmbeddedModel, Engine, ModelT, Workload
from worl_rdf.pipeline.case_results import CaseResults
from worl_rdf.pipeline.compilation import Compilation
from worl_rdf.pipeline.evaluation import Materialisation, evaluate_layers, reads_hierarchy


def causes_of_cases(materialisation: Materialisation[ModelT], number: int) -> list[Origin]:
    """The axioms and rules of a layer that the Horn stage does not use in full on this data."""
    compilation = materialisation.compilation
    layer = compilation.knowledge.layers[number]
    gaps = data_gaps(layer.evaluated(materialisation.models[number]), compilation.options)
    origins = (it.origin for it in gaps if it.origin and it.kind != "unchecked")
    return list(dict.fromkeys([*layer.needing_cases, *origins]))


def with_cases(
    materialisation: Materialisation[ModelT], start_engine: Callable[[Workload], Engine[ModelT]]
) -> Materialisation[ModelT]:
    """Add what follows by cases to each layer that needs it, from the lowest one up."""
    for number in range(len(materialisation.models)):
        causes = causes_of_cases(materialisation, number)
        if not causes:
            continue
        loaded, knowledge = (
            materialisation.compilation.loaded,
            materialisation.compilation.knowledge,
        )
        is_embedded = isinstance(materialisation.models[number], EmbeddedModel)
        if is_embedded and knowledge.layers[number].compiler.has_parts_to_name:
            named = Compilation.of(loaded, knowledge.with_named_parts(loaded))
            return with_cases(evaluate_layers(named, start_engine), start_engine)
        materialisation = _LayerWithCases(materialisation, number, start_engine).finished(causes)
    return materialisation


class _LayerWithCases(Generic[ModelT]):
    def __init__(
        self,
        horn: Materialisation[ModelT],
        number: int,
        start_engine: Callable[[Workload], Engine[ModelT]],
    ) -> None:
        self._horn = self._latest = horn
        self._number = number
        self._start_engine = start_engine

    def finished(self, causes: list[Origin]) -> Materialisation[ModelT]:
        from worl_rdf.pipeline.case_rounds import CaseRounds, hierarchy_by_cases

        horn, number = self._horn, self._number
        if isinstance(horn.models[number], EmbeddedModel):
            results = CaseRounds(number, causes, self._model_with).results()
        else:
            results = hierarchy_by_cases(horn.compilation, number, causes)
            return self._with(replace(results, copies_hierarchy=True))
        if not results.rounds and results.violations:
            # Faulty data need not hide the hierarchy, which may show where the fault comes from.
            results = replace(
                results, rounds=hierarchy_by_cases(horn.compilation, number, causes).rounds
            )
        return self._with(results)

    def _model_with(self, results: CaseResults) -> tuple[Compilation, EmbeddedModel]:
        materialisation = self._with(results)
        model = materialisation.models[self._number]
        assert isinstance(model, EmbeddedModel)
        return materialisation.compilation, model

    def _with(self, results: CaseResults) -> Materialisation[ModelT]:
        """Only new facts, or a new hierarchy that some clause reads, need a new evaluation."""
        number = self._number
        known = self._latest.compilation.cases[number].rounds
        is_continued = len(known) <= len(results.rounds) and all(map(is_, known, results.rounds))
        start = self._latest if is_continued else self._horn
        compilation, model = start.compilation, start.models[number]
        new = results.rounds[len(compilation.cases[number].rounds) :]
        cases = [results if at == number else it for at, it in enumerate(compilation.cases)]
        has_triples = any(it.hierarchy for it in new)
        is_read = len(cases) > 1 or reads_hierarchy(compilation.clauses[number])
        is_kept = isinstance(model, EmbeddedModel) and not is_read
        if results.contradiction or any(it.facts for it in new) or (has_triples and not is_kept):
            compilation = Compilation.of(compilation.loaded, compilation.knowledge, cases)
            self._latest = evaluate_layers(compilation, self._start_engine)
            return self._latest
        self._latest = replace(start, compilation=replace(compilation, cases=cases))
        if has_triples and isinstance(model, EmbeddedModel):
            self._latest.hierarchies = [results.extend(start.hierarchies[number])]
            self._latest.models = [
                cast(ModelT, model.with_hierarchy(self._latest.hierarchies[0].triples))
            ]
        return self._latest
