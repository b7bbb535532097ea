"""Finding a path of positive weight to a node. The first edge of every path is one of `prepare`.

Nodes hold no state, so two edges that are each possible may be impossible in a row: a qubit read as 0, then as 1.
A path that is sure to be possible is therefore built from its end. The probability of the part found so far is an
operator, `rest`. An edge may go before it if `rest`, pulled back through the edge, is not 0 in the values of its
source: then some path to that source goes on in this way.

In a loop that could go round for ever. So there the values are taken iteration by iteration, and each edge must come
from an earlier node of the same iteration, or from the iteration before.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ..explore.linear import ONE
from .flow import ROOT, NodeValues
from .loops import Totals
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

    def pull(self, operator: PauliSum) -> PauliSum:
        """Pulls an operator back through the edge, up to a positive factor."""
        return self.move.adjoint.pull(self.move.compiled.restricted(operator, self.choice))


class Paths:
    """Finds paths in a graph from which the impossible edges have been dropped."""

    def __init__(self, totals: Totals) -> None:
        self._totals = totals
        self._flow = flow = totals.flow
        self._loop_of = {number: loop for loop in flow.components if loop[0] in flow.loops for number in loop}
        # By a loop's first node: the values of its iterations so far, and what yields the later ones.
        self._iterations: dict[int, tuple[list[NodeValues], Iterator[tuple[NodeValues, NodeValues]]]] = {}
        self._shares: dict[PauliMove, dict[Choice, PauliSum]] = {}  # after the shortest path to the move's node
        # Both are filled breadth first, so the first edge into a node is the last of a shortest path.
        self._incoming: dict[int, list[PathEdge]] = defaultdict(list)
        self.reached = [ROOT]
        for source in self.reached:
            for move in flow.moves[source]:
                for choice, target in move.targets.items():
                    if target not in self._incoming:
                        self.reached.append(target)
                    self._incoming[target].append(PathEdge(source, move, choice))

    def shortest(self, number: int) -> list[PathEdge]:
        """A shortest path to the node. Each of its edges is possible, though perhaps not after the one before."""
        path = []
        while number != ROOT:
            path.append(self._incoming[number][0])
            number = path[-1].source
        return path[::-1]

    def values_after(self, shortest: Sequence[PathEdge]) -> PauliSum:
        """The values that one shortest path brings by itself; none if it is impossible."""
        values = self._totals.values[ROOT]
        for _, move, choice, _ in shortest:
            if move not in self._shares:
                self._shares[move] = self._flow.shares(move, values)
            values = self._shares[move][choice]
        return values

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
            source = edge.source
            if source == ROOT:  # the values after `prepare` are fewer than the terms before it
                if expectation(rest, self.values_after([edge])):
                    yield edge, {}, 0
                continue
            before = edge.pull(rest)
            if loop and self._loop_of.get(source) is loop:
                is_back_edge = position[source] >= position[number]
                earlier = iteration - 1 if is_back_edge else iteration
                if earlier >= 0 and expectation(before, self._values_in(source, earlier)):
                    yield edge, before, earlier
            elif expectation(before, self._totals.values[source]):
                yield edge, before, self._first_iteration(source, before)

    def _first_iteration(self, number: int, rest: PauliSum) -> int:
        """The first iteration in which `rest` is possible at a node of a loop; 0 outside loops."""
        if number not in self._loop_of:
            return 0
        return next(k for k in count() if expectation(rest, self._values_in(number, k)))

    def _values_in(self, number: int, iteration: int) -> PauliSum:
        """The values that a node of a loop has in one iteration."""
        loop = self._loop_of[number]
        if loop[0] not in self._iterations:
            self._iterations[loop[0]] = [], self._flow.within(loop).iterations(self._totals.entries[loop[0]])
        done, later = self._iterations[loop[0]]
        while len(done) <= iteration:
            done.append(next(later)[1])
        return done[iteration].get(number, {})
