"""Generated and converted inputs, kept in a temporary folder between runs."""

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

_GENERATORS = (
    "cache.py",
    "university.py",
    "university.ttl",
    "shapes.py",
    "tbox.py",
    "totals.py",
    "data_values.py",
    "wine.py",
    "syntaxes.py",
    "distinct_values.py",
    "elk.py",
)
_IMPORTS = "<http://www.w3.org/2002/07/owl#imports>"


def cached_path(name: str, write: Callable[[Path], None]) -> Path:
    """The file or folder of this name, which `write` makes if it is not there yet."""
    path = _folder() / name
    if not path.exists():
        partial = path.with_name(f"{name}.{os.getpid()}")
        write(partial)
        partial.replace(path)
    return path


def cached_file(name: str, text: Callable[[], Iterable[str]]) -> Path:
    def write(path: Path) -> None:
        with path.open("w", encoding="utf-8") as stream:
            stream.writelines(text())

    return cached_path(name, write)


def as_ntriples(name: str, sources: Sequence[Path]) -> Path:
    """Join the sources in one N-Triples file, without `owl:imports`, which HermiT would fetch."""

    def lines() -> Iterator[str]:
        # Imported here, so that worl_rdf does not count towards a peer's memory.
        from worl_rdf.options import Options
        from worl_rdf.rdf import load

        loaded = load(list(sources), Options())
        rows = zip(*map(loaded.dictionary.terms, loaded.all_triples()), strict=True)
        return (" ".join(row) + " .\n" for row in rows if row[1] != _IMPORTS)

    return cached_file(f"{name}.nt", lines)


def as_owl_xml(source: Path) -> Path:
    """An N-Triples file with no imports as OWL/XML, the syntax that Konclude reads fastest."""

    def write(path: Path) -> None:
        import pyhornedowl
        import pyoxigraph as ox

        triples = ox.parse(path=source, format=ox.RdfFormat.N_TRIPLES)
        rdf_xml = ox.serialize(triples, format=ox.RdfFormat.RDF_XML).decode()
        pyhornedowl.open_ontology_from_string(rdf_xml, "rdf").save_to_file(str(path), "owx")

    return cached_path(f"{source.stem}.owx", write)


def _folder() -> Path:
    """The cache folder. It is named by a hash of the generators, so no stale file is reused."""
    sources = b"".join(Path(__file__).with_name(name).read_bytes() for name in _GENERATORS)
    folder = Path(tempfile.gettempdir(), "worl-benchmarks", hashlib.sha256(sources).hexdigest()[:8])
    folder.mkdir(parents=True, exist_ok=True)
    return folder
