"""Decides whether a conclusion may be missing from an answer. No other module does.

An answer is incomplete if part of the input was not used (see `is_complete`), or if an axiom was
used but there is a gap in the reasoning about it. These are all the gaps:

- Known from the schema (`schema_gaps`): a saturation ran out of budget, a construct applies to an
  unnamed element where no stage can use it in full, or an axiom would act on the unnamed elements
  of an imported layer.
- Known only with the data (`data_gaps`): canonical instances ran out of budget, a chain can turn at
  an unnamed element, two individuals may be different though no clause proves it, or blank nodes
  exceed a maximum cardinality.

The evidence comes from classification, the rewriting, the translation, and `merge_trials`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from worl_rdf.datalog import NAMED_INDIVIDUAL, OWL_THING, Clause, Origin
from worl_rdf.dl.classification import Classification
from worl_rdf.dl.compiler import CompiledTBox
from worl_rdf.dl.merge_trials import MergeTrials
from worl_rdf.engine import EmbeddedModel, Model, Workload, violated_constraints
from worl_rdf.errors import Diagnostic
from worl_rdf.options import Options
from worl_rdf.syntax import Atom, DifferentIndividuals, Statement
from worl_rdf.translate import DifferenceTest, Translator

_AXIOM_NOT_USED_IN_FULL = ("skipped-axiom", "incomplete")
_MORE_MAY_FOLLOW = (
    *_AXIOM_NOT_USED_IN_FULL,
    "unchecked",
    "unresolved-import",
    "skipped-triples",
    "derived-schema",
)

_OVER_BUDGET = (
    "reasoning about the schema stopped after {budget:,} steps, so conclusions may be "
    "missing; raise the limit with max_saturation= or --max-saturation"
)
_ON_UNNAMED_ELEMENTS = "{construct} is not used in full on the unnamed successors of existentials"
_ON_IMPORTED_SUCCESSORS = (
    "it does not see the unnamed successors of an imported layer; well-founded semantics would"
)
_BESIDE_INVERSES = (
    "{construct} is not used in full on the unnamed successors of existentials, since an inverse, "
    "`only`, `max`, a negation or a join of two paths bears on them too"
)
_TURNING_CHAIN = (
    "a property chain can lead to an unnamed successor and back; the classes that follow are "
    "found, but its property values may be missing"
)
_HIERARCHY_MAY_LACK = "the class hierarchy may lack what rests on the data"
_MAY_DIFFER = (
    "more individuals may be different than is proved: only stated differences, disjoint classes "
    "and functional data properties count; state the others with owl:differentFrom"
)
_TOO_MANY_BLANK_NODES = (
    "with its blank nodes, an individual has more values than the maximum, which leaves open "
    "which are the same; give them IRIs, or merge them with owl:sameAs"
)


class Gap(NamedTuple):
    """A reason why a conclusion may be missing. The pipeline makes a diagnostic of it."""

    message: str
    origin: Origin | None
    kind: str = "incomplete"


def is_complete(diagnostics: Sequence[Diagnostic]) -> bool:
    return not any(diagnostic.kind in _MORE_MAY_FOLLOW for diagnostic in diagnostics)


def leaves_axiom_unused(diagnostic: Diagnostic) -> bool:
    """Whether it says that an axiom was skipped, or used only in part."""
    return diagnostic.kind in _AXIOM_NOT_USED_IN_FULL


def schema_gaps(
    classification: Classification, tbox: CompiledTBox, options: Options
) -> Iterator[Gap]:
    if not (classification.is_saturated and tbox.is_saturated):
        yield Gap(_OVER_BUDGET.format(budget=options.max_saturation), None)
    messages = dict.fromkeys(tbox.on_imported_successors, _ON_IMPORTED_SUCCESSORS)
    for statement, construct in tbox.beside_inverses.items():
        messages[statement] = _BESIDE_INVERSES.format(construct=construct)
    # Without `horn`, the existentials themselves are reported.
    unsupported = classification.unsupported | tbox.unsupported if options.horn else {}
    for statement, construct in unsupported.items():
        messages[statement] = _ON_UNNAMED_ELEMENTS.format(construct=construct)
    yield from (Gap(message, statement) for statement, message in messages.items())


@dataclass(frozen=True)
class EvaluatedLayer:
    classification: Classification
    tbox: CompiledTBox
    translator: Translator
    own_clauses: Sequence[Clause]
    """The translation of the layer's axioms and rules."""
    all_clauses: Sequence[Clause]
    """Those, and the regime's."""
    model: Model


def data_gaps(
    layers: Sequence[EvaluatedLayer], workload: Workload, is_classified: bool
) -> Iterator[Gap]:
    """Only the embedded engine runs trials. On Spark, a gap that needs one is `unchecked`."""
    trials = [(it, it.model) for it in layers if isinstance(it.model, EmbeddedModel)]
    if not is_classified and all(layer.tbox.is_saturated for layer in layers):
        yield Gap(_OVER_BUDGET.format(budget=workload.options.max_saturation), None)
    for layer in layers:
        yield from _turning_chains(layer)
    for layer, model in trials:
        yield from _unproved_differences(layer, model, workload)
    for layer in layers:
        yield from _blank_nodes_over_a_maximum(layer)
    if not trials:
        yield from _unchecked(layers, workload)


def _turning_chains(layer: EvaluatedLayer) -> Iterator[Gap]:
    present = {it for it in layer.tbox.chain_witnesses if layer.model.size(it)}
    for statement, witnesses in layer.tbox.turning_chains.items():
        if not present.isdisjoint(witnesses):
            yield Gap(_TURNING_CHAIN, statement)


def _unproved_differences(
    layer: EvaluatedLayer, model: EmbeddedModel, workload: Workload
) -> Iterator[Gap]:
    """Where an axiom or a rule needs two individuals to be different, and they may be."""
    tests = _open_difference_tests(layer, workload)
    if tests and not violated_constraints(model):
        trials = MergeTrials(layer.all_clauses, model, workload)
        for origin in dict.fromkeys(test.origin for test in tests if trials.may_differ(test)):
            yield Gap(_MAY_DIFFER, origin)


def _open_difference_tests(layer: EvaluatedLayer, workload: Workload) -> list[DifferenceTest]:
    """The layer's tests for difference, unless its clauses prove every difference that holds.

    They do if all individuals have unique names, or if the only constraints state differences.
    """
    tests, size = layer.translator.differences, layer.model.size
    if not tests or (workload.options.unique_names and size(OWL_THING) == size(NAMED_INDIVIDUAL)):
        return []
    origins = (it.origin for it in layer.own_clauses if not isinstance(it.head, Atom))
    return [] if all(map(_states_differences, origins)) else tests


def _states_differences(origin: Origin) -> bool:
    return isinstance(origin, Statement) and isinstance(origin.axiom, DifferentIndividuals)


def _blank_nodes_over_a_maximum(layer: EvaluatedLayer) -> Iterator[Gap]:
    """Under unique names, where a maximum holds only if a blank node equals another value.

    Too many IRIs exceed a maximum as well, but that is a violation.
    """
    model = layer.model
    origins = [
        origin for helper, origin in layer.translator.exceeded_maxima.items() if model.size(helper)
    ]
    if origins and not violated_constraints(model):
        yield from (Gap(_TOO_MANY_BLANK_NODES, origin) for origin in dict.fromkeys(origins))


def _unchecked(layers: Sequence[EvaluatedLayer], workload: Workload) -> Iterator[Gap]:
    doubts: dict[Origin, str] = {
        origin: _HIERARCHY_MAY_LACK
        for layer in layers
        for origin in layer.classification.dependencies.origins
    }
    for layer in layers:
        doubts |= {test.origin: _MAY_DIFFER for test in _open_difference_tests(layer, workload)}
    for origin, doubt in doubts.items():
        yield Gap(f"not checked on Spark: {doubt}", origin, "unchecked")
