"""Directed graphs, given by the successors of each vertex from 0 up."""

from collections.abc import Iterable, Sequence

from .budget import spend


def reversed_edges(successors: Sequence[Iterable[int]]) -> list[list[int]]:
    """The predecessors of each vertex."""
    predecessors: list[list[int]] = [[] for _ in successors]
    for vertex, targets in enumerate(successors):
        for target in targets:
            predecessors[target].append(vertex)
    return predecessors


def finishing_order(successors: Sequence[Iterable[int]], roots: Iterable[int], seen: set[int]) -> list[int]:
    """The vertices that a depth-first search newly reaches from the roots, in the order in which it leaves them."""
    order, stack = [], [(-1, iter(roots))]
    while stack:
        vertex = next((v for v in stack[-1][1] if v not in seen), None)
        if vertex is None:
            order.append(stack.pop()[0])
        else:
            seen.add(vertex)
            stack.append((vertex, iter(successors[vertex])))
    spend(2 * len(order), "the graph")
    return order[:-1]


def reachable(successors: Sequence[Iterable[int]], roots: Iterable[int]) -> set[int]:
    """The roots, and every vertex that they lead to."""
    return set(finishing_order(successors, roots, set()))
