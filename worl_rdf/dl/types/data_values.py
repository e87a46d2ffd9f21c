"""Finds unnamed data values, among the cells into which the data ranges divide all values.

Data properties form a *family* if inclusions or disjointness connect them. Only within a family can
it matter whether two values are the same, so each family has cells of its own.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_
from typing import NamedTuple

from worl_rdf.datalog import reachable
from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.nogoods import Cause, Nogood, role_clash, serving
from worl_rdf.dl.types.roles import Label
from worl_rdf.dl.types.theory import THING, Restriction, Theory, ValueRule
from worl_rdf.dl.types.type_solver import Type, Witness
from worl_rdf.terms import RDFS, Term
from worl_rdf.values import (
    ANY_LITERAL,
    DataNot,
    DataOneOf,
    DataRange,
    Restricted,
    contains,
    datatypes_in,
    has_known_value,
)
from worl_rdf.values.partition import Partition

_EVERY_CELL = -1


@dataclass(frozen=True, eq=False, slots=True)
class CellLimit(Restriction):
    """A finite cell has only `count` values. In place of a role it has the family."""

    partition: Partition
    cell: int

    def holds(self, value: Term) -> bool:
        return self.partition.number_of(value) == self.cell


class _Constraint(NamedTuple):
    cells: int
    data_range: DataRange
    cause: Cause


class _Rules(NamedTuple):
    """The value rules that apply to one parent's edge, each with its role and its constraint."""

    stated: list[tuple[int, ValueRule]]
    constraints: list[_Constraint]
    cells: int


class DataValues:
    """`externals` decide membership in the user's datatypes, for literals."""

    def __init__(
        self, theory: Theory, externals: Mapping[Term, Callable[[Term], bool]], budget: Budget
    ) -> None:
        self._theory = theory
        self._externals = externals
        self._budget = budget
        self._families: dict[int, int] = {}
        self._stated: defaultdict[int, dict[DataRange, None]] = defaultdict(dict)
        self._known_ranges = 0
        self._partitions: dict[tuple[int, tuple[DataRange, ...]], Partition] = {}
        self._limits: dict[tuple[Partition, int], CellLimit] = {}
        self._memberships: dict[tuple[DataRange, Term], bool | None] = {}
        self._latest: tuple[object, _Rules] | None = None
        self.unanalysed: dict[Term, None] = {}
        """The facets and datatypes that an unnamed value was assumed to meet, with no check."""

    def family(self, role: int) -> int:
        if role not in self._families:
            self._find_families()
        return self._families.setdefault(role, role)

    def take_in_ranges(self) -> None:
        """Let the theory's ranges divide the cells. One that comes later does so only when used."""
        for role, data_range in self._theory.data_ranges[self._known_ranges :]:
            self._stated[self.family(role)][data_range] = None
        self._known_ranges = len(self._theory.data_ranges)
        self._partitions.clear()

    def ranges(self, role: int) -> list[DataRange]:
        """Those of the role's family."""
        return list(self._stated[self.family(role)])

    def partition(self, role: int, owner: Type | None = None) -> Partition:
        family = self.family(role)
        later: tuple[DataRange, ...] = ()
        if owner and self._known_ranges < len(self._theory.data_ranges):
            rules = (
                it
                for at, own in self._theory.value_rules.items()
                if self.family(at) == family
                for it in own
            )
            used = (it.data_range for it in rules if it.literal in owner.atoms)
            later = tuple(it for it in used if it not in self._stated[family])
        if (family, later) not in self._partitions:
            partition = self._partitions[family, later] = Partition([*self._stated[family], *later])
            self._budget.spend(4 * len(partition.cells))
        return self._partitions[family, later]

    def samples(self, roles: Sequence[int], stated: Iterable[Term]) -> Iterator[Term | None]:
        """A value from each set that neither the axioms nor these literals can tell apart.

        The last item is None if there may be a set for which no literal is known.
        """
        families = set(map(self.family, roles))
        edges = self._theory.edges.values()
        literals = [
            it for role, it in edges if isinstance(it, str) and self.family(role) in families
        ]
        listed = DataOneOf(tuple(filter(has_known_value, (*literals, *stated))))
        partition = Partition([*(it for role in roles for it in self.ranges(role)), listed])
        self._budget.spend(4 * len(partition.cells))
        found = [next(iter(cell.members()), None) for cell in partition.cells]
        yield from filter(None, found)
        if None in found or partition.open:
            yield None

    def contains(self, data_range: DataRange, value: Term) -> bool | None:
        if (data_range, value) not in self._memberships:
            self._memberships[data_range, value] = contains(data_range, value, self._externals)
        return self._memberships[data_range, value]

    def rules(self, label: Label) -> Iterator[tuple[int, ValueRule]]:
        rules = self._theory.value_rules
        return ((role, it) for role in sorted(label) for it in rules.get(role, ()))

    def refusing(self, owner: Type, label: Label, value: Term) -> Iterator[int]:
        """The owner's literals that rule out this value."""
        for _, (literal, data_range) in self.rules(label):
            if owner.has(literal) and self.contains(data_range, value) is False:
                yield literal

    def witness(
        self, parent: Type, needs: Sequence[Restriction], avoided: Sequence[Restriction]
    ) -> Witness | list[Nogood]:
        """A value that serves the needs, and that the avoided limits do not count."""
        roles = self._theory.roles
        label, partition = (
            roles.label(it.role for it in needs),
            self.partition(needs[0].role, parent),
        )
        if nogoods := role_clash(label, needs, roles):
            return nogoods
        required = list(self._required(needs, avoided, partition))
        rules = self._rules_of(parent, label, partition)
        self._budget.spend()
        cells = rules.cells & _common(required)
        if not cells:
            return self._nogoods(needs, required, rules)
        for constraint in (*required, *rules.constraints) if partition.open else ():
            names = map(_name_of, partition.unreliable_tests(constraint.data_range))
            self.unanalysed.update(dict.fromkeys(names))
        first = cells & -cells
        number = (first.bit_length() - 1) % len(partition.cells)
        limits = parent.limits(label, self._theory)
        limits = [
            it for it in limits if it not in avoided and partition.mask_of(_range(it)) & first
        ]
        if partition.cells[number].size < float("inf"):
            limits.append(self._limit(partition, number, self.family(needs[0].role)))
        return Witness(label, partition.cells[number], limits)

    def _required(
        self, needs: Sequence[Restriction], avoided: Sequence[Restriction], partition: Partition
    ) -> Iterator[_Constraint]:
        for need in needs:
            yield _Constraint(partition.mask_of(_range(need)), _range(need), (need,))
        for limit in avoided:
            if isinstance(limit, CellLimit):
                yield _Constraint(~partition.mask_of_cell(limit.cell), ANY_LITERAL, (limit,))
            elif served := serving(limit.role, needs, self._theory.roles):
                outside = DataNot(_range(limit))
                yield _Constraint(partition.mask_of(outside), outside, (limit, served))

    def _rules_of(self, parent: Type, label: Label, partition: Partition) -> _Rules:
        """The latest are kept, since one parent asks for many values in a row."""
        key = parent, label, partition, len(self._theory.data_ranges)
        if self._latest is None or self._latest[0] != key:
            rules = [(role, it) for role, it in self.rules(label) if parent.has(it.literal)]
            constraints = [
                _Constraint(partition.mask_of(it.data_range), it.data_range, (it.literal,))
                for _, it in rules
            ]
            self._budget.spend(len(rules) // 20)
            self._latest = key, _Rules(rules, constraints, _common(constraints))
        return self._latest[1]

    def _nogoods(
        self, needs: Sequence[Restriction], required: list[_Constraint], rules: _Rules
    ) -> list[Nogood]:
        """Firm constraints come from what the parent has, and denials from what it lacks."""
        self._budget.spend(len(rules.constraints) // 20)
        firm = list(required)
        denials: list[_Constraint] = []
        for (role, rule), it in zip(rules.stated, rules.constraints, strict=True):
            need = serving(role, needs, self._theory.roles)
            caused = _Constraint(it.cells, it.data_range, (*it.cause, *filter(None, [need])))
            (firm if rule.literal > 0 else denials).append(caused)
        # Each denial that fails on its own is a literal that the parent must have.
        allowed = _common(firm)
        alone = [[*firm, it] for it in denials if allowed and not allowed & it.cells]
        return list(map(_nogood, alone or [[*firm, *denials]]))

    def _limit(self, partition: Partition, cell: int, family: int) -> CellLimit:
        if (partition, cell) not in self._limits:
            size = int(partition.cells[cell].size)
            number = self._theory.restriction(THING, size, family, ANY_LITERAL).number
            limit = CellLimit(number, THING, size, family, ANY_LITERAL, partition, cell)
            self._limits[partition, cell] = limit
        return self._limits[partition, cell]

    def _find_families(self) -> None:
        roles = self._theory.roles
        related: defaultdict[int, list[int]] = defaultdict(list)
        for role in roles.data_roles():
            for other in (*roles.above(role), *roles.disjoint_from(role)):
                related[role].append(other)
                related[other].append(role)
        for role in sorted(related):
            if role not in self._families:
                family = reachable([role], related.__getitem__)
                known = (self._families[it] for it in sorted(family) if it in self._families)
                self._families.update(dict.fromkeys(family, next(known, role)))


def _range(restriction: Restriction) -> DataRange:
    assert isinstance(restriction.filler, DataRange)
    return restriction.filler


def _name_of(test: DataRange) -> Term:
    return (
        test.facets[0][0]
        if isinstance(test, Restricted)
        else [*datatypes_in(test), RDFS.Literal][0]
    )


def _common(constraints: Sequence[_Constraint]) -> int:
    return reduce(and_, (it.cells for it in constraints), _EVERY_CELL)


def _nogood(constraints: Sequence[_Constraint]) -> Nogood:
    """The nogood for a minimal subset of constraints that leave no cell."""
    before = [_EVERY_CELL]
    for constraint in constraints:
        before.append(before[-1] & constraint.cells)
    kept, cells = [], _EVERY_CELL
    for at in reversed(range(len(constraints))):
        if before[at] & cells:
            kept.append(constraints[at].cause)
            cells &= constraints[at].cells
    return Nogood.of(kept)
