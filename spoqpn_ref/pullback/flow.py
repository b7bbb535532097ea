"""Values on the graph: backwards to find the strings that each node must supply, then forwards to compute them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

from ..explore.budget import Budget
from ..explore.linear import add_all
from .adjoints import Transfer
from .moves import PauliMove
from .programs import Choice
from .strings import IDENTITY, PauliString, PauliSum

ROOT = -1  # the node before `prepare`

Component = list[int]  # a strongly connected component
NodeValues = dict[int, PauliSum]  # by node
Demands = Mapping[int, frozenset[PauliString]]

_NOTHING: frozenset[PauliString] = frozenset()


class Flow:
    """Some components of the graph, in topological order, with the strings that are demanded of their nodes.

    A string is demanded of a node if it is asked there, or an edge pulls a demanded one back to it. Making a flow finds
    the demands, and `iterate` then computes their values. Edges to nodes outside these components are ignored.
    """

    def __init__(
        self, moves: Mapping[int, list[PauliMove]], components: Sequence[Component], asked: Demands, budget: Budget
    ) -> None:
        self.moves, self.components, self.budget = moves, components, budget
        self.position = {number: i for i, number in enumerate(chain.from_iterable(components))}
        self.demands = {number: asked.get(number, _NOTHING) for number in self.position}
        self.possible: set[tuple[PauliMove, Choice]] = set()  # the edges along which weight has flowed
        self.loops: set[int] = set()  # by their first nodes
        self._transfers: dict[PauliMove, Transfer] = {}  # of the moves behind which anything is demanded
        for component in reversed(components):
            if self._is_loop(component):
                self.loops.add(component[0])
                self._close(component)
            for number in component:
                transfers = self._transfers_at(number, self.demands)
                self._transfers |= transfers
                self.demands[number] = _united([self.demands[number], *[each.sources for each in transfers.values()]])

    def within(self, loop: Component, asked: Demands | None = None) -> "Flow":
        """One loop alone, with the same demands unless others are asked."""
        return Flow(self.moves, [loop], asked or self.demands, self.budget)

    def iterations(self, entry: NodeValues) -> Iterator[tuple[NodeValues, NodeValues]]:
        """Yields for each pass over all the nodes what it takes in, and the values that this gives."""
        while True:
            values = copied(entry, self.position)
            taken, entry = entry, self.iterate(self.position, values)
            yield taken, values

    def iterate(self, nodes: Iterable[int], values: NodeValues) -> NodeValues:
        """Passes the values of these nodes on, in order, adding to `values`. Returns what goes along back edges."""
        back: NodeValues = {}
        for number in nodes:
            if not values.get(number):
                continue
            for move in self.moves[number]:
                for choice, share in self.shares(move, values[number]).items():
                    target = move.targets[choice]
                    if IDENTITY in share and target in self.position:
                        self.possible.add((move, choice))
                    if demand := self.demands.get(target):
                        wanted = {string: value for string, value in share.items() if string in demand}
                        into = values if self.position[target] > self.position[number] else back
                        if target in into:
                            add_all(into[target], wanted)
                        else:
                            into[target] = wanted
        return back

    def shares(self, move: PauliMove, values: PauliSum) -> dict[Choice, PauliSum]:
        """What these values of a node bring along each edge of one of its moves; nothing if none is demanded."""
        if move not in self._transfers:
            return {}
        after = self._transfers[move].push(values)
        self.budget.spend(len(after))
        return move.compiled.split(after, move.targets, move.factor)

    def prune(self) -> bool:
        """Drops from the moves the edges along which no weight has flowed. Says whether there were any."""
        moves = [move for each in self.moves.values() for move in each]
        if len(self.possible) == sum(len(move.targets) for move in moves):
            return False
        for move in moves:
            move.targets = {choice: to for choice, to in move.targets.items() if (move, choice) in self.possible}
        return True

    def _is_loop(self, component: Component) -> bool:
        """Whether the component has a cycle."""
        first = component[0]
        return len(component) > 1 or first in [to for move in self.moves[first] for to in move.targets.values()]

    def _transfers_at(self, number: int, demands: Demands) -> dict[PauliMove, Transfer]:
        """For each move of a node, the map that gives what its targets demand, if they demand anything."""
        transfers = {}
        for move in self.moves[number]:
            if strings := _united([demands.get(target, _NOTHING) for target in move.targets.values()]):
                transfers[move] = move.transfer(strings)
        return transfers

    def _close(self, loop: Component) -> None:
        """Goes round the loop backwards until no new string is demanded."""
        news = {n: self.demands.get(n, _NOTHING) for m in loop for move in self.moves[m] for n in move.targets.values()}
        while any(news.values()):
            pulled = {n: _united([each.sources for each in self._transfers_at(n, news).values()]) for n in loop}
            news = {number: strings - self.demands[number] for number, strings in pulled.items()}
            for number, strings in news.items():
                self.demands[number] = _united([self.demands[number], strings])


def copied(values: NodeValues, nodes: Iterable[int]) -> NodeValues:
    """A copy of the values of these nodes."""
    return {number: dict(values[number]) for number in nodes if number in values}


def _united(sets: list[frozenset[PauliString]]) -> frozenset[PauliString]:
    """The union. It is one of the sets itself if that holds the others, so that its transfers are found at once."""
    if len(sets) == 1:
        return sets[0]
    largest = max(sets, key=len, default=_NOTHING)
    others = [each for each in sets if not (each is largest or each <= largest)]
    return largest.union(*others) if others else largest
