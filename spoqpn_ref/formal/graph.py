"""The kernel's graph (coq/Graph.v). A node holds no quantum state, and every enabled transition that is awake fires."""

from collections import ChainMap, defaultdict
from collections.abc import Container
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import chain
from typing import NamedTuple

from ..bitsets import union
from ..errors import LimitError
from ..explore.components import reachable
from ..limits import MAX_FORMAL_NODES
from .histories import Chronicle, History
from .net import KernelNet, Rule
from .trees import Leaves, Store, Tree

_Changed = tuple[tuple[str, int], ...]  # the variables that a node keeps and that differ from their initial values


class Content(NamedTuple):
    """What all the runs to a node have in common."""

    marking: int
    changed: _Changed
    facts: int  # which `fired` conditions hold
    history: History
    asleep: int


@dataclass(eq=False)
class KernelNode:
    """The runs with one content. `connect` sets the last two fields."""

    content: Content
    store: Store  # all the variables; those that it has forgotten, at their initial values
    enabled: list[Rule]
    moves: list["KernelMove"] | None = None  # None until it is expanded
    incoming: list["KernelEdge"] = field(default_factory=list)
    touched: int = 0  # the qubits that some run to it may have left outside |0>


@dataclass(eq=False)
class KernelEdge:
    """The branches of a firing that lead to one node."""

    source: KernelNode
    rule: Rule
    share: Fraction  # the transition's factor
    tree: Tree
    leaves: Leaves
    label: str
    target: KernelNode


class KernelMove(NamedTuple):
    """One transition at a node, with where its branches lead."""

    rule: Rule
    tree: Tree
    edges: list[KernelEdge]
    beyond: dict[str, Leaves]  # the labels that lead out of scope

    @property
    def left_out(self) -> Leaves:
        """The branches that cannot happen, which the kernel wants proved."""
        return self.tree.all_leaves & ~union([*(edge.leaves for edge in self.edges), *self.beyond.values()])


class KernelGraph:
    """It grows as its nodes are expanded, by the edges that some state makes possible."""

    def __init__(self, net: KernelNet) -> None:
        self.net = net
        self.chronicle = Chronicle(net.question)
        self._nodes: dict[Content, KernelNode] = {}
        self.root = self._node(Content(net.initial_marking, (), 0, History(), 0))

    def is_secret(self, node: KernelNode) -> bool:
        """Whether the secret holds at a node that some run reaches, so that its counters are in their ranges."""
        net, (marking, changed, facts, _, _) = self.net, node.content
        bits = union(value - net.initial[name] << net.index[name] for name, value in changed)
        return net.holds(net.model.secret, marking, facts, bits)

    def expand(self, node: KernelNode) -> list[KernelMove]:
        """Makes a node's moves. Under the scheduler they share the weight, and nothing sleeps."""
        scheduled, sleepers = self.net.question.scheduler, node.content.asleep
        total = sum(rule.transition.weight for rule in node.enabled) if scheduled else 1
        node.moves = []
        for rule in node.enabled:
            if not node.content.asleep >> rule.t & 1:
                asleep = 0 if scheduled else self.net.still_asleep(sleepers, rule.t)
                node.moves.append(self._move(node, rule, rule.transition.weight / total, asleep))
            sleepers |= 1 << rule.t
        return node.moves

    def _move(self, node: KernelNode, rule: Rule, share: Fraction, asleep: int) -> KernelMove:
        """Sorts a transition's branches by their label and by the variables that are kept. Each lot is an edge."""
        net, content = self.net, node.content
        marking, facts = net.marking_after(content.marking, rule.t), content.facts | net.establishes[rule.t]
        kept, tree = net.remembered(marking), rule.trees.of(node.store)
        alike: dict[tuple[str, _Changed], Leaves] = defaultdict(int)
        for number, leaf in enumerate(tree.leaves):
            after = {**dict(content.changed), **leaf.store}.items()
            changed = sorted((name, x) for name, x in after if name in kept.variables and x != net.initial[name])
            alike[leaf.label, tuple(changed)] |= 1 << number
        move = KernelMove(rule, tree, [], defaultdict(int))
        for (label, variables), leaves in alike.items():
            history = self.chronicle.advance(content.history, rule.footprint, label, kept.lost)
            if history is None:
                move.beyond[label] |= leaves
            elif tree.probability(leaves):
                target = self._node(Content(marking, variables, facts, history, asleep))
                move.edges.append(KernelEdge(node, rule, share, tree, leaves, label, target))
        return move

    def _node(self, content: Content) -> KernelNode:
        """The one node with this content."""
        if content not in self._nodes:
            if len(self._nodes) == MAX_FORMAL_NODES:
                raise LimitError(
                    f"--formal needs a graph of more than {MAX_FORMAL_NODES:,} nodes, since the kernel follows every "
                    "bit and every way for concurrent steps to be under way. Ask about less, or leave --formal out"
                )
            store = ChainMap(dict(content.changed), self.net.initial)
            enabled = self.net.enabled_rules(content.marking, store, content.history.seen.bit_count())
            self._nodes[content] = KernelNode(content, store, enabled)
        return self._nodes[content]


def connect(root: KernelNode, dropped: Container[KernelEdge] = ()) -> list[KernelNode]:
    """Returns the nodes that can be reached without the dropped edges, and sets their `incoming` and `touched`."""

    @cache
    def outgoing(node: KernelNode) -> list[KernelEdge]:
        return [edge for move in node.moves or () for edge in move.edges if edge not in dropped]

    nodes = reachable([root], lambda node: [edge.target for edge in outgoing(node)])
    for node in nodes:
        node.incoming, node.touched = [], 0
    for edge in chain.from_iterable(map(outgoing, nodes)):
        edge.target.incoming.append(edge)
    stale = nodes[::-1]
    while stale:
        node = stale.pop()
        for edge in outgoing(node):
            if more := (node.touched & ~edge.rule.clears | edge.rule.touches) & ~edge.target.touched:
                edge.target.touched |= more
                stale.append(edge.target)
    return nodes
