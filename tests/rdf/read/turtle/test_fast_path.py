"""The fast Turtle parser agrees with the full one, on random statements and on damaged copies."""

import random

import pytest

from worl_rdf.rdf import Chunk, ParserState, parse_chunk
from worl_rdf.rdf.read.turtle import chunk_parser
from worl_rdf.rdf.read.turtle.chunk_parser import Parsed
from worl_rdf.terms import RDF, XSD

TEXTS = 800
STATE = ParserState(
    "http://b/c", {"xsd": XSD.iri, "": "http://e/", "p": "e:a b", "true": "e:t", "\u00e9": "e:e"}
)
IRIS = [":a", ":b.c", "p:1", ":", "true:x", "\u00e9:\u00e9", ":a%20", "<e:a>", "<r>", r"<\u0041>"]
BLANKS = ["_:a", "_:b.1", "_:\u00e9"]
LITERALS = [
    *('""', '"a b"', '"a ; b, c ."', r'"\" \\"', r'"\\\"\u00e9"', '"#"', '"\x7f"', '"[a]"'),
    *(
        '"a"@EN-gb',
        '"1"^^:t',
        '"a"^^xsd:string',
        f'"^^{XSD.string}"',
        "+01",
        '"1"^^<t>',
        "1",
        "-1.5",
        "1e3",
        ".5",
        "+1.E2",
        "true",
        "false",
    ),
    *("'a \" b'", '"""a "b"\n# c .\n\\""" d"""@en', "'''(' ['''", '""""""', f'"{"a " * 200}"'),
]
NOISE = [
    *"\"'\\.,;#<>[]()_:@^a1e-+ \t\r\n\f\v\u00a0\u00d7",
    *('"""', "^^", "q:a", " a ", " . ", " ; ", " , ", "\\u0041", "--ltr", "1.2.3", "PREFIX"),
    *(" [ ", " ] ", " ( ", " ) ", " [] ", " # ", "\0", f' "a"^^{RDF.langString} ', "'''"),
]


def turtle_text(generator):
    def gap():
        return generator.choice([" ", " ", "\n\t", " # it's \"no [ string\n", "\n### ''' .\r"])

    def joined(mark, parts):
        return f"{generator.choice(['', ' '])}{mark}{gap()}".join(parts)

    def some(make, least=1):
        return [make() for _ in range(generator.randint(least, 2))]

    def node(depth, terms):
        choice, space = generator.randrange(9 if depth < 3 else 1), generator.choice(["", " "])
        if choice == 8:
            inside = generator.choice(["", pairs(depth + 1), pairs(depth + 1) + " ;"])
            return f"[{space}{inside}{space}]"
        if choice == 7:
            items = some(lambda: node(depth + 1, IRIS + LITERALS), least=0)
            return f"({space}{gap().join(items)}{space})"
        return generator.choice(terms)

    def pairs(depth):
        def objects():
            return joined(",", some(lambda: node(depth, IRIS + BLANKS + LITERALS)))

        return joined(";", some(lambda: f"{generator.choice([*IRIS, 'a'])}{gap()}{objects()}"))

    def statement():
        end = generator.choice([" .\n", ".\n", " ;\n.\n\n", " . "])
        if generator.random() < 0.1:
            return f"[ {pairs(1)} ] .\n"
        return f"{node(0, IRIS + BLANKS)} {pairs(0)}{end}"

    return "".join(some(statement))


def canonical_text(generator):
    """N-Triples in which most words are already spelt as our terms are."""
    nodes = ["<e:a>", "<http://e/b#c>", "_:a", "_:b.1"]
    typed = [f'"01"^^{datatype}' for datatype in (XSD.integer, XSD.string, XSD.strings)]
    values = [*nodes, *typed, '""', '"a b"', '"# ."']
    return "".join(
        f"{generator.choice(nodes)} {generator.choice(nodes[:2])} {generator.choice(values)} .\n"
        for _ in range(generator.randint(1, 3))
    )


def triples(batches):
    """The terms in order, with the blank nodes numbered as they appear."""
    numbers = {}
    terms = [batch.terms[cell] for batch in batches for cell in batch.cells]
    return [numbers.setdefault(it, len(numbers)) if it[0] == "_" else it for it in terms]


@pytest.mark.parametrize("edits", [0, 1, 2])
@pytest.mark.parametrize("make_text", [turtle_text, canonical_text])
def test_the_fast_path_agrees_with_the_parser_on_what_it_accepts(make_text, edits, monkeypatch):
    generator = random.Random(edits)
    accepted = 0
    for _ in range(TEXTS):
        text = make_text(generator)
        for _ in range(edits):
            at = generator.randrange(len(text))
            text = text[:at] + generator.choice(NOISE) + text[at + generator.randrange(2) :]
        chunk = Chunk(text.encode(), is_last=True)
        parsed = parse_chunk(chunk, STATE, ("turtle",), 3)
        with monkeypatch.context() as patch:
            patch.setattr(chunk_parser, "_FAST_PATH_SIZES", range(99_999))
            batch = chunk_parser._by_fast_path(chunk, STATE, ("turtle",), 3)
        if batch:
            accepted += 1
            assert isinstance(parsed, Parsed), text
            assert triples([batch]) == triples(parsed.batches), text
            in_order = dict.fromkeys(batch.terms[cell] for cell in batch.cells)
            assert list(dict.fromkeys(batch.terms)) == list(in_order), text
    assert accepted == TEXTS if edits == 0 else accepted > 15
