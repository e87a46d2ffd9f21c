"""The last stage: from the models to the triples, violations, diagnostics and notes of a run."""

# mypy takes a `cached_property` to be read-only, and so unfit to override an attribute.
# mypy: disable-error-code="override"

from collections.abc import Iterator
from functools import cached_property, partial
from time import perf_counter

from worl_rdf.dl import budget_gaps, case_gaps, data_gaps, is_classical, is_complete
from worl_rdf.engine import (
    Closure,
    EmbeddedClosure,
    EmbeddedModel,
    ModelT,
    Status,
    violated_constraints,
)
from worl_rdf.errors import Diagnostic, Violation
from worl_rdf.pipeline.data_faults import data_diagnostics
from worl_rdf.pipeline.evaluation import Materialisation
from worl_rdf.pipeline.knowledge_base import once_per_axiom
from worl_rdf.pipeline.materialisation import with_single_facts
from worl_rdf.pipeline.negation_classes import reject_derived_negations
from worl_rdf.pipeline.notes import input_notes
from worl_rdf.pipeline.record import TRUE, Record
from worl_rdf.pipeline.undefined_members import undefined_member_diagnostics
from worl_rdf.pipeline.violations import ViolatedConstraint, find_violations
from worl_rdf.pipeline.wrong_kinds import wrong_kind_notes
from worl_rdf.runtime import deep_recursion
from worl_rdf.terms import (
    OWL,
    RDFS,
    STRING,
    Labels,
    Prefixes,
    Term,
    Triples,
    distinct_keys,
    own_names,
)


class Outcome(Record):
    """All that a run found, on either engine. `Result` is its public face.

    It does not keep the models, so that Spark can delete their files.
    """

    @deep_recursion()
    def __init__(
        self, materialisation: Materialisation[ModelT], loading_seconds: float = 0.0
    ) -> None:
        started = perf_counter()
        self.compilation = materialisation.compilation
        loaded = self.compilation.loaded
        self.nodes, self.prefixes = loaded.nodes, self.compilation.prefixes
        self.base = loaded.documents[0].base if loaded.documents else None
        self._hierarchies = materialisation.hierarchies
        self.closure = materialisation.engine.closure(materialisation.models)
        reject_derived_negations(self.closure, self.compilation.knowledge)
        true = find_violations(materialisation, undefined=False)
        undefined = find_violations(materialisation, undefined=True)
        self.constraints = true.found
        """For each violation, the facts that make it up."""
        self.violations = list(true.found)
        self.diagnostics = [
            *self._diagnostics(materialisation),
            *dict.fromkeys([*true.not_listed, *undefined.not_listed]),
            *(
                Diagnostic("undefined-violation", f"it is undefined whether {it}", None, it.place)
                for it in undefined.found
            ),
        ]
        self.timings = {"loading": loading_seconds, **materialisation.timings}
        self.timings["reasoning"] += perf_counter() - started

    @property
    def has_whole_input(self) -> bool:
        """Whether all of the input was read, and no negation lacks a conclusion that it tests."""
        knowledge = self.compilation.knowledge
        reading = [*self.compilation.loaded.diagnostics, *knowledge.ontology.diagnostics]
        is_monotonic = all(map(is_classical, knowledge.layers[-1].compiler.axioms))
        return is_complete(reading) and (is_monotonic or self.complete)

    @cached_property
    def output(self) -> Closure:
        return self.closure.direct() if self.compilation.options.direct else self.closure

    @cached_property
    def unsatisfiable(self) -> list[Term]:
        knowledge = self.compilation.knowledge
        if knowledge.regime.reads_axioms:
            return own_names(name for it in self._hierarchies for name in it.unsatisfiable())
        triples = self.closure.scan(TRUE, RDFS.subClassOf, [OWL.Nothing])
        return own_names(subject for subject, _, _ in triples)

    @cached_property
    def notes(self) -> list[str]:
        with deep_recursion():
            return list(self._notes())

    @cached_property
    def needed_prefixes(self) -> set[str]:
        return self.compilation.knowledge.prefixes_to_keep()

    @cached_property
    def data_properties(self) -> set[Term]:
        knowledge, dictionary = self.compilation.knowledge, self.compilation.dictionary
        _, predicates, objects = self._data_to_check()
        used = dictionary.terms(distinct_keys(predicates[dictionary.kinds()[objects] >= STRING]))
        is_declared = knowledge.ontology.expressions.is_data_property
        return {*used, *filter(is_declared, knowledge.schema.descriptions)}

    def _notes(self) -> Iterator[str]:
        loaded, knowledge = self.compilation.loaded, self.compilation.knowledge
        usage = self.closure.usage(knowledge.schema)
        yield from input_notes(loaded, knowledge, usage, self.unsatisfiable)
        yield from dict.fromkeys(
            it.violations.value for it in self.compilation.cases if it.violations
        )

    def _diagnostics(self, materialisation: Materialisation[ModelT]) -> Iterator[Diagnostic]:
        compilation, knowledge = self.compilation, self.compilation.knowledge
        yield from compilation.loaded.diagnostics
        yield from knowledge.diagnostics
        for number in range(len(knowledge.layers)):
            yield from _gap_diagnostics(materialisation, number)
            model = materialisation.models[number]
            yield from undefined_member_diagnostics(model, knowledge, compilation.dictionary)
        yield from compilation.encoding.diagnostics()
        yield from data_diagnostics(self._data_to_check(), knowledge, compilation.loaded)

    def _data_to_check(self) -> Triples:
        """The triples that the loader kept in this process, among which are the faulty ones."""
        return self.compilation.loaded.all_triples()


class EmbeddedOutcome(Outcome):
    """An outcome that keeps its models, which queries and explanations need."""

    closure: EmbeddedClosure

    def __init__(
        self, materialisation: Materialisation[EmbeddedModel], loading_seconds: float = 0.0
    ) -> None:
        self.materialisation = materialisation
        super().__init__(materialisation, loading_seconds)

    @property
    def citable(self) -> "EmbeddedOutcome":
        """The same outcome, but with a statement for each fact of rule text, as proofs need."""
        return self._with_single_facts if self.compilation.knowledge.ontology.tabled_facts else self

    def record(self) -> Record:
        """A copy that can be pickled, since it has no model, no rules and no functions."""
        record = Record()
        for name in Record.__annotations__:
            setattr(record, name, getattr(self, name))
        record.closure = record.output = closure = self.closure.without_model()
        if isinstance(self.output, EmbeddedClosure) and self.output is not self.closure:
            record.output = self.output.without_model()
        labels = Labels(partial(closure.triples, [Status.ASSERTED]), self.nodes.dictionary)
        record.prefixes = Prefixes(self.prefixes.namespaces, labels)
        return record

    def grounds_of(
        self, violation: Violation
    ) -> tuple[Materialisation[EmbeddedModel], ViolatedConstraint]:
        """The model and the matches from which one of the violations is explained."""
        citable, key = self.citable, (violation.axiom, set(violation.terms))
        for found, constraint in citable.constraints.items() if citable is not self else ():
            if (found.axiom, set(found.terms)) == key:
                return citable.materialisation, constraint
        return self.materialisation, self.constraints[violation]

    @cached_property
    def _with_single_facts(self) -> "EmbeddedOutcome":
        return EmbeddedOutcome(with_single_facts(self.materialisation))

    def _notes(self) -> Iterator[str]:
        yield from super()._notes()
        yield from wrong_kind_notes(self.materialisation)

    def _data_to_check(self) -> Triples:
        """Updates may have changed the data since it was loaded."""
        return self.closure.triples([Status.ASSERTED])


def _gap_diagnostics(materialisation: Materialisation[ModelT], number: int) -> list[Diagnostic]:
    """The gaps that the Horn stage finds with the data, or else those that cases have left."""
    compilation = materialisation.compilation
    knowledge, options = compilation.knowledge, compilation.options
    layer, report = knowledge.layers[number], compilation.cases[number].report
    gaps = data_gaps(layer.evaluated(materialisation.models[number]), options)
    if report is None:
        is_classified = materialisation.is_classified or not layer.tbox.is_saturated
        if violated_constraints(materialisation.models[number]):
            gaps = [it for it in gaps if it.kind == "unchecked"]
        return list(map(knowledge.diagnostic, [*budget_gaps(options, is_classified), *gaps]))
    kept = [it for it in gaps if it.origin in report.not_taken or it.kind == "unchecked"]
    found = map(knowledge.diagnostic, [*kept, *case_gaps(report, options)])
    return once_per_axiom([*knowledge.horn_diagnostics(layer, report.not_taken), *found])
