"""`Result`, which `reason` and `expand` return: the inferred triples and the problems found."""

import io
import warnings
from enum import StrEnum
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, BinaryIO, TextIO, cast

from worl_rdf.engine import Status
from worl_rdf.errors import InputError, Violation, WorlError, WorlWarning
from worl_rdf.pipeline import TRUE, EmbeddedOutcome, Outcome, enforce_strict, warning_text
from worl_rdf.rdf import Triple
from worl_rdf.runtime import caller_level, deep_recursion
from worl_rdf.terms import Term

if TYPE_CHECKING:
    from pyspark.sql import DataFrame
    from rdflib import Graph
    from rdflib.term import Node

    from worl_rdf.engine.spark import SparkClosure
    from worl_rdf.explain import Explanation
    from worl_rdf.queries import Queries, QueryResult
    from worl_rdf.taxonomy import Answer, Questions

_PARTS = {"closure": TRUE, "inferred": (Status.INFERRED,), "undefined": (Status.UNDEFINED,)}


class Truth(StrEnum):
    """The truth value of a triple. Only `TRUE` is true in an `if`."""

    TRUE = "true"
    FALSE = "false"
    UNDEFINED = "undefined"

    def __bool__(self) -> bool:
        return self is Truth.TRUE


class Result:
    """What follows from the input, and the problems that were found in it."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.inferred = outcome.output.triple_set(Status.INFERRED)
        """The true triples that are not in the input."""
        self.undefined = outcome.closure.triple_set(Status.UNDEFINED)
        """The triples that the well-founded semantics makes neither true nor false."""
        self.violations = outcome.violations
        self.diagnostics = outcome.diagnostics
        self.timings = outcome.timings
        """Seconds for loading, compiling and reasoning."""

    @property
    def consistent(self) -> bool:
        return not self.violations

    @property
    def complete(self) -> bool:
        """If not, `diagnostics` names the axioms and imports from which more might follow."""
        return self._outcome.complete

    @property
    def notes(self) -> list[str]:
        """Advice on input that may not do what was meant. `complete` and `strict` ignore it."""
        return self._outcome.notes

    @property
    def unsatisfiable(self) -> set["Node"]:
        """The named classes that can have no members."""
        return set(self._outcome.compilation.loaded.decode(self._outcome.unsatisfiable))

    def subclasses(self, c: str, direct: bool = False) -> set["Node"]:
        """The satisfiable classes below `c`, which is an IRI or in Manchester syntax.

        They include its equivalents. With `direct`, they are those strictly next to it.
        """
        return self._nodes_of(self._questions.subclasses(c, direct))

    def superclasses(self, c: str, direct: bool = False) -> set["Node"]:
        """The classes above `c`. They include its equivalents, unless `direct` is set."""
        return self._nodes_of(self._questions.superclasses(c, direct))

    def equivalents(self, c: str) -> set["Node"]:
        """The other classes that must have the same members as `c`."""
        return self._nodes_of(self._questions.equivalents(c))

    def instances(self, c: str, direct: bool = False) -> set["Node"]:
        """The members of `c`. With `direct`, only those in no class strictly below it."""
        return self._nodes_of(self._questions.instances(c, direct))

    def types(self, x: str, direct: bool = False) -> set["Node"]:
        """The classes of the individual. With `direct`, only the most specific ones."""
        return self._nodes_of(self._questions.types(x, direct))

    def entails(self, axioms: "Graph | str | PathLike[str]") -> bool | None:
        """Whether all the axioms and facts in a graph, a file or Turtle text follow.

        None if that cannot be decided. The text may use the prefixes of the input.
        """
        from worl_rdf.entailment import entails

        return entails(self._outcome, axioms)

    def truth(self, triple: Triple) -> Truth:
        """A literal must be spelled as in the input; `query` matches by value."""
        status = self._outcome.status(self._terms_of(triple))
        if status is None:
            return Truth.FALSE
        return Truth.UNDEFINED if status == Status.UNDEFINED else Truth.TRUE

    @deep_recursion()
    def query(self, text: str, *, undefined: bool = False) -> "QueryResult":
        """Answer a clause body, or SPARQL. `undefined` adds rows whose `is_undefined` is set."""
        from worl_rdf.queries import rdflib_result

        return rdflib_result(self._queries.answer(text, undefined), self._outcome.compilation)

    @deep_recursion()
    def explain(self, claim: "Triple | Violation") -> "Explanation":
        """Why a triple is true, false or undefined, or how a violation comes about."""
        from worl_rdf.explain import explain_triple, explain_violation

        outcome = self._outcome
        if not isinstance(outcome, EmbeddedOutcome):
            raise WorlError(
                "the Spark engine gives no explanations: "
                'run engine="embedded" on a part of the data'
            )
        if not isinstance(claim, Violation):
            return explain_triple(outcome.citable.materialisation, self._terms_of(claim))
        if claim not in outcome.constraints:
            raise InputError("this violation belongs to another result")
        return explain_violation(*outcome.grounds_of(claim))

    def serialize(
        self,
        destination: "str | PathLike[str] | BinaryIO | TextIO | None" = None,
        format: str | None = None,
        *,
        inferred_only: bool = False,
    ) -> str | None:
        """Write the input and the inferred triples. With no destination, return the text."""
        statuses = _PARTS["inferred" if inferred_only else "closure"]
        if destination is not None and not isinstance(destination, io.TextIOBase):
            self._outcome.write(statuses, cast("str | BinaryIO", destination), format)
            return None
        buffer = io.BytesIO()
        self._outcome.write(statuses, buffer, format)
        if destination is None:
            return buffer.getvalue().decode()
        destination.write(buffer.getvalue().decode())
        return None

    def __repr__(self) -> str:
        return (
            f"<Result: {len(self.inferred):,} inferred, {len(self.undefined):,} undefined, "
            f"{len(self.violations):,} violations, {len(self.diagnostics):,} diagnostics>"
        )

    @cached_property
    def _queries(self) -> "Queries":
        from worl_rdf.queries import Queries

        if not isinstance(self._outcome, EmbeddedOutcome):
            raise WorlError(
                "the Spark engine answers no queries: query result.dataframe() with Spark, "
                "or add a rule that derives the answers"
            )
        return Queries(self._outcome)

    @cached_property
    def _questions(self) -> "Questions":
        from worl_rdf.taxonomy import Questions

        return Questions(self._outcome)

    def _nodes_of(self, answer: "Answer") -> set["Node"]:
        """The answer as rdflib terms, after a warning if it may be incomplete."""
        compilation = self._outcome.compilation
        if answer.diagnostics:
            enforce_strict(compilation.options, [], answer.diagnostics, None)
            text = warning_text([], answer.diagnostics, None)
            warnings.warn(text, WorlWarning, stacklevel=caller_level())
        return set(compilation.loaded.nodes.decode(answer.ids))

    def _terms_of(self, triple: Triple) -> tuple[Term, Term, Term]:
        if not isinstance(triple, tuple | list) or len(triple) != 3:
            raise InputError(f"expected a triple of rdflib terms, not {triple!r}")
        subject, predicate, value = map(self._outcome.compilation.loaded.nodes.term_of, triple)
        return subject, predicate, value


class SparkResult(Result):
    """A result whose triples are files in Spark's checkpoint folder, until it is closed or freed.

    For a path without an RDF extension, `serialize` writes a folder of N-Triples or Parquet parts.
    """

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome)
        self._closure = cast("SparkClosure", outcome.output)

    def dataframe(self, part: str = "closure") -> "DataFrame":
        """The `closure` (input and inferred), `inferred` or `undefined` triples.

        The columns `subject`, `predicate` and `object` hold terms in N-Triples syntax. The
        DataFrame can be used until `close` is called or Python exits.
        """
        if part not in _PARTS:
            raise WorlError(f"part must be one of {', '.join(_PARTS)}, not {part!r}")
        return self._closure.dataframe(_PARTS[part])

    def close(self) -> None:
        """Delete the result's files now."""
        self._closure.close()
