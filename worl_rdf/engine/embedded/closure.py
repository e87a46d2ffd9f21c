"""The asserted, inferred and undefined triples of a run, as columns of ids."""

import copy
from collections.abc import Callable, Collection, Sequence
from functools import partial
from os import PathLike
from typing import BinaryIO

import numpy as np

from worl_rdf.datalog import OWL_THING
from worl_rdf.engine.embedded.model import EmbeddedModel
from worl_rdf.engine.interface import Row, Status, Workload
from worl_rdf.hierarchy import DirectFilter
from worl_rdf.mapping import Schema, Usage, usage_in
from worl_rdf.rdf import TripleIndex, TripleSet, open_output, output_format, write_triples
from worl_rdf.terms import Ids, Mask, Term, Triples, select


class EmbeddedClosure:
    def __init__(self, workload: Workload, models: Sequence[EmbeddedModel]) -> None:
        self._nodes = workload.loaded.nodes
        self._namespaces = workload.prefixes.namespaces
        self._dictionary = workload.dictionary
        top = models[-1]
        self._are_individuals: Callable[[Ids], Mask] = partial(_are_individuals, top)
        self._parts = {
            Status.ASSERTED: top.asserted.triples,
            Status.INFERRED: top.conclusions().inferred(model.hierarchy for model in models),
            Status.UNDEFINED: top.conclusions().undefined(),
        }
        self._indexes = {status: TripleIndex(triples) for status, triples in self._parts.items()}

    def triples(self, statuses: Collection[Status]) -> Triples:
        parts = [self._parts[status] for status in statuses]
        return parts[0] if len(parts) == 1 else Triples.concatenate(parts)

    def size(self, statuses: Collection[Status]) -> int:
        return sum(self._parts[status].size for status in statuses)

    def triple_set(self, status: Status) -> TripleSet:
        return TripleSet(self._parts[status], self._nodes, self._indexes[status])

    def status(self, triple: Row) -> Status | None:
        ids = list(map(self._dictionary.find, triple))
        # An inferred triple is never asserted, and finding it spares the index of the whole input.
        for status in (Status.INFERRED, Status.ASSERTED, Status.UNDEFINED):
            if self._indexes[status].has(ids):
                return status
        return None

    def scan(
        self,
        statuses: Collection[Status],
        predicate: Term,
        objects: Collection[Term],
        limit: int | None = None,
    ) -> list[Row]:
        triples = self.triples(statuses)
        has_predicate = self._dictionary.matches(triples.predicates, predicate)
        rows = np.flatnonzero(has_predicate & np.isin(triples.objects, self._known_ids(objects)))
        return list(zip(*map(self._dictionary.terms, select(triples, rows[:limit])), strict=True))

    def direct(self) -> "EmbeddedClosure":
        true = self.triples([Status.ASSERTED, Status.INFERRED])
        inferred = DirectFilter(true, self._dictionary).direct(self._parts[Status.INFERRED], true)
        reduced = copy.copy(self)
        reduced._parts = self._parts | {Status.INFERRED: inferred}
        reduced._indexes = self._indexes | {Status.INFERRED: TripleIndex(inferred)}
        return reduced

    def is_individual(self, term: Term) -> bool:
        ids = self._known_ids([term])
        return bool(ids and self._are_individuals(np.array(ids, np.uint32))[0])

    def without_model(self) -> "EmbeddedClosure":
        """A copy that can be pickled."""
        ids = np.arange(len(self._dictionary), dtype=np.uint32)
        clone = copy.copy(self)
        clone._are_individuals = partial(np.isin, test_elements=ids[self._are_individuals(ids)])
        return clone

    def usage(self, schema: Schema) -> Usage:
        return usage_in(self._parts[Status.ASSERTED], schema, self._dictionary)

    def write(
        self,
        statuses: Collection[Status],
        destination: str | PathLike[str] | BinaryIO,
        format: str | None,
        needed_prefixes: Collection[str],
    ) -> None:
        if isinstance(destination, str | PathLike):
            format = output_format(format, destination)
            with open_output(destination) as stream:
                self.write(statuses, stream, format, needed_prefixes)
        else:
            triples, prefixes = self.triples(statuses), self._namespaces
            format = output_format(format)
            write_triples(triples, self._dictionary, destination, format, prefixes, needed_prefixes)

    def _known_ids(self, terms: Collection[Term]) -> tuple[int, ...]:
        return tuple(it for it in map(self._dictionary.find, terms) if it is not None)


def _are_individuals(model: EmbeddedModel, ids: Ids) -> Mask:
    model.load_domain()
    return model.holds(OWL_THING, [ids])
