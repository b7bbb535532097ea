"""The breadth-first search of both engines. Its nodes hold the observation so far, so the question must bound that."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from math import comb

from ..bitsets import members
from ..errors import InputError, a_few
from ..model.question import Question
from ..progress import Progress
from ..quantum.state import State
from .control import Control, Controls, Plan, PlannedMove
from .firing import fault
from .graph import Graph, Node
from .nodes import Move, Search
from .room import GraphTooLarge, Room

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


def search(controls: Controls, room: Room, progress: Progress) -> Graph:
    """Makes every node that the start leads to, and weighs none. What a node carries is up to the controls' engine."""
    searching = _BoundedSearch(controls, room)
    try:
        return searching.run(progress)
    except GraphTooLarge as error:
        control_bits = controls.net.control_bits
        error.nodes = len(searching.nodes)
        error.stateless_nodes = len({(each.control, each.facts, each.bits & control_bits) for each in searching.nodes})
        raise


class _BoundedSearch(Search[Control]):
    """Fires what the controls plan at each node in turn, and notes the nodes that count."""

    def __init__(self, controls: Controls, room: Room) -> None:
        super().__init__(controls.firings)
        self._controls, self._scope, self._question = controls, controls.scope, controls.question
        self._room = room
        self._fewest_events: dict[tuple[int, int, State], int] = {}  # of a node with this marking, bits and state

    def run(self, progress: Progress) -> Graph:
        """Makes the graph."""
        start, ends, finished = self._start(self._controls.initial), [], set()
        classical, only_finished, reported = self._question.classical, self._question.only_finished, 0
        for node in self.nodes:  # the list grows meanwhile
            if node.number % 512 == 0 or self._room.edges >= reported + _REPORTED_EDGES:
                progress(f"exploring: {len(self.nodes):,} nodes")
                reported = self._room.edges
            plan, observation = self._plan(node), node.control.observation
            node.moves = [each if isinstance(each, str) else self._fire(node, each, plan.scale) for each in plan.moves]
            is_finished = not plan.enabled or self._scope.is_full(observation)
            asked = self._scope.may_be_asked(observation) and (is_finished or not only_finished)
            if asked and (classical or self._settled(node, plan)):
                ends.append(node.number)
                if is_finished:
                    finished.add(node.number)
        return Graph(self._controls, start, self.nodes, ends, finished, range(len(self.nodes)))

    def _plan(self, node: Node) -> Plan:
        """What to fire at a node, unless the node shows that the search is hopeless."""
        if not self._scope.bounded:
            self._refuse_endless_log(node)
        try:
            plan = self._controls.plan(node.control, node.bits)
        except InputError as error:
            raise fault(error, node.run()) from None
        if len(plan.moves) > _WIDE:
            self._room.foresee(self._concurrent_nodes(node.control, plan))
        return plan

    def _fire(self, node: Node, planned: PlannedMove, scale: Fraction) -> Move:
        """Makes one move of a node, and those of its targets that are new."""
        firing, child = planned.firing, partial(self._controls.child, node.control, *planned)
        known_before = firing.worked_out
        edges = self._edges(node, firing)
        self._room.add_edges(firing.transition, len(edges), firing.worked_out - known_before)
        return Move(firing, edges, self._targets(node, firing, edges, child), scale)

    def _count(self, node: Node) -> None:
        self._room.add_nodes(1, node.control.observation.size)
        self._room.check_pasts(self._controls.pasts_held)

    def _settled(self, node: Node, plan: Plan) -> bool:
        """Whether no enabled transition has a silent branch. Those that are asleep count too."""
        if not plan.complete or plan.enabled & self.net.silent:
            return False
        firings = (self.firings.forgetting(t, 0) for t in members(plan.enabled & ~self.net.visible))
        return not any(firing.is_silent(node.bits, node.state) for firing in firings)

    def _concurrent_nodes(self, control: Control, plan: Plan) -> int:
        """How many nodes there are at least from this one on, by its independent moves that each take a token.

        Each subset of them leads to a marking of its own. All are visited, unless the reduction may leave some out.
        """
        net, scope, question = self.net, self._scope, self._question
        may_reduce = self._controls.reduction and (question.only_finished or net.may_fire(control.marking) & net.silent)
        if scope.listed or may_reduce:
            return 0
        apart = 0
        for t in members(plan.chosen & ~control.asleep):
            if not net.dependents[t] & apart and set(net.inputs[t]) - set(net.outputs[t]):
                apart |= 1 << t
        largest = apart.bit_count() if scope.depth is None else scope.depth - control.observation.size
        return sum(comb(apart.bit_count(), size) for size in range(largest + 1))

    def _refuse_endless_log(self, node: Node) -> None:
        """Refuses if the run to this node has been here before, with less observed: it can go round for ever."""
        size, here = node.control.observation.size, (node.control.marking, node.bits, node.state)
        self._fewest_events[here] = min(size, self._fewest_events.get(here, size))
        if self._fewest_events[here] == size:
            return
        cycle = []
        while node.parent:
            cycle.append(node.step.name)
            node = node.parent
            if node.control.observation.size < size and (node.control.marking, node.bits, node.state) == here:
                raise EndlessLog.through(reversed(cycle), self._question)
