"""The second stage: an engine computes the model of each layer, from the lowest one up.

Under the well-founded semantics (section 3.3 of the WORL paper) all documents form one layer. Under
the standard semantics of SWORL (section 4.1), each layer is given the models of those it imports.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import is_
from time import perf_counter
from typing import Generic

from worl_rdf.datalog import (
    KEPT_APART,
    NAMED_INDIVIDUAL,
    Clause,
    Origin,
    reachable,
    read_predicates,
)
from worl_rdf.dl import SCHEMA_PREDICATES, CaseReport, Coverage, Hierarchy, data_gaps
from worl_rdf.engine import EmbeddedEngine, EmbeddedModel, Engine, ModelT, Task, Workload
from worl_rdf.options import Options
from worl_rdf.pipeline.case_results import CaseResults
from worl_rdf.pipeline.compilation import Compilation, compile_input
from worl_rdf.pipeline.demand import Demand
from worl_rdf.pipeline.equality_clashes import individuals_to_keep_apart
from worl_rdf.rdf import Input
from worl_rdf.regimes import Regime
from worl_rdf.runtime import collecting_rarely, deep_recursion
from worl_rdf.syntax import Atom, Axiom
from worl_rdf.terms import Term, TermDictionary
from worl_rdf.translate import ActiveDomain


@dataclass
class Materialisation(Generic[ModelT]):
    """The models of a knowledge base's layers."""

    compilation: Compilation
    engine: Engine[ModelT]
    models: list[ModelT] = field(default_factory=list)
    """In the order of the layers, so the last one holds the answer."""
    hierarchies: list[Hierarchy] = field(default_factory=list)
    """Likewise. They include what rests on the data, if the engine can find that."""
    is_classified: bool = True
    """False if the budget did not suffice to find all of that."""
    kept_apart: dict[Term, Origin] = field(default_factory=dict)
    """The individuals in equality clashes, each with the axiom that says it is different."""
    timings: dict[str, float] = field(default_factory=dict)


@collecting_rarely()
@deep_recursion()
def materialise(
    loaded: Input,
    options: Options,
    start_engine: Callable[[Workload], Engine[ModelT]],
    regime: Regime | None = None,
    added: Sequence[Axiom] = (),
) -> Materialisation[ModelT]:
    """Compile the input, and evaluate it. `regime` overrides the one that the options name."""
    started = perf_counter()
    # Only the embedded engine can tell what its model needs.
    on_demand = options.engine == "embedded"
    coverage = Coverage.DATA if on_demand else Coverage.ALL
    knowledge = compile_input(
        loaded, options, regime, added, coverage=coverage, only_reached=on_demand
    )
    compilation = Compilation.of(loaded, knowledge)
    compiled = perf_counter()
    materialisation = _evaluate(compilation, start_engine)
    if any(layer.compiler.needs_grounding for layer in knowledge.layers):
        models = [it for it in materialisation.models if isinstance(it, EmbeddedModel)]
        if models:
            individuals = [_named_individuals(it, loaded.dictionary) for it in models]
            compilation = Compilation.of(loaded, knowledge.grounded(loaded, individuals))
            materialisation = _evaluate(compilation, start_engine)
    if options.dl:
        materialisation = _with_cases(materialisation, start_engine)
    materialisation.timings.update(
        compiling=compiled - started, reasoning=perf_counter() - compiled
    )
    return materialisation


@collecting_rarely()
@deep_recursion()
def evaluate_again(
    materialisation: Materialisation[EmbeddedModel], demand: Demand
) -> Materialisation[EmbeddedModel]:
    """Evaluate the data of the only layer as it is now, with clauses that meet the demand."""
    (model,), compilation = materialisation.models, materialisation.compilation
    loaded = compilation.loaded.with_triples(model.asserted.triples)
    knowledge = compilation.knowledge if demand.is_met else demand.knowledge()
    new = _evaluate(Compilation.of(loaded, knowledge, compilation.cases), EmbeddedEngine)
    return replace(new, timings=materialisation.timings)


def with_axioms_for(
    materialisation: Materialisation[EmbeddedModel], name: Term
) -> Materialisation[EmbeddedModel]:
    """The same model, but with clauses for the axioms that conclude this class or property."""
    demand = Demand(materialisation.compilation, 0)
    demand.add_premises_of(name)
    return materialisation if demand.is_met else evaluate_again(materialisation, demand)


def causes_of_cases(materialisation: Materialisation[ModelT], number: int) -> list[Origin]:
    """The axioms and rules of a layer that the Horn stage does not use in full on this data."""
    compilation = materialisation.compilation
    layer = compilation.knowledge.layers[number]
    gaps = data_gaps(layer.evaluated(materialisation.models[number]), compilation.options)
    origins = (it.origin for it in gaps if it.origin and it.kind != "unchecked")
    return list(dict.fromkeys([*layer.needing_cases, *origins]))


def _with_cases(
    materialisation: Materialisation[ModelT], start_engine: Callable[[Workload], Engine[ModelT]]
) -> Materialisation[ModelT]:
    """Add what follows by cases to each layer that needs it, from the lowest one up."""
    for number in range(len(materialisation.models)):
        if not causes_of_cases(materialisation, number):
            continue
        loaded, knowledge = (
            materialisation.compilation.loaded,
            materialisation.compilation.knowledge,
        )
        is_embedded = isinstance(materialisation.models[number], EmbeddedModel)
        if is_embedded and knowledge.layers[number].compiler.has_parts_to_name:
            named = Compilation.of(loaded, knowledge.with_named_parts(loaded))
            return _with_cases(_evaluate(named, start_engine), start_engine)
        materialisation = _LayerWithCases(materialisation, number, start_engine).finished()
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

    def finished(self) -> Materialisation[ModelT]:
        from worl_rdf.pipeline.case_rounds import CaseRounds, hierarchy_by_cases

        horn, number = self._horn, self._number
        causes = causes_of_cases(horn, number)
        if horn.kept_apart:
            results = CaseResults(report=CaseReport(), was_inconsistent=True)
        elif isinstance(horn.models[number], EmbeddedModel):
            results = CaseRounds(number, causes, self._model_with).results()
        else:
            results = hierarchy_by_cases(horn.compilation, number, causes)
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
            self._latest = _evaluate(compilation, self._start_engine)
            return self._latest
        self._latest = replace(start, compilation=replace(compilation, cases=cases))
        if has_triples and isinstance(model, EmbeddedModel):
            self._latest.hierarchies = [results.extend(start.hierarchies[number])]
            self._latest.models = [model.with_hierarchy(self._latest.hierarchies[0].triples)]
        return self._latest


def _named_individuals(model: EmbeddedModel, dictionary: TermDictionary) -> list[Term]:
    model.load_domain()
    return dictionary.terms(model.facts(NAMED_INDIVIDUAL).rows()[0])


def _evaluate(
    compilation: Compilation, start_engine: Callable[[Workload], Engine[ModelT]]
) -> Materialisation[ModelT]:
    """Evaluate the layers. Where a model needs more clauses, compile those and start again."""
    while True:
        materialisation = Materialisation(compilation, start_engine(compilation))
        for number in range(len(compilation.knowledge.layers)):
            demand = Demand(compilation, number)
            _add_layer(materialisation, demand)
            if not demand.is_met:
                compilation = Compilation.of(
                    compilation.loaded, demand.knowledge(), compilation.cases
                )
                break
        else:
            return materialisation


def _add_layer(materialisation: Materialisation[ModelT], demand: Demand) -> None:
    """Evaluate the next layer, unless it turns out that the demand is not met."""
    compilation, number = materialisation.compilation, len(materialisation.models)
    cases = compilation.cases[number]
    demand.add_names(cases.names(compilation.dictionary))
    if not demand.is_met:
        return
    hierarchy = cases.extend(compilation.knowledge.layers[number].hierarchy)
    model = _next_model(materialisation, hierarchy)
    while isinstance(model, EmbeddedModel):
        demand.add_model(model)
        if not demand.is_met:
            return
        found, is_finished = demand.hierarchy(model)
        if not demand.is_met:
            return
        materialisation.is_classified &= is_finished
        is_known = found is compilation.knowledge.layers[number].hierarchy
        found = hierarchy if is_known else hierarchy.extended(found.pairs)
        if found.triples.size == hierarchy.triples.size:
            break
        hierarchy = found
        if not reads_hierarchy(compilation.clauses[number]):
            model.set_hierarchy(hierarchy.triples)
            break
        model = _next_model(materialisation, hierarchy)
    materialisation.models.append(model)
    materialisation.hierarchies.append(hierarchy)


def reads_hierarchy(clauses: Sequence[Clause]) -> bool:
    return any(name in SCHEMA_PREDICATES for name, _ in read_predicates(clauses))


def _next_model(materialisation: Materialisation[ModelT], hierarchy: Hierarchy) -> ModelT:
    """Evaluate the next layer, and a second time if individuals must be kept apart."""
    knowledge = materialisation.compilation.knowledge
    statements = knowledge.layers[len(materialisation.models)].compiler.statements
    task = _next_task(materialisation, hierarchy)
    model = materialisation.engine.materialise(task)
    materialisation.kept_apart.update(
        individuals_to_keep_apart(model, statements, knowledge.prefixes)
    )
    if not materialisation.kept_apart:
        return model
    marks = [
        Clause((), Atom(KEPT_APART, (name,)), why)
        for name, why in materialisation.kept_apart.items()
    ]
    task = replace(
        task, clauses=[*task.clauses, *marks], kept_apart=list(materialisation.kept_apart)
    )
    return materialisation.engine.materialise(task)


def _next_task(materialisation: Materialisation[ModelT], hierarchy: Hierarchy) -> Task[ModelT]:
    knowledge, number = materialisation.compilation.knowledge, len(materialisation.models)
    layers = knowledge.layers
    layer, is_only_layer = layers[number], len(layers) == 1
    visible = [layers[at] for at in reachable([number], lambda at: layers[at].below)]
    visible_sources = [source for it in visible for source in it.sources]
    return Task(
        clauses=materialisation.compilation.clauses[number],
        sources=None if is_only_layer else layer.sources,
        below=[materialisation.models[at] for at in layer.below],
        hierarchy=hierarchy.triples,
        domain=ActiveDomain(knowledge.schema, [clause for it in visible for clause in it.clauses]),
        domain_sources=None if is_only_layer else visible_sources,
        unique_names=knowledge.options.unique_names,
        kept_apart=list(materialisation.kept_apart),
        by_cases=materialisation.compilation.cases[number].given(),
    )
