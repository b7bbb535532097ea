"""Which controllable transitions the configurations of some nodes use, read off the graph without listing them."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence

from ..bitsets import members
from ..errors import LimitError
from ..explore.graph import Graph
from ..limits import MAX_HITTING_SETS
from .results import Names


def used(graph: Graph, ends: list[int], controllable: Iterable[str]) -> list[str]:
    """The controllable transitions that occur in any configuration of these ends: the paper's T_c(O*)."""
    names = {name for edges in _edges_towards(graph, ends).values() for name, _ in edges}
    return [name for name in controllable if name in names]


def minimal_sets(graph: Graph, ends: list[int], controllable: Sequence[str]) -> tuple[Names, ...]:
    """The minimal sets of controllable transitions that one configuration of these ends uses.

    They are the minimal ones among the paper's T_c(C). Whatever hits these hits all.
    """
    bit = {name: 1 << i for i, name in enumerate(controllable)}
    edges = _edges_towards(graph, ends)
    families: dict[int, list[int]] = defaultdict(list)
    queue = deque((number, 0) for number, _ in graph.start.arrivals() if number in edges)
    while queue:
        number, names = queue.popleft()
        if _add_if_minimal(families[number], names):
            queue.extend((target, names | bit.get(name, 0)) for name, target in edges[number])
    found: list[int] = []
    for number in ends:
        for names in families[number]:
            _add_if_minimal(found, names)
    return tuple(tuple(controllable[i] for i in indexes) for indexes in sorted(list(members(each)) for each in found))


def _add_if_minimal(family: list[int], new: int) -> bool:
    """Adds a set unless the family has a subset of it, and drops its supersets. Returns whether it was added."""
    if any(not old & ~new for old in family):
        return False
    family[:] = [*(old for old in family if new & ~old), new]
    if len(family) > MAX_HITTING_SETS:
        raise LimitError(
            f"the secret runs of one observation use more than {MAX_HITTING_SETS:,} different minimal sets of "
            "controllable transitions. Make fewer transitions controllable"
        )
    return True


def _edges_towards(graph: Graph, ends: list[int]) -> dict[int, list[tuple[str, int]]]:
    """For each node that leads to one of the ends, the transition and the target of each edge that does."""
    useful = set(graph.leading_to(ends))
    return {n: [(name, target) for name, target, _ in graph.nodes[n].successors() if target in useful] for n in useful}
