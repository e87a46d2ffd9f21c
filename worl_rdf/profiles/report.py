"""Runs every language's checks on an ontology, and collects the axioms outside each language."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from operator import attrgetter

from worl_rdf.profiles import horn_shiq, owl_el, owl_lite_minus, owl_ql, owl_rl, worl
from worl_rdf.profiles.entities import term_reasons
from worl_rdf.profiles.properties import PropertyInfo
from worl_rdf.syntax import Axiom, Predicate, Statement
from worl_rdf.terms import Prefixes, Term


@dataclass(frozen=True, slots=True)
class Obstacle:
    """An axiom, or a predicate of the data, that is outside a language, and the reason."""

    axiom: str
    place: str | None
    """Where the axiom is stated. None for a predicate of the data."""
    reason: str


@dataclass(frozen=True, slots=True)
class Profile:
    """The verdict for one language. It `holds` if there are no obstacles."""

    name: str
    holds: bool
    obstacles: list[Obstacle]
    level: str | None = None
    """For OWL Lite⁻, the weakest kind of logic program that expresses the ontology."""


@dataclass(frozen=True)
class Subject:
    """The ontology to check, with what the checks need to know from its compilation."""

    statements: Sequence[Statement]
    data_predicates: Collection[Predicate] = ()
    """The classes and properties that the data has facts of."""
    data_properties: Collection[Term] = ()
    """The properties that are declared as data properties."""
    unstratified: Collection[Statement] = ()
    """The statements that lie on a cycle through negation within one layer."""
    import_cycles: Sequence[Obstacle] = ()
    unreadable: Sequence[Obstacle] = ()
    """The axioms that the mapping skipped. They are outside every language."""
    prefixes: Prefixes = field(default_factory=Prefixes)
    locate: Callable[[Statement], str] = attrgetter("place")
    data_terms: Mapping[Predicate, Sequence[Term]] = field(default_factory=dict)
    """The blank nodes and typed literals that the data asserts of each predicate."""


def profile_report(subject: Subject) -> list[Profile]:
    """The verdict for each language. An axiom is listed with its first reason."""
    properties = PropertyInfo(subject.statements, subject.data_properties)

    @cache
    def described(statement: Statement) -> tuple[str, str]:
        return str(statement), subject.locate(statement)

    def obstacles(
        of_axiom: Callable[[Axiom, PropertyInfo], Iterable[str]],
        of_data: Callable[[Predicate, PropertyInfo], str | None],
        of_terms: Mapping[Predicate, str | None] | None = None,
    ) -> list[Obstacle]:
        in_axioms = (
            Obstacle(*described(statement), reason)
            for statement in subject.statements
            for reason in islice(of_axiom(statement.axiom, properties), 1)
        )
        in_data = (
            Obstacle(f"{subject.prefixes.show(predicate.name)} in the data", None, reason)
            for predicate in sorted(subject.data_predicates)
            if (reason := of_data(predicate, properties) or (of_terms or {}).get(predicate))
        )
        return [*in_axioms, *subject.unreadable, *in_data]

    of_terms = {it: next(term_reasons(terms), None) for it, terms in subject.data_terms.items()}
    in_worl = obstacles(worl.reasons, worl.data_reason)
    listed = {(obstacle.axiom, obstacle.place) for obstacle in in_worl}
    on_cycles = dict.fromkeys(map(described, subject.unstratified))
    cycles = [Obstacle(*item, worl.UNSTRATIFIED) for item in on_cycles if item not in listed]
    axioms = [statement.axiom for statement in subject.statements]
    level = owl_lite_minus.level(axioms, subject.data_predicates, all_read=not subject.unreadable)
    return [
        _profile("OWL Lite⁻", obstacles(owl_lite_minus.reasons, owl_lite_minus.data_reason), level),
        _profile("OWL 2 RL", obstacles(owl_rl.reasons, owl_rl.data_reason)),
        _profile("SWORL", [*in_worl, *cycles, *subject.import_cycles]),
        _profile("WORL", in_worl),
        _profile("Horn-SHIQ", obstacles(horn_shiq.reasons, horn_shiq.data_reason)),
        _profile("OWL 2 EL", obstacles(owl_el.reasons, owl_el.data_reason, of_terms)),
        _profile("OWL 2 QL", obstacles(owl_ql.reasons, owl_ql.data_reason, of_terms)),
    ]


def _profile(name: str, obstacles: list[Obstacle], level: str | None = None) -> Profile:
    return Profile(name, not obstacles, obstacles, level)
