"""Resolves the predicate names in a rule or a query against the ontology.

The parser and the SWRL reader give plain atoms. By its name, an atom here becomes a built-in or
external call, a data range test, an equality, or the membership of a `worl:negationOf` class;
otherwise it stays an atom.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from worl_rdf.mapping.expressions import ExpressionReader
from worl_rdf.mapping.schema import Malformed, Unusable, WorlFault
from worl_rdf.mapping.unnamed_variables import check_tree_shape, split_marks
from worl_rdf.mapping.vocabulary import is_worl_term, nearest
from worl_rdf.syntax import (
    Atom,
    Call,
    Count,
    Equal,
    InRange,
    Member,
    Negation,
    Not,
    Rule,
    RuleCondition,
    RuleHead,
)
from worl_rdf.terms import OWL, RDF, SWRLB, WORL, Argument, Term, Variable
from worl_rdf.values import (
    DataAnd,
    DataNot,
    DataOr,
    DataRange,
    Datatype,
    Restricted,
    builtins_by_name,
    find_builtin,
    is_builtin_datatype,
)

_BUILT_IN_LIBRARIES = ("<http://sqwrl.stanford.edu/", "<http://swrl.stanford.edu/ontologies/built")
"""The namespaces of SQWRL and Protégé's other built-ins, which are reported as unknown."""


class MalformedRule(Malformed):
    """The fault is in the rule itself, and not in an expression that it names."""


class RuleResolver:
    """Resolves names, and checks arities and heads. A fault raises `Malformed` or `Unusable`."""

    def __init__(self, expressions: ExpressionReader, externals: Collection[Term]) -> None:
        self._expressions = expressions
        self._schema = expressions.schema
        self._externals = externals

    def rule(self, body: Iterable[RuleCondition], heads: Iterable[RuleHead]) -> Rule:
        """The rule with the names in its body and heads resolved."""
        conditions, unnamed = split_marks(body)
        rule = Rule(self.body(conditions), tuple(map(self._head, heads)), unnamed)
        check_tree_shape(rule)
        return rule

    def body(self, conditions: Iterable[RuleCondition]) -> tuple[RuleCondition, ...]:
        """The conditions with their names resolved. A query is resolved as a body."""
        resolved = tuple(map(self._condition, conditions))
        counted = [count.counted for count in _counts(resolved)]
        for condition in resolved:
            for variable in set(counted).intersection(condition.arguments):
                cause = f"{variable} is counted by atLeast, and cannot be used outside it"
                raise MalformedRule(cause)
        return resolved

    def call(self, name: Term, arguments: tuple[Argument, ...]) -> Call:
        """The call of an external predicate or a built-in, checked as far as constants allow."""
        if name in self._externals or self._schema.is_set(name, WORL.external):
            return Call(name, arguments)
        builtin = find_builtin(name)
        show = self._schema.show
        if builtin is None:
            known = (SWRLB[local] for local in builtins_by_name())
            similar = nearest(name, known) if name in SWRLB else None
            hint = f" (the nearest is {show(similar)})" if similar else ""
            raise Unusable(
                f"unknown built-in {show(name)}{hint}; externals can supply one that only tests"
            )
        if not builtin.accepts(len(arguments)):
            raise MalformedRule(f"{show(name)} does not take {len(arguments)} arguments")
        constants = tuple(None if isinstance(item, Variable) else item for item in arguments)
        if problem := builtin.problem(constants):
            raise Unusable(f"{show(name)}: {problem}")
        return Call(name, arguments)

    def _condition(self, condition: RuleCondition) -> RuleCondition:
        match condition:
            case Atom():
                return self._atom(condition)
            case InRange(data_range, arguments):
                return InRange(self._range(data_range), arguments)
            case Not(Atom(OWL.topObjectProperty)) | Count(_, _, Atom(OWL.topObjectProperty)):
                raise Unusable(
                    "the top property relates everything, so it is not negated or counted"
                )
            case Count(_, _, atom):
                counted = self._atom(atom)
                if not isinstance(counted, Atom):
                    raise MalformedRule("atLeast can count only a class, a property or a predicate")
                return replace(condition, atom=counted)
            case Not(operand):
                inner = self._condition(operand)
                if isinstance(inner, Member):
                    return Member(Negation(inner.concept), inner.argument)
                assert isinstance(inner, type(operand) | Equal | InRange | Call)
                return Not(inner)
        return condition

    def _head(self, head: RuleHead) -> RuleHead:
        resolved = self._atom(head) if isinstance(head, Atom) else head
        if isinstance(resolved, Call | InRange):
            raise MalformedRule("a built-in, an external predicate or a datatype cannot be a head")
        return resolved

    def _atom(self, atom: Atom) -> Atom | Equal | InRange | Call | Member:
        name, arguments = atom.name, atom.arguments
        if name == WORL.mayBeUnnamed:
            raise WorlFault("worl:mayBeUnnamed can only be a condition of a rule, with no `not`")
        if is_worl_term(name):
            raise WorlFault(f"{self._schema.show(name)} is not a predicate")
        is_binary = name in (OWL.sameAs, OWL.differentFrom, OWL.topObjectProperty, RDF.type)
        if is_binary and len(arguments) != 2:
            raise MalformedRule(
                f"{self._schema.show(name)} takes 2 arguments, not {len(arguments)}"
            )
        if name == OWL.topDataProperty:
            self._expressions.role(name)  # Raises `Unusable`, with the reason.
        is_library = name in SWRLB or name.startswith(_BUILT_IN_LIBRARIES)
        if is_library or name in self._externals or self._schema.is_set(name, WORL.external):
            return self.call(name, arguments)
        match arguments:
            case (left, right) if name == OWL.sameAs:
                return Equal((left, right))
            case (member, kind) if name == RDF.type and not isinstance(kind, Variable):
                return self._atom(Atom(kind, (member,)))
            case (value,) if is_builtin_datatype(name) or self._is_defined_datatype(name):
                return InRange(self._expressions.ranges.read(name), (value,))
            case (member,) if WORL.negationOf in self._schema.describe(name):
                return Member(self._expressions.concept(name), member)
        return atom

    def _is_defined_datatype(self, name: Term) -> bool:
        known = self._expressions.ranges
        return known.is_datatype(name) and known.read(name) != Datatype(name)

    def _range(self, data_range: DataRange) -> DataRange:
        """The data range with its defined datatypes replaced, and its facets checked."""
        known = self._expressions.ranges
        match data_range:
            case Datatype(name):
                return known.read(name)
            case Restricted(base, facets):
                return known.checked(Restricted(self._range(base), facets))
            case DataNot(operand):
                return DataNot(self._range(operand))
            case DataAnd(operands) | DataOr(operands):
                return type(data_range)(tuple(map(self._range, operands)))
        return data_range


def _counts(conditions: Iterable[RuleCondition]) -> Iterator[Count]:
    for condition in conditions:
        inner = condition.operand if isinstance(condition, Not) else condition
        if isinstance(inner, Count):
            yield inner
