"""`reason` and `expand`, the two functions with which a Python program reasons."""

import warnings
from typing import TYPE_CHECKING, Any, Unpack

from worl_rdf.errors import InputError, WorlWarning
from worl_rdf.options import Keywords, Options
from worl_rdf.pipeline import (
    ALL_IN_ATTRIBUTES,
    Sources,
    enforce_strict,
    evaluate,
    warning_text,
)
from worl_rdf.result import Result, SparkResult
from worl_rdf.runtime import caller_level

if TYPE_CHECKING:
    from rdflib import Graph


def reason(source: Sources, **options: Unpack[Keywords]) -> Result:
    """Reason over graphs, files, folders, streams or triples, and change none of them."""
    settings = Options.from_keywords(options)
    return checked_result(source, settings)


def expand(
    graph: "Graph", destination: "Graph | None" = None, **options: Unpack[Keywords]
) -> Result:
    """Add the inferred triples to `graph`, or to `destination`: all of them, or none."""
    from rdflib import Graph

    from worl_rdf.rdf.rdflib import add_all

    settings = Options.from_keywords(options)
    target = graph if destination is None else destination
    if not isinstance(target, Graph):
        raise InputError(
            f"expand adds to an rdflib Graph, not to {target!r}; see `reason` for files"
        )
    result = checked_result(graph, settings)
    add_all(target, result.inferred, are_new=target is graph)
    return result


def checked_result(source: Any, options: Options) -> Result:
    """Reason, and issue one warning for all the problems. With `strict`, they are an error."""
    outcome = evaluate(source, options)
    enforce_strict(options, outcome.violations, outcome.diagnostics)
    if outcome.violations or outcome.diagnostics:
        text = warning_text(outcome.violations, outcome.diagnostics, ALL_IN_ATTRIBUTES)
        warnings.warn(text, WorlWarning, stacklevel=caller_level())
    return SparkResult(outcome) if options.engine == "spark" else Result(outcome)
