"""A bound that needs no weights: posteriors are mixtures, so they are no farther apart than their farthest runs."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from ..explore.budget import Budget
from ..leakage.distance import Distance
from ..quantum.stabilizers import Group
from .nodes import SIDES, Node
from .sets import RunSet
from .views import Views


class Pair(NamedTuple):
    """A secret and a public node that meet in a set, and the distance of the attacker's states in them."""

    secret: Node
    public: Node
    leakage: Distance


def compare_runs(sets: Iterable[RunSet], views: Views, budget: Budget) -> list[Pair] | None:
    """Measures each secret and public state that meet in a set, once.

    None as soon as two may be at distance 1, as the bound would then say nothing.
    """
    pairs: dict[tuple[Group, Group], Pair] = {}
    for runs in sets:
        members = runs.members if runs.secret else []
        secret, public = ({views.state(m.node): m.node for m in members if m.side == side} for side in SIDES)
        budget.spend(len(secret) * len(public))
        for states in product(secret, public):
            if states not in pairs:
                ours, theirs = secret[states[0]], public[states[1]]
                first, second = (views.posterior([(node, Fraction(1))]) for node in (ours, theirs))
                pairs[states] = Pair(ours, theirs, views.distance(first, second, budget))
                if pairs[states].leakage.upper >= 1:
                    return None
    return list(pairs.values())
