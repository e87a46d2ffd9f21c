"""Solves small systems of linear inequalities in the natural numbers, exactly.

It branches and bounds over the simplex method, so the size of the numbers hardly matters.
"""

from collections.abc import Sequence
from math import gcd
from typing import TypeAlias

from worl_rdf.dl.types.budget import Budget

Inequality: TypeAlias = tuple[Sequence[int], int]
"""The coefficients a and the bound b of a·x ≤ b."""


def natural_solution(system: Sequence[Inequality], width: int, budget: Budget) -> list[int] | None:
    pending = [list(system)]
    while pending:
        current = pending.pop()
        vertex = _rational_solution(current, width, budget)
        if vertex is None:
            continue
        at = next((at for at, (top, bottom) in enumerate(vertex) if top % bottom), None)
        if at is None:
            return [top // bottom for top, bottom in vertex]
        floor = vertex[at][0] // vertex[at][1]
        unit = [int(column == at) for column in range(width)]
        pending.append([*current, (unit, floor)])
        pending.append([*current, ([-it for it in unit], -floor - 1)])
    return None


def _rational_solution(
    system: Sequence[Inequality], width: int, budget: Budget
) -> list[tuple[int, int]] | None:
    """Numerators and denominators, by the dual simplex method. Bland's rule prevents cycling.

    Each row is an equation in integers, with a slack variable, and its bound comes last.
    """
    height = len(system)
    rows = [
        [*coefficients, *(int(at == number) for at in range(height)), bound]
        for number, (coefficients, bound) in enumerate(system)
    ]
    basic = list(range(width, width + height))
    while negative := [at for at in range(height) if rows[at][-1] < 0]:
        budget.spend(1 + height * (width + height) // 200)
        leaving = min(negative, key=basic.__getitem__)
        entering = next((at for at, it in enumerate(rows[leaving][:-1]) if it < 0), None)
        if entering is None:
            return None
        pivot = rows[leaving] = [-it for it in rows[leaving]]
        basic[leaving] = entering
        for at, row in enumerate(rows):
            if at != leaving and (factor := row[entering]):
                new = [pivot[entering] * a - factor * b for a, b in zip(row, pivot, strict=True)]
                divisor = gcd(*new)
                rows[at] = [it // divisor for it in new]
    vertex = [(0, 1)] * width
    for variable, row in zip(basic, rows, strict=True):
        if variable < width:
            vertex[variable] = row[-1], row[variable]
    return vertex
