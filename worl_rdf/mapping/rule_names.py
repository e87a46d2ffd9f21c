"""Resolves the predicate names in a rule or a query against the ontology.

The parser and the SWRL reader give plain atoms. By its name, an atom here becomes a built-in or
external call, a data range test, an equality, or the membership of a `worl:negationOf` class;
otherwise it stays an atom.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from worl_rdf.mapping.expressions import ExpressionReader
from worl_rdf.mapping.schema import Malformed, Unreadable, Unusable, WorlFault
from worl_rdf.mapping.unnamed_variables import check_tree_shape, split_marks
from worl_rdf.mapping.vocabulary import is_worl_term, nearest
from worl_rdf.syntax import (
    EXPRESSION,
    NODE,
    Atom,
    Call,
    Conjunction,
    Count,
    Equal,
    InRange,
    Member,
    Negation,
    Not,
    Predicate,
    Rule,
    RuleCondition,
    RuleHead,
    conjunction_in,
    variables_of,
    with_atom,
)
from worl_rdf.terms import (
    OWL,
    RDF,
    RDFS,
    SWRLB,
    SWRLM,
    SWRLX,
    TEMPORAL,
    WORL,
    Argument,
    Term,
    Variable,
    is_reserved,
)
from worl_rdf.values import (
    LIBRARIES,
    UNBOUNDED,
    DataAnd,
    DataNot,
    DataOr,
    DataRange,
    Datatype,
    Environment,
    Restricted,
    arity_problem,
    builtins_by_name,
    find_builtin,
    is_builtin_datatype,
)

_BUILT_IN_LIBRARIES = ("<http://sqwrl.stanford.edu/", "<http://swrl.stanford.edu/ontologies/built")
"""The namespaces of SQWRL and Protégé's built-ins. A name that we lack is reported as unknown."""
_NOT_FUNCTIONS = (SWRLB.tokenize, SWRLB.member, SWRLM.eval)
"""Two of these have several results, and the last needs the names of its variables."""


class MalformedRule(Malformed):
    """The fault is in the rule itself, and not in an expression that it names."""

    def __init__(self, cause: str, culprit: Argument | None = None) -> None:
        super().__init__(cause)
        self.culprit = culprit


class RuleResolver:
    """Resolves names, and checks arities and heads. A fault raises `Malformed` or `Unusable`."""

    def __init__(
        self, expressions: ExpressionReader, externals: Collection[Term], environment: Environment
    ) -> None:
        self._environment = environment
        self._expressions = expressions
        self._schema = expressions.schema
        self._externals = externals

    def within(self, environment: Environment) -> "RuleResolver":
        return RuleResolver(self._expressions, self._externals, environment)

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
                raise MalformedRule(cause, variable)
        return resolved

    def call(self, name: Term, arguments: tuple[Argument, ...]) -> Call:
        """The call of an external predicate or a built-in, checked as far as constants allow."""
        builtin, show = find_builtin(name), self._schema.show
        if builtin is None or not builtin.accepts(len(arguments)):
            if self._is_external(name):
                return Call(name, arguments)
            if builtin is not None:
                problem = arity_problem(builtin.arity, len(arguments))
                raise MalformedRule(f"{show(name)} {problem}", name)
            raise Unusable(
                f"unknown built-in {show(name)}{self._nearest_builtin(name)}; externals can "
                "supply one that only tests"
            )
        specialised = builtin.specialised(arguments, self._environment)
        if not self._is_external(name) and (problem := specialised.problem(_constants(arguments))):
            raise Unusable(f"{show(name)}: {problem}")
        return Call(name, arguments, None if specialised is builtin else specialised)

    def is_ordinary(self, predicate: Predicate) -> bool:
        """Whether its atoms stay as they are, and no stage gives its name a meaning."""
        if is_reserved(predicate.name) and predicate.name not in (RDFS.label, RDFS.comment):
            return False
        atom = Atom(predicate.name, (Variable("x"),) * predicate.arity)
        try:
            return self._atom(atom) == atom
        except Unreadable:
            return False

    def _is_external(self, name: Term) -> bool:
        return name in self._externals or self._schema.is_set(name, WORL.external)

    def _nearest_builtin(self, name: Term) -> str:
        library = next((it for it in LIBRARIES if name in it), None)
        similar = library and nearest(name, (library[it] for it in builtins_by_name(library)))
        return f" (the nearest is {self._schema.show(similar)})" if similar else ""

    def _formula(self, call: Call) -> Call:
        """The call of an expression, with the functions that it names by IRI checked."""
        from worl_rdf.values.expressions import Formula, applications_in

        assert isinstance(call.specialised, Formula)
        externals = set()
        for name, operands in applications_in(call.specialised.expression):
            if name.startswith("<") and name.endswith(">") and len(name) > 2:
                if self._is_external(name):
                    externals.add(name)
                else:
                    self._check_function(name, len(operands))
        formula = replace(call.specialised, externals=frozenset(externals))
        if problem := formula.problem(_constants(call.arguments)):
            raise Unusable(problem)
        return replace(call, specialised=formula.specialised(call.arguments, self._environment))

    def _check_function(self, name: Term, given: int) -> None:
        """A cast is a function, and so is a built-in that computes one result from the others."""
        from worl_rdf.values.expressions import can_cast_to

        builtin, shown = find_builtin(name), self._schema.show(name)
        if can_cast_to(name):
            problem = arity_problem((1, 1), given)
        elif builtin is None:
            remedy = "give it in externals, or if it is a class or a property, make it a condition"
            cause = f"unknown function {shown}{self._nearest_builtin(name)}; {remedy}"
            raise MalformedRule(cause, name)
        else:
            least, most = builtin.arity
            problem = arity_problem((least - 1, most - (most != UNBOUNDED)), given)
            is_function = builtin.can_solve((False, *[True] * (least - 1)))
            if not is_function or name in _NOT_FUNCTIONS or name in SWRLX:
                problem = "cannot stand in an expression; write it as an atom, with all arguments"
        if problem:
            raise MalformedRule(f"{shown} {problem}", name)

    def _condition(self, condition: RuleCondition) -> RuleCondition:
        if not isinstance(condition, Member) and (conjunction := conjunction_in(condition)):
            return with_atom(condition, replace(conjunction, body=self.body(conjunction.body)))
        match condition:
            case Atom():
                return self._atom(condition)
            case Call(name) if name == EXPRESSION:
                return self._formula(condition)
            case Call(name, arguments) if name != NODE:
                return self.call(name, arguments)
            case InRange(data_range, arguments):
                return InRange(self._range(data_range), arguments)
            case Not(Atom(OWL.topObjectProperty)) | Count(_, _, Atom(OWL.topObjectProperty)):
                raise Unusable(
                    "the top property relates everything, so it is not negated or counted"
                )
            case Count(_, _, atom):
                counted = self._atom(atom)
                if not isinstance(counted, Atom):
                    counted = Conjunction.of(variables_of([atom]), [counted])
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
            cause = "a built-in, an external predicate or a datatype cannot be a head"
            raise MalformedRule(cause, getattr(head, "name", None))
        return resolved

    def _atom(self, atom: Atom) -> Atom | Equal | InRange | Call | Member:
        name, arguments = atom.name, atom.arguments
        if name == WORL.mayBeUnnamed:
            raise WorlFault("worl:mayBeUnnamed can only be a condition of a rule, with no `not`")
        if is_worl_term(name):
            raise WorlFault(f"{self._schema.show(name)} is not a predicate")
        is_binary = name in (OWL.sameAs, OWL.differentFrom, OWL.topObjectProperty, RDF.type)
        if is_binary and len(arguments) != 2:
            problem = arity_problem((2, 2), len(arguments))
            raise MalformedRule(f"{self._schema.show(name)} {problem}", name)
        if name == OWL.topDataProperty:
            self._expressions.role(name)  # Raises `Unusable`, with the reason.
        is_library = name in SWRLB or name.startswith(_BUILT_IN_LIBRARIES)
        if (is_library and not _is_temporal_vocabulary(name)) or self._is_external(name):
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


def _constants(arguments: Iterable[Argument]) -> tuple[Term | None, ...]:
    return tuple(None if isinstance(item, Variable) else item for item in arguments)


def _is_temporal_vocabulary(name: Term) -> bool:
    """Besides built-ins, their namespace has classes, and properties such as `hasTime`."""
    return name in TEMPORAL and re.match("has[A-Z]|[A-Z]", TEMPORAL.name_of(name)) is not None


def _counts(conditions: Iterable[RuleCondition]) -> Iterator[Count]:
    for condition in conditions:
        inner = condition.operand if isinstance(condition, Not) else condition
        if isinstance(inner, Count):
            yield inner
