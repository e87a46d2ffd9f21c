"""Runs one trial, which is one timed run of one system, inside the process that is measured.

`measure.py` starts it as `python -m benchmarks.trial MODULE:FUNCTION JSON`. The function, from
`ours.py` or `peers.py`, is given a `Trial` with which to time its stages.
"""

import json
import pkgutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.memory import high_water_mark

REPORT = "report.json"
CLOSURE = "closure.nt"


class Trial:
    def __init__(self, inputs: list[str], folder: str, checked: bool) -> None:
        self.inputs = inputs
        self.folder = Path(folder)
        self.checked = checked
        """Whether to save the closure, for comparison with other systems."""
        self.stages: dict[str, dict[str, float]] = {}
        self.inferred: int | None = None
        self.seconds_aside = 0.0

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Work that not every system does, and that is left out of the time of the process."""
        start = time.monotonic()
        yield
        self.seconds_aside += time.monotonic() - start

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        start = time.monotonic()
        yield
        self.record(name, time.monotonic() - start)

    def record(self, name: str, seconds: float, ended: float | None = None) -> None:
        """A stage that ends now, or that ended at a known earlier moment."""
        self.stages[name] = {
            "seconds": seconds,
            "ended": ended or time.monotonic(),
            "peak": 0 if ended else high_water_mark(),
        }

    def save_closure(self, triples: Iterable[Iterable[str]]) -> None:
        """Save triples of N-Triples terms, if `checked`. Pass a generator, to spare other runs."""
        if self.checked:
            with self.aside(), (self.folder / CLOSURE).open("w", encoding="utf-8") as stream:
                stream.writelines(" ".join(triple) + " .\n" for triple in triples)


def _main(function: str, options: dict[str, Any]) -> None:
    trial = Trial(**options.pop("trial"))
    pkgutil.resolve_name(function)(trial, **options)
    report = {"stages": trial.stages, "inferred": trial.inferred, "aside": trial.seconds_aside}
    (trial.folder / REPORT).write_text(json.dumps(report))


if __name__ == "__main__":
    _main(sys.argv[1], json.loads(sys.argv[2]))
