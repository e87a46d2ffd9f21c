"""Collects the axioms that translation skips, in whole or in part, and makes their diagnostics."""

from collections.abc import Callable, Collection, Iterator

from worl_rdf.errors import Diagnostic
from worl_rdf.syntax import Statement

NOT_CONCLUDED = "negation and at-least can be tested, not concluded"
"""The one reason that reasoning by cases does not lift."""


class Untranslatable(Exception):
    """Raised for a concept that no clause can express.

    The message says why, and what to do. It does not name the axiom, which the diagnostic adds.
    """


class Omissions:
    """The statements that are not fully translated, each with the reasons."""

    def __init__(self) -> None:
        self._reasons: dict[Statement, dict[str, None]] = {}

    def copy(self) -> "Omissions":
        clone = Omissions()
        clone._reasons = {statement: dict(reasons) for statement, reasons in self._reasons.items()}
        return clone

    def add(self, statement: Statement, reason: str) -> None:
        """Record a reason. That of a derived axiom is recorded against the user's statements."""
        for stated in statement.premises or (statement,):
            self._reasons.setdefault(stated, {})[reason] = None

    @property
    def needing_cases(self) -> list[Statement]:
        return [it for it, reasons in self._reasons.items() if reasons.keys() - {NOT_CONCLUDED}]

    def of(self, statements: Collection[object]) -> "Omissions":
        part = Omissions()
        part._reasons = {it: why for it, why in self._reasons.items() if it in statements}
        return part

    def beyond_cases(self) -> "Omissions":
        part = Omissions()
        for statement, reasons in self._reasons.items():
            if NOT_CONCLUDED in reasons:
                part.add(statement, NOT_CONCLUDED)
        return part

    def diagnostics(
        self, used: Collection[Statement], locate: Callable[[Statement], str]
    ) -> Iterator[Diagnostic]:
        """One `skipped-axiom` diagnostic for each statement. Those in `used` gave some clauses."""
        for statement, reasons in self._reasons.items():
            extent = "used in part" if statement in used else "not used"
            message = f"{extent}: {'; '.join(reasons)}"
            yield Diagnostic("skipped-axiom", message, str(statement), locate(statement))
