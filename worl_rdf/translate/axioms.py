"""Translates normalised axioms into eDatalog¬ clauses: π3 of the WORL paper (section 3.2).

The paper translates in two steps. π (its figure 1) turns an axiom into first-order formulas, using
π(x) for the concepts. π2 splits a formula into clauses, using π2,l for the left of an implication.
π3 composes them:

    π3(φ) = {φ}                       for a program clause φ
    π3(φ) = ⋃ π2(ψ) for ψ in π(φ)     for any other axiom φ
    π3(T) = ⋃ π3(φ) for φ in T        for a TBox T

We build no formulas, and do both steps at once. `concepts_to_bodies` is π(x) with π2,l, for left
sides, and `concepts_to_heads` is π(x) with π2, for right sides. `normalise` reduces most cases of π
to these three, which are in `Translator._dispatch`:

    C ⊑ D                   π(x)(C) → π(x)(D)
    R1 ∘ … ∘ Rk ⊑ S         R1(x0, x1) ∧ … ∧ Rk(xk-1, xk) → S(x0, xk)
    Key(C, R1, …, Rk)       π(x)(C) ∧ π(x')(C) ∧ ⋀i (Ri(x, yi) ∧ Ri(x', yi)) → x = x'

We depart from the paper in these ways:

- π2,l multiplies out unions, so π3 can be exponentially large. We define helper predicates for
  large subconcepts, which keeps the size linear. The clauses entail the same facts as π3 for the
  user's predicates.
- Disjointness, negative assertions and stated differences, which the paper disallows, become
  constraints: clauses with the head `false`.
- An axiom outside the language is not rejected. We translate the parts of it that we can, and
  record the rest in `Omissions`.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

from worl_rdf import syntax
from worl_rdf.datalog import Clause
from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    Atom,
    Axiom,
    Compare,
    Complement,
    Concept,
    DifferentIndividuals,
    DisjointClasses,
    DisjointProperties,
    Equal,
    Falsum,
    HasKey,
    HasValue,
    InRange,
    Max,
    Named,
    NegativeAssertion,
    NormalisedAxiom,
    OneOf,
    Predicate,
    Rule,
    Statement,
    SubClassOf,
    SubPropertyOf,
    concepts_in,
    conjuncts,
    nested_conditions,
    role_atom,
    subconcepts,
    substitute,
)
from worl_rdf.terms import Variable, integer, is_reserved
from worl_rdf.translate.clause_builder import Body, ClauseBuilder, guard
from worl_rdf.translate.concepts_to_bodies import WIDEST_INTERSECTION, BodyTranslator
from worl_rdf.translate.concepts_to_heads import HeadTranslator
from worl_rdf.translate.helper_predicates import Helpers
from worl_rdf.translate.name_kinds import Signature
from worl_rdf.translate.provable_difference import ProvableDifference
from worl_rdf.translate.rules import rule_variables, translate_rule
from worl_rdf.translate.skipped_axioms import Omissions, Untranslatable
from worl_rdf.values import ANY_LITERAL, KNOWN_VALUE


class Translator:
    """Translates the normalised axioms of one layer, and later the queries against that layer."""

    def __init__(self, helpers: Helpers, signature: Signature, omissions: Omissions) -> None:
        self._helpers = helpers
        self._signature = signature
        self._omissions = omissions
        self._difference = ProvableDifference(helpers, signature.unique_names)
        self._proving_difference: list[NormalisedAxiom] = []
        """Axioms that need no `apart` tags themselves, but from which a difference can follow.

        They are the disjointness of two named classes, and functional data properties. They get
        clauses for tags (see `provable_difference`) only if some clause tests for difference.
        """
        self.differences = self._difference.tests
        """The tests for provable difference in the clauses made so far."""
        self.throttles = self._difference.throttles
        self.exceeded_maxima: dict[Predicate, Statement] = {}
        """Under unique names, the helpers that hold where a `max` is exceeded, with their axioms.

        They count blank nodes too, which may be equal to others, so a fact need not be a violation.
        """

    def translate(self, axioms: Sequence[NormalisedAxiom]) -> list[Clause]:
        """The clauses for the axioms: π3.

        It may be called again, as for a query. The new clauses then add to the earlier ones.
        """
        clauses = []
        for normalised in _with_shared_left_sides(axioms):
            if clause := _simple_clause(normalised):
                clauses.append(clause)
                continue
            clauses += self._translate(normalised)
            match normalised.axiom:
                case SubClassOf(And((Named(), Named()) as pair), syntax.NOTHING):
                    self._proving_difference.append(
                        NormalisedAxiom(DisjointClasses(pair), normalised.origin)
                    )
                case SubClassOf(Named() as sub, Complement(Named() as other)):
                    self._proving_difference.append(
                        NormalisedAxiom(DisjointClasses((sub, other)), normalised.origin)
                    )
                case SubClassOf(syntax.THING, Max(1, role, filler)) if filler in (
                    THING,
                    ANY_LITERAL,
                ) and not self._signature.is_object_property(role):
                    self._proving_difference.append(normalised)
        if self.differences:
            for normalised in self._proving_difference:
                clauses += self._translate(normalised, tags_only=True)
        return clauses

    def _translate(self, normalised: NormalisedAxiom, *, tags_only: bool = False) -> list[Clause]:
        """The clauses for one axiom. With `tags_only`, only those that derive its `apart` tags."""
        axiom, origin = normalised
        literals = [*nested_conditions(axiom.body), *axiom.heads] if isinstance(axiom, Rule) else []
        taken = rule_variables(literals)
        builder = ClauseBuilder(origin, self._helpers, _nominal_schemas(axiom), taken)
        left = BodyTranslator(builder, self._signature, self._difference)
        try:
            self._dispatch(axiom, left, tags_only)
        except Untranslatable as reason:
            self._omissions.add(origin, str(reason))
            return []
        self.exceeded_maxima.update((predicate, origin) for predicate in builder.exceeded_maxima)
        for text in builder.reasons:
            self._omissions.add(origin, text)
        return builder.needed_clauses() if builder.reasons else builder.clauses

    def _dispatch(self, axiom: Axiom, left: BodyTranslator, tags_only: bool) -> None:
        """Emit the clauses for the axiom, by its kind, into the builder of `left`."""
        builder, right = left.builder, HeadTranslator(left, self._signature)
        x = builder.variable("x")
        match axiom:
            case SubClassOf(_, Max(1, role)) if tags_only:
                value, group = builder.variable(), self._helpers.fresh("group")
                has_value = (role_atom(role, x, value), InRange(KNOWN_VALUE, (value,)))
                builder.emit([has_value], self._difference.tag(x, group, value))
            case SubClassOf(sub, sup):
                right.conclude_all(left.bodies(sub, x), list(conjuncts(sup)), (x,))
            case SubPropertyOf(chain, role):
                nodes = [x, *(builder.variable() for _ in chain)]
                body: Body = tuple(map(role_atom, chain, nodes, nodes[1:]))
                builder.emit([(guard(x), *body)], role_atom(role, x, nodes[-1]))
            case DisjointProperties(roles) if len(roles) > _MOST_PAIRED:
                y, first, second = (builder.variable() for _ in range(3))
                link = self._helpers.fresh("link")
                for number, role in enumerate(roles, 1):
                    head = Atom(link, (x, y, integer(number)))
                    builder.emit([(guard(x), role_atom(role, x, y))], head)
                links = Atom(link, (x, y, first)), Atom(link, (x, y, second))
                builder.emit([(*links, Compare("<", (first, second)))], Falsum((x, y)))
            case DisjointProperties(roles):
                y = builder.variable()
                for pair in combinations(roles, 2):
                    body = tuple(role_atom(role, x, y) for role in pair)
                    builder.emit([(guard(x), *body)], Falsum((x, y)))
            case NegativeAssertion(role, subject, value):
                builder.emit([(role_atom(role, subject, value),)], Falsum((subject, value)))
            case HasKey(concept, roles):
                other, values = builder.variable("x"), [builder.variable() for _ in roles]
                for test in left.as_test(concept, x):
                    body = test + tuple(map(role_atom, roles, [x] * len(roles), values))
                    other_body = tuple(substitute(condition, {x: other}) for condition in body)
                    builder.emit([body + other_body], Equal((x, other)))
            case DisjointClasses() | DifferentIndividuals():
                self._tag_disjoint(axiom, left, x, tags_only)
            case Rule():
                translate_rule(axiom, left, right, self._difference)

    def _tag_disjoint(
        self,
        axiom: DisjointClasses | DifferentIndividuals,
        left: BodyTranslator,
        x: Variable,
        tags_only: bool,
    ) -> None:
        """Tag the members of the nth operand with n, and forbid two tags on one individual.

        This takes linearly many clauses, where a constraint for each pair would take quadratically
        many. With `tags_only` the constraint is left out.
        """
        builder, tag = left.builder, self._difference.tag
        group = self._helpers.fresh("group")
        if isinstance(axiom, DifferentIndividuals):
            for number, individual in enumerate(axiom.individuals, 1):
                builder.emit([()], tag(individual, group, integer(number)))
        else:
            for number, operand in enumerate(axiom.operands, 1):
                bodies = [(guard(x), *body) for body in left.usable_bodies(operand, x)]
                builder.emit(bodies, tag(x, group, integer(number)))
        if not tags_only:
            y, first, second = (builder.variable() for _ in range(3))
            tags = (tag(x, group, first), tag(y, group, second))
            builder.emit([(*tags, Equal((x, y)), Compare("<", (first, second)))], Falsum((x, y)))


_MOST_PAIRED = 8
"""Up to this many disjoint properties get a constraint for each pair. More are tagged by number."""
_X = (Variable("x"),)
_TOP_AND_BOTTOM = {THING.name, NOTHING.name}


def _simple_clause(normalised: NormalisedAxiom) -> Clause | None:
    """A short cut for inclusions between names and `value`s, of which there can be very many."""
    axiom, origin = normalised
    if not isinstance(axiom, SubClassOf) or not (head := _simple_atom(axiom.sup)):
        return None
    operands = axiom.sub.operands if isinstance(axiom.sub, And) else (axiom.sub,)
    body = tuple(dict.fromkeys(filter(None, map(_simple_atom, operands))))
    is_simple = 0 < len(body) == len(operands) <= WIDEST_INTERSECTION
    return Clause(body, head, origin) if is_simple else None


def _simple_atom(concept: Concept) -> Atom | None:
    if isinstance(concept, Named):
        return None if concept.name in _TOP_AND_BOTTOM else Atom(concept.name, _X)
    if isinstance(concept, HasValue) and isinstance(concept.value, str):
        name, is_inverse = concept.role
        return None if is_inverse or is_reserved(name) else Atom(name, (*_X, concept.value))
    return None


def _with_shared_left_sides(axioms: Sequence[NormalisedAxiom]) -> Iterator[NormalisedAxiom]:
    """Rejoin the inclusions that normalisation split from one axiom with a complex left side.

    The left side is then translated once, and a large one gets a single helper predicate.
    """

    def left_side(normalised: NormalisedAxiom) -> tuple[int, int]:
        axiom = normalised.axiom
        if isinstance(axiom, SubClassOf) and not isinstance(axiom.sub, Named):
            return id(normalised.origin), id(axiom.sub)
        return id(normalised.origin), id(normalised)

    for _, group in groupby(axioms, left_side):
        first, *others = group
        if others and isinstance(first.axiom, SubClassOf):
            sups = (p.axiom.sup for p in (first, *others) if isinstance(p.axiom, SubClassOf))
            yield NormalisedAxiom(SubClassOf(first.axiom.sub, And(tuple(sups))), first.origin)
        else:
            yield first


def _nominal_schemas(axiom: Axiom) -> Iterator[Variable]:
    """The variables that stand for individuals inside the axiom's concepts."""
    for concept in concepts_in(axiom):
        for part in subconcepts(concept):
            if isinstance(part, OneOf):
                yield from (member for member in part.members if isinstance(member, Variable))
            elif isinstance(part, HasValue) and isinstance(part.value, Variable):
                yield part.value
