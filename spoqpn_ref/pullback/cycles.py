"""Whether a run has a stretch that can be repeated for ever, with more observed each time."""

from collections.abc import Iterator, Sequence
from itertools import islice, tee

from ..explore.graph import Node
from ..explore.linear import ONE
from .paths import Stride
from .recurrences import first_relation
from .words import IDENTITY, Budget, Sum


def endless_cycle(strides: Sequence[Stride], nodes: Sequence[Node], budget: Budget) -> list[str] | None:
    """Its transitions, if one is found among the returns to a marking and bits."""
    first_seen: dict[tuple[int, int], int] = {}
    for end, stride in islice(enumerate(strides), 1, None):
        node = nodes[stride.source]
        begin = first_seen.setdefault((node.control.marking, node.bits), end)
        grown = nodes[strides[begin].source].control.observation.size < node.control.observation.size
        if grown and _repeats(strides[:begin], strides[begin:end], budget):
            return [each.hop.firing.name for each in strides[begin:end]]
    return None


def _repeats(lead: Sequence[Stride], cycle: Sequence[Stride], budget: Budget) -> bool:
    """The chances of k turns obey a recurrence. If they ever reach 0, they do so within its length."""
    tried, kept = tee(_chances(cycle))
    turns = len(first_relation(tried, "telling whether the observations end", budget)) - 1
    return bool(_pulled([*lead, *cycle], next(islice(kept, turns, None))))


def _chances(cycle: Sequence[Stride]) -> Iterator[Sum]:
    """Of the turns after the first. A hop's own adjoint takes a register to be in |0> that they find used."""
    again = [each._replace(hop=each.hop._replace(adjoint=each.hop.action.adjoint())) for each in cycle]
    chance: Sum = {IDENTITY: ONE}
    while True:
        yield chance
        chance = _pulled(again, chance)


def _pulled(strides: Sequence[Stride], operator: Sum) -> Sum:
    for stride in reversed(strides):
        operator = stride.hop.pull(stride.choice, operator)
    return operator
