"""The sets that a structural round must hit, and their minimal hitting sets."""

from collections import defaultdict, deque
from collections.abc import Iterable

from ..core.bitsets import includes_one, ones
from ..core.budget import spend
from ..core.errors import limit
from ..core.proof.edges import START
from ..core.proof.graph import Graph


def insert_minimal(family: set[int], new: int) -> bool:
    """Adds a set to a family of minimal sets, unless it holds one of them."""
    if includes_one(new, family):
        return False
    family -= {old for old in family if old & new == new}
    family.add(new)
    limit(len(family), "minimal sets")
    return True


def sets_to_hit(graph: Graph, controllable: int) -> set[int]:
    """The minimal sets of controllable transitions on a path from the start to a node that counts."""
    incoming = defaultdict(list)
    for edge in graph.edges:
        incoming[edge.child].append((edge.parent, edge.transition.bit & controllable))
    onward: dict[int, set[int]] = defaultdict(set)
    queue = deque((end.number, 0) for end in graph.ends)
    while queue:
        node, used = queue.popleft()
        if insert_minimal(onward[node], used):
            queue += ((parent, used | transition) for parent, transition in incoming[node])
    return onward[START]


def hitting_sets(sets: Iterable[int]) -> set[int]:
    """All minimal hitting sets, by Berge's algorithm. Only a set that already hit can make a new one redundant."""
    found = {0}
    for target in sorted(sets, key=int.bit_count):
        hitting = {old for old in found if old & target}
        missing, found = found - hitting, set(hitting)
        spend(len(hitting) + len(missing) * target.bit_count(), "hitting sets")
        for new in (old | 1 << k for old in missing for k in ones(target)):
            if not includes_one(new, hitting):
                found.add(new)
                limit(len(found), "minimal sets")
    return found
