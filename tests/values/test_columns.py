"""Typed columns give exactly what the functions on single values give, or else give nothing."""

import random

import numpy as np
import pytest

from tests.values.notation import term
from tests.values.random_literals import anything, duration, moment, number
from worl_rdf.syntax import Compare, InRange
from worl_rdf.syntax.rule_text import parse_query
from worl_rdf.terms import SWRLB, TermDictionary, Variable
from worl_rdf.values import canonical, compare, contains, find_builtin, value_of
from worl_rdf.values.columns import (
    builtin_function,
    comparison,
    estimate,
    estimate_bound,
    range_test,
    typed_columns,
)

ROWS = 400
ON_NUMBERS = """
    ?r = ?a + ?b | ?r = ?a - ?b | ?r = ?a * ?b | ?r = ?a / ?b | ?r = -?a | ?r = +?a | ?r = abs(?a)
    ?r = round(?a) | ?r = floor(?a) | ?r = ceil(?a) | ?r = ?a * 1.2 + ?b | ?r = ?a / 8
    ?r = (?a < ?b) | ?a in (xsd:byte or xsd:double[< 3])
    ?r = round(?a / 3) | ?r = ?a / 7 * ?b - 1 | ?r = swrlb:round(?a / 3, 2) | ?a / 3 > ?b | ?a < ?b
    ?a >= ?b | ?a + 0 = ?b | ?a + 1 != ?b + 1 | ?a > 1 && !(?b > 1) || ?a < 0 | ?b = ?a * 1
    swrlb:add(?r, ?a, ?b, ?a) | swrlb:add(?r, ?a) | swrlb:mod(?r, ?a, ?b) | swrlb:round(?r, ?a, 1)
    swrlb:integerDivide(?r, ?a, ?b) | swrlb:equal(?a, ?b) | swrlb:notEqual(?a, ?b)
    swrlb:lessThanOrEqual(?a, ?b) | swrlb:abs(?a, ?b) | ?a in xsd:int | ?a in not xsd:decimal
    ?a in xsd:decimal[>= 1.5, < 1000] | ?a in xsd:float[> 0.25]
"""
ON_MOMENTS = """
    ?a < ?b | ?a >= ?b | ?r = ?a - ?b | ?r = year(?a) * 10000 + month(?a) * 100 + day(?a)
    ?r = hours(?a) * 60 + minutes(?a) | ?r = seconds(?a) | ?r = xsd:date(?a) | swrlb:equal(?a, ?b)
    swrlb:subtractDates(?r, ?a, ?b) | swrlb:subtractDateTimesYieldingDayTimeDuration(?r, ?a, ?b)
    swrlb:date(?a, ?r1, ?r2, ?r3, ?r4) | swrlb:dateTime(?a, ?r1, ?r2, ?r3, ?r4, ?r5, ?r6)
    ?a in xsd:dateTime[>= "2000-01-01T14:00:00Z"^^xsd:dateTime] | ?a in xsd:dateTimeStamp
    ?a in xsd:dateTime[<= "2000-01-01T00:00:00"^^xsd:dateTime] | ?a in not xsd:string
    ?a in xsd:date[> "2000-01-01"^^xsd:date]
"""
ON_SHIFTS = """
    ?r = ?a + ?b | ?r = ?b + ?a | ?r = ?a - ?b | ?a + ?b > ?a | ?b in xsd:dayTimeDuration
    swrlb:addDayTimeDurationToDate(?r, ?a, ?b) | swrlb:addYearMonthDurationToDateTime(?r, ?a, ?b)
    swrlb:subtractYearMonthDurationFromDate(?r, ?a, ?b) | ?b in xsd:yearMonthDuration
    ?b <= "P1D"^^xsd:duration | ?b in xsd:duration[< "P1Y"^^xsd:duration]
"""
CASES = [
    pytest.param(text.strip(), makers, id=text.strip())
    for table, makers in [
        (ON_NUMBERS, (number, number)),
        (ON_MOMENTS, (moment, moment)),
        (ON_SHIFTS, (moment, duration)),
    ]
    for line in table.strip().splitlines()
    for text in line.split(" | ")
]


def on_columns(condition, is_given):
    if isinstance(condition, Compare):
        return comparison(condition.operator)
    if isinstance(condition, InRange):
        return range_test(condition.data_range, ())
    return builtin_function(condition.name, builtin_of(condition), is_given)


def builtin_of(call):
    return find_builtin(call.name) if call.name in SWRLB else call.builtin


def outputs_of(condition, row):
    """For each solution, the values of the arguments that are None."""
    if isinstance(condition, Compare):
        return [()] * compare(condition.operator, *row)
    if isinstance(condition, InRange):
        return [()] * contains(condition.data_range, *row, {})
    solutions = builtin_of(condition).solutions(row)
    return [tuple(it for it, given in zip(s, row, strict=True) if not given) for s in solutions]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("text", "makers"), CASES)
def test_a_condition_agrees_with_its_form_on_single_values(text, makers, seed):
    chance, dictionary = random.Random(seed), TermDictionary()
    table, (condition,) = typed_columns(dictionary), parse_query(text, {}).body
    values = {
        Variable(name): [(make if chance.random() < 0.9 else anything)(chance) for _ in range(ROWS)]
        for name, make in zip("ab", makers, strict=True)
    }
    columns = [
        values.get(it, [None] * ROWS) if isinstance(it, Variable) else [it] * ROWS
        for it in condition.arguments
    ]
    function = on_columns(condition, [column[0] is not None for column in columns])
    given = [dictionary.add_all(column) for column in columns if column[0]]
    decided = 0
    for rows, results in table.apply(function, given):
        decided += len(rows)
        if len(given) == len(columns):
            found = [[()] * holds for holds in results[0].data.tolist()]
        else:
            outputs = [dictionary.terms(table.ids_of(vector)) for vector in results]
            found = [[solution] for solution in zip(*outputs, strict=True)]
        for at, solutions in zip(rows, found, strict=True):
            row = tuple(column[at] for column in columns)
            assert solutions == outputs_of(condition, row), row
    assert decided > 3
    assert_table_is_right(dictionary)


def assert_table_is_right(dictionary):
    table, ids = typed_columns(dictionary), np.arange(len(dictionary), dtype=np.uint32)
    fresh = TermDictionary()
    fresh.add_all(dictionary.terms(ids))
    assert dictionary.kinds().tolist() == fresh.kinds().tolist()
    assert all(map(value_of, dictionary.terms(ids[table.has_value(ids)])))
    assert all(it == canonical(it) for it in dictionary.terms(ids[table.is_canonical(ids)]))
    for rows, (vector,) in table.vectors([ids]):
        expected = list(map(canonical, dictionary.terms(rows)))
        assert dictionary.terms(table.ids_of(vector)) == expected


@pytest.mark.parametrize("seed", range(10))
def test_damaged_literals_are_read_rightly_or_not_at_all(seed):
    chance, dictionary = random.Random(seed), TermDictionary()
    for _ in range(2000):
        text = anything(chance)
        at = chance.randrange(1, max(text.rfind('"'), 1) + 1)
        if "\\" not in text:
            dictionary.add(text[:at] + chance.choice("09.-+:eETZ _é") + text[at:])
            dictionary.add(text)
    assert_table_is_right(dictionary)


def test_the_usual_spellings_have_values():
    usual = "1 -20 1.50 1e3 int:07 float:0.1 date:2024-02-29 dt:2024-01-31T10:00:00.25Z"
    usual += " dur:PT5M ym:P1Y"
    dictionary = TermDictionary()
    assert (
        typed_columns(dictionary).has_value(dictionary.add_all([*map(term, usual.split())])).all()
    )


@pytest.mark.parametrize("seed", range(10))
def test_estimates_never_rule_out_a_comparison_that_holds(seed):
    chance, dictionary = random.Random(seed), TermDictionary()
    terms = [anything(chance) for _ in range(120)]
    ids = dictionary.add_all(terms)
    centres, radii, _ = estimate(typed_columns(dictionary), ids, for_sums=False)
    pairs = [(a, b) for a in range(120) for b in range(120) if compare("<=", terms[a], terms[b])]
    assert len(pairs) > 500
    for a, b in pairs:
        assert centres[a] - radii[a] <= centres[b] + radii[b], (terms[a], terms[b])
        assert estimate_bound(terms[a])[0] <= centres[b], (terms[a], terms[b])
        assert centres[a] <= estimate_bound(terms[b])[1], (terms[a], terms[b])
