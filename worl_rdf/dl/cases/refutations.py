"""Reduces the entailment of an axiom to inconsistency, by stating a counterexample to it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from worl_rdf.dl.types import Undecided
from worl_rdf.syntax import (
    THING,
    And,
    Axiom,
    Complement,
    Concept,
    DifferentIndividuals,
    DisjointClasses,
    DisjointProperties,
    HasKey,
    HasSelf,
    HasValue,
    Named,
    NegativeAssertion,
    OneOf,
    Only,
    Role,
    Some,
    SubClassOf,
    SubPropertyOf,
)
from worl_rdf.terms import AUX, OWL, Term

_SOMETHING = "_:a counterexample"
_MARKED = Named(AUX["marked"])
_PART = Role(AUX["part of a property"])


class Refutation(NamedTuple):
    """Normalised axioms that have a model with the premises, unless the goal follows from those."""

    axioms: list[Axiom]
    unnamed: Sequence[Term] = (_SOMETHING,)
    """The new individuals to which no rule or key applies."""


def refutations(
    goal: Axiom, is_data: Callable[[Term], bool], samples: Callable[[Role], Iterable[Term | None]]
) -> Iterator[Refutation]:
    """The normalised goal is entailed exactly if none of them has a model.

    `samples` gives a value of each kind that a data property may have, and None if it cannot.
    Then `Undecided` is raised at the end.
    """
    match goal:
        case SubClassOf(_, HasValue(Role(OWL.topDataProperty))):
            pass
        case SubClassOf(sub, HasSelf(role)):
            yield Refutation(
                [_member(_SOMETHING, sub), NegativeAssertion(role, _SOMETHING, _SOMETHING)]
            )
        case SubClassOf(OneOf(members), sup):
            yield from (Refutation([_member(str(it), Complement(sup))]) for it in members)
        case SubClassOf(sub, sup):
            yield _instance(sub, Complement(sup))
        case DisjointClasses(operands):
            yield from (_instance(*pair) for pair in combinations(operands, 2))
        case SubPropertyOf(_, sup) if sup.name in (OWL.topDataProperty, OWL.topObjectProperty):
            pass
        case SubPropertyOf((sub,), sup) if is_data(sub.name) or is_data(sup.name):
            yield _edge(SubPropertyOf((_PART,), sub), DisjointProperties((_PART, sup)))
        case SubPropertyOf(chain, sup):
            path: Concept = _MARKED
            for link in reversed(chain):
                path = Some(link, path)
            yield _instance(path, Only(sup, Complement(_MARKED)))
        case DisjointProperties(roles):
            for pair in combinations(roles, 2):
                if any(is_data(it.name) for it in pair):
                    yield _edge(*(SubPropertyOf((_PART,), it) for it in pair))
                else:
                    both = _instance(*(HasValue(it, "_:its value") for it in pair))
                    yield both._replace(unnamed=(_SOMETHING, "_:its value"))
        case NegativeAssertion(role, subject, value):
            yield Refutation([_member(subject, HasValue(role, value))])
        case DifferentIndividuals(individuals):
            pairs = combinations(individuals, 2)
            yield from (Refutation([_member(a, OneOf((b,)))]) for a, b in pairs)
        case HasKey(concept, roles):
            keys = (
                samples(it) if is_data(it.name) else [f"_:key {at}"] for at, it in enumerate(roles)
            )
            choices = list(map(list, keys))
            names = "_:one holder", "_:another holder"
            for values in product(*(filter(None, it) for it in choices)):
                holder = And((concept, *map(HasValue, roles, values)))
                yield Refutation(
                    [*(_member(it, holder) for it in names), DifferentIndividuals(names)]
                )
            if any(None in it for it in choices):
                raise Undecided
        case _:
            raise ValueError(f"not a normalised axiom of OWL 2: {goal!r}")


def _member(individual: Term, concept: Concept) -> Axiom:
    return SubClassOf(OneOf((individual,)), concept)


def _instance(*concepts: Concept) -> Refutation:
    return Refutation([_member(_SOMETHING, And(concepts))])


def _edge(*about_it: Axiom) -> Refutation:
    return Refutation([*about_it, _member(_SOMETHING, Some(_PART, THING))])
