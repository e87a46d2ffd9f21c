"""The trial functions that measure worl-rdf, one for each way of using it.

Each imports the package before its first stage. Start-up counts in the time of the process.
"""

import os
import shutil
import statistics
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from benchmarks.graphs import graph_triples, parsed_graph, synchronise_world
from benchmarks.trial import CLOSURE, Trial
from benchmarks.university import DATA, VOCABULARY

EDITS = 15


def files(trial: Trial, format: str | None = None, **options: Any) -> Any:
    """Reason over files. All but loading counts as reasoning, even compiling the ontology."""
    from worl_rdf import reason

    start = time.monotonic()
    result = reason(trial.inputs, **options)
    trial.inferred = len(result.inferred)
    loaded = start + result.timings["loading"]
    trial.record("loading", loaded - start, ended=loaded)
    trial.record("reasoning", time.monotonic() - loaded)
    if format:
        with trial.aside(), trial.stage("writing"):
            name = CLOSURE if format == "ntriples" else "closure"
            result.serialize(trial.folder / name, format=format)
    elif trial.checked:
        with trial.aside():
            result.serialize(trial.folder / CLOSURE)
    return result


def answers(trial: Trial, predicate: str) -> None:
    """Like `files`, but only the triples of one predicate are compared."""
    is_checked, trial.checked = trial.checked, False
    result = files(trial)
    trial.checked = is_checked

    def triples() -> Iterator[list[str]]:
        for subject, value in result.query(f"{predicate}(?s, ?o)"):
            yield [subject.n3(), predicate, value.n3()]

    trial.save_closure(triples())


def explain(trial: Trial) -> None:
    from rdflib import RDF, URIRef

    result = files(trial)
    chair = (URIRef(DATA + "U0D0_FullProfessor0"), RDF.type, URIRef(VOCABULARY + "Chair"))
    with trial.stage("explaining"):
        tree = str(result.explain(chair))
    if "headOf" not in tree:
        raise AssertionError("the explanation leaves out the fact that makes a chair")


def expand(trial: Trial) -> None:
    from worl_rdf import expand

    graph = parsed_graph(trial)
    before = len(graph)
    with trial.stage("reasoning"):
        expand(graph)
    trial.inferred = len(graph) - before
    trial.save_closure(graph_triples(graph))


def full_run(trial: Trial, regime: str) -> None:
    from worl_rdf import reason

    graph = parsed_graph(trial)
    with trial.stage("reasoning"):
        trial.inferred = len(reason(graph, regime=regime).inferred)


def live_graph(trial: Trial, regime: str = "worl") -> None:
    from worl_rdf.store import WORLStore

    graph = parsed_graph(trial, store=WORLStore(regime=regime))
    _read_once(trial, graph)
    _edit(trial, graph, regime)


def loaded_graph(trial: Trial) -> None:
    """A live graph in a new file, which our own reader fills."""
    with trial.stage("loading"):
        graph = new_live_file(trial.inputs[0], trial.folder / "graph")
    _read_once(trial, graph)
    with trial.aside():
        _edit(trial, graph, "worl", commits=True)
    graph.close()


def reopened_graph(trial: Trial) -> None:
    from rdflib import Graph

    from worl_rdf.store import WORLStore

    with trial.aside():
        path = shutil.copy(trial.inputs[0], trial.folder)
        os.sync()  # Otherwise the first commit would wait for the whole copy to reach the disk.
    with trial.stage("loading"):
        graph = Graph(WORLStore(path))
    _read_once(trial, graph)
    with trial.aside():
        _edit(trial, graph, "worl", commits=True)
    graph.close()


def new_live_file(source: Any, path: Path) -> Any:
    from rdflib import Graph

    from worl_rdf.store import load

    graph = Graph(store="WORL")
    graph.open(str(path), create=True)
    return load(graph, source).commit()


def _read_once(trial: Trial, graph: Any) -> None:
    from rdflib import Namespace

    with trial.stage("reasoning"):
        list(graph.objects(Namespace(DATA).U0D0, Namespace(VOCABULARY).member))


def _edit(trial: Trial, graph: Any, regime: str, commits: bool = False) -> None:
    """Remove and restore students' `memberOf` triples, reading a consequence after each edit."""
    from rdflib import RDF, Namespace

    terms = Namespace(VOCABULARY)
    seconds: dict[str, list[float]] = {"removing": [], "adding": []}
    for student in list(islice(graph.subjects(RDF.type, terms.Undergraduate), EDITS)):
        department = graph.value(student, terms.memberOf)
        for name, edit in (("removing", graph.remove), ("adding", graph.add)):
            start = time.monotonic()
            edit(triple := (student, terms.memberOf, department))
            if commits:
                graph.commit()
            # RDFS has no inverses, so there the triple itself is read.
            inverse = department, terms.member, student
            is_member = (triple if regime == "rdfs" else inverse) in graph
            seconds[name].append(time.monotonic() - start)
            if is_member != (name == "adding"):
                raise AssertionError(f"the live graph is stale after {name} a triple")
    trial.record("first edit", seconds["removing"][0])
    for name, times in seconds.items():
        trial.record(name, statistics.median(times))


def owlready(trial: Trial) -> None:
    from worl_rdf.owlready import sync_reasoner

    synchronise_world(trial, sync_reasoner)
