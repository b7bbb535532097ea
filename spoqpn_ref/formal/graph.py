"""The kernel's graph (coq/Graph.v). A node holds no quantum state, and every enabled transition that is awake fires."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ..bitsets import bitset, members, union
from ..errors import LimitError
from ..limits import MAX_FORMAL_NODES
from ..model.conditions import Atom, evaluate
from .histories import Chronicle, History
from .net import Net, Rule
from .trees import Leaves, Store, Tree


class Content(NamedTuple):
    """What all the runs to a node have in common."""

    marking: int
    changed: tuple[tuple[str, int], ...]  # the variables that it keeps and that differ from their initial values
    fired: tuple[bool, ...]  # for each watched `fired(...)`
    history: History
    asleep: int


@dataclass(eq=False)
class Node:
    content: Content
    enabled: list[Rule]
    moves: list["Move"] | None = None  # None until it is expanded
    incoming: list["Edge"] = field(default_factory=list)
    touched: int = 0  # the qubits that some run to it may have left outside |0>; `connect` finds them


@dataclass(eq=False)
class Edge:
    """The branches of a firing that lead to one node."""

    source: Node
    share: Fraction  # the transition's factor
    tree: Tree
    leaves: Leaves
    label: str
    target: Node


class Move(NamedTuple):
    rule: Rule
    tree: Tree
    edges: list[Edge]
    beyond: dict[str, Leaves]  # the labels that lead out of scope

    @property
    def left_out(self) -> Leaves:
        return self.tree.all_leaves & ~union([*(edge.leaves for edge in self.edges), *self.beyond.values()])


class Graph:
    """It grows as its nodes are expanded, by the edges that some state makes possible."""

    def __init__(self, net: Net) -> None:
        self.net = net
        self.chronicle = Chronicle(net.question)
        self._nodes: dict[Content, Node] = {}
        self.root = self._node(Content(net.start, (), (False,) * len(net.watched), History(), 0))

    def store(self, content: Content) -> Store:
        return self.net.initial | dict(content.changed)

    def is_secret(self, node: Node) -> bool:
        net, content = self.net, node.content

        def value(atom: Atom) -> int:
            if atom.kind == "fired":
                return dict(zip(net.watched, content.fired, strict=True))[atom.names]
            if atom.kind in ("bit", "counter"):
                return self.store(content)[atom.names[0]]
            named = net.set_of(atom.names)
            return content.marking == named if atom.kind == "marking" else content.marking & named

        return bool(evaluate(net.model.secret, value))

    def expand(self, node: Node) -> list[Move]:
        total = sum(rule.transition.weight for rule in node.enabled) if self.net.question.scheduler else 1
        store, sleepers = self.store(node.content), node.content.asleep
        node.moves = []
        for rule in node.enabled:
            if not node.content.asleep >> rule.number & 1:
                asleep = bitset(t for t in members(sleepers) if self.net.commute(rule, self.net.rules[t]))
                node.moves.append(self._move(node, rule, rule.transition.weight / total, store, asleep))
            sleepers |= 1 << rule.number
        return node.moves

    def _move(self, node: Node, rule: Rule, share: Fraction, store: Store, asleep: int) -> Move:
        net, content = self.net, node.content
        marking = content.marking & ~rule.consumes | rule.produces
        watched = zip(content.fired, net.watched.values(), strict=True)
        fired = tuple(before or bool(transitions >> rule.number & 1) for before, transitions in watched)
        memory, tree = net.memory(marking), net.tree(rule, store)
        alike: dict[tuple[str, tuple[tuple[str, int], ...]], Leaves] = defaultdict(int)
        for number, leaf in enumerate(tree.leaves):
            after = {**dict(content.changed), **leaf.store}.items()
            changed = sorted((name, x) for name, x in after if name in memory.variables and x != net.initial[name])
            alike[leaf.label, tuple(changed)] |= 1 << number
        move = Move(rule, tree, [], defaultdict(int))
        for (label, variables), leaves in alike.items():
            history = self.chronicle.advance(content.history, rule.footprint, label, memory.lost)
            if history is None:
                move.beyond[label] |= leaves
            elif tree.probability(leaves):
                target = self._node(Content(marking, variables, fired, history, asleep))
                move.edges.append(Edge(node, share, tree, leaves, label, target))
        return move

    def _node(self, content: Content) -> Node:
        if content not in self._nodes:
            if len(self._nodes) == MAX_FORMAL_NODES:
                raise LimitError(
                    f"--formal needs a graph of more than {MAX_FORMAL_NODES:,} nodes, since the kernel follows every "
                    "bit and every way for concurrent steps to be under way. Ask about less, or leave --formal out"
                )
            enabled = self.net.enabled(content.marking, self.store(content), content.history.seen.bit_count())
            self._nodes[content] = Node(content, enabled)
        return self._nodes[content]


def connect(root: Node, dropped: Container[Edge] = ()) -> list[Node]:
    """Returns the nodes that can be reached without the dropped edges, and sets their `incoming` and `touched`."""
    nodes = [root]
    onward: dict[Node, list[tuple[Rule, Node]]] = {root: []}
    for node in nodes:
        for move in node.moves or ():
            for edge in move.edges:
                if edge not in dropped:
                    if edge.target not in onward:
                        edge.target.incoming, edge.target.touched, onward[edge.target] = [], 0, []
                        nodes.append(edge.target)
                    edge.target.incoming.append(edge)
                    onward[node].append((move.rule, edge.target))
    stale = nodes[::-1]
    while stale:
        node = stale.pop()
        for rule, target in onward[node]:
            if more := (node.touched & ~rule.clears | rule.touches) & ~target.touched:
                target.touched |= more
                stale.append(target)
    return nodes
