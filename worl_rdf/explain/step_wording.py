"""Makes the steps of an explanation, and words them in the user's vocabulary and prefixes.

A fact is written as a triple where it is one. A helper's fact is written as the class expression or
the conditions that the helper stands for.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TypeVar

from worl_rdf.datalog import Clause, EqualityClash, LanguageAxiom, Origin
from worl_rdf.engine import Fact, Provenance
from worl_rdf.explain.helper_roles import HelperRoles, Role
from worl_rdf.explain.steps import Axiom, Kind, Step, printable
from worl_rdf.pipeline import Compilation
from worl_rdf.syntax import (
    Aggregate,
    Atom,
    Call,
    Compare,
    Condition,
    Count,
    Equal,
    InRange,
    Named,
    Not,
    Predicate,
    Statement,
    atom_of,
    features_of,
    render_concept,
    show_literal,
    substitute,
)
from worl_rdf.terms import OWL, RDF, Argument, Term, Triples, Variable, is_literal
from worl_rdf.values import KNOWN_VALUE, Feature

LOOKING_UP = LanguageAxiom("an explanation")
"""The origin of the conditions that an explanation looks up in the model."""

_ConditionT = TypeVar("_ConditionT", bound=Condition)


class Wording:
    """Makes the steps of one layer."""

    def __init__(
        self,
        compilation: Compilation,
        provenance: Provenance,
        layer: int,
        aliases: Mapping[Term, str],
    ) -> None:
        self._compilation = compilation
        knowledge = self._knowledge = compilation.knowledge
        self.helpers = HelperRoles(provenance, knowledge.helpers, knowledge.ontology.statements)
        prefixes = knowledge.prefixes
        self._prefixes = prefixes.with_aliases(
            {
                constant: f"[some {render_concept(concept, prefixes)}]"
                for constant, concept in knowledge.helpers.constants.items()
            }
            | dict(aliases)
        )
        self._term = compilation.dictionary.term
        self._provenance = provenance
        self._layer = printable(knowledge.layers[layer].name) if len(knowledge.layers) > 1 else None
        self._citations: dict[int, tuple[tuple[Axiom, ...], str | None]] = {}
        # The W3C's regimes hold whole triples in ternary relations.
        encoded = compilation.encoding.facts(Triples.concatenate([]))
        self._triple_tables = {predicate for predicate, _ in encoded if predicate.arity == 3}

    def atom(self, fact: Fact) -> Atom:
        return Atom(fact.predicate.name, tuple(map(self._term, fact.row)))

    def show(self, term_id: int) -> str:
        return self._prefixes.show(self._term(term_id))

    def ground(self, condition: _ConditionT, values: Mapping[Variable, int]) -> _ConditionT:
        return substitute(condition, {name: self._term(value) for name, value in values.items()})

    def step(
        self,
        kind: Kind,
        claim: Condition | str,
        premises: Iterable[Step] = (),
        origin: Origin | None = None,
        note: str | None = None,
    ) -> Step:
        """A step for a condition or a text. It cites the axioms of `origin`, if that is given."""
        text = claim if isinstance(claim, str) else self.text(claim)
        terms = None if isinstance(claim, str) else self._ground_triple(claim)
        axioms, lemma = ((), None) if origin is None else self._axioms_and_lemma(origin)
        return Step(
            kind,
            printable(text),
            distinct_steps(premises),
            axioms,
            lemma,
            note and printable(note),
            self._layer,
            terms,
            self._compilation.loaded,
        )

    def passed_test(self, test: Condition) -> Step:
        """The step for a condition that holds without a proof: a negation, or a test on values."""
        inner = test.operand if isinstance(test, Not) else test
        if isinstance(test, Not) and not is_value_test(inner):
            return self.step(Kind.UNPROVED, inner)
        is_external = Feature.CALLS_PYTHON in features_of(inner) or (
            isinstance(inner, Call) and inner.name in self._knowledge.externals.functions
        )
        return self.step(Kind.COMPUTED, test, note="external" if is_external else None)

    def axiom(self, origin: Origin) -> Axiom:
        if isinstance(origin, Statement):
            return Axiom(printable(str(origin)), partial(self._knowledge.ontology.locate, origin))
        return Axiom(printable(str(origin)))

    def is_internal(self, condition: Condition, clause: Clause) -> bool:
        """Whether the condition is an artefact of the translation, which no step should show."""
        match condition.operand if isinstance(condition, Not) else condition:
            case Atom() as atom:
                return self.helpers.is_filter(atom.predicate)
            case Call(name, arguments):
                return self.helpers.is_hidden(Predicate(name, len(arguments)))
            case Count(_, counted, _):
                # The counts that `datalog.equality` adds to find clashing values have a space in
                # their variable's name, which no rule can have.
                return " " in counted.name
            case InRange(data_range, _):
                return data_range == KNOWN_VALUE
            case Compare():
                atoms = filter(None, map(atom_of, clause.body))
                return any(self.helpers.role(atom.predicate) is Role.TAG for atom in atoms)
        return False

    def says_the_same(self, first: Atom, second: Atom) -> bool:
        """Whether the atoms are identical, or encode the same triple in different relations."""
        return (self._triple(first) or first) == (self._triple(second) or second)

    def has_public_name(self, atom: Atom) -> bool:
        """Whether the atom can be shown without unfolding the definition of a helper."""
        predicate = self.helpers.public(atom).predicate
        is_known = predicate in self._triple_tables or self.helpers.meaning(predicate) is not None
        return is_known or not self.helpers.is_hidden(predicate)

    def text(self, condition: Condition, within: Sequence[Predicate] = ()) -> str:
        """The condition in the user's terms. `within` lists the helpers being unfolded."""
        show = self._prefixes.show
        if triple := self._triple(condition):
            subject, predicate, value = triple
            return (
                f"{show(subject)} {'a' if predicate == RDF.type else show(predicate)} {show(value)}"
            )
        match condition:
            case Not(operand) if not is_value_test(operand):
                return f"not ({self.text(operand, within)})"
            case Count(minimum, counted, atom):
                return f"at least {minimum} {counted} with {self.text(atom, within)}"
            case Aggregate(atom=atom):
                return show_literal(condition, self._prefixes, self.text(atom, within))
            case Atom() if self.helpers.is_hidden(condition.predicate):
                return self._helper_text(condition, within)
        return show_literal(condition, self._prefixes)

    def _helper_text(self, atom: Atom, within: Sequence[Predicate]) -> str:
        prefixes = self._prefixes
        if meaning := self.helpers.meaning(atom.predicate):
            return f"{prefixes.show(atom.arguments[0])} a ({render_concept(meaning, prefixes)})"
        cases = list(dict.fromkeys(self._cases(atom, [*within, atom.predicate])))
        if len(cases) > 1:
            return "(" + " or ".join(f"({case})" for case in cases) + ")"
        return (
            cases[0] if cases else f"a condition on {', '.join(map(prefixes.show, atom.arguments))}"
        )

    def _cases(self, atom: Atom, within: Sequence[Predicate]) -> Iterator[str]:
        """The text of each non-recursive clause body that defines a helper's atom."""
        for clause in self._provenance.plain_definitions(atom.predicate):
            if any(inner and inner.predicate in within for inner in map(atom_of, clause.body)):
                continue
            values, equalities = unify_head(clause, atom.arguments)
            body = [
                substitute(it, values) for it in clause.body if not self.is_internal(it, clause)
            ]
            texts = (self.text(condition, within) for condition in [*body, *equalities])
            yield ", ".join(dict.fromkeys(texts))

    def _triple(self, condition: Condition) -> tuple[Argument, Argument, Argument] | None:
        """The triple that the condition states, if any. It may contain variables."""
        if isinstance(condition, Equal) and not is_value_test(condition):
            return condition.arguments[0], OWL.sameAs, condition.arguments[1]
        if not isinstance(condition, Atom):
            return None
        atom = self.helpers.public(condition)
        match atom.arguments:
            case subject, predicate, value if atom.predicate in self._triple_tables:
                return subject, predicate, value
            case _ if self.helpers.is_hidden(atom.predicate):
                meaning = self.helpers.meaning(atom.predicate)
                return (
                    (atom.arguments[0], RDF.type, meaning.name)
                    if isinstance(meaning, Named)
                    else None
                )
            case (member,):
                return member, RDF.type, atom.name
            case subject, value:
                return subject, atom.name, value
        return None

    def _ground_triple(self, condition: Condition) -> tuple[Term, Term, Term] | None:
        match self._triple(condition):
            case str(subject), str(predicate), str(value):
                if not self._prefixes.aliases.keys().isdisjoint((subject, value)):
                    return None
                return subject, predicate, value
        return None

    def _axioms_and_lemma(self, origin: Origin) -> tuple[tuple[Axiom, ...], str | None]:
        """The axioms to cite and, if the reasoner derived `origin` from them, its text."""
        origin = source_axiom(origin)
        if id(origin) not in self._citations:
            axioms, lemma = (self.axiom(origin),), None
            if isinstance(origin, Statement) and origin.premises:
                sources = tuple(map(self.axiom, origin.premises))
                lemma = None if sources == axioms else axioms[0].text
            else:
                sources = axioms
            self._citations[id(origin)] = sources, lemma
        return self._citations[id(origin)]


def source_axiom(origin: Origin) -> Origin:
    """The origin itself or, for an equality clash, that of the clause that gave the equality."""
    return origin.origin if isinstance(origin, EqualityClash) else origin


def is_value_test(condition: Condition) -> bool:
    """Whether the condition is computed from its arguments, and not looked up in the model."""
    if isinstance(condition, Equal):
        return any(isinstance(side, str) and is_literal(side) for side in condition.arguments)
    return isinstance(condition, Compare | InRange | Call)


def unify_head(
    clause: Clause, goal: Sequence[Argument]
) -> tuple[dict[Variable, Argument], list[Equal]]:
    """The substitution that turns the clause's head into the goal, and the equalities it needs."""
    values: dict[Variable, Argument] = {}
    equalities = []
    for argument, wanted in zip(clause.head.arguments, goal, strict=True):
        found = values.setdefault(argument, wanted) if isinstance(argument, Variable) else argument
        if found != wanted:
            equalities.append(Equal((wanted, found)))
    return values, equalities


def distinct_steps(steps: Iterable[Step]) -> tuple[Step, ...]:
    """The steps without those that repeat an earlier one's text.

    An unproved claim differs from a proved one, and two attempts with one axiom differ if their
    premises do.
    """
    found: dict[tuple[object, ...], Step] = {}
    for step in steps:
        inside = [it.text for it in step.premises] if step.kind is Kind.ATTEMPT else []
        found.setdefault((step.text, step.kind is Kind.UNPROVED, *inside), step)
    return tuple(found.values())
