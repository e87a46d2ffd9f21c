"""Picks the schema triples out of id columns, without making an object for each data triple."""

from collections.abc import Collection, Iterator

import numpy as np

from worl_rdf.mapping.expressions import ExpressionReader
from worl_rdf.mapping.plain_axioms import PlainAxioms, find_plain_axioms
from worl_rdf.mapping.rdf_lists import is_list_link, reached_through_lists
from worl_rdf.mapping.schema import Schema, SchemaTriple, Source
from worl_rdf.mapping.vocabulary import (
    is_documentation,
    is_schema_class,
    is_schema_predicate,
    is_worl_term,
)
from worl_rdf.options import Options
from worl_rdf.rdf import Input
from worl_rdf.terms import (
    BLANK,
    OWL,
    RDF,
    WORL,
    Ids,
    Mask,
    Prefixes,
    Term,
    TermDictionary,
    Triples,
    distinct_keys,
    is_blank,
    select,
)


def is_schema(triples: Triples, dictionary: TermDictionary) -> Mask:
    """Which of the triples spell axioms, declarations or lists. The others are data."""
    term = dictionary.term
    names = [i for i in distinct_keys(triples.predicates).tolist() if is_schema_predicate(term(i))]
    found = np.isin(triples.predicates, names)
    typed = np.flatnonzero(triples.predicates == dictionary.add(RDF.type))
    classes = triples.objects[typed]
    kinds = [i for i in distinct_keys(classes).tolist() if is_schema_class(term(i))]
    found[typed[np.isin(classes, kinds)]] = True
    return found


def expression_nodes(schema: Triples, dictionary: TermDictionary) -> Ids:
    """The nodes of these schema triples that may be expressions: blank ones, and restrictions."""
    nodes = np.concatenate([schema.subjects, schema.objects])
    restrictions = schema.subjects[dictionary.matches(schema.predicates, OWL.onProperty)]
    return distinct_keys(np.concatenate([nodes[dictionary.kinds()[nodes] == BLANK], restrictions]))


def read_schema(loaded: Input, options: Options, *, keep_plain: bool) -> Schema:
    """The input's schema. With `keep_plain`, its plain axioms may stay columns, in `plain`."""
    selection, max_depth = _Selection(loaded, loaded.display_prefixes(options)), options.max_depth
    excluded: set[Term] = set()
    while keep_plain and (found := selection.plain_axioms(excluded, max_depth)):
        plain, set_aside = found
        schema = selection.schema(selection.is_schema & ~set_aside, plain)
        if schema.as_written or any(map(is_blank, marked := _closed_world_subjects(schema))):
            break
        # Only the rest of the schema can tell that a name is no ordinary class or property.
        special = plain.mentions([*marked, *_special_names(schema, max_depth)])
        if excluded.issuperset(special):
            return schema
        excluded.update(special)
    return selection.schema(selection.is_schema, None)


def _closed_world_subjects(schema: Schema) -> list[Term]:
    """The subjects of the axioms that are annotated with `worl:closedWorld`."""
    marks = schema.by_predicate[WORL.closedWorld]
    return [it for mark in marks for it in schema.objects(mark.subject, OWL.annotatedSource)]


def _special_names(schema: Schema, max_depth: int) -> Iterator[Term]:
    reader = ExpressionReader(schema, max_depth)
    yield from reader.ranges.definitions
    for name, description in schema.descriptions.items():
        if not is_blank(name) and (
            any(is_worl_term(key) and key != WORL.rule for key in description)
            or reader.ranges.is_datatype(name)
            or reader.is_data_property(name)
        ):
            yield name


class _Selection:
    """The schema triples of all documents, and the data triples about their expressions."""

    def __init__(self, loaded: Input, prefixes: Prefixes) -> None:
        self._prefixes = prefixes
        self._loaded = loaded
        self._dictionary = dictionary = loaded.dictionary
        documents = [document.triples for document in loaded.documents]
        masks = [is_schema(triples, dictionary) for triples in documents]
        parts = [Triples(*select(it, mask)) for it, mask in zip(documents, masks, strict=True)]
        is_node = np.zeros(len(dictionary), np.bool_)
        is_node[nodes := expression_nodes(Triples.concatenate(parts), dictionary)] = True
        sizes = [part.size for part in parts]
        for triples, mask in zip(documents, masks, strict=True) if len(nodes) else ():
            parts.append(Triples(*select(triples, is_node[triples.subjects] & ~mask)))
        self._triples = Triples.concatenate(parts)
        self.is_schema = np.arange(self._triples.size) < sum(sizes)
        self._sources = np.zeros(self._triples.size, np.uint32)
        self._sources[self.is_schema] = np.arange(len(sizes)).repeat(sizes)
        self._is_node = self._leave_out_data_lists()

    def plain_axioms(
        self, excluded: Collection[Term], max_depth: int
    ) -> tuple[PlainAxioms, Mask] | None:
        return find_plain_axioms(
            self._triples, self._sources, self.is_schema, self._dictionary, excluded, max_depth
        )

    def schema(self, rows: Mask, plain: PlainAxioms | None) -> Schema:
        loaded, dictionary = self._loaded, self._dictionary
        chosen = Triples(*select(self._triples, rows))
        triples = map(SchemaTriple, *map(dictionary.terms, chosen), self._sources[rows].tolist())
        sources = [Source(d.name, d.prefixes, d.base, d.locate) for d in loaded.documents]
        return Schema(triples, self._said_of(chosen), sources, self._prefixes, self._is_node, plain)

    def _leave_out_data_lists(self) -> Mask:
        """Returns which ids are subjects or objects of the schema that remains."""
        triples, dictionary = self._triples, self._dictionary
        is_link = is_list_link(triples, dictionary)
        is_start = self.is_schema & ~is_link
        for part in (RDF.subject, RDF.object):  # OWL's drafts reify axioms with these.
            is_start |= dictionary.matches(triples.predicates, part)
        starts = np.concatenate(select([triples.subjects, triples.objects], is_start))
        is_reached = reached_through_lists(starts, Triples(*select(triples, is_link)), dictionary)
        self.is_schema &= is_reached[triples.subjects]
        return is_reached

    def _said_of(self, schema: Triples) -> list[tuple[Term, Term, Term]]:
        """The triples about its expressions that are neither schema nor documentation.

        They may be misspelt parts of the expression.
        """
        dictionary = self._dictionary
        said = Triples(*select(self._triples, ~self.is_schema))
        predicates = distinct_keys(said.predicates).tolist()
        may_matter = [it for it in predicates if not is_documentation(dictionary.term(it))]
        rows = np.isin(said.predicates, may_matter)
        rows &= np.isin(said.subjects, expression_nodes(schema, dictionary), kind="table")
        return list(zip(*map(dictionary.terms, select(said, rows)), strict=True))
