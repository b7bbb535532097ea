"""Finding a path of positive weight to a node. The first edge of every path is one of `prepare`.

Nodes hold no state, so two edges that are each possible may be impossible in a row: a qubit read as 0, then as 1.
A path that is sure to be possible is therefore built from its end. The probability of the part found so far is an
operator, `rest`. An edge may go before it if `rest`, pulled back through the edge, is not 0 in the values of its
source: then some path to that source goes on in this way.

In a loop that could go round for ever. So there the values are taken iteration by iteration, and each edge must come
from an earlier node of the same iteration, or from the iteration before.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import NamedTuple

from ..explore.linear import ONE
from .flow import ROOT, Flow, NodeValues
from .loops import Totals, iterations
from .moves import PauliMove
from .programs import Choice
from .strings import IDENTITY, PauliSum, expectation

CERTAIN: PauliSum = {IDENTITY: ONE}


class PathEdge(NamedTuple):
    """One edge of a path."""

    source: int
    move: PauliMove
    choice: Choice
    rest: PauliSum = CERTAIN  # the probability of the later edges, as an operator after this one

    @property
    def target(self) -> int:
        return self.move.targets[self.choice]


class Paths:
    """Finds paths along the edges that the totals have shown to be possible."""

    def __init__(self, totals: Totals) -> None:
        self._totals = totals
        self._flow = flow = totals.flow
        self._loop_of = {number: loop for loop in flow.components if loop[0] in flow.loops for number in loop}
        # By a loop's first node: the values of its iterations so far, and what yields the later ones.
        self._iterations: dict[int, tuple[list[NodeValues], Iterator[tuple[NodeValues, NodeValues]]]] = {}
        # Filled breadth first, so the first edge into a node is the last of a shortest path.
        self._incoming: dict[int, list[PathEdge]] = defaultdict(list)
        reached = [ROOT]
        for source in reached:
            for move in flow.moves[source]:
                for choice, target in move.targets.items():
                    if (move, choice) in flow.possible:
                        reached += [] if target in self._incoming else [target]
                        self._incoming[target].append(PathEdge(source, move, choice))

    def shortest(self, number: int) -> list[PathEdge]:
        """A shortest path to the node. Each of its edges is possible, though perhaps not after the one before."""
        path = []
        while number != ROOT:
            path.append(self._incoming[number][0])
            number = path[-1].source
        return path[::-1]

    def is_shortest(self, source: int, move: PauliMove, choice: Choice) -> bool:
        """Whether the shortest path to its target ends with this edge."""
        return self._incoming[move.targets[choice]][:1] == [PathEdge(source, move, choice)]

    def possible(self, number: int, rest: PauliSum = CERTAIN) -> list[PathEdge]:
        """A path of positive weight to the node, after which the probability `rest` is not 0."""
        path, iteration = [], self._first_iteration(number, rest)
        while number != ROOT:
            edge, before, iteration = next(self._edges_before(number, rest, iteration))
            path.append(edge._replace(rest=rest))
            number, rest = edge.source, before
        return path[::-1]

    def _edges_before(self, number: int, rest: PauliSum, iteration: int) -> Iterator[tuple[PathEdge, PauliSum, int]]:
        """Yields each edge into the node that may go before `rest`, with that pulled back, and its iteration."""
        position, loop = self._flow.position, self._loop_of.get(number)
        for edge in self._incoming[number]:
            source, move, choice, _ = edge
            if source == ROOT:  # the values after `prepare` are fewer than the terms before it
                if expectation(rest, self._prepared[move][choice]):
                    yield edge, {}, 0
                continue
            before = move.pull(choice, rest)
            if loop and self._loop_of.get(source) is loop:
                is_back_edge = position[source] >= position[number]
                earlier = iteration - 1 if is_back_edge else iteration
                if earlier >= 0 and expectation(before, self._values_in(source, earlier)):
                    yield edge, before, earlier
            elif expectation(before, self._totals.values[source]):
                yield edge, before, self._first_iteration(source, before)

    @cached_property
    def _prepared(self) -> dict[PauliMove, dict[Choice, PauliSum]]:
        """The values that each edge of `prepare` brings."""
        return {move: self._flow.shares(move, self._totals.values[ROOT]) for move in self._flow.moves[ROOT]}

    def _first_iteration(self, number: int, rest: PauliSum) -> int:
        """The first iteration in which `rest` is possible at a node of a loop; 0 outside loops."""
        if number not in self._loop_of:
            return 0
        return next(k for k in count() if expectation(rest, self._values_in(number, k)))

    def _values_in(self, number: int, iteration: int) -> PauliSum:
        """The values that a node of a loop has in one iteration."""
        flow, loop = self._flow, self._loop_of[number]
        if loop[0] not in self._iterations:
            alone = Flow(flow.moves, [loop], flow.demands, flow.budget)
            self._iterations[loop[0]] = [], iterations(alone, loop, self._totals.entries[loop[0]])
        done, later = self._iterations[loop[0]]
        while len(done) <= iteration:
            done.append(next(later)[1])
        return done[iteration].get(number, {})
