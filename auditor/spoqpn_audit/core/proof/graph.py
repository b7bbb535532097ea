"""The heart of the audit: the graph has exactly one path for each configuration that counts."""

from fractions import Fraction
from typing import Any, NamedTuple

from ..errors import require
from ..input.bundle import Json, expect, index, nullable, read, text
from ..input.transitions import Transition
from ..meaning.history import Observation, Pasts
from ..meaning.net import Effect, Net
from ..meaning.stabilizers import State
from .omissions import Omissions

TARGETS = [nullable(index)]
START = -1  # stands for the node before `prepare`


def graph_shape(**more: Any) -> Json:
    """The shape of a graph in a bundle. `more` has the shapes of whatever else an engine's moves say."""
    parts = {"forget": [text], "to": TARGETS, **more}

    def move(value: Any, path: str) -> Any:
        expect(type(value) is list and len(value) in (1, 1 + len(parts)), path, description)
        return read([text] if len(value) == 1 else [text, *parts.values()], value, path)

    description = f"[transition] or [transition, {', '.join(parts)}]"
    return {"start": parts, "nodes": [[move]]}


class Node(NamedTuple):
    """All that the future of a configuration depends on."""

    values: int
    state: State
    observation: Observation
    pasts: Pasts
    sleep: int


class Move(NamedTuple):
    """A transition that is fired at a node, or `prepare` at the start."""

    parent: int
    transition: Transition | None
    forget: int
    children: tuple[int | None, ...]  # one for each effect; None where that is out of scope
    more: tuple[Any, ...] = ()  # whatever else an engine's moves say

    @property
    def where(self) -> str:
        """Its place, for a rejection."""
        return f"node {self.parent}, move {self.transition.name}" if self.transition else "the start"


class Edge(NamedTuple):
    """One effect of a move that is in scope."""

    parent: int
    transition: Transition | None
    effect: Effect
    weight: Fraction
    child: int


class End(NamedTuple):
    """A node that counts."""

    number: int
    observation: Observation
    side: str
    values: int
    state: State


class Graph:
    """Checks all of a bundle's graph but its weights: first what it has, node by node, and then what it leaves out."""

    def __init__(self, net: Net, evidence: Json) -> None:
        self.net, self.omissions, self.size = net, Omissions(net), len(evidence["nodes"])
        self.origin = Node(net.model.marked, net.zero_state, net.history.empty, Pasts(), 0)
        self.nodes: dict[int, Node] = {}
        self.moves: list[Move] = []  # those that are awake, in the order of their nodes
        self.edges: list[Edge] = []  # likewise
        self.ends: list[End] = []
        self.reduced: dict[int, int] = {}  # the transitions of a node's moves, where more are enabled
        self.follow(START, None, tuple(evidence["start"].values()), 0, Fraction(1))
        for number, moves in enumerate(evidence["nodes"]):
            require(number in self.nodes, "reachable", f"node {number}", "no earlier edge leads here")
            self.visit(number, moves)
        self.check_omissions()

    def visit(self, number: int, moves: tuple[tuple[Any, ...], ...]) -> None:
        """Checks the moves of one node, and notes whether it counts."""
        net, node, where = self.net, self.nodes[number], f"node {number}"
        control, rate, chosen = node.values & net.control, net.rate(node.values, node.observation), 0
        if net.question.scheduler:
            complete = {move[0] for move in moves} == net.enabled_at(node.values, node.observation).keys()
            require(complete, "reduction", where, "under the scheduler, the moves are exactly those that can fire")
        for name, *move in moves:
            at = f"{where}, move {name}"
            require(net.is_enabled(name, control), "enabled", at, "the transition is not enabled")
            transition = net.by_name[name]
            require(not chosen & transition.bit, "enabled", at, "the transition has two moves")
            if move:
                require(not node.sleep & transition.bit, "sleep", at, "it is asleep, so its runs would count twice")
                sleep = 0 if net.question.scheduler else node.sleep | chosen
                self.follow(number, transition, tuple(move), sleep and sleep & ~net.dependents(transition), rate)
            else:
                require(node.sleep & transition.bit, "sleep", at, "it is skipped, but not asleep")
            chosen |= transition.bit
        if not net.question.scheduler and net.omits(control, chosen):
            self.reduced[number] = chosen
        if net.history.asked(node.observation) and net.counts(node.values, node.state, node.observation):
            self.ends.append(End(number, node.observation, net.side(node.values), node.values, node.state))

    def follow(
        self, parent: int, transition: Transition | None, written: tuple[Any, ...], sleep: int, rate: Fraction
    ) -> None:
        """Checks that a move has an edge for each effect, to a node that holds what this brings."""
        net, node, (forgotten, children, *more) = self.net, self.nodes.get(parent, self.origin), written
        obligation, where = "branches" if transition else "start", Move(parent, transition, 0, ()).where
        forget = self.omissions.forgotten(forgotten, where)
        self.moves.append(Move(parent, transition, forget, children, tuple(more)))
        effects = net.fire(transition, node.values, node.state, forget, more)
        require(len(children) == len(effects), obligation, where, f"there must be {len(effects)} edges")
        for (effect, weight, values), child in zip(effects, children, strict=True):
            seen: tuple[Observation, Pasts] | None = node.observation, node.pasts
            if transition:
                seen = net.history.after(node.observation, node.pasts, transition, effect.label, forget)
            require((seen is None) == (child is None), "scope", where, "null must mean that an edge is out of scope")
            if seen and child is not None:
                require(child < self.size, obligation, where, "an edge leads to no node")
                arrival = Node(values, effect.state, *seen, sleep)
                same = self.nodes.setdefault(child, arrival) == arrival
                require(same, "merge", where, f"node {child} holds something else than this edge brings")
                self.edges.append(Edge(parent, transition, effect, weight if rate == 1 else weight / rate, child))

    def check_omissions(self) -> None:
        """Checks that every forgotten name is dead, and that every reduced node loses nothing that counts."""
        net, nodes = self.net, self.nodes
        self.omissions.check_dead_names(
            (net.moved(nodes.get(move.parent, self.origin).values, move.transition), move.forget, move.where)
            for move in self.moves
            if move.forget
        )
        self.omissions.check_reductions(
            [(nodes[n].values, chosen, nodes[n].observation, f"node {n}") for n, chosen in self.reduced.items()]
        )
