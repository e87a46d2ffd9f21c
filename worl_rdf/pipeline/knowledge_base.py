"""The knowledge base: the axioms and rules of a schema, and their clauses, layer by layer.

It needs no data, so reasoning, checking and the exports all start here. For each layer, the axioms
are normalised, then classified and rewritten, and then translated.
"""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from worl_rdf.datalog import (
    EQUALITY,
    Clause,
    Dependency,
    Origin,
    Stratification,
    stratify,
)
from worl_rdf.dl import CompiledTBox, Gap, Justifier, TBoxContext, compile_tbox, schema_gaps
from worl_rdf.engine import Externals
from worl_rdf.errors import (
    Diagnostic,
    ExternalError,
    InputError,
    LimitError,
    StratificationError,
    WorlWarning,
)
from worl_rdf.mapping import (
    Ontology,
    Schema,
)
from worl_rdf.options import Options
from worl_rdf.pipeline.layers import LayerOutline, flattened, layered
from worl_rdf.pipeline.rule_sources import rule_texts
from worl_rdf.regimes import Encoding, Regime, RegimeContext
from worl_rdf.runtime import caller_level
from worl_rdf.syntax import (
    Atom,
    Axiom,
    DifferentIndividuals,
    Falsum,
    Member,
    Predicate,
    Rule,
    Statement,
    atom_of,
    render_concept,
)
from worl_rdf.terms import (
    AUX,
    OWL,
    RDFS,
    Prefixes,
    Term,
    TermDictionary,
    is_blank,
    own_names,
    shortened,
)
from worl_rdf.translate import Helpers, Normaliser, Omissions, Signature, Translator
from worl_rdf.values import PatternTooSlow


@dataclass(eq=False)
class Layer:
    """The TBox of a knowledge layer (WORL paper, 3.1). The well-founded semantics has just one."""

    name: str
    sources: list[int]
    """The numbers of its documents."""
    below: list[int]
    """The numbers of the layers that it imports."""
    statements: list[Statement]
    tbox: CompiledTBox
    clauses: list[Clause]
    translator: Translator
    """It has made `clauses`, and translates queries in the same way."""

    @cached_property
    def hierarchy(self) -> list[tuple[Term, Term, Term]]:
        """The triples that classification inferred about named classes and properties."""
        return [it for it in self.tbox.hierarchy if not is_blank(it[0]) and not is_blank(it[2])]

    @cached_property
    def stratification(self) -> Stratification:
        return stratify(self.clauses)


class KnowledgeBase:
    """A WORL knowledge base (section 3.1 of the paper) without its ABoxes, as a list of layers."""

    def __init__(
        self,
        schema: Schema,
        imports: Sequence[Sequence[int]],
        options: Options,
        regime: Regime,
        added: Sequence[Axiom] = (),
    ) -> None:
        self.regime = regime
        self.schema = schema
        self.options = options
        self.externals = Externals(options.externals)
        self.ontology = Ontology(schema, options, self.externals.functions)
        self.declared = regime.read_axioms(self.ontology)
        for rules in rule_texts(options):
            self.ontology.read_rules(rules)
        declared = self.ontology.rule_prefixes | schema.prefixes.namespaces
        self.prefixes = Prefixes(declared, schema.prefixes.labels)
        for axiom in added:
            self.ontology.statements[Statement(axiom, "query", self.prefixes)] = None
        self._imports = imports
        self._compile()

    def leave_out(self, statements: Iterable[Statement]) -> None:
        """Compile again, as if these had never been stated."""
        for statement in statements:
            del self.ontology.statements[statement]
        self._compile()

    def _compile(self) -> None:
        self.helpers = Helpers(self._helper_names_in_rules())
        self.diagnostics = list(self.ontology.diagnostics)

        imports, names = self._imports, [source.name for source in self.schema.sources]
        is_layered = self.options.semantics == "standard"
        outlines = layered(imports, names) if is_layered else flattened(imports)
        self.layers: list[Layer] = []
        """Each layer comes after those that it imports."""
        for outline in outlines:
            self.layers.append(self._layer(outline, outline is outlines[-1]))
        self.diagnostics += self._doubtful_predicates()

    def encoding(self, dictionary: TermDictionary) -> Encoding:
        """How the regime holds triples as facts. Call it once: a rule set may add diagnostics."""
        context = RegimeContext(
            self.ontology,
            dictionary,
            self.options,
            len(self.layers) > 1,
            self.externals.functions,
            self.diagnostics,
        )
        return self.regime.encoding(context)

    def require_runnable(self) -> None:
        """Raise for the faults that stop reasoning, though not exporting or checking."""
        for name, place in self.missing_externals():
            raise ExternalError(
                f"{name} is marked worl:external, but no function is given for it; "
                "supply one with externals= or --externals",
                place,
            )
        self.require_stratified()

    def require_stratified(self) -> None:
        """Under the standard semantics, raise unless every layer is stratifiable, as in SWORL."""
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
        """The name and place of each external predicate that has no function."""
        for triple in self.declared.externals:
            if triple.subject not in self.externals.functions:
                yield self.schema.show(triple.subject), self.schema.locate(triple)

    def prefixes_to_keep(self) -> set[str]:
        """The prefixes that a copy of the input must declare for its rules to mean the same."""
        for (name, namespace), place in self.ontology.borrowed_prefixes.items():
            if (written := self.prefixes.namespaces.get(name, namespace)) != namespace:
                message = (
                    f"{place}: `{name}:` means <{namespace}> here, but <{written}> in the output; "
                    "to reason over the output, give the rule text a PREFIX line"
                )
                warnings.warn(message, WorlWarning, stacklevel=caller_level())
        return {name for name, _ in self.ontology.borrowed_prefixes}

    def justifier(self, layer: int) -> Justifier:
        """Finds the axioms behind a triple of that layer's hierarchy."""
        is_data_property = self.ontology.expressions.is_data_property
        statements = self.layers[layer].statements
        return Justifier(statements, is_data_property, self.options.max_saturation)

    def describe(self, origin: Origin) -> tuple[str, str | None]:
        """The user's own axioms behind a clause, and where the first of them stands."""
        if not isinstance(origin, Statement):
            return str(origin), origin.place or None
        stated = origin.premises or (origin,)
        return "; ".join(map(str, stated)), self.ontology.locate(stated[0])

    def diagnostic(self, gap: Gap) -> Diagnostic:
        axiom, place = (None, None) if gap.origin is None else self.describe(gap.origin)
        return Diagnostic(gap.kind, gap.message, axiom, place)

    def unsatisfiable(self) -> list[Term]:
        """The classes below `owl:Nothing` in the hierarchy, if the regime reads axioms."""
        triples = (triple for layer in self.layers for triple in layer.hierarchy)
        return own_names(it[0] for it in triples if it[1:] == (RDFS.subClassOf, OWL.Nothing))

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

    def _layer(self, outline: LayerOutline, is_top: bool) -> Layer:
        options, ontology = self.options, self.ontology
        sources = {*outline.sources, *([None] if is_top else [])}
        statements = [item for item, source in ontology.statements.items() if source in sources]
        # `DifferentIndividuals` states facts, which the layers above should see. Only helper
        # predicates hold them, and those are not passed on, so the axiom itself is.
        inherited = (item for at in outline.below for item in self.layers[at].statements)
        statements += dict.fromkeys(
            item for item in inherited if isinstance(item.axiom, DifferentIndividuals)
        )
        omissions = Omissions()
        normaliser = Normaliser(ontology.expressions.is_data_property, omissions)
        axioms = []
        for statement in statements:
            try:
                axioms += normaliser.normalise(statement)
            except InputError as error:
                raise error.at(ontology.locate(statement)) from None
        name = ", ".join(self.schema.sources[source].name for source in outline.sources)
        try:
            tbox = compile_tbox(
                axioms,
                self.helpers,
                self._tbox_context(outline, is_top),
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
        clauses = translator.translate(tbox.axioms)

        origins = {clause.origin for clause in clauses if isinstance(clause.origin, Statement)}
        used = {stated for origin in origins for stated in (origin, *origin.premises)}
        skipped = list(omissions.diagnostics(used, ontology.locate))
        gaps = map(self.diagnostic, schema_gaps(tbox, options.max_saturation))
        self.diagnostics += _once_per_axiom([*skipped, *gaps])
        return Layer(name, *outline, statements, tbox, clauses, translator)

    def _tbox_context(self, outline: LayerOutline, is_top: bool) -> TBoxContext:
        classes = [it.subject for it in self.declared.classes if it.source in outline.sources]
        below = {name for at in outline.below for name in self.layers[at].tbox.unnamed_properties}
        asked = self.declared.named_negations if is_top else {}
        return TBoxContext(classes, asked, below, self.ontology.locate)

    def _helper_names_in_rules(self) -> Iterator[Term]:
        """Exported rule text has helper predicates, whose names new helpers must avoid."""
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
        """Report predicates that can have no facts, and schema that is derived too late for use."""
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
            if isinstance(clause.head, Atom) and self.regime.ignores_derived(clause.head.predicate):
                message = (
                    "it derives schema triples, which are written but not reasoned with; "
                    'regime="owl-rl" reasons with them'
                )
                diagnostic = Diagnostic("derived-schema", message, str(origin), origin.place)
                found.setdefault((clause.head.predicate, "head"), diagnostic)
        return iter(found.values())


def _once_per_axiom(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    merged: dict[object, Diagnostic] = {}
    for diagnostic in diagnostics:
        key = diagnostic.axiom or diagnostic
        earlier = merged.setdefault(key, diagnostic)
        if diagnostic.message not in earlier.message:
            merged[key] = replace(earlier, message=f"{earlier.message}; {diagnostic.message}")
    return list(merged.values())
