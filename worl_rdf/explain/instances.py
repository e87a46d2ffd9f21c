"""Sets up the canonical instance that shows a triple of the hierarchy, if that rests on the data.

The instance is a new member of the class, or a new pair of the property. The triple's explanation
is the proof of what follows for it.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from worl_rdf.dl import Names, guarded, inclusions_in
from worl_rdf.engine import EmbeddedModel, Fact, adapted, violated_constraints
from worl_rdf.errors import LimitError
from worl_rdf.pipeline import Materialisation, instances_of
from worl_rdf.syntax import Predicate
from worl_rdf.terms import RDFS, Term, as_tuples


class InstanceTrial(NamedTuple):
    materialisation: Materialisation[EmbeddedModel]
    """With the instance in the layer's model."""
    names: dict[Term, str]
    """How to show the instance."""
    goal: Fact
    """The fact to prove. It is a violation if there can be no instance."""


def instance_trials(
    materialisation: Materialisation[EmbeddedModel], layer: int, triple: tuple[Term, Term, Term]
) -> Iterator[InstanceTrial]:
    """One for each direction that the triple states."""
    compilation, model = materialisation.compilation, materialisation.models[layer]
    dictionary = compilation.dictionary
    model.load_domain()
    for subject, predicate, value in inclusions_in(triple):
        is_class = predicate == RDFS.subClassOf
        instance = instances_of(
            Names([subject], []) if is_class else Names([], [subject]), compilation
        )
        facts = [*instance.facts(dictionary), *instance.background(dictionary)]
        with suppress(LimitError):
            trial = model.assuming(adapted(model.program, guarded), facts, model.limits.max_facts)
            start, end = instance.starts.item(), instance.ends.item()
            row = {RDFS.subPropertyOf: (start, end), RDFS.range: (end,)}.get(predicate, (start,))
            goal = Fact(Predicate(value, len(row)), row)
            for constraint in violated_constraints(trial)[:1]:
                goal = Fact(constraint, next(as_tuples(trial.facts(constraint).rows())))
            models = [*materialisation.models[:layer], trial, materialisation.models[-1]]
            names = {dictionary.term(end): "[its value]", dictionary.term(start): "[anything]"}
            yield InstanceTrial(replace(materialisation, models=models), names, goal)
