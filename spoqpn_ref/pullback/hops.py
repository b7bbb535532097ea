"""The moves of the graph, as far as values see them."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..explore.firing import Firing
from ..explore.graph import Fan
from ..explore.linear import ONE
from .actions import Action, Choice
from .adjoints import Adjoint, Transfer
from .layout import Layout, Names
from .steering import Steering
from .words import Sum, Word


class Hop(NamedTuple):
    """Its adjoint puts in that a register is in |0> until it becomes live. So the root has only the identity."""

    firing: Firing
    action: Action
    adjoint: Adjoint
    lost: Word  # the columns of the registers that it forgets
    targets: dict[Choice, int]  # of the edges in scope
    weight: Fraction

    def transfer(self, words: frozenset[Word]) -> Transfer:
        return self.adjoint.transfer(self.action.demand(words))

    def pull(self, choice: Choice, operator: Sum) -> Sum:
        """Through one edge, up to a positive factor."""
        return self.adjoint.pull(self.action.restricted(operator, choice))


def hops_of(
    steering: Steering, layout: Layout, fans: Mapping[int, Sequence[Fan]], bits: Mapping[int, int]
) -> dict[int, list[Hop]]:
    """By node. A move that has no edge in scope is left out."""

    @cache
    def effect(firing: Firing, known: int, born: Names, lost: Names) -> tuple[Action, Adjoint, Word]:
        action = steering.action(firing, known, layout.columns)
        return action, action.adjoint(layout.mask(born)), layout.mask(lost)

    hops: dict[int, list[Hop]] = {number: [] for number in fans}
    for number, each in fans.items():
        for fan in each:
            firing, edges, ends, scale = fan
            if targets := {choice: to for (_, _, choice), to in zip(edges, ends, strict=True) if to is not None}:
                known, born, lost = bits[number] & firing.named_bits, layout.born(number, fan), layout.lost(number, fan)
                weight = firing.transition.weight if scale is ONE else firing.transition.weight * scale
                hops[number].append(Hop(firing, *effect(firing, known, born, lost), targets, weight))
    return hops
