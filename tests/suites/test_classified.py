"""Published OWL 2 DL ontologies, against the stored answers of HermiT."""

import gzip
import json

import pytest
from rdflib import OWL, RDF, RDFS, Graph, URIRef

from tests.cases import reason
from tests.shared_data import DATA, for_each_file, needs_shared

pytestmark = [pytest.mark.slow, needs_shared]

BUILT_IN = tuple(map(str, (OWL, RDF, RDFS)))


@for_each_file(sorted(DATA.glob("classified/*.owl.gz")))
def test_we_equal_hermit(path):
    stored = json.loads(
        gzip.decompress(path.with_name(path.name.replace(".owl", ".json")).read_bytes())
    )
    result = reason(path)
    closure = Graph().parse(data=result.serialize(format="ntriples"), format="nt")
    empty = result.unsatisfiable
    hidden = {*empty, OWL.Thing}

    def pairs(predicate):
        named = (
            it
            for it in closure.subject_objects(predicate)
            if all(isinstance(end, URIRef) for end in it)
        )
        return {
            (str(a), str(b))
            for a, b in named
            if (a != b or predicate == RDF.type)
            and a not in hidden
            and not str(b).startswith(BUILT_IN)
        }

    assert result.consistent and result.complete
    assert set(map(str, empty)) == set(stored["unsatisfiable"])
    assert pairs(RDFS.subClassOf) == set(map(tuple, stored["subsumptions"]))
    assert pairs(RDF.type) == set(map(tuple, stored["memberships"]))
