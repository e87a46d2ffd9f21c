"""Notes: advice on input that is valid, but is unlikely to do what its author meant."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from worl_rdf.mapping import OWL_TERMS, RDF_TERMS, SWRL_TERMS, Usage, given_tables, nearest
from worl_rdf.pipeline.knowledge_base import KnowledgeBase
from worl_rdf.rdf import Input
from worl_rdf.syntax import Rule, RuleCondition, RuleHead
from worl_rdf.terms import (
    OWL,
    RDF,
    RDFS,
    SWRL,
    SWRLB,
    XSD,
    Term,
    Variable,
    is_blank,
    is_iri,
    is_reserved,
    shortened,
)
from worl_rdf.values import BUILTIN_DATATYPES, FACETS

UNSATISFIABLE_NOTE = "unsatisfiable, so that any member would be a violation"

_MOST_NAMED = 5
_NAMESPACES = {
    "rdf-syntax-ns": RDF,
    "rdf-schema": RDFS,
    "owl": OWL,
    "xmlschema": XSD,
    "swrlb": SWRLB,
    "swrl": SWRL,
}
# Any scheme, date and letter case, and any or no separator before the local name.
_NEARLY_STANDARD = (
    rf"(?i)<((?:\w+:/*)?(?:www\.)?w3c?\.org/(?:TR/)?[\d/-]*({'|'.join(_NAMESPACES)})"
    r"(?:-datatypes)?[#/]*)([a-z]\w*)>"
)
_FOREIGN_RULES = {
    "<http://www.w3.org/ns/shacl#rule>": "sh:rule is not run",
    "<http://spinrdf.org/spin#rule>": "spin:rule is not run",
}
_ONE_NODE = (
    "is one node for all matches of the rule, and not a new one for each, as node(...) gives"
)
_DAML = "<http://www.daml.org/2001/03/daml+oil#"
_STANDARD_TERMS = OWL_TERMS | RDF_TERMS | SWRL_TERMS | FACETS | set(BUILTIN_DATATYPES)


def input_notes(
    loaded: Input, knowledge: KnowledgeBase, usage: Usage, unsatisfiable: Sequence[Term]
) -> list[str]:
    advice = _Advice(loaded, knowledge)
    names = dict.fromkeys([*usage.names, *usage.datatypes, *_schema_terms(knowledge)])
    return [
        *(note for it in given_tables(knowledge.options.facts).values() for note in it.notes()),
        *advice.on_namespaces(names),
        *advice.on_unknown_terms(names),
        *advice.on_foreign_rules(usage.names),
        *advice.on_blank_nodes_in_heads(),
        *advice.on_undeclared_swrl_arguments(usage.only_in_swrl),
        *advice.on_same_classes(usage.same),
        *advice.on_unsatisfiable(unsatisfiable),
    ]


def _schema_terms(knowledge: KnowledgeBase) -> Iterator[Term]:
    """The IRIs and datatypes that axioms and rules use."""
    terms = dict.fromkeys(triple.object for triple in knowledge.schema.triples)
    if plain := knowledge.schema.plain:
        names = plain.dictionary.terms(np.concatenate([plain.classes, plain.properties]))
        terms.update((name, None) for name in names if "w3" in name)
    for statement in knowledge.ontology.statements:
        if isinstance(statement.axiom, Rule):
            literals = (*statement.axiom.body, *statement.axiom.heads)
            terms.update(dict.fromkeys(getattr(item, "name", "") for item in literals))
            terms.update(dict.fromkeys(sorted(_constants(literals))))
    for tabled in knowledge.ontology.tabled_facts:
        terms.update((term, None) for term in tabled.run.terms if "w3" in term)
    return (term[term.rindex("<") :] for term in terms if term.endswith(">"))


def _constants(literals: Iterable[RuleCondition | RuleHead]) -> set[Term]:
    arguments = (argument for item in literals for argument in item.arguments)
    return {argument for argument in arguments if not isinstance(argument, Variable)}


class _Advice:
    def __init__(self, loaded: Input, knowledge: KnowledgeBase) -> None:
        self._loaded = loaded
        self._knowledge = knowledge
        self._show = knowledge.prefixes.show

    def on_namespaces(self, names: Iterable[Term]) -> Iterator[str]:
        examples: dict[str, tuple[Term, str]] = {}
        for name in names:
            is_candidate = "w3" in name and not is_reserved(name) and name not in SWRLB
            if is_candidate and (match := re.fullmatch(_NEARLY_STANDARD, name)):
                meant = _NAMESPACES[match[2].lower()]
                if meant is SWRLB or meant[match[3]] in _STANDARD_TERMS:
                    examples.setdefault(match[1], (name, meant.iri))
        for written, (name, namespace) in examples.items():
            yield self._at(
                name,
                f"<{written}> is not a standard namespace, so {self._show(name)} has no special "
                f"meaning; did you mean <{namespace}>?",
            )

    def on_unknown_terms(self, names: Iterable[Term]) -> Iterator[str]:
        """Likely misspellings in the RDF, XSD and SWRL namespaces.

        They are only notes, since these have terms that we do not know. In OWL's and RDFS's
        namespaces, an unknown term is a diagnostic.
        """
        for name in names:
            is_candidate = name in RDF or name in XSD or name in SWRL
            if is_candidate and name not in _STANDARD_TERMS:
                meant = nearest(name, _STANDARD_TERMS)
                if meant is not None:
                    text = f"{self._show(name)} has no special meaning"
                    yield self._at(name, f"{text}; did you mean {self._show(meant)}?")

    def on_foreign_rules(self, names: Collection[Term]) -> Iterator[str]:
        for name, text in _FOREIGN_RULES.items():
            if name in names:
                yield self._at(name, f"{text}; write the rule as rule text or in SWRL")
        if daml := next((name for name in names if name.startswith(_DAML)), None):
            yield self._at(daml, "DAML+OIL is read as plain data; convert it to OWL")

    def on_blank_nodes_in_heads(self) -> Iterator[str]:
        ontology = self._knowledge.ontology
        rules = [
            (statement, statement.axiom)
            for statement in ontology.statements
            if isinstance(statement.axiom, Rule) and not ontology.triples_of(statement)
        ]
        uses = Counter(term for _, rule in rules for term in _constants((*rule.body, *rule.heads)))
        uses.update(
            it for tabled in ontology.tabled_facts for it in filter(is_blank, tabled.run.terms)
        )
        for statement, rule in rules:
            own = _constants(rule.heads) - _constants(rule.body) if rule.body else ()
            for label in sorted(term for term in own if is_blank(term) and uses[term] == 1):
                yield f"{statement.place}: {label} {_ONE_NODE}, in `{shortened(str(statement))}`"

    def on_undeclared_swrl_arguments(self, only_in_swrl: Collection[Term]) -> Iterator[str]:
        ontology = self._knowledge.ontology
        for statement in ontology.statements if only_in_swrl else ():
            rule = statement.axiom
            if isinstance(rule, Rule) and rule.body and ontology.triples_of(statement):
                for text in self._on_swrl_arguments(rule, only_in_swrl):
                    yield f"{ontology.locate(statement)}: {text}, in `{shortened(str(statement))}`"

    def _on_swrl_arguments(self, rule: Rule, only_in_swrl: Collection[Term]) -> Iterator[str]:
        in_body = _constants(rule.body)
        uses = Counter(term for item in (*rule.body, *rule.heads) for term in _constants([item]))
        for term in sorted(term for term in uses if term in only_in_swrl):
            if is_blank(term) and term not in in_body:
                yield f"a blank node in the head {_ONE_NODE}"
            elif is_iri(term) and term in in_body and uses[term] > 1:
                remedy = "if it is a variable, make it a swrl:Variable"
                yield f"{self._show(term)} is read as an individual; {remedy}"

    def on_same_classes(self, same: Iterable[tuple[Term, Term]]) -> Iterator[str]:
        if not self._knowledge.regime.reads_axioms:
            return
        if pairs := sorted({pair for pair in same if pair[0] != pair[1]}):
            first, second = pairs[0]
            others = f" (and {len(pairs) - 1:,} more)" if len(pairs) > 1 else ""
            yield self._at(
                first,
                f"`{self._show(first)} owl:sameAs {self._show(second)}`{others} links classes or "
                "properties, which does not make them equivalent; write owl:equivalentClass or "
                "owl:equivalentProperty, or use the regime owl-rl",
            )

    def on_unsatisfiable(self, classes: Sequence[Term]) -> Iterator[str]:
        if classes:
            names = ", ".join(map(self._show, classes[:_MOST_NAMED]))
            others = f" and {len(classes) - _MOST_NAMED:,} more" * (len(classes) > _MOST_NAMED)
            yield f"{UNSATISFIABLE_NOTE}: {names}{others}"

    def _at(self, term: Term, text: str) -> str:
        """The text, after the place where the term first occurs, if a document has it."""
        term_id = self._loaded.dictionary.find(term)
        for document in self._loaded.documents:
            if term_id is not None and any(term_id in column for column in document.triples):
                return f"{document.locate([term])}: {text}"
        return text
