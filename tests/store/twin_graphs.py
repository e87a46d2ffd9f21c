"""A live graph and a plain one that get the same random edits, and are compared after each."""

import random
import warnings

from rdflib import OWL, RDF, XSD, Graph, Literal

import worl_rdf
from tests import cases
from tests.cases import EX
from tests.random_bases import CLASSES, DATA_PROPERTIES, INDIVIDUALS, PROPERTIES, random_base
from worl_rdf.store import WORLStore

NAMES = [EX[name] for name in (*INDIVIDUALS, "f", "g")]
"""The last two are not declared, so they are individuals only while a triple mentions them."""
VALUES = [
    *map(Literal, (1, 2, 3, "x")),
    *(Literal(text, datatype=XSD.int, normalize=False) for text in ("1", "02")),
    Literal("2.0", datatype=XSD.decimal),
    Literal("3", datatype=XSD.double),
]


def summary(result):
    return {
        "inferred": set(result.inferred),
        "undefined": set(result.undefined),
        "violations": {(it.axiom, frozenset(it.individuals)) for it in result.violations},
        "diagnostics": {(it.kind, it.axiom) for it in result.diagnostics},
    }


class Twins:
    def __init__(self, seed, **options):
        self.dice = random.Random(seed)
        self.options = options
        self.live, self.plain = Graph(WORLStore(**options)), Graph()
        for graph in (self.live, self.plain):
            graph.bind("", EX)
        self._data = []
        self._axioms = []
        self.history = []

    def start(self, base):
        for statement in base.schema:
            self.add_axiom(statement)
        self._data = [triple for statement in base.data for triple in cases.graph(statement)]
        self.add(self._data)

    def add(self, triples):
        self.history.append(("add", *triples))
        self.live += triples
        self.plain += triples

    def remove(self, triples):
        self.history.append(("remove", *triples))
        self.live -= triples
        self.plain -= triples

    def commit(self):
        self.history.append(("commit",))
        self.live.commit()
        self._committed = list(self.plain), list(self._data), list(self._axioms)

    def expect_committed(self):
        """Take the plain graph back to the last commit."""
        self.history.append(("back to the commit",))
        triples, self._data, self._axioms = map(list, self._committed)
        self.plain.remove((None, None, None))
        self.plain += triples

    def add_axiom(self, turtle):
        triples = [triple for triple in cases.graph(turtle) if triple not in self.plain]
        self._axioms.append(triples)
        self.add(triples)

    def edit_schema(self, **features):
        if self._axioms and self.dice.random() < 0.5:
            self.remove(self._axioms.pop(-self.dice.randint(1, min(4, len(self._axioms)))))
        else:
            self.add_axiom(random_base(self.dice.random(), **features).schema[-1])

    def edit_data(self, make_triple):
        for _ in range(self.dice.choice([1, 1, 1, 2, 5])):
            if self._data and self.dice.random() < 0.45:
                self.remove([self._data.pop(self.dice.randrange(len(self._data)))])
            else:
                self._data.append(make_triple(self.dice))
                self.add(self._data[-1:])

    def check(self):
        """Returns the live result and the fresh one."""
        with warnings.catch_warnings(action="ignore", category=worl_rdf.WorlWarning):
            fresh = worl_rdf.reason(self.plain, **self.options)
            triples = list(self.live)
            result = self.live.store.result
        assert set(triples) == set(self.plain) | set(fresh.inferred), self.history[-5:]
        assert len(triples) == len(set(triples)) == len(self.live)
        assert summary(result) == summary(fresh), self.history[-5:]
        return result, fresh


def ordinary_triple(dice):
    subject, roll = dice.choice(NAMES), dice.random()
    if roll < 0.25:
        return subject, EX[dice.choice(DATA_PROPERTIES)], dice.choice(VALUES)
    if roll < 0.5:
        return subject, RDF.type, EX[dice.choice([*CLASSES, "Unknown"])]
    return subject, EX[dice.choice([*PROPERTIES * 3, "unknown"])], dice.choice(NAMES)


def any_triple(dice):
    if dice.random() < 0.85:
        return ordinary_triple(dice)
    return dice.choice(NAMES), *dice.choice(
        [
            (OWL.sameAs, dice.choice(NAMES)),
            (OWL.sameAs, dice.choice(NAMES)),
            (OWL.differentFrom, dice.choice(NAMES)),
            (RDF.type, dice.choice([OWL.NamedIndividual, OWL.Thing, OWL.Nothing])),
            (EX.p, Literal("300", datatype=XSD.byte)),
            (EX.r, dice.choice(VALUES)),
        ]
    )
