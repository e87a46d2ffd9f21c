"""Finds the classes and properties of which the saturation may not know all that follows.

The calculus treats the `k` of `r value k` as an unnamed successor, and knows no facts about it. Nor
does it know the top property, irregular chains, or rules. That is sound, but a subsumption may rest
on them. So `dl.canonical_instances` decides the names whose contexts, or their successors, have
such an atom.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from worl_rdf.datalog import reachable
from worl_rdf.dl.classification.extraction import is_named
from worl_rdf.dl.classification.saturation import Context, Saturation, is_empty
from worl_rdf.dl.normal_form import RESTRICTIONS, TOP, IndexedTBox
from worl_rdf.syntax import (
    Atom,
    Cardinality,
    HasSelf,
    HasValue,
    Max,
    Member,
    Named,
    OneOf,
    Role,
    Rule,
    Statement,
    SubPropertyOf,
    subconcepts,
)
from worl_rdf.terms import OWL, Term


class Names(NamedTuple):
    classes: list[Term]
    properties: list[Term]

    def __bool__(self) -> bool:
        return bool(self.classes or self.properties)


class DataDependencies(NamedTuple):
    certain: Names = Names([], [])
    """The names that depend on the data, whatever it is."""
    possible: Names = Names([], [])
    """Those, and the ones that do if two individuals are the same or a condition fails."""
    conditions: dict[Term, list[Term]] = {}  # noqa: RUF012
    """For each class, the individuals that must be in it."""
    origins: list[Statement] = []  # noqa: RUF012
    """The axioms that make the names depend on the data."""
    looks_forward: bool = True
    """Whether no condition follows an edge backwards, or reaches what no edge leads to."""


def data_dependencies(saturation: Saturation, tbox: IndexedTBox) -> DataDependencies:
    causes = _Causes(saturation, tbox)
    certain = dict(causes.certain())
    harmless = causes.harmless_values
    if not certain and not harmless:
        return DataDependencies()
    theory, names = tbox.theory, tbox.theory.atoms.names
    conditions: dict[Term, list[Term]] = {}
    for atom, individual in harmless.items():
        for fact in sorted(saturation.links[atom].child.facts & names.keys()):
            conditions.setdefault(names[fact], []).append(individual)
    origins = [*certain.values(), *map(theory.right.__getitem__, harmless)]
    sure = _names_with(saturation, certain.keys())
    possible = _names_with(saturation, certain.keys() | harmless.keys()) if harmless else sure
    cited = list(dict.fromkeys(origins)) if possible else []
    return DataDependencies(sure, possible, conditions, cited, _looks_forward(tbox))


def _looks_forward(tbox: IndexedTBox) -> bool:
    theory = tbox.theory
    meanings = (theory.atoms.meanings[atom] for atom in theory.stated)
    roles = {meaning.role for meaning in meanings if isinstance(meaning, RESTRICTIONS)}
    for (axiom, _), _ in tbox.entries:
        if isinstance(axiom, SubPropertyOf):
            roles.update((*axiom.chain, axiom.sup))
        elif isinstance(axiom, Rule) and axiom.unnamed:
            return False
    return not any(role.is_inverse or role.name == OWL.topObjectProperty for role in roles)


def _names_with(saturation: Saturation, causes: Iterable[int]) -> Names:
    """The satisfiable names whose contexts, or the successors of those, have one of the atoms."""
    theory, contexts, atoms = saturation.theory, saturation.contexts, set(causes)

    def dependants(context: Context) -> Iterator[Context]:
        yield from context.heirs
        for link in context.links.values():
            yield from link.parents

    holders = (it for it in contexts.values() if not atoms.isdisjoint(it.facts))
    found = {it for it in reachable(holders if atoms else (), dependants) if not is_empty(it)}
    names = {TOP: OWL.Thing, **theory.atoms.names}
    classes = [name for atom, name in names.items() if contexts[atom] in found]
    properties = {
        role.name: None for role, atom in theory.probes.items() if contexts[atom] in found
    }
    properties.pop(OWL.topObjectProperty, None)
    return Names(list(filter(is_named, classes)), list(filter(is_named, properties)))


class _Causes:
    def __init__(self, saturation: Saturation, tbox: IndexedTBox) -> None:
        self._saturation = saturation
        self._tbox = tbox
        self._theory = theory = tbox.theory
        self._meanings = theory.atoms.meanings
        self._values = {
            atom: meaning
            for atom in saturation.links
            if atom in theory.right and isinstance(meaning := self._meanings[atom], HasValue)
        }
        roles = {it.role for atom, it in self._values.items() if atom not in theory.values}
        inert = set(filter(self._is_inert, roles))
        uses = Counter(theory.atoms.kids[atom] for atom in self._values)
        denied = {role.name for role in theory.denied}
        clashing = {
            role
            for role in {it.role for it in self._values.values()}
            if self._names_above(role) & denied
        }
        self._shared = {
            atom
            for atom, meaning in self._values.items()
            if meaning.role in clashing
            and (atom in theory.values or uses[theory.atoms.kids[atom]] > 1)
        }
        """The values that an element may have by two properties that are disjoint."""
        self.harmless_values = {
            atom: str(meaning.value)
            for atom, meaning in self._values.items()
            if meaning.role in inert and atom not in theory.values and atom not in self._shared
        }
        """The `r value k` where nothing reads k by r, and r gives k only named classes."""

    def certain(self) -> Iterator[tuple[int, Statement]]:
        """Each atom that makes a context depend on the data, with an axiom to cite."""
        theory = self._theory
        for atom, meaning in self._values.items():
            if atom in theory.values:
                is_open = atom in self._tbox.unsettled_values or atom in self._shared
                if is_open or self._is_counted(meaning.role):
                    yield atom, theory.right[atom]
            elif atom not in self.harmless_values:
                yield atom, theory.right[atom]
        nominals = {it for it in theory.stated_right if isinstance(self._meanings[it], OneOf)}
        heads = chain((it.head for it in theory.rules), (it.filler for it in theory.universals))
        yield from (
            (it, theory.right[it])
            for it in sorted(nominals.intersection(heads if nominals else ()))
        )
        schematic = theory.atoms.schematic
        yield from ((it, origin) for it, origin in theory.stated_right.items() if it in schematic)
        for atom, role in theory.loops.items():
            bounded = (at_most.role.name for at_most in theory.at_most.values())
            if self._is_counted(role) or not self._names_above(role).isdisjoint(bounded):
                yield atom, theory.right[atom]
        yield from self._beyond_the_calculus()

    def _beyond_the_calculus(self) -> Iterator[tuple[int, Statement]]:
        theory = self._theory
        read: dict[Term, Statement] = {}
        for links, _, origin in theory.roles.irregular:
            read.update(dict.fromkeys((link.name for link in links), origin))
        for (axiom, origin), _ in self._tbox.entries:
            if isinstance(axiom, Rule) and axiom.unnamed:
                read.update(dict.fromkeys(_names_in_body(axiom), origin))
        for atom, origin in theory.stated_left.items():
            meaning = self._meanings[atom]
            if isinstance(meaning, HasSelf) and not theory.roles.is_simple(meaning.role):
                read[meaning.role.name] = origin
        if origin_of_all := self._tbox.top_property or read.get(OWL.Thing):
            yield TOP, origin_of_all
        if not read:
            return
        yield from ((atom, read[name]) for atom, name in theory.atoms.names.items() if name in read)
        edges = {atom: role for atom, (role, _) in theory.existentials.items()} | theory.loops
        causes = {
            role: sorted({it.name for it in theory.roles.spanning([role])} & read.keys())
            for role in set(edges.values())
        }
        yield from ((atom, read[causes[role][0]]) for atom, role in edges.items() if causes[role])

    def _names_above(self, role: Role) -> set[Term]:
        return {it.name for it in self._theory.roles.spanning([role])}

    def _is_counted(self, role: Role) -> bool:
        """Whether an axiom compares the role's values in a way that the calculus does not know."""
        return not self._counted.isdisjoint(self._names_above(role))

    @cached_property
    def _counted(self) -> set[Term]:
        theory = self._theory
        names = {it.name for it in theory.denied if not theory.roles.is_simple(it)}
        for atom in theory.stated:
            meaning = self._meanings[atom]
            is_functional = isinstance(meaning, Max) and meaning.count == 1
            if (isinstance(meaning, RESTRICTIONS) and atom in theory.atoms.schematic) or (
                isinstance(meaning, Cardinality) and (not is_functional or meaning.role.is_inverse)
            ):
                names.add(meaning.role.name)
        return names

    def _is_inert(self, role: Role) -> bool:
        theory, edges = self._theory, self._saturation.edges
        above = theory.roles.supers(role)
        edge = edges.of_role(role)
        if edge.counted or edge.counting or self._is_counted(role):
            return False
        if theory.roles.spanning([role]) != above.keys() or not all(
            map(theory.roles.is_simple, above)
        ):
            return False
        holders = (it for sup in above for way in (edges.up, edges.down) for it in way.get(sup, ()))
        if not all(it == TOP or isinstance(self._meanings[it], OneOf) for it in holders):
            return False
        return all(
            atom in theory.atoms.names or self._implies_only_names(atom) for atom in edge.ranges
        )

    def _implies_only_names(self, atom: int) -> bool:
        """Whether it is ∃r⁻.⊤, and occurs only in axioms that give a named range."""
        theory = self._theory
        is_plain = atom in theory.left and atom not in theory.right and atom not in self._nested
        return is_plain and theory.atoms.names.keys() >= {*self._saturation.superclasses(atom)}

    @cached_property
    def _nested(self) -> set[int]:
        theory = self._theory
        bodies = (rule.body for rule in theory.rules if len(rule.body) > 1)
        return {atom for atoms in (*theory.atoms.kids, *bodies) for atom in atoms}


def _names_in_body(rule: Rule) -> Iterator[Term]:
    """The classes and properties that the rule reads of a variable that may be unnamed."""
    for condition in rule.body:
        if set(rule.unnamed).isdisjoint(condition.arguments):
            continue
        if isinstance(condition, Atom):
            yield condition.name
        for part in subconcepts(condition.concept) if isinstance(condition, Member) else ():
            if isinstance(part, Named):
                yield part.name
            elif isinstance(part, RESTRICTIONS):
                yield part.role.name
            elif isinstance(part, OneOf):
                yield OWL.Thing
