"""Walks in any directed graph: what can be reached, shortest paths, and strongly connected components."""

from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from typing import TypeVar

_Vertex = TypeVar("_Vertex", bound=Hashable)


def reachable(roots: Iterable[_Vertex], successors: Callable[[_Vertex], Iterable[_Vertex]]) -> list[_Vertex]:
    """The roots and all that they lead to, breadth first."""
    found = list(dict.fromkeys(roots))
    seen = set(found)
    for vertex in found:  # the list grows meanwhile
        for successor in successors(vertex):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found


def shortest_path(
    root: _Vertex, successors: Callable[[_Vertex], Iterable[_Vertex]], is_goal: Callable[[_Vertex], object]
) -> list[_Vertex]:
    """The vertices from the root to the nearest goal, or none. It asks for no more successors than it must."""
    parents, queue = {root: root}, [root]
    for vertex in queue:
        if is_goal(vertex):
            path = [vertex]
            while path[-1] != root:
                path.append(parents[path[-1]])
            return path[::-1]
        for successor in successors(vertex):
            if successor not in parents:
                parents[successor] = vertex
                queue.append(successor)
    return []


def components(successors: Sequence[Sequence[int]]) -> list[list[int]]:
    """The strongly connected components in topological order, each ascending. Tarjan's algorithm, iterative."""
    finished = len(successors) + 1
    low = [0] * len(successors)  # 0 until visited; then the lowest height on `open_nodes` that is within reach
    open_nodes: list[int] = []
    found = []
    for root in range(len(successors)):
        if low[root]:
            continue
        open_nodes.append(root)
        low[root] = 1
        path = [(root, 1, iter(successors[root]))]
        while path:
            node, height, remaining = path[-1]
            for child in remaining:
                if not low[child]:
                    open_nodes.append(child)
                    low[child] = len(open_nodes)
                    path.append((child, low[child], iter(successors[child])))
                    break
                if low[child] < low[node]:
                    low[node] = low[child]
            else:
                path.pop()
                if low[node] < height:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
                    continue
                found.append(sorted(open_nodes[height - 1 :]))
                del open_nodes[height - 1 :]
                for member in found[-1]:
                    low[member] = finished
    return found[::-1]


def traps(successors: Sequence[Sequence[int]], exits: Set[int]) -> dict[int, list[int]]:
    """The nodes that lead to no exit and to no node without successors, each with a loop that it leads to for good."""
    trapped: dict[int, list[int]] = {}
    for component in reversed(components(successors)):
        beyond = {target for node in component for target in successors[node]}.difference(component)
        if successors[component[0]] and exits.isdisjoint(component) and beyond <= trapped.keys():
            trapped |= dict.fromkeys(component, trapped[min(beyond)] if beyond else component)
    return trapped
