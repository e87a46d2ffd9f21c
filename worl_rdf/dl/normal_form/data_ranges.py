"""Adds rules for subsumption and disjointness between the data ranges that apply to one value.

The calculus treats a data value as a successor, and a data range as an atom. Literals and intervals
of numbers, of which there may be very many, are related by their values; other ranges are compared
in pairs. The rules do not capture every interaction of ranges, so the existentials for which they
may fall short are reported.
"""

from collections import defaultdict
from collections.abc import Iterator

from worl_rdf.dl.normal_form.atoms import BOTTOM, TOP
from worl_rdf.dl.normal_form.intervals import relate_intervals
from worl_rdf.dl.normal_form.theory import Theory
from worl_rdf.syntax import HasValue, Max, Only, Role, is_data_restriction
from worl_rdf.terms import OWL, RDF, XSD, Term
from worl_rdf.values import (
    DataAnd,
    DataOneOf,
    DataRange,
    Datatype,
    Restricted,
    are_disjoint,
    exact_interval,
    has_known_value,
    is_subrange,
)

_MAX_COMPARISONS = 10_000
"""For one property, not counting those with a datatype. Beyond it, the property is reported."""

# So few values that a cardinality or a list of cases may use them all up.
_SMALL = (XSD.boolean, XSD.byte, XSD.unsignedByte, XSD.short, XSD.unsignedShort)

_CONVEX_IN_XSD = """decimal integer nonNegativeInteger string normalizedString token Name NCName
    NMTOKEN hexBinary base64Binary anyURI dateTime dateTimeStamp"""
_CONVEX = frozenset(
    Datatype(name)
    for name in (
        *(RDF.PlainLiteral, RDF.XMLLiteral, OWL.real, OWL.rational),
        *(XSD[name] for name in _CONVEX_IN_XSD.split()),
    )
)
"""The datatypes of OWL 2 EL. Each has infinitely many values outside all the narrower ones."""


def relate_data_ranges(theory: Theory) -> set[int]:
    """Add the rules, and return the data existentials whose choice of value may still matter."""
    restrictions: defaultdict[Term, list[int]] = defaultdict(list)
    for atom in theory.stated:
        if is_data_restriction(meaning := theory.atoms.meanings[atom]):
            restrictions[meaning.role.name].append(atom)
    bounded = {at_most.role.name for at_most in theory.at_most.values()}
    above = {name: {role.name for role in theory.roles.supers(Role(name))} for name in restrictions}
    barred = _barring_values(theory)
    unsettled: set[int] = set()
    for name, atoms in restrictions.items():
        related = sorted(_sharing_a_value(name, above, bounded))
        value = _Value(theory, [atom for key in related for atom in restrictions.get(key, ())])
        existentials = [atom for atom in atoms if atom in theory.existentials]
        # A probe gives every property a value, but one with no existential is not reported.
        if not value.relate(is_barred=not barred.isdisjoint(related)):
            unsettled.update(existentials)
        value.keep_literals_apart(bounded.intersection(related))
        value.conclude_forced_literals([atom for atom in existentials if atom in theory.unnamed])
    for name in sorted(bounded & {it for supers in above.values() for it in supers}):
        _allow_one_value(theory, Role(name))
    return unsettled


def _allow_one_value(theory: Theory, role: Role) -> None:
    """Where the role has at most one value, the `hasValue`s below it exclude each other."""
    maxima = [it for it in theory.at_most.values() if (it.role, it.filler) == (role, TOP)]
    by_literal: defaultdict[int, int] = defaultdict(theory.atoms.fresh)
    for atom in sorted(theory.values) if maxima else ():
        own_role, literal = theory.existentials[atom]
        path = theory.roles.supers(own_role).get(role)
        if path is not None and _is_literal(theory.atoms.meanings[literal]):
            theory.add((atom,), by_literal[literal], path)
    if len(by_literal) > 1:
        has_one_value = theory.atoms.fresh()
        for maximum in maxima:
            theory.add((maximum.holder,), has_one_value, (maximum.origin,))
        theory.exclude_each_other(list(by_literal.values()), (), where=has_one_value)


def _barring_values(theory: Theory) -> set[Term]:
    """The properties for which a negative assertion, a key, a disjointness or an at-most
    restriction on the inverse may rule out a value."""
    taken = {at_most.role for at_most in theory.at_most.values() if at_most.role.is_inverse}
    return {role.name for role in theory.denied | taken}


def _sharing_a_value(name: Term, above: dict[Term, set[Term]], bounded: set[Term]) -> set[Term]:
    """The properties that a value of this one may have, also by being merged with another."""
    related, size = set(above[name]), 0
    while size < len(related) and (shared := related & bounded):
        size = len(related)
        related.update(*(names for names in above.values() if not shared.isdisjoint(names)))
    return related


class _Value:
    """The ranges that a value may be required to be in, and those that it is tested for."""

    def __init__(self, theory: Theory, restrictions: list[int]) -> None:
        self._theory = theory
        self._required: dict[int, DataRange] = {}
        self._tested: dict[int, DataRange] = {}
        self._forced: dict[int, DataRange] = {}
        """The literals that a value may be confined to, though no `hasValue` states them."""
        self._is_counted = any(atom in theory.several for atom in restrictions)
        self._has_other_maximum = False
        for atom in restrictions:
            meaning, (kid,) = theory.atoms.meanings[atom], theory.atoms.kids[atom]
            if isinstance(meaning, Max) and atom in theory.right:
                self._has_other_maximum |= meaning.count > 1 or kid != TOP
            parts = dict(self._conjuncts(kid))
            if atom in theory.right and not isinstance(meaning, Max):
                self._required |= parts
                if not isinstance(meaning, HasValue):
                    self._forced |= {it: part for it, part in parts.items() if _is_literal(part)}
            if atom in theory.left and not isinstance(meaning, Only):
                self._tested |= parts

    def relate(self, *, is_barred: bool) -> bool:
        """Add the rules. True if they are complete: some value is in only the derived ranges."""
        ranges = self._required | self._tested
        literals = {atom for atom, data_range in ranges.items() if _is_literal(data_range)}
        sources = [item for atom, item in self._required.items() if atom not in literals]
        decided = self._compare_all(literals)
        may_run_out = is_barred or self._is_counted or not literals.isdisjoint(self._tested)
        return (
            decided
            and not self._has_other_maximum
            and not (self._is_counted and not literals.isdisjoint(self._required))
            and all(isinstance(item, Datatype) for item in sources)
            and not (may_run_out and any(Datatype(name) in sources for name in _SMALL))
            and not any(self._theory.atoms.kids[atom] for atom in self._tested)
        )

    def keep_literals_apart(self, bounded: set[Term]) -> None:
        """Needed unless only one property merges values, which `_allow_one_value` covers."""
        if len(bounded) > 1 or self._forced or self._has_other_maximum:
            literals = sorted(atom for atom, item in self._required.items() if _is_literal(item))
            if literals:
                self._theory.exclude_each_other(literals, ())

    def conclude_forced_literals(self, existentials: list[int]) -> None:
        """Let `p some D` conclude `p value v`, where its value can only be v."""
        theory = self._theory
        roles = {theory.existentials[atom].role: theory.unnamed[atom] for atom in existentials}
        for role, origin in roles.items():
            for literal in self._forced.values():
                assert isinstance(literal, DataOneOf)
                atom = theory.atoms.of(HasValue(role, literal.values[0]))
                theory.test(atom, origin)
                theory.conclude(atom, origin)

    def _conjuncts(self, atom: int) -> Iterator[tuple[int, DataRange]]:
        """The parts of a range. For an intersection, it adds the rules that link them to it."""
        theory, data_range = self._theory, self._theory.atoms.meanings[atom]
        if isinstance(data_range, DataAnd):
            operands = list(map(theory.atoms.of, data_range.operands))
            theory.add(operands, atom)
            for operand in operands:
                theory.add((atom,), operand)
                yield from self._conjuncts(operand)
        elif isinstance(data_range, DataRange):
            yield atom, data_range

    def _compare_all(self, literals: set[int]) -> bool:
        """Relate each required range to each that is no literal. True if all pairs are decided."""
        ranges, of = self._required | self._tested, self._theory.atoms.of
        intervals = {
            atom: data_range
            for atom, data_range in ranges.items()
            if isinstance(data_range, Restricted) and exact_interval(data_range)
        }
        required = self._required | {of(it.base): it.base for it in intervals.values()}
        ranges |= required
        relate_intervals(self._theory, intervals, {it: ranges[it] for it in literals})
        datatypes = [atom for atom, item in ranges.items() if isinstance(item, Datatype)]
        others = sorted(ranges.keys() - literals - intervals.keys() - set(datatypes))
        pairs = [(atom, datatype) for atom in required for datatype in datatypes]
        wide = [atom for atom in required if atom not in literals and atom not in intervals]
        fits = len(required) * len(others) + len(wide) * len(intervals) <= _MAX_COMPARISONS
        if fits:
            pairs += ((atom, other) for atom in required for other in others)
            pairs += ((atom, interval) for atom in wide for interval in intervals)
        # The bases of intervals are compared as if they were required, which decides nothing.
        decided = [self._compare(*pair, ranges) or pair[0] not in self._required for pair in pairs]
        return fits and all(decided)

    def _compare(self, required: int, other: int, ranges: dict[int, DataRange]) -> bool:
        first, second = ranges[required], ranges[other]
        if is_subrange(first, second):
            self._theory.add((required,), other)
        elif are_disjoint(first, second):
            self._theory.add((required, other), BOTTOM)
        elif not _CONVEX.issuperset((first, second)):
            return other not in self._tested and is_subrange(second, first)
        return True


def _is_literal(data_range: object) -> bool:
    match data_range:
        case DataOneOf((value,)):
            return has_known_value(value)
    return False
