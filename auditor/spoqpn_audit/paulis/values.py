"""The values x(node, word) of a graph: sets of demanded words go backwards, and their non-zero values forwards."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from heapq import heappop, heappush
from typing import NamedTuple

from ..core.bitsets import union
from ..core.budget import spend
from ..core.errors import require
from ..core.proof.graph import End
from .linear import Sum, add_to, dot
from .links import ORIGIN, Firing, Link, link, stretches
from .loops import solved, summed
from .net import PauliNet
from .surds import Real

Flow = dict[int, Sum]  # values, by node
Flat = dict[tuple[int, int], Real]  # the same as one vector


class Zero(NamedTuple):
    """A positive operator whose value at a node must be 0, and the rejection if it is not."""

    operator: Sum
    obligation: str
    where: str
    reason: str


def flat(flow: Flow) -> Flat:
    return {(node, word): value for node, values in flow.items() for word, value in values.items()}


def nested(vector: Flat) -> Flow:
    flow: Flow = {}
    for (node, word), value in vector.items():
        flow.setdefault(node, {})[word] = value
    return flow


class Values:
    """The values of `words` at the `ends`, and those that are 0 if no edge is missing and the ends are settled."""

    def __init__(self, net: PauliNet, firings: dict[int, list[Firing]], ends: list[End], words: set[int]) -> None:
        self.net, self.stretches = net, stretches(firings)
        # What is read at an end is written in the model's own positions.
        silent = union(net.registers(t) for end in ends for t in net.enabled(end.values).values())
        self.links = link(net, firings, self.stretches, net.model.attacker | union(net.model.attacker_bits) | silent)
        self.ends, self.words = {end.number for end in ends}, words
        self.zeros: dict[int, list[Zero]] = defaultdict(list)
        for node, links in self.links.items():
            for each in links:
                transition = each.firing.transition
                if len(each.firing.edges) < 2 ** len(net.written(net.program(transition))):
                    where = f"node {node}, move {transition.name}" if transition else "the start"
                    self.zeros[node].append(Zero(each.left_out(), "impossible", where, "a missing edge can happen"))
        for end in ends:
            for name, silence in net.silences(end.values).items():
                reason = f"{name} can still fire silently in some of its states"
                self.zeros[end.number].append(Zero(silence, "settled", f"node {end.number}", reason))

    def checked(self) -> Flow:
        """The readings of each node, once all the zeros hold."""
        found = nested(self.total({ORIGIN: self.net.at_origin(self.demand())}))
        for node, zeros in sorted(self.zeros.items()):
            for i, zero in enumerate(zeros):
                require(~i not in found.get(node, ()), zero.obligation, zero.where, zero.reason)
        return found

    def demand(self) -> set[int]:
        """Pulls back all that is needed, the latest node first. Returns the words that reach the origin."""
        incoming: dict[int, list[tuple[int, Link, int]]] = defaultdict(list)
        for parent, links in self.links.items():
            for each in links:
                for edge, child in each.children.items():
                    incoming[child].append((parent, each, edge))
        demanded: dict[int, set[int]] = defaultdict(set)
        queue: list[int] = []

        def need(node: int, words: set[int]) -> None:
            # With the identity, each value in a loop is bounded by a weight that is known too.
            if words := words and (words | {0}) - demanded[node]:
                copies = len(words) * (1 + len(incoming[node]))
                spend(copies, "Pauli words", memory=100 * copies)
                demanded[node] |= words
                for parent, each, edge in incoming[node]:
                    each.demand(edge, words)
                    heappush(queue, -parent)

        for node in self.ends:
            need(node, self.words)
        for node, zeros in self.zeros.items():
            need(node, {word for zero in zeros for word in zero.operator})
        while queue:
            node = -heappop(queue)
            if not queue or queue[0] != -node:
                need(node, {word for each in self.links[node] if each.pending for word in each.pull()})
        return demanded[ORIGIN]

    def readings(self, node: int, values: Sum) -> Iterator[tuple[int, Real]]:
        """The wanted values, and that of the i-th zero in the place of the word ~i."""
        wanted = self.words if node in self.ends else ()
        yield from ((word, value) for word, value in values.items() if word in wanted)
        for i, zero in enumerate(self.zeros.get(node, ())):
            if value := dot(zero.operator, values):
                yield ~i, value

    def turn(self, nodes: range, flow: Flow) -> tuple[Flat, Flat]:
        """One pass, which leaves in `flow` what it sends to later nodes. Returns what goes back, and the readings."""
        spend(5 + len(nodes) // 8, "loops")
        back: Flow = {}
        read: Flat = {}
        for node in nodes:
            if values := flow.pop(node, None):
                read |= {(node, word): value for word, value in self.readings(node, values)}
                for each in self.links[node]:
                    for edge, sent in each.send(values).items():
                        child = each.children[edge]
                        add_to((flow if child > node else back).setdefault(child, {}), sent, each.weight)
        return flat(back), read

    def turn_anew(self, nodes: range, inflow: Flat) -> tuple[Flat, Flat]:
        return self.turn(nodes, nested(inflow))

    def total(self, flow: Flow) -> Flat:
        """The readings, summed over all paths. After a loop's first turn, all its other turns are taken as one."""
        read: Flat = {}
        for nodes in self.stretches:
            back, found = self.turn(nodes, flow)
            read |= found
            if not back:
                continue
            again = solved(back, partial(self.turn_anew, nodes), lambda key: key[1] == 0)
            if again is None:
                rest = summed(back | flat(flow), partial(self.turn_anew, range(nodes.start, self.stretches[-1].stop)))
                require(rest is not None, "convergence", f"node {nodes.start}", "a loop's weights have no finite sum")
                add_to(read, rest or {})
                break
            flow |= nested(again)
            add_to(read, self.turn(nodes, flow)[1])
        return read
