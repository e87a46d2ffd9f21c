"""Calls external predicates, the Python functions that the caller passes as `externals`.

An external may stand for a datatype, or have the name of a built-in. So both engines also test data
ranges and solve built-ins through this module.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from worl_rdf.datalog import LanguageAxiom, Origin
from worl_rdf.errors import ExternalError, InputError
from worl_rdf.terms import Term, iri
from worl_rdf.values import (
    DataNot,
    DataRange,
    PatternTooSlow,
    ValueTooLarge,
    contains,
    datatypes_in,
    find_builtin,
    is_ill_typed,
    to_python,
)


class Externals:
    """Evaluates the paper's ECPreds: the caller's functions, built-ins and data ranges."""

    def __init__(self, functions: Mapping[Any, Callable[..., object]] | None) -> None:
        if functions is not None and not isinstance(functions, Mapping):
            raise ExternalError(f"externals must map IRIs to functions, not be {functions!r}")
        self.functions: dict[Term, Callable[..., object]] = {}
        for name, function in (functions or {}).items():
            if not isinstance(name, str) or not callable(function):
                raise ExternalError(f"externals must map IRIs to functions: {name!r}: {function!r}")
            if name[:1] in (":", "<"):
                raise ExternalError(f"externals needs whole IRIs, with no brackets, not {name!r}")
            self.functions[iri(str(name))] = function

    def range_test(self, data_range: DataRange, origin: Origin) -> Callable[[Term], bool]:
        """A function that says whether a term is provably in the data range.

        An ill-typed literal is in no datatype, so it passes the test for a complement.
        """
        tests = {
            name: partial(self._holds, name, origin)
            for name in datatypes_in(data_range)
            if name in self.functions
        }

        def test(term: Term) -> bool:
            try:
                verdict = contains(data_range, term, tests)
            except PatternTooSlow as error:
                raise InputError(f"{error.cause}, in `{origin}`", origin.place) from None
            if verdict is None:
                return isinstance(data_range, DataNot) and is_ill_typed(term)
            return verdict

        return test

    def datatype_tests(self) -> dict[Term, Callable[[Term], bool]]:
        """Each function as the test of a datatype."""
        origin = LanguageAxiom("reasoning by cases")
        return {name: partial(self._holds, name, origin) for name in self.functions}

    def solve(
        self, name: Term, arguments: Sequence[Term | None], origin: Origin
    ) -> Iterable[Sequence[Term]]:
        """The solutions of a built-in or an external predicate, as complete rows of arguments.

        None marks an argument to compute, which only a built-in can do. A built-in may raise
        `WrongKind`, which means that there are no solutions.
        """
        given = [argument for argument in arguments if argument is not None]
        builtin = find_builtin(name)
        if builtin is None or (name in self.functions and len(given) == len(arguments)):
            return [given] if self._holds(name, origin, *given) else []
        try:
            return builtin.solutions(tuple(arguments))
        except (ValueTooLarge, PatternTooSlow) as error:
            raise InputError(f"{error}, in the rule `{origin}`", origin.place) from None

    def _holds(self, name: Term, origin: Origin, *arguments: Term) -> bool:
        values = list(map(to_python, arguments))
        try:
            return bool(self.functions[name](*values))
        except Exception as error:
            shown = ", ".join(map(repr, values))
            raise ExternalError(
                f"the external predicate {name} raised {type(error).__name__}: {error}, "
                f"when `{origin}` called it with ({shown})",
                origin.place,
            ) from error
