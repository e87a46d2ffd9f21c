"""From the schema to clauses. It needs no data, so both engines and the exports start here."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from worl_rdf.datalog.clauses import EQUALITY, Atom, Clause, Falsum, Origin, Predicate, atom_of
from worl_rdf.datalog.safety import why_unsafe
from worl_rdf.datalog.strata import Dependency, Stratification, stratify
from worl_rdf.errors import (
    Diagnostic,
    ExternalError,
    InputError,
    LimitError,
    StratificationError,
    WorlWarning,
)
from worl_rdf.horn import Surroundings, Tie, compile_tbox
from worl_rdf.mapping.ontology import Ontology
from worl_rdf.mapping.schema import Malformed, Schema
from worl_rdf.mapping.vocabulary import DECLARATIONS, is_schema_class, is_schema_predicate
from worl_rdf.options import Options
from worl_rdf.prefixes import Prefixes
from worl_rdf.reasoning.externals import Externals
from worl_rdf.reasoning.layers import Outline, flattened, layered
from worl_rdf.reasoning.rule_sources import rule_texts
from worl_rdf.summary import shortened
from worl_rdf.syntax.axioms import DifferentIndividuals, Member, Rule, Statement
from worl_rdf.syntax.concepts import Concept
from worl_rdf.syntax.render import render_concept
from worl_rdf.terms import Term, is_blank
from worl_rdf.translate.axioms import Translator
from worl_rdf.translate.helpers import Helpers
from worl_rdf.translate.normalise import Normaliser
from worl_rdf.translate.omissions import Omissions
from worl_rdf.translate.rules import outline_of
from worl_rdf.translate.signature import Signature
from worl_rdf.values.patterns import PatternTooSlow
from worl_rdf.vocabulary import AUX, OWL, RDF, RDFS, WORL, is_reserved


@dataclass(eq=False)
class Layer:
    """Under the well-founded semantics there is just one."""

    name: str
    sources: list[int]
    below: list[int]
    statements: list[Statement]
    clauses: list[Clause]
    hierarchy: list[tuple[Term, Term, Term]]
    translator: Translator
    ties: list[Tie]
    conditions: dict[Concept, Concept]
    """What a query tests in place of these expressions, to see the Horn consequences."""
    unnamed_properties: set[Term]

    @cached_property
    def stratification(self) -> Stratification:
        return stratify(self.clauses)


class KnowledgeBase:
    def __init__(self, schema: Schema, imports: Sequence[Sequence[int]], options: Options) -> None:
        self.schema = schema
        self.options = options
        self.externals = Externals(options.externals)
        self.ontology = Ontology(schema, options, self.externals.functions)
        if options.regime == "worl":
            self.ontology.read_schema()
            self._skip_unsafe_swrl()
        for rules in rule_texts(options):
            self.ontology.read_rules(rules)
        declared = self.ontology.rule_prefixes | schema.prefixes.namespaces
        self.prefixes = Prefixes(declared) if self.ontology.rule_prefixes else schema.prefixes
        self._imports = imports
        self._compile()

    def leave_out(self, statements: Iterable[Statement]) -> None:
        """Compile again, as if these had never been stated."""
        for statement in statements:
            del self.ontology.statements[statement]
        self._compile()

    def _skip_unsafe_swrl(self) -> None:
        """An unsafe rule in rule text is an error, which its translation raises."""
        ontology = self.ontology
        for statement in list(ontology.statements):
            if isinstance(statement.axiom, Rule) and ontology.triples_of(statement):
                cause = why_unsafe(outline_of(statement.axiom, statement))
                if cause is not None:
                    ontology.skip(statement, Malformed(cause))

    def _compile(self) -> None:
        self.helpers = Helpers(self._helper_names_in_rules())
        self.diagnostics = list(self.ontology.diagnostics)

        imports, names = self._imports, [source.name for source in self.schema.sources]
        is_layered = self.options.semantics == "standard"
        outlines = layered(imports, names) if is_layered else flattened(imports)
        self.layers: list[Layer] = []
        """Each after those that it imports."""
        for outline in outlines:
            self.layers.append(self._layer(outline, outline is outlines[-1]))
        self.diagnostics += self._doubtful_predicates()

    def require_runnable(self) -> None:
        """The faults that stop reasoning, but not printing or checking."""
        for name, place in self.missing_externals():
            raise ExternalError(
                f"{name} is marked worl:external, but no function is given for it; "
                "supply one with externals= or --externals",
                place,
            )
        self.require_stratified()

    def require_stratified(self) -> None:
        if self.options.semantics == "standard":
            for layer in self.layers:
                for cycle in layer.stratification.cycles:
                    raise StratificationError(
                        "this layer is not stratifiable, as the standard semantics needs; the "
                        "well-founded semantics can run it. The cycle:\n  "
                        + "\n  ".join(map(self.show_dependency, cycle)),
                        layer.name,
                    )

    def missing_externals(self) -> Iterator[tuple[str, str]]:
        """Each one's name and place."""
        for triple in self.ontology.declared_externals() if self.options.regime == "worl" else ():
            if triple.subject not in self.externals.functions:
                yield self.schema.show(triple.subject), self.schema.locate(triple)

    def prefixes_to_keep(self) -> set[str]:
        """Those that a copy of the input must declare, for its rule text to mean the same."""
        for (name, namespace), place in self.ontology.borrowed_prefixes.items():
            if (written := self.prefixes.namespaces.get(name, namespace)) != namespace:
                message = (
                    f"{place}: `{name}:` means <{namespace}> here, but <{written}> in the output; "
                    "to reason over the output, give the rule text a PREFIX line"
                )
                warnings.warn(message, WorlWarning, stacklevel=3)
        return {name for name, _ in self.ontology.borrowed_prefixes}

    def describe(self, origin: Origin) -> tuple[str, str | None]:
        """The user's own axioms behind a clause, and where the first of them stands."""
        if not isinstance(origin, Statement):
            return str(origin), origin.place or None
        stated = origin.premises or (origin,)
        return "; ".join(map(str, stated)), self.ontology.locate(stated[0])

    def show_predicate(self, predicate: Predicate) -> str:
        if predicate == EQUALITY:
            return "equality"
        meaning = self.helpers.meanings.get(predicate.name)
        if meaning is not None:
            return f"({render_concept(meaning, self.prefixes)})"
        return self.prefixes.show(predicate.name)

    def show_dependency(self, edge: Dependency) -> str:
        head, premise = map(self.show_predicate, edge[:2])
        verb = "depends on the absence of" if edge.is_negative else "depends on"
        return f"{head} {verb} {premise}, by {edge.origin}"

    def _layer(self, outline: Outline, is_top: bool) -> Layer:
        options, ontology = self.options, self.ontology
        sources = {*outline.sources, *([None] if is_top else [])}
        statements = [item for item, source in ontology.statements.items() if source in sources]
        # These state facts, which a layer passes on; but no predicate of the user's holds them.
        inherited = (item for at in outline.below for item in self.layers[at].statements)
        statements += dict.fromkeys(
            item for item in inherited if isinstance(item.axiom, DifferentIndividuals)
        )
        omissions = Omissions()
        normaliser = Normaliser(ontology.expressions.is_data_property, omissions)
        parts = []
        for statement in statements:
            try:
                parts += normaliser.parts(statement)
            except InputError as error:
                raise error.at(ontology.locate(statement)) from None
        name = ", ".join(self.schema.sources[source].name for source in outline.sources)
        try:
            compiled = compile_tbox(
                parts,
                self.helpers,
                self._surroundings(outline, is_top),
                existentials=options.horn,
                budget=options.max_saturation,
                max_triples=options.max_facts,
            )
        except (LimitError, PatternTooSlow) as error:
            raise error.at(error.place or shortened(name)) from None
        signature = Signature(
            lambda name: self.schema.has_type(name, OWL.ObjectProperty),
            {*self.externals.functions, *(t.subject for t in ontology.declared_externals())},
            options.unique_names,
        )
        translator = Translator(self.helpers, signature, omissions)
        clauses = translator.translate(compiled.parts)

        origins = {clause.origin for clause in clauses if isinstance(clause.origin, Statement)}
        used = {stated for origin in origins for stated in (origin, *origin.premises)}
        skipped = list(omissions.diagnostics(used, ontology.locate))
        self.diagnostics += _once_per_axiom(skipped + compiled.diagnostics)
        hierarchy = [t for t in compiled.hierarchy if not is_blank(t[0]) and not is_blank(t[2])]
        return Layer(
            name,
            *outline,
            statements,
            clauses,
            hierarchy,
            translator,
            compiled.ties,
            compiled.conditions,
            compiled.unnamed_properties,
        )

    def _surroundings(self, outline: Outline, is_top: bool) -> Surroundings:
        if self.options.regime != "worl":
            return Surroundings()
        classes = [
            subject
            for subject, _, kind, source in self.schema.by_predicate[RDF.type]
            if kind in (OWL.Class, RDFS.Class)
            and source in outline.sources
            and not (is_blank(subject) or is_reserved(subject))
            and WORL.negationOf not in self.schema.describe(subject)
        ]
        below = {name for at in outline.below for name in self.layers[at].unnamed_properties}
        asked = self.ontology.named_negations if is_top else {}
        return Surroundings(classes, asked, below, self.ontology.locate)

    def _helper_names_in_rules(self) -> Iterator[Term]:
        for statement in self.ontology.statements:
            if isinstance(statement.axiom, Rule):
                literals = (*statement.axiom.body, *statement.axiom.heads)
                atoms = (
                    atom_of(item) for item in literals if not isinstance(item, Member | Falsum)
                )
                for atom in filter(None, atoms):
                    terms = (atom.name, *atom.arguments)
                    yield from (term for term in terms if isinstance(term, str) and term in AUX)

    def _doubtful_predicates(self) -> Iterator[Diagnostic]:
        """Predicates that no data can fill, and schema that is derived too late to be used."""
        clauses = [clause for layer in self.layers for clause in layer.clauses]
        defined = {clause.head.predicate for clause in clauses if isinstance(clause.head, Atom)}
        found: dict[tuple[Predicate, str], Diagnostic] = {}
        for clause in clauses:
            origin = clause.origin
            for atom in filter(None, map(atom_of, clause.body)):
                predicate = atom.predicate
                if predicate.arity > 2 and predicate not in defined and not predicate.is_helper:
                    message = (
                        f"nothing defines {self.show_predicate(predicate)} with {predicate.arity} "
                        "arguments, so it never holds; if it is external, supply it in externals"
                    )
                    diagnostic = Diagnostic(
                        "undefined-predicate", message, str(origin), origin.place
                    )
                    found.setdefault((predicate, "read"), diagnostic)
            if isinstance(clause.head, Atom) and self._is_schema(clause.head.predicate):
                message = (
                    "it derives schema triples, which are written but not reasoned with; "
                    'regime="owl-rl" reasons with them'
                )
                diagnostic = Diagnostic("derived-schema", message, str(origin), origin.place)
                found.setdefault((clause.head.predicate, "head"), diagnostic)
        return iter(found.values())

    def _is_schema(self, predicate: Predicate) -> bool:
        name, arity = predicate
        if self.options.regime != "worl":
            return False
        if arity == 1:
            return name in OWL and is_schema_class(name) and name not in DECLARATIONS
        return arity == 2 and (name in OWL or name in RDFS) and is_schema_predicate(name)


def _once_per_axiom(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    merged: dict[object, Diagnostic] = {}
    for diagnostic in diagnostics:
        key = diagnostic.axiom or diagnostic
        earlier = merged.setdefault(key, diagnostic)
        if diagnostic.message not in earlier.message:
            merged[key] = replace(earlier, message=f"{earlier.message}; {diagnostic.message}")
    return list(merged.values())
