"""Saves and loads the measurements, by workload, so that one can be run again on its own."""

import json
import os
import platform
import re
import shutil
import subprocess
from dataclasses import asdict, dataclass, field
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import TypeAlias

PACKAGES = (
    "worl-rdf",
    "sparq-rdf",
    "reasonable",
    "owlrl",
    "clingo",
    "owlready2",
    "pyspark",
    "rustdl",
    "nemo-python",
)


@dataclass
class Outcome:
    """One system on one input. The figures are medians over the runs."""

    runs: int = 0
    seconds: dict[str, float] = field(default_factory=dict)
    """By stage; for `closure`, which is loading and reasoning together; and for the `process`."""
    memory: dict[str, float] = field(default_factory=dict)
    """Peak bytes until the end of each stage. `main` leaves out child processes."""
    inferred: int | None = None
    failure: str | None = None
    compared: int | None = None
    """The number of facts in our closure, if this one was compared with it."""
    differences: str | None = None
    surplus: dict[str, int] = field(default_factory=dict)


@dataclass
class Measurement:
    setting: str
    outcomes: dict[str, Outcome]


Results: TypeAlias = dict[str, Measurement]


def load(path: Path) -> Results:
    saved = json.loads(path.read_text("utf-8")) if path.exists() else {}
    return {
        name: Measurement(item["setting"], {k: Outcome(**v) for k, v in item["outcomes"].items()})
        for name, item in saved.items()
    }


def save(results: Results, path: Path) -> None:
    """Write JSON with one line for each workload. An interruption leaves the old file whole."""
    lines = (f"{json.dumps(name)}: {json.dumps(asdict(results[name]))}" for name in sorted(results))
    partial = path.with_suffix(".partial")
    partial.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
    partial.replace(path)


def setting() -> str:
    """The machine and the package versions, as the page states them."""
    installed = {package.name: package.version for package in metadata.distributions()}
    versions = ", ".join(f"{name} {installed[name]}" for name in PACKAGES if name in installed)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    return f"{machine}, Python {platform.python_version()}; {versions}{_konclude()}"


@cache
def _konclude() -> str:
    if not shutil.which("Konclude"):
        return ""
    try:
        banner = subprocess.run(["Konclude", "-h"], capture_output=True, timeout=3).stdout
    except subprocess.TimeoutExpired as error:  # It sometimes fails to exit.
        banner = error.stdout or b""
    version = re.search(r"Version v([\d.]+)", banner.decode())
    return f", Konclude {version[1]}" if version else ""
