"""Grounds the nominal schemas that occur in an existential on the right.

A clause can bind a schema, but it cannot make a successor for each binding. So such an axiom is
replaced by its instances, one for each named individual, and they have ordinary nominals. That is
how Krisnadhi, Maier and Hitzler, "OWL and Rules", section 4.3, define a schema's meaning. The other
schemas of the axiom stay variables.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product

from worl_rdf.syntax import (
    And,
    Concept,
    HasValue,
    Min,
    NormalisedAxiom,
    OneOf,
    Only,
    Or,
    Some,
    SubClassOf,
    children,
    inclusions,
    map_children,
    nominal_arguments,
    subconcepts,
)
from worl_rdf.terms import Argument, Term, Variable, is_iri

MOST_INSTANCES = 5000
"""A thousand take about two seconds. An axiom with more stays as it is, and is reported."""


def needs_grounding(normalised: NormalisedAxiom) -> bool:
    return bool(_schemas_in_existentials(normalised))


def grounded(
    axioms: Sequence[NormalisedAxiom], individuals: Collection[Term]
) -> list[NormalisedAxiom]:
    """The axioms, with instances for these individuals and those that the axioms mention."""
    # An axiom that was skipped has not brought its own individuals into the model.
    mentioned = (it for axiom in filter(needs_grounding, axioms) for it in _mentioned(axiom))
    names = sorted({*individuals, *(it for it in mentioned if isinstance(it, str) and is_iri(it))})
    return [instance for axiom in axioms for instance in _instances(axiom, names)]


def _instances(normalised: NormalisedAxiom, names: Sequence[Term]) -> Iterator[NormalisedAxiom]:
    axiom, origin = normalised
    schemas = _schemas_in_existentials(normalised)
    if not schemas or len(names) ** len(schemas) > MOST_INSTANCES:
        yield normalised
        return
    assert isinstance(axiom, SubClassOf)
    for values in product(names, repeat=len(schemas)):
        binding: dict[Argument, Term] = dict(zip(schemas, values, strict=True))
        instance = SubClassOf(_bound(axiom.sub, binding), _bound(axiom.sup, binding))
        yield NormalisedAxiom(instance, origin)


def _schemas_in_existentials(normalised: NormalisedAxiom) -> list[Variable]:
    if not any(isinstance(it, Variable) for it in _mentioned(normalised)):
        return []
    axiom = normalised.axiom
    assert isinstance(axiom, SubClassOf)
    existentials = (it for _, sup in inclusions(axiom.sub, axiom.sup) for it in _existentials(sup))
    arguments = (it for existential in existentials for it in _nominals(existential))
    return list(dict.fromkeys(it for it in arguments if isinstance(it, Variable)))


def _existentials(conclusion: Concept) -> Iterator[Concept]:
    if isinstance(conclusion, Some | Min):
        yield conclusion
    elif isinstance(conclusion, And | Or | Only):
        for child in children(conclusion):
            yield from _existentials(child)


def _mentioned(normalised: NormalisedAxiom) -> Iterator[Argument]:
    if isinstance(axiom := normalised.axiom, SubClassOf):
        yield from _nominals(axiom.sub)
        yield from _nominals(axiom.sup)


def _nominals(concept: Concept) -> Iterator[Argument]:
    return (it for part in subconcepts(concept) for it in nominal_arguments(part))


def _bound(concept: Concept, binding: Mapping[Argument, Term]) -> Concept:
    match concept:
        case OneOf(members):
            return OneOf(tuple(binding.get(it, it) for it in members))
        case HasValue(role, value):
            return HasValue(role, binding.get(value, value))
    return map_children(concept, lambda child: _bound(child, binding))
