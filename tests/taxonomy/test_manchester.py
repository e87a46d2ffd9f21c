"""The grammar of class expressions, the ways to write a name, and the errors."""

import pytest
from rdflib import Literal

from tests.cases import EX, PREFIXES, reason
from worl_rdf import InputError, LimitError
from worl_rdf.options import Options
from worl_rdf.pipeline import evaluate
from worl_rdf.runtime import deep_recursion
from worl_rdf.syntax import render_concept
from worl_rdf.taxonomy import Taxonomy
from worl_rdf.taxonomy.manchester import ExpressionReader

SOURCE = """
@prefix other: <http://other.example/> . @prefix obo: <http://purl.obolibrary.org/obo/> .
:A a owl:Class . :B a owl:Class . :Value a owl:Class . :Twin a owl:Class . other:Twin a owl:Class .
obo:GO_0000001 a owl:Class ; rdfs:label "Crohn's disease", "Morbus Crohn"@de .
obo:GO_0000002 a owl:Class ; rdfs:label "cell" . obo:GO_0000003 a owl:Class ; rdfs:label "cell" .
obo:BFO_0000050 a owl:ObjectProperty ; rdfs:label "part of" .
:r a owl:ObjectProperty . :age a owl:DatatypeProperty .
:Adult owl:equivalentClass [ a rdfs:Datatype ; owl:onDatatype xsd:integer ;
    owl:withRestrictions ( [ xsd:minInclusive 18 ] ) ] .
:a :r :b, :a ; :age 20 ; :name "Ann" ; :knows :b . :b :age 7 ; :name "Bo"@en .
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("manchester") / "source.ttl"
    path.write_text(PREFIXES + SOURCE)
    return path


@pytest.fixture(scope="module")
def read(path):
    outcome = evaluate(path, Options(labels=False))
    reader = ExpressionReader(Taxonomy(outcome))
    return lambda text: render_concept(reader.concept(text), outcome.compilation.prefixes)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A or B and not A", ":A or (:B and (not :A))"),
        ("(A OR B) AND NOT (A)", "(:A or :B) and (not :A)"),
        ("A that r some B and r only A", ":A and (:r some :B) and (:r only :A)"),
        ("r some r some not Value", ":r some (:r some (not :Value))"),
        ("inverse r some A or inverse(r) Self", "(inverse(:r) some :A) or (inverse(:r) Self)"),
        ("r value a and {a,:b}", "(:r value :a) and {:a, :b}"),
        ("r min 2 and r max 3 A", "(:r min 2) and (:r max 3 :A)"),
        ("(r exactly 1)or r min 0 Value", "(:r exactly 1) or (:r min 0 :Value)"),
        ("age some integer[>=1,<5]", ":age some xsd:integer[>= 1, < 5]"),
        ("age only xsd:decimal[<5,>1.5]", ":age only xsd:decimal[< 5, > 1.5]"),
        (
            "age some (not {1} and int or Adult)",
            ":age some ((not {1} and xsd:int) or xsd:integer[>= 18])",
        ),
        ("age max 1 xsd:int and A", "(:age max 1 xsd:int) and :A"),
        ("age some Adult", ":age some xsd:integer[>= 18]"),
        ("age value 1.5f", ':age value "1.5"^^xsd:float'),
        ("age value -1e3", ':age value "-1e3"^^xsd:double'),
        ('age value "7"^^xsd:byte', ':age value "7"^^xsd:byte'),
        ('name value "a \\"b\\""@EN', ':name value "a \\"b\\""@en'),
        ("name value true", ":name value true"),
        (
            'name some string[length 3, pattern "\\d+"]',
            ':name some xsd:string[xsd:length 3, xsd:pattern "\\\\d+"]',
        ),
        ("<http://example.org/A> or other:Twin", ":A or other:Twin"),
        ("'part of' some 'Crohn\\'s disease'", "obo:BFO_0000050 some obo:GO_0000001"),
        ("'Morbus Crohn' or GO_0000002", "obo:GO_0000001 or obo:GO_0000002"),
        ("GO:0000002\n  or Nothing", "obo:GO_0000002 or owl:Nothing"),
    ],
)
def test_grammar(read, text, expected):
    assert read(text) == expected
    assert read(expected) == expected


@pytest.mark.parametrize(
    ("text", "members"),
    [
        ("age some integer[>= 18]", "a"),
        ("age some (not Adult)", "b"),
        ("age value 7.0", "b"),
        ("name min 1", "ab"),
        ("knows min 1", "a"),
        ('name some rdf:PlainLiteral[langRange "en"]', "b"),
        ('name some {"Ann", "Cy"}', "a"),
        ("r Self", "a"),
        ("inverse knows value a", "b"),
    ],
)
def test_instances(path, text, members):
    assert reason(path).instances(text) == {EX[name] for name in members}


@pytest.mark.parametrize(
    ("text", "carets", "cause"),
    [
        ("r some Valeu", "       ^^^^^", "unknown class `Valeu`; did you mean `:Value`?"),
        ("'prat of' some A", "^^^^^^^^^", "did you mean `'part of'`?"),
        ("age some integr", "         ^^^^^^", "did you mean `xsd:integer`?"),
        ("r value zzz", "        ^^^", "unknown individual `zzz`"),
        ("no:Such", "^^^^^^^", "the prefix `no:` is not declared"),
        ("Twin", "^^^^", "ambiguous; write one of :Twin, other:Twin"),
        ("'cell'", "^^^^^^", "write one of obo:GO_0000002, obo:GO_0000003"),
        ("r som A", "  ^^^", "did you mean `some`?"),
        ("A some B", "^", "`A` is a class, but a property must stand here"),
        ("r some a", "       ^", "does not use `a` as a class"),
        ("r some xsd:int", "       ^^^^^^^", "is a datatype, but a class"),
        ("A and", "     ^", "expected the name of a class, but the text ends"),
        ("(A", "  ^", "`)`"),
        ("A B", "  ^", "expected `and`, `or` or the end, but found `B`"),
        ("{a b}", "   ^", "expected `,` or `}`"),
        ("r min -1", "      ^^", "expected a number"),
        ("age value a", "          ^", "expected a literal"),
        ("inverse age some int", "^^^^^^^", "a data property has no inverse"),
        ("age some int[length 2]", "             ^^^^^^", "does not apply"),
        ("age some int[lenght 2]", "             ^^^^^^", "did you mean `length`?"),
        ('age value "x"^^int', "          ^^^", "not a value of its datatype"),
        ("A or 'cell", "     ^", "never closed"),
        ("", "^", "the text ends"),
    ],
)
def test_errors(read, text, carets, cause):
    with pytest.raises(InputError) as caught:
        read(text)
    first, *rest = str(caught.value).split("\n")
    assert cause in first
    assert rest == [f"  {text}", f"  {carets}"]


def test_what_is_no_class_expression(read):
    for given in (Literal("A"), None, EX.Missing):
        with pytest.raises(InputError):
            read(given)
    with pytest.raises(LimitError, match="max_depth"), deep_recursion():
        read("(" * 300 + "A" + ")" * 300)


def test_a_deep_expression(path):
    assert reason(path).instances("r some " * 250 + "Thing") == {EX.a}
