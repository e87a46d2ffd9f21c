"""The solver for counting, against trying all small numbers."""

import random
from itertools import product
from operator import mul

import pytest

from worl_rdf.dl.types import Budget
from worl_rdf.dl.types.integer_programs import natural_solution


def satisfies(numbers, system):
    return all(sum(map(mul, row, numbers)) <= bound for row, bound in system)


@pytest.mark.parametrize("seed", range(10))
def test_it_finds_a_solution_exactly_if_there_is_one(seed):
    pick = random.Random(seed)
    for _ in range(100):
        width = pick.randint(1, 4)
        rows = [[pick.randint(0, 1) for _ in range(width)] for _ in range(pick.randint(2, 7))]
        signs = [pick.choice((1, -1)) for _ in rows]
        system = [
            ([s * it for it in row], s * pick.randint(0, 3))
            for row, s in zip(rows, signs, strict=True)
        ]
        found = natural_solution(system, width, Budget(10_000))
        if found is None:
            assert not any(satisfies(it, system) for it in product(range(4), repeat=width))
        else:
            assert satisfies(found, system) and min(found) >= 0


def test_a_system_with_only_fractional_solutions():
    pairs = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
    exactly = [([sign * it for it in row], sign * 1001) for row in pairs for sign in (1, -1)]
    assert natural_solution(exactly, 3, Budget(10_000)) is None
