"""Whether every state can leave a loop. The graph cannot tell: an edge out may be possible for some states only."""

from collections import Counter, defaultdict
from fractions import Fraction
from typing import NamedTuple

from .linear import combination
from .moves import Move
from .operators import IDENTITY, complement, is_invertible

PATIENCE = 4  # how often a node's operator is improved before it is left as it is


class Staying(NamedTuple):
    """An edge that does not leave. The chances of the moves at one node add up to at most 1."""

    chance: Fraction
    move: Move
    tag: int
    child: int | None  # None where there is no way out behind it


def doubtful(edges: dict[int, list[Staying]], qubits: int) -> set[int]:
    """Those of these nodes at which some state may stay for ever. From the others each leaves with some probability.

    Each node has an operator S, at first the identity, such that a state can leave if its expectation of S is below 1.
    Pulling the children's back keeps that true. Once I − S is invertible every state can leave, so S may become 0.
    """
    stay = dict.fromkeys(edges, IDENTITY)
    parents: dict[int | None, list[int]] = defaultdict(list)
    for node, own in edges.items():
        for edge in own:
            parents[edge.child].append(node)
    waiting, improvements = dict.fromkeys(edges), Counter[int]()  # the keys of `waiting` are a stack
    while waiting:
        node, _ = waiting.popitem()
        operator = combination(
            (chance * factor, move.image(tag, string))
            for chance, move, tag, child in edges[node]
            for string, factor in (IDENTITY if child is None else stay.get(child, {})).items()
        )
        if is_invertible(complement(operator), qubits):
            del stay[node]
        elif operator != stay[node] and improvements[node] < PATIENCE:
            stay[node] = operator
            improvements[node] += 1
        else:
            continue
        waiting |= {parent: None for parent in parents[node] if parent in stay}
    return set(stay)
