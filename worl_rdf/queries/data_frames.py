"""Columns of rdflib terms as a pandas frame. pandas is optional, and is imported on demand."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rdflib import BNode, Literal, URIRef

from worl_rdf.errors import WorlError
from worl_rdf.rdf.rdflib import term_of
from worl_rdf.values import canonical, from_python

if TYPE_CHECKING:
    import pandas


def data_frame(
    names: list[str], columns: Sequence[Sequence[object]], size: int
) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError:
        raise WorlError("to_pandas needs pandas; install it with `pip install pandas`") from None

    frame = pandas.DataFrame(dict(enumerate(map(_series, columns))), index=range(size))
    return frame.set_axis(names, axis="columns")


def _series(cells: Sequence[object]) -> "pandas.Series":
    """A column gets a type of pandas only if that changes none of its values."""
    import pandas

    # A term is one object wherever it occurs.
    by_object = {id(cell): cell for cell in cells}
    converted = {key: _value(cell) for key, cell in by_object.items()}
    values = [converted[id(cell)] for cell in cells]
    kinds = {type(value) for value in values if value is not None}
    series = pandas.Series(values, dtype=object)
    # A column of strings would turn rdflib's terms into plain text.
    if len(kinds) != 1 or not kinds.isdisjoint([URIRef, BNode, Literal]):
        return series
    if kinds == {int} and None in values:  # Not floating point, which rounds large integers.
        fits = all(it.bit_length() < 64 for it in values if isinstance(it, int))
        return series.astype("Int64") if fits else series
    return series.infer_objects()


def _value(cell: object) -> object:
    """A literal stays as it is unless Python has a value that says the same."""
    if not isinstance(cell, Literal) or cell.language or cell.ill_typed:
        return cell
    value = cell.toPython()
    if type(value) in (int, float, bool) or cell.datatype is None:
        return value
    return value if from_python(value) == canonical(term_of(cell)) else cell
