"""An engine computes the model of each layer, from the lowest one up.

Under the well-founded semantics (section 3.3 of the WORL paper) all documents form one layer. Under
the standard semantics of SWORL (section 4.1), each layer is given the models of those it imports.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic

from worl_rdf.datalog import (
    KEPT_APART,
    Clause,
    Origin,
    reachable,
    read_predicates,
)
from worl_rdf.dl import SCHEMA_PREDICATES, Hierarchy
from worl_rdf.engine import EmbeddedModel, Engine, ModelT, Task, Workload
from worl_rdf.pipeline.compilation import Compilation
from worl_rdf.pipeline.demand import Demand
from worl_rdf.pipeline.equality_clashes import individuals_to_keep_apart
from worl_rdf.syntax import Atom
from worl_rdf.terms import Term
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


def evaluate_layers(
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
    dictionary, encoding = (
        materialisation.compilation.dictionary,
        materialisation.compilation.encoding,
    )
    tabled = knowledge.ontology.tabled_facts
    visible_clauses = [clause for it in visible for clause in it.clauses]
    return Task(
        clauses=materialisation.compilation.clauses[number],
        sources=None if is_only_layer else layer.sources,
        below=[materialisation.models[at] for at in layer.below],
        hierarchy=hierarchy.triples,
        domain=ActiveDomain(knowledge.schema, visible_clauses, tabled),
        domain_sources=None if is_only_layer else visible_sources,
        unique_names=knowledge.options.unique_names,
        kept_apart=list(materialisation.kept_apart),
        further_facts=[
            *materialisation.compilation.cases[number].given(),
            *(encoding.as_stored(*table) for run in tabled for table in run.rows(dictionary)),
        ],
    )
