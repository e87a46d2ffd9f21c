"""`Relation` behaves like a Python set, at sizes where its runs, chunks and indexes matter."""

import random

import numpy as np
import pytest

from tests.terms.rows import as_columns, as_rows
from worl_rdf.terms import Relation, columns, relation, sorted_runs


@pytest.fixture(autouse=True)
def small_runs_and_chunks(monkeypatch):
    monkeypatch.setattr(relation, "_SMALL_RUN", 4)
    monkeypatch.setattr(columns, "CHUNK", 16)
    monkeypatch.setattr(columns, "_BLOCK", 4)


@pytest.fixture(autouse=True, params=["binary search", "tables"])
def way_of_searching(request, monkeypatch):
    if request.param == "tables":
        for module in (relation, sorted_runs):
            monkeypatch.setattr(module, "MIN_PROBES_FOR_A_TABLE", 1)
        monkeypatch.setattr(sorted_runs, "_ENTRIES_PER_PROBE", 1000)


@pytest.mark.parametrize("arity", [1, 2, 3, 5])
@pytest.mark.parametrize("seed", range(5))
def test_a_relation_is_a_set_of_rows(seed, arity):
    dice = random.Random(seed)
    actual, expected = Relation(arity), set()
    for step in range(40):
        # Late, large ids no longer fit a packed key.
        ids = [*range(60 // arity**2 + 2), *([2**32 - 2] if step > 20 else [])]
        rows = [tuple(dice.choices(ids, k=arity)) for _ in range(dice.choice([1, 3, 80]))]
        earlier, before = actual.copy(), sorted(expected)
        if dice.random() < 0.6:
            assert as_rows(actual.add(as_columns(rows, arity))) == sorted(set(rows) - expected)
            expected |= set(rows)
        else:
            assert as_rows(actual.remove(as_columns(rows, arity))) == sorted(set(rows) & expected)
            expected -= set(rows)
        assert (actual.size, as_rows(actual.rows())) == (len(expected), sorted(expected))
        assert as_rows(earlier.rows()) == before

        positions = tuple(sorted(dice.sample(range(arity), dice.randint(1, arity))))
        probes = [tuple(dice.choices(ids, k=len(positions))) for _ in range(3)]
        wanted = [
            (number, *row)
            for number, probe in enumerate(probes)
            for row in sorted(expected)
            if tuple(row[position] for position in positions) == probe
        ]
        question = positions, as_columns(probes, len(positions)), len(probes)
        found = [it for at, rows in actual.matches(*question) for it in as_rows([at, *rows])]
        assert sorted(found) == wanted
        if lookup := actual.lookup(positions):
            assert sorted((n, *row) for n, it in enumerate(probes) for row in lookup(it)) == wanted
        assert set(np.flatnonzero(actual.has_match(*question))) == {row[0] for row in wanted}
        counts = np.bincount([row[0] for row in wanted], minlength=len(probes))
        assert (actual.match_counts(*question) >= counts).all()


@pytest.mark.parametrize("size", [20_000, 300_000])
def test_the_fan_out_of_many_small_groups_is_seen(size):
    numbers = np.arange(size, dtype=np.uint32)
    assert 20 < Relation(2, [numbers // 40, numbers]).fan_out((0,)) < 80
