"""Collects the clauses of one axiom as it is translated, and supplies its variables and helpers."""

from collections.abc import Iterable
from itertools import count
from typing import TypeAlias

from worl_rdf.datalog import Clause, bound_variables
from worl_rdf.syntax import (
    Atom,
    Concept,
    Condition,
    Head,
    Predicate,
    Statement,
    atom_of,
    variables_of,
)
from worl_rdf.terms import OWL, Argument, Term, Variable
from worl_rdf.translate.helper_predicates import Helpers

Body: TypeAlias = tuple[Condition, ...]
Bodies: TypeAlias = list[Body]
"""Alternative bodies: a disjunction of conjunctions. `[]` is false, and `[()]` is true."""


_GUARD = "guard"


def guard(argument: Argument) -> Atom:
    """A placeholder condition that lets a variable range over all individuals.

    `ClauseBuilder.emit` turns it into `owl:Thing(x)`, or drops it if another condition binds the
    variable. It keeps a clause safe where the paper's formula has a free variable, as for ⊤ ⊑ A.
    """
    return Atom(_GUARD, (argument,))


def _is_top(literal: Condition | Head) -> bool:
    """The top property relates any two individuals, so it has no facts of its own."""
    return isinstance(literal, Atom) and literal.name == OWL.topObjectProperty


class ClauseBuilder:
    """The clauses made so far for one axiom. Fresh variables avoid those in `taken`."""

    def __init__(
        self,
        origin: Statement,
        helpers: Helpers,
        nominal_schemas: Iterable[Variable] = (),
        taken: Iterable[Variable] = (),
    ) -> None:
        self.origin = origin
        self.helpers = helpers
        self.clauses: list[Clause] = []
        self.reasons: list[str] = []
        """The reasons why parts of the axiom were skipped, as messages for the user."""
        self.exceeded_maxima: list[Predicate] = []
        """The helpers that hold where a `max` can be satisfied only if some values are equal."""
        self.nominal_schemas = set(nominal_schemas)
        """Variables that each stand for one named individual throughout the axiom."""
        self._taken = {*self.nominal_schemas, *taken}
        self._defined_helpers: set[Term] = set()
        self._numbers = {stem: count() for stem in "xy"}

    def variable(self, stem: str = "y") -> Variable:
        """A variable that the axiom does not use yet. `stem` is "x" or "y"."""
        while (variable := Variable(f"{stem}{next(self._numbers[stem]) or ''}")) in self._taken:
            pass
        return variable

    def emit(self, bodies: Bodies, head: Head) -> None:
        """Add the clause `body -> head` for each of the bodies."""
        if _is_top(head):
            return
        self.clauses += (Clause(self._finished(body, head), head, self.origin) for body in bodies)

    def define_helper(
        self, bodies: Bodies, *arguments: Argument, meaning: Concept | None = None
    ) -> Atom:
        """Define a new helper predicate that holds where one of the bodies does; return its atom.

        The nominal schemas in the bodies become further arguments. `meaning` is the concept that a
        unary helper stands for in messages.
        """
        inside = variables_of(condition for body in bodies for condition in body)
        nominal_schemas = [
            name for name in inside if name in self.nominal_schemas and name not in arguments
        ]
        is_class = len(arguments) == 1 and not nominal_schemas
        name = self.helpers.fresh("class" if is_class else "match", meaning if is_class else None)
        self._defined_helpers.add(name)
        head = Atom(name, (*arguments, *nominal_schemas))
        guards = tuple(map(guard, arguments))
        self.emit([guards + body for body in bodies], head)
        return head

    def needed_clauses(self) -> list[Clause]:
        """The clauses, without the definitions of helpers that only skipped parts would have used.

        One backward pass is enough, because a helper is defined before it is used.
        """
        unused, needed = set(self._defined_helpers), []
        for clause in reversed(self.clauses):
            if not (isinstance(clause.head, Atom) and clause.head.name in unused):
                needed.append(clause)
                unused -= {atom.name for atom in map(atom_of, clause.body) if atom}
        return needed[::-1]

    def _finished(self, body: Body, head: Head) -> Body:
        """The body without repeats, with guards resolved and nominal schemas bound to IRIs."""
        if any(map(_is_top, body)):
            parts = (map(guard, item.arguments) if _is_top(item) else [item] for item in body)
            body = tuple(item for part in parts for item in part)
        guards = [item for item in body if isinstance(item, Atom) and item.name == _GUARD]
        conditions = list(dict.fromkeys(item for item in body if item not in guards))
        if self.nominal_schemas:
            nominal_schemas = (
                name for name in variables_of([*body, head]) if name in self.nominal_schemas
            )
            conditions += (Atom(OWL.NamedIndividual, (name,)) for name in nominal_schemas)
        needed: list[Condition] = []
        for variable in variables_of(guards):
            if variable not in bound_variables(needed + conditions):
                needed.append(Atom(OWL.Thing, (variable,)))
        return (*needed, *conditions)
