"""Checks a model against what its clauses were made for, and finds what only the data can classify.

Clauses cover the axioms that the data can reach, and the combinations of classes that it has. Both
are known in full only from the model, so evaluation and compilation take turns until they agree.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from worl_rdf.datalog import reachable
from worl_rdf.dl import CanonicalInstances, Hierarchy, Instances, Module, Names, names_to_try
from worl_rdf.engine import EmbeddedModel, violated_constraints
from worl_rdf.pipeline.compilation import Compilation
from worl_rdf.pipeline.knowledge_base import KnowledgeBase
from worl_rdf.syntax import Atom, Predicate, Rule, atom_of
from worl_rdf.terms import Ids, Term


class Demand:
    """Collects what the models of one layer need, beyond what its clauses cover."""

    def __init__(self, compilation: Compilation, number: int) -> None:
        self._compilation = compilation
        self._number = number
        self._layer = compilation.knowledge.layers[number]
        self._module: Module | None = self._layer.module
        self._has_new_rules = False

    @property
    def is_met(self) -> bool:
        return self._module is self._layer.module and not self._has_new_rules

    def knowledge(self) -> KnowledgeBase:
        """The knowledge base with clauses for all that has been collected."""
        return self._compilation.knowledge.recompiled(self._number, self._module)

    def add_names(self, names: Ids) -> None:
        if self._module is not None and len(names):
            self._module = self._module.with_names(names)

    def add_premises_of(self, name: Term) -> None:
        """Reach the axioms from which a fact of the class or property could follow."""
        if self._module is not None:
            read: defaultdict[Term, list[Term]] = defaultdict(list)
            for clause in self._layer.clauses:
                if isinstance(clause.head, Atom):
                    read[clause.head.name] += (it.name for it in map(atom_of, clause.body) if it)
            goals = self._compilation.dictionary.add_all(
                sorted(reachable([name], read.__getitem__))
            )
            self.add_names(self._module.modules.premises_of(goals))

    def add_values(self, model: EmbeddedModel) -> None:
        if self._module is not None:
            self.add_names(self._module.missed_values(model))

    def add_combinations(self, model: EmbeddedModel) -> None:
        layer = self._layer
        if layer.rewriting is not None and layer.tbox.recorded:
            found = _combinations(model, layer.tbox.recorded)
            self._has_new_rules |= layer.rewriting.cover(found)

    def add_model(self, model: EmbeddedModel) -> None:
        self.add_values(model)
        self.add_combinations(model)

    def hierarchy(self, model: EmbeddedModel) -> tuple[Hierarchy, bool]:
        """The layer's hierarchy with what rests on the data, and whether the budget was enough.

        It counts only if the demand `is_met` afterwards.
        """
        compilation, classification = self._compilation, self._layer.compiler.classification
        names = names_to_try(classification.dependencies, model, compilation.dictionary)
        # Instances settle the answer only if the Horn stage leaves no gap. Cases, which close the
        # gaps, do not apply a marked rule to unnamed elements.
        layer = self._layer
        is_marked = any(isinstance(it, Rule) and it.unnamed for it, _ in layer.compiler.axioms)
        if not names or (layer.needing_cases and not is_marked) or violated_constraints(model):
            return classification.hierarchy, True
        instances = instances_of(names, compilation)
        self.add_names(instances.names)
        if not self.is_met:
            return classification.hierarchy, False
        trials = CanonicalInstances(
            model,
            classification.hierarchy,
            instances,
            looks_forward=classification.dependencies.looks_forward,
            budget=compilation.options.max_saturation,
            inspect=self.add_model,
        )
        return classification.hierarchy.extended(trials.pairs()), trials.is_finished


def instances_of(names: Names, compilation: Compilation) -> Instances:
    is_data_property = compilation.knowledge.ontology.expressions.is_data_property
    return Instances.of(names, is_data_property, compilation.dictionary)


def _combinations(
    model: EmbeddedModel, atoms: Mapping[Predicate, int]
) -> Iterator[tuple[int, ...]]:
    """The distinct sets of these atoms that individuals have."""
    members = {it: model.facts(it).rows()[0] for it in atoms if model.size(it)}
    if not members:
        return
    # Two individuals keep the same number for as long as they are in the same classes.
    numbers = np.zeros(max(int(ids.max()) for ids in members.values()) + 1, np.int64)
    count = 1
    for ids in members.values():
        distinct, new = np.unique(numbers[ids], return_inverse=True)
        numbers[ids] = count + new
        count += len(distinct)
    kinds, examples = np.unique(numbers, return_index=True)
    is_example = np.zeros(len(numbers), np.bool_)
    is_example[examples[kinds > 0]] = True
    found: dict[int, dict[int, None]] = {}
    for predicate, ids in members.items():
        for example in ids[is_example[ids]].tolist():
            found.setdefault(example, {})[atoms[predicate]] = None
    yield from sorted(tuple(sorted(combination)) for combination in found.values())
