"""Streams, iterables of triples and folders as sources."""

import gzip
import io

import pytest
from rdflib import OWL, RDF, RDFS, BNode, Dataset, Literal

from tests import cases
from tests.cases import EX, PREFIXES
from tests.command import worl_in_process
from worl_rdf import InputError, WorlWarning, reason

pytestmark = pytest.mark.filterwarnings("error::worl_rdf.WorlWarning")

SCHEMA = (EX.Café, RDFS.subClassOf, EX.Place)
DATA = (EX.a, RDF.type, EX.Café)
FOLLOWS = {(EX.a, RDF.type, EX.Place)}
GRAPH = cases.graph("").add(SCHEMA).add(DATA)


@pytest.mark.parametrize("format", ["turtle", "nt", "xml", "json-ld"])
@pytest.mark.parametrize(
    "stream",
    [
        io.StringIO,
        lambda text: io.BytesIO(text.encode()),
        lambda text: io.BytesIO(gzip.compress(text.encode())),
        lambda text: io.StringIO("\ufeff" + text.replace("utf-8", "ISO-8859-1")),
    ],
)
def test_a_stream_in_any_syntax(format, stream):
    opened = stream(GRAPH.serialize(format=format))
    assert set(reason(opened).inferred) == FOLLOWS
    assert not opened.closed


def test_two_streams_are_two_documents():
    streams = [io.StringIO(PREFIXES + f"_:x a :{name} .") for name in "AB"]
    assert not reason(streams, rules=":A(?x), :B(?x) -> :C(?x) .").inferred


def test_an_open_file_has_its_name_its_base_and_its_neighbours(tmp_path):
    (tmp_path / "schema.ttl").write_text(PREFIXES + ":Café rdfs:subClassOf :Place .", "utf-8")
    main, rules = tmp_path / "main.ttl", tmp_path / "more.rules"
    main.write_text(PREFIXES + f"<> <{OWL.imports}> <schema.ttl> . :a a :Café .", "utf-8")
    rules.write_text(":Place(?x) -> :Known(?x) .")
    with main.open("rb") as first, rules.open() as second:
        assert set(reason([first, second]).inferred) == {*FOLLOWS, (EX.a, RDF.type, EX.Known)}
    main.write_text("\n<urn:a> <urn:b> .")
    with main.open() as file, pytest.raises(InputError, match=r"main\.ttl:2"):
        reason(file)


def test_streams_that_cannot_be_read(tmp_path):
    path = tmp_path / "a.ttl"
    with path.open("w") as file, pytest.raises(InputError, match="not open for reading"):
        reason(file)
    with pytest.raises(InputError, match="closed"):
        reason(file)
    path.write_bytes(b"\xff\xfe")
    with path.open(encoding="utf-8") as file, pytest.raises(InputError, match="binary mode"):
        reason(file)


@pytest.mark.parametrize(
    "source",
    [
        lambda: [SCHEMA, DATA],
        lambda: (SCHEMA, DATA),
        lambda: {SCHEMA, DATA},
        lambda: [list(SCHEMA), list(DATA)],
        lambda: GRAPH.triples((None, None, None)),
        lambda: GRAPH.query("SELECT ?s ?p ?o { ?s ?p ?o }"),
        lambda: GRAPH.query("CONSTRUCT WHERE { ?s ?p ?o }"),
        lambda: Dataset().add(SCHEMA).add(DATA).quads(),
        lambda: [cases.graph("").add(SCHEMA), iter([DATA])],
        lambda: [io.StringIO(PREFIXES + ":a a :Café ."), SCHEMA],
    ],
)
def test_an_iterable_of_triples(source):
    assert set(reason(source()).inferred) == FOLLOWS


def test_triples_share_blank_nodes_with_graphs():
    node = BNode()
    sources = [cases.graph("").add((node, RDF.type, EX.A)), [(node, RDF.type, EX.B)]]
    result = reason(sources, rules=f"<{EX.A}>(?x), <{EX.B}>(?x) -> <{EX.C}>(?x) .")
    assert set(result.inferred) == {(node, RDF.type, EX.C)}


@pytest.mark.parametrize("bad", [(EX.a, EX.p), (EX.a, EX.p, 3), ("urn:a", "urn:p", "urn:b")])
def test_a_bad_triple_is_named(bad):
    with pytest.raises(InputError, match="<triples>, triple 2: expected three rdflib terms"):
        reason([SCHEMA, bad])


def test_a_triple_that_is_not_rdf_is_reported():
    with pytest.warns(WorlWarning, match="left out 1 triple"):
        reason([(Literal(1), EX.p, EX.a)])


def test_a_folder_gives_its_rdf_and_its_rules_at_any_depth(tmp_path):
    files = {
        "schema.owl": cases.graph("").add(SCHEMA).serialize(format="xml"),
        "data/a.json": cases.graph("").add(DATA).serialize(format="json-ld"),
        "data/deep/more.rules": f"<{EX.Place}>(?x) -> <{EX.Known}>(?x) .",
        "README.md": "Not RDF",
        "package.json": '{"name": "other"}',
        "pom.xml": "<project/>",
        ".git/broken.ttl": "Not Turtle",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    (tmp_path / "data" / "loop").symlink_to(tmp_path)
    assert set(reason(tmp_path).inferred) == {*FOLLOWS, (EX.a, RDF.type, EX.Known)}
    assert "Known" in worl_in_process("reason", tmp_path).out


def test_a_folder_without_input_is_an_error(tmp_path):
    (tmp_path / "README.md").write_text("Not RDF")
    with pytest.raises(InputError, match="this folder has no file"):
        reason(tmp_path)
