"""A writer that is killed, or whose disk is full, leaves exactly what it had committed."""

import multiprocessing
import random
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from rdflib import Graph

from tests.store.writer import triples_after, write_forever

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and ulimit")

KILLS_PER_SEED = 20
ROOT = Path(__file__).parents[2]


def triples_in(path):
    graph = Graph(store="WORL")
    graph.open(path, create=True)
    triples = set(graph.store.asserted)
    graph.close()
    return triples


def kill_a_writer(seed, path, committed, delay):
    """The numbers of the last commit that it finished, and of the last that it began."""
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(["pytest", "tests.store.writer", "worl_rdf.store"])
    receiver, sender = processes.Pipe(duplex=False)
    writer = processes.Process(target=write_forever, args=(seed, path, committed, sender.send))
    writer.start()
    sender.close()
    progress = receiver.recv()
    time.sleep(delay)
    writer.kill()
    writer.join()
    assert writer.exitcode == -9
    try:
        while True:
            progress = receiver.recv()
    except EOFError:
        return progress


@pytest.mark.parametrize("seed", range(200 // KILLS_PER_SEED))
def test_a_killed_writer_leaves_what_it_committed(seed, tmp_path):
    dice, path, committed = random.Random(seed), tmp_path / "graph", 0
    for _ in range(KILLS_PER_SEED):
        finished, begun = kill_a_writer(seed, path, committed, dice.uniform(0, 0.08))
        found = triples_in(path)
        # A commit that was under way has happened wholly, or not at all.
        committed = begun if found == triples_after(seed, begun) else finished
        assert found == triples_after(seed, committed)
    assert committed > 0


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a shell")
@pytest.mark.parametrize("seed", range(12))
def test_a_full_disk_leaves_what_was_committed(seed, tmp_path):
    path, blocks = tmp_path / "graph", random.Random(seed).randrange(40, 200)
    command = [sys.executable, "-B", "-m", "tests.store.writer", str(seed), str(path)]
    limited = ["sh", "-c", f'ulimit -f {blocks} && exec "$@"', "sh", *command]
    done = subprocess.run(limited, capture_output=True, text=True, cwd=ROOT, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    committed, message = done.stdout.splitlines()
    assert message.startswith(
        f"{path}: nothing was committed, and the edits are still in the graph"
    )
    assert triples_in(path) == triples_after(seed, int(committed))
