"""Range joins, value indexes, cyclic and dense joins and throttling change no result.

Each input is reasoned over twice: with the strategy used wherever it can be, and without it.
"""

import random
from itertools import combinations

import numpy as np
import pytest
from rdflib import RDF, Graph

from tests.cases import EX, PREFIXES, graph, reason, triple
from tests.values.notation import term
from tests.values.random_literals import anything, duration, moment, number
from worl_rdf.engine.embedded import clause_firing, dense_joins, joins, universe
from worl_rdf.engine.embedded.equality_index import EqualityIndex
from worl_rdf.engine.embedded.ranges import join, search, value_index
from worl_rdf.store import WORLStore
from worl_rdf.terms import XSD, TermDictionary
from worl_rdf.values import ANY_LITERAL, facet_problem

PAIRS = ":p(?x, ?a), :q(?y, ?b), "
SPANS = ":p(?x, ?a), :r(?x, ?c), :q(?y, ?b), "
TESTS = [
    SPANS + "?a <= ?b, ?b < ?c",
    SPANS + ":r(?y, ?d), ?a < ?d, ?b < ?c",
    SPANS + ":in(?x, ?g), :in(?y, ?g), ?b >= ?a, swrlb:lessThan(?b, ?c)",
    SPANS + "?b - ?a <= ?c && ?a <= ?b",
    PAIRS + "swrlb:subtract(?d, ?b, ?a), ?d > 0, ?d <= 2",
    PAIRS + "(?b - ?a) / 3 < 0.5, -2 * (?b - ?a) <= 1e0",
    PAIRS + '(?b - ?a) / 7 * 7 <= "PT14H"^^xsd:duration',
    PAIRS + "?d = ?b - ?a, ?d in xsd:decimal[> 0, <= 2]",
    PAIRS + "abs(?a - ?b) < 1.5",
    PAIRS + "?a * 2 + -?b >= 1, ?b > ?a - 3",
    PAIRS + '?b - ?a <= "PT14H"^^xsd:duration, ?a <= ?b',
    PAIRS + ":shift(?y, ?s), ?a + ?s >= ?b, ?a + ?s - ?s <= ?b",
    PAIRS + ":shift(?y, ?s), ?a + ?s = ?b",
    PAIRS + "swrlb:equal(?a + 1, ?b * 2)",
    PAIRS + "str(?a) = str(?b)",
    PAIRS + "?k = round(?a), ?k = round(?b)",
    PAIRS + "?k = abs(?a), ?l = abs(?b), ?k = ?l",
    PAIRS + "swrlb:lowerCase(?k, ?a), swrlb:lowerCase(?k, ?b)",
    PAIRS + 'swrlb:tokenize(?k, ?a, " "), swrlb:tokenize(?k, ?b, " ")',
    PAIRS + "substr(str(?x), 21) = substr(str(?y), 21)",
    ":p(?x, ?a), :in(?y, :g0), :q(?y, ?b), ?a <= ?b, ?b <= ?a + 1",
]


def small_number(chance):
    return term(
        chance.choice(["{}", "0{}", "{}.5", "{}e0", "float:{}.1"]).format(chance.randrange(9))
    )


def text(chance):
    return '"{} {}"{}'.format(*chance.choices("aAbBé", k=2), chance.choice(["", "", "@en"]))


def outcome(path, **options):
    result = reason(path, **options)
    notes = sorted(note.partition(" is given")[0][:60] for note in result.notes)
    return set(result.inferred), set(result.undefined), notes, result.diagnostics


@pytest.fixture
def compared(tmp_path, monkeypatch):
    """Reason with the strategies and without, and return the inferences and the strategy's uses."""

    def run(lines, rules, module, name):
        path = tmp_path / "input.ttl"
        path.write_text(PREFIXES + "\n".join(lines))
        with monkeypatch.context() as patch:
            patch.setattr(universe, "MANY_VALUES", 10**9)
            for it in (joins, clause_firing):
                patch.setattr(it, "MIN_ROWS_TO_AVOID", 10**18)
            expected = outcome(path, rules=rules)
        uses, function = [], getattr(module, name)
        with monkeypatch.context() as patch:
            patch.setattr(module, name, lambda *it: uses.append(1) or function(*it))
            patch.setattr(universe, "MANY_VALUES", 1)
            for it in (joins, clause_firing):
                patch.setattr(it, "MIN_ROWS_TO_AVOID", 1)
            assert outcome(path, rules=rules) == expected
        return expected[0], len(uses)

    return run


def values(chance, make, size=24):
    for index in range(size):
        name = f":n{index}"
        yield f"{name} :in :g{index % 2} ; :shift {duration(chance)} ."
        for predicate in "pqr":
            for _ in range(chance.choice([0, 1, 1, 1, 1, 2])):
                value = (make if chance.random() < 0.9 else anything)(chance)
                yield f"{name} :{predicate} {value if value[0] != '_' else 1} ."
    yield ":n0 owl:sameAs :n11, :other ." * (chance.random() < 0.3)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("body", TESTS)
def test_range_joins(body, seed, compared):
    chance = random.Random(seed)
    makers = [text] if "(?k, ?a" in body else [small_number, number, moment, anything, text]
    makers = makers[:2] if "?k = " in body or "+ 1," in body else makers
    lines = values(chance, makers[seed % len(makers)])
    rules = f"{body} -> :out(?x, ?y), :left(?x, ?a), :right(?y, ?b) ."
    assert compared(lines, rules, join, "_joined")[1] > 0


def test_a_value_of_the_wrong_kind_is_noted_behind_another_test(compared, tmp_path):
    lines = [f":e{it} :p {it} . :s{it} :q {it} ; :r {it + 2} ." for it in range(300)]
    rules = ":p(?e, ?t), :q(?s, ?a), :r(?s, ?b), ?a <= ?t, ?t < ?b -> :in(?e, ?s) ."
    assert compared([*lines, ':odd :q 290 ; :r "x" .'], rules, join, "_joined")[1]
    assert "can never hold" in reason(tmp_path / "input.ttl", rules=rules).notes[0]


def test_a_later_atom_that_multiplies_the_rows_is_left_to_the_plan(compared, monkeypatch):
    lines = [f":e{it} :p {it} . :s{it} :q {it + 95} ; :in :g . :g :r {it} ." for it in range(100)]
    rules = ":p(?e, ?t), :q(?s, ?a), ?a < ?t, :in(?s, ?g), :r(?g, ?d), ?d < ?t -> :on(?s, ?d) ."
    sizes, whole = [], join.whole
    monkeypatch.setattr(
        join,
        "whole",
        lambda parts, names: sizes.extend(it.size for it in parts) or whole(parts, names),
    )
    assert compared(lines, rules, join, "_joined")[1]
    assert max(sizes) < 1000


@pytest.mark.parametrize("seed", range(8))
def test_value_indexes(seed, compared):
    chance = random.Random(seed)
    make = [small_number, moment, number, anything][seed % 4]
    forms = [
        "?a >= {}, ?a < {}",
        "{} < ?a, swrlb:greaterThanOrEqual({}, ?a)",
        "?a in rdfs:Literal[>= {}, <= {}]",
        "?a > {}, :in(?x, ?g), ?a <= {}, not ?a < 2",
    ]
    lines = [*values(chance, make, 60), ":n1 :next :n2 ."]
    bounds = [it for it in (make(chance) for _ in range(400)) if is_bound(it)]
    rules = [
        f":p(?x, ?a), {chance.choice(forms).format(*chance.sample(bounds, 2))} -> :B{it}(?x) ."
        for it in range(40)
    ]
    rules.append(":B1(?x), :next(?x, ?y), :q(?x, ?a) -> :p(?y, ?a) ." * (seed > 3))
    inferred, uses = compared(lines, "\n".join(rules), value_index, "select")
    assert inferred
    assert uses > 5


def is_bound(literal):
    return literal[0] == '"' and not facet_problem(ANY_LITERAL, XSD.minInclusive, literal)


@pytest.mark.parametrize("seed", range(12))
def test_cyclic_bodies(seed, compared):
    chance = random.Random(seed)
    nodes = [f":n{it}" for it in range(25)]
    ends = [*nodes, "1", "01", "1.0", "2"]
    lines = [f"{it} :e :n0 ; :f {chance.choice(ends)} . :n0 :e {it} ." for it in nodes]
    lines += [f":n0 :e {it} ." for it in ends[-4:]]
    lines += [
        f"{chance.choice(nodes)} :{chance.choice('ef')} {chance.choice(ends)} ." for _ in range(40)
    ]
    lines += [":n3 a :C . :n4 a :C .", ":n1 owl:sameAs :n2 ." * (seed % 2)]
    rules = """
        :e(?a, ?b), :e(?b, ?c), :e(?c, ?a) -> :InTriangle(?a), :closes(?c, ?b) .
        :e(?a, ?b), :e(?b, ?c), :f(?a, ?c) -> :short(?a, ?c), :via(?a, ?b, ?c) .
        :e(?a, ?b), :e(?b, ?c), :C(?c), :via(?a, ?d, ?c) -> :f(?d, ?c) .
        :e(?a, ?b), :e(?b, ?c), :e(?c, ?d), :f(?d, ?a), not :Won(?c) -> :Won(?a) .
    """
    inferred, uses = compared(lines, rules, joins, "join_by_fewest_matches")
    assert inferred
    assert uses > 0


@pytest.mark.parametrize("seed", range(8))
def test_dense_joins(seed, compared, monkeypatch):
    monkeypatch.setattr(dense_joins, "CHUNK", 64)
    chance = random.Random(seed)
    middles = [f":m{it}" for it in range(40)] + ["1", "01", "2"]
    lines = [f":n{it} :e {middle} ." for it in range(40) for middle in chance.sample(middles, 25)]
    lines += [f":n{it} :f {middle} ." for it in range(30) for middle in chance.sample(middles, 20)]
    lines += [f":n{it} :in :g{it % 2} ." for it in range(40)]
    lines += [f":m{it} :next :m{it + 1} ." for it in range(60) if chance.random() < 0.98]
    rules = """
        :e(?x, ?m), :f(?y, ?m) -> :shares(?x, ?y) .
        :in(?x, ?g), :e(?x, ?m), :f(?y, ?m), not :e(?y, :m1) -> :reaches(?g, ?x, ?y) .
        :reaches(?g, ?x, ?y), :reaches(?g, ?y, ?z) -> :reaches(?g, ?x, ?z), :via(?g, ?z) .
        :next(?x, ?y) -> :after(?x, ?y) .
        :after(?x, ?y), :after(?y, ?z), :next(?x, _) -> :after(?x, ?z) .
    """
    inferred, uses = compared(lines, rules, dense_joins, "_product")
    assert inferred
    assert uses > 0


@pytest.mark.parametrize("seed", range(20))
def test_the_search_finds_just_the_points_that_reach_both_bounds(seed, monkeypatch):
    monkeypatch.setattr(search, "CHUNK", 16)
    chance = np.random.default_rng(seed)
    queries, points = (
        search.Coordinates(chance.integers(1 + seed % 3, size=n), *chance.integers(9, size=(2, n)))
        for n in (30, 1 + 7 * seed)
    )
    found = [
        pair for rows in search.Search(queries, points).pairs() for pair in zip(*rows, strict=True)
    ]
    expected = queries.groups[:, None] == points.groups
    expected &= (queries.first[:, None] <= points.first) & (
        queries.second[:, None] <= points.second
    )
    assert sorted(found) == list(zip(*expected.nonzero(), strict=True))


def teams(chance):
    """The axioms, and the triples that edits may add and remove."""
    minimum = chance.choice([2, 3, 4])
    filler = chance.choice(["owl:Thing", ":Good"])
    restriction = f"[ owl:onProperty :member ; owl:onClass {filler} ; owl:minQualifiedCardinality"
    axioms = [
        f"{restriction} {minimum} ] rdfs:subClassOf :Big .",
        ":member a owl:ObjectProperty . :A owl:disjointWith :B .",
        f"[] a owl:AllDifferent ; owl:members ( :n1 :n2 :n{chance.randrange(3, 12)} ) .",
        chance.choice(
            [
                "",
                ":Big rdfs:subClassOf :Good .",
                "[] worl:rule ':member(?x, _), not :Big(?x) -> :Small(?x) .' .",
            ]
        ),
    ]
    people = [f":n{it}" for it in range(12)]
    facts = [f"{team} :member {it}" for team in people[:3] for it in people]
    facts += [
        f"{a} owl:differentFrom {b}" for a, b in chance.sample([*combinations(people, 2)], 25)
    ]
    facts += [f"{it} a :Good" for it in people] + [":n5 a :A", ":n6 a :A", ":n7 a :B"]
    return "\n".join(axioms), facts


@pytest.mark.filterwarnings("ignore::worl_rdf.WorlWarning")
@pytest.mark.parametrize("seed", range(24))
def test_a_throttled_min_agrees_with_the_whole_one_also_after_edits(seed, monkeypatch):
    chance = random.Random(seed)
    axioms, facts = teams(chance)
    options = {"dl": seed % 4 == 3}
    plain = graph(axioms + "".join(f"{it} ." for it in facts if chance.random() < 0.7))
    live = Graph(store=WORLStore(**options))
    live.bind("", EX)
    live += plain
    for _ in range(8):
        with monkeypatch.context() as patch:
            patch.setattr("worl_rdf.translate.concepts_to_bodies.throttle_clauses", lambda *_: [])
            expected = reason(plain, **options)
        result = reason(plain, **options)
        assert (set(result.inferred), result.complete) == (
            set(expected.inferred),
            expected.complete,
        )
        assert set(live) == {*plain, *expected.inferred}
        for claim in ((EX.n0, RDF.type, EX.Big), (EX.n1, RDF.type, EX.Big)):
            assert (
                str(result.explain(claim)).split("\n")[0]
                == str(expected.explain(claim)).split("\n")[0]
            )
            assert "enough" not in str(result.explain(claim))
        for edit in map(triple, chance.sample(facts, 3)):
            for it in (live, plain):
                (it.remove if edit in plain else it.add)(edit)


def test_a_min_compares_few_values_if_few_are_known_to_differ():
    members = ", ".join(f":n{it}" for it in range(2000))
    result = reason(
        f"""
        [ owl:onProperty :member ; owl:minCardinality 5 ] rdfs:subClassOf :Big .
        [] a owl:AllDifferent ; owl:members ( :n7 :n400 :n900 :n1500 :n1999 ) .
        :team :member {members} .
    """,
        max_facts=5000,
    )
    assert (EX.team, RDF.type, EX.Big) in result.inferred


def test_a_computed_key_tells_large_numbers_apart():
    dictionary = TermDictionary()
    index = EqualityIndex(dictionary)
    ids = dictionary.add_all([term(str(1_700_000_000_000 + it)) for it in range(3000)])
    assert list(index.near(ids)) == [[it] for it in range(len(ids))]
    single = dictionary.add(term("float:1700000000000"))
    (near,) = index.near(np.array([single]))
    assert len(near) > 3000
