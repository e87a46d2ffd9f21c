"""Class rules that fire as one join give the model, the limits and the counts of single firings."""

import random
from collections import Counter

import pytest
from rdflib import RDF

from tests.cases import EX, graph, outcome_of, reason
from tests.pipeline.test_random_bases import SEEDS, atoms_of, written
from tests.random_bases import random_base
from tests.slow_evaluator import well_founded_model
from worl_rdf import LimitError
from worl_rdf.engine.embedded import interpretation, table_joins
from worl_rdf.engine.embedded.semi_naive import Fixpoint
from worl_rdf.syntax import Predicate


@pytest.fixture
def attempts(monkeypatch):
    """Counts the evaluations with tables that were started, and those that were finished."""
    counts, run = Counter(), Fixpoint.run_with_tables

    def counted(fixpoint, batch):
        counts["started"] += 1
        run(fixpoint, batch)
        counts["finished"] += 1

    monkeypatch.setattr(Fixpoint, "run_with_tables", counted)
    return counts


def force_tables(monkeypatch, rounds=1000):
    monkeypatch.setattr(interpretation, "_MIN_RULES_FOR_TABLES", 1)
    monkeypatch.setattr(table_joins, "_MAX_GIVEN_PER_RULE", 1000)
    monkeypatch.setattr(table_joins, "_MAX_ROUNDS_FACTOR", rounds)


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 2])
@pytest.mark.parametrize("rounds", [1000, 1], ids=["to the end", "given up early"])
@pytest.mark.parametrize("negation", [True, False], ids=["negation", "positive"])
def test_agreement_with_the_slow_evaluator(seed, rounds, negation, monkeypatch):
    force_tables(monkeypatch, rounds)
    base = random_base(seed, negation=negation, constraints=True)
    true, undefined = well_founded_model(base)
    source = graph(base.turtle)
    result = reason(source)
    assert atoms_of([*source, *result.inferred]) == written(true), base.turtle
    assert atoms_of(result.undefined) == written(undefined), base.turtle
    assert result.consistent == all(atom[0] != "false" for atom in true)


def many_rules(seed):
    """Rule text and data. Most of the rules are class rules, and the others feed on them."""
    dice = random.Random(seed)
    has_equality, has_spellings = seed % 2, seed % 5 == 4

    def name(prefix, count):
        return f":{prefix}{dice.randrange(count)}"

    def a_class():
        return name("C", dice.choice([3, 80, 80, 80]))

    def value():
        return dice.choice(["1", "2", "01" if has_spellings else "3", name("i", 40)])

    def edge(x, y):
        return name("r", 4) + (f"({x}, {y})" if dice.random() < 0.7 else f"({y}, {x})")

    def tree(x, depth):
        roll = dice.random()
        if roll < 0.5 or not depth:
            return f"{a_class()}({x})"
        if roll < 0.7:
            return f"{tree(x, depth - 1)}, {tree(x, depth - 1)}"
        if roll < 0.8:
            return f"{name('v', 2)}({x}, {value()})"
        y = f"?y{dice.randrange(6)}"  # A variable that is drawn twice may close a cycle.
        return f"{edge(x, y)}, {tree(y, depth - 1)}" if roll < 0.98 else edge(x, y)

    def head():
        if dice.random() < 0.9:
            return f"{name('C', 80)}(?x)"
        return dice.choice([f"{name('v', 2)}(?x, {value()})", edge("?x", name("i", 40))])

    rules = [f"{a_class()}(?x), {tree('?x', 3)} -> {head()} ." for _ in range(120)]
    rules += [f"{tree('?x', 2)} -> {head()} ." for _ in range(40)]
    rules += [f"{a_class()}(?x), {edge('?x', '?y')} -> {edge('?x', '?y')} ." for _ in range(2)]
    rules += [f"{a_class()}(?x), not {a_class()}(?x) -> :D{i}(?x) ." for i in range(5)]
    rules += [f"{name('D', 5)}(?x), {tree('?x', 1)} -> {name('E', 9)}(?x) ." for _ in range(20)]
    rules += [f"{a_class()}(?x), :key(?x, ?y) -> ?x = ?y ." for _ in range(4 * has_equality)]
    data = [f"{name('i', 40)} a {a_class()} ." for _ in range(50)]
    data += [f"{name('i', 40)} {name('r', 4)} {name('i', 40)} ." for _ in range(40)]
    data += [f"{name('i', 40)} {name('v', 2)} {value()} ." for _ in range(15)]
    data += [f"{name('i', 40)} :key {name('i', 40)} ." for _ in range(5)]
    return "\n".join(data), "@prefix : <" + EX + "> .\n" + "\n".join(rules)


@pytest.mark.parametrize("seed", range(len(SEEDS) // 5))
def test_agreement_with_single_firings(seed, monkeypatch, attempts):
    data, rules = many_rules(seed)
    monkeypatch.setattr(interpretation, "_MIN_RULES_FOR_TABLES", 10**9)
    expected = set(reason(data, rules=rules).inferred)
    force_tables(monkeypatch)
    assert set(reason(data, rules=rules).inferred) == expected
    assert attempts["finished"]


def star(classes, members):
    """Each class is a subclass of :Top, and has its own members."""
    lines = [f":C{i} rdfs:subClassOf :Top ." for i in range(classes)]
    lines += [f":x{i}_{j} a :C{i} ." for i in range(classes) for j in range(members)]
    return "\n".join(lines)


def test_each_axiom_is_charged_its_own_facts(attempts):
    text = star(100, 2) + ":x0_0 a :Top . :Top rdfs:subClassOf [ owl:onProperty :p ; "
    text += "owl:hasValue :v ] . :x1_0 :p :v ."
    limits = outcome_of(text).materialisation.engine.limits
    assert attempts["finished"] == 1
    facts = {str(origin): count for origin, count in limits.facts_by_origin.items()}
    expected = {f":C{i} SubClassOf :Top": 2 if i else 1 for i in range(100)}
    assert facts == expected | {":Top SubClassOf :p value :v": 199}
    assert limits.facts == 398
    assert all(limits.seconds_by_origin[origin] > 0 for origin in limits.facts_by_origin)


def test_max_facts_is_exact(attempts):
    assert len(reason(star(100, 2), max_facts=200).inferred) == 200
    assert attempts["finished"] == 1
    with pytest.raises(LimitError, match="SubClassOf :Top"):
        reason(star(100, 2), max_facts=199)


def test_many_facts_for_each_rule_are_left_to_single_firings(attempts):
    assert len(reason(star(70, 50)).inferred) == 70 * 50
    assert not attempts["finished"]


def test_a_long_chain_in_the_data_is_left_to_single_firings(attempts):
    text = star(100, 1) + "".join(f":n{i} :next :n{i + 1} ." for i in range(500))
    text += ":n500 a :C0 . [ owl:onProperty :next ; owl:someValuesFrom :Top ] rdfs:subClassOf :Top."
    assert reason(text).truth((EX.n0, RDF.type, EX.Top)) == "true"
    assert attempts["started"] > attempts["finished"]


def test_a_fact_from_a_table_is_explained(attempts):
    explanation = reason(star(100, 1)).explain((EX.x7_0, RDF.type, EX.Top))
    assert ":C7 SubClassOf :Top" in str(explanation)
    assert attempts["finished"]


def with_rules(data, rules):
    return reason(data, rules=f"@prefix : <{EX}> . {rules}")


def test_values_join_whatever_their_spelling(monkeypatch):
    force_tables(monkeypatch)
    rules = ":v(?x, ?y) -> :Used(?y) . :w(?x, ?y), :Used(?y) -> :H(?x) . :w(?x, 2) -> :G(?x) ."
    assert with_rules(":a :v 1 . :b :w 1.0 .", rules).truth((EX.b, RDF.type, EX.H)) == "true"
    assert with_rules(":b :w 2.0 .", rules).truth((EX.b, RDF.type, EX.G)) == "true"


AFTER_A_MERGE = """
    :First(?x), :Second(?x), :marks(?x, ?y) -> :Marked(?y) .
    :H(?x), :key(?x, ?y) -> ?x = ?y .
"""
MERGED = ":a a :First ; :marks :m ; owl:sameAs :b . :b a :Second ."


@pytest.mark.parametrize(("named", "other"), ["ab", "ba"])
def test_a_constant_that_is_merged(named, other, monkeypatch):
    force_tables(monkeypatch)
    rules = AFTER_A_MERGE + f":Marked(?x), :p(?x, :{named}) -> :H(?x) ."
    result = with_rules(MERGED + f":m :p :{other} .", rules)
    assert result.truth((EX.m, RDF.type, EX.H)) == "true"


@pytest.mark.parametrize("name", "ab")
def test_a_fact_after_a_merge_is_about_the_representative(name, monkeypatch, attempts):
    force_tables(monkeypatch)
    rules = f"@prefix : <{EX}> . {AFTER_A_MERGE} :p(?x, ?y), :Marked(?y) -> :H(?x) ."
    (model,) = outcome_of(MERGED + f":{name} :p :m .", rules=rules).materialisation.models
    assert model.size(Predicate(f"<{EX.H}>", 1)) == 1
    assert attempts["finished"] == attempts["started"]
