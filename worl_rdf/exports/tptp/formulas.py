"""Translates normalised axioms and rules to TPTP formulas, by OWL 2's Direct Semantics.

First-order logic has one domain, so the predicate `individual` marks the object domain, and all
else is a data value. `named` marks the individuals that keys and nominal schemas range over.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from worl_rdf.datalog import computed_variables
from worl_rdf.exports.body_rewrites import as_call, as_range_test
from worl_rdf.exports.identifiers import NameTable
from worl_rdf.exports.job import Inexpressible
from worl_rdf.exports.tptp.symbols import Symbols, applied
from worl_rdf.syntax import (
    THING,
    And,
    Atom,
    Axiom,
    Call,
    Compare,
    Complement,
    DifferentIndividuals,
    DisjointClasses,
    DisjointProperties,
    Equal,
    Exactly,
    Falsum,
    Filler,
    HasKey,
    HasSelf,
    HasValue,
    InRange,
    Max,
    Member,
    Min,
    Named,
    NegativeAssertion,
    OneOf,
    Only,
    Or,
    Role,
    Rule,
    RuleCondition,
    RuleHead,
    Some,
    SubClassOf,
    SubPropertyOf,
    variables_of,
)
from worl_rdf.terms import OWL, RDFS, Argument, Term, Variable
from worl_rdf.translate import rule_variables
from worl_rdf.values import ANY_LITERAL, DataAnd, DataNot, DataOneOf, DataOr, DataRange, Datatype

TRUE, FALSE = "$true", "$false"

_MOST_COUNTED = 300
_LARGEST_TABLE = 100_000
_SORTS = {OWL.Thing: "individual", RDFS.Resource: "individual", OWL.NamedIndividual: "named"}
_EMPTY = (OWL.Nothing, OWL.bottomObjectProperty, OWL.bottomDataProperty)
_OPERATORS = {OWL.sameAs: "=", OWL.differentFrom: "!="}


def all_of(formulas: Iterable[str]) -> str:
    return _joined(" & ", formulas, TRUE)


def any_of(formulas: Iterable[str]) -> str:
    return _joined(" | ", formulas, FALSE)


def implies(premises: Iterable[str], conclusion: str) -> str:
    premise = all_of(premises)
    return conclusion if premise == TRUE else f"({premise} => {conclusion})"


def quantified(quantifier: str, variables: Sequence[str], formula: str) -> str:
    return f"{quantifier} [{', '.join(variables)}] : {formula}" if variables else formula


def _joined(connective: str, formulas: Iterable[str], neutral: str) -> str:
    parts = [formula for formula in dict.fromkeys(formulas) if formula != neutral]
    return f"({connective.join(parts)})" if len(parts) > 1 else parts[0] if parts else neutral


def atom(symbols: Symbols, name: Term, *arguments: str) -> str:
    """An atomic formula. OWL's built-in names become `$false`, sort predicates or (in)equality."""
    if name in _EMPTY:
        return FALSE
    if name in _SORTS and len(arguments) == 1:
        return applied(_SORTS[name], *arguments)
    if name == OWL.topObjectProperty:
        return all_of(f"individual({argument})" for argument in arguments)
    if name in _OPERATORS and len(arguments) == 2:
        return f"({arguments[0]} {_OPERATORS[name]} {arguments[1]})"
    return applied(symbols.predicate(name, len(arguments)), *arguments)


class AxiomTranslator:
    """Translates one axiom; the next needs a new instance, with its own variables.

    `has_literals` tells whether a property may have literals as values. `literal_count` is the
    number of literals in the input, which decides whether a built-in can be tabulated.
    """

    def __init__(
        self, symbols: Symbols, has_literals: Callable[[Term], bool], literal_count: int
    ) -> None:
        self._symbols = symbols
        self._has_literals = has_literals
        self._literal_count = literal_count
        self._variables = NameTable()
        self._schemas: dict[str, None] = {}

    def formula(self, axiom: Axiom) -> str:
        """The axiom as a closed formula. It may raise `Inexpressible`."""
        variables, premises, conclusion = self._implication(axiom)
        premises += (f"named({name})" for name in self._schemas)
        variables = list(dict.fromkeys([*variables, *self._schemas]))
        return quantified("!", variables, implies(premises, conclusion))

    def _implication(self, axiom: Axiom) -> tuple[list[str], list[str], str]:
        """The axiom's universally quantified variables, its premises and its conclusion."""
        if isinstance(axiom, Rule):
            variables = list(map(self._term, rule_variables([*axiom.body, *axiom.heads])))
            _require_no_new_values(axiom)
            premises = [formula for item in axiom.body for formula in self._condition(item)]
            return variables, premises, all_of(map(self._literal, axiom.heads or [Falsum()]))
        x, fresh = self._variables.fresh("X"), self._variables.fresh
        match axiom:
            case SubClassOf(OneOf((str(member),)), sup):
                return [], [], self._concept(sup, self._term(member))
            case SubClassOf(sub, sup):
                return [x], [f"individual({x})", self._concept(sub, x)], self._concept(sup, x)
            case SubPropertyOf(chain, role):
                nodes = [x, *(fresh("Y") for _ in chain)]
                steps = list(map(self._role, chain, nodes, nodes[1:]))
                return nodes, steps, self._role(role, x, nodes[-1])
            case DisjointClasses(operands):
                return (
                    [x],
                    [f"individual({x})"],
                    _one_at_most(self._concept(it, x) for it in operands),
                )
            case DisjointProperties(roles):
                y = fresh("Y")
                return [x, y], [], _one_at_most(self._role(role, x, y) for role in roles)
            case NegativeAssertion(role, subject, value):
                return [], [], "~ " + self._role(role, self._term(subject), self._term(value))
            case DifferentIndividuals(individuals):
                return [], [], self._different(list(map(self._term, individuals)))
            case HasKey(concept, roles):
                pair, values = [x, fresh("X")], [fresh("Y") for _ in roles]
                premises = [f"named({it}) & {self._concept(concept, it)}" for it in pair]
                for role, value in zip(roles, values, strict=True):
                    premises += (self._role(role, owner, value) for owner in pair)
                    premises.append(implies([f"individual({value})"], f"named({value})"))
                return pair + values, premises, f"({x} = {pair[1]})"
        raise TypeError(axiom)

    def _different(self, terms: Sequence[str]) -> str:
        if len(terms) <= _MOST_COUNTED:
            return all_of(f"({left} != {right})" for left, right in combinations(terms, 2))
        # A function that maps each term to its own distinct object says the same in linear space.
        tag = self._symbols.fresh("position")
        return all_of(f'({tag}({term}) = "#{number}")' for number, term in enumerate(terms))

    def _concept(self, concept: Filler, x: str) -> str:
        """The formula which says that `x` is in the concept or data range."""
        match concept:
            case DataRange():
                return self._data_range(concept, x)
            case Named(name):
                return atom(self._symbols, name, x)
            case OneOf(members):
                return any_of(f"({x} = {self._nominal(member)})" for member in members)
            case And(operands):
                return all_of(self._concept(operand, x) for operand in operands)
            case Or(operands):
                return any_of(self._concept(operand, x) for operand in operands)
            case Complement(operand):
                return "~ " + self._concept(operand, x)
            case HasValue(role, value):
                return self._role(role, x, self._nominal(value))
            case HasSelf(role):
                return self._role(role, x, x)
            case Some(role, filler):
                return self._at_least(1, role, filler, x)
            case Only(role, filler):
                y = self._variables.fresh("Y")
                step = [self._role(role, x, y), self._sort(role, filler, y)]
                return quantified("!", [y], implies(step, self._filler(filler, y)))
            case Min(count, role, filler):
                return self._at_least(count, role, filler, x)
            case Max(count, role, filler):
                return "~ " + self._at_least(count + 1, role, filler, x)
            case Exactly(count, role, filler):
                halves = Min(count, role, filler), Max(count, role, filler)
                return self._concept(And(halves), x)
        raise TypeError(concept)

    def _at_least(self, count: int, role: Role, filler: Filler, x: str) -> str:
        if count > _MOST_COUNTED:
            raise Inexpressible(f"a cardinality above {_MOST_COUNTED} makes too large a formula")
        witnesses = [self._variables.fresh("Y") for _ in range(count)]
        claims = [
            claim
            for y in witnesses
            for claim in (
                self._role(role, x, y),
                self._sort(role, filler, y),
                self._filler(filler, y),
            )
        ]
        claims += (f"({left} != {right})" for left, right in combinations(witnesses, 2))
        return quantified("?", witnesses, all_of(claims))

    def _sort(self, role: Role, filler: Filler, y: str) -> str:
        """The formula that makes the successor `y` a data value or an individual, as `filler` asks.

        An undeclared property can have both, and an unqualified restriction then covers both.
        """
        if isinstance(filler, DataRange):
            return f"~ individual({y})"
        is_open = filler == THING and not role.is_inverse and self._has_literals(role.name)
        return TRUE if is_open else f"individual({y})"

    def _filler(self, filler: Filler, y: str) -> str:
        return TRUE if filler == THING else self._concept(filler, y)

    def _data_range(self, data_range: DataRange, x: str) -> str:
        is_value = f"~ individual({x})"
        match data_range:
            case Datatype() if data_range == ANY_LITERAL:
                return is_value
            case DataOneOf(values):
                return any_of(f"({x} = {self._term(value)})" for value in values)
            case DataAnd(operands):
                return all_of(self._data_range(operand, x) for operand in operands)
            case DataOr(operands):
                return any_of(self._data_range(operand, x) for operand in operands)
            case DataNot(operand):
                return all_of([is_value, "~ " + self._data_range(operand, x)])
        return applied(self._symbols.data_range(data_range), x)

    def _condition(self, condition: RuleCondition) -> list[str]:
        """The formulas for one condition of a rule's body.

        Class expressions and `owl:differentFrom` are guarded by `individual`, since a complement or
        an inequality would otherwise hold of data values too.
        """
        individuals: Sequence[Argument] = ()
        if isinstance(condition, Member):
            individuals = [condition.argument]
        elif isinstance(condition, Atom) and condition.name == OWL.differentFrom:
            individuals = condition.arguments
        return [*(f"individual({self._term(it)})" for it in individuals), self._literal(condition)]

    def _literal(self, literal: RuleCondition | RuleHead) -> str:
        match literal:
            case Member(concept, argument):
                return self._concept(concept, self._term(argument))
            case Atom(name, arguments):
                return atom(self._symbols, name, *map(self._term, arguments))
            case Equal(arguments):
                return atom(self._symbols, OWL.sameAs, *map(self._term, arguments))
            case InRange(data_range, (argument,)):
                return self._data_range(data_range, self._term(argument))
            case Compare() | Call():
                test = as_range_test(literal)
                return self._literal(test) if test else self._tabulated(as_call(literal))
            case Falsum():
                return FALSE
        raise TypeError(literal)

    def _tabulated(self, call: Call) -> str:
        """A built-in as an atom, whose true instances over the input's literals will be listed."""
        variables = variables_of([call])
        if self._literal_count ** len(variables) > max(_LARGEST_TABLE, self._literal_count):
            raise Inexpressible("there are too many literals to list those that pass its built-in")
        return applied(self._symbols.test(call), *map(self._term, variables))

    def _role(self, role: Role, subject: str, value: str) -> str:
        pair = (value, subject) if role.is_inverse else (subject, value)
        return atom(self._symbols, role.name, *pair)

    def _nominal(self, argument: Argument) -> str:
        if isinstance(argument, Variable):
            self._schemas[self._term(argument)] = None
        return self._term(argument)

    def _term(self, argument: Argument) -> str:
        if isinstance(argument, Variable):
            return self._variables.variable(argument)
        return self._symbols.constant(argument)


def _one_at_most(formulas: Iterable[str]) -> str:
    return all_of(f"~ ({first} & {second})" for first, second in combinations(formulas, 2))


def _require_no_new_values(rule: Rule) -> None:
    """Raise `Inexpressible` if a built-in of the rule binds a variable."""
    body = [
        Atom(OWL.Thing, (item.argument,)) if isinstance(item, Member) else item
        for item in rule.body
    ]
    if any(isinstance(body[position], Call) for position in computed_variables(body).values()):
        raise Inexpressible("its built-in computes a value, which first-order logic cannot")
