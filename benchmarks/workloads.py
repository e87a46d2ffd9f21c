"""The benchmark's workloads: which systems run on which inputs, and how often.

Each function takes a `scale`, by which it multiplies the size of its input. A published
ontology has only one size.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.cache import as_ntriples, cached_file, cached_path
from benchmarks.distinct_values import VALUES, Values
from benchmarks.elk import ANSWER, elk_nemo_program, elk_rule_file
from benchmarks.entries import (
    FROM_TURTLE,
    FULL_RUN,
    LOADED,
    NEMO,
    NO_DL,
    NO_HORN,
    PARSER,
    REOPENED,
    SMALLER,
    SPARK,
    TO_TURTLE,
    WORL,
    Workload,
    university,
)
from benchmarks.measure import OUTPUT, ROOT, Entry
from benchmarks.ours import new_live_file
from benchmarks.published import shared
from benchmarks.schema_workloads import SCHEMA_WORKLOADS, worlds
from benchmarks.shapes import GROUPS, NAMESPACE, SHAPES, Shape, chain, turtle, win_move_program
from benchmarks.syntaxes import commented_file, converted_file, facts_file
from benchmarks.totals import (
    ON_LINES,
    ON_ORDERS,
    Layout,
    nemo_totals_program,
    orders_file,
    totals_rule_file,
)
from benchmarks.university import ONTOLOGY, university_file

APARTMENTS = ROOT / "ontologies" / "apartments.ttl"


def _files(paths: Sequence[Path], runs: int = 3, reasonable_runs: int = 3) -> list[Entry]:
    return [
        Entry(WORL, "ours:files", paths, {"format": "ntriples"}, runs=runs),
        Entry("sparq", "peers:sparq", paths, runs=runs, compare_with=WORL),
        Entry("reasonable", "peers:reasonable", paths, runs=reasonable_runs, compare_with=WORL),
    ]


def _university_100k(scale: float) -> list[Entry]:
    return _files(university(100_000, scale))


def _university_1m(scale: float) -> list[Entry]:
    paths = university(1_000_000, scale)
    return [
        *_files(paths, runs=5, reasonable_runs=1),
        Entry(TO_TURTLE, "ours:files", paths, {"format": "turtle"}),
    ]


def _against_sparq(file: Callable[[int], Path], triples: int, scale: float) -> list[Entry]:
    """Nothing is compared at 10M triples."""
    paths, is_large = [file(max(3000, int(triples * scale)))], triples > 1_000_000
    runs, reference = (1, None) if is_large else (5, WORL)
    return [
        Entry(WORL, "ours:files", paths, {"format": "ntriples"}, runs=runs),
        Entry("sparq", "peers:sparq", paths, runs=runs, compare_with=reference),
    ]


def _rdfxml(scale: float) -> list[Entry]:
    path = converted_file(max(3000, int(1_000_000 * scale)), "rdf")
    parse = f"import pyoxigraph\nfor _ in pyoxigraph.parse(path={str(path)!r}): pass"
    return [Entry(WORL, "ours:files", [path], runs=5), Entry(PARSER, command=["-c", parse], runs=5)]


def _beside_turtle(files: Callable[[int], list[Path]], scale: float) -> list[Entry]:
    triples = max(3000, int(500_000 * scale))
    return [
        Entry(FROM_TURTLE, "ours:files", [university_file(triples)]),
        Entry(WORL, "ours:files", files(triples), compare_with=FROM_TURTLE),
    ]


def _owl_rl(scale: float) -> list[Entry]:
    paths = university(1_000_000, scale)
    return [
        Entry(WORL, "ours:files", paths, {"regime": "owl-rl"}, runs=5),
        Entry("sparq", "peers:sparq", paths, runs=5, compare_with=WORL),
    ]


def _elk(scale: float) -> list[Entry]:
    return [
        Entry(WORL, "ours:answers", [elk_rule_file()], {"predicate": f"<{NAMESPACE}{ANSWER}>"}),
        Entry(NEMO, "peers:nemo", [elk_nemo_program()], {"answer": ANSWER}, compare_with=WORL),
    ]


def _distinct_values(values: Values, scale: float) -> list[Entry]:
    size = int(1_000_000 * scale)
    return [Entry(WORL, "ours:files", [values.file(size)], inferred=size // 2)]


def _expand(scale: float) -> list[Entry]:
    paths = university(100_000, scale)
    return [
        Entry(WORL, "ours:expand", paths),
        Entry("reasonable", "peers:reasonable_graph", paths, compare_with=WORL),
        Entry("owlrl", "peers:owlrl", paths, runs=1, compare_with=WORL),
    ]


def _lubm_file(scale: float) -> Path:
    departments = sorted(shared("lubm/data").iterdir())
    count = max(1, round(len(departments) * scale))
    return as_ntriples(f"lubm-{count}", [shared("lubm/univ-bench.owl"), *departments[:count]])


def _lubm(scale: float) -> list[Entry]:
    ours, sparq, reasonable = _files([_lubm_file(scale)])
    # reasonable picks its parser by extension and knows no `.nt`, which is Turtle as well.
    copy = cached_file(f"{ours.inputs[0].stem}.ttl", lambda: [ours.inputs[0].read_text("utf-8")])
    return [ours, sparq, replace(reasonable, inputs=[copy])]


def _brick(scale: float) -> list[Entry]:
    return _files([shared("brick/Brick.n3"), shared("brick/soda_hall.n3")])


def _lubm_world(scale: float) -> list[Entry]:
    return worlds(_lubm_file(scale), with_hierarchy=False)


def totals(layout: Layout, amounts: int, scale: float) -> list[Entry]:
    orders = int(100_000 * scale)
    data = orders_file(layout, orders, amounts)
    return [
        Entry(WORL, "ours:files", [data, totals_rule_file(layout)], runs=5, inferred=orders),
        Entry(
            NEMO,
            "peers:nemo",
            [nemo_totals_program(layout, data)],
            {"answer": "total", "with_input": True},
            runs=5,
            compare_with=WORL,
        ),
    ]


def _horn_overhead(scale: float) -> list[Entry]:
    paths = university(1_000_000, scale)
    return [
        Entry(WORL, "ours:files", paths, runs=7),
        Entry(NO_HORN, "ours:files", paths, {"horn": False}, runs=7),
        Entry(NO_DL, "ours:files", paths, {"dl": False}, runs=7),
    ]


def _explain(scale: float) -> list[Entry]:
    return [Entry(WORL, "ours:explain", university(1_000_000, scale))]


def _live_graph(regime: str, scale: float) -> list[Entry]:
    large, small = university(1_000_000, scale), university(100_000, scale)
    return [
        Entry(WORL, "ours:live_graph", large, {"regime": regime}, runs=1),
        Entry(SMALLER, "ours:live_graph", small, {"regime": regime}, runs=1),
        Entry(FULL_RUN, "ours:full_run", small, {"regime": regime}, runs=1),
    ]


def _live_file(scale: float) -> list[Entry]:
    [source] = university(1_000_000, scale)
    stored = cached_path(f"{source.stem}.worl", lambda path: new_live_file(source, path).close())
    return [
        Entry(FULL_RUN, "ours:files", [source], runs=5),
        Entry(LOADED, "ours:loaded_graph", [source]),
        Entry(REOPENED, "ours:reopened_graph", [stored], runs=5),
    ]


def _start_up(scale: float) -> list[Entry]:
    tiny = cached_file("tiny.ttl", lambda: turtle(chain(5)))
    return [
        Entry(WORL, command=["-m", "worl_rdf", "reason", str(tiny)], runs=9),
        Entry(
            "worl, with rule text", command=["-m", "worl_rdf", "reason", str(APARTMENTS)], runs=9
        ),
        Entry("import rdflib, numpy", command=["-c", "import rdflib, numpy"], runs=9),
    ]


def _spark(triples: int, scale: float) -> list[Entry]:
    [source] = university(triples, scale)
    path = as_ntriples(source.stem, [source])
    command = ["-m", "worl_rdf", "reason", str(path), "-o", OUTPUT, "--format", "ntriples"]
    reference = WORL if triples <= 1_000_000 else None
    return [
        Entry(WORL, command=command, runs=1),
        Entry(SPARK, command=[*command, "--engine", "spark"], runs=1, compare_with=reference),
    ]


def _shape(shape: Shape, scale: float) -> list[Entry]:
    smaller = max(GROUPS, int(shape.size * scale) // 10)
    size = 10 * smaller
    entries = [
        Entry(
            label,
            "ours:files",
            [shape.file(n)],
            {"regime": shape.regime},
            inferred=shape.inferred(n),
        )
        for label, n in ((WORL, size), (SMALLER, smaller))
    ]
    if shape.name == "chain":
        entries.append(Entry("sparq", "peers:sparq", [shape.file(size)], compare_with=WORL))
    if shape.name == "win-move":
        entries.append(Entry("clingo", "peers:clingo", [win_move_program(size)], compare_with=WORL))
    return entries


def _shape_workload(shape: Shape) -> Workload:
    return Workload(f"shape-{shape.name}", shape.title, partial(_shape, shape), timeout=120)


_ntriples_file = partial(converted_file, extension="nt")
LIVE_GRAPHS = {"live-graph": "worl", "live-owl-rl": "owl-rl", "live-rdfs": "rdfs"}
"""The regime of each of these workloads."""
TOTALS = {
    "totals-repeated": ("a sum over 1M lines, amounts repeated", partial(totals, ON_LINES, 10**4)),
    "totals-distinct": ("a sum over 1M lines, amounts distinct", partial(totals, ON_LINES, 10**6)),
    "totals-bare": ("a sum over 1M bare amounts, distinct", partial(totals, ON_ORDERS, 10**6)),
}

WORKLOADS = (
    Workload("university-100k", "100,000 university triples", _university_100k),
    Workload("university-1m", "1M university triples", _university_1m),
    Workload(
        "university-10m", "10M university triples", partial(_against_sparq, university_file, 10**7)
    ),
    Workload(
        "syntax-commented",
        "1M triples, commented Turtle",
        partial(_against_sparq, commented_file, 10**6),
    ),
    Workload(
        "syntax-ntriples-1m",
        "1M triples, N-Triples",
        partial(_against_sparq, _ntriples_file, 10**6),
    ),
    Workload(
        "syntax-ntriples-10m",
        "10M triples, N-Triples",
        partial(_against_sparq, _ntriples_file, 10**7),
    ),
    Workload("syntax-rdfxml", "1M triples, RDF/XML", _rdfxml),
    Workload(
        "syntax-jsonld",
        "500,000 triples, JSON-LD",
        partial(_beside_turtle, lambda n: [converted_file(n, "jsonld")]),
    ),
    Workload(
        "syntax-rule-text",
        "500,000 facts in rule text",
        partial(_beside_turtle, lambda n: [ONTOLOGY, facts_file(n)]),
    ),
    Workload("owl-rl", "1M triples, `owl-rl`", _owl_rl),
    Workload("lubm", "LUBM(1)", _lubm),
    Workload("brick", "Brick with Soda Hall", _brick),
    Workload("expand", "100,000 triples, rdflib Graph in and out", _expand, timeout=1200),
    Workload("owlready-lubm", "`sync_reasoner` on LUBM(1)", _lubm_world),
    *SCHEMA_WORKLOADS,
    Workload("elk", "ELK's rules on GALEN", _elk),
    *(Workload(f"distinct-{it.name}", it.title, partial(_distinct_values, it)) for it in VALUES),
    *(Workload(name, title, entries) for name, (title, entries) in TOTALS.items()),
    Workload("horn-overhead", "1M triples within OWL 2 RL", _horn_overhead),
    Workload("explain", "one explanation on 1M triples", _explain),
    *(
        Workload(name, f"a live graph of 1M triples, `{regime}`", partial(_live_graph, regime))
        for name, regime in LIVE_GRAPHS.items()
    ),
    Workload("live-file", "a live graph of 1M triples in a file", _live_file),
    Workload("start-up", "`worl reason` on a tiny file", _start_up),
    *map(_shape_workload, SHAPES),
    Workload("spark-1m", "`worl reason`, 1M N-Triples", partial(_spark, 1_000_000), 3600),
    Workload("spark-10m", "`worl reason`, 10M N-Triples", partial(_spark, 10_000_000), 7200),
)
