"""Gives atoms to class expressions, and turns inclusions into the clauses and rules of a theory.

Each atom is defined only in the direction in which it is used. Clauses are kept Horn where they can
be: what an element is tested for becomes a negative literal, whose atom an edge rule supplies.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

from worl_rdf import syntax
from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.roles import inverse
from worl_rdf.dl.types.theory import THING, Theory
from worl_rdf.dl.types.universals import Universals
from worl_rdf.syntax import (
    And,
    Complement,
    Concept,
    Filler,
    HasSelf,
    HasValue,
    Max,
    Min,
    Named,
    OneOf,
    Only,
    Or,
    Role,
    Some,
    opposite,
)
from worl_rdf.terms import Argument, Term, is_literal
from worl_rdf.values import ANY_LITERAL, DataNot, DataOneOf, DataRange, canonical, has_known_value

_ASSERTED, _PARTLY_TESTED, _TESTED = range(3)


class Clausifier:
    """It takes concepts in negation normal form. `representative` renames individuals."""

    def __init__(self, theory: Theory, representative: Callable[[Term], Term], budget: Budget):
        self.theory = theory
        self.universals = Universals(theory, budget)
        self._representative = representative
        self._role = theory.roles.number
        self._implying: dict[Concept, int] = {}
        self._implied: dict[Concept, int] = {}

    def individual(self, name: Argument) -> int:
        return self.theory.individual(self._representative(str(name)))

    def add(self, concept: Concept, others: Sequence[int] = ()) -> None:
        """State that each element is in the concept, or has one of the other literals."""
        if isinstance(concept, And):
            for operand in concept.operands:
                self.add(operand, others)
            return
        trigger = -others[0] if len(others) == 1 else 0 if others else THING
        if isinstance(concept, Only | Max) and trigger > 0:
            self._restrict(trigger, concept)
            return
        cases = concept.operands if isinstance(concept, Or) else (concept,)
        cases = tuple(it for it in cases if it != syntax.NOTHING)
        if syntax.THING in cases:
            return
        kinds = list(map(_kind_of_case, cases))
        heads = kinds.count(_ASSERTED) + sum(it > 0 for it in others)
        literals = list(others)
        for case, kind in zip(cases, kinds, strict=True):
            if kind == _TESTED or (kind == _PARTLY_TESTED and heads):
                literals.append(-self.implied_by(opposite(case)))
                continue
            heads += kind != _ASSERTED
            literals.append(self.implying(case))
            if isinstance(case, Max) and heads > 1:
                # An element with no such neighbour is within the limit, and need not choose.
                has_one = Some(case.role, case.filler)
                if _kind_of_case(opposite(has_one)) != _ASSERTED:
                    literals.append(-self.implied_by(has_one))
        self.theory.add(literals)

    def implying(self, concept: Concept) -> int:
        """An atom whose elements are all in the concept."""
        if concept not in self._implying:
            self._implying[concept] = self._exact(concept) or self._new_implying(concept)
        return self._implying[concept]

    def implied_by(self, concept: Concept) -> int:
        """An atom that all elements of the concept have."""
        if concept not in self._implied:
            self._implied[concept] = self._exact(concept) or self._new_implied(concept)
        return self._implied[concept]

    def _exact(self, concept: Concept) -> int | None:
        match concept:
            case syntax.THING:
                return THING
            case Named(name) if concept != syntax.NOTHING:
                return self.theory.named(name)
            case OneOf((member,)):
                return self.theory.nominal(self.individual(member))
            case HasSelf(role):
                return self.theory.loop(self._role(role))
        return None

    def _new_implying(self, concept: Concept) -> int:
        theory = self.theory
        match concept:
            case HasValue(role, str(value)) if not is_literal(value):
                return theory.edge(self._role(role), self.individual(value))
            case HasValue(role, str(value)) if has_known_value(value):
                return theory.edge(self._role(role), canonical(value))
            case HasValue(role, value):
                return theory.some(1, self._role(role), DataOneOf((str(value),)))
            case Some(role, filler) | Min(_, role, filler):
                count = concept.count if isinstance(concept, Min) else 1
                return theory.some(
                    count, self._role(role), self._filler(role, filler, self.implying)
                )
            case Only(role, Concept() as filler) if not theory.roles.is_data(self._role(role)):
                return self.universals.atom(self._role(role), self.implying(filler))
        atom = theory.fresh()
        if isinstance(concept, OneOf):
            theory.add([-atom, *(self.implying(OneOf((it,))) for it in concept.members)])
        else:
            self.add(concept, [-atom])
        return atom

    def _new_implied(self, concept: Concept) -> int:
        atom = self.theory.fresh()
        match concept:
            case OneOf(members):
                for member in members:
                    self.theory.add([-self.implied_by(OneOf((member,))), atom])
            case HasValue(role, value):
                self.send_back(role, _just(value), atom)
            case Some(role, filler):
                self.send_back(role, filler, atom)
            case _:
                self.add(opposite(concept), [atom])
        return atom

    def send_back(self, role: Role, filler: Filler, atom: int) -> None:
        """State ∃role.filler ⊑ atom."""
        tested = self._filler(role, filler, self.implied_by)
        if isinstance(tested, DataRange):
            self.theory.add_value_rule(-atom, self._role(role), DataNot(tested))
        else:
            self.universals.add(tested, inverse(self._role(role)), atom)

    def _restrict(self, trigger: int, concept: Only | Max) -> None:
        role = self._role(concept.role)
        if isinstance(concept, Max):
            counted = self._filler(concept.role, concept.filler, self.implied_by)
            self.theory.add_at_most(trigger, concept.count, role, counted)
            return
        target = self._filler(concept.role, concept.filler, self.implying)
        if isinstance(target, DataRange):
            self.theory.add_value_rule(trigger, role, target)
        else:
            self.universals.add(trigger, role, target)

    def _filler(
        self, role: Role, filler: Filler, atom: Callable[[Concept], int]
    ) -> int | DataRange:
        """On a data property, `owl:Thing` stands for any value."""
        if isinstance(filler, DataRange):
            return filler
        if self.theory.roles.is_data(self._role(role)):
            return ANY_LITERAL if filler == syntax.THING else DataNot(ANY_LITERAL)
        return atom(filler)

    def lacking(self, role: Role, value: Term) -> int:
        """An atom whose elements do not have this value for the role.

        No existing atom implies any that it adds, so a search may call it.
        """
        return self.implying(opposite(Some(role, _just(value))))


def _just(value: Argument) -> Filler:
    return DataOneOf((str(value),)) if is_literal(str(value)) else OneOf((value,))


@lru_cache(maxsize=4096)
def _kind_of_case(case: Filler) -> int:
    """Whether Horn rules can find the elements that are *not* in an operand of a union.

    `_PARTLY_TESTED` means that they can find some condition which those elements all meet.
    """
    match case:
        case Complement() | DataRange() | syntax.NOTHING:
            return _TESTED
        case Only(_, filler):
            return _kind_of_case(filler)
        case And(operands):
            return min(map(_kind_of_case, operands), default=_ASSERTED)
        case Or(operands):
            kinds = set(map(_kind_of_case, operands))
            return kinds.pop() if len(kinds) == 1 else _PARTLY_TESTED
    return _ASSERTED
