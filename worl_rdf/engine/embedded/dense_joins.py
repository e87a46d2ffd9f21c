"""Evaluates a join as a product of Boolean matrices, where it would give each row many times.

In `type(?x, ?c), subClassOf(?c, ?d) -> type(?x, ?d)`, each class between ?x and ?d gives the same
conclusion again, which is cubic in the depth of the hierarchy. A product of matrices has as many
steps, but takes each a thousand times as fast, so the time goes on the distinct results.
"""

from collections.abc import Callable, Iterator

import numpy as np

from worl_rdf.datalog import Step
from worl_rdf.engine.embedded.binding_tables import JoinSides, Table, numbered_groups
from worl_rdf.syntax import variables_of
from worl_rdf.terms import CHUNK, Rows, Variable

MIN_REPEATS = 8
"""A join is not worth looking into unless it gives this many rows for each that it reads."""
_STEPS_PER_ROW, _CELLS_PER_ROW = 1000, 10
"""How many steps of a product, or cells of a matrix, take as long as one row of a join."""
_LARGEST_MATRIX = 1 << 25
_NUMBER = Variable(" dense number")


def drops_a_key(step: Step, table: Table) -> bool:
    """Whether the step joins on a variable that it does not keep, so that rows may repeat."""
    return any(it in table.columns and it not in step.keep for it in variables_of([step.condition]))


def dense_join(
    step: Step, table: Table, counts: Rows, join: Callable[[Step, Table], Iterator[Table]]
) -> Iterator[Table] | None:
    """The step's result, or None if that way is no faster. `counts` are the rows' matches."""
    total = int(counts.sum())
    if total < MIN_REPEATS * table.size:
        return None
    sides = JoinSides(step, table, join)
    if total < MIN_REPEATS * counts[np.unique(sides.table_keys, return_index=True)[1]].sum():
        return None
    left_names = [name for name in step.keep if sides.is_from_table(name)]
    left, rows = numbered_groups(table, left_names, _NUMBER)
    right_names = [name for name in step.keep if name not in left_names]
    right, columns = numbered_groups(sides.facts, right_names, _NUMBER)
    keys = sides.keys.size
    cells = keys * right.size + left.size * (keys + right.size)
    cost = left.size * keys * right.size / _STEPS_PER_ROW + cells / _CELLS_PER_ROW
    if cost > total or not 0 < keys * right.size <= _LARGEST_MATRIX:
        return None
    matrix = np.zeros((keys, right.size), np.float32)
    matrix[sides.fact_keys, columns] = 1
    pairs = _product(rows, sides.table_keys, matrix)
    return (sides.paired(left.rows(one), right.rows(other)) for one, other in pairs)


def _product(
    rows: Rows, keys: Rows, matrix: np.typing.NDArray[np.float32]
) -> Iterator[tuple[Rows, Rows]]:
    """The true cells of the product with the matrix whose true cells are `rows` and `keys`."""
    order = rows.argsort(kind="stable")
    rows, keys = rows[order], keys[order]
    height, size = max(4 * CHUNK // max(matrix.shape), 1), int(rows[-1]) + 1
    for top in range(0, size, height):
        block = np.zeros((min(height, size - top), len(matrix)), np.float32)
        inside = slice(*rows.searchsorted([top, top + height]))
        block[rows[inside] - top, keys[inside]] = 1
        found, columns = np.divmod(np.flatnonzero(block @ matrix > 0), matrix.shape[1])
        yield found + top, columns
