"""An incremental SAT solver from python-sat, whose work counts against the budget.

A literal is a positive integer for a variable, or its negative for the variable's negation.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from pysat.solvers import Minisat22, MinisatGH

from worl_rdf.dl.types.budget import Budget, Undecided

_PROPAGATIONS_PER_STEP = 100
_LITERALS_PER_STEP = 100


class Solver:
    """With `prefers_false`, it decides "false" every time, so that its models are small.

    Otherwise it repeats its last choices, so that each model is close to the one before.
    """

    def __init__(self, budget: Budget, *, prefers_false: bool) -> None:
        # Only MinisatGH keeps a phase that it was given.
        self._solver = MinisatGH() if prefers_false else Minisat22()
        self._budget = budget
        self._steps = 0
        self.add: Callable[[Iterable[int]], None] = self._solver.add_clause

    def prefer(self, literals: Sequence[int]) -> None:
        self._solver.set_phases(literals)

    def propagate(self, assumptions: Sequence[int]) -> list[int] | None:
        """The assumptions and what unit propagation adds to them, or None on a conflict."""
        is_possible, literals = _interruptible(self._solver.propagate, assumptions)
        self._budget.spend(1 + len(literals) // _LITERALS_PER_STEP)
        return literals if is_possible else None

    def solve(self, assumptions: Sequence[int]) -> bool:
        self._solver.conf_budget(self._budget.left + 1)
        self._solver.prop_budget(_PROPAGATIONS_PER_STEP * (self._budget.left + 1))
        verdict = _interruptible(self._solver.solve_limited, assumptions)
        if verdict is None:
            self._budget.left = -1
            raise Undecided
        totals = self._solver.accum_stats()
        steps = totals["conflicts"] + totals["propagations"] // _PROPAGATIONS_PER_STEP
        self._budget.spend(1 + steps - self._steps + len(assumptions) // _LITERALS_PER_STEP)
        self._steps = steps
        return bool(verdict)

    def true_variables(self) -> list[int]:
        """Those of the model that `solve` has just found."""
        model = self._solver.get_model() or ()
        self._budget.spend(len(model) // _LITERALS_PER_STEP)
        return [it for it in model if it > 0]

    def core(self) -> list[int]:
        """Assumptions that cannot all hold, after `solve` has failed."""
        return self._solver.get_core() or []


def _interruptible(call: Callable[[Sequence[int]], Any], assumptions: Sequence[int]) -> Any:
    """The solver catches Ctrl-C, and raises an error of its own in its place."""
    try:
        return call(assumptions)
    except Exception as error:
        if "keyboard interrupt" in str(error):
            raise KeyboardInterrupt from None
        raise
