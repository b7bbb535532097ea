"""Directed graphs, given by the successors of each vertex from 0 up."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from .budget import spend

V = TypeVar("V")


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


def components(successors: list[list[int]]) -> list[list[int]]:
    """The strongly connected components, each after all those that it leads to, by Kosaraju's two searches."""
    order, seen = finishing_order(reversed_edges(successors), range(len(successors)), set()), set[int]()
    return [finishing_order(successors, [vertex], seen) for vertex in reversed(order) if vertex not in seen]


def explored(roots: Iterable[V], neighbours: Callable[[V], set[V]]) -> tuple[list[V], list[list[int]]]:
    """Numbers all that some different roots lead to. Returns those vertices, and the numbers of their neighbours."""
    vertices, successors = list(roots), []
    numbers = {vertex: number for number, vertex in enumerate(vertices)}
    for vertex in vertices:  # which grows meanwhile
        targets = neighbours(vertex)
        spend(20 + 2 * len(targets), "the graph", memory=700 + 20 * len(targets))
        for target in targets:
            if numbers.setdefault(target, len(vertices)) == len(vertices):
                vertices.append(target)
        successors.append([numbers[target] for target in targets])
    return vertices, successors
