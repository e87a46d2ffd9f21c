"""Join planning: chooses the order in which the conditions of a clause body are evaluated.

A plan is a tuple of `Step`s, which is plain data that either engine can run. The intermediate
result is a table with a column for each bound variable, and each step joins, filters or extends
that table.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from worl_rdf.datalog.safety import can_bind, computed_variables, matched_variables
from worl_rdf.syntax import (
    Aggregate,
    Atom,
    Call,
    Condition,
    Count,
    Equal,
    Not,
    SpanningPairs,
    atom_of,
    features_of,
    variables_of,
)
from worl_rdf.terms import Variable
from worl_rdf.values import Feature

FanOut: TypeAlias = Callable[[Atom, tuple[int, ...]], float]
"""The expected number of facts that match an atom, given the arguments at these positions."""


@dataclass(frozen=True, slots=True)
class Step:
    """The evaluation of one condition of a body, against the rows that the earlier steps gave."""

    condition: Condition
    given: tuple[int, ...]
    """The argument positions whose values are known. For a count, they are those of its atom."""
    keep: tuple[Variable, ...]
    """The variables that are still needed after this step."""
    drops: bool
    """Whether the step projects a variable away, so that its result may have duplicate rows."""
    spells: tuple[int, ...] = ()
    """The positions in `given` whose variable must take the matching fact's spelling of its value.

    Equal values match each other whatever their spelling, as `1` and `01` do. A variable takes its
    spelling from the first atom of the body that has it, so that the output does not depend on the
    join order.
    """
    guesses: bool = False
    """Whether a built-in only proposes values here, for a variable that an atom must match.

    The same built-in comes again in a later step, to check the matches.
    """


def plan_body(
    body: Sequence[Condition],
    wanted: Collection[Variable],
    fan_out: FanOut,
    *,
    given: Collection[Variable] = (),
    done: int | None = None,
) -> tuple[Step, ...]:
    """The steps that evaluate the body and keep the `wanted` variables.

    The `given` variables have values at the start. The condition at position `done` is known to
    hold and gets no step, as when semi-naive evaluation starts from its new facts.
    """
    order = _JoinOrder(body, fan_out, given, done).complete()
    last_use = {
        variable: number
        for number, (position, _) in enumerate(order)
        for variable in variables_of([body[position]])
    }
    first_atoms: dict[Variable, int] = {}
    for position, condition in enumerate(body):
        if isinstance(condition, Atom):
            first_atoms = dict.fromkeys(variables_of([condition]), position) | first_atoms

    steps = []
    live = list(given)
    for number, (position, guesses) in enumerate(order):
        condition = body[position]
        atom = None if isinstance(condition, Aggregate) else atom_of(condition)
        arguments = (atom or condition).arguments
        local = _counted(condition)
        known = tuple(
            index
            for index, argument in enumerate(arguments)
            if not isinstance(argument, Variable) or (argument in live and argument != local)
        )
        present = list(dict.fromkeys([*live, *variables_of([condition])]))
        live = [name for name in present if name in wanted or last_use.get(name, -1) > number]
        spells = tuple(
            index
            for index in known
            if isinstance(name := arguments[index], Variable)
            and name in live
            and first_atoms.get(name) == position
        )
        steps.append(Step(condition, known, tuple(live), live != present, spells, guesses))
    return tuple(steps)


def steps_in_order(body: Sequence[Condition], given: Collection[Variable]) -> list[Step]:
    """A plan that takes atoms and calls as they come, and keeps all variables."""
    steps, known = [], tuple(given)
    for condition in body:
        positions = given_positions(condition, known)
        known = tuple(dict.fromkeys([*known, *variables_of([condition])]))
        steps.append(Step(condition, positions, known, drops=False))
    return steps


def given_positions(condition: Condition, known: Collection[Variable]) -> tuple[int, ...]:
    """Those of the arguments that are constants or known variables."""
    arguments = enumerate(condition.arguments)
    return tuple(at for at, it in arguments if not isinstance(it, Variable) or it in known)


def _counted(condition: Condition) -> Variable | None:
    inner = condition.operand if isinstance(condition, Not) else condition
    return inner.counted if isinstance(inner, Count | SpanningPairs) else None


class _JoinOrder:
    """Orders a body greedily: tests as soon as they can run, else the join with the fewest rows."""

    def __init__(
        self,
        body: Sequence[Condition],
        fan_out: FanOut,
        given: Collection[Variable],
        done: int | None,
    ) -> None:
        self._body = body
        self._fan_out = fan_out
        self._bound = set(given)
        self._variables = [variables_of([condition]) for condition in body]
        self._waiting = [position for position in range(len(body)) if position != done]
        self._matched = set(matched_variables(body))
        self._computed = computed_variables(body)

    def complete(self) -> list[tuple[int, bool]]:
        """The positions of the conditions in order, each with the `guesses` flag of its step."""
        order = []
        while self._waiting:
            joins = [position for position in self._waiting if self._is_join(position)]
            ready = [position for position in self._waiting if self._is_ready(position)]
            # External predicates come last, so that they see only rows that pass all else.
            chosen = [position for position in ready if not self._is_external(position)]
            guess = None if chosen else self._guess(joins)
            if guess is not None:
                order.append((guess, True))
                self._bound.update(self._variables[guess])
                continue
            if not chosen:
                chosen = [min(joins, key=self._cost) if len(joins) > 1 else (joins or ready)[0]]
            for position in chosen:
                order.append((position, False))
                self._waiting.remove(position)
                self._bound.update(self._variables[position])
        return order

    def _free(self, position: int) -> list[Variable]:
        return [variable for variable in self._variables[position] if variable not in self._bound]

    def _is_join(self, position: int) -> bool:
        return isinstance(self._body[position], Atom | Count | SpanningPairs)

    def _is_ready(self, position: int) -> bool:
        """Whether the condition can run now, as a test or to compute its free variables."""
        condition, free = self._body[position], self._free(position)
        if isinstance(condition, Equal):
            return not free or (can_bind(condition, free) and free[0] in self._matched)
        return all(self._computed.get(variable) == position for variable in free)

    def _is_external(self, position: int) -> bool:
        return Feature.CALLS_PYTHON in features_of(self._body[position])

    def _guess(self, joins: list[int]) -> int | None:
        """The position of a built-in that avoids a cross product, or None.

        If no remaining atom shares a variable with the rows so far, a built-in may be able to
        compute one of an atom's variables from those rows.
        """
        if any(self._bound.intersection(self._variables[position]) for position in joins):
            return None
        for position in self._waiting:
            condition, free = self._body[position], self._free(position)
            links = isinstance(condition, Call) and len(free) == 1 and free[0] in self._matched
            is_exact = Feature.MATCHES_LOOSELY not in features_of(condition)
            if links and is_exact and self._bound and can_bind(condition, free):
                return position
        return None

    def _cost(self, position: int) -> float:
        atom = atom_of(self._body[position])
        assert atom is not None
        return self._fan_out(atom, given_positions(atom, self._bound))
