"""The equations of a graph's values: a link for each firing, and the stretches of nodes that hold its loops."""

from collections import defaultdict
from collections.abc import Collection
from itertools import repeat
from typing import NamedTuple

from ..core.bitsets import union
from ..core.budget import borrow, spend
from ..core.input.transitions import Transition
from .frames import Known
from .linear import ONE, Matrix, Sum, apply, combination
from .net import PauliNet
from .operators import IDENTITY
from .slots import Slots
from .stages import adjoints

ORIGIN = -1  # the node before `prepare`


class Firing(NamedTuple):
    """A transition or `prepare`, at a node with these `values`."""

    transition: Transition | None
    values: int
    edges: list[int]  # of each, the written control bits that are 1
    children: dict[int, int]  # the node of each edge that is in scope


class Link:
    """A firing, with the words that have been pulled back through it. Its words and edges are in slots."""

    def __init__(self, firing: Firing, known: Known, slots: Slots) -> None:
        self.firing, self.slots, self.adjoint = firing, slots, slots.adjoint(firing.transition, known)
        self.children = {slots.of(edge): child for edge, child in firing.children.items()}
        self.weight = firing.transition.weight if firing.transition else ONE
        self.shift = self.adjoint.shift
        self.pending: set[int] = set()  # tagged words that are demanded, but not yet pulled back
        self.traces: list[list[Matrix]] = []  # for each set of words that was pulled back, the way forwards

    def left_out(self) -> Sum:
        """The operator whose expectation is the probability of the edges that are not listed."""
        (listed,) = adjoints(self.adjoint.stages, [{self.slots.of(e) << self.shift: ONE for e in self.firing.edges}])
        return combination([(ONE, IDENTITY), (-ONE, listed)])

    def demand(self, edge: int, words: set[int]) -> None:
        self.pending |= {edge << self.shift | word for word in words} if edge else words

    def pull(self) -> Collection[int]:
        """The words before the firing that the pending ones depend on."""
        layers, words = self.adjoint.pull(frozenset(self.pending))
        self.traces.append(layers)
        self.pending = set()
        return words

    def send(self, values: Sum) -> dict[int, Sum]:
        """What these values before the firing add to the demanded ones after it, by edge."""
        sent: dict[int, Sum] = {}
        for trace in self.traces:
            for word, value in apply(trace, values).items():
                edge = word >> self.shift
                sent.setdefault(edge, {})[word ^ edge << self.shift] = value
        return sent


def stretches(firings: dict[int, list[Firing]]) -> list[range]:
    """The least ranges, in order, such that no edge leads back from one to another."""
    ranges: list[range] = []
    for node in range(ORIGIN, ORIGIN + len(firings)):
        children = [child for firing in firings[node] for child in firing.children.values()]
        start, least = node, min(children, default=node)
        while start > least:
            start = ranges.pop().start
        ranges.append(range(start, node + 1))
    return ranges


def link(net: PauliNet, firings: dict[int, list[Firing]], ranges: list[range], pinned: int) -> dict[int, list[Link]]:
    """A register is *live* at a node if some path there has touched it, and some firing may still use it.

    A word at a node has letters only on the slots of those, and on the `pinned` registers, which never move.
    """
    borrow(len(firings) * net.shift // 2, "the graph")
    touched: dict[int, int] = defaultdict(int)
    for nodes in ranges:
        inner = (f for node in nodes for f in firings[node] if any(child in nodes for child in f.children.values()))
        before = union(touched[node] for node in nodes) | union(net.changes(f.transition) for f in inner)
        for node in nodes:
            spend(len(firings[node]) * (20 + net.mask_size // 100), "the graph", memory=500 * len(firings[node]))
            touched[node] = before
            for f in firings[node]:
                for child in f.children.values():
                    touched[child] |= before | net.changes(f.transition)
    live: dict[int, int] = defaultdict(int)
    known: dict[int, list[Known]] = defaultdict(list)
    together = []
    for nodes in reversed(ranges):
        needed = 0
        for node in nodes:
            for f in firings[node]:
                # What is live after it but untouched before is put in too, so that it never meets a slot's last holder.
                own = net.registers(f.transition) | union(map(live.__getitem__, f.children.values()))
                known[node].append(net.known(f.transition, f.values, own & ~touched[node]))
                needed |= own
        together.append(needed & ~pinned)
        live |= dict.fromkeys(nodes, together[-1] & touched[nodes.start] & ~net.control_bits)
    slots = Slots(net, together)
    return {node: list(map(Link, own, known[node], repeat(slots))) for node, own in firings.items()}
