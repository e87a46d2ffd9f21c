"""Roles and concepts (class expressions), and the concept families of the WORL paper.

The classes cover all of OWL 2's class expressions, and the two that WORL adds: `Negation` and
`AtLeast`. A restriction on a data property has a data range as its filler.

In section 3.1 of the paper, a concept's family decides where it may stand: lC on the left of ⊑, lC±
inside a left side, rC on the right, and eC in an equivalence. In the grammar, `A` is a concept
name, `a` an individual, `d` a literal, `σ` a data role, `DT` a datatype, `p` a unary external
checkable predicate, and n ≥ 2:

    R   := r | r⁻
    DR  := DT | DT ⊓ DR
    lC± := A | ¬A | {a} | lC± ⊓ lC± | lC± ⊔ lC± | ∃R.lC± | ∃R.⊤ | ≥n R.lC±
           | ∃σ.DR | ∃σ.p | ∃σ.{d}
    lC  := A | {a} | lC ⊓ lC± | lC± ⊓ lC | lC ⊔ lC | ∃R.lC± | ∃R.⊤ | ≥n R.lC±
           | ∃σ.DR | ∃σ.p | ∃σ.{d}
    rC  := A | rC ⊓ rC | ∀R.rC | ∃R.{a} | ∀σ.DR | ∃σ.{d} | ≤1 R.lC± | ≤1 R.⊤
    eC  := A | eC ⊓ eC | ∃R.{a} | ∃σ.{d}

`misfit` implements this grammar, with two extensions. ¬ may negate any lC, for which a fresh
concept name could stand, and ≥n R.⊤ is allowed beside ∃R.⊤.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from worl_rdf.terms import OWL, Argument, Term, Variable
from worl_rdf.values import DataAnd, DataRange, Datatype


class Role(NamedTuple):
    """A property, or the inverse of one: the paper's R, or its σ if it is a data property."""

    name: Term
    is_inverse: bool = False

    @property
    def inverse(self) -> Role:
        return Role(self.name, not self.is_inverse)


@dataclass(frozen=True, slots=True)
class Concept:
    """The base class of class expressions."""

    @property
    def families(self) -> frozenset[str]:
        """Its families among `lC`, `lC±`, `rC` and `eC` (section 3.1 of the WORL paper)."""
        return families_of(self)


Filler: TypeAlias = Concept | DataRange
"""What a restriction says of a role's values: a concept, or a data range."""


@dataclass(frozen=True, slots=True)
class Named(Concept):
    """A concept name, `owl:Thing` or `owl:Nothing`. A blank node may serve as a name."""

    name: Term


@dataclass(frozen=True, slots=True)
class OneOf(Concept):
    """{a, b}. A variable among the members is a nominal schema."""

    members: tuple[Argument, ...]


@dataclass(frozen=True, slots=True)
class And(Concept):
    """C ⊓ D. With no operands it is ⊤."""

    operands: tuple[Concept, ...]


@dataclass(frozen=True, slots=True)
class Or(Concept):
    """C ⊔ D. With no operands it is ⊥."""

    operands: tuple[Concept, ...]


@dataclass(frozen=True, slots=True)
class Complement(Concept):
    """OWL's classical complement: the individuals that are provably not in the operand."""

    operand: Concept


@dataclass(frozen=True, slots=True)
class Negation(Concept):
    """WORL's ¬, negation as failure: the individuals that are not provably in the operand."""

    operand: Concept


@dataclass(frozen=True, slots=True)
class Some(Concept):
    """The existential restriction ∃R.C."""

    role: Role
    filler: Filler


@dataclass(frozen=True, slots=True)
class Only(Concept):
    """The universal restriction ∀R.C."""

    role: Role
    filler: Filler


@dataclass(frozen=True, slots=True)
class HasValue(Concept):
    """∃R.{a} or ∃σ.{d}. A variable as the value is a nominal schema."""

    role: Role
    value: Argument


@dataclass(frozen=True, slots=True)
class HasSelf(Concept):
    """∃R.Self: the individuals that the role relates to themselves."""

    role: Role


@dataclass(frozen=True, slots=True)
class Cardinality(Concept):
    """The base class of number restrictions. If unqualified, the filler is ⊤ or `rdfs:Literal`."""

    count: int
    role: Role
    filler: Filler


@dataclass(frozen=True, slots=True)
class Min(Cardinality):
    """OWL's minimum cardinality: there are `count` values that are provably different."""


@dataclass(frozen=True, slots=True)
class Max(Cardinality):
    """OWL's maximum cardinality, the at-most restriction ≤n R.C."""


@dataclass(frozen=True, slots=True)
class Exactly(Cardinality):
    """OWL's exact cardinality: both `Min` and `Max`."""


@dataclass(frozen=True, slots=True)
class AtLeast(Cardinality):
    """WORL's ≥n R.C: there are `count` values, no two of which are provably the same."""


THING = Named(OWL.Thing)
NOTHING = Named(OWL.Nothing)


def intersection(operands: Iterable[Concept]) -> Concept:
    """The flattened intersection of the operands, without repeats or a redundant `owl:Thing`."""
    flat = dict.fromkeys(part for operand in operands for part in conjuncts(operand))
    parts = tuple(part for part in flat if part != THING)
    return And(parts) if len(parts) > 1 else parts[0] if parts else THING


def negate(concept: Concept) -> Concept:
    """The negation as failure of the concept. A double negation cancels."""
    return concept.operand if isinstance(concept, Negation) else Negation(concept)


def conjuncts(concept: Concept) -> Iterator[Concept]:
    """The operands of an intersection, flattened. Any other concept is its own only conjunct."""
    if isinstance(concept, And):
        for operand in concept.operands:
            yield from conjuncts(operand)
    else:
        yield concept


def children(concept: Concept) -> tuple[Concept, ...]:
    """The concepts directly inside this one. Data ranges are not among them."""
    match concept:
        case And(operands) | Or(operands):
            return operands
        case Complement(operand) | Negation(operand):
            return (operand,)
        case Some() | Only() | Cardinality() if isinstance(concept.filler, Concept):
            return (concept.filler,)
    return ()


def map_children(concept: Concept, change: Callable[[Concept], Concept]) -> Concept:
    """The concept with `change` applied to each of its `children`."""
    match concept:
        case And(operands) | Or(operands):
            return type(concept)(tuple(change(operand) for operand in operands))
        case Complement(operand) | Negation(operand):
            return type(concept)(change(operand))
        case Some() | Only() | Cardinality() if isinstance(concept.filler, Concept):
            return replace(concept, filler=change(concept.filler))
    return concept


def subconcepts(concept: Concept) -> Iterator[Concept]:
    """The concept and all concepts nested in it, in pre-order."""
    pending = [concept]
    while pending:
        current = pending.pop()
        yield current
        pending.extend(reversed(children(current)))


def nominal_arguments(concept: Concept) -> tuple[Argument, ...]:
    """The members of a `OneOf`, or the value of a `HasValue`. Any other concept has none."""
    if isinstance(concept, OneOf):
        return concept.members
    return (concept.value,) if isinstance(concept, HasValue) else ()


def is_nominal_schema(concept: Concept) -> bool:
    return any(isinstance(argument, Variable) for argument in nominal_arguments(concept))


def names_in(concept: Concept) -> Iterator[Term]:
    """The classes and properties in the concept, and the values in its `value` restrictions."""
    for part in subconcepts(concept):
        if isinstance(part, Named):
            yield part.name
        elif isinstance(part, Some | Only | HasValue | HasSelf | Cardinality):
            yield part.role.name
        if isinstance(part, HasValue) and isinstance(part.value, str):
            yield part.value


def is_nonmonotonic(concept: Concept) -> bool:
    """Whether the concept contains a `Negation` or an `AtLeast`, which classical logic lacks."""
    return any(isinstance(part, Negation | AtLeast) for part in subconcepts(concept))


def is_safe(concept: Concept) -> bool:
    """Whether the concept's members can be enumerated, so that it may be a whole left side.

    This is the paper's safeness (range-restrictedness) condition, which sets lC apart from lC±: a
    negation can only filter the individuals that something else finds.
    """
    match concept:
        case And(operands):
            return not operands or any(map(is_safe, operands))
        case Or(operands):
            return all(map(is_safe, operands))
    return not isinstance(concept, Negation)


def concluded_negation(concept: Concept) -> Negation | None:
    """The first `Negation` that the concept would conclude as a right side, or None.

    A negation under a complement, an at-most restriction or an `AtLeast` is only tested.
    """
    if isinstance(concept, Negation):
        return concept
    if isinstance(concept, Complement | Max | AtLeast) or (
        isinstance(concept, Exactly) and concept.count == 0
    ):
        return None
    return next(filter(None, map(concluded_negation, children(concept))), None)


# The concept families. Their grammar is at the top of the module.

FAMILIES = ("lC", "lC±", "rC", "eC")


def families_of(concept: Concept) -> frozenset[str]:
    return frozenset(family for family in FAMILIES if misfit(concept, family) is None)


def misfit(concept: Concept, family: str) -> Concept | None:
    """The first subconcept that keeps the concept out of the family, or None if it belongs.

    `family` is one of `FAMILIES`.
    """
    match concept:
        case Named():
            return concept if concept in (THING, NOTHING) else None
        case HasValue(_, value):
            return concept if isinstance(value, Variable) else None
        case And(operands) if family == "lC":
            # One positive operand makes the negative ones safe.
            return _first_misfit(operands, "lC±") or _unguarded(concept)
        case And(operands):
            return _first_misfit(operands, family)
    if family == "eC":
        return concept
    return _right_misfit(concept) if family == "rC" else _left_misfit(concept, family)


def is_plain_range(filler: Filler) -> bool:
    """Whether the filler is in the paper's family DR: a datatype, or an intersection of them."""
    if isinstance(filler, DataAnd):
        return all(map(is_plain_range, filler.operands))
    return isinstance(filler, Datatype)


def _left_misfit(concept: Concept, family: str) -> Concept | None:
    match concept:
        case OneOf(members) if members and not any(isinstance(m, Variable) for m in members):
            return None
        case Or(operands) if operands:
            return _first_misfit(operands, family)
        case Negation(operand) if family == "lC±":
            return misfit(operand, "lC")
        case Some(_, DataRange()):
            return None  # Any data range is a unary external checkable predicate.
        case Some(_, Concept() as filler):
            return _filler_misfit(filler)
        case AtLeast(count, _, Concept() as filler) if count >= 2:
            return _filler_misfit(filler)
    return concept


def _right_misfit(concept: Concept) -> Concept | None:
    match concept:
        case Only(_, Concept() as filler):
            return misfit(filler, "rC")
        case Only(_, filler) if is_plain_range(filler):
            return None
        case Max(1, _, Concept() as filler):
            return _filler_misfit(filler)
    return concept


def _filler_misfit(filler: Concept) -> Concept | None:
    return None if filler == THING else misfit(filler, "lC±")


def _first_misfit(operands: Iterable[Concept], family: str) -> Concept | None:
    return next(filter(None, (misfit(operand, family) for operand in operands)), None)


def _unguarded(concept: And) -> Concept | None:
    """None if an intersection of lC± concepts has an lC operand, and else the misfit to report."""
    if any(map(_is_guarded, concept.operands)):
        return None
    return _first_misfit(concept.operands[:1], "lC") or concept


def _is_guarded(concept: Concept) -> bool:
    """Whether an lC± concept is an lC. Asking `misfit` again would take exponential time."""
    match concept:
        case And(operands):
            return any(map(_is_guarded, operands))
        case Or(operands):
            return all(map(_is_guarded, operands))
    return not isinstance(concept, Negation)
