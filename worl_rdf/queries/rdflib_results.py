"""Converts the answer to a query into an `rdflib.query.Result`, which `Result.query` returns."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, cast

from rdflib import Graph, Variable
from rdflib.query import Result, ResultRow

from worl_rdf.pipeline import Compilation
from worl_rdf.queries.data_frames import data_frame
from worl_rdf.queries.table import Row, Table
from worl_rdf.rdf import TripleSet
from worl_rdf.rdf.rdflib import add_triples
from worl_rdf.terms import Triples

if TYPE_CHECKING:
    import pandas


class QueryResult(Result):
    """rdflib's result, which can also be a table of pandas."""

    def to_pandas(self) -> "pandas.DataFrame":
        """A column for each variable, or for each part of a triple. Literals become values."""
        if self.type == "ASK":
            return data_frame({"answer": [self.askAnswer]})
        names = ["subject", "predicate", "object"] if self.vars is None else map(str, self.vars)
        rows = list(cast("Iterable[ResultRow]", self))
        return data_frame({name: [row[at] for row in rows] for at, name in enumerate(names)})


class _SelectResult(QueryResult):
    """The rows of a table, each with an attribute `is_undefined`.

    Unlike rdflib's own result, it keeps a row that binds nothing: the answer to a ground query.
    """

    def __init__(self, table: Table, compilation: Compilation) -> None:
        super().__init__("SELECT")
        self.vars = variables = list(map(Variable, table.variables))
        self._true_count = len(table.rows)
        self._has_undefined = table.undefined is not None
        rows: list[Row] = [*table.rows, *(table.undefined or ())]
        terms = list(dict.fromkeys(term for row in rows for term in row if term))
        nodes = dict(zip(terms, compilation.loaded.decode(terms), strict=True))
        self.bindings = [
            {
                name: cast(Any, nodes[term])
                for name, term in zip(variables, row, strict=True)
                if term
            }
            for row in rows
        ]

    def __iter__(self) -> Iterator[ResultRow]:
        for number, binding in enumerate(self.bindings):
            row = ResultRow(binding, self.vars or [])
            vars(row)["is_undefined"] = number >= self._true_count
            yield row

    def to_pandas(self) -> "pandas.DataFrame":
        frame = super().to_pandas().reindex(range(len(self.bindings)))
        if self._has_undefined:
            frame.insert(len(frame.columns), "is_undefined", frame.index >= self._true_count, True)
        return frame


def rdflib_result(answer: Table | Triples | bool, compilation: Compilation) -> QueryResult:
    if isinstance(answer, Table):
        return _SelectResult(answer, compilation)
    if isinstance(answer, bool):
        result = QueryResult("ASK")
        result.askAnswer = answer
        return result
    result = QueryResult("CONSTRUCT")
    result.graph = Graph()
    add_triples(result.graph, list(TripleSet(answer, compilation.loaded.nodes)))
    return result
