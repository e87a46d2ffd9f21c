"""Translates a concept on the left of an inclusion into alternative clause bodies.

This is π(x) of the WORL paper (section 3.2, figure 1) for the families lC and lC±, followed by
π2,l, which puts the formula into disjunctive normal form. With B(C, x) for the list of bodies that
`BodyTranslator.bodies` returns, and a fresh y each time:

    A            A(x)
    ¬A           not A(x)
    {a}          x = a
    C ⊔ D        the bodies of B(C, x), and those of B(D, x)
    C ⊓ D        b, c             for each b in B(C, x) and c in B(D, x)
    ∃R.C         R(x, y), c       for each c in B(C, y)
    ∃R.⊤         R(x, y)
    ∃R.{a}       R(x, a)          and likewise for ∃σ.{d}
    ∃σ.DR        σ(x, y), y in DR     and likewise for an external checkable predicate
    ≥n R.C       atLeast(n, y, h(x, y))     where the helper h is defined by R(x, y) and B(C, y)

An atom r⁻(x, y) is written r(y, x). We depart from the paper in these ways:

- Where an intersection or a restriction would multiply out to more than `MOST_INLINED` bodies, a
  helper predicate replaces the operand. This keeps the translation linear.
- The paper expands ≥n R.C into n variables that are pairwise unequal, whose join tries all n-tuples
  of values. We count the values instead.
- ¬ may negate a complex concept, which then gets a helper predicate.
- ⊤, ⊥, ∃R.Self, any data range, and OWL's `min n` are translated too.
"""

from collections.abc import Sequence
from itertools import combinations

from worl_rdf import syntax
from worl_rdf.datalog import throttle_clauses
from worl_rdf.syntax import (
    THING,
    And,
    AtLeast,
    Atom,
    Complement,
    Concept,
    Count,
    Equal,
    Exactly,
    Filler,
    HasSelf,
    HasValue,
    InRange,
    Max,
    Min,
    Named,
    Negation,
    Not,
    OneOf,
    Only,
    Or,
    Role,
    Some,
    is_nonmonotonic,
    role_atom,
    variables_of,
)
from worl_rdf.terms import OWL, Argument, Variable
from worl_rdf.translate.clause_builder import Bodies, ClauseBuilder, guard
from worl_rdf.translate.name_kinds import Signature
from worl_rdf.translate.provable_difference import ProvableDifference
from worl_rdf.translate.skipped_axioms import Untranslatable
from worl_rdf.values import ANY_LITERAL, KNOWN_VALUE, DataAnd, DataRange, Datatype

MOST_INLINED = 4
"""The most bodies that a conjunction is multiplied out to before a helper predicate is used."""
WIDEST_INTERSECTION = 16
"""An intersection with more operands becomes a tree of helpers, with `_BRANCHES` at each node.

New facts for any one condition start a join with all the others, so a wide body costs quadratic
time.
"""
_BRANCHES = 8
_MOST_DIFFERENT = 5
"""The largest n for OWL's `min n` of individuals, whose body joins all n-tuples of values."""

_NEEDS_CLOSED_WORLD = (
    "on the left needs more than the data can prove; mark the axiom worl:closedWorld"
)
_OPEN_WORLD = {Complement: "`not`", Only: "`only`", Max: "`max`", Exactly: "`exactly`"}


class BodyTranslator:
    """Translates the conditions of one axiom. The clauses that define helpers go to `builder`."""

    def __init__(
        self, builder: ClauseBuilder, signature: Signature, difference: ProvableDifference
    ) -> None:
        self.builder = builder
        self._signature = signature
        self._difference = difference
        self._negation_depth = 0

    def bodies(self, concept: Filler, x: Argument) -> Bodies:
        """Bodies of which one holds exactly if x is in the concept. An empty list is `false`.

        Raises `Untranslatable` for a concept that no body can test for under the open world.
        """
        match concept:
            case DataRange():
                return self._data_range(concept, x)
            case syntax.THING | Min(0, _, _) | AtLeast(0, _, _) | Only(_, syntax.THING):
                return [(guard(x),)]
            case syntax.NOTHING:
                return []
            case Named(name):
                return [(Atom(name, (x,)),)]
            case OneOf(members):
                return [(Equal((x, member)),) for member in members]
            case And(operands):
                return self._intersection(operands, x)
            case Or(operands):
                return [body for operand in operands for body in self.usable_bodies(operand, x)]
            case HasValue(Role(OWL.topObjectProperty)) | HasSelf(Role(OWL.topObjectProperty)):
                return [(guard(x),)]
            case HasValue(role, value):
                return [(role_atom(role, x, value),)]
            case HasSelf(role):
                return [(role_atom(role, x, x),)]
            case Some(role, filler) | Min(1, role, filler) | AtLeast(1, role, filler):
                return self.successors(role, filler, x, self.builder.variable())
            case AtLeast(count, role, filler):
                y = self.builder.variable()
                return [(self.count(count, self.successors(role, filler, x, y), x, y),)]
            case Min():
                return self._min_cardinality(concept, x)
            case Negation(operand):
                return self._negation(operand, x)
        raise Untranslatable(f"{_OPEN_WORLD[type(concept)]} {_NEEDS_CLOSED_WORLD}")

    def conjoin(self, bodies: Bodies, concept: Filler, x: Argument) -> Bodies:
        """The bodies for "one of `bodies` holds, and x is in the concept"."""
        others = self.bodies(concept, x)
        is_class = isinstance(concept, Concept)
        if is_class and len(others) > 1 and len(bodies) * len(others) > MOST_INLINED:
            others = [(self._define_helper(others, x, concept),)]
        return [body + other for body in bodies for other in others]

    def successors(self, role: Role, filler: Filler, x: Argument, y: Variable) -> Bodies:
        """The bodies for "y is a value of the role for x, and is in the filler"."""
        if role.name == OWL.sameAs:
            return self.conjoin([(guard(x), role_atom(role, x, y))], filler, y)
        return self.conjoin([(role_atom(role, x, y),)], filler, y)

    def as_test(self, concept: Filler, x: Argument) -> Bodies:
        """Like `bodies`, but the result is at most one body, with no variable of its own.

        Such a body can be negated, or repeated for another variable.
        """
        bodies = self.bodies(concept, x)
        variables = variables_of(condition for body in bodies for condition in body)
        if len(bodies) > 1 or not {x, *self.builder.nominal_schemas}.issuperset(variables):
            return [(self._define_helper(bodies, x, concept),)]
        return bodies

    def count(self, minimum: int, bodies: Bodies, x: Argument, y: Variable) -> Count:
        """The condition that at least `minimum` values of y satisfy one of the bodies, for x."""
        match [[item for item in body if item != guard(y)] for body in bodies]:
            case [[Atom() as atom]]:
                return Count(minimum, y, atom)
        return Count(minimum, y, self.builder.define_helper(bodies, x, y))

    def different_values(self, minimum: int, role: Role, filler: Filler, x: Argument) -> Count:
        """The condition that x has at least `minimum` provably different data values in the filler.

        Only literals whose values we know are counted, since two others might be equal.
        """
        y = self.builder.variable()
        known = InRange(KNOWN_VALUE, (y,))
        return self.count(minimum, [(*b, known) for b in self.successors(role, filler, x, y)], x, y)

    def _intersection(self, operands: Sequence[Concept], x: Argument) -> Bodies:
        bodies: Bodies = [() if operands else (guard(x),)]
        if len(operands) > WIDEST_INTERSECTION:
            positive = [item for item in operands if not is_nonmonotonic(item)]
            if len(positive) > WIDEST_INTERSECTION:
                operands = list(filter(is_nonmonotonic, operands))
                size = -(-len(positive) // _BRANCHES)
                groups = (positive[at : at + size] for at in range(0, len(positive), size))
                bodies = [
                    tuple(self.builder.define_helper(self._intersection(it, x), x) for it in groups)
                ]
        for operand in operands:
            bodies = self.conjoin(bodies, operand, x)
        return bodies

    def _define_helper(self, bodies: Bodies, x: Argument, concept: Filler) -> Atom:
        return self.builder.define_helper(
            bodies, x, meaning=concept if isinstance(concept, Concept) else None
        )

    def usable_bodies(self, concept: Concept, x: Argument) -> Bodies:
        """Like `bodies`, but an untranslatable alternative is recorded and skipped.

        That loses members, which is sound except under a negation, where it would give wrong
        conclusions. There the exception is passed on.
        """
        try:
            return self.bodies(concept, x)
        except Untranslatable as reason:
            if self._negation_depth:
                raise
            self.builder.reasons.append(str(reason))
            return []

    def _negation(self, operand: Concept, x: Argument) -> Bodies:
        self._negation_depth += 1
        try:
            bodies = self.as_test(operand, x)
        finally:
            self._negation_depth -= 1
        match bodies:
            case []:
                return [(guard(x),)]
            case [(only,)] if only == guard(x):
                return []
            case [(Atom() | Equal() | Count() as only,)]:
                return [(Not(only),)]
        return [(Not(self._define_helper(bodies, x, operand)),)]

    def _min_cardinality(self, concept: Min, x: Argument) -> Bodies:
        """The bodies for OWL's `min n`: x has n values that are pairwise provably different."""
        count, role, filler = concept.count, concept.role, concept.filler
        if isinstance(filler, DataRange):
            return [(self.different_values(count, role, filler, x),)]
        if count > _MOST_DIFFERENT:
            raise Untranslatable(
                f"`min` above {_MOST_DIFFERENT} on the left is too costly; use worl:atLeast"
            )
        builder, y = self.builder, self.builder.variable()
        successor = builder.define_helper(self.successors(role, filler, x, y), x, y)
        fillers = [builder.variable() for _ in range(count)]
        atoms = [Atom(successor.name, (x, item, *successor.arguments[2:])) for item in fillers]
        differs = self._difference.define_test(
            builder, (atoms[0], atoms[1]), fillers[0], fillers[1]
        )
        pairs = [Atom(differs, pair) for pair in combinations(fillers, 2)]
        self._difference.throttles += throttle_clauses((*atoms, *pairs), builder.origin)
        bodies: Bodies = [(*atoms, *pairs)]
        if filler == THING and not self._signature.is_object_property(role):
            bodies.append((self.different_values(count, role, filler, x),))
        return bodies

    def _data_range(self, data_range: DataRange, x: Argument) -> Bodies:
        """The bodies for "the value x is in the data range".

        A value is in an opaque datatype if it is a literal of that type, or if an axiom derived the
        membership as a fact. Each way gives a body.
        """
        if data_range == ANY_LITERAL:
            return [()]
        operands = data_range.operands if isinstance(data_range, DataAnd) else (data_range,)
        opaque = [part for part in operands if self._signature.is_opaque(part)]
        if not opaque:
            return [(InRange(data_range, (x,)),)]
        bodies: Bodies = [()]
        for part in operands:
            choices: Bodies = [(InRange(part, (x,)),)]
            if part in opaque and isinstance(part, Datatype) and len(bodies) < MOST_INLINED:
                choices.append((Atom(part.name, (x,)),))
            bodies = [body + choice for body in bodies for choice in choices]
        return bodies
