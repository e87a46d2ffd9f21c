"""Facts of rule text give the same results, messages and proofs whether they are tabled or not."""

import random
from collections import Counter

import pytest
from rdflib import RDF, BNode, Graph

from tests.cases import EX, PREFIXES, graph, outcome_of, reason
from worl_rdf import InputError
from worl_rdf.store import WORLStore
from worl_rdf.syntax.rule_text import fact_runs

NAMES = [":a", ":b", ":c.d", "<http://example.org/a>", "p:é-1", "_:n", ":x"]
VALUES = [
    *NAMES,
    "1",
    "01",
    "-1.5",
    ".5",
    "1e3",
    "true",
    '""',
    r'"a \" ) . #"',
    '"a"@EN',
    '"1"^^xsd:int',
]
PREDICATES = {":A": 1, ":B": 1, ":r": 2, "p:r": 2, ":t": 3, "rdfs:label": 2, "owl:sameAs": 2}
BETWEEN = [
    "PREFIX p: <http://example.org/{n}#>",
    "# :A(:commented) .",
    ":r(?x, ?y), not :B(?y) -> :A(?y) .",
    ":t(?x, ?y, ?z),\n:A(:a),\n:B(?x) -> :r(?x, ?z) .",
    ":A(?x), :B(?x), :r(?x, ?x) -> false .",
    "owl:Thing(?x), not :A(?x) -> :Other(?x) .",
    ":A(?x) -> :r(?x, _:n) .",
    ":B(:a), :B(:b) .",
]
AWKWARD = [
    ":B(:b) ->\n:A(:concluded) .",
    ':r(:a, """\n:A(:quoted) .\n:A(:quoted) .\n""") .',
    "q:A(:a) .",
    r':r(:a, "\q") .',
    "swrlb:add(1, 2, 3) .",
    ":A(:a)",
]
SCHEMAS = [
    ":r rdfs:domain :C . :C rdfs:subClassOf [ owl:onProperty :s ; owl:someValuesFrom :B ] .",
    ":A rdfs:subClassOf [ owl:unionOf ( :C :D ) ] .:C rdfs:subClassOf :E . :D rdfs:subClassOf :E .",
    ":r a owl:InverseFunctionalProperty ."
    "[ owl:onProperty :r ; owl:hasValue :b ] rdfs:subClassOf :E .",
]
# Messages list names in the order in which they were first met, so the data has them all first.
MENTIONS = """
    :z rdfs:seeAlso :a, :b, :c.d, :x, 1, -1.5, true, "", "a"@en, "1"^^xsd:int, "01"^^xsd:integer,
        ".5"^^xsd:decimal, "1e3"^^xsd:double, "a \\" ) . #", """
MENTIONS += ", ".join(f"<{EX}{it}#é-1>" for it in range(4)) + " ."


def rule_text(chance):
    def fact():
        name = chance.choice([*PREDICATES, *PREDICATES][:-1])
        pool = NAMES if name == "owl:sameAs" else VALUES
        arguments = [chance.choice(NAMES), *chance.choices(pool, k=PREDICATES[name] - 1)]
        return f"{name}({chance.choice([',', ' , ']).join(arguments)}){chance.choice(['.', ' .'])}"

    lines = [BETWEEN[0].format(n=0)]
    for number in range(4):
        lines += [fact() + chance.choice(["\n", " ", " # )\n"]) + fact() for _ in range(3)]
        lines.append(chance.choice(AWKWARD if chance.random() < 0.1 else BETWEEN).format(n=number))
    return "\n".join(lines)


def without_blanks(row):
    return tuple(None if isinstance(it, BNode) else it for it in row)


def everything(path, rules, **options):
    try:
        result = reason(path, rules=rules, **options)
    except InputError as error:
        return str(error)
    claims = [(EX[name], RDF.type, EX[kind]) for name in "ab" for kind in "AE"]
    proofs = [str(result.explain(it)) for it in (*claims, *result.violations[:2])]
    written = sorted(result.serialize(format="ntriples", inferred_only=True).splitlines())
    answers = Counter(map(without_blanks, result.query(":t(?x, ?y, ?z)")))
    messages = [*map(str, result.violations), *map(str, result.diagnostics), *result.notes]
    return written, len(result.undefined), answers, sorted(messages), proofs


@pytest.mark.parametrize("seed", range(60))
def test_tables_change_nothing(seed, monkeypatch, tmp_path):
    chance = random.Random(seed)
    rules, schema = rule_text(chance), SCHEMAS[seed % 3] + MENTIONS
    path = tmp_path / "input.ttl"
    path.write_text(PREFIXES + schema, "utf-8")
    options = {"regime": "owl-rl"} if seed % 10 == 9 else {}
    expected = everything(path, rules, **options)
    monkeypatch.setattr(fact_runs, "MIN_FACTS", 2)
    assert everything(path, rules, **options) == expected


def test_many_facts_get_one_clause_for_each_predicate():
    rules = "\n".join(f":t(:a{it}, :b, {it}) .\n:A(:a{it}) ." for it in range(1000))
    outcome = outcome_of("", rules=rules + "\n:t(?x, _, ?n), ?n > 997 -> :B(?x) .")
    assert len(outcome.compilation.knowledge.layers[0].clauses) == 3
    result = reason("", rules=rules + "\n:t(?x, _, ?n), ?n > 997 -> :B(?x) .", max_facts=10)
    assert len(result.inferred) == 1002
    proof = result.explain((EX.a999, RDF.type, EX.B))
    assert ":t(:a999, :b, 999)  [axiom]" in str(proof)


def test_a_live_graph_keeps_its_tables_through_edits():
    facts = "\n".join(f":t(:a{it}, :b{it}, :c) ." for it in range(200))
    rules = f"PREFIX : <{EX}>\n{facts}\n:t(?x, ?y, _), :A(?x) -> :B(?y) ."
    live = Graph(store=WORLStore(rules=rules))
    live += graph(":a1 a :A .")
    assert set(live.subjects(RDF.type, EX.B)) == {EX.b1}
    live.add((EX.a7, RDF.type, EX.A)).remove((EX.a1, None, None))
    assert set(live.subjects(RDF.type, EX.B)) == {EX.b7}
    assert ":t(:a7, :b7, :c)  [axiom]" in str(live.store.result.explain((EX.b7, RDF.type, EX.B)))
