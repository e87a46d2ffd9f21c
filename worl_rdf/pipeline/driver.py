"""Runs the stages in order, on the engine that the options name: load, materialise, conclude."""

from functools import partial
from time import perf_counter
from typing import Any

from worl_rdf.engine import EmbeddedEngine
from worl_rdf.options import Options
from worl_rdf.pipeline.materialisation import materialise
from worl_rdf.pipeline.outcome import EmbeddedOutcome, Outcome
from worl_rdf.pipeline.rule_sources import load_with_rules, without_rule_files


def evaluate(source: Any, options: Options) -> Outcome:
    """Reason over the source. It issues no warning of problems, so the caller reports them."""
    run = _evaluate_on_spark if options.engine == "spark" else evaluate_embedded
    return run(source, options)


def evaluate_embedded(source: Any, options: Options) -> EmbeddedOutcome:
    started = perf_counter()
    loaded, options = load_with_rules(source, options)
    loading_seconds = perf_counter() - started
    return EmbeddedOutcome(materialise(loaded, options, EmbeddedEngine), loading_seconds)


def _evaluate_on_spark(source: Any, options: Options) -> Outcome:
    from worl_rdf.engine.spark import SparkEngine, loaded_on_spark

    source, options = without_rule_files(source, options)
    with loaded_on_spark(source, options) as data:
        start_engine = partial(SparkEngine, data)
        outcome = Outcome(materialise(data.input, options, start_engine), data.seconds)
        _ = outcome.notes  # They take a query, and must outlast the closing of the result.
        return outcome
