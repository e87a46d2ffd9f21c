"""Clauses that prove two individuals different, for `min n` and `owl:differentFrom` in a body.

Individuals are provably different if `owl:differentFrom` relates them, if they are unequal IRIs
under unique names, or if their tags say so. Tags avoid the quadratically many pairs that
`owl:AllDifferent` or `owl:AllDisjointClasses` would give. The tag `apart(x, group, n)` says that x
is in the nth of a group of disjoint sets, so two individuals with one group and different n are
different. A functional data property is such a group too, with its values as n.

These proofs are sound but not complete. Each test is recorded, so that reasoning by cases can
find the other differences.
"""

from functools import cached_property
from typing import NamedTuple

from worl_rdf.datalog import Clause, bound_variables
from worl_rdf.syntax import Atom, Compare, Equal, Not, Predicate, Statement
from worl_rdf.terms import OWL, Argument, Term, Variable
from worl_rdf.translate.clause_builder import Bodies, Body, ClauseBuilder
from worl_rdf.translate.helper_predicates import Helpers


class DifferenceTest(NamedTuple):
    """A test for provable difference that an axiom or a rule makes."""

    origin: Statement
    compared: Predicate | None
    """The helper that holds of the pairs that are tested, or None if they cannot be enumerated."""
    proved: Predicate
    """The helper that holds of the pairs that are proved different."""


class ProvableDifference:
    """Makes the tags and the tests for difference of one layer, and lists the tests in `tests`."""

    def __init__(self, helpers: Helpers, unique_names: bool) -> None:
        self._helpers = helpers
        self._unique_names = unique_names
        self.tests: list[DifferenceTest] = []
        self.throttles: list[Clause] = []
        """Further clauses, with which the embedded engine stops a `min n` early."""

    @cached_property
    def _apart(self) -> Term:
        return self._helpers.fresh("apart")

    def tag(self, member: Argument, group: Argument, part: Argument) -> Atom:
        """The atom `apart(member, group, part)`."""
        return Atom(self._apart, (member, group, part))

    def define_test(
        self, builder: ClauseBuilder, context: Body, left: Argument, right: Argument
    ) -> Term:
        """Define a binary helper that holds of provably different individuals; return its name.

        If the conditions in `context` bind `left` and `right`, the helper is restricted to the
        pairs that match them, so that not every different pair is derived.
        """
        x, y, x_tagged, y_tagged, group, x_part, y_part = (builder.variable() for _ in range(7))
        asked: tuple[Atom, ...] = ()
        bound = bound_variables(context)
        if all(side in bound or not isinstance(side, Variable) for side in (left, right)):
            compared = self._helpers.fresh("compared")
            builder.emit([context], Atom(compared, (left, right)))
            asked = (Atom(compared, (x, y)),)
        tagged: Body = (
            self.tag(x_tagged, group, x_part),
            Equal((x, x_tagged)),
            self.tag(y_tagged, group, y_part),
            Equal((y, y_tagged)),
        )
        proofs: Bodies = [
            (Atom(OWL.differentFrom, (x, y)),),
            (Atom(OWL.differentFrom, (y, x)),),
            (*tagged, Compare("<", (x_part, y_part))),
            (*tagged, Compare(">", (x_part, y_part))),
        ]
        if self._unique_names:
            named = (Atom(OWL.NamedIndividual, (x,)), Atom(OWL.NamedIndividual, (y,)))
            proofs.append((*named, Not(Equal((x, y)))))
        head = Atom(self._helpers.fresh("different"), (x, y))
        builder.emit([asked + proof for proof in proofs], head)
        listed = asked[0].predicate if asked else None
        self.tests.append(DifferenceTest(builder.origin, listed, head.predicate))
        return head.name
