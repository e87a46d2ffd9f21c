"""The script of docs/endpoint.md, run as it is printed there."""

import json
import socket
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest
from rdflib import Graph

from tests.cases import PREFIXES
from tests.shared_data import ROOT
from tests.store.test_live_graph import BIRDS, FLIES, PENGUIN
from tests.test_docs import STEP
from worl_rdf.store import WORLStore

pytest.importorskip("rdflib_endpoint")
pytest.importorskip("uvicorn")
pytestmark = pytest.mark.slow

ASK = "ASK { :tweety a :Flier }"
INSERT = "INSERT DATA { :tweety a :Penguin }"


@pytest.fixture
def path(tmp_path):
    graph = Graph(store="WORL")
    graph.open(tmp_path / "birds.worl", create=True)
    graph.parse(data=PREFIXES + BIRDS, format="turtle").close(commit_pending_transaction=True)
    return tmp_path / "birds.worl"


@contextmanager
def serving(path, *flags):
    """Gives a function that posts a form. The server is killed at the end, with no warning."""
    page = (ROOT / "docs" / "endpoint.md").read_text(encoding="utf-8")
    script, log = path.with_name("serve.py"), path.with_name("log")
    script.write_text(next(it["code"] for it in STEP.finditer(page) if it["file"] == script.name))
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]

    def post(headers=(), **form):
        kinds = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/json"}
        with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
            connection.request("POST", "/", urlencode(form), kinds | dict(headers))
            response = connection.getresponse()
            return response.status, response.read().decode()

    command = [sys.executable, script, path, "--port", str(port), *flags]
    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as server:
        try:
            deadline = time.monotonic() + 120
            while f"running on http://127.0.0.1:{port}" not in log.read_text():
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.05)
            yield post
        finally:
            server.kill()


def holds(post, query):
    status, body = post(query=query)
    assert status == 200, body
    return json.loads(body)["boolean"]


def test_it_answers_with_inferences_and_refuses_updates(path):
    before = path.read_bytes()
    with serving(path) as post:
        assert post(update=INSERT)[0] == 403
        assert post(query=INSERT)[0] == 400
        assert holds(post, ASK)
    assert path.read_bytes() == before


def test_each_update_is_a_transaction(path):
    with serving(path, "--update") as post:
        status, body = post(update=INSERT + "; INSERT DATA { :a worl:unknown 1 }")
        assert "unknown term" in body
        assert (status, holds(post, ASK)) == (400, True)
        assert (post(update=INSERT)[0], holds(post, ASK)) == (204, False)
        assert post(update="DELETE WHERE { ?x a :Penguin }")[0] == 204
        assert holds(post, ASK)
        assert post(update="INSERT { ?x a :Odd } WHERE { ?x a :Flier }")[0] == 204
        assert post(update="INSERT DATA { GRAPH :g { :a :p 1 } }")[0] == 204
        assert holds(post, "ASK { :tweety a :Odd . :a :p 1 }")
        assert post(update="DELETE WHERE { ?x a :Odd } ; " + INSERT)[0] == 204
    with closing(Graph(WORLStore(path))) as graph:
        assert PENGUIN in graph and FLIES not in graph


def test_it_fetches_nothing_and_serves_no_other_site(path):
    private = path.with_name("private.ttl")
    private.write_text(PREFIXES + ":a :secret 1 .")
    secret = "{ :a :secret 1 }"
    with serving(path, "--update") as post, socket.create_server(("127.0.0.1", 0)) as other:
        assert not holds(post, f"ASK FROM <{private.as_uri()}> {secret}")
        post(update=f"LOAD <{private.as_uri()}>")
        assert not holds(post, f"ASK {secret}")
        service = f"SERVICE <http://127.0.0.1:{other.getsockname()[1]}/> {secret}"
        assert "switched off" in post(query=f"ASK {{ {service} }}")[1]
        for header in ("Origin", "Host"):
            assert post({header: "http://elsewhere.test"}, update=INSERT)[0] == 403
        assert holds(post, ASK)
