"""Runs each system on a workload in fresh processes, takes medians, and compares the closures."""

import json
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.agreement import Closure
from benchmarks.memory import Sampler, default_cap
from benchmarks.results import Outcome
from benchmarks.trial import CLOSURE, REPORT

ROOT = Path(__file__).resolve().parent.parent
NOT_FINISHED = "not finished after {:g} s"
OUTPUT = "{output}"
"""In a command's arguments, the placeholder for its output path. A suffix may follow."""


@dataclass(frozen=True)
class Entry:
    """One system on one input, which is one row of the results.

    It is either a trial function with its inputs and options, or the arguments of a command.
    """

    label: str
    trial: str | None = None
    inputs: Sequence[Path] = ()
    options: dict[str, Any] = field(default_factory=dict)
    command: Sequence[str] = ()
    program: str = sys.executable
    runs: int = 3
    compare_with: str | None = None
    """The label of an earlier entry, whose closure this one's should agree with."""
    reader: Callable[[Path], Closure] = Closure
    """Reads what this entry, and those that are compared with it, have written."""
    inferred: int | None = None
    """The right number of inferred triples, where it is known."""
    status: int = 0
    """The exit status of a successful run."""


class RunError(Exception):
    pass


class _Limits(NamedTuple):
    seconds: float
    memory: float


def measure(
    entries: Sequence[Entry], repeats: int | None, timeout: float, memory_cap: float | None = None
) -> dict[str, Outcome]:
    """Run the entries in turns, so that a slow spell of the machine affects them all alike."""
    limits = _Limits(timeout, memory_cap or default_cap())
    runs: dict[str, list[Outcome]] = {entry.label: [] for entry in entries}
    failures: dict[str, Outcome] = {}
    references = {entry.compare_with for entry in entries}
    with tempfile.TemporaryDirectory(prefix="worl-benchmark-") as scratch:
        kept = {entry.label: Path(scratch, str(number)) for number, entry in enumerate(entries)}
        for turn in range(repeats or max(entry.runs for entry in entries)):
            for entry in entries:
                if entry.label in failures or turn >= (repeats or entry.runs):
                    continue
                checked = turn == 0 and (bool(entry.compare_with) or entry.label in references)
                try:
                    keep = kept[entry.label] if checked else None
                    runs[entry.label].append(_run(entry, keep, limits))
                except RunError as error:
                    failures[entry.label] = Outcome(failure=str(error))
        outcomes = {label: failures.get(label) or _median(runs[label]) for label in runs}
        _compare([entry for entry in entries if entry.label not in failures], kept, outcomes)
    return outcomes


def _compare(entries: list[Entry], kept: dict[str, Path], outcomes: dict[str, Outcome]) -> None:
    for reference in entries:
        peers = [entry for entry in entries if entry.compare_with == reference.label]
        if not peers:
            continue
        ours = reference.reader(kept[reference.label])
        for peer in peers:
            theirs = reference.reader(kept[peer.label])
            outcome = outcomes[peer.label]
            outcome.compared = len(ours.facts)
            outcome.differences = theirs.differences(ours)
            outcome.surplus = theirs.surplus(ours)


def _median(runs: list[Outcome]) -> Outcome:
    def medians(figures: list[dict[str, float]]) -> dict[str, float]:
        return {key: round(statistics.median(f[key] for f in figures), 6) for key in figures[0]}

    seconds, memory = medians([run.seconds for run in runs]), medians([run.memory for run in runs])
    return Outcome(len(runs), seconds, memory, runs[0].inferred)


def _run(entry: Entry, keep_closure_at: Path | None, limits: _Limits) -> Outcome:
    if not shutil.which(entry.program):
        raise RunError(f"{entry.program} is not installed")
    with tempfile.TemporaryDirectory(prefix="worl-benchmark-") as scratch:
        folder = Path(scratch)
        arguments = _arguments(entry, folder, keep_closure_at is not None)
        seconds, sampler = _execute(
            [entry.program, *arguments], folder / "log", limits, entry.status
        )
        if entry.trial:
            outcome = _reported(json.loads((folder / REPORT).read_text()), seconds, sampler)
        else:
            peak = sampler.peak_until(time.monotonic())
            outcome = Outcome(1, {"process": seconds}, {"process": peak, "main": sampler.main_peak})
        if entry.inferred not in (None, outcome.inferred):
            raise RunError(f"inferred {outcome.inferred:,} triples instead of {entry.inferred:,}")
        if keep_closure_at:
            # Konclude exits with 0 even if it has failed.
            written = next(folder.glob(CLOSURE if entry.trial else "output*"), None)
            if written is None:
                raise RunError("it wrote no output")
            written.rename(keep_closure_at)
        return outcome


def _arguments(entry: Entry, folder: Path, checked: bool) -> list[str]:
    if entry.trial is None:
        return [word.replace(OUTPUT, str(folder / "output")) for word in entry.command]
    trial = {"inputs": list(map(str, entry.inputs)), "folder": str(folder), "checked": checked}
    options = json.dumps({"trial": trial, **entry.options})
    return ["-m", "benchmarks.trial", f"benchmarks.{entry.trial}", options]


def _reported(report: dict[str, Any], elapsed: float, sampler: Sampler) -> Outcome:
    stages = report["stages"]
    seconds = {name: stage["seconds"] for name, stage in stages.items()}
    memory = {name: max(s["peak"], sampler.peak_until(s["ended"])) for name, s in stages.items()}
    seconds["closure"] = seconds.get("loading", 0) + seconds["reasoning"]
    seconds["process"] = elapsed - report["aside"]
    memory["closure"] = memory["process"] = memory["reasoning"]
    return Outcome(1, seconds, memory, report["inferred"])


def _execute(
    command: list[str], log: Path, limits: _Limits, expected: int
) -> tuple[float, Sampler]:
    with log.open("wb") as stream:
        start = time.monotonic()
        process = subprocess.Popen(
            command,
            cwd=ROOT,
            env={**os.environ, "SPARK_LOCAL_IP": "127.0.0.1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=stream,
            start_new_session=True,
        )
    # `wait` with a timeout polls, which would round short runs up.
    timer = threading.Timer(limits.seconds, _end, [process])
    sampler = Sampler(process.pid, limits.memory, partial(_end, process))
    try:
        timer.start()
        sampler.start()
        status = process.wait()
        seconds = time.monotonic() - start
    finally:
        timer.cancel()
        _end(process)
        sampler.finish()
    if sampler.is_over_cap:
        raise RunError(f"stopped at the memory cap of {limits.memory / 1e9:.3g} GB")
    if status != expected and seconds >= limits.seconds:
        raise RunError(NOT_FINISHED.format(limits.seconds))
    if status != expected:
        messages = log.read_text(errors="replace").strip()
        print(messages[-2000:], file=sys.stderr)
        raise RunError(_without_paths(messages.rpartition("\n")[2]) or f"exit status {status}")
    return seconds, sampler


def _end(process: subprocess.Popen[bytes]) -> None:
    """Kill the process, with the workers and Java processes that it started."""
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)


def _without_paths(message: str) -> str:
    """Remove folder names from a message, since it goes into the docs."""
    return re.sub(r"(?<![\w:/])(/[\w.\-]+)+/", "", message)[:200]
