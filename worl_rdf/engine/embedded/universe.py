"""Gives joins the values behind term ids, and evaluates comparisons and built-ins on them.

The joins see only ids. They ask the `Universe` which ids have the same value, and have it evaluate
comparisons, data ranges, built-ins, external predicates and aggregate functions.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from worl_rdf.datalog import Origin
from worl_rdf.engine.embedded.equality_index import EqualityIndex
from worl_rdf.engine.embedded.id_groups import Groups
from worl_rdf.engine.embedded.spellings import Spellings
from worl_rdf.engine.embedded.union_find import Partition
from worl_rdf.engine.externals import Externals
from worl_rdf.errors import InputError
from worl_rdf.syntax import Aggregate, Call, Compare, InRange
from worl_rdf.terms import (
    IRI,
    NODE_PREFIXES,
    STRING,
    XSD,
    Ids,
    Mask,
    Rows,
    Term,
    TermDictionary,
    Variable,
    as_tuples,
    concatenate,
    factorise,
    select,
)
from worl_rdf.values import (
    ANY_LITERAL,
    MANY_VALUES,
    DataNot,
    Datatype,
    ValueTooLarge,
    WrongKind,
    aggregate,
    compare_columns,
    misfit_among,
)

if TYPE_CHECKING:
    from worl_rdf.values.columns import Estimates

_NOT_A_STRING = DataNot(Datatype(XSD.string))

ValueTest: TypeAlias = Compare | Call | Aggregate
WrongKindRows: TypeAlias = dict[tuple[Origin, ValueTest], set[tuple[int, ...]]]
"""For each test, some of the arguments that failed it for being of the wrong kind.

For an aggregate, a member that does not fit is in the place of the result.
"""
MISSING = (1 << 32) - 1
"""In those rows, the placeholder for an argument that the built-in was to compute."""
_MAX_WRONG_KIND_ROWS = 10_000


class Universe:
    def __init__(
        self, dictionary: TermDictionary, externals: Externals, unique_names: bool
    ) -> None:
        self.spellings: Groups = Spellings(dictionary)
        """The literals with equal values. They match in joins, but a fact keeps its spelling."""
        self.on_value: Callable[[int, bool], None] | None = None
        """Called with the length of each value that a built-in makes, and whether it is new."""
        self.wrong_kind_rows: WrongKindRows = {}
        self.kept_apart: list[int] = []
        """The individuals in equality clashes. They are treated as unique names."""
        self.earlier_nodes: Mapping[Term, Term] = {}
        """For the label of a node that a rule makes, the input's blank node that is that node."""
        self.value_indexes: dict[tuple[int, int], tuple[object, Any]] = {}
        """The cache of `ranges.narrowed`. An entry keeps alive the rows whose `id` is its key."""
        self._dictionary = dictionary
        self._externals = externals
        self._unique_names = unique_names
        self._by_value = EqualityIndex(dictionary)

    def id_of(self, term: Term) -> int:
        return self._dictionary.add(term)

    def ids_of(self, terms: Sequence[Term]) -> Ids:
        return self._dictionary.add_all(terms)

    def least_names(self, ids: Ids, partition: Partition) -> Ids:
        """For each term, the one that sorts first among those that are merged with it."""
        if not partition:
            return ids
        (distinct,), numbers = factorise([partition.find(ids)])
        origins, (names,) = partition.classes.expand([distinct])
        if origins is None:
            return ids
        terms = self._dictionary.terms(names)
        order = np.array(sorted(range(len(terms)), key=terms.__getitem__))
        _, firsts = np.unique(origins[order], return_index=True)
        least: Ids = names[order[firsts]][numbers]
        return least

    def is_individual(self, ids: Ids) -> Mask:
        return self._dictionary.kinds()[ids] < STRING

    def is_new_node(self, ids: Ids) -> Mask:
        terms = self._dictionary.terms(ids)
        return np.array([term.startswith(NODE_PREFIXES) for term in terms], np.bool_)

    def is_unique_name(self, ids: Ids) -> Mask:
        """Marks the individuals of which no two may be merged."""
        is_name: Mask = self._dictionary.kinds()[ids] == IRI
        is_name &= self._unique_names
        return is_name | np.isin(ids, self.kept_apart) if self.kept_apart else is_name

    def evaluate(
        self, condition: Compare | InRange | Call, arguments: Sequence[Ids | None], origin: Origin
    ) -> tuple[Rows, list[Ids]]:
        """Solve the condition for each row of the argument columns. None marks an output argument.

        For each solution, it returns the number of its row and its values for the outputs.
        """
        given = [ids for ids in arguments if ids is not None]
        if isinstance(condition, InRange) and condition.data_range == ANY_LITERAL:
            return np.flatnonzero(~self.is_individual(given[0])), []
        if isinstance(condition, InRange) and (are_nodes := self.is_individual(given[0])).any():
            literals = np.flatnonzero(~are_nodes)  # No other term is in a data range.
            return literals[self.evaluate(condition, [given[0][literals]], origin)[0]], []
        if len(given[0]) < MANY_VALUES:
            return self._one_by_one(condition, arguments, origin)
        from worl_rdf.engine.embedded.typed_evaluation import solve_on_columns

        known = len(self._dictionary)
        parts, rest = solve_on_columns(condition, arguments, self._dictionary, self._externals)
        if self.on_value is not None:
            for term in self._dictionary.terms(np.arange(known, len(self._dictionary))):
                self.on_value(len(term), True)
        if len(rest):
            others = [None if ids is None else ids[rest] for ids in arguments]
            rows, outputs = self._one_by_one(condition, others, origin)
            parts.append((rest[rows], outputs))
        outputs = concatenate([outputs for _, outputs in parts], len(arguments) - len(given))
        return np.concatenate([rows for rows, _ in parts]), outputs

    def estimate(self, ids: Ids, *, for_sums: bool) -> "Estimates":
        from worl_rdf.values.columns import estimate, typed_columns

        return estimate(typed_columns(self._dictionary), ids, for_sums=for_sums)

    @contextmanager
    def without_counting_values(self) -> Iterator[None]:
        on_value, self.on_value = self.on_value, None
        try:
            yield
        finally:
            self.on_value = on_value

    def is_external(self, name: Term) -> bool:
        return name in self._externals.functions

    def _one_by_one(
        self, condition: Compare | InRange | Call, arguments: Sequence[Ids | None], origin: Origin
    ) -> tuple[Rows, list[Ids]]:
        """Like `evaluate`, with a Python object for each distinct value."""
        given = [ids for ids in arguments if ids is not None]
        if isinstance(condition, Call):
            return self._call(condition, arguments, given, origin)
        (distinct,), numbers = factorise([np.concatenate(given)])
        terms = self._dictionary.terms(distinct)
        if isinstance(condition, Compare):
            left, right = np.split(numbers, 2)

            def on_wrong_kind(rows: Mask) -> None:
                pairs = as_tuples(select(select(given, rows), slice(_MAX_WRONG_KIND_ROWS)))
                self._record_wrong_kinds(origin, condition, pairs)

            holds = compare_columns(condition.operator, terms, left, right, on_wrong_kind)
            return np.flatnonzero(holds), []
        test = self._externals.range_test(condition.data_range, origin)
        if condition.data_range == _NOT_A_STRING:  # The commonest range, on the most values.
            verdicts = [term[-1] != '"' and test(term) for term in terms]
        else:
            verdicts = list(map(test, terms))
        return np.flatnonzero(np.array(verdicts, np.bool_)[numbers]), []

    def aggregate(
        self,
        call: Aggregate,
        values: Ids,
        starts: Rows,
        keys: Mapping[Variable, Ids],
        origin: Origin,
    ) -> Rows:
        """The id of the result for each run of `values` from one of `starts`, or -1 for none.

        `keys` has the values of the group's variables, for each run.
        """
        results = np.full(len(starts), -1, np.intp)
        if len(values) >= MANY_VALUES:
            from worl_rdf.values.columns import aggregate_columns, typed_columns

            table = typed_columns(self._dictionary)
            groups, ids = aggregate_columns(call.function, table, values, starts)
            results[groups] = ids
        ends = np.append(starts[1:], len(values))
        for number in np.flatnonzero(results < 0).tolist():
            members = self._dictionary.terms(values[starts[number] : ends[number]])
            try:
                if result := aggregate(call.function, members):
                    results[number] = self.id_of(result)
            except WrongKind:
                group = (
                    int(keys[it][number]) if isinstance(it, Variable) else MISSING
                    for it in call.group
                )
                self._record_wrong_kinds(
                    origin, call, [(self.id_of(misfit_among(members)), *group)]
                )
            except ValueTooLarge as error:
                raise InputError(f"{error}, in the rule `{origin}`", origin.place) from None
        return results

    def near_values(self, ids: Ids) -> tuple[Rows, Ids]:
        """The known values that a built-in may take as equal to each id, with that id's index.

        These are only candidates, found by `equality_hash`. A later step of the plan checks them.
        """
        (distinct,), numbers = factorise([ids])
        found = [[[other] for other in near] for near in self._by_value.near(distinct)]
        rows, (values,) = _per_row(found, numbers, 1)
        return rows, values

    def _call(
        self, call: Call, arguments: Sequence[Ids | None], given: list[Ids], origin: Origin
    ) -> tuple[Rows, list[Ids]]:
        """Call a built-in or an external predicate once for each distinct row of inputs."""
        dictionary = self._dictionary
        distinct, numbers = factorise(given)
        missing = [position for position, ids in enumerate(arguments) if ids is None]
        known = map(dictionary.terms, distinct)
        blanks = [None] * len(distinct[0])
        columns = [blanks if ids is None else next(known) for ids in arguments]
        found = []
        for row in zip(*columns, strict=True):
            try:
                solutions = self._externals.solve(call, row, origin)
            except WrongKind:
                solutions = []
                ids = tuple(MISSING if term is None else dictionary.add(term) for term in row)
                self._record_wrong_kinds(origin, call, [ids])
            found.append([[self._value_id(it[at]) for at in missing] for it in solutions])
        return _per_row(found, numbers, len(missing))

    def _value_id(self, term: Term) -> int:
        size = len(self._dictionary)
        term_id = self._dictionary.add(self.earlier_nodes.get(term, term))
        if self.on_value is not None:
            self.on_value(len(term), term_id == size)
        return term_id

    def _record_wrong_kinds(
        self, origin: Origin, test: ValueTest, rows: Iterable[tuple[int, ...]]
    ) -> None:
        known = self.wrong_kind_rows.setdefault((origin, test), set())
        if len(known) < _MAX_WRONG_KIND_ROWS:
            known.update(rows)


def _per_row(found: list[list[list[int]]], numbers: Rows, width: int) -> tuple[Rows, list[Ids]]:
    """Give each row the solutions of its input. Row i has those of `found[numbers[i]]`."""
    sizes = np.array(list(map(len, found)), np.intp)
    flat = [solution for solutions in found for solution in solutions]
    counts = sizes[numbers]
    rows = np.arange(len(numbers)).repeat(counts)
    picks = (sizes.cumsum()[numbers] - counts.cumsum())[rows] + np.arange(len(rows))
    return rows, list(np.array(flat, np.uint32).reshape(len(flat), width)[picks].T)
