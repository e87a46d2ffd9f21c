"""Claims as text, and what a notebook shows of results, class trees and explanations."""

import re
from xml.etree import ElementTree

import pytest
from rdflib import OWL, RDF, RDFS, Literal

from tests import cases
from tests.cases import EX
from worl_rdf import InputError

HOSTILE = '<img src=x onerror="alert(1)"></code></pre><script>&amp; $x$ \u202e \ud800'


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        (":a a :B", "true"),
        ("a rdf:type B .", "true"),
        (":B(:a)", "true"),
        (f"{EX.a} a <{EX.B}>", "true"),
        ("'first one' a :B", "true"),
        (':a rdfs:label "first one"', "true"),
        (":a :n 2", "true"),
        (":a a :W", "undefined"),
        (":b a :B", "false"),
        (':t(:a, 2, "x") .', "true"),
        (':t(:a, 3, "x")', "false"),
        (":u(:a, :a, :a)", "undefined"),
    ],
)
def test_a_claim_may_be_text(text, truth):
    rules = ':n(?x, ?n) -> :t(?x, ?n, "x") . :A(?x), not :W(?x) -> :W(?x), :u(?x, ?x, ?x) .'
    turtle = ':A rdfs:subClassOf :B . :a a :A ; rdfs:label "first one" ; :n 2 .'
    result = cases.reason(turtle, rules=rules)
    assert result.truth(text) == result.explain(text).verdict == truth


@pytest.mark.parametrize(
    ("text", "message"),
    [(":a a", "write one triple"), ("?x a :A", "variable"), ("no:a a :A", "not declared")],
)
def test_bad_text_is_an_error(text, message):
    result = cases.reason(":a a :A .")
    for ask in (result.truth, result.explain):
        with pytest.raises(InputError, match=f"`{re.escape(text)}`: .*{message}"):
            ask(text)


def parsed(thing):
    """Its HTML must be well formed, and may have only our own elements."""
    root = ElementTree.fromstring(
        thing._repr_html_().replace("<details open>", "<details>").encode()
    )
    tags = [
        "div",
        "style",
        "p",
        "b",
        "a",
        "pre",
        "code",
        "span",
        "details",
        "summary",
        "ul",
        "li",
        "table",
        "tr",
        "th",
        "td",
    ]
    assert {element.tag for element in root.iter()} <= set(tags)
    root.remove(root.find("style"))
    return root


def text_of(thing):
    return "".join(parsed(thing).itertext())


def test_users_text_stays_text():
    graph = cases.graph(":p rdfs:subPropertyOf :q . :GO_0000001 rdfs:subClassOf :B .")
    graph.add((EX.a, EX.p, Literal(HOSTILE))).add((EX.GO_0000001, RDFS.label, Literal(HOSTILE)))
    graph.add((EX.GO_0000001, RDF.type, OWL.Nothing))
    result = cases.reason(graph)
    for thing in (
        result,
        result.class_tree(),
        result.explain((EX.a, EX.q, Literal(HOSTILE))),
        result.explain(result.violations[0]),
        result.query(":q(?x, ?y)"),
    ):
        text = text_of(thing)
        assert "</code></pre><script>&amp; $x$ \\u202E" in text and "\u202e" not in text


def test_a_result_shows_its_verdicts_its_problems_and_its_first_triples():
    data = "".join(f":a{it} a :A ." for it in range(50))
    text = text_of(cases.reason(data + ":A rdfs:subClassOf :B . :a1 a owl:Nothing ."))
    for part in ("inconsistent", "violated by :a1", "50 inferred triples", "and 30 more"):
        assert part in text
    assert "0 inferred triples" in text_of(cases.reason(""))


def test_each_kind_of_answer_is_a_table():
    result = cases.reason(":a :p 1 .")
    assert [text_of(result.query(it)).strip() for it in ("ASK {}", "DESCRIBE :a", ":p(?x, _)")] == [
        "1 rowanswerTrue",
        "1 rowsubjectpredicateobject:a:p1",
        "1 rowx:a",
    ]


def test_a_class_tree_nests_as_its_text_is_indented():
    def lines(items, depth):
        for item in items:
            yield "  " * depth + item.find(".//code").text
            yield from lines(item.findall("details/ul/li"), depth + 1)

    turtle = """:C rdfs:subClassOf :A, :B . :D rdfs:subClassOf :C . :E owl:equivalentClass :B .
        :F rdfs:subClassOf owl:Nothing . :G rdfs:subClassOf :F ."""
    tree = cases.reason(turtle).class_tree()
    assert list(lines(parsed(tree).findall("ul/li"), 0)) == str(tree).splitlines()
    assert len(str(tree).splitlines()) == 9


@pytest.mark.parametrize(
    ("width", "depth", "shown"), [(1, 150, 101), (1600, 2, 1601), (3100, 1, 3000)]
)
def test_a_large_class_tree_is_cut_short(width, depth, shown):
    links = (
        f":C{at}_{level + 1} rdfs:subClassOf {f':C{at}_{level}' if level else 'owl:Thing'} ."
        for at in range(width)
        for level in range(depth)
    )
    tree = cases.reason("".join(links)).class_tree()
    assert len(parsed(tree).findall(".//li")) == shown
    assert f"and {1 + width * depth - shown:,} more lines" in text_of(tree)
