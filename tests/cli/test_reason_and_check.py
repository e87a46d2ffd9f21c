"""`worl reason` and `worl check` as processes: output, exit status, signals and broken streams."""

import json
import os
import signal
import subprocess
import sysconfig
import time

import pytest
from rdflib import Graph

from tests.cases import PREFIXES, triples
from tests.command import COMMAND, worl
from tests.shared_data import ROOT

SMALL = ":A rdfs:subClassOf :B . :a a :A ."
GAME = ROOT / "ontologies" / "game.ttl"
SLOW = """
import pathlib, time
def wait(value):
    pathlib.Path("started").touch()
    time.sleep(SECONDS)
    return True
EXTERNALS = {"http://example.org/wait": wait}
"""
WAITING = ':a :p 1 ; worl:rule ":p(?x, ?v), :wait(?v) -> :A(?x) ." .'

posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals and devices")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def write(name, turtle):
    with open(name, "w", encoding="utf-8") as file:
        file.write(turtle if name.endswith((".py", ".rules")) else PREFIXES + turtle)
    return name


def test_data_goes_to_standard_output_and_the_summary_does_not():
    outcome = worl("reason", "-", stdin=PREFIXES + SMALL)
    assert set(Graph().parse(data=outcome.out)) == triples(SMALL + ":a a :B .")
    assert (outcome.status, outcome.err) == (0, "2 triples read, 1 inferred\n")


@pytest.mark.slow
def test_the_output_may_be_an_input_and_its_extension_gives_the_format():
    worl("reason", write("a.ttl", SMALL), "-o", "a.ttl")
    worl("reason", "a.ttl", "--rules", write("r.rules", ":B(?x) -> :C(?x) ."), "-o", "b.jsonld")
    assert set(Graph().parse("b.jsonld")) == triples(SMALL + ":a a :B, :C .")


def test_undefined_triples_are_counted_and_listed():
    assert "2 undefined (--undefined" in worl("reason", GAME).err
    outcome = worl("reason", GAME, "--inferred-only", "--undefined", "drawn.nt")
    assert (len(Graph().parse(data=outcome.out)), len(Graph().parse("drawn.nt"))) == (1, 2)


@pytest.mark.slow
def test_undefined_triples_are_written_only_with_the_output(folder):
    assert worl("reason", GAME, "-o", "no/out.ttl", "--undefined", "open.ttl").status == 2
    assert list(folder.iterdir()) == []


@pytest.mark.slow
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs a device that is full")
def test_undefined_triples_are_not_written_if_the_output_fails_midway(folder):
    with open("/dev/full", "wb") as full:
        command = [*COMMAND, "reason", GAME, "--undefined", "open.ttl"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "standard output: No space left" in done.stderr
    assert list(folder.iterdir()) == []


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes():
    text = SMALL + "[] a :A ; owl:sameAs [], :x, :y ; :p [ a :A ] . :A owl:disjointWith :B, :C ."
    outcomes = {
        worl("reason", "-", stdin=PREFIXES + text, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "123"
    }
    assert len(outcomes) == 1


def test_an_inconsistent_input_is_still_written():
    outcome = worl("reason", write("a.ttl", SMALL + ":A owl:disjointWith :B ."), "-o", "b.ttl")
    assert outcome.status == 1
    assert "`:A DisjointWith :B` is violated by :a" in outcome.err
    assert triples(":a a :B .") <= set(Graph().parse("b.ttl"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("turtle", "flags", "message"),
    [
        (":a :b", [], "a.ttl:10:"),
        ("\n:N worl:negationOf :A ; rdfs:subClassOf :B .", [], "a.ttl:11: unsafe axiom"),
        (":A owl:disjointWith :A . :a a :A .", ["--strict"], "strict is set"),
        (SMALL, ["missing.ttl"], "missing.ttl: No such file"),
        (SMALL, ["--rules", "missing.rules"], "missing.rules: cannot read"),
        (SMALL, ["--externals", "missing.py"], "missing.py: there is no such file"),
        (SMALL, ["--format", "docx"], "unknown output format"),
        (SMALL, ["--regime", "dl"], "'dl' is not one of"),
        (SMALL, ["--undefined", "no/such/folder.ttl"], "no such folder"),
        (SMALL, ["--undefined", "out.ttl"], "different places"),
    ],
)
def test_bad_input_leaves_the_output_alone(turtle, flags, message, folder):
    (folder / "out.ttl").write_text("precious")
    outcome = worl("reason", write("a.ttl", turtle), "-o", "out.ttl", *flags)
    assert outcome.status == 2 and message in outcome.err
    assert (folder / "out.ttl").read_text() == "precious"
    assert sorted(os.listdir()) == ["a.ttl", "out.ttl"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("\ndef f(:", "f.py:2: syntax error"),
        ("\nimport nowhere_to_be_found", "f.py:2: running it raised ModuleNotFoundError"),
        ("def wait(value): return True", "EXTERNALS = {"),
        ('EXTERNALS = {"http://example.org/wait": lambda v: v.nope}', "raised AttributeError"),
    ],
)
def test_a_bad_file_of_externals(code, message):
    outcome = worl("reason", write("a.ttl", WAITING), "--externals", write("f.py", code))
    assert (outcome.status, outcome.out) == (2, "") and message in outcome.err


def test_stats_name_each_stage_and_rule():
    lines = worl("reason", write("a.ttl", SMALL), "--stats").err.splitlines()
    rows = [line.split(maxsplit=2)[1:] for line in lines if line.strip()[:1].isdigit()]
    assert ["2", "loading (triples)"] in rows and ["3", "writing (triples)"] in rows
    assert ["1", ":A SubClassOf :B  (a.ttl:10)"] in rows


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_ends_it_quietly(name, folder):
    number = getattr(signal, name)
    flags = ["--externals", write("f.py", SLOW.replace("SECONDS", "60")), "-o", "out.ttl"]
    with subprocess.Popen(
        [*COMMAND, "reason", write("a.ttl", WAITING), *flags],
        stderr=subprocess.PIPE,
        # A shell starts its background jobs with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while not (folder / "started").exists() and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(number)
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 128 + number
    assert not (folder / "out.ttl").exists()


@posix_only
def test_ctrl_c_while_the_installed_command_starts_is_quiet(folder):
    write("numpy.py", "import signal; signal.raise_signal(signal.SIGINT)")
    done = subprocess.run(
        [os.path.join(sysconfig.get_path("scripts"), "worl"), "reason", GAME],
        env={**os.environ, "PYTHONPATH": str(folder)},
        capture_output=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stderr) == (-signal.SIGINT, b"")


@pytest.mark.slow
@posix_only
def test_a_closed_pipe_and_a_full_disk():
    def ended(output):
        command = [*COMMAND, "reason", write("a.ttl", SMALL)]
        done = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, text=True)
        return done.returncode, done.stderr

    reading, writing = os.pipe()
    os.close(reading)
    assert ended(writing) == (141, "")
    os.close(writing)
    if os.path.exists("/dev/full"):
        with open("/dev/full", "wb") as full:
            assert ended(full) == (2, "error: standard output: No space left on device\n")


@pytest.mark.slow
@posix_only
def test_progress_shows_on_a_terminal_only():
    import termios

    flags = ["--externals", write("f.py", SLOW.replace("SECONDS", "0.6")), "-o", "out.ttl"]
    assert "reasoning" not in worl("reason", write("a.ttl", WAITING), *flags).err
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run([*COMMAND, "reason", "a.ttl", *flags], stderr=terminal, check=True)
    assert b"reasoning" in os.read(screen, 1 << 16)
    os.close(screen)
    os.close(terminal)


def test_check_shows_the_strata_and_what_is_not_used():
    text = '[] worl:rule ":A(?x), not :B(?x) -> :C(?x) . :D(?x) -> :B(?x) ." .'
    outcome = worl("check", write("a.ttl", text))
    assert outcome.status == 0 and outcome.out.startswith("The input is SWORL")
    assert "stratum 1: :B\n  stratum 2: :C\n" in outcome.out
    write("a.ttl", text + ":A rdfs:subClassOf [ owl:unionOf ( :E :F ) ] .")
    assert json.loads(worl("check", "a.ttl", "--json").out)["diagnostics"] == []
    (diagnostic,) = json.loads(worl("check", "a.ttl", "--json", "--no-dl").out)["diagnostics"]
    assert diagnostic["axiom"] == ":A SubClassOf :E or :F"


@pytest.mark.slow
def test_check_on_a_cycle_through_negation():
    assert worl("check", GAME).out.startswith("The input is WORL, but not SWORL")
    outcome = worl("check", GAME, "--semantics", "standard")
    assert outcome.status == 2 and "depends on the absence of :Winning" in outcome.err


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize(("redirection", "status"), [(">&-", 2), ("2>&-", 0), ("2</dev/null", 0)])
def test_an_unusable_stream_never_means_inconsistent(redirection, status):
    command = ["sh", "-c", f'"$@" {redirection}', "sh", *COMMAND, "reason", GAME]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == status
    assert "Traceback" not in done.stderr
    assert (":Winning" in done.stdout) == (status == 0)
