"""The net without its history: a graph with one path for each configuration and order of its labelled events."""

from fractions import Fraction
from typing import Any

from ..core.errors import require
from ..core.input.bundle import Json
from ..core.meaning.net import Net
from ..core.numbers import add
from ..core.proof.edges import START, Edge, Node, leading_to
from ..core.proof.graph import Walk, Written


class Nodes(Walk):
    """Checks the graph. A node's observation is always the empty one, and only silent edges sleep.

    A node is `live` if one that counts is behind it, and `suspect` if a secret one is. `leaving` has each node's
    edges to live ones, by their labels.
    """

    PLACE = "node {} of the invariant"

    def __init__(self, net: Net, invariant: Json) -> None:
        super().__init__(net, invariant)
        classical = net.question.classical
        counting = {n: node for n, node in self.nodes.items() if classical or net.settled(node.values, node.state)}
        self.sides = {number: net.side(node.values) for number, node in counting.items()}  # of those that count
        self.live = leading_to(self.sides, self.edges)
        self.suspect = leading_to((number for number, side in self.sides.items() if side == "secret"), self.edges)
        self.leaving: dict[int, dict[str, list[Edge]]] = {n: {} for n in (START, *self.nodes)}
        for edge in self.edges:
            if edge.child in self.live:
                self.leaving[edge.parent].setdefault(edge.effect.label, []).append(edge)

    def begin(self, written: Written) -> None:
        """Checks the move of `prepare`."""
        prepare = self.net.model.prepare
        for effect, weight, values, child in self.fire(START, prepare, written, "branches")[1]:
            target = self.arrive(child, Node(values, effect.state, self.origin.observation), "branches", "the start")
            self.edges.append(Edge(START, prepare, effect, weight, target))

    def visit(self, number: int, moves: tuple[tuple[Any, ...], ...]) -> None:
        """Checks the moves of one node."""
        net, node, where = self.net, self.nodes[number], self.where(number)
        enabled, names = net.enabled(node.values), [move[0] for move in moves]
        require(len(enabled.keys() & names) == len(names), "enabled", where, "the moves are not distinct and enabled")
        chosen = [enabled[name] for name in names]
        if len(chosen) < len(enabled):
            silent = chosen and all(t.always_silent for t in chosen) and not net.question.classical
            require(silent, "reduction", where, "only silent moves can stand for others, and not classically")
            self.reduced[number] = sum(t.bit for t in chosen)
        fired = {t: self.fire(number, t, move[1:], "branches")[1] for t, move in zip(chosen, moves, strict=True)}

        # Silent steps go first, in the order of the moves, so that each order of the labelled ones has one path.
        quiet = [] if net.question.classical else [t for t in chosen if any(not e.label for e, *_ in fired[t])]
        earlier, every = node.sleep, node.sleep | sum(t.bit for t in quiet)
        for t, effects in fired.items():
            at = self.where(number, t.name)
            for effect, weight, values, child in effects:
                if not effect.label and node.sleep >> t.number & 1:
                    require(child is None, "sleep", at, "a silent edge is asleep, so its runs would count twice")
                    continue
                sleep = every if effect.label else earlier
                arrival = Node(values, effect.state, node.observation, sleep=sleep and sleep & ~net.dependents(t))
                self.edges.append(Edge(number, t, effect, weight, self.arrive(child, arrival, "branches", at)))
            earlier |= t.bit if t in quiet else 0

    def check_visits(self, visits: tuple[Fraction, ...]) -> None:
        """Checks that the silent edges shrink a positive vector, so that every sum over silent paths converges."""
        positive = len(visits) == self.size and all(each > 0 for each in visits)
        require(positive, "visits", "visits", "each node needs one")
        brought = dict.fromkeys(sorted(self.live), Fraction(0))
        for number in self.live:
            for edge in self.leaving[number].get("", ()):
                add(brought, edge.child, visits[number] * edge.weight)
        for number, inflow in brought.items():
            require(inflow < visits[number], "visits", self.where(number), "a loop may not converge")
