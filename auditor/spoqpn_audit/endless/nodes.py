"""The net without its history: a graph with one path for each configuration and order of its labelled events."""

from fractions import Fraction
from typing import NamedTuple

from ..core.digraphs import reachable, reversed_edges
from ..core.errors import require
from ..core.input.bundle import Json
from ..core.input.transitions import Transition
from ..core.meaning.net import Effect, Net
from ..core.meaning.numbers import add
from ..core.meaning.stabilizers import State
from ..core.proof.graph import START, Edge
from ..core.proof.omissions import Omissions
from ..core.proof.traps import stuck, successors

Listed = tuple[str, tuple[str, ...], tuple[int | None, ...]]  # a move as written: transition, forget, to


class Node(NamedTuple):
    """What a node holds."""

    values: int
    state: State
    sleep: int  # the transitions whose silent edges are not followed


class Nodes:
    """Checks the graph. Keeps the `start`, and the edges `leaving` each node by label, if they lead to live nodes."""

    def __init__(self, net: Net, start: Json, moves: tuple[tuple[Listed, ...], ...]) -> None:
        self.net, self.omissions, self.size = net, Omissions(net), len(moves)
        self.nodes: dict[int, Node] = {}
        self.edges: list[Edge] = []
        self.forgetting: list[tuple[int, int, str]] = []  # of each move: the values after it, what it forgets, where
        origin = Node(net.model.marked, net.zero_state, 0)
        effects = self.fire(origin, None, start["forget"], start["to"], "the start")
        for effect, weight, values, child in effects:
            target = self.arrive(child, Node(values, effect.state, 0), "the start")
            self.edges.append(Edge(START, None, effect, weight, target))
        reduced = [reduction for number, own in enumerate(moves) if (reduction := self.visit(number, own))]
        self.omissions.check_dead_names(self.forgetting)
        self.omissions.check_independence(reduced)

        classical = net.question.classical
        counting = {n: node for n, node in self.nodes.items() if classical or net.settled(node.values, node.state)}
        self.sides = {number: net.side(node.values) for number, node in counting.items()}  # of those that count
        parents = reversed_edges(successors(self.size, self.edges))
        self.live = reachable(parents, self.sides)
        self.suspect = reachable(parents, (number for number, side in self.sides.items() if side == "secret"))
        self.leaving: dict[int, dict[str, list[tuple[Transition, Fraction, int]]]] = {n: {} for n in self.nodes}
        for parent, t, effect, weight, child in self.edges:
            if t and child in self.live:
                self.leaving[parent].setdefault(effect.label, []).append((t, weight, child))
        self.start = [(edge.child, edge.weight) for edge in self.edges[: len(effects)] if edge.child in self.live]

    def visit(self, number: int, moves: tuple[Listed, ...]) -> tuple[int, int, str] | None:
        """Checks the moves of a node. If they are not all that is enabled, returns its values, them, and its place."""
        net, where = self.net, f"node {number} of the invariant"
        require(number in self.nodes, "reachable", where, "no earlier edge leads here")
        node = self.nodes[number]
        enabled, names = net.enabled(node.values), [name for name, _, _ in moves]
        require(len(enabled.keys() & names) == len(names), "enabled", where, "the moves are not distinct and enabled")
        chosen, reduced = [enabled[name] for name in names], len(names) < len(enabled)
        silent = chosen and all(t.always_silent for t in chosen) and not net.question.classical
        require(
            silent or not reduced, "reduction", where, "only silent moves can stand for others, and not classically"
        )
        fired = [(t, self.fire(node, t, *move[1:], where)) for t, move in zip(chosen, moves, strict=True)]

        # Silent steps go first, in the order of the moves, so that each order of the labelled ones has one path.
        quiet = [] if net.question.classical else [t for t, own in fired if any(not e.label for e, *_ in own)]
        earlier, every = node.sleep, node.sleep | sum(t.bit for t in quiet)
        for t, effects in fired:
            at = f"{where}, move {t.name}"
            for effect, weight, values, child in effects:
                if not effect.label and node.sleep >> t.number & 1:
                    require(child is None, "sleep", at, "a silent edge is asleep, so its runs would count twice")
                    continue
                sleep = every if effect.label else earlier
                target = self.arrive(child, Node(values, effect.state, sleep and sleep & ~net.dependents(t)), at)
                self.edges.append(Edge(number, t, effect, weight, target))
            earlier |= t.bit if t in quiet else 0
        return (node.values, sum(t.bit for t in chosen), where) if reduced else None

    def fire(
        self, node: Node, t: Transition | None, forgotten: tuple[str, ...], to: tuple[int | None, ...], where: str
    ) -> list[tuple[Effect, Fraction, int, int | None]]:
        """Fires one move. Returns its effects, each with its weight, the values after it and its target."""
        where = f"{where}, move {t.name}" if t else where
        if forget := self.omissions.forgotten(forgotten, where):
            self.forgetting.append((self.net.moved(node.values, t), forget, where))
        effects = self.net.fire(t, node.values, node.state, forget, [])
        require(len(to) == len(effects), "branches", where, f"there must be {len(effects)} edges")
        return [(*effect, child) for effect, child in zip(effects, to, strict=True)]

    def arrive(self, child: int | None, arrival: Node, where: str) -> int:
        """Checks that an edge brings what its node holds, and returns that node."""
        require(child is not None and child < self.size, "branches", where, "an edge leads to no node")
        number = child or 0
        same = self.nodes.setdefault(number, arrival) == arrival
        require(same, "merge", where, f"node {number} holds something else than this edge brings")
        return number

    def may_be_trapped(self) -> bool:
        """Whether some run may get to where silent steps lead to nothing settled."""
        return bool(stuck(self.net, self.nodes, self.edges))

    def check_visits(self, visits: tuple[Fraction, ...]) -> None:
        """Checks that the silent edges shrink a positive vector, so that every sum over silent paths converges."""
        require(
            len(visits) == self.size and all(each > 0 for each in visits), "visits", "visits", "each node needs one"
        )
        brought = dict.fromkeys(self.live, Fraction(0))
        for number in self.live:
            for _, weight, child in self.leaving[number].get("", ()):
                add(brought, child, visits[number] * weight)
        for number, inflow in brought.items():
            require(inflow < visits[number], "visits", f"node {number} of the invariant", "a loop may not converge")
