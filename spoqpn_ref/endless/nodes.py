"""The net without its history: a finite graph, made as far as it is asked for."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache, cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from ..bitsets import bitset, members
from ..errors import InputError
from ..explore.budget import Budget
from ..explore.components import reachable, shortest_path, traps
from ..explore.firing import Edge, Firing, Firings, fault
from ..explore.hazards import hazards
from ..explore.indexed_net import IndexedNet
from ..explore.nodes import Move, NodeOf, Search
from ..explore.observations import Scope
from ..explore.reduction import Reduction
from ..explore.states import States
from ..explore.weights import path_weights
from ..model.caveats import Sign
from ..model.conditions import Condition
from ..model.question import Question
from ..model.runs import Run, Step
from ..quantum.mixtures import Outcomes
from .budget import NODE

Marking = frozenset[int]  # no bitset: one as wide as an automaton, for each of its states, would be quadratic
Secrecy = Literal["secret", "public"]

SIDES: tuple[Secrecy, ...] = "secret", "public"


class Situation(NamedTuple):
    """The control of a node without a history."""

    marking: Marking
    asleep: int  # for their silent edges only


Node = NodeOf[Situation]


class EndlessEdge(NamedTuple):
    """An edge that is awake, with its transition and the node that it leads to."""

    t: int
    name: str
    label: str
    weight: Fraction
    outcomes: Outcomes
    target: Node


class EndlessSearch(Search[Situation]):
    """Expands each node when it is first asked about.

    Only silent edges sleep, so a configuration has one path for each order of its labelled events.
    """

    def __init__(self, net: IndexedNet, classical: bool, budget: Budget, *, sleep: bool = True) -> None:
        super().__init__(Firings(net, States(net)))
        self._classical, self._budget = classical, budget
        self._sleep = sleep and not classical
        self._registers = net.all_bits | net.set_of(net.model.qubits)
        if net.counters:  # forgetting what the question reads changes no node. Older formats go on listing it
            self._registers &= ~(net.read_bits | net.watched_bits)
        self._takers: dict[Marking, list[int]] = defaultdict(list)  # the transitions that take just these tokens
        for t, places in enumerate(net.inputs):
            self._takers[frozenset(places)].append(t)
        self._enabling: set[tuple[int, int]] = set()
        self._unobserved = Scope(Question()).empty
        self._sides: dict[Node, Secrecy] = {}
        self._leading: dict[tuple[Secrecy, ...], dict[Node, bool]] = defaultdict(dict)
        self.visits = cache(self._visits)
        self.start = self._start(Situation(frozenset(members(net.initial_marking)), 0))
        self._leaving: dict[Node | None, list[EndlessEdge]] = {None: self._along([self.start])}

    def expand(self, node: Node | None) -> list[EndlessEdge]:
        """The edges from a node, or from the start. The first call makes them."""
        if node and node not in self._leaving:
            self._make_moves(node)
            self._leaving[node] = self._along(node.awake)
        return self._leaving[node]

    def complete(self) -> None:
        """Makes all the nodes."""
        for node in self.nodes:  # the list grows meanwhile
            self.expand(node)

    def side(self, node: Node) -> Secrecy | None:
        """The side of a node's configurations; None if they do not count."""
        self.expand(node)
        return self._sides.get(node)

    def live(self, node: Node | None) -> list[EndlessEdge]:
        """The edges from a node, or from the start, except those behind which nothing counts."""
        return [edge for edge in self.expand(node) if self.leads_to(edge.target, SIDES)]

    def leads_to(self, node: Node, sides: tuple[Secrecy, ...]) -> bool:
        """Whether one of these sides can follow a node. A search answers for its path, or else for all it has seen."""
        known = self._leading[sides]

        def hopeful(source: Node) -> list[Node]:
            return [edge.target for edge in self.expand(source) if known.get(edge.target, True)]

        if node not in known:
            path = shortest_path(node, hopeful, lambda each: known.get(each) or self.side(each) in sides)
            known.update(dict.fromkeys(path or reachable([node], hopeful), bool(path)))
        return known[node]

    def run_where(self, condition: Condition) -> Run | None:
        """A shortest run that counts and in which a condition that the net watches holds."""
        return self._shortest(self.live, lambda node: bool(self.side(node)) and self._holds(condition, node))

    def unsettled(self) -> Sign | None:
        """A point from which silent steps lead to nothing settled. It is exact only if nothing sleeps."""
        self.complete()
        silent = [[edge for edge in self.expand(node) if not edge.label] for node in self.nodes]
        trapped = traps([[edge.target.number for edge in edges] for edges in silent], set())
        if not trapped:
            return None
        names = dict.fromkeys(edge.name for number in trapped[min(trapped)] for edge in silent[number])
        return Sign("unsettled", self._run_to(self.nodes[min(trapped)]), transitions=tuple(names))

    def warnings(self) -> list[str]:
        """The warnings about the markings seen."""
        return hazards(self.net, self._enabling)

    def _visits(self) -> list[Fraction]:
        """For each node, the sum over the silent paths to it from any live node. Refuses a loop that has no sum.

        The silent edges shrink this vector, which is the auditor's proof that every sum over silent paths converges.
        """
        self.complete()
        silent = [
            [(edge.name, edge.target.number, edge.weight) for edge in self.live(node) if not edge.label]
            for node in self.nodes
        ]
        visits = path_weights(dict.fromkeys(range(len(silent)), Fraction(1)), silent.__getitem__, len(silent))
        for refusal in visits.unweighed.values():
            raise refusal
        return visits.values

    def _make_moves(self, node: Node) -> None:
        """Fires the chosen transitions at a node, and notes its side."""
        marking = node.control.marking
        try:
            firings = [self._firing(marking, t) for t in self._choose(marking, node.bits)]
        except InputError as error:
            raise fault(error, self._run_to(node)) from None
        fired = {firing: self._edges(node, firing) for firing in firings}
        self._budget.spend(4 * sum(map(len, fired.values())))
        silent = [firing.t for firing, edges in fired.items() if not all(edge.label for edge in edges)]
        sleepy = bitset(silent) if self._sleep and len(marking) > 1 else 0  # with one token, every step wakes all
        node.moves = [self._move(node, firing, edges, sleepy) for firing, edges in fired.items()]
        if self._classical or not silent:
            self._sides[node] = "secret" if self._holds(self.net.model.secret, node) else "public"

    def _move(self, node: Node, firing: Firing, edges: list[Edge], sleepy: int) -> Move:
        """Finds the targets. `sleepy` are the node's transitions that have a silent edge.

        A labelled edge puts them all to sleep, and a silent one those before it. So a silent step fires as early as it
        can, and in one order, or not until it is woken.
        """
        net, t, (marking, asleep) = self.net, firing.t, node.control
        after = marking.difference(net.inputs[t]).union(net.outputs[t])

        def child(label: str) -> Situation | None:
            if not label and asleep >> t & 1:
                return None
            return Situation(after, net.still_asleep(asleep | (sleepy if label else sleepy & (1 << t) - 1), t))

        return Move(firing, edges, self._targets(node, firing, edges, child))

    def _choose(self, marking: Marking, bits: int) -> Iterable[int]:
        """The enabled transitions, or a set of silent ones of which one can always go first."""
        net = self.net
        if len(marking) == 1:
            return [t for t in self._takers[marking] if net.registers.holds(net.transitions[t].guard, bits)]
        enabled, blocked = net.enabled(bitset(marking), bits)
        self._enabling.add((enabled, blocked))
        if self._classical:
            return members(enabled)
        chosen = self._reduction.choose(bitset(marking), bits & net.guard_bits, enabled, self._unobserved)
        return members(enabled if chosen & ~net.silent else chosen)

    @cached_property
    def _reduction(self) -> Reduction:
        """The reduction, which only a marking of several tokens needs."""
        return Reduction(self.net, None, only_finished=False)

    def _firing(self, marking: Marking, t: int) -> Firing:
        """The firing of t in a marking. A place has no past here, so only registers are worth forgetting."""
        dead = self._registers and self._registers & self.firings.at(bitset(marking), t).dead
        return self.firings.forgetting(t, dead)

    def _along(self, moves: list[Move]) -> list[EndlessEdge]:
        """The edges of these moves that are awake."""
        return [
            EndlessEdge(move.firing.t, move.firing.name, edge.label, edge.weight, edge.outcomes, self.nodes[target])
            for move in moves
            for edge, target in move.followed()
        ]

    def _holds(self, condition: Condition, node: Node) -> bool:
        return self.net.holds(condition, bitset(node.control.marking), node.facts, node.bits)

    def _count(self, node: Node) -> None:
        self._budget.spend(NODE)

    def _run_to(self, node: Node) -> Run | None:
        """A shortest run through the nodes expanded so far. The first to reach a node need not be one here."""
        return self._shortest(lambda source: self._leaving.get(source, []), lambda each: each is node)

    def _shortest(
        self, edges: Callable[[Node | None], list[EndlessEdge]], is_goal: Callable[[Node], bool]
    ) -> Run | None:
        """A shortest run to a goal, along the edges that are given for the start and for each node."""
        path = shortest_path(None, lambda at: [edge.target for edge in edges(at)], lambda at: at and is_goal(at))
        taken = [next(edge for edge in edges(source) if edge.target is target) for source, target in pairwise(path)]
        steps = [Step(edge.name, edge.outcomes) for edge in taken]
        return Run(steps[0].outcomes, tuple(steps[1:])) if steps else None
