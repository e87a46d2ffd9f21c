"""The published ontologies in `../shared/data`, unpacked into the cache."""

import gzip
import shutil
import tarfile
from pathlib import Path

from benchmarks.cache import cached_path
from benchmarks.measure import ROOT

DATA = ROOT.parent / "shared" / "data"


def shared(name: str) -> Path:
    if not (DATA / name).exists():
        raise FileNotFoundError(f"../shared/data/{name} is absent")
    return DATA / name


def unzipped(name: str) -> Path:
    source = shared(name)

    def write(path: Path) -> None:
        with gzip.open(source) as packed, path.open("wb") as plain:
            shutil.copyfileobj(packed, plain)

    return cached_path(source.stem, write)


def fibo() -> Path:
    """The file that imports all of FIBO, beside the catalog that finds the imports."""
    source = shared("large/fibo.tar.xz")

    def write(folder: Path) -> None:
        with tarfile.open(source) as archive:
            archive.extractall(folder, filter="data")

    return cached_path("fibo", write) / "fibo" / "AboutFIBOProd.rdf"
