"""The trial functions that measure the peers: other reasoners, through their Python interfaces."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from benchmarks.graphs import graph_triples, literal, parsed_graph, synchronise_world
from benchmarks.shapes import NAMESPACE
from benchmarks.totals import INTEGER
from benchmarks.trial import Trial

JAVA_MEGABYTES = 8000


def sparq(trial: Trial) -> None:
    import sparq

    paths = list(map(Path, trial.inputs))
    with trial.stage("loading"):
        # It loads one source, so several Turtle files go in as one text.
        source = paths[0] if len(paths) == 1 else "\n".join(p.read_text("utf-8") for p in paths)
        graph = sparq.Graph.load(source)
    with trial.stage("reasoning"):
        trial.inferred = graph.reason("owl")
    trial.save_closure(_sparq_triples(graph))


def _sparq_triples(graph: Any) -> Iterator[Iterator[str]]:
    for row in graph.query("SELECT ?s ?p ?o WHERE { ?s ?p ?o }"):
        yield map(_sparq_term, (row["s"], row["p"], row["o"]))


def _sparq_term(term: Any) -> str:
    if term.kind == "literal":
        return literal(term.value, term.datatype, term.language)
    return f"<{term.value}>" if term.kind == "uri" else f"_:{term.value}"


def reasonable(trial: Trial) -> None:
    import rdflib  # noqa: F401 (or reasonable would import it during a timed stage)
    from reasonable import PyReasoner

    with trial.stage("loading"):
        reasoner = PyReasoner()
        for path in trial.inputs:
            reasoner.load_file(path)
    with trial.stage("reasoning"):
        triples = reasoner.reason()
    trial.save_closure(graph_triples(triples))


def reasonable_graph(trial: Trial) -> None:
    from reasonable import PyReasoner

    graph = parsed_graph(trial)
    before = len(graph)
    with trial.stage("reasoning"):
        reasoner = PyReasoner()
        reasoner.from_graph(graph)
        graph += reasoner.reason()
    trial.inferred = len(graph) - before
    trial.save_closure(graph_triples(graph))


def owlrl(trial: Trial) -> None:
    from owlrl import DeductiveClosure, OWLRL_Semantics

    graph = parsed_graph(trial)
    before = len(graph)
    with trial.stage("reasoning"):
        DeductiveClosure(OWLRL_Semantics).expand(graph)
    trial.inferred = len(graph) - before
    trial.save_closure(graph_triples(graph))


def clingo(trial: Trial) -> None:
    """The win-move game on a chain has one stable model, which is also the well-founded one."""
    from clingo import Control

    atoms: list[Any] = []
    with trial.stage("loading"):
        control = Control()
        control.load(trial.inputs[0])
    with trial.stage("reasoning"):
        control.ground([("base", [])])
        control.solve(on_model=lambda model: atoms.append(model.symbols(atoms=True)))
    trial.save_closure(map(_game_triple, atoms[0]))


def _game_triple(atom: Any) -> tuple[str, str, str]:
    positions = [f"<{NAMESPACE}x{argument.number}>" for argument in atom.arguments]
    if atom.name == "move":
        return positions[0], f"<{NAMESPACE}move>", positions[1]
    return positions[0], "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", f"<{NAMESPACE}Win>"


def nemo(trial: Trial, answer: str, with_input: bool = False) -> None:
    """Nemo reads the data as it reasons, so the two are one stage. `answer` is binary."""
    from nmo_python import NemoEngine, load_file

    with trial.stage("reasoning"):
        engine = NemoEngine(load_file(trial.inputs[0]))
        engine.reason()
    trial.save_closure(_nemo_triples(engine, answer, with_input))


def _nemo_triples(engine: Any, answer: str, with_input: bool) -> Iterator[list[str]]:
    answers = (
        [subject, f"<{NAMESPACE}{answer}>", value] for subject, value in engine.result(answer)
    )
    for row in chain(engine.result("triple") if with_input else (), answers):
        yield [it if isinstance(it, str) else f'"{it}"^^{INTEGER}' for it in row]


def hermit(trial: Trial) -> None:
    import owlready2

    owlready2.reasoning.JAVA_MEMORY = JAVA_MEGABYTES
    synchronise_world(trial, owlready2.sync_reasoner_hermit)
