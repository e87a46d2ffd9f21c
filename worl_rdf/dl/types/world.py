"""Searches for a *world*: a good type for each individual, such that they all fit together.

Each round takes values from the assignment, picks types that agree with them, and checks the
individuals near a change. Each failure is a clause for the assignment, which holds in every model.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from worl_rdf.dl.types.abox import ABox
from worl_rdf.dl.types.assignment import Assignment
from worl_rdf.dl.types.elimination import Elimination
from worl_rdf.dl.types.links import Links, horn_closure
from worl_rdf.dl.types.neighbours import Neighbourhood, Reason
from worl_rdf.dl.types.picking import picked_type
from worl_rdf.dl.types.problem import Problem
from worl_rdf.dl.types.roles import Label, inverse
from worl_rdf.dl.types.type_solver import Fact, Type, TypeSolver, Witness
from worl_rdf.dl.types.witnesses import NewIndividuals
from worl_rdf.values import has_known_value


class World:
    def __init__(self, problem: Problem, abox: ABox) -> None:
        theory, values, budget = problem.theory, problem.values, problem.budget
        self.theory = theory
        self.abox = abox
        self._values = values
        self._budget = budget
        self.solver = TypeSolver(theory, budget)
        self.assignment = Assignment(self.solver, abox, budget)
        self.elimination = Elimination(self.solver, self.assignment, values, budget)
        self.links = Links(abox, theory.roles)
        self.types = self.assignment.types
        self.witnesses: dict[int, list[Witness]] = {}
        """Those of each element, under the first of its names."""
        self.last_check: Callable[[], None] = lambda: None
        """It is called on each new world, and may add clauses that the world breaks."""
        self.incoming: defaultdict[int, dict[tuple[int, int], None]] = defaultdict(dict)
        """For each individual, the others whose type has an edge to it, each with the atom."""
        self.restricted: set[int] = set()
        """In a summary, the blocks whose members might have done better on their own."""
        self.version = 0
        """It grows whenever the world may change."""
        self._known_nominals = 0
        given = {it: set(atoms) for it, atoms in abox.atoms.items()}
        for individual, label in self.links.loops.items():
            given[individual].update(map(theory.loop, sorted(label)))
        for individual, nominal in theory.nominals.items():
            given.setdefault(individual, set()).add(nominal)
        for individual in given.keys() & problem.assertions.keys():
            given[individual].update(problem.assertions[individual])
        self.assignment.certain = horn_closure(given, self.links, self.solver, values, budget)
        self._untyped = set(given)
        self._unchecked: set[int] = set()
        self._is_new = True

    @property
    def is_settled(self) -> bool:
        has_work = self._untyped or self._unchecked or self.elimination.disturbed
        is_known = self._known_nominals == len(self.theory.nominals)
        return is_known and not (has_work or self.assignment.is_stale or self._is_new)

    def search(self) -> bool:
        """Find a world that grants some of the assignment's wishes. False if there is no world."""
        while not self.is_settled:
            self.version += 1
            if self.assignment.is_stale:
                changed = self.assignment.solve()
                if changed is None:
                    return False
                self._untyped |= changed
                self._unchecked |= changed
            with suppress(NewIndividuals):
                self._advance()
        return True

    def _advance(self) -> None:
        """Take the first of the steps that has something to do."""
        assignment, disturbed = self.assignment, self.elimination.disturbed
        self._add_new_nominals()
        self._untyped |= disturbed
        self._unchecked |= disturbed
        disturbed.clear()
        for element in self._elements(self._untyped):
            self._pick(assignment.names(element))
        elements = self._elements(self._unchecked)
        self._is_new |= bool(elements)
        steps = (self._check_edges, self._check_types, self._check_counts, self._check_last)
        for step in steps:
            if assignment.is_stale or self._untyped or disturbed:
                return
            step(elements)

    def _elements(self, individuals: Iterable[int]) -> list[int]:
        return sorted(set(map(self.assignment.element, individuals)))

    def _add_new_nominals(self) -> None:
        nominals = self.theory.nominals
        for individual in islice(nominals, self._known_nominals, None):
            self._untyped.add(individual)
        self._known_nominals = len(nominals)

    def _pick(self, names: Sequence[int]) -> None:
        self._budget.spend(len(names))
        new = picked_type(names, self.solver, self.assignment)
        if new is None:
            self._note_restriction(names[0])
            # Each name may have a conflict of its own, and one round should find them all.
            for name in names[1:] if len(names) > 2 else ():
                picked_type([names[0], name], self.solver, self.assignment)
            return
        for name in names:
            self._untyped.discard(name)
            old, self.types[name] = self.types.get(name), new
            if old is new:
                continue
            self.elimination.forget(name)
            self._unchecked.update([name], self.links.neighbours[name])
            self._unchecked.update(source for source, _ in self.incoming[name])
            for atom, target in self._edges_to_individuals(old):
                del self.incoming[target][name, atom]
                self._unchecked.add(target)
            for atom, target in self._edges_to_individuals(new):
                self.incoming[target][name, atom] = None
                self._unchecked.add(target)

    def _edges_to_individuals(self, source: Type | None) -> Iterator[tuple[int, int]]:
        for atom in source.edges if source else ():
            if isinstance(target := self.theory.edges[atom].target, int):
                yield atom, target

    def _check_edges(self, elements: list[int]) -> None:
        """The edge rules and value rules must hold along the given edges."""
        assignment, types = self.assignment, self.types
        for name in (name for element in elements for name in assignment.names(element)):
            own, neighbours = types[name], self.links.neighbours[name]
            self._budget.spend(1 + len(neighbours) // 10)
            for other, label in neighbours.items():
                sent, theirs = self.solver.sent(own, label), types[other].atoms
                for target in () if theirs.issuperset(sent) else sorted(sent.keys() - theirs):
                    assignment.forbid([Fact(name, sent[target]), Fact(other, -target)])
            element = assignment.element(name)
            same = (
                [it for it in neighbours if assignment.element(it) == element]
                if name in assignment.merged
                else ()
            )
            for other in same:
                for loop in map(self.theory.loop, sorted(neighbours[other])):
                    if loop not in own.atoms:
                        assignment.forbid([assignment.same(name, other), Fact(name, -loop)])
            for value, label in self.links.values[name].items():
                for literal in self._values.refusing(own, label, value):
                    assignment.forbid([Fact(name, literal)])

    def _check_types(self, elements: list[int]) -> None:
        self.elimination.settle({self.types[it] for it in elements})
        for element in elements:
            if self.types[element].is_good:
                self.types[element].hosts.add(element)
            else:
                self._untyped.add(element)

    def _check_counts(self, elements: list[int]) -> None:
        """The witnesses of its type serve an individual, unless its given edges are counted too."""
        children: dict[Type, list[int]] = {}
        failed = set()
        for element in elements:
            neighbourhood = self._neighbourhood(element)
            self.witnesses[element] = self.types[element].witnesses
            if neighbourhood is not None:
                counting = self.elimination.count(neighbourhood)
                for reason in counting.failures:
                    self._forbid(element, reason)
                    failed.add(element)
                    self._note_restriction(element)
                self.witnesses[element] = counting.witnesses
                for kind in (it.kind for it in counting.witnesses if isinstance(it.kind, Type)):
                    children.setdefault(kind, []).append(element)
        self.elimination.settle(children)
        for child, hosts in children.items():
            (child.hosts if child.is_good else failed).update(hosts)
        self._unchecked = failed

    def _check_last(self, _: list[int]) -> None:
        if self._is_new and not self._unchecked:
            self.last_check()
            self._is_new = self.assignment.is_stale

    def _note_restriction(self, element: int) -> None:
        blocks = self.abox.blocks
        self.restricted.update(
            [element] if element in blocks else blocks.keys() & self.links.neighbours[element]
        )

    def _forbid(self, element: int, reason: Reason) -> None:
        self.assignment.forbid(Fact(element, it) if isinstance(it, int) else it for it in reason)

    def _neighbourhood(self, element: int) -> Neighbourhood | None:
        """With the given edges that are counted or may clash. None if there are no such."""
        assignment, own, theory = self.assignment, self.types[element], self.theory
        matters: dict[Label, bool] = {}

        def is_watched(label: Label) -> bool:
            if label not in matters:
                matters[label] = bool(own.limits(label, theory)) or theory.roles.can_clash(label)
            return matters[label]

        names = assignment.names(element)
        edges = [it for name in names for it in self._edges_of(name)]
        watched = {assignment.element(it) for it, label, _, _ in edges if is_watched(label)}
        watched.discard(element)
        values = [(name, *it) for name in names for it in self.links.values[name].items()]
        values = (
            [it for it in values if has_known_value(it[1])]
            if any(is_watched(it[2]) for it in values)
            else []
        )
        fans = [it for it in self.abox.fans.get(element, ()) if is_watched(it.label)]
        if not (watched or values or fans):
            return None

        def identity(name: int) -> Reason:
            return () if name == element else (assignment.same(element, name),)

        self._budget.spend(1 + len(edges) // 4)
        neighbourhood = self.elimination.neighbourhood(own)
        for other, label, name, reason in edges:
            if assignment.element(other) in watched:
                weight = self.abox.blocks.get(other, 1)
                neighbourhood.add_edge(other, label, (*reason, *identity(name)), weight)
        for name, value, label in values:
            neighbourhood.add_value(value, label, identity(name))
        for label, block, number in fans:
            neighbourhood.add_fan(block, label, number)
        return neighbourhood

    def _edges_of(self, name: int) -> Iterator[tuple[int, Label, int, Reason]]:
        """Its edges that its own type does not state. Those between blocks are left to the fans."""
        blocks = self.abox.blocks if name in self.abox.blocks else ()
        for other, label in self.links.neighbours[name].items():
            if other not in blocks:
                yield other, label, name, ()
        for source, atom in self.incoming[name]:
            label = self.theory.roles.above(inverse(self.theory.edges[atom].role))
            yield source, label, name, (Fact(source, atom),)
