"""The heart of the audit: the graph has exactly one path for each configuration that counts."""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Any, NamedTuple

from ..errors import require
from ..input.bundle import Json, expect, index, nullable, read, text
from ..input.transitions import Transition
from ..meaning.history import Observation
from ..meaning.net import Effect, Net
from ..meaning.stabilizers import State
from .edges import START, Edge, Move, Node
from .omissions import Omissions

TARGETS = [nullable(index)]
Written = tuple[Any, ...]  # a move as a bundle has it, after its name: `forget`, `to`, and any more
Fired = tuple[Effect, Fraction, int, int | None]  # an effect, its weight, the values after it and its listed target


def graph_shape(**more: Any) -> Json:
    """The shape of a graph in a bundle. `more` has the shapes of whatever else an engine's moves say."""
    parts = {"forget": [text], "to": TARGETS, **more}

    def move(value: Any, path: str) -> Any:
        expect(type(value) is list and len(value) in (1, 1 + len(parts)), path, description)
        return read([text] if len(value) == 1 else [text, *parts.values()], value, path)

    description = f"[transition] or [transition, {', '.join(parts)}]"
    return {"start": parts, "nodes": [[move]]}


class End(NamedTuple):
    """A node that counts."""

    number: int
    observation: Observation
    side: str
    values: int
    state: State


class Walk(ABC):
    """Checks a graph that a bundle lists, node by node. What a node holds is not listed: its first edge brings that.

    A subclass has the rules for sleep sets and observations. It must fire each move by `fire`, which notes what is
    forgotten. After the last node, the constructor checks those names and the `reduced` nodes.
    """

    PLACE = "node {}"

    def __init__(self, net: Net, evidence: Json) -> None:
        self.net, self.omissions, self.size = net, Omissions(net), len(evidence["nodes"])
        self.origin = Node(net.model.marked, net.zero_state, net.history.empty)
        self.nodes: dict[int, Node] = {}
        self.moves: list[Move] = []  # those that are awake, in the order of their nodes
        self.edges: list[Edge] = []  # likewise
        self.reduced: dict[int, int] = {}  # the transitions of a node's moves, where more are enabled
        self.begin(tuple(evidence["start"].values()))
        for number, moves in enumerate(evidence["nodes"]):
            require(number in self.nodes, "reachable", self.where(number), "no earlier edge leads here")
            self.visit(number, moves)
        self.omissions.check_dead_names(
            (net.moved(self.node(parent).values, t), forget, self.where(parent, t.name))
            for parent, t, _, forget, _ in self.moves
            if forget
        )
        self.omissions.check_reductions([(self.node(n), chosen, self.where(n)) for n, chosen in self.reduced.items()])

    @abstractmethod
    def begin(self, written: Written) -> None:
        """Checks the move of `prepare`."""

    @abstractmethod
    def visit(self, number: int, moves: tuple[tuple[Any, ...], ...]) -> None:
        """Checks the moves of one node, and notes it in `reduced` if they are not all that is enabled."""

    def node(self, number: int) -> Node:
        """What a node holds, or the start."""
        return self.nodes.get(number, self.origin)

    def where(self, number: int, move: str | None = None) -> str:
        """The place of a node or of one of its moves, for a rejection."""
        return "the start" if number == START else self.PLACE.format(number) + f", move {move}" * (move is not None)

    def fire(self, parent: int, t: Transition, written: Written, obligation: str) -> tuple[int, list[Fired]]:
        """Checks that a move has a target for each effect. Returns the names that it forgets, and those effects."""
        node, where, (forgotten, children, *more) = self.node(parent), self.where(parent, t.name), written
        forget = self.omissions.forgotten(forgotten, where)
        self.moves.append(Move(parent, t, children, forget, tuple(more)))
        effects = self.net.fire(t, node.values, node.state, forget, more)
        require(len(children) == len(effects), obligation, where, f"there must be {len(effects)} edges")
        return forget, [(*effect, child) for effect, child in zip(effects, children, strict=True)]

    def arrive(self, child: int | None, arrival: Node, obligation: str, where: str) -> int:
        """Checks that an edge leads to a node that holds what it brings, and returns that node."""
        require(child is not None and child < self.size, obligation, where, "an edge leads to no node")
        number = child or 0
        same = self.nodes.setdefault(number, arrival) == arrival
        require(same, "merge", where, f"node {number} holds something else than this edge brings")
        return number


class Graph(Walk):
    """The graph of a question with finitely many observations, checked but for its weights. Its `ends` count."""

    def __init__(self, net: Net, evidence: Json) -> None:
        self.ends: list[End] = []
        super().__init__(net, evidence)

    def begin(self, written: Written) -> None:
        """Checks the move of `prepare`."""
        self.follow(START, self.net.model.prepare, written, 0, Fraction(1))

    def visit(self, number: int, moves: tuple[tuple[Any, ...], ...]) -> None:
        """Checks the moves of one node, and notes whether it counts."""
        net, node = self.net, self.nodes[number]
        enabling, rate, chosen = node.values & net.enabling, net.rate(node.values, node.observation), 0
        if net.question.scheduler:
            complete = {move[0] for move in moves} == net.enabled_at(node.values, node.observation).keys()
            reason = "under the scheduler, the moves are exactly those that can fire"
            require(complete, "reduction", self.where(number), reason)
        for name, *move in moves:
            at = self.where(number, name)
            require(net.is_enabled(name, enabling), "enabled", at, "the transition is not enabled")
            transition = net.by_name[name]
            require(not chosen & transition.bit, "enabled", at, "the transition has two moves")
            if move:
                require(not node.sleep & transition.bit, "sleep", at, "it is asleep, so its runs would count twice")
                sleep = 0 if net.question.scheduler else node.sleep | chosen
                self.follow(number, transition, tuple(move), sleep and sleep & ~net.dependents(transition), rate)
            else:
                require(node.sleep & transition.bit, "sleep", at, "it is skipped, but not asleep")
            chosen |= transition.bit
        if not net.question.scheduler and net.omits(enabling, chosen):
            self.reduced[number] = chosen
        if net.history.asked(node.observation) and net.counts(node.values, node.state, node.observation):
            self.ends.append(End(number, node.observation, net.side(node.values), node.values, node.state))

    def follow(self, parent: int, t: Transition, written: Written, sleep: int, rate: Fraction) -> None:
        """Checks that a move has an edge for each effect that is in scope. Their weights are divided by `rate`."""
        node, where = self.node(parent), self.where(parent, t.name)
        obligation = "start" if parent == START else "branches"
        forget, effects = self.fire(parent, t, written, obligation)
        for effect, weight, values, child in effects:
            seen = self.net.history.after(node.observation, node.pasts, t, effect.label, forget)
            require((seen is None) == (child is None), "scope", where, "null must mean that an edge is out of scope")
            if seen:
                target = self.arrive(child, Node(values, effect.state, *seen, sleep), obligation, where)
                self.edges.append(Edge(parent, t, effect, weight if rate == 1 else weight / rate, target))
