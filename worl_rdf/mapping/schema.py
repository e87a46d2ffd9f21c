"""An index of the schema triples, and the exceptions for malformed or unusable axioms.

Schema triples are those that spell axioms, expressions, rules and declarations, as opposed to data.
The readers of this package look up nodes and lists in the `Schema`, which also shows and locates
triples for messages.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, Protocol, TypeAlias

from worl_rdf.errors import NOT_USED
from worl_rdf.mapping.draft_vocabularies import DraftRewriter, has_draft_terms
from worl_rdf.mapping.plain_axioms import PlainAxioms
from worl_rdf.mapping.vocabulary import (
    ANNOTATION_PROPERTIES,
    OWL_TERMS,
    RDF_TERMS,
    SWRL_TERMS,
    WORL_TERMS,
    is_documentation,
    is_worl_term,
    local_name,
    nearest,
)
from worl_rdf.terms import (
    OWL,
    RDF,
    Ids,
    Mask,
    Prefixes,
    Term,
    is_blank,
    is_iri,
    is_literal,
    is_reserved,
    literal_parts,
)

_KNOWN = OWL_TERMS | SWRL_TERMS | WORL_TERMS | {RDF.type}
_PREDICATES = {term for term in _KNOWN if local_name(term)[:1].islower()} | {RDF.first, RDF.rest}
_MOST_ITEMS_SHOWN = 4
_PROPERTY_KINDS = (OWL.ObjectProperty, OWL.DatatypeProperty)


class SchemaTriple(NamedTuple):
    """A schema triple, with the document that it comes from."""

    subject: Term
    predicate: Term
    object: Term
    source: int
    """The position of its document in `Schema.sources`."""


class Locate(Protocol):
    """A function that finds terms in the text of one document."""

    def __call__(self, terms: Sequence[Term], occurrence: tuple[int, int] | None = None) -> str:
        """The place in the document where these terms stand, as precisely as it is known.

        With `occurrence` as (n, total), the first term is a predicate that is used `total` times,
        and the place of use number n, from 0, is wanted.
        """


class Source(NamedTuple):
    """What the mapping needs to know of one input document."""

    name: str
    prefixes: dict[str, str]
    base: str | None
    locate: Locate


class Unreadable(Exception):
    """The base class of the faults that keep one axiom or rule from being read."""

    axiom: str | None = None
    """The axiom in readable syntax, if enough of it was read. If None, its triple is shown."""


class Malformed(Unreadable):
    """The triples do not form an expression or an axiom. The catcher adds the place."""


class WorlFault(Malformed):
    """A fault in the use of a `worl:` term. Unlike a fault in OWL, it stops the run."""


class Unusable(Unreadable):
    """The axiom is well formed, but outside our language. The message says why, and what to do."""


def malformed(cause: str, *predicates: Term) -> Malformed:
    """The exception for a misuse of these predicates: a `WorlFault` if one is a `worl:` term."""
    return WorlFault(cause) if any(map(is_worl_term, predicates)) else Malformed(cause)


Properties: TypeAlias = dict[Term, list[Term]]
"""The objects of one subject's triples, by predicate."""


class Schema:
    """The schema triples of all documents, by subject and by predicate.

    Triples in a draft's vocabulary are rewritten into OWL 2 first. `others` are the data triples
    about nodes that may be expressions; they serve to detect unknown predicates on those nodes, and
    to read the drafts' reified axioms.
    """

    def __init__(
        self,
        triples: Iterable[SchemaTriple],
        others: Sequence[tuple[Term, Term, Term]],
        sources: Sequence[Source],
        prefixes: Prefixes,
        is_node: Mask,
        plain: PlainAxioms | None = None,
    ) -> None:
        self._is_node = is_node
        self.plain = plain
        """The plain axioms of a large schema, whose triples are not among the others."""
        self.triples = list(dict.fromkeys(triples))
        self.as_written: dict[SchemaTriple, SchemaTriple] = {}
        """The original of each triple that was rewritten from a draft's vocabulary."""
        self.consulted: set[Term] = set()
        """Nodes whose data triples can affect the axioms: if those change, read the schema anew."""
        if has_draft_terms({term for triple in self.triples for term in triple[1:3]}):
            self._restate_drafts(others)
        self._other_predicates: dict[Term, list[Term]] = defaultdict(list)
        for subject, predicate, _ in others:
            self._other_predicates[subject].append(predicate)
        self._occurrences: dict[tuple[Term, int], dict[SchemaTriple, int]] = {}
        self.sources = sources
        self.prefixes = prefixes
        self.descriptions: dict[Term, Properties] = {}
        self.by_predicate: dict[Term, list[SchemaTriple]] = defaultdict(list)
        distinct = set()
        for triple in self.triples:
            self.by_predicate[triple.predicate].append(triple)
            if triple[:3] not in distinct:
                distinct.add(triple[:3])
                properties = self.descriptions.setdefault(triple.subject, {})
                properties.setdefault(triple.predicate, []).append(triple.object)

    def describe(self, node: Term) -> Properties:
        """The schema triples that have the node as subject."""
        return self.descriptions.get(node, {})

    def mentions_any(self, ids: Ids) -> bool:
        """Whether one is the subject or the object of a schema triple, plain axioms included."""
        return bool(self._is_node[ids[ids < len(self._is_node)]].any())

    def objects(self, node: Term, predicate: Term) -> Sequence[Term]:
        return self.describe(node).get(predicate, ())

    def optional(self, node: Term, predicate: Term) -> Term | None:
        """The node's one value for the predicate, or None. Several values raise `Malformed`."""
        values = self.objects(node, predicate)
        if len(values) > 1:
            shown = " and ".join(self.show(value, depth=1) for value in values[:2])
            cause = f"{self.name_of(node)} has more than one {self.show(predicate)}: {shown}"
            raise malformed(cause, predicate)
        return values[0] if values else None

    def required(self, node: Term, predicate: Term) -> Term:
        """The node's one value for the predicate. None, or several, raise `Malformed`."""
        value = self.optional(node, predicate)
        if value is None:
            cause = f"{self.name_of(node)} has no {self.show(predicate)}{self.likely_typo(node)}"
            raise malformed(cause, predicate)
        return value

    def unknown_predicates(self, node: Term, also_known: Collection[Term] = ()) -> list[Term]:
        """The node's predicates that are neither standard terms nor annotations."""
        self.consulted.add(node)
        return [
            predicate
            for predicate in (*self.describe(node), *self._other_predicates.get(node, ()))
            if predicate not in _KNOWN
            and predicate not in also_known
            and not is_documentation(predicate)
            and not self.is_annotation_property(predicate)
        ]

    def require_understood(
        self, node: Term, also_known: Collection[Term] = (), *, may_be_individual: bool = False
    ) -> None:
        """Raise `Unusable` if an expression's node has an unknown predicate.

        Ignoring the predicate might give the expression a meaning that its author did not intend.
        With `may_be_individual`, declared object and data properties are accepted.
        """
        for predicate in self.unknown_predicates(node, also_known):
            if not (may_be_individual and self.has_type(predicate, *_PROPERTY_KINDS)):
                remedy = "; if it is an annotation, declare it an owl:AnnotationProperty"
                cause = f"an expression has {self.show(predicate)}, which may change its meaning"
                raise Unusable(NOT_USED + cause + (self.likely_typo(node) or remedy))

    def likely_typo(self, node: Term) -> str:
        """A "did you mean" to end a message with, if the node has a misspelt predicate; else ""."""
        for predicate in self.unknown_predicates(node, RDF_TERMS):
            if (meant := nearest(predicate, _PREDICATES)) is not None:
                return f"; did you mean {self.show(meant)}, where it has {self.show(predicate)}?"
        return ""

    def has_type(self, node: Term, *kinds: Term) -> bool:
        """Whether the schema gives the node one of these types."""
        return any(kind in kinds for kind in self.objects(node, RDF.type))

    def is_set(self, node: Term, flag: Term, default: bool = False) -> bool:
        """The node's Boolean value for the predicate `flag`. Any other value raises `Malformed`."""
        value = self.optional(node, flag)
        if value is None:
            return default
        spelling = literal_parts(value).lexical.strip().lower() if is_literal(value) else None
        if spelling not in ("true", "1", "false", "0"):
            cause = f"{self.show(flag)} must be true or false, not {self.show(value)}"
            raise malformed(cause, flag)
        return spelling in ("true", "1")

    def is_annotation_property(self, name: Term) -> bool:
        """Whether it is an annotation property, and not also an object or data property."""
        is_declared = name in ANNOTATION_PROPERTIES or self.has_type(name, OWL.AnnotationProperty)
        return is_declared and not self.has_type(name, *_PROPERTY_KINDS)

    def items(self, head: Term) -> list[Term]:
        """The members of the RDF list that starts at `head`. A broken list raises `Malformed`."""
        members: dict[Term, Term] = {}
        cell = head
        while cell != RDF.nil:
            if cell in members:
                raise Malformed("a list is cyclic: its rdf:rest leads back into it")
            if RDF.first not in self.describe(cell) and RDF.rest not in self.describe(cell):
                raise Malformed(f"{self.show(cell)} stands where a list or rdf:nil must")
            members[cell] = self.required(cell, RDF.first)
            cell = self.required(cell, RDF.rest)
        # owlready2 writes the empty list as one cell that holds rdf:nil.
        return [] if list(members.values()) == [RDF.nil] else list(members.values())

    def show(self, term: Term, depth: int = 2) -> str:
        """The term for a message. A blank node is shown by its triples, down to this depth."""
        if not is_blank(term):
            return self.prefixes.show(term)
        if depth and (items := self._first_items(term)):
            shown = [self.show(item, depth - 1) for item in items[:_MOST_ITEMS_SHOWN]]
            return "(" + " ".join(shown + ["…"] * (len(items) > len(shown))) + ")"
        pairs = [(p, o) for p, values in self.describe(term).items() for o in values]
        pairs = [pair for pair in pairs if pair[0] != RDF.type] or pairs
        if not pairs or not depth:
            return "[…]" if pairs else "[]"
        shown = [f"{self.prefixes.show(p)} {self.show(o, depth - 1)}" for p, o in pairs[:3]]
        return "[" + "; ".join(shown + ["…"] * (len(pairs) > 3)) + "]"

    def name_of(self, node: Term) -> str:
        """A shorter description than `show` gives, for a message that shows the axiom too."""
        names = self.objects(node, OWL.onProperty)
        if is_blank(node) and len(names) == 1:
            return f"the restriction on {self.show(names[0])}"
        return self.show(node)

    def show_triple(self, triple: SchemaTriple) -> str:
        """The triple for a message, in the vocabulary that its document uses."""
        return " ".join(map(self.show, self.as_written.get(triple, triple)[:3]))

    def locate(self, triple: SchemaTriple) -> str:
        """The triple's document and, if it can be found, its line."""
        locate = self.sources[triple.source].locate
        iris = [term for term in self.as_written.get(triple, triple)[:3] if is_iri(term)]
        if not is_blank(triple.subject) or not all(map(is_reserved, iris)):
            return locate(iris)
        # No IRI tells this triple from others with its predicate, as with a SWRL rule's head, so
        # it is found by its position among them.
        key = triple.predicate, triple.source
        if key not in self._occurrences:
            siblings = (
                it for it in self.by_predicate[triple.predicate] if it.source == triple.source
            )
            self._occurrences[key] = {sibling: number for number, sibling in enumerate(siblings)}
        numbers = self._occurrences[key]
        return locate(iris, (numbers.get(triple, 0), len(numbers)))

    def _first_items(self, cell: Term) -> list[Term]:
        """A list's first members, one more than `show` prints; none if that part is broken."""
        items: list[Term] = []
        while cell != RDF.nil and len(items) <= _MOST_ITEMS_SHOWN:
            first, rest = self.objects(cell, RDF.first), self.objects(cell, RDF.rest)
            if len(first) != 1 or len(rest) != 1:
                return []
            items.append(first[0])
            cell = rest[0]
        return items

    def _restate_drafts(self, others: Sequence[tuple[Term, Term, Term]]) -> None:
        drafts = DraftRewriter([*(triple[:3] for triple in self.triples), *others])
        restated: dict[SchemaTriple, None] = {}
        for triple in self.triples:
            for row in drafts.restate(triple[:3]):
                new = SchemaTriple(*row, triple.source)
                restated[new] = None
                if new != triple:
                    self.as_written[new] = triple
                    self.consulted.add(triple.subject)
        self.triples = list(restated)
