"""The net without its history: a finite graph, made as far as it is asked for."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from ..bitsets import bitset, members
from ..errors import InputError
from ..explore.budget import Budget
from ..explore.components import traps
from ..explore.firing import Firing, Firings, fault
from ..explore.graph import Move
from ..explore.hazards import hazards
from ..explore.indexed_net import IndexedNet
from ..explore.observations import Scope
from ..explore.reduction import Reduction
from ..explore.states import States
from ..explore.weights import path_weights
from ..model.caveats import Sign
from ..model.conditions import Condition
from ..model.question import Question
from ..model.runs import Run, Step
from ..quantum.instrument import Outcomes
from ..quantum.state import State
from .budget import NODE
from .reachable import Reachable

Marking = frozenset[int]  # no bitset: one as wide as an automaton, for each of its states, would be quadratic


class Successor(NamedTuple):
    """An edge that is awake, with the node that it leads to. For one of `prepare`, t is -1."""

    t: int
    label: str
    weight: Fraction
    outcomes: Outcomes
    target: "Node"


class Node:
    """Configurations with the same future. The fields from `moves` on are set when it is expanded."""

    __slots__ = ("asleep", "bits", "counts", "facts", "marking", "moves", "number", "secret", "state", "successors")

    def __init__(self, number: int, marking: Marking, facts: int, bits: int, state: State, asleep: int) -> None:
        self.number = number
        self.marking = marking
        self.facts = facts
        self.bits = bits
        self.state = state
        self.asleep = asleep  # for their silent edges only
        self.moves: list[Move] | None = None
        self.successors: list[Successor] = []
        self.counts = self.secret = False


class Nodes:
    """Makes the nodes. Silent edges sleep, so a configuration has one path for each order of its labelled events.

    This is not the search of `explore`, whose nodes hold the observation, and in which a whole transition sleeps. The
    two share their firings and their reduction.
    """

    def __init__(self, net: IndexedNet, classical: bool, budget: Budget, *, sleep: bool = True) -> None:
        self.net = net
        self.all: list[Node] = []
        self._classical = classical
        self._sleep = sleep and not classical
        self._budget = budget
        self._firings = Firings(net, States(net))
        self._registers = net.all_bits | net.set_of(net.model.qubits)
        if net.counters:  # forgetting what the question reads changes no node. Older formats go on listing it
            self._registers &= ~(net.read_bits | net.watched_bits)
        self._known: dict[tuple[Marking, int, int, State, int], Node] = {}
        self._takers: dict[Marking, list[int]] = defaultdict(list)  # the transitions that take just these tokens
        for t, places in enumerate(net.inputs):
            self._takers[frozenset(places)].append(t)
        self._enabling: set[tuple[int, int]] = set()
        self._live = Reachable(self._targets, lambda node: self._expanded(node).counts)
        self._secret = Reachable(self._targets, lambda node: self._expanded(node).secret)
        self.visits = cache(self._visits)
        self._unobserved = Scope(Question()).empty

        firing = self._firings.prepare()
        edges = self._firings.first_edges(firing)
        self._first = [
            Successor(-1, "", weight, outcomes, self._node(frozenset(members(net.initial_marking)), 0, bits, state, 0))
            for _, bits, state, weight, outcomes in edges
        ]
        self.start = Move(firing, edges, [edge.target.number for edge in self._first])

    def successors(self, node: Node | None) -> list[Successor]:
        """The edges from this node, or from the start, except those behind which nothing counts."""
        successors = self._expanded(node).successors if node else self._first
        return [edge for edge in successors if self._live.holds_for(edge.target)]

    def may_turn_secret(self, node: Node) -> bool:
        """Whether a secret configuration that counts can follow the node."""
        return self._secret.holds_for(node)

    def complete(self) -> None:
        """Makes all the nodes."""
        for node in self.all:  # the list grows meanwhile
            self._expanded(node)

    def _visits(self) -> list[Fraction]:
        """For each node, the sum over the silent paths to it from any live node. Refuses a loop that has no sum."""
        self.complete()
        names = [transition.name for transition in self.net.transitions]
        silent = [
            [(names[edge.t], edge.target.number, edge.weight) for edge in self.successors(node) if not edge.label]
            for node in self.all
        ]
        visits = path_weights([Fraction(1)] * len(silent), silent.__getitem__)
        for refusal in visits.unweighed.values():
            raise refusal
        return visits.values

    def run_to(self, condition: Condition) -> Run | None:
        """A shortest run that counts and in which a condition that the net watches holds."""
        return self._shortest(self.successors, lambda node: node.counts and self._holds(condition, node))

    def unsettled(self) -> Sign | None:
        """A point from which silent steps lead to nothing settled. It is exact only if nothing sleeps."""
        self.complete()
        silent = [[edge for edge in node.successors if not edge.label] for node in self.all]
        trapped = traps([[edge.target.number for edge in successors] for successors in silent], set())
        if not trapped:
            return None
        nearest = min(trapped)
        run = self._run_to_node(nearest)
        names = dict.fromkeys(
            self.net.transitions[edge.t].name for number in trapped[nearest] for edge in silent[number]
        )
        return Sign("unsettled", run, transitions=tuple(names))

    def _shortest(
        self, successors: Callable[[Node | None], list[Successor]], is_goal: Callable[[Node], bool]
    ) -> Run | None:
        """A shortest run to a goal, along the edges that `successors` gives for the start and for each node."""
        came_by: dict[Node, tuple[Node | None, Successor]] = {edge.target: (None, edge) for edge in successors(None)}
        queue = list(came_by)
        for node in queue:
            if is_goal(node):
                steps, (parent, edge) = [], came_by[node]
                while parent:
                    steps.append(Step(self.net.transitions[edge.t].name, edge.outcomes))
                    parent, edge = came_by[parent]
                return Run(edge.outcomes, tuple(reversed(steps)))
            for edge in successors(node):
                if edge.target not in came_by:
                    came_by[edge.target] = node, edge
                    queue.append(edge.target)
        return None

    def warnings(self) -> list[str]:
        """The warnings about the markings seen."""
        return hazards(self.net, self._enabling)

    def _targets(self, node: Node) -> list[Node]:
        """The nodes that one step leads to."""
        return [edge.target for edge in self._expanded(node).successors]

    def _expanded(self, node: Node) -> Node:
        """The node, with its moves made and with whether it counts."""
        if node.moves is not None:
            return node
        net = self.net
        firings, moves = self._fire(node)
        silent = [t for (t, _), move in zip(firings, moves, strict=True) if not all(e.label for e in move.edges)]
        concurrent = len(node.marking) > 1 and self._sleep  # with one token, every step wakes all
        sleepy = bitset(silent) if concurrent else 0
        self._budget.spend(4 * sum(len(move.edges) for move in moves))
        successors = []
        for (t, firing), move in zip(firings, moves, strict=True):
            marking = node.marking.difference(net.inputs[t]).union(net.outputs[t])
            facts = node.facts | net.establishes[t]
            for label, bits, state, weight, outcomes in move.edges:
                if not label and node.asleep >> t & 1:
                    move.targets.append(None)
                    continue
                asleep = node.asleep | (sleepy if label else sleepy & (1 << t) - 1) if concurrent else 0
                asleep = asleep and asleep & ~net.dependents[t]
                target = self._node(marking, facts, node.bits & firing.untouched_bits | bits, state, asleep)
                move.targets.append(target.number)
                successors.append(Successor(t, label, weight, outcomes, target))
        node.moves, node.successors, node.counts = moves, successors, self._classical or not silent
        node.secret = node.counts and self._holds(net.model.secret, node)
        return node

    def _fire(self, node: Node) -> tuple[list[tuple[int, Firing]], list[Move]]:
        """The transitions to fire at a node with their firings, and their moves, as yet without targets."""
        moves, name = [], ""
        try:
            firings = [(t, self._firing(node.marking, t)) for t in self._choose(node)]
            for _, firing in firings:
                name = firing.name
                moves.append(Move(firing, firing.edges(node.bits, node.state), []))
        except InputError as error:
            raise fault(error, self._run_to_node(node.number), name) from None
        return firings, moves

    def _run_to_node(self, number: int) -> Run | None:
        """A shortest run to a node, through those that have been expanded."""
        return self._shortest(lambda node: node.successors if node else self._first, lambda node: node.number == number)

    def _choose(self, node: Node) -> Iterable[int]:
        """The enabled transitions, or a set of silent ones of which one can always go first."""
        net = self.net
        if len(node.marking) == 1:
            return [t for t in self._takers[node.marking] if net.registers.holds(net.transitions[t].guard, node.bits)]
        marking = bitset(node.marking)
        enabled, blocked = net.enabled(marking, node.bits)
        self._enabling.add((enabled, blocked))
        if self._classical:
            return members(enabled)
        chosen = self._reduction.choose(marking, node.bits & net.guard_bits, enabled, self._unobserved)
        return members(enabled if chosen & ~net.silent else chosen)

    @cached_property
    def _reduction(self) -> Reduction:
        """The reduction, which only a marking of several tokens needs."""
        return Reduction(self.net, None, only_finished=False)

    def _firing(self, marking: Marking, t: int) -> Firing:
        """The firing of t in a marking. A place has no past here, so only registers are worth forgetting."""
        dead = self._registers and self._registers & self._firings.at(bitset(marking), t).dead
        return self._firings.forgetting(t, dead)

    def _holds(self, condition: Condition, node: Node) -> bool:
        """Whether a condition holds at a node."""
        return self.net.holds(condition, bitset(node.marking), node.facts, node.bits)

    def _node(self, marking: Marking, facts: int, bits: int, state: State, asleep: int) -> Node:
        """The one node with these parts."""
        key = marking, facts, bits, state, asleep
        node = self._known.get(key)
        if not node:
            self._budget.spend(NODE)
            node = self._known[key] = Node(len(self.all), *key)
            self.all.append(node)
        return node
