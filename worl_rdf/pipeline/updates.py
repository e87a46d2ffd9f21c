"""Keeps a materialisation up to date as data triples are added and removed."""

from dataclasses import replace

import numpy as np

from worl_rdf.dl import names_in_data
from worl_rdf.engine import EmbeddedModel, Revision
from worl_rdf.mapping import is_schema
from worl_rdf.pipeline.case_layers import causes_of_cases
from worl_rdf.pipeline.demand import Demand
from worl_rdf.pipeline.evaluation import Materialisation
from worl_rdf.pipeline.materialisation import evaluate_again
from worl_rdf.pipeline.negation_classes import negation_members
from worl_rdf.terms import OWL, Triples


def update(
    materialisation: Materialisation[EmbeddedModel], added: Triples, removed: Triples
) -> Revision | None:
    """Follow an edit of the input, or return None if it needs a new materialisation.

    The added triples must be new, the removed ones present, and none may repeat. After None or an
    exception, `materialisation` must not be used again.
    """
    knowledge, dictionary = (
        materialisation.compilation.knowledge,
        materialisation.compilation.dictionary,
    )
    model, edited = materialisation.models[-1], Triples.concatenate([added, removed])
    if len(materialisation.models) > 1 or materialisation.kept_apart or knowledge.is_grounded:
        return None
    if materialisation.compilation.cases[0].report is not None:
        return None
    if is_schema(edited, dictionary).any() or any(negation_members(added, knowledge, dictionary)):
        return None
    # The mapping has looked these nodes up, so a triple about one may change an axiom.
    if not knowledge.schema.consulted.isdisjoint(dictionary.terms(edited.subjects)):
        return None
    plain = knowledge.schema.plain
    if plain and plain.describes_blank(edited.subjects):
        return None
    if model.has_merges and dictionary.add(OWL.differentFrom) in edited.predicates:
        return None  # It may make an equality clash.
    revision = model.update(added, removed)
    if revision is None:
        return None
    compilation, layer = materialisation.compilation, knowledge.layers[0]
    demand = Demand(compilation, 0)
    if layer.module is not None:
        demand.add_names(names_in_data(added, dictionary))
        demand.add_values(model)
    if not layer.tbox.recorded.keys().isdisjoint(revision.predicates):
        demand.add_combinations(model)
    if knowledge.options.dl and causes_of_cases(materialisation, 0):
        return None
    if demand.is_met and layer.compiler.classification.dependencies.possible:
        hierarchy, is_finished = demand.hierarchy(model)
        is_same = all(
            map(np.array_equal, hierarchy.triples, materialisation.hierarchies[0].triples)
        )
        if not is_same or is_finished != materialisation.is_classified:
            return _replace(materialisation, demand, revision)
    if not layer.tbox.chain_witnesses.isdisjoint(revision.predicates):
        revision = revision._replace(touches_violations=True)
    return revision if demand.is_met else _replace(materialisation, demand, revision)


def _replace(
    materialisation: Materialisation[EmbeddedModel], demand: Demand, revision: Revision
) -> Revision | None:
    """Evaluate the edited data from the start, but keep the classified schema."""
    (model,) = materialisation.models
    before = model.conclusions().inferred([model.hierarchy])
    new = evaluate_again(materialisation, demand)
    if new.compilation.options.dl and causes_of_cases(new, 0):
        return None
    vars(materialisation).update(vars(new))
    (model,) = materialisation.models
    withdrawn = Triples.concatenate([before, revision.not_inferred])
    return Revision(model.conclusions().inferred([model.hierarchy]), withdrawn, True, ())


def snapshot(materialisation: Materialisation[EmbeddedModel]) -> Materialisation[EmbeddedModel]:
    """A materialisation that later updates of this one do not change."""
    if len(materialisation.models) > 1:  # Layers are never updated.
        return materialisation
    return replace(materialisation, models=[materialisation.models[0].snapshot()])
