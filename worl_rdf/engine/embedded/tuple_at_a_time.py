"""Tuple-at-a-time evaluation, for deep recursion that derives only a fact or two in each round.

In such rounds nearly all the time goes on the fixed cost of NumPy calls. So this follows each new
fact through the clauses in plain Python, with nested index lookups. The result need only be sound,
since the facts that it starts from and those it finds all go through an ordinary round afterwards.
It leaves to that round the clauses that derive equalities or have conditions other than atoms and
negated atoms, and any matches beyond the first few.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from worl_rdf.datalog import EQUALITY, BodyOccurrence, Clause, head_of, plan_body
from worl_rdf.engine.embedded.joins import Joiner
from worl_rdf.syntax import Atom, Condition, Not, Predicate, atom_of, variables_of
from worl_rdf.terms import Lookup, Row, Variable

FEW_ROWS = 32
"""With more waiting facts or more matches than this, set-at-a-time evaluation is faster."""
_MAX_FACTS_PER_RUN = 1 << 16


class _Probe(NamedTuple):
    """The lookup of one body atom, by the arguments `given` among its arguments `names`.

    It searches both the `stored` facts and those `found` in this run, which are not stored yet.
    """

    names: tuple[str, ...]
    given: tuple[str, ...]
    stored: Lookup
    found: dict[Row, list[Row]]
    is_negated: bool


class _Trigger(NamedTuple):
    """The plan for firing a clause on one new fact, which binds the arguments `names`.

    Arguments are keyed by their text. A constant is treated as a variable that is already bound.
    """

    clause: Clause
    constants: dict[str, int]
    names: tuple[str, ...]
    probes: list[_Probe]
    head: tuple[str, ...]


class TupleAtATime:
    """One run. It changes no relation, and is valid only until one changes."""

    def __init__(
        self, joiner: Joiner, readers_of: Callable[[Predicate], Sequence[BodyOccurrence]]
    ) -> None:
        self._joiner = joiner
        self._readers_of = readers_of
        self._triggers: dict[Predicate, list[_Trigger]] = {}
        self._is_stored: dict[Predicate, Lookup | None] = {}
        self._found: dict[Predicate, set[Row]] = defaultdict(set)
        self._indexes: dict[Predicate, dict[tuple[int, ...], dict[Row, list[Row]]]]
        self._indexes = defaultdict(dict)

    def follow(self, facts: Iterable[tuple[Predicate, Row]]) -> list[tuple[Clause, list[Row]]]:
        """Some of the new facts that follow from these, grouped by the clause that derives them."""
        waiting = deque(facts)
        derived: dict[int, tuple[Clause, list[Row]]] = {}
        count = 0
        while 0 < len(waiting) <= FEW_ROWS and count < _MAX_FACTS_PER_RUN:
            predicate, row = waiting.popleft()
            if predicate not in self._triggers:
                self._triggers[predicate] = list(self._plan(predicate))
            for trigger in self._triggers[predicate]:
                clause = trigger.clause
                for new in self._fire(trigger, row):
                    if self._record(head_of(clause).predicate, new):
                        derived.setdefault(id(clause), (clause, []))[1].append(new)
                        waiting.append((head_of(clause).predicate, new))
                        count += 1
        return list(derived.values())

    def _fire(self, trigger: _Trigger, row: Row) -> list[Row]:
        matches = unified(trigger.constants, trigger.names, [row])
        for probe in trigger.probes:
            matches = [more for values in matches for more in self._apply(probe, values)][:FEW_ROWS]
        return [tuple(map(values.__getitem__, trigger.head)) for values in matches]

    def _apply(self, probe: _Probe, values: dict[str, int]) -> list[dict[str, int]]:
        key = tuple(map(values.__getitem__, probe.given))
        rows = islice(chain(probe.stored(key), probe.found.get(key, ())), FEW_ROWS)
        if not probe.is_negated:
            return unified(values, probe.names, rows)
        # A literal may be stored in another spelling, so absence is sure only for individuals.
        is_sure = self._joiner.universe.is_individual(np.array(key, np.uint32)).all()
        return [values] if is_sure and not any(rows) else []

    def _record(self, predicate: Predicate, row: Row) -> bool:
        """Remember a fact if it is known to be new, and say whether it was."""
        if predicate not in self._is_stored:
            everywhere = tuple(range(predicate.arity))
            self._is_stored[predicate] = self._joiner.positive[predicate].lookup(everywhere)
        stored = self._is_stored[predicate]
        if stored is None or row in self._found[predicate] or any(stored(row)):
            return False
        self._found[predicate].add(row)
        for positions, index in self._indexes[predicate].items():
            index[tuple(map(row.__getitem__, positions))].append(row)
        return True

    def _plan(self, predicate: Predicate) -> Iterator[_Trigger]:
        joiner = self._joiner
        for clause, position, _ in self._readers_of(predicate):
            head, start = head_of(clause), clause.body[position]
            inner = [item.operand if isinstance(item, Not) else item for item in clause.body]
            if head.predicate == EQUALITY or not all(isinstance(item, Atom) for item in inner):
                continue
            given = variables_of([start])
            steps = plan_body(
                clause.body, variables_of([head]), joiner.fan_out, given=given, done=position
            )
            probes = [self._probe(step.condition, step.given) for step in steps]
            constants = constants_of(clause, joiner)
            if all(probes):
                names, conclusion = (tuple(map(str, atom.arguments)) for atom in (start, head))
                yield _Trigger(clause, constants, names, list(filter(None, probes)), conclusion)

    def _probe(self, condition: Condition, given: tuple[int, ...]) -> _Probe | None:
        atom, is_negated = atom_of(condition), isinstance(condition, Not)
        assert atom is not None
        facts = self._joiner.negative if is_negated else self._joiner.positive
        stored = facts[atom.predicate].lookup(given)
        if stored is None:
            return None
        names = tuple(map(str, atom.arguments))
        found = {} if is_negated else self._index(atom.predicate, given)
        return _Probe(names, tuple(names[at] for at in given), stored, found, is_negated)

    def _index(self, predicate: Predicate, positions: tuple[int, ...]) -> dict[Row, list[Row]]:
        if positions not in self._indexes[predicate]:
            index = self._indexes[predicate][positions] = defaultdict(list)
            for row in self._found[predicate]:
                index[tuple(map(row.__getitem__, positions))].append(row)
        return self._indexes[predicate][positions]


def constants_of(clause: Clause, joiner: Joiner) -> dict[str, int]:
    """The representative of each constant in the clause."""
    return {
        argument: joiner.partition.representative(joiner.universe.id_of(argument))
        for literal in (*clause.body, clause.head)
        for argument in literal.arguments
        if not isinstance(argument, Variable)
    }


def unified(
    values: dict[str, int], names: tuple[str, ...], rows: Iterable[Row]
) -> list[dict[str, int]]:
    """The bindings `values`, extended by each row that unifies with the arguments `names`."""
    extended = []
    for row in rows:
        more = values.copy()
        if tuple(map(more.setdefault, names, row)) == row:
            extended.append(more)
    return extended
