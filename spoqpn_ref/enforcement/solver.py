"""The questions put to z3: minimal hitting sets, and restrictions in order of cost.

Each has a context of its own, since z3's global one is not safe in threads.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

import z3

from ..errors import LimitError
from ..limits import MAX_HITTING_SETS
from .results import Names


def minimal_hitting_sets(sets: Sequence[Names], order: Sequence[str]) -> tuple[Names, ...]:
    """All minimal sets of names that meet each of the sets, sorted by `order`.

    Each solution is shrunk to a minimal set and its supersets are excluded, until the query is unsatisfiable.
    """
    names = [name for name in order if any(name in each for each in sets)]
    context = z3.Context()
    disabled = {name: z3.Bool(name, context) for name in names}
    solver = z3.SolverFor("QF_FD", context)
    solver.add([z3.Or(*[disabled[name] for name in each], context) for each in sets])
    found: list[Names] = []
    while (chosen := _solve(solver, disabled)) is not None:
        if len(found) == MAX_HITTING_SETS:
            raise LimitError(
                f"one observation has more than {MAX_HITTING_SETS:,} minimal hitting sets. "
                "Make fewer transitions controllable"
            )
        kept = set(chosen)
        for name in chosen:
            if all(kept.intersection(each) - {name} for each in sets if name in each):
                kept.remove(name)
        found.append(tuple(name for name in chosen if name in kept))
        solver.add(z3.Not(z3.And(*[disabled[name] for name in found[-1]], context)))
    return tuple(sorted(found, key=lambda each: [names.index(name) for name in each]))


def smtlib(sets: Sequence[Names], hitting_sets: Sequence[Names]) -> str:
    """The same queries as a script for any SMT solver, in an order that does not depend on z3's choices."""

    def clause(connective: str, unit: str, names: Names) -> str:
        return f"({connective} {' '.join([unit, *(f'|disable {name}|' for name in names)])})"

    names = tuple(dict.fromkeys(name for each in sets for name in each))
    lines = ["(set-logic QF_UF)", *(f"(declare-const |disable {name}| Bool)" for name in names)]
    lines += [f"(assert {clause('or', 'false', each)})" for each in sets]
    for each in hitting_sets:
        others = "".join(f" (not |disable {name}|)" for name in names if name not in each)
        lines.append(f"(push 1) (assert (and {clause('and', 'true', each)}{others})) (check-sat) (pop 1) ; sat")
        lines.append(f"(assert (not {clause('and', 'true', each)}))")
    return "\n".join([*lines, "(check-sat) ; unsat: there is no other", ""])


class Restrictions:
    """Proposes non-empty sets of transitions, cheapest first, without listing them."""

    def __init__(self, costs: Mapping[str, Fraction]) -> None:
        context = z3.Context()
        self._disabled = {name: z3.Bool(name, context) for name in costs}
        self._optimizer = z3.Optimize(ctx=context)
        self._optimizer.add(z3.Or(*self._disabled.values(), context))
        unit = lcm(*(cost.denominator for cost in costs.values()))
        for i, (name, cost) in enumerate(costs.items()):
            # The low bits break ties by the model's order, so that the optimum is unique.
            self._optimizer.add_soft(z3.Not(self._disabled[name]), str(int(cost * unit) << len(costs) | 1 << i))

    def cheapest(self) -> Names | None:
        """The cheapest set that has not been excluded; None if there is none."""
        return _solve(self._optimizer, self._disabled)

    def exclude(self, names: Names, *, with_supersets: bool) -> None:
        """Rules out this set, and perhaps all that contain it."""
        differences = [z3.Not(self._disabled[name]) for name in names]
        if not with_supersets:
            differences += [variable for name, variable in self._disabled.items() if name not in names]
        self._optimizer.add(z3.Or(differences))


def _solve(solver: z3.Solver | z3.Optimize, variables: Mapping[str, z3.BoolRef]) -> Names | None:
    """The variables that are true in a solution; None if there is none."""
    answer = solver.check()
    if answer == z3.unknown:  # on Booleans, z3 gives up only when it has caught Ctrl-C
        raise KeyboardInterrupt
    if answer == z3.unsat:
        return None
    model = solver.model()
    return tuple(name for name, variable in variables.items() if z3.is_true(model[variable]))
