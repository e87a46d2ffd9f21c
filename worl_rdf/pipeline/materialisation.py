"""The second stage: from the input to its models, by the Horn stage and then by cases."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import perf_counter

from worl_rdf.datalog import NAMED_INDIVIDUAL
from worl_rdf.dl import Coverage
from worl_rdf.engine import EmbeddedEngine, EmbeddedModel, Engine, ModelT, Workload
from worl_rdf.options import Options
from worl_rdf.pipeline.case_layers import causes_of_cases, with_cases
from worl_rdf.pipeline.compilation import Compilation, compile_input
from worl_rdf.pipeline.demand import Demand
from worl_rdf.pipeline.evaluation import Materialisation, evaluate_layers
from worl_rdf.rdf import Input
from worl_rdf.regimes import Regime
from worl_rdf.runtime import collecting_rarely, deep_recursion
from worl_rdf.syntax import Axiom
from worl_rdf.terms import Term, TermDictionary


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
    materialisation.timings.update(
        compiling=compiled - started, reasoning=perf_counter() - compiled
    )
    return materialisation


def _evaluate(
    compilation: Compilation, start_engine: Callable[[Workload], Engine[ModelT]]
) -> Materialisation[ModelT]:
    loaded, knowledge = compilation.loaded, compilation.knowledge
    materialisation = evaluate_layers(compilation, start_engine)
    if any(layer.compiler.needs_grounding for layer in knowledge.layers):
        models = [it for it in materialisation.models if isinstance(it, EmbeddedModel)]
        if models:
            individuals = [_named_individuals(it, loaded.dictionary) for it in models]
            compilation = Compilation.of(loaded, knowledge.grounded(loaded, individuals))
            materialisation = evaluate_layers(compilation, start_engine)
    if not compilation.options.dl:
        return materialisation
    if knowledge.ontology.tabled_facts and causes_of_cases(materialisation, 0):
        # What is found by cases is justified by single facts.
        return _evaluate(Compilation.of(loaded, knowledge.with_single_facts(loaded)), start_engine)
    return with_cases(materialisation, start_engine)


@collecting_rarely()
@deep_recursion()
def with_single_facts(
    materialisation: Materialisation[EmbeddedModel],
) -> Materialisation[EmbeddedModel]:
    """The same model, made with a clause for each fact of rule text."""
    loaded, knowledge = _current_input(materialisation), materialisation.compilation.knowledge
    new = _evaluate(Compilation.of(loaded, knowledge.with_single_facts(loaded)), EmbeddedEngine)
    return replace(new, timings=dict(materialisation.timings))


@collecting_rarely()
@deep_recursion()
def evaluate_again(
    materialisation: Materialisation[EmbeddedModel], demand: Demand
) -> Materialisation[EmbeddedModel]:
    """Evaluate the data of the only layer as it is now, with clauses that meet the demand."""
    (model,), compilation = materialisation.models, materialisation.compilation
    loaded = compilation.loaded.with_triples(model.asserted.triples)
    knowledge = compilation.knowledge if demand.is_met else demand.knowledge()
    new = evaluate_layers(Compilation.of(loaded, knowledge, compilation.cases), EmbeddedEngine)
    return replace(new, timings=materialisation.timings)


def with_axioms_for(
    materialisation: Materialisation[EmbeddedModel], name: Term
) -> Materialisation[EmbeddedModel]:
    """The same model, but with clauses for the axioms that conclude this class or property."""
    demand = Demand(materialisation.compilation, 0)
    demand.add_premises_of(name)
    return materialisation if demand.is_met else evaluate_again(materialisation, demand)


def materialise_with(
    materialisation: Materialisation[EmbeddedModel], axioms: Sequence[Axiom]
) -> Materialisation[EmbeddedModel]:
    """Reason over the same input again, with these axioms added to its top layer."""
    compilation = materialisation.compilation
    loaded, regime = _current_input(materialisation), compilation.knowledge.regime
    return materialise(loaded, compilation.options, EmbeddedEngine, regime, axioms)


def _current_input(materialisation: Materialisation[EmbeddedModel]) -> Input:
    loaded = materialisation.compilation.loaded
    if len(materialisation.models) > 1:  # Layers are never updated.
        return loaded
    return loaded.with_triples(materialisation.models[0].asserted.triples)


def _named_individuals(model: EmbeddedModel, dictionary: TermDictionary) -> list[Term]:
    model.load_domain()
    return dictionary.terms(model.facts(NAMED_INDIVIDUAL).rows()[0])
