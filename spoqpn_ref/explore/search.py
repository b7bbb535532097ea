"""Breadth-first construction of the merged graph."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..bitsets import members
from ..errors import InputError, a_few
from ..model.question import Question
from ..progress import Progress
from ..quantum.state import State
from .control import Control, Controls, Plan, PlannedMove
from .firing import Firing, fault
from .forecast import concurrent_nodes, refuse_hopeless
from .graph import Graph, Move, Node
from .hazards import never_settles, warnings
from .indexed_net import IndexedNet
from .room import GraphTooLarge, Room
from .states import States
from .weights import path_weights

_REPORTED_EDGES = 10_000
_WIDE = 16  # moves at one node, whose subsets may be too many


class EndlessLog(InputError):
    """The graph has infinitely many observations."""

    @classmethod
    def through(cls, cycle: Iterable[str], question: Question) -> "EndlessLog":
        """The refusal that names a cycle with an event in it."""
        every = ", judge every depth (--depth all)" * question.suits_every_depth
        return cls(
            f"there are infinitely many observations, because {a_few(cycle)} can fire again and again. Give a depth "
            f"(--depth, verify.depth){every} or list the observations (--observe, verify.observations)"
        )


class Skeleton(NamedTuple):
    """A graph that has not been weighed."""

    start: Move
    nodes: list[Node]
    ends: list[int]
    finished: set[int]


def explore_states(net: IndexedNet, question: Question, max_nodes: int, progress: Progress) -> Graph:
    """The graph of the states engine, with its weights. Epsilon, the masks and `robust` do not matter here."""
    controls, (start, nodes, ends, finished) = search_states(net, question, lambda: Room(question, max_nodes), progress)
    warned = warnings(controls, question, nodes, (nodes[number] for number in ends))
    if question.classical:
        return Graph(question, controls, start, nodes, ends, finished, list(range(len(nodes))), [], False, True, warned)
    progress(f"weighing {len(nodes):,} nodes")
    inflow = [Fraction(0)] * len(nodes)
    for number, weight in start.arrivals():
        inflow[number] += weight
    weights, order, has_loops, unweighed = path_weights(inflow, lambda number: nodes[number].successors())
    for number in filter(unweighed.__contains__, ends):
        if controls.scope.is_asked(nodes[number].control.observation):
            raise unweighed[number]
    if not ends:
        warned += never_settles(unweighed.values())
    return Graph(question, controls, start, nodes, ends, finished, order, weights, has_loops, not unweighed, warned)


def search_states(
    net: IndexedNet, question: Question, new_room: Callable[[], Room], progress: Progress
) -> tuple[Controls, Skeleton]:
    """The search with a state in each node, unless a forecast shows that it would meet a limit."""
    states = States(net)
    controls = Controls(net, question, states)
    noisy = False
    with suppress(InputError):  # the search meets that fault too, and knows the run
        noisy = refuse_hopeless(controls, states, new_room)
    hint = " (--engine paulis may be faster)" if noisy and not (question.classical or question.robust) else ""
    return controls, search(controls, question, new_room(), lambda status: progress(status + hint))


def search(controls: Controls, question: Question, room: Room, progress: Progress) -> Skeleton:
    """Makes every node that the start leads to. What a node carries is up to the controls' engine."""
    searching = _Search(controls, question, room)
    try:
        return searching.run(progress)
    except GraphTooLarge as error:
        steering = controls.net.control_bits
        error.nodes = len(searching.nodes)
        error.stateless_nodes = len({(node.control, node.facts, node.bits & steering) for node in searching.nodes})
        raise


class _Search:
    """One search, with the nodes that it has made."""

    def __init__(self, controls: Controls, question: Question, room: Room) -> None:
        self.controls = controls
        self.nodes: list[Node] = []
        self._net, self._scope, self._firings = controls.net, controls.scope, controls.firings
        self._question = question
        self._room = room
        self._numbers: dict[tuple[Control, int, int, State], int] = {}
        self._first_seen: dict[tuple[int, int, State], int] = {}

    def run(self, progress: Progress) -> Skeleton:
        """Fires the planned moves at each node in turn, and notes the nodes that count."""
        found, reported = Skeleton(self._start(), self.nodes, [], set()), 0
        classical, only_finished = self._question.classical, self._question.only_finished
        for number, node in enumerate(self.nodes):  # the list grows meanwhile
            if number % 512 == 0 or self._room.edges >= reported + _REPORTED_EDGES:
                progress(f"exploring: {len(self.nodes):,} nodes")
                reported = self._room.edges
            if not self._scope.bounded:
                self._refuse_endless_log(node)
            observation = node.control.observation
            try:
                plan = self.controls.plan(node.control, node.bits)
            except InputError as error:
                raise fault(error, node.run()) from None
            if len(plan.moves) > _WIDE:
                self._room.foresee(concurrent_nodes(self.controls, node.control, plan))
            for planned in plan.moves:
                move = planned.firing and self._fire(node, planned, planned.firing, plan.scale)
                node.moves.append(move or self._net.transitions[planned.t].name)
            finished = not plan.enabled or self._scope.is_full(observation)
            asked = self._scope.may_be_asked(observation) and (finished or not only_finished)
            if asked and (classical or self._settled(node, plan)):
                found.ends.append(number)
                if finished:
                    found.finished.add(number)
        return found

    def _start(self) -> Move:
        """Makes the nodes after `prepare`, and returns its move."""
        firing, control = self._firings.prepare(), self.controls.initial
        edges = self._firings.first_edges(firing)
        keys = [(control, 0, edge.bits, edge.state) for edge in edges]
        for key, edge in zip(keys, edges, strict=True):
            if key not in self._numbers:
                self._add(Node(*key, None, "", edge.outcomes))
        return Move(firing, edges, [self._numbers[key] for key in keys])

    def _fire(self, node: Node, planned: PlannedMove, firing: Firing, scale: Fraction) -> Move:
        """Makes one move of a node, and those of its targets that are new."""
        known_before = firing.worked_out
        try:
            edges = firing.edges(node.bits, node.state)
        except InputError as error:
            raise fault(error, node.run(), firing.name) from None
        self._room.add_edges(firing.transition, len(edges), firing.worked_out - known_before)
        facts, kept = node.facts | self._net.establishes[planned.t], node.bits & firing.untouched_bits
        targets: list[int | None] = []
        for label, bits, state, _, outcomes in edges:
            if control := self.controls.child(node.control, planned, firing, label):
                known = self._known(key := (control, facts, kept | bits, state))
                if known is None:
                    known = self._add(Node(*key, node, firing.name, outcomes))
                targets.append(known)
            else:
                targets.append(None)
        return Move(firing, edges, targets, scale)

    def _known(self, key: tuple[Control, int, int, State]) -> int | None:
        """The node that holds just this, if there is one. This is where configurations merge."""
        return self._numbers.get(key)

    def _add(self, node: Node) -> int:
        """Adds a new node, and returns its number."""
        number = self._numbers[node.control, node.facts, node.bits, node.state] = len(self.nodes)
        self._room.add_nodes(1, node.control.observation.size)
        self._room.check_pasts(self.controls.pasts_held)
        self.nodes.append(node)
        return number

    def _settled(self, node: Node, plan: Plan) -> bool:
        """Whether no enabled transition has a silent branch. Those that are asleep count too."""
        if not plan.complete or plan.enabled & self._net.silent:
            return False
        firings = (self._firings.forgetting(t, 0) for t in members(plan.enabled & ~self._net.visible))
        return not any(firing.is_silent(node.bits, node.state) for firing in firings)

    def _refuse_endless_log(self, node: Node) -> None:
        """Refuses if the run to this node has been here before, with less observed: it can go round for ever."""
        size, here = node.control.observation.size, (node.control.marking, node.bits, node.state)
        self._first_seen[here] = min(size, self._first_seen.get(here, size))
        if self._first_seen[here] == size:
            return
        cycle, step = [], node
        while earlier := step.parent:
            cycle.append(step.transition)
            control = earlier.control
            if control.observation.size < size and (control.marking, earlier.bits, earlier.state) == here:
                raise EndlessLog.through(reversed(cycle), self._question)
            step = earlier
