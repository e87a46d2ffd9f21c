"""rdflib graphs and owlready2 worlds, set up and read in the same way for every system."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from benchmarks.trial import Trial


def parsed_graph(trial: Trial, store: Any = "default") -> Any:
    """Parse the input into an rdflib graph. This is not timed, as it is the same for all."""
    from rdflib import Graph

    return Graph(store=store).parse(trial.inputs[0])


def synchronise_world(trial: Trial, sync_reasoner: Callable[..., None]) -> None:
    from owlready2 import World

    world = World()
    with open(trial.inputs[0], "rb") as stream:
        world.get_ontology("http://example.org/input").load(fileobj=stream, format="ntriples")
    with trial.stage("reasoning"):
        sync_reasoner(world, debug=0)
    trial.save_closure(graph_triples(_with_ancestors(world)))


def _with_ancestors(world: Any) -> Iterator[tuple[Any, Any, Any]]:
    """The world's triples, closed under the class hierarchy so that they can be compared.

    A world stores only direct parents, and may pick either of two equivalent classes as the parent.
    """
    from rdflib import OWL, RDF, RDFS, Graph

    triples = list(world.as_rdflib_graph())
    hierarchy = Graph()
    for subject, predicate, value in triples:
        if predicate in (RDFS.subClassOf, OWL.equivalentClass):
            hierarchy.add((subject, RDFS.subClassOf, value))
        if predicate == OWL.equivalentClass:
            hierarchy.add((value, RDFS.subClassOf, subject))
    yield from triples
    for subject, predicate, value in [*hierarchy, *(t for t in triples if t[1] == RDF.type)]:
        for ancestor in hierarchy.transitive_objects(value, RDFS.subClassOf):
            yield subject, predicate, ancestor


def graph_triples(triples: Iterable[Iterable[Any]]) -> Iterator[Iterator[str]]:
    from rdflib import BNode, Literal

    def text(node: Any) -> str:
        if isinstance(node, Literal):
            return literal(str(node), node.datatype, node.language)
        return f"_:{node}" if isinstance(node, BNode) else f"<{node}>"

    yield from (map(text, triple) for triple in triples)


def literal(lexical: str, datatype: str | None, language: str | None) -> str:
    # Imported here, so that worl_rdf does not count towards a peer's memory.
    from worl_rdf import terms

    return terms.literal(lexical, f"<{datatype}>" if datatype else terms.XSD_STRING, language)
