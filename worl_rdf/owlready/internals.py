"""Wraps owlready2's private names and SQL tables, so that no other module depends on them.

A storid is owlready2's number for a term: positive for an IRI, negative for a blank node.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeAlias

import owlready2
from owlready2 import base, reasoning
from owlready2.namespace import CURRENT_NAMESPACES

World: TypeAlias = Any
Ontology: TypeAlias = Any
Entity: TypeAlias = Any

_LAST_BUILT_IN = 300
"""The storids up to this one are owlready2's own, such as that of `Thing`."""


class StoredLiteral(NamedTuple):
    value: str | int | float | None
    datatype: int | str
    """A storid, `@` and a language tag, or 0 for none."""


def open_ontology(world: World | None = None) -> Ontology | None:
    """The ontology of the innermost `with` block. With `world`, only that world's count."""
    ontologies = (namespace.ontology for namespace in reversed(CURRENT_NAMESPACES.get() or ()))
    return next((item for item in ontologies if world is None or item.world is world), None)


@contextmanager
def writing_to(ontology: Ontology | None) -> Iterator[None]:
    """Like `with ontology`, but it does not mark the ontology as loaded."""
    token = CURRENT_NAMESPACES.set([] if ontology is None else [ontology])
    try:
        yield
    finally:
        CURRENT_NAMESPACES.reset(token)


@contextmanager
def unlocked(world: World) -> Iterator[None]:
    """Give up one level of the write lock, if it is held."""
    is_locked = world.graph.has_write_lock()
    if is_locked:
        world.graph.release_write_lock()
    try:
        yield
    finally:
        if is_locked:
            world.graph.acquire_write_lock()


def iris_by_storid(world: World) -> dict[int, str]:
    return dict(world.graph.execute("SELECT storid, iri FROM resources"))


def storid_of(world: World, iri: str) -> int:
    """The IRI's storid, which is created if the IRI is new to the world."""
    return int(world._abbreviate(iri))


def object_rows(ontology: Ontology) -> Iterable[tuple[int, int, int]]:
    query = "SELECT s, p, o FROM objs WHERE c=? ORDER BY rowid"
    rows: Iterable[tuple[int, int, int]] = ontology.world.graph.execute(query, (ontology.graph.c,))
    return rows


def data_rows(ontology: Ontology) -> list[tuple[int, int, Any, int | str]]:
    query = "SELECT s, p, o, d FROM datas WHERE c=? ORDER BY rowid"
    return list(ontology.world.graph.execute(query, (ontology.graph.c,)))


def unstored_data_ranges(ontology: Ontology) -> Iterator[tuple[int, int, int]]:
    """The `swrl:dataRange` triples that `set_as_rule` leaves only on the Python objects."""
    world = ontology.world
    for atom in ontology._get_obj_triples_po_s(base.rdf_type, base.swrl_datarange_atom):
        loaded = world._entities.get(atom)
        kind = None if loaded is None else vars(loaded).get("datarange")
        storid = getattr(kind, "storid", None) or base._universal_datatype_2_abbrev.get(kind)
        if storid and not world._has_obj_triple_spo(atom, base.swrl_datarange, None):
            yield atom, base.swrl_datarange, storid


def reparent(
    target: Ontology,
    kind: str,
    parents: Mapping[int, Sequence[int]],
    equivalents: Mapping[int, Sequence[int]],
    debug: int,
) -> None:
    """Store every given parent and equivalent, and update the loaded Python objects.

    `kind` is `class`, `property` or `individual`.
    """
    _add_links(target, reasoning._TYPE_2_IS_A[kind], parents)
    kinds = dict.fromkeys([*parents, *equivalents], kind)
    loaded = _LoadedChildren(target.world, parents)
    reasoning._apply_reasoning_results(target.world, target, debug, loaded, equivalents, kinds)


def _add_links(target: Ontology, predicate: int, links: Mapping[int, Sequence[int]]) -> None:
    """Store the triples that the world lacks. owlready2 would take two queries for each."""
    if not links:
        return
    graph = target.world.graph
    stored = set(graph.execute("SELECT s, o FROM objs WHERE p=?", (predicate,)))
    rows = [
        (target.graph.c, subject, predicate, value)
        for subject, values in links.items()
        for value in values
        if (subject, value) not in stored and subject > _LAST_BUILT_IN
    ]
    if rows:
        graph.db.executemany("INSERT OR IGNORE INTO objs VALUES (?, ?, ?, ?)", rows)
        graph.analyze()


class _LoadedChildren(NamedTuple):
    """The parents of only those entities that have a Python object to update."""

    world: World
    parents: Mapping[int, Sequence[int]]

    def items(self) -> Iterator[tuple[int, Sequence[int]]]:
        """A generator, since owlready2 loads the parents of each, which may be children too."""
        entities = self.world._entities
        return (item for item in self.parents.items() if item[0] in entities)


def add_type(target: Ontology, subject: int, kind: int) -> None:
    """Store an `rdf:type` triple, without changing any Python object."""
    if not target.world._has_obj_triple_spo(subject, base.rdf_type, kind):
        target._add_obj_triple_spo(subject, base.rdf_type, kind)


def has_object_value(world: World, subject: int, prop: Entity, value: int) -> bool:
    """Whether the triple is stored, either as it is or under the inverse property."""
    if world._has_obj_triple_spo(subject, prop.storid, value):
        return True
    inverse = prop._inverse_property
    return bool(inverse and world._has_obj_triple_spo(value, inverse.storid, subject))


def has_data_value(world: World, subject: int, prop: Entity, literal: StoredLiteral) -> bool:
    """Whether the value is stored for this subject and property, under any datatype."""
    return bool(world._has_data_triple_spod(subject, prop.storid, literal.value))


def add_object_values(
    target: Ontology, values: Sequence[tuple[int, Entity, int]], debug: int
) -> None:
    reasoning._apply_inferred_obj_relations(target.world, target, debug, values)
    # owlready2 does not clear the cached inverse values of a property with no named inverse.
    for _, prop, value in values:
        loaded = target.world._entities.get(value)
        if isinstance(loaded, owlready2.Thing):
            vars(loaded).pop(f"INVERSE_{prop.python_name}", None)


def add_data_values(
    target: Ontology, values: Sequence[tuple[int, Entity, StoredLiteral]], debug: int
) -> None:
    rows = [(subject, prop, *literal) for subject, prop, literal in values]
    reasoning._apply_inferred_data_relations(target.world, target, debug, rows)


def annotations_of(entity: Entity, iri: str) -> list[object]:
    ontology = entity.namespace.ontology
    storid = ontology.world._abbreviate(iri, False)
    rows = ontology.world._get_triples_sp_od(entity.storid, storid) if storid else ()
    return [ontology._to_python(*row) for row in rows]


def annotate(ontology: Ontology, entity: Entity, iri: str, value: object) -> None:
    """Annotate an entity. The property gets no Python object, which could hide the user's."""
    storid = storid_of(ontology.world, iri)
    ontology._add_obj_triple_spo(storid, base.rdf_type, base.owl_annotation_property)
    if isinstance(value, owlready2.Construct):
        value = value.__deepcopy__()
        value._set_ontology(ontology)  # type: ignore[attr-defined]
    stored, datatype = ontology._to_rdf(value)
    if datatype is None:
        ontology._add_obj_triple_spo(entity.storid, storid, stored)
    else:
        ontology._add_data_triple_spod(entity.storid, storid, stored, datatype)
