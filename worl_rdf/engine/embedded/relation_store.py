"""Maps from predicates to their relations, which build a relation only when it is first read."""

from collections.abc import Callable, Iterable, Mapping

from worl_rdf.syntax import Predicate
from worl_rdf.terms import Columns, Ids, Relation, concatenate, distinct_rows


class Store(dict[Predicate, Relation]):
    """Calls `load` for a predicate that it does not have yet, and keeps the result."""

    def __init__(self, load: Callable[[Predicate], Relation]) -> None:
        self._load = load

    def __missing__(self, predicate: Predicate) -> Relation:
        relation = self[predicate] = self._load(predicate)
        return relation


class Overlay(dict[Predicate, Relation]):
    """Holds the relations that differ from those of `below`, and reads the others from there."""

    def __init__(self, below: Mapping[Predicate, Relation]) -> None:
        self._below = below

    def __missing__(self, predicate: Predicate) -> Relation:
        return self._below[predicate]


class Facts:
    """The given facts (the EDB). A predicate's rows are sorted only when it is read."""

    def __init__(self, batches: Iterable[tuple[Predicate, Columns]] = ()) -> None:
        self._unsorted: dict[Predicate, list[Columns]] = {}
        self._relations: dict[Predicate, Relation] = {}
        for predicate, rows in batches:
            self.add(predicate, rows)

    def copy(self) -> "Facts":
        clone = Facts()
        clone._unsorted = {predicate: list(rows) for predicate, rows in self._unsorted.items()}
        clone._relations = {predicate: rows.copy() for predicate, rows in self._relations.items()}
        return clone

    @property
    def predicates(self) -> list[Predicate]:
        return list(self._unsorted)

    def __contains__(self, predicate: Predicate) -> bool:
        return predicate in self._unsorted

    def add(self, predicate: Predicate, rows: Columns) -> None:
        self._unsorted.setdefault(predicate, []).append(rows)

    def missing(self, predicate: Predicate, rows: Columns) -> list[Ids]:
        """Those of `rows` that are not facts of the predicate, without repeats."""
        return self[predicate].missing(rows) if predicate in self else distinct_rows(rows)

    def __getitem__(self, predicate: Predicate) -> Relation:
        if predicate not in self._relations:
            self._relations[predicate] = Relation(predicate.arity)
        if self._unsorted.get(predicate):
            self._relations[predicate].add(concatenate(self._unsorted[predicate], predicate.arity))
            self._unsorted[predicate].clear()
        return self._relations[predicate]
