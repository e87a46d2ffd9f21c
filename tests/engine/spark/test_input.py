"""The sources that the Spark engine reads: files of lines, folders, globs and DataFrames."""

import gzip
import io
import re

import pytest
from rdflib import BNode

from tests.cases import EX, PREFIXES, reason, triple
from tests.engine.spark.support import assert_agrees, on_spark
from worl_rdf import InputError
from worl_rdf.terms import RDFS, XSD
from worl_rdf.values import canonical, is_ill_typed

COPY = f"<urn:p> {RDFS.subPropertyOf} <urn:q> .\n"
COLUMNS = "subject string, predicate string, object string"

OBJECTS = [
    '"plain"',
    '""',
    '"a \\"b\\" \\\\ \\n \\t . <c> #"',
    '"\\u0041\\U0001F600 é \\u0001 \\\'"',
    '"raw\ttab"',
    '"x"@en',
    '"x"@EN-gb',
    f'"x"^^{XSD.string}',
    f'"7"^^{XSD.integer}',
    f'"+07"^^{XSD.integer}',
    f'"seven"^^{XSD.integer}',
    f'"1.50"^^{XSD.decimal}',
    f'"2001-02-30"^^{XSD.date}',
    '"x"^^<urn:own>',
    "<urn:\\u0041>",
    "<urn:é>",
    "<relative>",
    "_:a.b",
    "_:c",
]


def test_lines_give_the_same_terms_as_the_usual_reader(spark, tmp_path):
    lines = [f"<urn:s{number}> <urn:p> {term} .\n" for number, term in enumerate(OBJECTS)]
    odd = "\n  \n# a comment\n <urn:a>\t<urn:p><urn:b>. # more\r\n_:c <urn:p> _:a.b.\n"
    (tmp_path / "a b[1].nt").write_text("\ufeff" + COPY + "".join(lines) + odd, encoding="utf-8")
    quads = '_:c <urn:p> "one" <urn:g> .\n_:c <urn:p> "\\u0032" _:g .\n_:c <urn:p> <urn:c> .\n'
    (tmp_path / "b.nq.gz").write_bytes(gzip.compress(quads.encode()))
    (tmp_path / "_hidden.nt").write_text("_:c <urn:p> <urn:hidden> .\n")
    (tmp_path / "wide.nt").write_text("_:c <urn:p> <urn:wide> .\n", encoding="utf-16")
    (tmp_path / "turtle.nt").write_text(PREFIXES + "_:c <urn:p> [ <urn:p> 1 ] .")
    (tmp_path / "empty.nt").touch()
    files = sorted(tmp_path.iterdir())
    result = assert_agrees(spark, [*files, files[1]])
    assert len(result.inferred) == len(OBJECTS) + 9
    assert len(result.diagnostics) == 2
    assert spark.active() is spark


def test_the_literals_that_skip_python_are_canonical_and_well_typed():
    pytest.importorskip("pyspark")
    from worl_rdf.engine.spark.line_parsing import PLAIN_LITERAL

    numbers = ["0", "-0", "00", "7", "-7", "+7", "0.0", "-0.5", "1.50", "1.05", ".5", "5.", "1e1"]
    days = [f"{y}-{m}-{d}" for y in ("0000", "2001") for m in ("02", "13") for d in ("28", "29")]
    times = [day + time for day in days for time in ("", "T00:00:00", "T24:00:00", "T23:59:60")]
    texts = [*numbers, "true", "1", *(it + zone for it in times for zone in ("", "Z", "+00:00"))]
    kinds = ("integer", "decimal", "boolean", "date", "dateTime", "int")
    terms = [f'"{text}"^^{XSD[kind]}' for text in texts for kind in kinds]
    plain = [term for term in terms if re.fullmatch(PLAIN_LITERAL, term)]
    assert len(plain) >= 10
    assert [term for term in plain if canonical(term) != term or is_ill_typed(term)] == []


def test_a_folder_is_one_document_and_a_pattern_is_several(spark, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/1.nt").write_text(COPY + "_:x <urn:p> <urn:a> .\n")
    (tmp_path / "parts/2.nt").write_text("_:x <urn:p> <urn:b> .\n")
    for number in range(2):
        (tmp_path / f"{number}.ttl").write_text("_:x <urn:p> <urn:c> .")
    sources = [tmp_path / "parts", (tmp_path / "parts").as_uri() + "/*.nt", tmp_path / "*.ttl"]
    objects = {}
    for subject, _, value in on_spark(spark, sources).inferred:
        assert isinstance(subject, BNode)
        objects[subject] = sorted([*objects.get(subject, ()), str(value)[-1]])
    assert sorted(objects.values()) == [["a"], ["a", "b"], ["b"], ["c"], ["c"]]


def test_a_file_that_spark_would_hide_is_refused(spark, tmp_path):
    for name in ("a.nt", "_b.nt"):
        (tmp_path / name).write_text(COPY)
    with pytest.raises(InputError, match=r"_b\.nt.*pass over"):
        on_spark(spark, tmp_path)


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        (b'<urn:a> <urn:p> "open .', '<urn:a> <urn:p> "open .'),
        (b'<urn:a> <urn:p> "caf\xe9" .', 'not UTF-8, in the line: <urn:a> <urn:p> "caf\\xe9" .'),
    ],
)
def test_a_bad_line_is_shown_with_its_file(spark, tmp_path, line, shown):
    (tmp_path / "good.nt").write_text(COPY)
    (tmp_path / "my bad.nt").write_bytes(b'<urn:a> <urn:p> "\\u0041" .\n' + line + b"\n")
    with pytest.raises(InputError) as caught:
        on_spark(spark, tmp_path)
    assert caught.value.place.endswith("/my bad.nt")
    assert shown in str(caught.value)


@pytest.mark.parametrize("name", ["lost.nt", "lost*.nt", "lost.ttl", "nosuchscheme://x/a.nt"])
def test_a_source_that_is_not_there(spark, name):
    with pytest.raises(InputError, match=re.escape(name) + ": (No such file|cannot read)"):
        on_spark(spark, [name])


def test_triples_come_and_go_as_dataframes(spark, tmp_path):
    (tmp_path / "schema.ttl").write_text(COPY + "_:x <urn:p> <urn:file> .")
    rows = [("_:x", "<urn:p>", '"a b"@EN'), ("<urn:a>", "<urn:p>", f'"01"^^{XSD.int}')]
    frame = spark.createDataFrame(rows, COLUMNS)
    inferred = on_spark(spark, [frame, tmp_path / "schema.ttl"]).dataframe("inferred")
    assert inferred.sparkSession is spark
    assert inferred.columns == ["subject", "predicate", "object"]
    found = {value: subject for subject, _, value in inferred.collect()}
    assert found.pop("<urn:file>") != "_:x"
    assert found == {'"a b"@en': "_:x", f'"01"^^{XSD.int}': "<urn:a>"}


@pytest.mark.parametrize("row", [("# a", "<urn:p>", "<urn:b>"), ("<urn:a>", "<urn:p>", None)])
def test_a_bad_row_of_a_dataframe(spark, row):
    with pytest.raises(InputError, match=f"<DataFrame>: .* in the line: {row[0]} <urn:p>"):
        on_spark(spark, spark.createDataFrame([row], COLUMNS))


def test_things_that_are_no_source(spark):
    with pytest.raises(InputError, match=r"string columns subject, predicate, object.* id \("):
        on_spark(spark, spark.range(1))
    with pytest.raises(InputError, match="must be a path, a DataFrame"):
        on_spark(spark, 7)


def test_no_triples_at_all(spark):
    result = reason([], engine="spark", spark=spark, rules=f"<{EX.A}>(<{EX.a}>) .")
    assert set(result.inferred) == {triple(":a a :A")}


def test_streams_triples_and_tables(spark):
    def sources():
        return [io.StringIO(PREFIXES + ":buys rdfs:range :Good ."), [triple(":a :buys :b")]]

    options = {
        "facts": {EX.sale: [(EX.c, EX.d, 20), (EX.e, EX.f, 1)]},
        "rules": ":sale(?x, ?y, ?price), ?price > 10 -> :buys(?x, ?y) .",
    }
    inferred = set(on_spark(spark, sources(), **options).inferred)
    assert inferred == set(reason(sources(), **options).inferred) and len(inferred) == 3
