"""Tables in, as the option `facts`, and out, by `to_pandas`."""

import pickle
import random
import sys
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal

import numpy as np
import pytest
from rdflib import OWL, RDF, XSD, BNode, Graph, Literal, URIRef, Variable

from tests import cases
from tests.cases import EX
from worl_rdf import InputError, WorlError
from worl_rdf.exports import export
from worl_rdf.store import WORLStore

SALES = ":sale(?who, ?what, ?price), ?price > 10 -> :buys(?who, ?what) ."


def values_of(rows):
    result = cases.reason("", facts={EX.p: rows})
    return {value for _, _, value in result.inferred}, result.notes


@pytest.mark.parametrize(
    ("value", "lexical", "datatype"),
    [
        (3, "3", XSD.integer),
        (np.int8(-3), "-3", XSD.integer),
        (10**30, str(10**30), XSD.integer),
        (1.5, "1.5", XSD.double),
        (float("inf"), "INF", XSD.double),
        (Decimal("1.50"), "1.5", XSD.decimal),
        (True, "true", XSD.boolean),
        (np.False_, "false", XSD.boolean),
        ('say "é"\n', 'say "é"\n', None),
        ("", "", None),
        (str(EX.a), str(EX.a), None),
        (date(2026, 1, 2), "2026-01-02", XSD.date),
        (np.datetime64("2026-01"), "2026-01-01", XSD.date),
        (datetime(2026, 1, 2, 3, 4, tzinfo=UTC), "2026-01-02T03:04:00Z", XSD.dateTime),
        (np.datetime64("2026-01-02T03", "h"), "2026-01-02T03:00:00", XSD.dateTime),
        (np.datetime64("2026-01-02T03", "ns"), "2026-01-02T03:00:00", XSD.dateTime),
        (
            datetime(1890, 1, 1, 1, tzinfo=timezone(timedelta(seconds=30))),
            "1890-01-01T00:59:30Z",
            XSD.dateTime,
        ),
        (time(3, 4), "03:04:00", XSD.time),
        (timedelta(days=2), "P2D", XSD.dayTimeDuration),
        (np.timedelta64(2, "D"), "P2D", XSD.dayTimeDuration),
    ],
)
def test_a_value_becomes_a_literal(value, lexical, datatype):
    ((literal,), _) = values_of([(EX.a, value)])
    assert (type(literal), str(literal), literal.datatype) == (Literal, lexical, datatype)


def test_values_that_are_equal_in_python_keep_their_own_literals():
    noon = datetime(2026, 1, 2, 12, tzinfo=UTC)
    values = [1, 1.0, True, 0.0, -0.0, noon, noon.astimezone(timezone(timedelta(hours=1)))]
    assert len(values_of([(EX[f"n{at}"], it) for at, it in enumerate(values)])[0]) == len(values)


def test_terms_stay():
    terms = {EX.b, BNode(), Literal("a", lang="en"), Literal("7", datatype=EX.own)}
    assert values_of([(EX.a, term) for term in terms]) == (terms, [])


@pytest.mark.parametrize("size", [1, 150])
def test_a_blank_node_is_that_of_the_graph(size):
    node = BNode()
    facts = {EX.B: [node, *(BNode() for _ in range(size))]}
    graph = cases.graph("").add((node, RDF.type, EX.A))
    result = cases.reason(graph, facts=facts, rules=":A(?x), :B(?x) -> :C(?x) .")
    assert [it for it, _, kind in result.inferred if kind == EX.C] == [node]


@pytest.mark.parametrize("seed", range(12))
def test_a_table_gives_what_rule_text_gives(seed):
    dice, names = random.Random(seed), [EX[f"n{it}"] for it in range(20)]
    size = dice.choice([5, 120])
    facts = {
        EX.sale: [(*dice.sample(names, 2), dice.randrange(20)) for _ in range(size)],
        EX.Rich: [(it,) for it in dice.sample(names, 8)],
        OWL.sameAs: [tuple(dice.sample(names, 2))],
    }
    text = " ".join(
        f"<{name}>({', '.join(str(it) if isinstance(it, int) else it.n3() for it in row)}) ."
        for name, rows in facts.items()
        for row in rows
    )
    rules = SALES + ":buys(?x, _), not :Rich(?x) -> :Spender(?x) ."
    schema = dice.choice(
        [
            ":buys rdfs:range :Good .",
            ":Rich rdfs:subClassOf [ owl:unionOf ( :A :B ) ] . :A rdfs:subClassOf :C . "
            ":B rdfs:subClassOf :C .",
        ]
    )
    once = {name: iter(rows) for name, rows in facts.items()}
    result = cases.reason(schema, facts=once, rules=rules)
    expected = cases.reason(schema, rules=rules + text)
    assert set(result.inferred) == set(expected.inferred)
    query = ":sale(?x, ?y, ?z), :C(?x)"
    assert set(result.query(query)) == set(expected.query(query))


@pytest.mark.parametrize("size", [2, 150])
def test_an_explanation_cites_the_row(size):
    rows = [(EX[f"n{it}"], EX.tea, 20) for it in range(size)]
    result = cases.reason("", facts={EX.sale: rows}, rules=SALES)
    rows.clear()
    fact = result.explain((EX.n1, EX.buys, EX.tea)).root.premises[0]
    assert [it.place for it in fact.axioms] == [f"facts of <{EX.sale}>, row 2"]


def test_rows_with_a_missing_cell_are_counted_in_a_note():
    missing = [None, float("nan"), np.float32("nan"), Decimal("NaN"), np.datetime64("NaT", "s")]
    found, notes = values_of([(EX.a, 1), *((EX.a, it) for it in missing), (None, 2)])
    assert found == {Literal(1)}
    assert notes == [f"facts of <{EX.p}>: left out 6 rows with a missing cell (the first is row 2)"]
    assert values_of([(EX.a, None)])[1][0].endswith("left out 1 row with a missing cell (row 1)")
    assert values_of([]) == (set(), [])


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({EX.p: [(1, 2), (1, 2), (1,)]}, r"p>, row 3: it has 1 cell, but row 1 has 2"),
        ({EX.p: [(1, None), (1, None, 3)]}, r"row 2: it has 3 cells"),
        ({EX.p: [()]}, "row 1: .* at least one"),
        ({EX.p: [(1, 2), (1, [2])]}, r"row 2: \[2\] is a list, but a cell must be"),
        ({EX.p: [(None, 2j)]}, "row 1: 2j is a complex"),
        ({EX.p: [(1, Variable("x"))]}, "row 1: .* is a Variable"),
        ({EX.p: [{"a": 1}]}, "row 1: .* is a dict"),
        ({EX.p: "rows.csv"}, "expected an iterable of tuples"),
        ({EX.p: 3}, "expected an iterable of tuples"),
        ({":p": []}, "whole IRIs"),
        ({"price": []}, "whole IRIs"),
        ({"rdfs:label": [(EX.a, "a")]}, "whole IRIs .*rdf-schema#label"),
        ([(1, 2)], "must map IRIs to rows"),
        ({EX.sale: [(1, 2, 3, 4)]}, "row 1: it has 4 cells, but .* use :sale with 3"),
        ({EX.declared: [(EX.a,)] * 200}, "row 1: it has 1 cell, but .* use :declared with 2"),
        ({XSD.integer: [(1,)]}, "row 1: .* cannot be a head"),
    ],
)
def test_a_fault_names_the_row(facts, message):
    with pytest.raises(WorlError, match=message):
        cases.reason(":declared a owl:ObjectProperty .", facts=facts, rules=SALES)


def test_a_pandas_frame():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(
        {
            "who": pandas.Series([EX.a, EX.b, EX.c, EX.d], dtype=object),
            "count": pandas.array([1, None, 3, 4], dtype="Int64"),
            "when": pandas.to_datetime(["2026-01-02", "2026-01-02", None, "2026-01-02"]),
            "kind": pandas.Categorical(["x", "x", "x", None]),
        }
    )
    result = cases.reason("", facts={EX.t: frame, EX.Kind: frame["who"]})
    (row,) = result.query(":t(?who, ?count, ?when, ?kind), :Kind(?who)")
    assert [it.toPython() for it in row] == [str(EX.a), 1, datetime(2026, 1, 2), "x"]
    assert "left out 3 rows" in result.notes[0]


def test_a_polars_frame():
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame({"who": ["urn:a", "urn:b"], "day": [date(2026, 1, 2), None]})
    rules = ":t(?name, ?day), ?who = iri(?name) -> :day(?who, ?day) ."
    result = cases.reason("", facts={EX.t: frame}, rules=rules)
    assert set(result.query(":day(?x, ?y)")) == {(URIRef("urn:a"), Literal(date(2026, 1, 2)))}
    assert "left out 1 row" in result.notes[0]
    assert 'row 1: "urn:a" is a string, and not an IRI' in result.notes[1]


@pytest.mark.parametrize("size", [1, 150])
def test_a_live_graph_reads_its_tables_once(size):
    rows = [(EX[f"n{it}"], EX.tea, 20) for it in range(size)]
    rules = ":sale(?x, ?y, _), :Open(?x) -> :buys(?x, ?y) ."
    graph = Graph(WORLStore(facts={EX.sale: iter(rows)}, rules=rules))
    graph.bind("", EX)
    assert len(graph) == 0
    graph.add((EX.n0, RDF.type, EX.Open))
    assert (EX.n0, EX.buys, EX.tea) in graph
    graph.store.configure(unique_names=True)
    assert (EX.n0, EX.buys, EX.tea) in pickle.loads(pickle.dumps(graph))
    with pytest.raises(InputError, match="row 1"):
        graph.store.configure(facts={EX.sale: [(object(),)]})
    graph.store.configure(facts=None, rules=None)
    assert len(graph) == 1


def test_an_export_has_the_facts():
    text = export(cases.graph(""), "rules", facts={EX.sale: iter([(EX.a, "tea", 2)])})
    assert ':sale(:a, "tea", 2) .' in text


def test_answers_as_a_frame():
    pandas = pytest.importorskip("pandas")
    turtle = f""":a :n {2**60 + 1} ; :v 1.5e0, 2, "x"@en, "y"^^xsd:integer ; :s "one" .
        :b :s "two" ; :at "2026-01-02T03:00:00"^^xsd:dateTime ."""
    result = cases.reason(turtle)
    query = "SELECT ?x ?s ?n ?at { ?x :s ?s OPTIONAL { ?x :n ?n } OPTIONAL { ?x :at ?at } }"
    frame = result.query(query + " ORDER BY ?x").to_pandas()
    assert list(frame.columns) == ["x", "s", "n", "at"]
    assert (list(frame.x), list(frame.s)) == ([EX.a, EX.b], ["one", "two"])
    assert (frame.n[0], frame["at"][1]) == (2**60 + 1, datetime(2026, 1, 2, 3))
    assert pandas.isna(frame.n[1]) and pandas.isna(frame["at"][0])
    mixed = {(type(it), str(it)) for it in result.query(":v(:a, ?v)").to_pandas().v}
    assert mixed == {(float, "1.5"), (int, "2"), (Literal, "x"), (Literal, "y")}

    again = cases.reason("", facts={EX.s: result.query(":s(?x, ?s)").to_pandas()})
    assert set(again.inferred) == cases.triples(':a :s "one" . :b :s "two" .')


def test_a_frame_gives_back_the_values_that_it_was_made_of(tmp_path):
    pytest.importorskip("pandas")
    values = """ "P1Y2M"^^xsd:duration, "PT2H"^^xsd:duration, "2020-01-01+02:00"^^xsd:date, 1.50,
        "2020-01-01T00:00:00.000000001"^^xsd:dateTime, "2020-01-01T00:00:00+01:00"^^xsd:dateTime,
        "urn:a"^^xsd:anyURI, "0F"^^xsd:hexBinary, "<a/>"^^rdf:XMLLiteral, "7"^^xsd:byte, true """
    path = tmp_path / "values.ttl"
    path.write_text(f"{cases.PREFIXES} :a :p {values} .")
    frame = cases.reason(path).query(":p(?x, ?v)").to_pandas()
    assert sum(isinstance(it, Literal) for it in frame.v) == 6
    again = cases.reason(path, facts={EX.q: frame})
    assert len(again.query(":p(?x, ?v), :q(?x, ?v)")) == len(frame) == 11


def test_every_kind_of_answer_has_a_frame():
    pytest.importorskip("pandas")
    result = cases.reason(":a a :A . :b a :B .", rules=":A(?x), not :B(?x) -> :B(?x) .")

    def rows(text, **options):
        return result.query(text, **options).to_pandas().to_dict("records")

    assert rows(":B(?x)", undefined=True) == [
        {"x": EX.b, "is_undefined": False},
        {"x": EX.a, "is_undefined": True},
    ]
    assert [len(result.query(it).to_pandas()) for it in (":A(:a)", ":A(:b)")] == [1, 0]
    assert list(result.query(":None(?x)").to_pandas().columns) == ["x"]
    assert rows("ASK { :a a :A }") == [{"answer": True}]
    assert rows("CONSTRUCT WHERE { ?x a :A }") == [
        {"subject": EX.a, "predicate": RDF.type, "object": EX.A}
    ]


def test_without_pandas_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(WorlError, match="pip install pandas"):
        cases.reason("", facts={EX.A: [(EX.a, 1.0)]}).query(":A(?x, _)").to_pandas()
