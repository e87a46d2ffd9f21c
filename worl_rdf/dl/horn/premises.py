"""Traces a derived rule or fact back to the user's statements, for messages and explanations."""

from collections.abc import Iterable

from worl_rdf.dl.normal_form import Implication, Reasons
from worl_rdf.syntax import Axiom, Statement


class Premises:
    def __init__(self) -> None:
        self._of_rule: dict[Implication, tuple[Statement, ...]] = {}

    def of_rule(self, rule: Implication) -> tuple[Statement, ...]:
        """Cheapest when asked in the order of derivation: the walk stops at earlier answers."""
        if rule not in self._of_rule:
            self._of_rule[rule] = self.of(rule.reasons)
        return self._of_rule[rule]

    def of(self, reasons: Reasons) -> tuple[Statement, ...]:
        found: dict[Statement, None] = {}
        pending, seen = list(reasons), set()
        for reason in pending:
            if isinstance(reason, Statement):
                found[reason] = None
            elif id(reason) not in seen:
                seen.add(id(reason))
                if isinstance(reason, tuple):
                    pending += reason[1:]
                elif reason in self._of_rule:
                    found.update(dict.fromkeys(self._of_rule[reason]))
                else:
                    pending += reason.reasons
        return tuple(found)


def entailed_statement(axiom: Axiom, premises: Iterable[Statement]) -> Statement:
    written = tuple(
        dict.fromkeys(user for premise in premises for user in premise.premises or (premise,))
    )
    return Statement(axiom, written[0].place, written[0].prefixes, premises=written)
