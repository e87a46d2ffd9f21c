"""The facts that bear on a problem, as columns, and their conversion to an `ABox`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from worl_rdf.datalog import DIFFERENT_FROM, SAME_AS
from worl_rdf.dl.types import ABox, Claim, Problem
from worl_rdf.syntax import Predicate, Role
from worl_rdf.terms import (
    AUX,
    IRI,
    OWL,
    RDF,
    STRING,
    Columns,
    Ids,
    Mask,
    Term,
    TermDictionary,
    as_tuples,
    concatenate,
    distinct_rows,
    from_tuples,
    select,
)
from worl_rdf.values import canonical

Facts: TypeAlias = dict[Predicate, Columns]
Rows: TypeAlias = Callable[[Predicate], Columns]
"""Gives the facts of a predicate."""


def joined(parts: Iterable[tuple[Predicate, Columns]]) -> Facts:
    """One table for each predicate that has facts, sorted and without repeats."""
    tables: dict[Predicate, list[Columns]] = {}
    for predicate, rows in parts:
        if len(rows[0]):
            tables.setdefault(predicate, []).append(rows)
    return {it: distinct_rows(concatenate(tables[it], it.arity)) for it in sorted(tables)}


@dataclass(frozen=True)
class Data:
    """Individuals and literals are term ids, and classes and properties the theory's numbers."""

    problem: Problem
    dictionary: TermDictionary
    individuals: Ids
    classes: dict[int, Ids]
    edges: dict[int, Columns]
    values: dict[int, Columns]
    same: Columns
    different: Columns
    unique_names: bool
    is_closed: bool
    """Whether the facts are a model of the clauses."""
    unnamed: Ids = field(default_factory=lambda: np.empty(0, np.uint32))
    """The individuals to which no rule or key applies."""
    misfits: list[int] = field(default_factory=list)
    """The properties that have values of the wrong kind, which are left out."""

    @classmethod
    def of(
        cls,
        problem: Problem,
        rows: Rows,
        domain: Ids,
        dictionary: TermDictionary,
        *,
        unique_names: bool,
        is_closed: bool,
        left_out: Sequence[Term] = (),
    ) -> "Data":
        """The individuals are the `domain`, the members of the theory's classes, and its names.

        Those that are `left_out` are not among them.
        """
        theory = problem.theory
        hidden = dictionary.add_all(left_out)
        mentioned = dictionary.add_all([it for it in theory.individuals if it not in AUX])
        classes = {atom: rows(Predicate(name, 1))[0] for name, atom in theory.classes.items()}
        is_individual = np.zeros(len(dictionary), np.bool_)
        for ids in (domain, mentioned, *classes.values()):
            is_individual[ids] = True
        is_literal = dictionary.kinds() >= STRING
        is_individual &= ~is_literal
        is_individual[hidden] = False

        def among(table: Columns, are_objects: Mask) -> Columns:
            fits = is_individual[table[0]] & are_objects[table[1]]
            return table if fits.all() else select(table, fits)

        edges: dict[int, Columns] = {}
        values: dict[int, Columns] = {}
        misfits = []
        for number, name in enumerate(theory.roles.names):
            role, table = 2 * number, rows(Predicate(name, 2))
            is_data = theory.roles.is_data(role)
            if len(table[0]) and name != OWL.topObjectProperty:
                (values if is_data else edges)[role] = among(
                    table, is_literal if is_data else is_individual
                )
                if (is_literal[table[1]] != is_data).any():
                    misfits.append(role)
        return cls(
            problem,
            dictionary,
            np.flatnonzero(is_individual).astype(np.uint32),
            {atom: ids[is_individual[ids]] for atom, ids in classes.items() if len(ids)},
            edges,
            values,
            among(rows(SAME_AS), is_individual) if not is_closed else concatenate([], 2),
            among(rows(DIFFERENT_FROM), is_individual),
            unique_names,
            is_closed,
            misfits=misfits,
        )

    def numbers(self, ids: Ids) -> list[int]:
        """The theory's numbers for these individuals."""
        return list(map(self.problem.theory.individual, self.dictionary.terms(ids)))

    def literals(self, ids: Ids) -> Iterator[str]:
        return map(canonical, self.dictionary.terms(ids))

    def with_facts(self, facts: Facts) -> "Data":
        """With these memberships and property values too. Equalities are left out."""
        theory = self.problem.theory
        classes, edges, values = dict(self.classes), dict(self.edges), dict(self.values)
        for (name, arity), rows in facts.items():
            if arity == 1:
                atom = theory.classes[name]
                classes[atom] = np.union1d(classes.get(atom, rows[0]), rows[0])
            elif name in theory.roles:
                role = theory.roles.number(Role(name))
                tables = values if theory.roles.is_data(role) else edges
                tables[role] = distinct_rows(concatenate([tables.get(role, rows), rows], 2))
        return replace(self, classes=classes, edges=edges, values=values)

    def abox(self) -> ABox:
        """All of the data, with each individual on its own."""
        number = self._number_of
        atoms: dict[int, list[int]] = {it: [] for it in number[self.individuals].tolist()}
        for atom, members in self.classes.items():
            for member in number[members].tolist():
                atoms[member].append(atom)
        for first, second in as_tuples([number[it] for it in self.same]):
            atoms[first].append(self.problem.theory.nominal(second))
        abox = ABox({it: frozenset(own) for it, own in atoms.items()}, is_closed=self.is_closed)
        for role, table in self.edges.items():
            abox.edges += ((a, role, b) for a, b in as_tuples([number[it] for it in table]))
        for role, (subjects, objects) in self.values.items():
            pairs = zip(number[subjects].tolist(), self.literals(objects), strict=True)
            abox.values += ((subject, role, value) for subject, value in pairs)
        abox.different = self.differences(self.individuals)
        abox.unnamed = set(self.numbers(self.unnamed))
        return abox

    def differences(self, among: Ids) -> list[list[int]]:
        """The stated differences, and under unique names that of the IRIs among these."""
        groups = list(map(list, zip(*map(self.numbers, self.different), strict=True)))
        if self.unique_names:
            groups.append(self.numbers(among[self.dictionary.kinds()[among] == IRI]))
        return groups

    def facts_of(self, claims: Iterable[Claim]) -> Facts:
        names, add = self.problem.theory.individuals, self.dictionary.add
        tables: dict[Predicate, list[tuple[int, ...]]] = {}
        for subject, predicate, value in claims:
            if predicate == RDF.type:
                tables.setdefault(Predicate(str(value), 1), []).append((add(names[subject]),))
            else:
                row = add(names[subject]), add(names[value] if isinstance(value, int) else value)
                tables.setdefault(Predicate(predicate, 2), []).append(row)
        return {predicate: from_tuples(rows) for predicate, rows in tables.items()}

    @cached_property
    def _number_of(self) -> Ids:
        number = np.zeros(len(self.dictionary), np.uint32)
        number[self.individuals] = self.numbers(self.individuals)
        return number
