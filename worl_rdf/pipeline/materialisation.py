"""The second stage: an engine computes the model of each layer, from the lowest one up.

Under the well-founded semantics (section 3.3 of the WORL paper) all documents form one layer. Under
the standard semantics of SWORL (section 4.1), each layer is given the models of those it imports.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from time import perf_counter
from typing import Generic

from worl_rdf.datalog import KEPT_APART, Clause, Origin, reachable
from worl_rdf.engine import Engine, ModelT, Task, Workload
from worl_rdf.options import Options
from worl_rdf.pipeline.compilation import Compilation, compile_for_engine
from worl_rdf.pipeline.equality_clashes import individuals_to_keep_apart
from worl_rdf.rdf import Input
from worl_rdf.regimes import Regime
from worl_rdf.runtime import collecting_rarely, deep_recursion
from worl_rdf.syntax import Atom, Axiom
from worl_rdf.terms import Term
from worl_rdf.translate import ActiveDomain


@dataclass(frozen=True)
class Materialisation(Generic[ModelT]):
    """The models of a knowledge base's layers."""

    compilation: Compilation
    engine: Engine[ModelT]
    models: list[ModelT] = field(default_factory=list)
    """In the order of the layers, so the last one holds the answer."""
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
    compilation = compile_for_engine(loaded, options, regime, added)
    compiled = perf_counter()
    materialisation = Materialisation(compilation, start_engine(compilation))
    for _ in compilation.knowledge.layers:
        materialisation.models.append(_next_model(materialisation))
    materialisation.timings.update(
        compiling=compiled - started, reasoning=perf_counter() - compiled
    )
    return materialisation


def _next_model(materialisation: Materialisation[ModelT]) -> ModelT:
    """Evaluate the next layer, and a second time if individuals must be kept apart."""
    knowledge = materialisation.compilation.knowledge
    statements = knowledge.layers[len(materialisation.models)].statements
    task = _next_task(materialisation)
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


def _next_task(materialisation: Materialisation[ModelT]) -> Task[ModelT]:
    knowledge, number = materialisation.compilation.knowledge, len(materialisation.models)
    layers = knowledge.layers
    layer, is_only_layer = layers[number], len(layers) == 1
    visible = [layers[at] for at in reachable([number], lambda at: layers[at].below)]
    visible_sources = [source for it in visible for source in it.sources]
    return Task(
        clauses=materialisation.compilation.clauses[number],
        sources=None if is_only_layer else layer.sources,
        below=[materialisation.models[at] for at in layer.below],
        hierarchy=layer.hierarchy,
        domain=ActiveDomain(knowledge.schema, [clause for it in visible for clause in it.clauses]),
        domain_sources=None if is_only_layer else visible_sources,
        unique_names=knowledge.options.unique_names,
        kept_apart=list(materialisation.kept_apart),
    )
