"""Cutting RDF/XML or JSON-LD into chunks changes no triple, prefix, diagnostic or error."""

import json
import random
from pathlib import Path

import pytest

from tests.rdf.support import RDF_ROOT, rows, write
from worl_rdf.errors import WorlError
from worl_rdf.options import Options
from worl_rdf.rdf import load
from worl_rdf.rdf.read import reader
from worl_rdf.rdf.read.jsonld import outline
from worl_rdf.rdf.read.jsonld import reader as jsonld_reader
from worl_rdf.rdf.read.sources import source as sources
from worl_rdf.rdf.read.xml import chunking, rdfxml

DOCTYPES = [
    '<!DOCTYPE r [<!ENTITY e "http://e/">]>',
    "<?xml version='1.0'?><!-- <a> --><!DOCTYPE r [<!ENTITY f 'e/'><!ENTITY e 'http://&f;'>]>",
]
PLAIN_PROPERTIES = [
    "<p>a{n} &amp; &e;</p>",
    "<p/><p></p>\n<p> </p>",
    '<p rdf:resource="&e;r{n}"/><p rdf:nodeID="n{n}"/>',
    "<p\n xml:lang = 'EN'>a<!-- <b> -->b</p>",
    '<p rdf:parseType="Collection"><C/><C rdf:about="#{n}"/></p>',
    "<p><C><q>&lt;br/> {n} ></q></C></p>",
]
AWKWARD_PROPERTIES = [
    "<p>a<![CDATA[<b> &e; <!-- c --> ]]>c</p>",
    "<p>a<?pi <b> ?>b</p>",
    '<p><C xmlns:x="x:" x:q="a\n\tb&#10;"/></p>',
    '<p xml:base="sub/" rdf:resource="r{n}"/>',
    "<p>a\rb</p>",
]


def xml_document(generator, properties):
    def element():
        about = generator.choice(["", ' rdf:about="s{n}"', ' rdf:nodeID="n{n}"'])
        inside = "".join(generator.choices(properties, k=generator.randrange(3)))
        comment = generator.choice(["", "\n<!-- </C> -->\n"])
        return f"{comment}<C{about}>{inside}</C>\n".format(n=generator.randrange(9))

    root = RDF_ROOT.replace(">", ' xml:base="b/">')
    elements = "".join(element() for _ in range(30))
    return f"{generator.choice(DOCTYPES)}{root}{elements}</rdf:RDF><!-- end -->\n"


def jsonld_document(generator):
    def node(depth):
        members = {"@id": generator.choice(["e:a", "_:x", "_:y", "r"])}
        members = members if generator.random() < 0.7 else {}
        values = [1, 'a "]}\\', "\\", {"@list": [1, 2]}, *([node(depth + 1)] if depth < 3 else [])]
        keys = ["e:p", "http://e/q", *["undefined"] * (generator.random() < 0.01)]
        return members | {key: generator.choice(values) for key in keys}

    def nodes():
        return [node(0) for _ in range(15)]

    context = generator.choice([{"e": "http://e/", "@base": "http://b/"}, "context.json"])
    documents = [
        nodes(),
        {"@context": context, "@graph": nodes()},
        {"@graph": nodes(), "@id": "e:g", "@context": context},
        [{"@id": "e:g", "@graph": nodes()}, node(0), {"@context": context, "@graph": nodes()}],
    ]
    return json.dumps(generator.choice(documents), indent=generator.choice([None, 1]))


def outcome(path):
    try:
        loaded = load(path, Options())
    except WorlError as error:
        return str(error)
    return rows(loaded), loaded.prefixes, loaded.documents[0].base, loaded.diagnostics


def damaged(text, generator, noise):
    at = generator.randrange(len(text))
    return text[:at] + generator.choice(noise) + text[at + generator.randrange(2) :]


def counting(module, name, monkeypatch):
    """Record each call of the module's function."""
    calls, function = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *a, **k: calls.append(a) or function(*a, **k))
    return calls


@pytest.mark.parametrize("seed", range(20))
def test_rdfxml(seed, monkeypatch):
    generator = random.Random(seed)
    text = xml_document(generator, PLAIN_PROPERTIES + AWKWARD_PROPERTIES * (seed % 2))
    noise = [*'<>/"&-]\x01', "<C>", "</C>", "<!--", "-->", "&u;", "</rdf:RDF>", ' a="/>"']
    texts = [text, *(damaged(text, generator, noise) for _ in range(8))]
    paths = [write(Path(f"{number}.rdf"), it) for number, it in enumerate(texts)]
    monkeypatch.setattr(sources, "BLOCK_SIZE", 260 + 9 * seed)
    with monkeypatch.context() as patch:
        patch.setattr(rdfxml, "_parse_chunks", lambda *_: None)
        expected = list(map(outcome, paths))
    assert list(map(outcome, paths)) == expected

    monkeypatch.delattr(rdfxml, "write_plain_xml")
    chunks = counting(rdfxml, "parse_rdfxml_chunk", monkeypatch)
    rewritten = counting(chunking, "write_plain_xml", monkeypatch)
    assert len(outcome(paths[0])[0]) >= 30
    assert len(chunks) > 3
    if seed % 2 == 0 and text.startswith(DOCTYPES[0]):
        assert len(rewritten) == 1  # Only the root's start tag.


@pytest.mark.parametrize("seed", range(20))
def test_jsonld(seed, monkeypatch):
    generator = random.Random(seed)
    write(Path("context.json"), '{"@context": {"e": "http://other/"}}')
    text = jsonld_document(generator)
    texts = [text, *(damaged(text, generator, [*'[]{},"\\:', " 1,"]) for _ in range(8))]
    paths = [write(Path(f"{number}.jsonld"), it) for number, it in enumerate(texts)]
    expected = list(map(outcome, paths))
    monkeypatch.setattr(sources, "BLOCK_SIZE", 40 + seed)
    monkeypatch.setattr(outline, "_CHUNK_SIZE", 200)
    assert list(map(outcome, paths)) == expected

    parsed = counting(jsonld_reader, "_parse", monkeypatch)
    assert len(outcome(paths[0])[0]) >= 15
    assert len(parsed) > 3
    assert all(len(chunk.json) < len(text) / 2 for chunk, *_ in parsed)


def test_a_graph_with_properties_of_its_own_is_not_cut(monkeypatch):
    nodes = [{"@id": f"e:n{number}", "e:p": number} for number in range(50)]
    path = write(Path("a.jsonld"), json.dumps({"e:by": {"e:name": "x"}, "@graph": nodes}))
    monkeypatch.setattr(outline, "_CHUNK_SIZE", 200)
    assert len(outcome(path)[0]) == 52


@pytest.mark.slow
def test_helper_processes_change_nothing(monkeypatch):
    generator = random.Random(0)
    body = xml_document(generator, PLAIN_PROPERTIES + AWKWARD_PROPERTIES)
    start, end = body.index("<C"), body.index("</rdf:RDF>")
    xml = write(Path("a.rdf"), body[:start] + body[start:end] * 300 + body[end:])
    nodes = [{"@id": f"_:n{number % 99}", "e:p": {"e:q": number}} for number in range(20_000)]
    paths = [xml, write(Path("a.jsonld"), json.dumps(nodes))]
    expected = list(map(outcome, paths))
    monkeypatch.setattr(sources, "BLOCK_SIZE", 2000)
    monkeypatch.setattr(outline, "_CHUNK_SIZE", 2000)
    monkeypatch.setattr(reader, "_MIN_SIZE_FOR_HELPERS", 0)
    monkeypatch.setattr(reader, "spare_cores", lambda: 1)
    monkeypatch.setattr("worl_rdf.rdf.loading._READ_WHOLE", 0)
    assert list(map(outcome, paths)) == expected
