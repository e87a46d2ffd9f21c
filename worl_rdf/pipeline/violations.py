"""Turns the facts of constraints, the clauses whose head is false, into violations."""

from typing import NamedTuple

from worl_rdf.datalog import KEPT_APART, EqualityClash, Origin, stated_origin
from worl_rdf.engine import ModelT, Row
from worl_rdf.errors import Diagnostic, Violation
from worl_rdf.pipeline.evaluation import Materialisation
from worl_rdf.syntax import Predicate
from worl_rdf.terms import AUX, Term


class ViolatedConstraint(NamedTuple):
    """The facts behind one `Violation`."""

    layer: int
    predicate: Predicate
    rows: list[Row]
    origin: Origin
    """The axiom or rule that is violated."""


class Violations(NamedTuple):
    found: dict[Violation, ViolatedConstraint]
    not_listed: list[Diagnostic]
    """One for each axiom that has more violations than the engine lists."""


def find_violations(materialisation: Materialisation[ModelT], *, undefined: bool) -> Violations:
    """The true violations, or the undefined ones. Each is listed once, whichever layers have it."""
    compilation = materialisation.compilation
    violations = Violations({}, [])
    seen: set[tuple[str, frozenset[Term]]] = set()
    for layer, model in enumerate(materialisation.models):
        constraints = model.program.constraints
        facts = model.scan(constraints, undefined=undefined)
        names = model.names({term for rows in facts.values() for row in rows for term in row})
        for predicate, rows in facts.items():
            origin = constraints[predicate]
            axiom, place = compilation.knowledge.describe(stated_origin(origin))
            if model.max_scanned is not None and len(rows) > model.max_scanned:
                message = f"only its first {model.max_scanned:,} violations are listed"
                violations.not_listed.append(Diagnostic("not-listed", message, axiom, place))
            for group in _grouped(rows[: model.max_scanned], origin):
                witnesses = _witnesses(group, names)
                text = axiom
                if isinstance(origin, EqualityClash) and origin.unique_name_class == KEPT_APART:
                    differences = filter(None, map(materialisation.kept_apart.get, witnesses))
                    text = "; ".join(dict.fromkeys([axiom, *map(str, differences)]))
                if (key := (text, frozenset(witnesses))) not in seen:
                    seen.add(key)
                    violation = Violation(
                        text, place, witnesses, compilation.prefixes, compilation.loaded
                    )
                    violations.found[violation] = ViolatedConstraint(
                        layer, predicate, group, stated_origin(origin)
                    )
    return violations


def _grouped(rows: list[Row], origin: Origin) -> list[list[Row]]:
    """The rows of each violation. All the values that clash for one individual make just one."""
    width = origin.shared if isinstance(origin, EqualityClash) else None
    groups: dict[Row, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[:width], []).append(row)
    return list(groups.values())


def _witnesses(rows: list[Row], names: dict[Term, list[Term]]) -> list[Term]:
    """The terms of the rows, with every name of an individual."""
    terms = (term for row in rows for term in row if term not in AUX)
    return list(dict.fromkeys(name for term in terms for name in names.get(term, [term])))
