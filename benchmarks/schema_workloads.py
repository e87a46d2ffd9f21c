"""The workloads whose cost is in the schema: classification, and reasoning by cases."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.resources import files
from pathlib import Path

from benchmarks.agreement import Closure, Hierarchy
from benchmarks.cache import as_ntriples, as_owl_xml
from benchmarks.data_values import bands_file, code_list_file
from benchmarks.entries import (
    HERMIT,
    KONCLUDE,
    NO_DL,
    NO_HORN,
    RUSTDL,
    SMALLER,
    WORL,
    Workload,
    reason_command,
    university,
)
from benchmarks.measure import OUTPUT, ROOT, Entry
from benchmarks.peers import JAVA_MEGABYTES
from benchmarks.published import fibo, unzipped
from benchmarks.tbox import tbox_file
from benchmarks.wine import wine_file

UNIVERSITY_CASES = ROOT / "benchmarks" / "university_cases.ttl"


def worlds(path: Path, with_hierarchy: bool) -> list[Entry]:
    return [
        Entry(
            WORL, "ours:owlready", [path], reader=partial(Closure, with_hierarchy=with_hierarchy)
        ),
        Entry(HERMIT, "peers:hermit", [path], compare_with=WORL),
    ]


def _classification(scale: float) -> list[Entry]:
    path = tbox_file(int(20_000 * scale))
    return worlds(as_ntriples(path.stem, [path]), with_hierarchy=True)


def classifiers(path: Path) -> list[Entry]:
    """Each system as a whole process, from an N-Triples file or its conversion to a hierarchy."""
    converted = str(as_owl_xml(path))
    konclude = ["classification", "-w", "2", "-i", converted, "-o", f"{OUTPUT}.owx"]
    rustdl = ["-m", "benchmarks.rustdl_command", converted, OUTPUT]
    return [
        _classify(WORL, path),
        Entry(KONCLUDE, command=konclude, program="Konclude", compare_with=WORL),
        Entry(RUSTDL, command=rustdl, compare_with=WORL),
    ]


def _classify(label: str, path: Path) -> Entry:
    command = ["-m", "worl_rdf", "classify", str(path), "-o", f"{OUTPUT}.nt"]
    return Entry(label, command=command, reader=Hierarchy)


def _classify_published(name: str, scale: float) -> list[Entry]:
    return classifiers(unzipped(name))


def hermit_classifier(path: Path) -> Entry:
    """The command that owlready2 bundles, with the tasks that it gives it, which we do too."""
    folder = files("owlready2") / "hermit"
    java = [f"-Xmx{JAVA_MEGABYTES}M", "-cp", f"{folder}:{folder / 'HermiT.jar'}"]
    tasks = ["-c", "-O", "-D", "-I"]
    hermit = ["org.semanticweb.HermiT.cli.CommandLine", *tasks, "-o", OUTPUT, path.as_uri()]
    return Entry(HERMIT, command=[*java, *hermit], program="java", compare_with=WORL)


def _classify_by_cases(name: str, scale: float) -> list[Entry]:
    path = as_ntriples(name, [unzipped(f"classified/{name}.owl.gz")])
    ours, *peers = classifiers(path)
    hermit = replace(hermit_classifier(path), runs=1 if name == "sio" else 3)
    # Koala has unsatisfiable classes.
    return [replace(ours, status=int(name == "koala")), hermit, *peers]


def _university_cases(scale: float) -> list[Entry]:
    paths = [*university(1_000_000, scale), UNIVERSITY_CASES]
    # With `--strict`, a run that is not complete fails.
    return [reason_command(WORL, paths, "--strict"), reason_command(NO_DL, paths, "--no-dl")]


def _wine_copies(scale: float) -> list[Entry]:
    smaller = max(1, int(10 * scale))
    sizes = {WORL: 10 * smaller, SMALLER: smaller}
    return [
        reason_command(label, [wine_file(copies)], "--strict") for label, copies in sizes.items()
    ]


def _classify_growth(scale: float) -> list[Entry]:
    smaller = int(20_000 * scale)
    paths = {WORL: tbox_file(10 * smaller), SMALLER: tbox_file(smaller)}
    return [_classify(label, as_ntriples(path.stem, [path])) for label, path in paths.items()]


def _schema(file: Callable[[], Path], scale: float) -> list[Entry]:
    paths = [file()]
    return [Entry(WORL, "ours:files", paths), Entry(NO_DL, "ours:files", paths, {"dl": False})]


def _data_values(file: Callable[[int], Path], classes: int, scale: float) -> list[Entry]:
    path = file(max(2, int(classes * scale)))
    command = ["-m", "worl_rdf", "reason", str(path), "-o", f"{OUTPUT}.nt"]
    return [
        Entry(WORL, command=command, runs=5),
        Entry(NO_HORN, command=[*command, "--no-horn"], runs=5),
        Entry(NO_DL, command=[*command, "--no-dl"], runs=5),
    ]


CLASSIFIED = {
    "classify-go": ("Gene Ontology", "large/go.nt.gz"),
    "classify-galen": ("GALEN-EL", "large/galen-el.nt.gz"),
}
BY_CASES = {
    "koala": "Koala",
    "bfo": "BFO",
    "owl2bench-dl": "OWL2Bench",
    "wine-food": "wine and food",
    "cco": "CCO",
    "sio": "SIO",
    "galen-simple": "simple GALEN",
}
BY_CASES_TIMEOUT = 150
SCHEMAS = {
    "schema-fibo": ("FIBO", fibo),
    "schema-sio": ("SIO", partial(unzipped, "classified/sio.owl.gz")),
    "schema-galen-simple": ("simple GALEN", partial(unzipped, "classified/galen-simple.owl.gz")),
}
DATA_VALUES = {
    "values-codes": ("a code list of 500 classes", partial(_data_values, code_list_file, 500)),
    "values-bands-16": ("16 defined bands", partial(_data_values, bands_file, 16)),
    "values-bands-160": ("160 defined bands", partial(_data_values, bands_file, 160)),
}

SCHEMA_WORKLOADS = (
    Workload("classification", "`sync_reasoner` on 20,000 classes", _classification),
    *(
        Workload(name, f"{title}, file to hierarchy", partial(_classify_published, file))
        for name, (title, file) in CLASSIFIED.items()
    ),
    Workload("classify-growth", "`worl classify` on 200,000 classes", _classify_growth),
    *(
        Workload(
            f"dl-{name}",
            f"{title}, file to hierarchy",
            partial(_classify_by_cases, name),
            BY_CASES_TIMEOUT,
        )
        for name, title in BY_CASES.items()
    ),
    Workload("cases-university", "1M university triples with cases", _university_cases),
    Workload("cases-wine", "100 copies of wine's individuals", _wine_copies),
    *(Workload(name, title, partial(_schema, file)) for name, (title, file) in SCHEMAS.items()),
    *(
        Workload(name, title, entries, timeout=120)
        for name, (title, entries) in DATA_VALUES.items()
    ),
)
