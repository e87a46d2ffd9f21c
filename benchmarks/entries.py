"""The labels of the systems, the type `Workload`, and what several workloads share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import OUTPUT, Entry
from benchmarks.university import university_file

WORL = "worl"
TO_TURTLE = "worl, Turtle out"
NO_HORN = "worl, horn=False"
NO_DL = "worl, dl=False"
SMALLER = "worl, a tenth of the size"
FULL_RUN = "worl, full run"
LOADED = "worl, loaded into a file"
REOPENED = "worl, reopened"
SPARK = "worl on Spark"
HERMIT = "HermiT"
KONCLUDE = "Konclude"
RUSTDL = "rustdl"
NEMO = "Nemo"
PARSER = "pyoxigraph, parsing only"
FROM_TURTLE = "worl, from Turtle"


class Workload(NamedTuple):
    name: str
    title: str
    entries: Callable[[float], list[Entry]]
    timeout: float = 600


def university(triples: int, scale: float) -> list[Path]:
    # Fewer triples would not reach the first department's students.
    return [university_file(max(3000, int(triples * scale)))]


def reason_command(label: str, paths: Sequence[Path], flag: str, runs: int = 3) -> Entry:
    command = ["-m", "worl_rdf", "reason", *map(str, paths), "-o", f"{OUTPUT}.nt", flag]
    return Entry(label, command=command, runs=runs)
