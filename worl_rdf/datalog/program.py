"""Turns clauses into a `Program`, the form in which both engines evaluate them.

`build_program` rewrites every head into an atom, sets the facts aside, decides how equality is
evaluated, and sorts the clauses into the strongly connected components of the predicate dependency
graph. The components take the place of strata: each is finished before any that reads it. For a
stratified program that gives the standard Herbrand model (section 2.4 of the WORL paper). Only a
component with a cycle through negation needs the alternating fixpoint, which gives the well-founded
model (section 2.2).
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import NamedTuple, TypeAlias

from worl_rdf.datalog.clauses import (
    Clause,
    Origin,
    aggregates_in,
    derived_predicates,
    has_monotonic_body,
    makes_nodes,
    read_predicates,
)
from worl_rdf.datalog.equality import (
    KEPT_APART,
    equality_axioms,
    lower_equality_head,
    with_explicit_equality,
    without_assignments,
)
from worl_rdf.datalog.graphs import reachable, strong_components
from worl_rdf.datalog.least_names import with_least_names
from worl_rdf.datalog.predicates import EQUALITY, is_context
from worl_rdf.datalog.throttles import Throttle, find_throttles
from worl_rdf.runtime import collecting_rarely
from worl_rdf.syntax import (
    Atom,
    Condition,
    Count,
    Equal,
    Falsum,
    Not,
    Predicate,
    atom_of,
    is_negative,
)
from worl_rdf.terms import AUX, OWL, Term, Variable

NO_WITNESS = AUX.nothing
"""A placeholder argument for a head that would have none, since no predicate has arity 0."""

_Definitions: TypeAlias = dict[Predicate, list[Clause]]
"""Clauses by the predicate of their head."""


class BodyOccurrence(NamedTuple):
    """One occurrence of a predicate in a body: the clause, the position, and whether negated."""

    clause: Clause
    position: int
    is_negative: bool


@dataclass(eq=False)
class Component:
    """Predicates that depend on each other, with the clauses that define them."""

    predicates: list[Predicate]
    clauses: list[Clause]
    is_unstratified: bool = False
    """Whether the component has a cycle through negation."""

    @cached_property
    def readers(self) -> dict[Predicate, list[BodyOccurrence]]:
        """For each predicate that these clauses read, its occurrences in their bodies."""
        readers: dict[Predicate, list[BodyOccurrence]] = {}
        for clause in self.clauses:
            for position, condition in enumerate(clause.body):
                if atom := atom_of(condition):
                    reader = BodyOccurrence(clause, position, is_negative(condition))
                    readers.setdefault(atom.predicate, []).append(reader)
        return readers

    @cached_property
    def throttles(self) -> dict[Predicate, Throttle]:
        """Grounding a cycle through negation needs every fact, so such a component has none."""
        return {} if self.is_unstratified else find_throttles(self.clauses)

    def without_new_nodes(self) -> "Component":
        """The part to merge with first, so that nodes are made for individuals, not for names."""
        kept = [clause for clause in self.clauses if not makes_nodes(clause)]
        return self if len(kept) == len(self.clauses) else Component(self.predicates, kept)

    @cached_property
    def recursive(self) -> set[int]:
        """The `id` of each clause whose body depends on its own head, within this component."""

        def conclusions(predicate: Predicate) -> list[Predicate]:
            return [head_of(reader.clause).predicate for reader in self.readers.get(predicate, ())]

        return {
            id(clause)
            for cycle in map(set, strong_components(self.predicates, conclusions))
            for predicate in cycle
            for clause, _, _ in self.readers.get(predicate, ())
            if head_of(clause).predicate in cycle
        }


@dataclass(eq=False)
class Program:
    """An eDatalog¬ program whose heads are all atoms, in the order of evaluation.

    An engine loads `facts`, evaluates `merging`, and then evaluates the `components` in order.
    """

    facts: dict[Predicate, list[tuple[Term, ...]]] = field(default_factory=dict)
    """The heads of the clauses with an empty body, by predicate."""
    fact_clauses: list[Clause] = field(default_factory=list)
    """The clauses that state `facts`, kept for their origins."""
    merging: Component = field(default_factory=lambda: Component([], []))
    """The monotonic clauses that equality depends on. Each equality derived here is a merge."""
    components: list[Component] = field(default_factory=list)
    """The remaining clauses. Each component comes after those that it reads."""
    has_explicit_equality: bool = False
    """Whether some equalities depend on a nonmonotonic condition.

    Such an equality may turn out false or undefined, and a merge cannot be undone. So it is kept as
    a fact of `EQUALITY`, between individuals only, and `components` then holds all the clauses,
    together with EqAxioms.
    """
    transitive: dict[Predicate, Origin] = field(default_factory=dict)
    """The predicates that a clause makes transitive, each with the origin of that clause."""
    constraints: dict[Predicate, Origin] = field(default_factory=dict)
    """The predicates that replace the head `false`. Each of their facts is a violation."""

    @cached_property
    def aggregated(self) -> set[Predicate]:
        """The predicates whose facts are the members of aggregates."""
        clauses = (clause for component in self.components for clause in component.clauses)
        return {aggregate.atom.predicate for _, aggregate in aggregates_in(clauses)}


def head_of(clause: Clause) -> Atom:
    """The head of a clause of a `Program`, which is always an atom."""
    assert isinstance(clause.head, Atom)
    return clause.head


def is_transitivity(clause: Clause) -> bool:
    """Whether the clause is `r(x, y), r(y, z) -> r(x, z)`, with its body in either order."""
    match clause.body, clause.head:
        case (Atom(first, (a, b)), Atom(second, (c, d))), Atom(name, (start, end)):
            if not first == second == name or len({a, b, c, d}) != 3:
                return False
            is_path = (b == c and (start, end) == (a, d)) or (d == a and (start, end) == (c, b))
            return is_path and all(isinstance(argument, Variable) for argument in (a, b, c, d))
    return False


@collecting_rarely()
def build_program(
    clauses: Sequence[Clause],
    data_predicates: Collection[Predicate],
    *,
    unique_names: bool = False,
) -> Program:
    """Prepare safe clauses for evaluation.

    `data_predicates` are the predicates that the data has facts for. They are used only if the
    program needs EqAxioms, which must cover them too. With `unique_names`, an equality between two
    IRIs is a violation.
    """
    program = Program()
    unique_name_classes = [OWL.NamedIndividual] if unique_names else []
    if Predicate(KEPT_APART, 1) in derived_predicates(clauses):
        unique_name_classes.append(KEPT_APART)
    rules = list(_with_atom_heads(clauses, program, unique_name_classes))
    definitions = _by_head(rules)
    program.has_explicit_equality = not all(
        has_monotonic_body(rule)
        for rules_of_one in _needed_for_equality(definitions, lambda rule: True).values()
        for rule in rules_of_one
    )

    early = _needed_for_equality(definitions, has_monotonic_body)
    in_order = _components(_prepared(early, program), program)
    program.merging = Component(
        [predicate for component in in_order for predicate in component.predicates],
        [rule for component in in_order for rule in component.clauses],
    )

    if program.has_explicit_equality:
        predicates = {*data_predicates, *definitions, *read_predicates(rules)}
        variants = _for_explicit_equality(rules)
        variants += equality_axioms(sorted(item for item in predicates if not item.is_helper))
        later = _by_head(variants)
    else:
        later = {head: definitions[head] for head in definitions if head not in early}
    program.components = _components(_prepared(later, program), program)
    for component in (program.merging, *program.components):
        for rule in component.clauses:
            if len(rule.body) == 2 and is_transitivity(rule):
                program.transitive.setdefault(head_of(rule).predicate, rule.origin)
    return program


def components_on_top(clauses: Iterable[Clause], program: Program) -> list[Component]:
    """The components of further clauses, such as a query's, to evaluate after the program.

    Their heads must be atoms whose predicates the program does not read.
    """
    if program.has_explicit_equality:
        clauses = _for_explicit_equality(clauses)
    return _components(_by_head(map(without_assignments, clauses)), program)


def reads(condition: Condition, program: Program) -> Iterator[tuple[Predicate, bool]]:
    """The predicates that the condition reads, each with whether it is read negatively.

    With explicit equality a count reads `EQUALITY` negatively, since an equality lowers the count.
    So is a context read, whose undefined facts become true only once it is finished.
    """
    atom = atom_of(condition)
    if atom is not None:
        yield atom.predicate, is_negative(condition) or is_context(atom.predicate)
    inner = condition.operand if isinstance(condition, Not) else condition
    if program.has_explicit_equality and isinstance(inner, Count):
        yield EQUALITY, True


def _for_explicit_equality(clauses: Iterable[Clause]) -> list[Clause]:
    return [it for clause in with_least_names(clauses) for it in with_explicit_equality(clause)]


def _with_atom_heads(
    clauses: Iterable[Clause], program: Program, unique_name_classes: Sequence[Term]
) -> Iterator[Clause]:
    """Replace `=` and `false` in heads by atoms, and record the constraints in the program."""
    numbers = count(1)

    def fresh() -> Term:
        # The space keeps these apart from every name that rule text can hold.
        return AUX[f"lowered {next(numbers)}"]

    for clause in clauses:
        if isinstance(clause.head, Atom):
            yield clause
            continue
        lowered: Iterable[Clause] = [clause]
        if isinstance(clause.head, Equal):
            lowered = lower_equality_head(clause, fresh, unique_name_classes)
        for rule in lowered:
            if isinstance(rule.head, Falsum):
                head = Atom(fresh(), rule.head.arguments or (NO_WITNESS,))
                program.constraints[head.predicate] = rule.origin
                rule = Clause(rule.body, head, rule.origin)
            yield rule


def _by_head(rules: Iterable[Clause]) -> _Definitions:
    definitions: _Definitions = {}
    for rule in rules:
        definitions.setdefault(head_of(rule).predicate, []).append(rule)
    return definitions


def _needed_for_equality(
    definitions: _Definitions, is_usable: Callable[[Clause], bool]
) -> _Definitions:
    """The usable rules of `EQUALITY`, and of all predicates that it depends on through them."""
    usable: _Definitions = {}

    def premises(head: Predicate) -> Iterable[Predicate]:
        usable[head] = list(filter(is_usable, definitions.get(head, ())))
        return read_predicates(usable[head])

    needed = reachable([EQUALITY], premises)
    return {head: usable[head] for head in definitions if head in needed}


def _prepared(definitions: _Definitions, program: Program) -> _Definitions:
    """The rules without assignments. The facts go to the program, which loads them in bulk.

    An equality stays a clause, since only the evaluation of a clause merges individuals.
    """
    prepared: _Definitions = {}
    for head, rules in definitions.items():
        kept = []
        for rule in map(without_assignments, rules):
            if rule.body or head == EQUALITY:
                kept.append(rule)
            else:
                program.facts.setdefault(head, []).append(tuple(map(str, rule.head.arguments)))
                program.fact_clauses.append(rule)
        if kept:
            prepared[head] = kept
    return prepared


def _components(definitions: _Definitions, program: Program) -> list[Component]:
    negated: dict[Predicate, list[Predicate]] = {}

    def defined_below(head: Predicate) -> list[Predicate]:
        premises = []
        for rule in definitions[head]:
            for item in rule.body:
                if isinstance(item, Atom):
                    premises.append(item.predicate)
                    continue
                for premise, is_negated in reads(item, program):
                    premises.append(premise)
                    if is_negated:
                        negated.setdefault(head, []).append(premise)
        return [premise for premise in premises if premise in definitions]

    components = []
    for members in strong_components(definitions, defined_below):
        clauses = [rule for member in members for rule in definitions[member]]
        below = [premise for member in members for premise in negated.get(member, ())]
        is_unstratified = bool(below) and not set(members).isdisjoint(below)
        components.append(Component(members, clauses, is_unstratified))
    return components
