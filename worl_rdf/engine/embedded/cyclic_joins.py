"""Chooses for each row which of several atoms proposes the values of the next variables.

In `knows(?a, ?b), knows(?b, ?c), knows(?c, ?a)`, two atoms constrain `?c`. If `?b` is a hub, the
first has many matches, nearly all of which the second rejects. So each row goes through the atom
with the fewest matches for it, as in a worst-case optimal join (Ngo, Ré and Rudra, "Skew Strikes
Back", 2013). The planned atom is then looked up with those values, and the plan goes on unchanged.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from worl_rdf.datalog import Step, given_positions
from worl_rdf.engine.embedded.binding_tables import Table
from worl_rdf.syntax import Atom, variables_of
from worl_rdf.terms import Rows, Variable

_COST_OF_A_DETOUR = 2
"""A match of another atom must be looked up in the planned one, and is later tested again."""


def rivals_of(steps: Sequence[Step], table: Table) -> list[Atom]:
    """The later atoms that have a variable which the first step binds."""
    new = set(variables_of([steps[0].condition])).difference(table.columns)
    atoms = (step.condition for step in steps[1:] if isinstance(step.condition, Atom))
    return [atom for atom in atoms if not new.isdisjoint(atom.arguments)]


def join_by_fewest_matches(
    step: Step,
    rivals: Sequence[Atom],
    table: Table,
    count: Callable[[Atom, tuple[int, ...], Table], Rows],
    join: Callable[[Atom, Step, Table], Iterator[Table]],
) -> Iterator[Table]:
    """The result of the step, less rows that a rival rejects. `count` gives each row's matches."""
    atom, table = step.condition, table.distinct()
    assert isinstance(atom, Atom)
    fewest, choices = count(atom, step.given, table), np.zeros(table.size, np.intp)
    for number, rival in enumerate(rivals, 1):
        costs = _COST_OF_A_DETOUR * count(rival, given_positions(rival, table.columns), table)
        choices[costs < fewest] = number
        fewest = np.minimum(fewest, costs)
    choices[fewest == 0] = -1
    for number, rival in enumerate([atom, *rivals]):
        part = table.rows(np.flatnonzero(choices == number))
        if part.size and number:
            yield from _through(rival, atom, step, part, join)
        elif part.size:
            yield from join(atom, step, part)


def _through(
    rival: Atom,
    atom: Atom,
    step: Step,
    table: Table,
    join: Callable[[Atom, Step, Table], Iterator[Table]],
) -> Iterator[Table]:
    proposed = [
        it for it in variables_of([atom]) if it in rival.arguments and it not in table.columns
    ]
    known: tuple[Variable, ...] = (*table.columns, *proposed)
    drops = not set(known).issuperset(variables_of([rival]))
    proposing = Step(rival, given_positions(rival, table.columns), known, drops)
    # The variables take their spellings from the planned atom, as they would have.
    spells = [at for at, it in enumerate(atom.arguments) if it in proposed and it in step.keep]
    checking = replace(step, given=given_positions(atom, known), spells=(*step.spells, *spells))
    for part in join(rival, proposing, table):
        if part.size:
            yield from join(atom, checking, part)
