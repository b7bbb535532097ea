"""Values on the graph: backwards to find the words that each node must supply, then forwards to compute them."""

from collections.abc import Mapping, Sequence

from ..explore.firing import Firing
from ..explore.linear import add_all
from .actions import Choice
from .hops import Hop
from .words import IDENTITY, Budget, Sum, Word

ROOT = -1  # the node before `prepare`

Part = list[int]  # a strongly connected component
Values = dict[int, Sum]  # by node
Demands = Mapping[int, frozenset[Word]]

_NOTHING: frozenset[Word] = frozenset()


class Flow:
    """Some parts of the graph, in order, with the words that are demanded of their nodes. Other nodes are ignored."""

    def __init__(self, hops: Mapping[int, list[Hop]], parts: Sequence[Part], asked: Demands, budget: Budget) -> None:
        self.hops, self.parts, self.budget = hops, parts, budget
        self.position = {number: i for i, number in enumerate(number for part in parts for number in part)}
        self.demands = {number: asked.get(number, _NOTHING) for number in self.position}
        self.possible: set[tuple[int, Firing, Choice]] = set()  # the edges along which weight has flowed
        self.loops = {part[0] for part in parts if self._is_loop(part)}  # by their first nodes
        for part in reversed(parts):
            if part[0] in self.loops:
                self._close(part)
            for number in part:
                self.demands[number] = _united([self.demands[number], *self._sources(number, self.demands)])

    def turn(self, nodes: Sequence[int], values: Values) -> Values:
        """Passes the values of these nodes on, adding to `values`. Returns what goes along back edges instead."""
        back: Values = {}
        for number in nodes:
            if not values.get(number):
                continue
            for hop in self.hops[number]:
                words = self._words(hop, self.demands)
                for choice, share in self._shares(hop, words, values[number]).items() if words else ():
                    target = hop.targets[choice]
                    if IDENTITY in share and target in self.position:
                        self.possible.add((number, hop.firing, choice))
                    if demand := self.demands.get(target):
                        wanted = share if demand is words else {w: x for w, x in share.items() if w in demand}
                        into = values if self.position[target] > self.position[number] else back
                        add_all(into.setdefault(target, {}), wanted)
        return back

    def shares(self, hop: Hop, values: Sum) -> dict[Choice, Sum]:
        """What these values of a node bring along the edges of one of its hops."""
        return self._shares(hop, self._words(hop, self.demands), values)

    def _shares(self, hop: Hop, words: frozenset[Word], values: Sum) -> dict[Choice, Sum]:
        after = hop.transfer(words).push(values)
        self.budget.spend(len(after))
        return hop.action.split(after, hop.targets, hop.weight)

    def _is_loop(self, part: Part) -> bool:
        return len(part) > 1 or any(part[0] in hop.targets.values() for hop in self.hops[part[0]])

    def _words(self, hop: Hop, demands: Demands) -> frozenset[Word]:
        return _united([demands.get(target, _NOTHING) for target in hop.targets.values()])

    def _sources(self, number: int, demands: Demands) -> list[frozenset[Word]]:
        return [hop.transfer(words).sources for hop in self.hops[number] if (words := self._words(hop, demands))]

    def _close(self, loop: Part) -> None:
        """Goes round the loop backwards until no new word is demanded."""
        news = {n: self.demands.get(n, _NOTHING) for m in loop for hop in self.hops[m] for n in hop.targets.values()}
        while any(news.values()):
            pulled = {number: _united(self._sources(number, news)) for number in loop}
            news = {number: words - self.demands[number] for number, words in pulled.items()}
            for number, words in news.items():
                self.demands[number] = _united([self.demands[number], words])


def _united(sets: list[frozenset[Word]]) -> frozenset[Word]:
    """One of the sets itself if it holds the others, so that what was worked out for it is found at once."""
    if len(sets) == 1:
        return sets[0]
    largest = max(sets, key=len, default=_NOTHING)
    others = [each for each in sets if not (each is largest or each <= largest)]
    return largest.union(*others) if others else largest
