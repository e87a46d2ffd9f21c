"""Atoms and the other literals that make up the bodies and heads of rules and clauses.

A literal in a body is a `Condition`, and one in a head is a `Head`. In the terms of section 2 of
the WORL paper:

- `Atom` is an atom of a defined predicate (DPreds): a concept name (CNames), a role name (RNames)
  or an ordinary predicate (OPreds). `Equal` is an atom of the equality predicate.
- `Compare`, `InRange` and `Call` are atoms of external checkable predicates (ECPreds), whose
  meaning is fixed.
- `Not` is ¬.

`Count`, `SpanningPairs` and `Falsum` are our additions. The paper gives each argument the type of
individuals (IType) or of literals (LType); here arguments have no declared type.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple, Protocol, TypeAlias, TypeVar

from worl_rdf.terms import AUX, Argument, Term, Variable
from worl_rdf.values import DataRange


class Predicate(NamedTuple):
    """A defined predicate: a name with an arity. The same IRI at another arity is another one."""

    name: Term
    arity: int

    @property
    def is_helper(self) -> bool:
        """Whether it is in the `aux:` namespace of internal predicates, which are never written."""
        return self.name in AUX


_predicate = lru_cache(maxsize=1 << 14)(Predicate)


@dataclass(frozen=True, slots=True)
class Atom:
    """`:C(?x)`, `:r(?x, ?y)`, or an ordinary predicate of any arity."""

    name: Term
    arguments: tuple[Argument, ...]
    predicate: Predicate = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "predicate", _predicate(self.name, len(self.arguments)))


@dataclass(frozen=True, slots=True)
class Equal:
    """`?x = ?y`: the same individual, or literals of equal value. Either side binds the other."""

    arguments: tuple[Argument, Argument]


@dataclass(frozen=True, slots=True)
class Compare:
    """`?p < ?q`, and likewise `<=`, `>` and `>=`."""

    operator: str
    arguments: tuple[Argument, Argument]


@dataclass(frozen=True, slots=True)
class InRange:
    """`?v in xsd:integer[>= 45]`: the argument is provably a value of the data range."""

    data_range: DataRange
    arguments: tuple[Argument]


@dataclass(frozen=True, slots=True)
class Call:
    """An atom of a SWRL built-in, or of an external predicate that the caller supplies."""

    name: Term
    arguments: tuple[Argument, ...]


@dataclass(frozen=True, slots=True)
class Count:
    """`atLeast(3, ?y, :r(?x, ?y))`: the atom holds for 3 values of ?y, no two provably equal.

    The counted variable ?y is local. The atom's other arguments are this condition's `arguments`,
    and it binds the variables among them.
    """

    minimum: int
    counted: Variable
    atom: Atom

    @property
    def arguments(self) -> tuple[Argument, ...]:
        return tuple(argument for argument in self.atom.arguments if argument != self.counted)


@dataclass(frozen=True, slots=True)
class SpanningPairs:
    """Pairs of values, `counted` and `other`, that both satisfy the atom in `counted`'s place.

    It stands for `B(x̄, y), B(x̄, z)` in a clause that concludes `y = z`. Equality is transitive,
    so it need not match all pairs: for each x̄ it gives only enough pairs to connect the values.
    `datalog.equality` introduces it, and no user can write it.
    """

    counted: Variable
    other: Variable
    atom: Atom

    @property
    def arguments(self) -> tuple[Argument, ...]:
        return (*self.atom.arguments, self.other)


@dataclass(frozen=True, slots=True)
class Not:
    """Negation as failure."""

    operand: Atom | Equal | Compare | InRange | Call | Count

    @property
    def arguments(self) -> tuple[Argument, ...]:
        return self.operand.arguments


@dataclass(frozen=True, slots=True)
class Falsum:
    """`false` as a head, which makes the clause a constraint.

    Each match of the body is a violation, and the arguments are the terms that its report names.
    """

    arguments: tuple[Argument, ...] = ()


Condition: TypeAlias = Atom | Equal | Compare | InRange | Call | Count | SpanningPairs | Not


Head: TypeAlias = Atom | Equal | Falsum


_Literal = TypeVar("_Literal", bound=Condition | Head)


class _HasArguments(Protocol):
    @property
    def arguments(self) -> tuple[Argument, ...]: ...


def variables_of(literals: Iterable[_HasArguments]) -> list[Variable]:
    """The variables of the literals, in order of first appearance."""
    arguments = (argument for literal in literals for argument in literal.arguments)
    return list(dict.fromkeys(item for item in arguments if isinstance(item, Variable)))


def substitute(literal: _Literal, values: Mapping[Variable, Argument]) -> _Literal:
    """The literal with variables replaced by `values`. A counted variable is local, and stays."""
    if isinstance(literal, Not):
        return replace(literal, operand=substitute(literal.operand, values))
    if isinstance(literal, Count | SpanningPairs):
        outer = {name: value for name, value in values.items() if name != literal.counted}
        return replace(literal, atom=substitute(literal.atom, outer))
    arguments = tuple(
        values.get(item, item) if isinstance(item, Variable) else item for item in literal.arguments
    )
    return replace(literal, arguments=arguments)  # type: ignore[arg-type]


def atom_of(condition: Condition) -> Atom | None:
    """The atom whose facts the condition reads, under any negation or count; else None."""
    inner = condition.operand if isinstance(condition, Not) else condition
    if isinstance(inner, Count | SpanningPairs):
        return inner.atom
    return inner if isinstance(inner, Atom) else None


def is_monotonic(condition: Condition) -> bool:
    """Whether the condition, once true, stays true when facts and equalities are added."""
    if isinstance(condition, Not):
        return isinstance(condition.operand, Compare | InRange | Call)
    return not isinstance(condition, Count)
