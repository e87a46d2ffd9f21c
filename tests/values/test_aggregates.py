"""The aggregate functions on one group, and on many groups at once."""

import random
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

from tests.values.notation import lines, term, terms
from worl_rdf.terms import TermDictionary
from worl_rdf.values import WrongKind, canonical, to_python
from worl_rdf.values.aggregates import aggregate
from worl_rdf.values.columns import aggregate_columns, typed_columns

CASES = """
    sum 0.1 0.2 => 0.3
    sum 0.5 0.5 int:01 => 2
    sum rational:1/3 rational:2/3 => 1
    sum 1e100 1 -1e100 => 1e0
    sum float:0.5 1 => float:1.5
    sum float:0.5 1e0 => 1.5e0
    sum INF 1 => INF
    sum INF -INF => NaN
    sum 1e308 1e308 => INF
    sum ym:P1Y ym:P2M => ym:P14M
    sum ym:P1M dur:-P1D => wrong
    sum 1 dur:P1D => wrong
    sum 1 "1" => wrong
    sum 1 integer:x => wrong
    sum <urn:x:a> => wrong
    avg 1 2 => 1.5
    avg 1 0 0 => 0.3333333333333333333333333333333333
    avg 1 2e0 => 1.5e0
    avg dur:P1D dur:P2D => dur:P1DT12H
    min 10 9 9.5e0 => 9
    max 10 9 9.5e0 => 10
    max 1 NaN 2 => NaN
    min "b" "B" "a" => "B"
    max false true => true
    max dt:2000-01-01T12:00:00+05:00 dt:2000-01-01T10:00:00Z => dt:2000-01-01T10:00:00Z
    max 1 "a" => wrong
    max <urn:x:a> => wrong
    count 1 "a" <urn:x:a> => 3
"""


@pytest.mark.parametrize("case", lines(CASES))
def test_one_group_in_any_order(case):
    call, expected = case.split(" => ")
    function, _, members = call.partition(" ")
    for order in permutations(terms(members)):
        if expected == "wrong":
            with pytest.raises(WrongKind):
                aggregate(function, order)
        else:
            assert aggregate(function, order) == canonical(term(expected))


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("function", ["sum", "avg", "min", "max"])
def test_many_groups_agree_with_fractions(function, seed):
    chance = random.Random(seed)
    forms = ["{}", "-{}", "{}.{}", "-0{}.{}0", "decimal:{}", "int:7"][: 1 + seed % 6]
    digits = 10 ** chance.choice([1, 3, 9, 18, 40])
    known = [
        term(chance.choice(forms).format(chance.randrange(digits), chance.randrange(digits)))
        for _ in range(12)
    ]
    groups = [chance.choices(range(12), k=chance.randint(1, 5)) for _ in range(8)]
    starts = np.cumsum([0, *map(len, groups[:-1])])

    dictionary = TermDictionary()
    members = dictionary.add_all(known)[np.concatenate(groups)]
    decided, ids = aggregate_columns(function, typed_columns(dictionary), members, starts)
    on_columns = dict(zip(decided, dictionary.terms(ids), strict=True))
    assert digits > 1000 or len(on_columns) == len(groups)

    for number, group in enumerate(groups):
        result = aggregate(function, [known[at] for at in group])
        assert on_columns.get(number, result) == result
        numbers = [Fraction(to_python(known[at])) for at in group]
        total = sum(numbers)
        exact = {"sum": total, "avg": total / len(group), "min": min(numbers), "max": max(numbers)}
        error = abs(Fraction(to_python(result)) - exact[function])
        assert error <= (abs(total) / 10**33 if function == "avg" else 0)
