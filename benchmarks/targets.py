"""The project's performance targets, each judged on figures from one run."""

from collections.abc import Callable
from functools import partial
from statistics import geometric_mean
from typing import Literal, NamedTuple

from benchmarks.distinct_values import VALUES
from benchmarks.entries import (
    FROM_TURTLE,
    FULL_RUN,
    HERMIT,
    KONCLUDE,
    LOADED,
    NEMO,
    NO_DL,
    NO_HORN,
    PARSER,
    REOPENED,
    RUSTDL,
    SMALLER,
    SPARK,
    TO_TURTLE,
    WORL,
)
from benchmarks.measure import NOT_FINISHED
from benchmarks.results import Outcome, Results
from benchmarks.schema_workloads import BY_CASES, BY_CASES_TIMEOUT, CLASSIFIED, DATA_VALUES, SCHEMAS
from benchmarks.shapes import SHAPES, Shape
from benchmarks.workloads import LIVE_GRAPHS, TOTALS


class UnmeasuredError(Exception):
    """Its text is the verdict: `not run` or `failed`."""


Figure = Callable[[Results], float]


class Target(NamedTuple):
    title: str
    figure: Figure
    relation: Literal["≤", "<", "≥"]
    bound: float

    def judge(self, results: Results) -> tuple[float | None, str]:
        try:
            value = self.figure(results)
        except UnmeasuredError as error:
            return None, str(error)
        met = {"≤": value <= self.bound, "<": value < self.bound, "≥": value >= self.bound}
        return value, "met" if met[self.relation] else "missed"


def _outcome(results: Results, workload: str, label: str) -> Outcome:
    outcome = results[workload].outcomes.get(label) if workload in results else None
    if outcome is None:
        raise UnmeasuredError("not run")
    if outcome.failure:
        raise UnmeasuredError("failed")
    return outcome


def _time(workload: str, label: str, *stages: str) -> Figure:
    """The time of the slowest of these stages, or by default that of loading and reasoning."""
    return lambda results: max(
        _outcome(results, workload, label).seconds[stage] for stage in stages or ["closure"]
    )


def _memory(workload: str, label: str, stage: str = "closure") -> Figure:
    def megabytes(results: Results) -> float:
        size = _outcome(results, workload, label).memory[stage]
        if not size:
            raise UnmeasuredError("not run")
        return size / 1e6

    return megabytes


def _ratio(numerator: Figure, denominator: Figure) -> Figure:
    return lambda results: numerator(results) / denominator(results)


def _times(workload: str, first: str, second: str, *stages: str) -> Figure:
    return _ratio(_time(workload, first, *stages), _time(workload, second, *stages))


def _memories(workload: str, first: str, second: str, stage: str = "closure") -> Figure:
    return _ratio(_memory(workload, first, stage), _memory(workload, second, stage))


def _stages(workload: str, label: str, first: str, second: str) -> Figure:
    return _ratio(_time(workload, label, first), _time(workload, label, second))


def _shape_targets(shape: Shape) -> list[Target]:
    """Where the output grows more than tenfold, the bound grows with it."""
    output_growth = shape.inferred(shape.size) / shape.inferred(shape.size // 10)
    bound = 15 * max(1, round(output_growth / 10))
    workload = f"shape-{shape.name}"
    return [
        Target(f"{shape.title}: time", _times(workload, WORL, SMALLER), "≤", bound),
        Target(f"{shape.title}: memory", _memories(workload, WORL, SMALLER), "≤", bound),
    ]


def _classifier_targets(workload: str, title: str) -> list[Target]:
    time = partial(_times, workload, WORL)
    memory = _memories(workload, WORL, KONCLUDE, "process")
    return [
        Target(f"{title}: our time / Konclude's", time(KONCLUDE, "process"), "≤", 1.5),
        Target(f"{title}: our memory / Konclude's", memory, "≤", 1),
        Target(f"{title}: our time / rustdl's", time(RUSTDL, "process"), "<", 1),
    ]


def _gain_over_hermit(workload: str, results: Results) -> float:
    """If HermiT was stopped, this is a lower bound."""
    ours = _time(workload, WORL, "process")(results)
    if results[workload].outcomes[HERMIT].failure == NOT_FINISHED.format(BY_CASES_TIMEOUT):
        return BY_CASES_TIMEOUT / ours
    return _time(workload, HERMIT, "process")(results) / ours


def _hermit_targets() -> list[Target]:
    gains = {title: partial(_gain_over_hermit, f"dl-{name}") for name, title in BY_CASES.items()}

    def mean(results: Results) -> float:
        return geometric_mean(gain(results) for gain in gains.values())

    return [
        *(Target(f"{title}: HermiT's time / ours", it, "≥", 1) for title, it in gains.items()),
        Target("the geometric mean of these seven", mean, "≥", 5),
    ]


def _schema_target(workload: str, label: str, title: str) -> Target:
    loading = _time(workload, label, "loading")
    figure = _ratio(_time(workload, label), lambda results: 3 * loading(results) + 1)
    return Target(f"{title}: time / (3 times its loading + 1 s)", figure, "≤", 1)


def _data_values_target(workload: str, label: str, title: str) -> Target:
    figure = _times(workload, label, NO_HORN, "process")
    return Target(f"{title}: time with / without the Horn stage", figure, "≤", 2)


def _totals_targets(workload: str, title: str) -> list[Target]:
    adding = _stages(workload, WORL, "reasoning", "loading")
    return [
        Target(f"{title}: reasoning / loading", adding, "<", 1),
        Target(f"{title}: our time / Nemo's", _times(workload, WORL, NEMO, "process"), "≤", 1),
    ]


def _sparq_targets(workload: str, title: str, time: float, memory: float) -> list[Target]:
    return [
        Target(
            f"{title}: our time / sparq's", _times(workload, WORL, "sparq", "process"), "≤", time
        ),
        Target(f"{title}: our memory / sparq's", _memories(workload, WORL, "sparq"), "≤", memory),
    ]


def _live_targets(workload: str, regime: str) -> list[Target]:
    """Under the W3C's regimes, only the growth has a target."""
    small, large = (_time(workload, it, "adding", "removing") for it in (SMALLER, WORL))
    gain = _ratio(_time(workload, FULL_RUN), small)
    targets = [
        Target("live graph of 100,000: a full run / one edit and read", gain, "≥", 50),
        Target(
            f"live graph, `{regime}`: one edit at 1M / at 100,000", _ratio(large, small), "≤", 3
        ),
    ]
    return targets if regime == "worl" else targets[1:]


def _live_file_targets(workload: str) -> list[Target]:
    """Memory is the peak after the edits, which build the last indexes."""
    edit = _time(workload, REOPENED, "adding", "removing")
    return [
        Target("live graph of 1M, parsed: MB", _memory("live-graph", WORL, "adding"), "<", 500),
        Target("live graph of 1M, loaded: MB", _memory(workload, LOADED, "adding"), "<", 500),
        Target("live graph of 1M, reopened: MB", _memory(workload, REOPENED, "adding"), "<", 500),
        Target(
            "live graph of 1M: reopening and one read / `reason` on its Turtle",
            _times(workload, REOPENED, FULL_RUN, "process"),
            "≤",
            1.5,
        ),
        Target(
            "live graph of 1M: reopening and one read / one edit, commit and read",
            _ratio(_time(workload, REOPENED), edit),
            "≥",
            50,
        ),
    ]


_1M = "university-1m"

TARGETS = (
    *_sparq_targets(_1M, "1M triples, flat Turtle", 0.5, 0.4),
    *_sparq_targets("syntax-commented", "1M triples, commented Turtle", 0.6, 0.4),
    *_sparq_targets("syntax-ntriples-1m", "1M triples, N-Triples", 0.7, 0.4),
    Target(
        "1M triples, RDF/XML: our time / pyoxigraph's bare parse",
        _times("syntax-rdfxml", WORL, PARSER, "process"),
        "≤",
        3,
    ),
    *_sparq_targets("university-10m", "10M triples, Turtle", 0.35, 0.5),
    *_sparq_targets("syntax-ntriples-10m", "10M triples, N-Triples", 0.35, 0.5),
    Target(
        "500,000 triples: memory for JSON-LD / for Turtle",
        _memories("syntax-jsonld", WORL, FROM_TURTLE),
        "≤",
        2,
    ),
    Target(
        "1M triples, `owl-rl`: our time / sparq's",
        _times("owl-rl", WORL, "sparq", "process"),
        "<",
        1,
    ),
    Target(
        "ELK's rules on GALEN: our time / Nemo's", _times("elk", WORL, NEMO, "process"), "≤", 0.7
    ),
    *(
        Target(
            f"{it.title}: reasoning / loading",
            _stages(f"distinct-{it.name}", WORL, "reasoning", "loading"),
            "≤",
            1,
        )
        for it in VALUES
    ),
    Target(
        "1M triples, reasoning alone: sparq's time / ours",
        _times(_1M, "sparq", WORL, "reasoning"),
        "≥",
        5,
    ),
    Target("`expand`: reasonable's time / ours", _times("expand", "reasonable", WORL), "≥", 4),
    Target("`expand`: owlrl's time / ours", _times("expand", "owlrl", WORL), "≥", 60),
    Target(
        "Brick, without start-up: our time / reasonable's",
        _times("brick", WORL, "reasonable"),
        "≤",
        0.5,
    ),
    Target("1M: writing N-Triples / loading", _stages(_1M, WORL, "writing", "loading"), "≤", 1),
    Target("1M: writing Turtle / loading", _stages(_1M, TO_TURTLE, "writing", "loading"), "≤", 1),
    Target(
        "transitive chain, without start-up: our time / sparq's",
        _times("shape-chain", WORL, "sparq"),
        "<",
        1,
    ),
    Target(
        "win-move game, without start-up: our time / clingo's",
        _times("shape-win-move", WORL, "clingo"),
        "≤",
        2,
    ),
    Target(
        "tiny file: `worl reason` / importing rdflib and NumPy",
        _times("start-up", WORL, "import rdflib, numpy", "process"),
        "≤",
        1.5,
    ),
    Target(
        "1M triples: one explanation / reasoning",
        _stages("explain", WORL, "explaining", "reasoning"),
        "<",
        1,
    ),
    *(it for name, regime in LIVE_GRAPHS.items() for it in _live_targets(name, regime)),
    *_live_file_targets("live-file"),
    Target("LUBM(1): HermiT's time / ours", _times("owlready-lubm", HERMIT, WORL), "≥", 5),
    Target("20,000 classes: HermiT's time / ours", _times("classification", HERMIT, WORL), "≥", 4),
    *(it for name, (title, _) in CLASSIFIED.items() for it in _classifier_targets(name, title)),
    *_hermit_targets(),
    Target(
        "1M triples with cases: time with / without `dl`",
        _times("cases-university", WORL, NO_DL, "process"),
        "≤",
        2,
    ),
    *(_schema_target(name, WORL, title) for name, (title, _) in SCHEMAS.items()),
    *(_schema_target(name, NO_DL, f"{it}, no cases") for name, (it, _) in SCHEMAS.items()),
    *(_data_values_target(name, WORL, title) for name, (title, _) in DATA_VALUES.items()),
    *(_data_values_target(name, NO_DL, f"{it}, no cases") for name, (it, _) in DATA_VALUES.items()),
    *(it for name, (title, _) in TOTALS.items() for it in _totals_targets(name, title)),
    Target(
        "within OWL 2 RL: time with / without the Horn stage",
        _times("horn-overhead", WORL, NO_HORN),
        "≤",
        1.05,
    ),
    Target(
        "within OWL 2 RL: time with / without `dl`", _times("horn-overhead", WORL, NO_DL), "≤", 1.05
    ),
    Target("Spark, 10M: MB of the Python driver", _memory("spark-10m", SPARK, "main"), "<", 500),
    Target(
        "Spark: time at 10M / at 1M",
        _ratio(_time("spark-10m", SPARK, "process"), _time("spark-1m", SPARK, "process")),
        "≤",
        12,
    ),
)
_GROWTH = "classify-growth", WORL, SMALLER, "process"
GROWTH_TARGETS = (
    *(target for shape in SHAPES for target in _shape_targets(shape)),
    Target("classifying 200,000 classes: time", _times(*_GROWTH), "≤", 15),
    Target("classifying 200,000 classes: memory", _memories(*_GROWTH), "≤", 15),
    Target(
        "100 copies of wine's individuals: time",
        _times("cases-wine", WORL, SMALLER, "process"),
        "≤",
        15,
    ),
)
