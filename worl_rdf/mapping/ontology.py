"""The entry point of the mapping: reads all statements from the schema triples and rule text.

It runs the readers of axioms, SWRL and rule text, applies `worl:closedWorld`, and decides what a
fault costs. A faulty OWL axiom or SWRL rule is skipped with a diagnostic. A fault in a `worl:` term
or in rule text raises `InputError`.
"""

import copy
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from worl_rdf.errors import NOT_USED, Diagnostic, InputError, LimitError, Malformation
from worl_rdf.mapping.axioms import AxiomReader
from worl_rdf.mapping.closed_world import close_axiom
from worl_rdf.mapping.compound_restrictions import ONLY_ON_THE_RIGHT, unambiguous_part
from worl_rdf.mapping.expressions import CONSTRUCTORS, ExpressionReader
from worl_rdf.mapping.rule_names import MalformedRule, RuleResolver
from worl_rdf.mapping.schema import Malformed, Schema, SchemaTriple, Unreadable, WorlFault
from worl_rdf.mapping.swrl import SwrlReader
from worl_rdf.mapping.tabled_facts import TabledFacts
from worl_rdf.mapping.unknown_terms import unknown_terms
from worl_rdf.options import Options
from worl_rdf.syntax import (
    MIN_FACTS,
    Axiom,
    Concept,
    EquivalentClasses,
    FactRun,
    Named,
    Rule,
    RuleSource,
    Statement,
    concluded_negation,
    conclusions_in,
    render_axiom,
    render_concept,
)
from worl_rdf.terms import (
    AUX,
    OWL,
    RDF,
    RDFS,
    SWRL,
    WORL,
    Prefixes,
    Term,
    is_blank,
    is_literal,
    literal_parts,
)
from worl_rdf.values import Environment

CONCLUDES_NEGATION = "a negation holds where nothing proves its opposite, so it cannot be concluded"


class RuleText(NamedTuple):
    """Rule text, with its name for messages and the base for its relative IRIs."""

    text: str
    name: str
    base: str | None = None


class Ontology:
    """The statements of all documents and rule texts, and diagnostics for what could not be read.

    It starts empty, and `read_schema` and `read_rules` fill it. `externals` are the IRIs for which
    the caller supplies functions, and `is_known` says whether the input has a name.
    """

    def __init__(
        self,
        schema: Schema,
        options: Options,
        externals: Collection[Term],
        environment: Environment,
        is_known: Callable[[Term], bool],
        keeps_tables: bool = False,
    ) -> None:
        self._keeps_tables = keeps_tables
        self.tabled_facts: list[TabledFacts] = []
        """With `keeps_tables`, the long runs of facts. An engine needs their rows."""
        self.schema = schema
        self._is_known = is_known
        self.options = options
        self.expressions = ExpressionReader(schema, options.max_depth)
        self.resolver = RuleResolver(self.expressions, externals, environment)
        self.statements: dict[Statement, int | None] = {}
        """Each statement's document, as an index in `Schema.sources`; None for separate rules."""
        self.diagnostics: list[Diagnostic] = []
        self.skipped_rules: dict[Diagnostic, list[SchemaTriple]] = {}
        """The diagnostic of each skipped rule, with its `swrl:head` triples if it is SWRL."""
        self.rule_prefixes: dict[str, str] = {}
        """The prefixes that the rule texts declare. An earlier text's binding wins."""
        self.borrowed_prefixes: dict[tuple[str, str], str] = {}
        """Each (prefix, namespace) that a `worl:rule` uses without declaring it, with a place."""
        self.named_negations: dict[Concept, Statement] = {}
        """The concept and definition of each named `worl:negationOf` class, for use in queries."""
        self._triples: dict[Statement, list[SchemaTriple]] = {}
        self._seen: dict[tuple[Axiom, int, bool], Statement] = {}
        self._used_marks: set[Term] = set()

    def read_schema(self) -> None:
        """Read the axioms, the SWRL rules and the `worl:rule` texts of the schema."""
        self.diagnostics += unknown_terms(self.schema)
        axioms = AxiomReader(self.expressions)
        swrl = SwrlReader(self.expressions, self.resolver)
        annotated = self._annotated_axioms(axioms)
        for triple in self.schema.triples:
            if triple.predicate == WORL.rule:
                self._read_embedded_rules(triple)
                continue
            with self._reading(triple):
                axiom = axioms.read(triple) or swrl.read(triple)
                if triple.predicate == WORL.negationOf and not is_blank(triple.subject):
                    self._add_named_negation(triple)
                if axiom is not None:
                    marks = self._marks_on(triple) | set(
                        annotated.get(axiom, ()) if annotated else ()
                    )
                    self._add(axiom, triple, marks)
        self._report_unused_marks()
        self.diagnostics = list(dict.fromkeys(self.diagnostics))

    def read_rules(self, rules: RuleText, source: int | None = None) -> None:
        """Read rule text. `source` is the index of the document that holds it, if one does."""
        from worl_rdf.syntax.rule_text import parse_rules

        own = {} if source is None else self.schema.sources[source].prefixes
        known = self.rule_prefixes | self.schema.prefixes.namespaces | own
        parsed, declared, borrowed = parse_rules(
            rules.text, rules.name, known, rules.base, self._is_known, with_runs=self._keeps_tables
        )
        if source is not None:
            self.borrowed_prefixes.update(dict.fromkeys(borrowed.items(), rules.name))
        self.rule_prefixes = declared | self.rule_prefixes
        prefixes = Prefixes(known | declared, self.schema.prefixes.labels)
        for item in parsed:
            if isinstance(item, FactRun):
                self._read_run(item, prefixes, source, self._keeps_tables)
            else:
                self._add_rule(
                    Rule(item.body, item.heads), item.place, item.source, prefixes, source
                )

    def read_facts(self, run: FactRun, prefixes: Prefixes) -> None:
        """Read a table of the option `facts`."""
        is_long = sum(len(table.numbers) for table in run.tables) >= MIN_FACTS
        self._read_run(run, prefixes, None, self._keeps_tables and is_long)

    def with_single_facts(self) -> "Ontology":
        """A copy with a statement for each fact that is in a table."""
        clone = copy.copy(self)
        clone.statements, clone.tabled_facts = {}, []
        runs = {statement: run for run in self.tabled_facts for statement in run.tables}
        for statement, source in self.statements.items():
            if statement not in runs:
                clone.statements[statement] = source
            elif statement is next(iter(runs[statement].tables)):
                clone.statements.update(dict.fromkeys(runs[statement].single_facts(), source))
        return clone

    def read_query(
        self, text: str, prefixes: Prefixes, environment: Environment
    ) -> tuple[Rule, RuleSource]:
        """A query, as a rule with no head."""
        from worl_rdf.syntax.rule_text import parse_query

        body, _, _, source = parse_query(text, prefixes.namespaces, self._is_known)
        try:
            return Rule(self.resolver.within(environment).body(body), ()), source
        except Unreadable as error:
            raise source.error(str(error), getattr(error, "culprit", None)) from None

    def statement_at(self, axiom: Axiom, triple: SchemaTriple) -> Statement:
        """A statement that `locate` can find, and that is not among `statements`."""
        statement = Statement(axiom, self.schema.sources[triple.source].name, self.schema.prefixes)
        self._triples[statement] = [triple]
        return statement

    def skip(self, statement: Statement, fault: Malformed) -> None:
        """Remove a statement and report it, for a fault that only a later stage can detect."""
        del self.statements[statement]
        self._report(fault, str(statement), self.locate(statement), self.triples_of(statement))

    def locate(self, statement: Statement) -> str:
        """The statement's place with a line number, which is too costly to find in advance."""
        triples = self.triples_of(statement)
        return self.schema.locate(triples[0]) if triples else statement.place

    def triples_of(self, statement: Statement) -> Sequence[SchemaTriple]:
        """The main triples of the statement: several if it is repeated, and none for rule text."""
        return self._triples.get(statement, ())

    def negation_classes(self) -> list[Term]:
        """The nodes, named or blank, that have `worl:negationOf`."""
        return [triple.subject for triple in self.schema.by_predicate[WORL.negationOf]]

    def declared_externals(self) -> Iterator[SchemaTriple]:
        """The triples that say `worl:external true`."""
        for triple in self.schema.by_predicate[WORL.external]:
            with self._reading(triple):
                if self.schema.is_set(triple.subject, WORL.external):
                    yield triple

    def _read_run(
        self, run: FactRun, prefixes: Prefixes, source: int | None, keeps_tables: bool
    ) -> None:
        """Keep the tables of ordinary predicates, and add the other facts one by one."""
        tabled, others = TabledFacts(run, prefixes, len(self.tabled_facts)), set()
        keeps_tables = keeps_tables and AUX.iri not in "".join(run.terms)
        for table in run.tables:
            if keeps_tables and self.resolver.is_ordinary(table.predicate):
                self.statements[tabled.add(table)] = source
            else:
                others.add(table.predicate)
        self.tabled_facts += [tabled] if tabled.tables else []
        for atom, place, text in run.facts(others):
            self._add_rule(Rule((), (atom,)), place, text, prefixes, source)

    def _add_rule(
        self,
        written: Rule,
        place: str,
        text: RuleSource | None,
        prefixes: Prefixes,
        source: int | None,
    ) -> None:
        """Add the rule with its names resolved, or skip it with a diagnostic."""
        try:
            rule = self.resolver.rule(written.body, written.heads)
            self._check_conclusions(rule)
            self._unambiguous_part(rule)
        except Unreadable as error:
            shown = render_axiom(written, prefixes)
            if isinstance(error, MalformedRule | WorlFault):
                cause, culprit = f"{error}, in `{shown}`", getattr(error, "culprit", None)
                raise text.error(cause, culprit) if text else InputError(cause, place) from None
            self._report(error, shown, place, [])
        else:
            self.statements[Statement(rule, place, prefixes, source=text)] = source

    def _read_embedded_rules(self, triple: SchemaTriple) -> None:
        source = self.schema.sources[triple.source]
        if not is_literal(triple.object):
            cause = f"worl:rule needs rule text, not {self.schema.show(triple.object)}"
            raise InputError(cause, self.schema.locate(triple))
        owner = "a blank node" if is_blank(triple.subject) else self.schema.show(triple.subject)
        name = f"{source.name}, worl:rule of {owner}"
        text = literal_parts(triple.object).lexical
        self.read_rules(RuleText(text, name, source.base), triple.source)

    @contextmanager
    def _reading(self, triple: SchemaTriple) -> Iterator[None]:
        """Turn a fault met in reading this triple into a diagnostic or an error at its place."""
        schema = self.schema
        try:
            yield
        except WorlFault as error:
            cause = f"{error}, in `{error.axiom or schema.show_triple(triple)}`"
            raise InputError(cause, schema.locate(triple)) from None
        except LimitError as error:
            raise error.at(schema.locate(triple)) from None
        except Unreadable as error:
            shown = error.axiom or schema.show_triple(triple)
            self._report(error, shown, schema.locate(triple), [triple])

    def _report(
        self, error: Unreadable, axiom: str, place: str, triples: Sequence[SchemaTriple]
    ) -> None:
        """Record that an axiom is skipped. `triples` is empty for rule text."""
        diagnostic = Diagnostic("skipped-axiom", str(error), axiom, place)
        if isinstance(error, Malformed):
            diagnostic = Malformation("skipped-axiom", f"{NOT_USED}{error}", axiom, place)
        self.diagnostics.append(diagnostic)
        if all(triple.predicate == SWRL.head for triple in triples):
            self.skipped_rules.setdefault(diagnostic, []).extend(triples)

    def _unambiguous_part(self, axiom: Axiom) -> Axiom:
        return unambiguous_part(axiom) if self.expressions.has_compound_restrictions else axiom

    def _add(self, stated: Axiom, triple: SchemaTriple, marks: set[Term]) -> None:
        """Record the axiom, under the closed world if there are `marks`.

        An axiom that one document repeats gives one statement.
        """
        self._check_conclusions(stated)
        axiom = self._unambiguous_part(stated)
        if axiom is not stated:
            shown, place = render_axiom(stated, self.schema.prefixes), self.schema.locate(triple)
            message = f"used in part: {ONLY_ON_THE_RIGHT}"
            self.diagnostics.append(Diagnostic("skipped-axiom", message, shown, place))
        self._used_marks |= marks
        is_closed = bool(marks) or self.options.closed_world
        if is_closed:
            axiom = close_axiom(axiom)
        key = axiom, triple.source, is_closed
        place = self.schema.sources[triple.source].name
        new = Statement(axiom, place, self.schema.prefixes, is_closed)
        statement = self._seen.setdefault(key, new)
        self.statements[statement] = triple.source
        self._triples.setdefault(statement, []).append(triple)

    def _add_named_negation(self, triple: SchemaTriple) -> None:
        negation = self.expressions.concept(triple.subject)
        axiom = self._unambiguous_part(EquivalentClasses(Named(triple.subject), negation))
        self.named_negations[negation] = self.statement_at(axiom, triple)

    def _marks_on(self, triple: SchemaTriple) -> set[Term]:
        """The nodes whose `worl:closedWorld` applies to the axiom of this triple.

        A mark on a named class applies to its definitions: its equivalences, and the inclusions
        that have it on the right. It does not apply where the class is the subclass.
        """
        subject, predicate, value, _ = triple
        if not self.schema.by_predicate[WORL.closedWorld]:
            return set()
        marks = self.expressions.marks_in(value) if predicate != RDF.type else set()
        if predicate != RDFS.subClassOf or is_blank(subject):
            marks |= self.expressions.marks_in(subject)
        if predicate in CONSTRUCTORS and not is_blank(value):
            marks.discard(value)
        return marks

    def _annotated_axioms(self, axioms: AxiomReader) -> dict[Axiom, list[Term]]:
        """The axioms that are annotated with `worl:closedWorld`, and the annotations' nodes.

        They are matched by axiom and not by node, since tools write a second copy of an annotated
        expression, with other blank nodes.
        """
        schema = self.schema
        annotated: dict[Axiom, list[Term]] = {}
        for triple in schema.by_predicate[WORL.closedWorld]:
            with self._reading(triple):
                node = triple.subject
                is_marked = schema.is_set(node, WORL.closedWorld)
                if is_marked and OWL.annotatedSource in schema.describe(node):
                    parts = (OWL.annotatedSource, OWL.annotatedProperty, OWL.annotatedTarget)
                    subject, predicate, value = (schema.required(node, part) for part in parts)
                    if axiom := axioms.read(SchemaTriple(subject, predicate, value, triple.source)):
                        annotated.setdefault(axiom, []).append(node)
        return annotated

    def _report_unused_marks(self) -> None:
        for triple in self.schema.by_predicate[WORL.closedWorld]:
            node = triple.subject
            if node not in self._used_marks and self.schema.is_set(node, WORL.closedWorld):
                message = (
                    "worl:closedWorld marks no axiom here; put it on an axiom, or on a class that "
                    "has a definition, or use the option closed_world"
                )
                shown, place = self.schema.show_triple(triple), self.schema.locate(triple)
                self.diagnostics.append(Diagnostic("unused-mark", message, shown, place))

    def _check_conclusions(self, axiom: Axiom) -> None:
        """Raise `WorlFault` if the axiom concludes a negation as failure."""
        if not self.schema.by_predicate[WORL.negationOf]:
            return
        for negation in filter(None, map(concluded_negation, conclusions_in(axiom))):
            shown = render_concept(negation, self.schema.prefixes)
            raise WorlFault(f"this concludes `{shown}`, but {CONCLUDES_NEGATION}")
