"""Reads the hierarchy off a saturation, in which each class and each probe has a context."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from itertools import chain

import numpy as np

from worl_rdf.dl.classification.hierarchy import Hierarchy
from worl_rdf.dl.classification.hierarchy_size import too_many_triples
from worl_rdf.dl.classification.saturation import Saturation, is_empty
from worl_rdf.dl.classification.successors import Successors
from worl_rdf.dl.normal_form import BOTTOM, TOP, Entry
from worl_rdf.syntax import THING, HasValue, Only, Role, SubClassOf, is_data_restriction
from worl_rdf.terms import AUX, OWL, RDFS, Columns, Term, TermDictionary, is_iri
from worl_rdf.values import Datatype

_Pairs = dict[Term, list[tuple[Term, Term]]]


class Extraction:
    def __init__(
        self,
        saturation: Saturation,
        successors: Successors,
        entries: list[Entry],
        is_data_property: Callable[[Term], bool],
    ) -> None:
        self._saturation = saturation
        self._successors = successors
        self._theory = theory = saturation.theory
        self._entries = entries
        self._is_declared_data_property = is_data_property
        self._names = {atom: it for atom, it in theory.atoms.names.items() if is_named(it)}
        self._names[BOTTOM] = OWL.Nothing
        self._named = set(self._names)
        self._roots = {TOP, *theory.atoms.names, *theory.probes.values()}
        meanings = (theory.atoms.meanings[atom] for atom in theory.stated)
        self._with_values = {it.role.name for it in meanings if is_data_restriction(it)}

    def hierarchy(self, dictionary: TermDictionary, limit: int) -> Hierarchy:
        pairs: dict[Term, Columns] = {RDFS.subClassOf: self._classes(dictionary, limit)}
        for name, rows in self._properties().items():
            ids = dictionary.add_all(list(chain.from_iterable(rows)))
            pairs[name] = [ids[::2], ids[1::2]]
        hierarchy = Hierarchy(dictionary, pairs)
        if hierarchy.triples.size > limit:
            raise too_many_triples(limit)
        return hierarchy

    def _classes(self, dictionary: TermDictionary, limit: int) -> Columns:
        atoms = [atom for atom in self._names if atom != BOTTOM]
        if self._above(TOP):
            atoms.append(TOP)
        if not atoms:
            return [np.empty(0, np.uint32)] * 2
        sizes: list[int] = []
        flat: list[int] = []
        for atom in atoms:
            flat += (above := self._above(atom))
            sizes.append(len(above))
            if len(flat) - len(sizes) > limit:
                raise too_many_triples(limit)
        names = {**self._names, TOP: OWL.Thing}
        ids = np.zeros(len(self._theory.atoms.kids), np.uint32)
        ids[list(names)] = dictionary.add_all(list(names.values()))
        below, above_ids = ids[atoms].repeat(sizes), ids[np.array(flat, np.intp)]
        differ = below != above_ids
        return [below[differ], above_ids[differ]]

    def _properties(self) -> _Pairs:
        roles = [it for it in self._theory.probes if not it.is_inverse and is_named(it.name)]
        supers = {role.name: self._roles_above(role) for role in roles}
        universal = supers.pop(OWL.topObjectProperty, set())
        pairs: _Pairs = {RDFS.subPropertyOf: [], RDFS.domain: [], RDFS.range: []}
        pairs[RDFS.subPropertyOf] += ((OWL.topObjectProperty, it) for it in sorted(universal))
        datatypes = self._told_datatypes()
        for name, above in supers.items():
            is_data = self._is_declared_data_property(name) or bool(self._with_values & above)
            domains, ranges = (
                self._above(self._theory.probes[Role(name, it)]) for it in (False, True)
            )
            if BOTTOM in domains:
                above.add(OWL.bottomDataProperty if is_data else OWL.bottomObjectProperty)
            if is_data:
                ranges = ranges - self._above(TOP) | ranges & {BOTTOM}
            else:
                above |= universal
            range_names = {*map(self._names.__getitem__, ranges)}
            range_names.update(it for sup in above for it in datatypes.get(sup, ()))
            pairs[RDFS.subPropertyOf] += ((name, it) for it in sorted(above - {name}))
            pairs[RDFS.domain] += ((name, self._names[it]) for it in sorted(domains))
            pairs[RDFS.range] += ((name, it) for it in sorted(range_names))
        return pairs

    def _above(self, atom: int) -> set[int]:
        """The named classes that subsume the atom, and ⊥ if it does."""
        facts = self._saturation.contexts[atom].facts
        return self._named.intersection(self._told_closure(atom) if BOTTOM in facts else facts)

    def _told_closure(self, start: int) -> Collection[int]:
        """The stated superclasses of an unsatisfiable class, and what subsumes those.

        It would be useless to list every class.
        """
        theory, saturation = self._theory, self._saturation
        reached, seen, inherited = [start, TOP], {start, TOP}, set[int]()
        for atom in reached:
            supers = set(saturation.superclasses(atom) if atom != BOTTOM else ())
            existential = theory.existentials.get(atom)
            if existential and existential.role in theory.probes:
                supers.add(theory.probes[existential.role])
            if atom in self._roots and atom not in inherited:
                context = saturation.contexts[atom]
                entailed = {BOTTOM} if is_empty(context) else context.facts
                inherited |= entailed
                supers |= entailed
            reached += supers - seen
            seen |= supers
        return seen

    def _roles_above(self, role: Role) -> set[Term]:
        above = (it for it in self._implied_roles(role) if not it.is_inverse)
        return {it.name for it in above if is_named(it.name) and it.name != OWL.topObjectProperty}

    def _implied_roles(self, role: Role) -> Iterator[Role]:
        theory, probe = self._theory, self._theory.probes[role]
        yield from theory.roles.supers(role)
        root = self._saturation.contexts[probe]
        link = self._successors.link_of(root, probe)
        if link is None or is_empty(root):
            return
        # An at-most restriction can merge the successor with that of another role.
        yield from link.edge.roles
        for atom in root.facts:
            meaning, kids = theory.atoms.meanings[atom], theory.atoms.kids[atom]
            is_same_value = isinstance(meaning, HasValue) and kids[0] in link.child.facts
            if is_same_value or kids == (theory.atoms.marker,):
                yield from theory.roles.supers(meaning.role)  # type: ignore[union-attr]

    def _told_datatypes(self) -> dict[Term, list[Term]]:
        told = defaultdict(list)
        for entry in self._entries:
            match entry.normalised.axiom:
                case SubClassOf(sub, Only(role, Datatype(name))) if sub == THING and is_iri(name):
                    told[role.name].append(name)
        return told


def is_named(term: Term) -> bool:
    return is_iri(term) and term not in AUX
