"""Proposes types. A *type* is the set of atoms that are true of one element.

Besides the theory's atoms, a type can hold two kinds that a search adds:

- A *context atom* describes the element's parent: a role that leads there, or an atom that it has.
  A learned clause holds whichever other element is taken as the parent, or if none is.
- A *demand* says that an individual has a literal. It lets a learned clause depend on the
  individuals, and still hold in every model.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.roles import Label
from worl_rdf.dl.types.sat import Solver
from worl_rdf.dl.types.theory import THING, Restriction, Theory, guarded
from worl_rdf.values.partition import Cell

_MOST_GUESSES = 30


class Fact(NamedTuple):
    """An individual has a literal."""

    individual: int
    literal: int

    @property
    def negated(self) -> "Fact":
        return Fact(self.individual, -self.literal)


class Type:
    """Types are interned, and `number` gives sets of them the same order in every run."""

    __slots__ = (
        *("at_least", "atoms", "context", "demands", "edges", "hosts", "is_dead", "is_good"),
        *("loops", "nominals", "number", "sent", "users", "witnesses"),
    )

    def __init__(self, number: int, atoms: frozenset[int]) -> None:
        self.number = number
        self.atoms = atoms
        self.at_least: list[Restriction] = []
        self.edges: list[int] = []
        self.loops: list[int] = []
        self.nominals: list[int] = []
        self.context: list[int] = []
        self.demands: list[int] = []
        self.sent: dict[Label, dict[int, int]] = {}
        self.is_dead = False
        """Whether it breaks a learned clause."""
        self.is_good = False
        """Whether it has witnesses, which are good or waiting to be checked."""
        self.witnesses: list[Witness] = []
        self.users: set[Type] = set()
        """The types that have had it as a witness."""
        self.hosts: set[int] = set()
        """The individuals that have had it as their type or as a witness."""

    def __hash__(self) -> int:
        return self.number

    def has(self, literal: int) -> bool:
        return (abs(literal) in self.atoms) == (literal > 0)

    def limits(self, label: Label, theory: Theory) -> list[Restriction]:
        """Its at-most restrictions that can count an edge with this label."""
        return [it for it in theory.limits_for(label) if it.atom in self.atoms]


class Witness(NamedTuple):
    """Unnamed neighbours of one kind: elements of a type, or data values from a cell."""

    label: Label
    kind: Type | Cell
    limits: list[Restriction]
    """The parent's at-most restrictions that count them."""
    number: int = 1


class TypeSolver:
    def __init__(self, theory: Theory, budget: Budget) -> None:
        self.theory = theory
        self.demanded: dict[int, Fact] = {}
        self.parent_roles: dict[int, int] = {}
        """For each context atom that says "I reach my parent by this role", the role."""
        self.parent_atoms: dict[int, int] = {}
        """For each context atom that says "my parent has this atom", the atom."""
        self._solver = Solver(budget, prefers_false=True)
        self._known_atoms = self._known_clauses = 0
        self._learned: set[frozenset[int]] = set()
        self._choices: defaultdict[int, list[tuple[frozenset[int], list[int]]]] = defaultdict(list)
        """The body and the heads of each clause with several heads, under one atom of its body."""
        self._choosing: set[int] = set()
        self._false: set[int] = set()
        """The atoms that a unit clause denies, which propagation does not list."""
        self._atoms: dict[object, int] = {}
        self._answers: dict[frozenset[int], Type | list[int]] = {}
        self._types: dict[frozenset[int], Type] = {}
        self._type_count = 0

    def learn(self, clause: Iterable[int]) -> None:
        """Add a clause that holds of every element in every model."""
        literals = frozenset(guarded(clause))
        if literals not in self._learned:
            self._learned.add(literals)
            self._add(sorted(literals))

    def type_for(self, request: Collection[int]) -> Type | list[int]:
        """A small type with these literals, among which is `THING`, or else some that conflict."""
        key = frozenset(request)
        answer = self._answers.get(key)
        if answer is None or (isinstance(answer, Type) and answer.is_dead):
            answer = self._answers[key] = self._solve(list(request))
        return answer

    def implied(self, request: Collection[int]) -> list[int] | None:
        """The literals that unit propagation gives, or None on a conflict."""
        self._catch_up()
        return self._solver.propagate(list(request))

    def sent(self, sender: Type, label: Label) -> dict[int, int]:
        """The atoms that the edge rules send along such an edge, each with a trigger."""
        if label not in sender.sent:
            triggers, targets = self.theory.rules_for(label)
            # The oldest trigger wins, since it is likely to be the most general.
            present = sorted(sender.atoms & triggers, reverse=True)
            sender.sent[label] = {target: it for it in present for target in targets[it]}
        return sender.sent[label]

    def demand(self, fact: Fact) -> int:
        if fact not in self._atoms:
            self.demanded[self._new_atom(fact)] = fact
        return self._atoms[fact]

    def refute(self, fact: Fact) -> None:
        """Take note that the fact is false in every model."""
        if fact in self._atoms:
            self.learn([-self._atoms[fact]])

    def parent_role(self, role: int) -> int:
        if ("role", role) not in self._atoms:
            atom = self._new_atom(("role", role))
            self.parent_roles[atom] = role
            for above in sorted(self.theory.roles.above(role) - {role}):
                self.learn([-atom, self.parent_role(above)])
            for other in self.theory.roles.disjoint_from(role):
                self.learn([-atom, -self.parent_role(other)])
        return self._atoms["role", role]

    def parent_atom(self, atom: int) -> int:
        """For `THING` it is `THING`, since it is only used beside a role that leads to a parent."""
        if atom != THING and ("atom", atom) not in self._atoms:
            self.parent_atoms[self._new_atom(("atom", atom))] = atom
        return self._atoms.get(("atom", atom), THING)

    def counted_by_parent(self, role: int, atom: int) -> int:
        """A context atom for the elements that have the atom, and that role to their parent."""
        if ("counted", role, atom) not in self._atoms:
            self.learn([-self.parent_role(role), -atom, self._new_atom(("counted", role, atom))])
        return self._atoms["counted", role, atom]

    def is_context(self, atom: int) -> bool:
        theory = self.theory
        others = (theory.at_least, theory.edges, theory.loops, theory.individual_of, self.demanded)
        return atom in theory.structural and not any(atom in it for it in others)

    def _new_atom(self, key: object) -> int:
        atom = self._atoms[key] = self.theory.fresh(is_structural=True)
        return atom

    def _catch_up(self) -> None:
        theory = self.theory
        if self._known_atoms < theory.size:
            self._solver.prefer(range(-theory.size, -self._known_atoms))
            self._known_atoms = theory.size
        if self._known_clauses < len(theory.clauses):
            for clause in theory.clauses[self._known_clauses :]:
                self._add(clause)
            self._known_clauses = len(theory.clauses)

    def _add(self, clause: Collection[int]) -> None:
        self._solver.add(clause)
        heads = [it for it in clause if it > 0]
        if len(clause) == 1:
            self._false.update(-it for it in clause)
        if len(heads) > 1:
            body = frozenset(-it for it in clause if it < 0)
            self._choosing.add(max(body))
            self._choices[max(body)].append((body, sorted(heads, key=self._reluctance)))

    def _reluctance(self, atom: int) -> tuple[int, int]:
        """Choose last what binds other elements, and prefer a subexpression to a class name."""
        if atom in self.demanded:
            return 3, atom
        if atom in self.theory.individual_of or atom in self.theory.edges:
            return 2, atom
        return (1, atom) if atom in self.theory.loops or self.is_context(atom) else (0, -atom)

    def _solve(self, request: list[int]) -> Type | list[int]:
        self._catch_up()
        atoms = self._guess(request)
        if atoms is None:
            if not self._solver.solve(request):
                return self._solver.core()
            atoms = frozenset(self._solver.true_variables())
        found = self._types.get(atoms)
        if found is None or found.is_dead:
            found = self._types[atoms] = self._new_type(atoms)
        return found

    def _guess(self, assumptions: list[int]) -> frozenset[int] | None:
        """Propagate, and assume a head of each broken clause, until none is broken.

        That takes time for the atoms of the type, where the solver takes time for all atoms.
        """
        for _ in range(_MOST_GUESSES):
            literals = self._solver.propagate(assumptions)
            if literals is None:
                return None
            atoms = frozenset([it for it in literals if it > 0])
            guesses: dict[int, None] = {}
            decided: set[int] = set()
            for atom in atoms & self._choosing:
                for body, heads in self._choices[atom]:
                    if (
                        atoms.isdisjoint(heads)
                        and body <= atoms
                        and guesses.keys().isdisjoint(heads)
                    ):
                        decided = decided or set(literals)
                        free = (it for it in heads if -it not in decided and it not in self._false)
                        guesses[next(free, heads[0])] = None
            if not guesses:
                return atoms
            assumptions = [*assumptions, *guesses]
        return None

    def _new_type(self, atoms: frozenset[int]) -> Type:
        theory = self.theory
        self._type_count += 1
        new = Type(self._type_count, atoms)
        for atom in sorted(atoms & theory.structural):
            if atom in theory.at_least:
                new.at_least.append(theory.at_least[atom])
            elif atom in theory.edges:
                new.edges.append(atom)
            elif atom in theory.loops:
                new.loops.append(atom)
            elif atom in theory.individual_of:
                new.nominals.append(atom)
            else:
                (new.demands if atom in self.demanded else new.context).append(atom)
        return new
