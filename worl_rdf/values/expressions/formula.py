"""An expression as a tree, and the built-in that evaluates one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial, reduce
from operator import or_
from typing import NamedTuple, Self, TypeAlias

from worl_rdf.terms import SWRLB, Argument, Term
from worl_rdf.values.builtins import (
    UNBOUNDED,
    Arguments,
    Builtin,
    Environment,
    Feature,
    Lists,
    NoResult,
    are_same,
    are_same_lists,
    find_builtin,
    is_expected,
)
from worl_rdf.values.datatypes import value_of
from worl_rdf.values.expressions.casts import can_cast_to, cast
from worl_rdf.values.expressions.functions import FUNCTIONS
from worl_rdf.values.expressions.operators import FALSE, OPERATORS, TRUE, Operation, boolean_value

_PATTERNS = {"regex": "matches", "replace": "replace"}
"""The functions with a regular expression, each with the `swrlb:` built-in that checks it."""


class Application(NamedTuple):
    function: str
    """An operator, a function in lower case, or the IRI of a cast, a built-in or an external."""
    operands: tuple["Expression", ...]


Expression: TypeAlias = Application | int
"""A number stands for the argument of the call at that position."""


def applications_in(expression: Expression) -> Iterator[Application]:
    if isinstance(expression, Application):
        yield expression
        for operand in expression.operands:
            yield from applications_in(operand)


@dataclass(frozen=True)
class Formula(Builtin):
    """`result = expression`, with the result as the first argument, or else a test."""

    expression: Application
    has_result: bool
    environment: Environment = field(default=Environment(), compare=False, repr=False)
    externals: frozenset[Term] = frozenset()
    """The names in the expression that the caller has functions for."""

    @cached_property
    def features(self) -> Feature:
        return reduce(or_, (it.features for it in self._operations.values()))

    def specialised(self, arguments: Sequence[Argument], environment: Environment) -> Self:
        formula = replace(self, environment=environment)
        _ = formula.features  # That finds its operations, and has them read what they need.
        return formula

    def part(self, expression: Application) -> tuple[Self, list[int]]:
        """The formula that computes a part of this one, and the positions of its operands here."""
        positions: dict[int, int] = {}

        def renumbered(part: Application) -> Application:
            operands = (
                positions.setdefault(it, len(positions) + 1)
                if isinstance(it, int)
                else renumbered(it)
                for it in part.operands
            )
            return Application(part.function, tuple(operands))

        tree = renumbered(expression)
        arity = len(positions) + 1
        return replace(self, arity=(arity, arity), expression=tree, has_result=True), [*positions]

    def problem(self, constants: Arguments) -> str | None:
        for function, operands in applications_in(self.expression):
            builtin = find_builtin(
                SWRLB[_PATTERNS[function]] if function in _PATTERNS else function
            )
            known = [constants[it] if isinstance(it, int) else None for it in operands]
            row = tuple(known if function == "regex" else [None, *known])
            if builtin and function not in self.externals and (problem := builtin.problem(row)):
                return problem
        return None

    def _can_bind(self, bound: tuple[bool, ...]) -> bool:
        return self.has_result and all(bound[1:])

    def _solutions(self, arguments: Arguments) -> Iterable[Arguments]:
        result = self._value(self.expression, arguments)
        if not self.has_result:
            return [arguments] if boolean_value(result) else []
        if arguments[0] is None:
            return [(result, *arguments[1:])]
        return [arguments] if self._matches(arguments[0], result) else []

    def _matches(self, expected: Term, result: Term) -> bool:
        """Like `are_same`, but values of kinds that are never equal raise `WrongKind`."""
        if (first := value_of(expected)) and (second := value_of(result)):
            return is_expected(first, second)
        if Feature.GIVES_LIST in self.features:
            left, right = map(self.environment.lists.members, (expected, result))
            if left and right:
                return are_same_lists(left, right)
        return are_same(expected, result)

    def _value(self, expression: Expression, arguments: Arguments) -> Term:
        if isinstance(expression, int):
            return str(arguments[expression])
        operation = self._operations[expression.function]
        operands = [partial(self._value, it, arguments) for it in expression.operands]
        result = operation.apply(*(operands if operation.is_lazy else [it() for it in operands]))
        return result if isinstance(result, str) else TRUE if result else FALSE

    @cached_property
    def _operations(self) -> dict[str, Operation]:
        names = (it.function for it in applications_in(self.expression))
        return {name: self._operation(name) for name in names}

    def _operation(self, name: str) -> Operation:
        environment, any_number = self.environment, (0, UNBOUNDED)
        if name in self.externals:
            features = Feature.READS_NAMES | Feature.GIVES_INDIVIDUALS | Feature.CALLS_PYTHON
            return Operation(any_number, partial(self._external, name), features=features)
        if name == "now":
            return Operation((0, 0), lambda: environment.now, features=Feature.READS_CLOCK)
        if name == "list":
            features = Feature.GIVES_INDIVIDUALS | Feature.GIVES_LIST | Feature.MATCHES_LOOSELY
            return Operation(any_number, partial(_list_of, environment.lists), features=features)
        if can_cast_to(name):
            return Operation((1, 1), partial(cast, name), features=Feature.READS_NAMES)
        if builtin := find_builtin(name):
            builtin = builtin.specialised((), environment)
            return Operation(any_number, partial(_result_of, builtin), features=builtin.features)
        return OPERATORS.get(name) or FUNCTIONS[name]

    def _external(self, name: Term, *arguments: Term) -> Term:
        if (result := self.environment.call_external(name, arguments)) is None:
            raise NoResult
        return result


def _result_of(builtin: Builtin, *operands: Term) -> Term:
    for result, *_ in builtin.solutions((None, *operands)):
        return result
    raise NoResult


def _list_of(lists: Lists, *members: Term) -> Term:
    return lists.make(members)
