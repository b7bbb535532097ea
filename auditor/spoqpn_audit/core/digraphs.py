"""Searches of directed graphs. A graph is a function that gives the successors of a vertex, which is never None.

They take linear time, so only `explored` charges: its graph is not there yet.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeVar

from .budget import spend

V = TypeVar("V")
W = TypeVar("W")
Successors = Callable[[V], Iterable[V]]


def of_edges(edges: Iterable[tuple[V, W]]) -> Callable[[V], list[W]]:
    """The graph that has these edges, each from its first vertex to its second."""
    successors = defaultdict(list)
    for source, target in edges:
        successors[source].append(target)
    return lambda vertex: successors.get(vertex, [])


def finishing_order(successors: Successors[V], roots: Iterable[V], seen: set[V]) -> list[V]:
    """The vertices that a depth-first search newly reaches from the roots, in the order in which it leaves them."""
    order: list[V] = []
    stack: list[tuple[Any, Iterable[V]]] = [(None, iter(roots))]
    while stack:
        vertex = next((v for v in stack[-1][1] if v not in seen), None)
        if vertex is None:
            order.append(stack.pop()[0])
        else:
            seen.add(vertex)
            stack.append((vertex, iter(successors(vertex))))
    return order[:-1]


def reachable(successors: Successors[V], roots: Iterable[V]) -> set[V]:
    """The roots, and every vertex that they lead to."""
    return set(finishing_order(successors, roots, set()))


def components(successors: list[list[int]]) -> list[list[int]]:
    """The strongly connected components of a numbered graph, each after all that it leads to (Kosaraju)."""
    backwards = of_edges((target, source) for source, targets in enumerate(successors) for target in targets)
    order, seen = finishing_order(backwards, range(len(successors)), set()), set[int]()
    return [finishing_order(successors.__getitem__, [v], seen) for v in reversed(order) if v not in seen]


def explored(roots: Iterable[V], neighbours: Callable[[V], Collection[V]]) -> tuple[list[V], list[list[int]]]:
    """Numbers all that some different roots lead to, breadth first. Returns those, and their neighbours' numbers."""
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
