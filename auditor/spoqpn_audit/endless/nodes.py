"""The net without its history: a graph with one path for each configuration and order of its labelled events."""

from fractions import Fraction
from typing import NamedTuple

from ..core.budget import paid, spend
from ..core.digraphs import finishing_order, reversed_arcs
from ..core.errors import require
from ..core.input.bundle import Json
from ..core.input.transitions import Transition
from ..core.meaning.net import Edge, Net
from ..core.meaning.stabilizers import State
from ..core.proof.omissions import Omissions

Move = tuple[str, tuple[str, ...], tuple[int | None, ...]]  # transition, forget, to


class Node(NamedTuple):
    """What a node holds."""

    values: int
    state: State
    sleep: int  # the transitions whose silent edges are not followed


class Arc(NamedTuple):
    """An edge that is followed. Its label is empty if it is silent."""

    transition: Transition
    label: str
    weight: Fraction
    child: int


class Nodes:
    """Checks the graph. Keeps the `start`, and each node's `arcs`, as far as they lead to live nodes."""

    def __init__(self, net: Net, start: Json, moves: tuple[tuple[Move, ...], ...]) -> None:
        self.net, self.omissions, self.size = net, Omissions(net), len(moves)
        self.nodes: dict[int, Node] = {}
        origin = Node(net.model.marked, net.zero_state, 0)
        with self.omissions:
            values, edges = self.fire(origin, None, start["forget"], start["to"], "the start")
            first = [(self.arrive(child, values, edge, 0, "the start"), weight) for edge, weight, child in edges]
            arcs = [self.visit(number, own) for number, own in enumerate(moves)]

        classical = net.question.classical
        counting = {n: node for n, node in self.nodes.items() if classical or net.settled(node.values, node.state)}
        self.sides = {number: net.side(node.values) for number, node in counting.items()}  # of those that count
        parents = reversed_arcs([[arc.child for arc in own] for own in arcs])
        self.live = set(finishing_order(parents, self.sides, set()))
        self.suspect = set(finishing_order(parents, (n for n, side in self.sides.items() if side == "secret"), set()))
        self.start = [(child, weight) for child, weight in first if child in self.live]
        self.arcs = [[arc for arc in own if arc.child in self.live] for own in arcs]

    def visit(self, number: int, moves: tuple[Move, ...]) -> list[Arc]:
        """Checks the moves of a node, and returns their edges."""
        require(number in self.nodes, "reachable", f"node {number} of the invariant", "no earlier edge leads here")
        net, node, where = self.net, self.nodes[number], f"node {number} of the invariant"
        spend((1 + len(moves)) * (10 + net.mask_size // 200), "the invariant", memory=net.mask_size)
        enabled, names = net.enabled(node.values), [name for name, _, _ in moves]
        require(len(enabled.keys() & names) == len(names), "enabled", where, "the moves are not distinct and enabled")
        if len(names) < len(enabled):
            self.check_reduction(node, [enabled[name] for name in names], where)
        fired = [(enabled[name], *self.fire(node, enabled[name], forget, to, where)) for name, forget, to in moves]

        # Silent steps go first, in the order of the moves, so that each order of the labelled ones has one path.
        quiet = [] if net.question.classical else [t for t, _, edges in fired if any(not e.label for e, _, _ in edges)]
        arcs, earlier, every = [], node.sleep, node.sleep | sum(t.bit for t in quiet)
        for t, values, edges in fired:
            at = f"{where}, move {t.name}"
            for edge, weight, child in edges:
                if not edge.label and node.sleep >> t.number & 1:
                    require(child is None, "sleep", at, "a silent edge is asleep, so its runs would count twice")
                    continue
                sleep = every if edge.label else earlier
                target = self.arrive(child, values, edge, sleep and sleep & ~net.dependents(t), at)
                arcs.append(Arc(t, edge.label, weight, target))
            earlier |= t.bit if t in quiet else 0
        return arcs

    def check_reduction(self, node: Node, chosen: list[Transition], where: str) -> None:
        """Checks that the chosen moves can stand for all that are enabled."""
        silent = chosen and all(t.always_silent for t in chosen) and not self.net.question.classical
        require(silent, "reduction", where, "only silent moves can stand for the others, and not classically")
        self.omissions.check_independent(node.values, sum(t.bit for t in chosen), where)

    def fire(
        self, node: Node, t: Transition | None, forgotten: tuple[str, ...], to: tuple[int | None, ...], where: str
    ) -> tuple[int, list[tuple[Edge, Fraction, int | None]]]:
        """Checks one move. Returns the values that all its edges share, and the edges with weights and targets."""
        values, where = self.net.moved(node.values, t), f"{where}, move {t.name}" if t else where
        forget = self.omissions.check_dead(forgotten, values, where)
        edges = self.net.branches(t, node.values, node.state, forget, [])
        require(len(to) == len(edges), "branches", where, f"there must be {len(edges)} edges")
        return self.net.without(values, forget), [(*edge, child) for edge, child in zip(edges, to, strict=True)]

    def arrive(self, child: int | None, values: int, edge: Edge, sleep: int, where: str) -> int:
        """Checks that an edge brings what its node holds, and returns that node."""
        require(child is not None and child < self.size, "branches", where, "an edge leads to no node")
        number, arrival = child or 0, Node(values | edge.bits, edge.state, sleep)
        same = self.nodes.setdefault(number, arrival) == arrival
        require(same, "merge", where, f"node {number} holds something else than this edge brings")
        return number

    def check_visits(self, visits: tuple[Fraction, ...]) -> None:
        """Checks that the silent edges shrink a positive vector, so that every sum over silent paths converges."""
        require(
            len(visits) == self.size and all(each > 0 for each in visits), "visits", "visits", "each node needs one"
        )
        brought = dict.fromkeys(self.live, Fraction(0))
        for number in self.live:
            for arc in self.arcs[number]:
                if not arc.label:
                    brought[arc.child] = paid(brought[arc.child] + visits[number] * arc.weight)
        for number, inflow in brought.items():
            require(inflow < visits[number], "visits", f"node {number} of the invariant", "a loop may not converge")
