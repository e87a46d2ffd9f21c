"""Converts the answer to a query into an `rdflib.query.Result`, which `Result.query` returns."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, cast

from rdflib import Graph, Variable
from rdflib.query import Result, ResultRow

from worl_rdf.markup import element, styled, table
from worl_rdf.pipeline import Compilation
from worl_rdf.queries.data_frames import data_frame
from worl_rdf.queries.table import Row, Table
from worl_rdf.rdf import TripleSet
from worl_rdf.rdf.rdflib import add_triples, is_term, term_of
from worl_rdf.terms import Prefixes, Triples, counted

if TYPE_CHECKING:
    import pandas


class QueryResult(Result):
    """rdflib's result, which can also be a table in pandas or in a notebook."""

    def __init__(self, kind: str, compilation: Compilation) -> None:
        super().__init__(kind)
        self._prefixes = Prefixes(compilation.prefixes.namespaces)

    def to_pandas(self) -> "pandas.DataFrame":
        """A column for each variable, or for each part of a triple. Literals become values."""
        rows = list(self._rows())
        columns = [[row[at] for row in rows] for at in range(len(self._header()))]
        return data_frame(self._header(), columns, len(rows))

    def _repr_html_(self) -> str:
        rows = ([self._shown(cell) for cell in row] for row in self._rows())
        return styled(
            element("p", counted(len(self), "row")) + table(self._header(), rows, len(self))
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Without this, unpickling calls rdflib's `__getattr__`, which then recurses for ever."""
        vars(self).update(state)

    def _header(self) -> list[str]:
        return ["answer"] if self.type == "ASK" else ["subject", "predicate", "object"]

    def _rows(self) -> Iterable[Sequence[Any]]:
        return [[self.askAnswer]] if self.graph is None else self.graph

    def _shown(self, cell: Any) -> str:
        if is_term(cell):
            return self._prefixes.show(term_of(cell))
        return "" if cell is None else str(cell)


class _SelectResult(QueryResult):
    """The rows of a table, each with an attribute `is_undefined`.

    Unlike rdflib's own result, it keeps a row that binds nothing: the answer to a ground query.
    """

    def __init__(self, answer: Table, compilation: Compilation) -> None:
        super().__init__("SELECT", compilation)
        self.vars = variables = list(map(Variable, answer.variables))
        self._true_count = len(answer.rows)
        self._has_undefined = answer.undefined is not None
        rows: list[Row] = [*answer.rows, *(answer.undefined or ())]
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

    def _header(self) -> list[str]:
        return [*map(str, self.vars or ()), *["is_undefined"] * self._has_undefined]

    def _rows(self) -> Iterable[Sequence[Any]]:
        return ((*row, row.is_undefined) if self._has_undefined else row for row in self)


def rdflib_result(answer: Table | Triples | bool, compilation: Compilation) -> QueryResult:
    if isinstance(answer, Table):
        return _SelectResult(answer, compilation)
    if isinstance(answer, bool):
        result = QueryResult("ASK", compilation)
        result.askAnswer = answer
        return result
    result = QueryResult("CONSTRUCT", compilation)
    result.graph = Graph()
    add_triples(result.graph, list(TripleSet(answer, compilation.loaded.nodes)))
    return result
