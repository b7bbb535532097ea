"""Whether a path has a cycle that can be repeated for ever, with more observed each time."""

from collections.abc import Iterator, Sequence
from itertools import islice, tee

from ..explore.budget import Budget
from ..explore.graph import Node
from .paths import CERTAIN, PathEdge
from .recurrences import first_relation
from .strings import PauliSum


def endless_cycle(path: Sequence[PathEdge], nodes: Sequence[Node], budget: Budget) -> list[str] | None:
    """The transitions of such a cycle, if one is found among the path's returns to a marking and bits."""
    first_seen: dict[tuple[int, int], int] = {}
    for end, edge in islice(enumerate(path), 1, None):
        node = nodes[edge.source]
        begin = first_seen.setdefault((node.control.marking, node.bits), end)
        grown = nodes[path[begin].source].control.observation.size < node.control.observation.size
        if grown and _repeats(path[:begin], path[begin:end], budget):
            return [each.move.firing.name for each in path[begin:end]]
    return None


def _repeats(lead: Sequence[PathEdge], cycle: Sequence[PathEdge], budget: Budget) -> bool:
    """Whether the cycle stays possible for ever, after `lead`.

    The chances of k iterations obey a recurrence. If they ever reach 0, they do so within its length.
    """
    tried, kept = tee(_chances(cycle))
    iterations = len(first_relation(tried, "telling whether the observations end", budget)) - 1
    chance = next(islice(kept, iterations, None))
    for edge in reversed([*lead, *cycle]):
        chance = edge.pull(chance)
    return bool(chance)


def _chances(cycle: Sequence[PathEdge]) -> Iterator[PauliSum]:
    """Yields the probability of 0, 1, 2, ... more iterations, as operators.

    A move's own adjoint puts in |0> for a register that comes to life, which is right only the first time. So it is not
    used.
    """
    chance = CERTAIN
    while True:
        yield chance
        for _, move, choice, _ in reversed(cycle):
            chance = move.compiled.adjoint().pull(move.compiled.restricted(chance, choice))
