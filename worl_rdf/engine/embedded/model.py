"""`EmbeddedModel`: one layer's model, as the pipeline reads, queries, explains and updates it."""

import copy
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from worl_rdf.datalog import (
    DIFFERENT_FROM,
    SAME_AS,
    Clause,
    Origin,
    Program,
    components_on_top,
)
from worl_rdf.engine.embedded.asserted import Asserted
from worl_rdf.engine.embedded.conclusions import Conclusions
from worl_rdf.engine.embedded.delete_rederive import DeleteRederive, RecomputationNeeded
from worl_rdf.engine.embedded.earlier_nodes import EarlierNodes
from worl_rdf.engine.embedded.hypotheses import Adapter, Hypotheses
from worl_rdf.engine.embedded.interpretation import Interpretation
from worl_rdf.engine.embedded.provenance import Provenance
from worl_rdf.engine.embedded.relation_store import Facts
from worl_rdf.engine.embedded.union_find import Partition
from worl_rdf.engine.embedded.universe import MISSING, Universe, ValueTest
from worl_rdf.engine.embedded.wrong_kinds import confirmed_row
from worl_rdf.engine.interface import Row, Task, Workload, is_exported, reads_domain
from worl_rdf.engine.limits import Limits
from worl_rdf.errors import LimitError
from worl_rdf.syntax import Predicate
from worl_rdf.terms import (
    BLANK,
    Change,
    Columns,
    Mask,
    Relation,
    Term,
    Triples,
    concatenate,
    distinct_rows,
    select,
)
from worl_rdf.translate import Individuals


class Revision(NamedTuple):
    """The triples that an update may have changed. A triple that is in both lists is inferred."""

    inferred: Triples
    not_inferred: Triples
    touches_violations: bool
    """Whether the violations or the diagnostics may have changed."""
    predicates: Collection[Predicate]
    """Those whose true facts may have changed."""


class EmbeddedModel:
    """A `Model` that also offers `match`, `assuming`, `hypotheses`, `why` and `update`.

    Those take and give columns of ids, since they may handle as many rows as the data has.
    """

    max_scanned: int | None = None

    def __init__(
        self,
        workload: Workload,
        task: Task["EmbeddedModel"],
        asserted: Asserted,
        universe: Universe,
        limits: Limits,
        earlier_nodes: EarlierNodes,
    ) -> None:
        self._earlier_nodes = earlier_nodes
        self.asserted = asserted
        """The whole input, of which this layer may see only a part."""
        self._workload = workload
        self._dictionary = workload.dictionary
        self._task = task
        self._data = asserted.facts if task.sources is None else self._data_of_layer(task.sources)
        self.hierarchy = self._facts_of(task.hierarchy)
        """The facts that classification inferred."""
        self._domain = Facts()
        """The facts of `owl:Thing` and `owl:NamedIndividual`, once somebody needs them."""
        self._individuals: Individuals | None = None
        self._dred: DeleteRederive | None = None

        program = task.program(self._data.predicates)
        if task.needs_domain:
            self._find_domain()
        given = [self._data, self.hierarchy, self._domain, Facts(task.further_facts)]
        self._model = Interpretation(program, given, universe, limits)

    @property
    def program(self) -> Program:
        return self._model.program

    @property
    def has_merges(self) -> bool:
        return bool(self._model.partition)

    @property
    def merged_names(self) -> int:
        """How many names are not the representative of their individual."""
        representatives, names = self._model.partition.classes.members.rows()
        return int(np.count_nonzero(representatives != names))

    def size(self, predicate: Predicate) -> int:
        return self._model.true[predicate].size

    def scan(
        self, predicates: Iterable[Predicate], *, undefined: bool
    ) -> dict[Predicate, list[Row]]:
        model = self._model
        if undefined:
            facts = {it: model.undefined_rows(it) for it in predicates if it in model.possible}
        else:
            facts = {it: model.true[it].rows() for it in predicates if self.size(it)}
        return {
            predicate: self._terms(select(rows, np.lexsort(rows[::-1])))
            for predicate, rows in facts.items()
            if len(rows[0])
        }

    def names(self, representatives: Collection[Term]) -> dict[Term, list[Term]]:
        if not self.has_merges:
            return {}
        classes = self._model.partition.classes
        ids = self._dictionary.add_all(list(representatives))
        _, (members,) = classes.expand([ids[classes.is_grouped(ids)]])
        members = np.sort(members)
        found: dict[Term, list[Term]] = {}
        for representative, name in self._terms([classes.key_of(members), members]):
            found.setdefault(representative, []).append(name)
        return found

    def representatives(self, names: Collection[Term], *, stated: bool = False) -> dict[Term, Term]:
        partition = self._model.partition
        if stated:
            partition = Partition()
            if SAME_AS in self._data and self._data[SAME_AS].size:
                partition.merge(*self._data[SAME_AS].rows())
        if not partition:
            return {}
        found = partition.find(self._dictionary.add_all(list(names)))
        return dict(zip(names, self._dictionary.terms(found), strict=True))

    def merged_differences(self) -> list[Row]:
        if DIFFERENT_FROM not in self._data:
            return []
        left, right = self._data[DIFFERENT_FROM].rows()
        find = self._model.partition.find
        return self._terms(select([left, right], find(left) == find(right)))

    @property
    def limits(self) -> Limits:
        return self._model.limits

    @property
    def given_predicates(self) -> list[Predicate]:
        return [predicate for facts in self._model.given for predicate in facts.predicates]

    def facts(self, predicate: Predicate) -> Relation:
        """The true facts, which the caller must not change."""
        return self._model.true[predicate]

    def stated(self, predicate: Predicate) -> Columns:
        """The facts that the layer has from the input and from the layers below, as given."""
        is_given = predicate in self._data
        return self._data[predicate].rows() if is_given else concatenate([], predicate.arity)

    def undefined_rows(self, predicate: Predicate) -> Columns:
        return self._model.undefined_rows(predicate)

    def with_all_names(self, rows: Columns) -> Columns:
        return self._model.partition.classes.expand(rows)[1]

    def holds(self, predicate: Predicate, rows: Columns) -> Mask:
        """Which of the rows are true facts. They may use any name of an individual."""
        return self.facts(predicate).contains(list(map(self._model.partition.find, rows)))

    def load_domain(self) -> None:
        """Call it before reading `owl:Thing`, whose facts are found only on demand."""
        if self._individuals is None:
            self._find_domain()
            model = self._model
            for predicate in self._domain.predicates:
                rows = list(map(model.partition.find, self._domain[predicate].rows()))
                for facts in (model.true, model.possible):
                    if predicate in facts:  # It may have the individuals that rules have made.
                        facts[predicate] = facts[predicate].copy()
                        facts[predicate].add(rows)

    def conclusions(self) -> Conclusions:
        return Conclusions(self._workload, self._model, self.asserted.facts)

    def match(self, clauses: Sequence[Clause], answer: Predicate) -> tuple[Columns, Columns]:
        """Evaluate a query's clauses on top of the model, which stays as it is.

        It gives the true and the undefined facts of `answer`, with every name of an individual.
        """
        if reads_domain(clauses):
            self.load_domain()
        model = self._model.extended(components_on_top(clauses, self.program))
        classes, max_facts = model.partition.classes, model.limits.max_facts

        def with_all_names(rows: Columns) -> Columns:
            if classes and len(rows[0]) and classes.expanded_size(rows) > max_facts:
                raise LimitError("too many answers", "max_facts", max_facts, "query")
            return distinct_rows(classes.expand(rows)[1])

        true, undefined = model.true[answer].rows(), model.undefined_rows(answer)
        return with_all_names(true), with_all_names(undefined)

    def assuming(
        self, program: Program, facts: Iterable[tuple[Predicate, Columns]], max_facts: int
    ) -> "EmbeddedModel":
        """The model of another program, over the facts that this one was given and these too."""
        limits = Limits(max_facts, self.limits.max_new_values)
        given = [*self._model.given, Facts(facts)]
        return self.with_interpretation(
            Interpretation(program, given, self._model.universe, limits)
        )

    def hypotheses(
        self, adapt: Adapter, background: Iterable[tuple[Predicate, Columns]]
    ) -> Hypotheses:
        return Hypotheses(self._model, adapt, Facts(background))

    def with_interpretation(self, interpretation: Interpretation) -> "EmbeddedModel":
        clone = copy.copy(self)
        clone._model = interpretation
        return clone

    def set_hierarchy(self, triples: Triples) -> None:
        """Replace the given hierarchy by a larger one. No clause may read it."""
        for predicate, rows in self._workload.encoding.facts(triples):
            self.hierarchy.add(predicate, rows)
            if predicate in self._model.true:
                self._model.true[predicate].add(list(map(self._model.partition.find, rows)))

    def with_hierarchy(self, triples: Triples) -> "EmbeddedModel":
        """Like `set_hierarchy`, on a copy."""
        clone = copy.copy(self)
        clone.hierarchy = self.hierarchy.copy()
        given = [clone.hierarchy if it is self.hierarchy else it for it in self._model.given[:-1]]
        clone._model = self._model.snapshot(given)
        clone.set_hierarchy(triples)
        return clone

    def why(self) -> Provenance:
        return Provenance(self._model)

    def tests_given_wrong_kinds(self) -> list[tuple[Origin, ValueTest]]:
        """The tests, in any layer, that some values failed for being of the wrong kind."""
        return list(self._model.universe.wrong_kind_rows)

    def values_of_wrong_kind(self, test: ValueTest, clause: Clause) -> list[Term]:
        """Arguments of the wrong kind for the test that match the rest of the clause's body."""
        rows = sorted(self._model.universe.wrong_kind_rows[clause.origin, test])
        row = confirmed_row(test, rows, clause, self._model) or ()
        return [self._dictionary.term(term_id) for term_id in row if term_id != MISSING]

    def update(self, added: Triples, removed: Triples) -> Revision | None:
        """Follow an edit of the data by delete-and-rederive. This must be the only layer.

        The added triples must be new, the removed ones present, and none may repeat. After None
        or an exception the model is unusable, and the caller must materialise again.
        """
        edits = [(self._data, *change) for change in self._changes(added, removed)]
        if self._individuals is not None:
            edits += ((self._domain, *it) for it in self._individuals.update(added, removed))
        self.asserted.record_edit(added, removed)
        self._dred = self._dred or DeleteRederive(self._model)
        had_undefined_members = self._has_undefined_members()
        try:
            consequences = self._dred.apply(edits)
        except RecomputationNeeded:
            return None
        if self._earlier_nodes and self._has_blank_nodes(added, removed):
            found = self._earlier_nodes.find(self.asserted.facts)
            if found != self._model.universe.earlier_nodes:
                return None
        changes = [*consequences.items(), *((predicate, change) for _, predicate, change in edits)]
        touched = ((predicate, rows) for predicate, change in changes for rows in change)
        touches_violations = any(it in self.program.constraints for it in consequences)
        touches_violations |= had_undefined_members or self._has_undefined_members()
        return Revision(
            *self.conclusions().review(touched), touches_violations, consequences.keys()
        )

    def snapshot(self) -> "EmbeddedModel":
        """A copy that later updates of this model do not change. It shares the sorted rows."""
        clone = copy.copy(self)
        clone.asserted = self.asserted.copy()
        clone._data, clone._domain = clone.asserted.facts, self._domain.copy()
        clone._model = self._model.snapshot(
            [clone._data, clone.hierarchy, clone._domain, Facts(self._task.further_facts)]
        )
        clone._dred = None
        return clone

    def _has_undefined_members(self) -> bool:
        return not self.program.aggregated.isdisjoint(self._model.possible)

    def _has_blank_nodes(self, *triples: Triples) -> bool:
        kinds = self._dictionary.kinds()
        return any((kinds[ids] == BLANK).any() for part in triples for ids in part)

    def _facts_of(self, triples: Triples) -> Facts:
        return Facts(self._workload.encoding.facts(triples) if triples.size else ())

    def _data_of_layer(self, sources: Sequence[int]) -> Facts:
        data = Facts(self._workload.encoding.facts(self._triples_of(sources)))
        for below in self._task.below:
            for predicate, rows in below._exported():
                data.add(predicate, rows)
        return data

    def _exported(self) -> Iterator[tuple[Predicate, Columns]]:
        """What the layers above see of this one: the user's predicates, and the equalities."""
        for predicate in dict.fromkeys([*self.given_predicates, *self._model.true]):
            if is_exported(predicate):
                yield predicate, self.facts(predicate).rows()
        yield SAME_AS, self._model.partition.classes.members.rows()

    def _find_domain(self) -> None:
        sources = self._task.domain_sources
        triples = self.asserted.triples if sources is None else self._triples_of(sources)
        self._individuals = Individuals(self._task.domain, self._dictionary)
        for predicate, change in self._individuals.first(Triples(*distinct_rows(triples))):
            self._domain.add(predicate, change.gained)

    def _triples_of(self, sources: Sequence[int]) -> Triples:
        documents = self._workload.loaded.documents
        return Triples.concatenate([documents[source].triples for source in sources])

    def _changes(self, added: Triples, removed: Triples) -> Iterator[tuple[Predicate, Change]]:
        for predicate, rows in self._workload.encoding.facts(added):
            yield predicate, Change(rows, concatenate([], predicate.arity))
        for predicate, rows in self._workload.encoding.facts(removed):
            yield predicate, Change(concatenate([], predicate.arity), rows)

    def _terms(self, rows: Columns) -> list[Row]:
        return list(zip(*map(self._dictionary.terms, rows), strict=True))
