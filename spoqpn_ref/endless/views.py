"""What the attacker holds in some nodes, and how far two such mixtures are apart."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..explore.budget import Budget, cost
from ..explore.indexed_net import IndexedNet
from ..explore.linear import ONE
from ..leakage.distance import Distance
from ..leakage.parts import combined, of_terms
from ..model.question import Question
from ..posterior.masks import Masking
from ..quantum.mixtures import merge
from ..quantum.stabilizers import Group
from .nodes import Node


class Posterior(NamedTuple):
    """One side: its weight, and the attacker's state as a mixture."""

    weight: Fraction
    mixture: dict[Group, Fraction]


class Views:
    """Gives the attacker's states in nodes, and their distances."""

    def __init__(self, net: IndexedNet, question: Question) -> None:
        self._net = net
        self._epsilon = question.epsilon
        self._masking = Masking(net.model, question.policy)
        self.state = cache(self._state)

    def _state(self, node: Node) -> Group:
        """The attacker's state in a node, before the masks."""
        return self._net.view(node.bits, node.state)

    def posterior(self, nodes: Iterable[tuple[Node, Fraction]]) -> Posterior:
        """The mixture of some weighted nodes, after the masks."""
        shares = self._masking.apply(merge((self.state(node), weight, (node.number, ())) for node, weight in nodes))
        total = sum((weight for _, weight, _ in shares), Fraction(0))
        return Posterior(total, {group: weight / total for group, weight, _ in shares})

    def distance(self, secret: Posterior, public: Posterior, budget: Budget) -> Distance:
        """The trace distance of two sides, with bounds that tell it from epsilon."""
        terms = combined(secret.mixture, public.mixture, ONE, ONE)
        value = of_terms(terms)
        steps = max(map(cost, terms.values()), default=0)
        budget.spend(40 + (len(terms) + value.entries) * (20 + 4 * steps))
        return Distance.of(value).apart_from(self._epsilon)
