"""Whether a goal can be reached, in a graph that is made only as far as the answers need it."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

_Vertex = TypeVar("_Vertex")


class Reachable(Generic[_Vertex]):
    """Tells for a vertex whether a goal can be reached from it, and remembers what each search has shown."""

    def __init__(self, successors: Callable[[_Vertex], Iterable[_Vertex]], is_goal: Callable[[_Vertex], bool]) -> None:
        self._successors = successors
        self._is_goal = is_goal
        self._known: dict[_Vertex, bool] = {}

    def holds_for(self, root: _Vertex) -> bool:
        """Whether a goal can be reached from this vertex, which may be one itself."""
        if root not in self._known:
            self._search(root)
        return self._known[root]

    def _search(self, root: _Vertex) -> None:
        """Searches breadth first. It learns the answer for the path to a goal, or else for all that it has seen."""
        parents, queue = {root: root}, [root]
        for vertex in queue:
            if self._known.get(vertex) or self._is_goal(vertex):
                self._known[vertex] = True
                while vertex is not root:
                    vertex = parents[vertex]
                    self._known[vertex] = True
                return
            for successor in self._successors(vertex):
                if successor not in parents and self._known.get(successor, True):
                    parents[successor] = vertex
                    queue.append(successor)
        self._known.update(dict.fromkeys(parents, False))
