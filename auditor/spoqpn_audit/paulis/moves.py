"""The moves of a graph, each with the adjoint that takes its edges' Pauli strings back to its node."""

from collections import defaultdict
from collections.abc import Mapping

from ..core.bitsets import union
from ..core.budget import spend
from ..core.numbers import ONE, add_to
from ..core.proof.edges import START, Move, Node
from ..core.proof.graph import Graph
from .net import PauliNet
from .operators import Expectations, PauliSum
from .stages import Pullback
from .surds import Real

Flow = dict[int, Expectations]  # values, by node


class PauliMove:
    """A move with its adjoint. No path to its node has touched any register outside `touched`."""

    def __init__(self, net: PauliNet, listed: Move, node: Node, touched: int) -> None:
        t = self.transition = listed.transition
        self.xs = net.xs
        self.weight = ONE if listed.parent == START else t.weight / net.rate(node.values, node.observation)
        self.firing = net.firing(t, node.values, touched)
        self.touched = touched | t.program.changes
        tags = map(self.firing.tag, net.outcomes(t, *listed.more))
        # The node of each edge, by its tag; None if it is out of scope. An edge without a tag has probability 0.
        self.to = {tag: child for tag, child in zip(tags, listed.children, strict=True) if tag is not None}
        self.children = {tag: child for tag, child in self.to.items() if child is not None}
        self.pullbacks: list[Pullback] = []

    def tagged(self, tag: int, string: int) -> int | None:
        """What the adjoint takes for a string at an edge's child. An untouched register has Z = 1, and X = Y = 0."""
        spend(1, "Pauli strings")
        if not (idle := string & ~self.touched):
            return string | tag if tag else string
        return None if idle & self.xs else string ^ idle | tag

    def image(self, tag: int, string: int) -> PauliSum:
        """e†(P) for the edge e with this tag, and a string P."""
        tagged = self.tagged(tag, string)
        return {} if tagged is None else self.firing.adjoint.image(tagged)

    def pull(self, demanded: Mapping[int, set[int]]) -> set[int]:
        """Pulls back what is newly demanded at its children. Returns the strings at its node that this needs."""
        strings = {self.tagged(tag, string) for tag, child in self.children.items() for string in demanded[child]}
        new = frozenset(s for s in strings.difference(*(p.strings[-1] for p in self.pullbacks)) if s is not None)
        if not new:
            return set()
        self.pullbacks.append(self.firing.adjoint.pull(new))
        return set(self.pullbacks[-1].strings[0])

    def push(self, values: Expectations, demanded: Mapping[int, set[int]], node: int, later: Flow, back: Flow) -> None:
        """Adds what these values at its node bring to the demanded ones of its children, later ones or not."""
        after: dict[int | None, Real] = {}
        for pullback in self.pullbacks:
            after.update(pullback.push(values).items())
        for tag, child in self.children.items() if after else ():
            brought = {s: after[tagged] for s in demanded[child] if (tagged := self.tagged(tag, s)) in after}
            add_to((later if child > node else back).setdefault(child, {}), brought, self.weight)


def components_of(children: dict[int, set[int]]) -> list[range]:
    """Cuts the nodes into the least ranges, in order, such that no edge leads back from one to another.

    Each strongly connected component lies within one range, and the verifier numbers the nodes so that it is one.
    """
    ranges: list[range] = []
    for node in range(START, START + len(children)):
        start, least = node, min(children[node], default=node)
        while start > least:
            start = ranges.pop().start
        ranges.append(range(start, node + 1))
    return ranges


class Moves:
    """The moves `at` each node of a checked graph, its `components` in order, and those of them that are `loops`."""

    def __init__(self, net: PauliNet, graph: Graph) -> None:
        listed: dict[int, list[Move]] = {node: [] for node in range(START, graph.size)}
        for each in graph.moves:
            listed[each.parent].append(each)
        children = {node: {n for m in own for n in m.children if n is not None} for node, own in listed.items()}
        self.components = components_of(children)
        self.loops = {nodes for nodes in self.components if len(nodes) > 1 or nodes.start in children[nodes.start]}
        self.at: dict[int, list[PauliMove]] = {}
        self.demanded: dict[int, set[int]] = defaultdict(set)  # the strings whose values are needed at each node
        touched: dict[int, int] = defaultdict(int)  # the registers that some path to a node may have changed
        for nodes in self.components:
            inner = (m for node in nodes for m in listed[node] if any(n in nodes for n in m.children if n is not None))
            before = union(touched.pop(n, 0) for n in nodes) | union(m.transition.program.changes for m in inner)
            for node in nodes:
                self.at[node] = [PauliMove(net, move, graph.node(node), before) for move in listed[node]]
                for move in self.at[node]:
                    for child in move.children.values():
                        touched[child] |= move.touched

    def demand(self, node: int, strings: set[int]) -> bool:
        """Demands the values of some strings, and of the identity, which bounds them. Returns whether any is new."""
        new = strings and (strings | {0}) - self.demanded[node]
        spend(2 + len(strings), "Pauli strings", memory=100 * len(new))  # the strings themselves are shared
        self.demanded[node] |= new
        return bool(new)

    def pull(self, nodes: range) -> None:
        """Pulls the demands back through the moves of a component, until they stop growing."""
        growing = True
        while growing:
            grown = [self.demand(node, m.pull(self.demanded)) for node in reversed(nodes) for m in self.at[node]]
            growing = any(grown) and nodes in self.loops

    def push(self, nodes: range, flow: Flow) -> tuple[Flow, Flow]:
        """Takes the values of some nodes from `flow` in turn, and leaves there what goes on to later ones.

        Returns the values that it took, and what goes along back edges.
        """
        spend(5 + len(nodes) // 8, "loops")
        reached: Flow = {}
        back: Flow = {}
        for node in nodes:
            if values := flow.pop(node, None):
                reached[node] = values
                for move in self.at[node]:
                    move.push(values, self.demanded, node, flow, back)
        return reached, back
