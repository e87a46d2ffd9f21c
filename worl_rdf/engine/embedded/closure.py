"""The asserted, inferred and undefined triples of a run, as columns of ids."""

import copy
from collections.abc import Collection, Sequence
from os import PathLike
from typing import BinaryIO

import numpy as np

from worl_rdf.datalog import OWL_THING
from worl_rdf.engine.embedded.model import EmbeddedModel
from worl_rdf.engine.interface import Row, Status, Workload
from worl_rdf.hierarchy import DirectFilter
from worl_rdf.mapping import Schema, Usage, usage_in
from worl_rdf.rdf import TripleIndex, TripleSet, open_output, output_format, write_triples
from worl_rdf.terms import Term, Triples, from_tuples, select


class EmbeddedClosure:
    def __init__(self, workload: Workload, models: Sequence[EmbeddedModel]) -> None:
        self._workload = workload
        self._dictionary = workload.dictionary
        self._top = top = models[-1]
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
        return TripleSet(self._parts[status], self._workload.loaded.nodes, self._indexes[status])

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
        if not ids:
            return False
        self._top.load_domain()
        return bool(self._top.holds(OWL_THING, from_tuples([ids]))[0])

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
            triples, prefixes = self.triples(statuses), self._workload.prefixes.namespaces
            format = output_format(format)
            write_triples(triples, self._dictionary, destination, format, prefixes, needed_prefixes)

    def _known_ids(self, terms: Collection[Term]) -> tuple[int, ...]:
        return tuple(it for it in map(self._dictionary.find, terms) if it is not None)
