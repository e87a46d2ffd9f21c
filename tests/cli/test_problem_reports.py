"""How the commands report problems: the digest on standard error, `--allow` and `--report`."""

import json
import os
import subprocess

import pytest

import worl_rdf
from tests.cases import EX, PREFIXES, reason
from tests.command import COMMAND, worl

MISSING_IMPORT = "<http://example.org/o> owl:imports <http://example.org/gone> .\n"
SKIPPED = ":A owl:equivalentClass [ owl:intersectionOf ( :B [ worl:negationOf :C ] ) ] .\n"
CLASH = ":B owl:disjointWith :C . :b a :B, :C .\n"
COMMANDS = [["reason"], ["check"], ["translate"], ["query", ":B(?x)"], ["explain", ":b a :B"]]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run(turtle, command, *arguments):
    with open("in.ttl", "w", encoding="utf-8") as file:
        file.write(PREFIXES + turtle)
    return worl(command, "in.ttl", *arguments)


def test_violations_are_grouped_by_axiom():
    clashes = "".join(f":x{number} a :B, :C .\n" for number in range(500))
    values = f':p a owl:FunctionalProperty . :a :p "{"x" * 5000}", "y" .'
    status, _, err = run(f":B owl:disjointWith :C .\n{clashes}{values}", "reason")
    lines = err.splitlines()
    assert status == 1
    assert len(lines) <= 8 and max(map(len, lines)) < 250
    assert any("is violated 500 times (in.ttl:10)" in line for line in lines)
    assert "Functional(:p)" in err and "  by :x0" in lines
    assert run(f":B owl:disjointWith :C .\n{clashes}", "reason", "-v").err.count("  by :x") == 500


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="it needs a pseudo-terminal")
def test_a_terminal_gets_no_control_or_direction_characters(folder):
    text = r'"a\u001B[2J\u009B\u202Eb"'
    (folder / "in.ttl").write_text(PREFIXES + f":p rdfs:range xsd:int . :a :p {text} .")
    for command in (["reason", "in.ttl"], ["query", "in.ttl", ":p(?x, ?v)"]):
        screen, terminal = os.openpty()
        subprocess.run([*COMMAND, *command], stdout=terminal, stderr=terminal)
        shown = os.read(screen, 1 << 16).decode()
        os.close(screen)
        os.close(terminal)
        assert r"\u202E" in shown
        assert not any(raw in shown for raw in ("\x1b[2J", "\x9b", "\u202e"))


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_strict_tolerates_the_allowed_kinds_only(command):
    turtle = MISSING_IMPORT + SKIPPED + ":b a :B ."
    flags = ["--strict", "--allow", "unresolved-import"]
    status, _, err = run(turtle, *command, *flags)
    assert status == 2 and "kinds of warning: skipped-axiom" in err
    assert run(turtle, *command, *flags, "--allow", "skipped-axiom").status == 0


def test_allow_in_python():
    result = reason(SKIPPED, strict=True, allow=["skipped-axiom"])
    assert not result.complete and len(result.diagnostics) == 1
    with pytest.raises(worl_rdf.StrictError):
        reason(SKIPPED + CLASH, strict=True, allow=["skipped-axiom"])
    with pytest.raises(worl_rdf.WorlError, match="skipped-axiom"):
        reason(SKIPPED, allow=["skiped-axiom"])


@pytest.mark.parametrize(("flags", "status"), [([], 1), (["--strict"], 2)])
def test_the_report_is_written_even_if_strict_fails(flags, status, folder):
    turtle = CLASH + SKIPPED + ":E rdfs:subClassOf :B, :C ."
    assert run(turtle, "reason", "--report", "report.json", *flags).status == status
    report = json.loads((folder / "report.json").read_text())
    assert (report["consistent"], report["complete"]) == (False, False)
    assert report["unsatisfiable"] == [str(EX.E)]
    (violation,) = report["violations"]
    assert (violation["place"], violation["individuals"]) == ("in.ttl:10", [str(EX.b)])
    (diagnostic,) = report["diagnostics"]
    assert (diagnostic["kind"], diagnostic["place"]) == ("skipped-axiom", "in.ttl:11")
    assert report["counts"]["read"] == 12
    assert report["counts"]["violations"] == report["counts"]["diagnostics"] == 1


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_each_command_reports(command, folder):
    assert run(SKIPPED + ":b a :B .", *command, "--report", "report.json").status == 0
    report = json.loads((folder / "report.json").read_text())
    assert report["counts"]["diagnostics"] == 1
    assert report["consistent"] is (None if command[0] in ("check", "translate") else True)


@pytest.mark.slow
@pytest.mark.parametrize("place", ["out.ttl", "in.ttl"])
def test_the_report_overwrites_no_other_file_of_the_run(place, folder):
    status, _, err = run(SKIPPED, "reason", "-o", "out.ttl", "--report", place)
    assert status == 2 and "would overwrite an input or an output" in err
    assert (folder / "in.ttl").read_text().endswith(SKIPPED)
