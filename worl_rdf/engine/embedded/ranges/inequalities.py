"""Finds, in the rest of a plan, inequalities between a table and the facts of the next atom.

The table is the *left* side. The *right* side is the atom, with the later atoms that hang on it.
An inequality says that a sum is not negative, where each summand can be computed on one side:

    ?a <= ?t                        ?t - ?a
    ?d = ?b - ?a, ?d <= 2           2 - ?b + ?a
    abs(?a - ?b) < ?r               ?r - ?a + ?b    and    ?r + ?a - ?b
    (?b - ?a) / 60 < 5              5 - ?b / 60 + ?a / 60
    lcase(?a) = lcase(?b)           lcase(?a) - lcase(?b), and the same negated
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain, islice, product
from typing import NamedTuple

from worl_rdf.datalog import Step
from worl_rdf.syntax import (
    EXPRESSION,
    Atom,
    Call,
    Compare,
    Condition,
    Equal,
    InRange,
    compared_positions,
    features_of,
    variables_of,
)
from worl_rdf.terms import OWL, SWRLB, XSD, Argument, Term, Variable
from worl_rdf.values import (
    BOUNDS,
    COMPARISONS,
    DataAnd,
    DataRange,
    Feature,
    Function,
    Restricted,
    builtins_by_name,
    to_double,
    value_of,
)
from worl_rdf.values.expressions import Application, Expression, Formula

_MOST_INEQUALITIES = 4
_LARGEST_GAIN = 1e12
COMPARING_BUILTINS = {SWRLB[name]: operator for operator, name in COMPARISONS.items()}
_OPERATORS = {
    SWRLB.equal: "=",
    SWRLB.abs: "abs",
    SWRLB.unaryMinus: "-",
    SWRLB.multiply: "*",
    SWRLB.divide: "/",
    **COMPARING_BUILTINS,
    **{SWRLB[name]: "+" for name in builtins_by_name(SWRLB) if name.startswith("add")},
    **{SWRLB[name]: "-" for name in builtins_by_name(SWRLB) if name.startswith("subtract")},
}
del _OPERATORS[SWRLB.subtractDateTimesYieldingYearMonthDuration]  # It drops up to a month.


class Summand(NamedTuple):
    factor: float
    argument: Argument
    gain: float = 1
    """The most by which products and quotients magnify a rounding error in it."""


class Inequality(NamedTuple):
    left: list[Summand]
    right: list[Summand]


class Links(NamedTuple):
    inequalities: list[Inequality]
    left: list[Condition]
    """What computes the summands from the table, in order."""
    right: list[Condition]
    """Likewise, from the atom's facts."""
    length: int
    """How many of the steps it takes to run all the tests that the inequalities came from."""


class _Definition(NamedTuple):
    """How a variable gets its value. The operator and its operands matter only for sums."""

    condition: Atom | Call
    operator: str = ""
    operands: Sequence[Argument] = ()


def find_links(
    steps: Sequence[Step],
    known: Collection[Variable],
    is_external: Callable[[Term], bool],
    *,
    with_later_atoms: bool,
) -> Links | None:
    """For a plan whose first step is an atom, given a table with the `known` variables."""
    analysis = _Analysis(steps, known, is_external)
    found = [
        (length, inequality)
        for length, step in enumerate(steps, 1)
        if with_later_atoms or not isinstance(step.condition, Atom)
        for inequality in analysis.inequalities(step)
    ][:_MOST_INEQUALITIES]
    if not found:
        return None
    inequalities = [inequality for _, inequality in found]
    left, right = (analysis.conditions(chain(*side)) for side in zip(*inequalities, strict=True))
    return Links(inequalities, left, right, found[-1][0])


class _Analysis:
    """Takes the steps in order, and notes how each gives variables their values."""

    def __init__(
        self,
        steps: Sequence[Step],
        known: Collection[Variable],
        is_external: Callable[[Term], bool],
    ) -> None:
        self._is_external = is_external
        self._left, self._right = set(known), set(variables_of([steps[0].condition]))
        self._definitions: dict[Variable, _Definition] = {}
        self._respelt = {step.condition.arguments[at] for step in steps for at in step.spells}
        """Their spellings are not final, and an expression may read a spelling."""

    def inequalities(self, step: Step) -> Iterator[Inequality]:
        for smaller, larger in self._orderings(step):
            sums = product(self._sums(larger, 1), self._sums(smaller, -1))
            for first, second in islice(sums, _MOST_INEQUALITIES):
                inequality = Inequality([], [])
                for summand in (*first, *second):
                    is_left = self._is_on(self._left, summand.argument)
                    (inequality.left if is_left else inequality.right).append(summand)
                if inequality.right and any(
                    isinstance(it.argument, Variable) for it in inequality.left
                ):
                    yield inequality

    def conditions(self, summands: Iterator[Summand]) -> list[Condition]:
        needed = {summand.argument for summand in summands}
        found: list[Condition] = []
        for name, (condition, _, _) in reversed(self._definitions.items()):
            if name in needed:
                needed.update(condition.arguments)
                found.append(condition)
        return list(dict.fromkeys(reversed(found)))

    def _orderings(self, step: Step) -> Iterator[tuple[Argument, Argument]]:
        """Pairs of which the step requires the first to be no greater than the second."""
        condition, arguments = step.condition, step.condition.arguments
        is_test = len(step.given) == len(arguments)
        if isinstance(condition, Atom):
            self._note_atom(condition)
        elif isinstance(condition, Compare | Equal) and is_test:
            yield from _ordered(getattr(condition, "operator", "="), arguments)
        elif isinstance(condition, InRange):
            for is_lower, bound in facet_bounds(condition.data_range):
                yield (bound, arguments[0]) if is_lower else (arguments[0], bound)
        elif not isinstance(condition, Call) or step.guesses or not self._is_usable(condition):
            return
        elif step.given == tuple(range(1, len(arguments))) and _has_result(condition):
            self._define(condition, arguments[0])
        elif is_test and _has_result(condition):
            yield from _ordered("=", (arguments[0], self._define(condition)))
        elif is_test and isinstance(formula := condition.builtin, Formula):
            for operator, operands in _conjuncts(formula.expression):
                parts = [self._part(condition, it) for it in operands]
                yield from _ordered(_OPERATORS.get(operator, operator), parts)
        elif is_test:
            yield from _ordered(_OPERATORS.get(condition.name, ""), arguments)

    def _is_usable(self, call: Call) -> bool:
        if isinstance(call.builtin, Formula) and not self._respelt.isdisjoint(call.arguments):
            return False
        is_plain = features_of(call) in Feature.READS_NAMES | Feature.READS_CLOCK
        return is_plain and not compared_positions(call) and not self._is_external(call.name)

    def _note_atom(self, atom: Atom) -> None:
        names = set(variables_of([atom]))
        new = names - self._right
        if new != names and new.isdisjoint(self._left | self._definitions.keys()):
            self._right |= new
            self._definitions |= {it: _Definition(atom) for it in variables_of([atom]) if it in new}

    def _define(self, call: Call, name: Argument | None = None) -> Variable:
        """The variable for the call's result: `name`, or else a new one."""
        formula, operands = call.builtin, call.arguments[1:]
        operator = call.name
        if isinstance(formula, Formula):
            operator = formula.expression.function
            operands = tuple(self._part(call, it) for it in formula.expression.operands)
        if not isinstance(name, Variable):
            name = Variable(f" part {len(self._definitions)}")
        inputs = call.arguments[1:]
        computing = Call(call.name, (name, *inputs), call.specialised)
        self._definitions[name] = _Definition(
            computing, _OPERATORS.get(operator, operator), operands
        )
        for side in (self._left, self._right):
            if inputs and all(self._is_on(side, it) for it in inputs):
                side.add(name)
        return name

    def _part(self, call: Call, expression: Expression) -> Argument:
        """What stands for a part of the call's expression."""
        if isinstance(expression, int):
            return call.arguments[expression]
        assert isinstance(call.builtin, Formula)
        formula, positions = call.builtin.part(expression)
        return self._define(
            Call(EXPRESSION, ("", *(call.arguments[it] for it in positions)), formula)
        )

    def _is_on(self, side: set[Variable], argument: Argument) -> bool:
        return not isinstance(argument, Variable) or argument in side

    def _sums(self, argument: Argument, sign: int) -> list[list[Summand]]:
        """Sums that are each at least `sign * argument`."""
        if self._is_on(self._left, argument) or self._is_on(self._right, argument):
            return [[Summand(sign, argument)]]
        if argument not in self._definitions:
            return []
        _, operator, operands = self._definitions[argument]
        if operator == "abs" and sign < 0:
            return [*self._sums(operands[0], 1), *self._sums(operands[0], -1)]
        if operator in ("*", "/") and len(operands) == 2:
            return self._multiples(operator, operands, sign)
        if operator not in ("+", "-"):
            return []
        signs = [sign] * (len(operands) - 1) + [sign if operator == "+" else -sign]
        choices = product(*map(self._sums, operands, signs))
        return [list(chain(*choice)) for choice in islice(choices, _MOST_INEQUALITIES)]

    def _multiples(
        self, operator: str, operands: Sequence[Argument], sign: int
    ) -> list[list[Summand]]:
        """Like `_sums`, for a product with a constant or a quotient by one."""
        is_reversed = operator == "*" and not isinstance(operands[0], Variable)
        scaled, constant = operands[::-1] if is_reversed else operands
        value = None if isinstance(constant, Variable) else value_of(constant)
        if value is None or value.space not in (OWL.real, XSD.double):
            return []
        size = abs(to_double(value.data))
        if not 1 / _LARGEST_GAIN < size < _LARGEST_GAIN:
            return []
        size = size if operator == "*" else 1 / size
        sums = [
            [
                Summand(factor * size, name, 2 * gain * max(size, 1))
                for factor, name, gain in summands
            ]
            for summands in self._sums(scaled, sign if value.data > 0 else -sign)
        ]
        return [summands for summands in sums if max(it.gain for it in summands) < _LARGEST_GAIN]


def facet_bounds(data_range: DataRange) -> Iterator[tuple[bool, Term]]:
    """Bounds that all values of the range keep, each with whether it is a lower one."""
    if isinstance(data_range, DataAnd):
        for operand in data_range.operands:
            yield from facet_bounds(operand)
    elif isinstance(data_range, Restricted):
        yield from facet_bounds(data_range.base)
        for facet, value in data_range.facets:
            if facet in BOUNDS:
                yield BOUNDS[facet].startswith(">"), value


def _has_result(call: Call) -> bool:
    builtin = call.builtin
    return builtin.has_result if isinstance(builtin, Formula) else isinstance(builtin, Function)


def _conjuncts(expression: Expression) -> Iterator[Application]:
    if isinstance(expression, Application) and expression.function == "&&":
        for operand in expression.operands:
            yield from _conjuncts(operand)
    elif isinstance(expression, Application):
        yield expression


def _ordered(operator: str, operands: Sequence[Argument]) -> Iterator[tuple[Argument, Argument]]:
    if operator in ("<", "<=", "="):
        yield operands[0], operands[1]
    if operator in (">", ">=", "="):
        yield operands[1], operands[0]
