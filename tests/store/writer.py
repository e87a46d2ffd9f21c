"""A program that commits seeded transactions to a live graph, until something stops it."""

import random
import sys
from functools import cache
from itertools import count

from rdflib import Graph, Literal

from tests.cases import EX
from worl_rdf import OutputError


@cache
def transaction(seed, number):
    """A subject whose triples it removes, and the triples that it then adds."""
    dice = random.Random(f"{seed} {number}")
    subject = EX[f"s{dice.randrange(30)}"]
    size = dice.choice([1, 1, 3, 20, 100])
    return subject, [(subject, EX.p, Literal(f"{number} {at} " * 10)) for at in range(size)]


def triples_after(seed, commits):
    by_subject = dict(transaction(seed, number) for number in range(1, commits + 1))
    return {triple for triples in by_subject.values() for triple in triples}


def edit(graph, seed, number):
    subject, triples = transaction(seed, number)
    graph.remove((subject, None, None))
    graph += triples


def write_forever(seed, path, committed, report):
    """`report` gets the numbers of the last commit finished, and of the last one begun."""
    report((committed, committed))
    graph = Graph(store="WORL")
    graph.open(path, create=True)
    for number in count(committed + 1):
        edit(graph, seed, number)
        report((number - 1, number))
        graph.commit()
        report((number, number))


def write_until_full(seed, path):
    graph = Graph(store="WORL")
    graph.open(path, create=True)
    for number in count(1):
        edit(graph, seed, number)
        try:
            graph.commit()
        except OutputError as error:
            assert set(graph.store.asserted) == triples_after(seed, number)
            graph.rollback()
            assert set(graph.store.asserted) == triples_after(seed, number - 1)
            graph.close()
            print(number - 1, error, sep="\n")
            return


if __name__ == "__main__":
    write_until_full(int(sys.argv[1]), sys.argv[2])
