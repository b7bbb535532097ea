"""The heart of the audit: the graph has exactly one path for each configuration that counts."""

from fractions import Fraction
from typing import Any, NamedTuple

from ..budget import spend
from ..errors import require
from ..input.bundle import Json, expect, index, nullable, read, text
from ..input.transitions import Transition
from ..meaning.history import Observation, Pasts
from ..meaning.net import Edge, Net
from ..meaning.stabilizers import State
from .omissions import Omissions

TARGETS = [nullable(index)]


def graph_shape(**more: Any) -> Json:
    """`more` has the shapes of whatever else an engine's moves say."""
    parts = {"forget": [text], "to": TARGETS, **more}

    def move(value: Any, path: str) -> Any:
        expect(type(value) is list and len(value) in (1, 1 + len(parts)), path, description)
        return read([text] if len(value) == 1 else [text, *parts.values()], value, path)

    description = f"[transition] or [transition, {', '.join(parts)}]"
    return {"start": parts, "nodes": [[move]]}


class Node(NamedTuple):
    values: int
    state: State
    observation: Observation
    pasts: Pasts
    sleep: int


class Arc(NamedTuple):
    parent: int  # -1 for the start
    transition: Transition | None
    edge: Edge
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
    """Checks all of a bundle's graph but its weights, in one pass. Keeps its `nodes`, `arcs` and `ends`."""

    def __init__(self, net: Net, evidence: Json) -> None:
        self.net, self.omissions, self.size = net, Omissions(net), len(evidence["nodes"])
        self.nodes: dict[int, Node] = {}
        self.arcs: list[Arc] = []
        self.ends: list[End] = []
        origin = Node(net.model.marked, net.zero_state, net.history.empty, Pasts(), 0)
        with self.omissions:
            self.follow(-1, origin, None, tuple(evidence["start"].values()), 0)
            for number, moves in enumerate(evidence["nodes"]):
                require(number in self.nodes, "reachable", f"node {number}", "no earlier edge leads here")
                self.visit(number, moves)

    def visit(self, number: int, moves: tuple[tuple[Any, ...], ...]) -> None:
        net, node, where = self.net, self.nodes[number], f"node {number}"
        spend((1 + len(moves)) * (10 + net.mask_size // 200), "the graph", memory=2 * net.mask_size)
        control, chosen = node.values & net.control, 0
        for move in moves:
            at = f"{where}, move {move[0]}"
            require(net.is_enabled(move[0], control), "enabled", at, "the transition is not enabled")
            transition = net.model.transitions[move[0]]
            bit = transition.bit
            require(not chosen & bit, "enabled", at, "the transition has two moves")
            if len(move) == 1:
                require(node.sleep & bit, "sleep", at, "it is skipped, but not asleep")
            else:
                require(not node.sleep & bit, "sleep", at, "it is asleep, so its runs would count twice")
                sleep = 0 if net.question.scheduler else node.sleep | chosen
                self.follow(number, node, transition, move[1:], sleep and sleep & ~net.dependents(transition))
            chosen |= bit
        if net.question.scheduler:
            complete = {move[0] for move in moves} == net.enabled_at(node.values, node.observation).keys()
            require(complete, "reduction", where, "under the scheduler, the moves are exactly those that can fire")
        elif net.omits(control, chosen):
            self.omissions.check_reduction(node.values, node.observation, chosen, where)
        if net.history.asked(node.observation) and net.counts(node.values, node.state, node.observation):
            self.ends.append(End(number, node.observation, net.side(node.values), node.values, node.state))

    def follow(self, parent: int, node: Node, transition: Transition | None, move: tuple[Any, ...], sleep: int) -> None:
        """Checks one move. The start is a move without a transition."""
        net, (forgotten, to, *more) = self.net, move
        obligation, where = "start", "the start"
        if transition:
            obligation, where = "branches", f"node {parent}, move {transition.name}"
        values = net.moved(node.values, transition)
        forget = self.omissions.check_dead(forgotten, values, where)
        edges = net.branches(transition, node.values, node.state, forget, more)
        require(len(to) == len(edges), obligation, where, f"there must be {len(edges)} edges")
        values, rate = net.without(values, forget), net.rate(node.values, node.observation) if transition else 1
        for (edge, weight), child in zip(edges, to, strict=True):
            seen: tuple[Observation, Pasts] | None = node.observation, node.pasts
            if transition:
                seen = net.history.after(node.observation, node.pasts, transition, edge.label, forget)
            require((seen is None) == (child is None), "scope", where, "null must mean that an edge is out of scope")
            if seen and child is not None:
                require(child < self.size, obligation, where, "an edge leads to no node")
                arrival = Node(values | edge.bits, edge.state, *seen, sleep)
                same = self.nodes.setdefault(child, arrival) == arrival
                require(same, "merge", where, f"node {child} holds something else than this edge brings")
                self.arcs.append(Arc(parent, transition, edge, weight if rate == 1 else weight / rate, child))
