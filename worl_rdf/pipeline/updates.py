"""Keeps a materialisation up to date as data triples are added and removed."""

from dataclasses import replace

import numpy as np

from worl_rdf.dl import names_in_data
from worl_rdf.engine import EmbeddedModel, Revision
from worl_rdf.mapping import is_list_link, is_schema, list_cells
from worl_rdf.pipeline.case_layers import causes_of_cases
from worl_rdf.pipeline.demand import Demand
from worl_rdf.pipeline.evaluation import Materialisation
from worl_rdf.pipeline.materialisation import evaluate_again
from worl_rdf.pipeline.negation_classes import negation_members
from worl_rdf.syntax import features_of
from worl_rdf.terms import BLANK, OWL, Triples
from worl_rdf.values import Feature


def update(
    materialisation: Materialisation[EmbeddedModel],
    added: Triples,
    removed: Triples,
    first_new_id: int | None = None,
) -> Revision | None:
    """Follow an edit of the input, or return None if it needs a new materialisation.

    The added triples must be new, the removed ones present, and none may repeat. After None or an
    exception, `materialisation` must not be used again. The terms from `first_new_id` on have
    never occurred before.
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
    is_link = is_list_link(edited, dictionary)
    if (is_schema(edited, dictionary) & ~is_link).any():
        return None
    if any(negation_members(added, knowledge, dictionary)):
        return None
    if is_link.any() and not _follow_lists(materialisation, added, removed, first_new_id):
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


def _follow_lists(
    materialisation: Materialisation[EmbeddedModel],
    added: Triples,
    removed: Triples,
    first_new_id: int | None,
) -> bool:
    """Show the built-ins the edited lists. False if an axiom or an earlier answer may change."""
    compilation = materialisation.compilation
    knowledge, dictionary = compilation.knowledge, compilation.dictionary
    gained, lost = (it.subjects[is_list_link(it, dictionary)] for it in (added, removed))
    if knowledge.schema.mentions_any(np.concatenate([gained, lost])):
        return False
    knowledge.environment.are_lists_edited = True
    conditions = (it for clause in compilation.clauses[0] for it in clause.body)
    features = {feature for it in conditions for feature in features_of(it)}
    if features.isdisjoint([Feature.READS_LISTS, Feature.GIVES_LIST]):
        return True
    # No built-in has been asked about a new blank node, unless a rule can make the same list.
    if len(lost) or first_new_id is None or Feature.GIVES_LIST in features:
        return False
    if (gained < first_new_id).any() or (dictionary.kinds()[gained] != BLANK).any():
        return False
    knowledge.environment.lists.add_stated(list_cells(added, dictionary))
    return True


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
