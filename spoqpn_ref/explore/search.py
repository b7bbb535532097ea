"""Breadth-first construction of the merged graph."""

from collections.abc import Iterable

from ..bitsets import members
from ..errors import InputError, LimitError
from ..limits import MAX_NODES
from ..model.conditions import Condition
from ..model.net import Model
from ..model.question import Question
from ..progress import Progress, quiet
from ..quantum.state import State
from .control import Control, Controls, Move, Plan
from .firing import Firing, Firings
from .graph import Fan, Graph, Node
from .hazards import hazards
from .indexed_net import IndexedNet
from .observations import Scope
from .reduction import Reduction
from .weights import components, path_weights


def explore(
    model: Model,
    question: Question,
    *,
    watched: Iterable[Condition] = (),
    max_nodes: int = MAX_NODES,
    progress: Progress = quiet,
) -> Graph:
    """Of the question, only its scope, what never fires, and whether it is classical matter here."""
    net = IndexedNet(model, question.never_fire, watched)
    search = _Search(net, question, max_nodes)
    start = search.run(progress)
    nodes, warnings = search.nodes, hazards(net, search.controls.enabling.values())
    if question.classical:
        return Graph(net, start, nodes, search.ends, list(range(len(nodes))), [], False, warnings)
    progress(f"weighing {len(nodes):,} nodes")
    parts = components(nodes)
    order = [number for part in parts for number in part]
    weights, has_loops = path_weights(start, nodes, parts)
    return Graph(net, start, nodes, search.ends, order, weights, has_loops, warnings)


class _Search:
    def __init__(self, net: IndexedNet, question: Question, max_nodes: int) -> None:
        self._net = net
        self._classical = question.classical
        self._max_nodes = max_nodes
        self._scope = Scope(question)
        self._firings = Firings(net)
        # The reduction keeps only settled configurations, and the classical question looks at all.
        self.controls = Controls(net, self._scope, self._firings, None if question.classical else Reduction(net))
        self.nodes: list[Node] = []
        self.ends: list[int] = []
        self._numbers: dict[tuple[Control, int, State], int] = {}
        self._first_seen: dict[tuple[int, int, State], int] = {}

    def run(self, progress: Progress) -> Fan:
        start = self._start()
        for number, node in enumerate(self.nodes):  # the list grows meanwhile
            if number % 512 == 0:
                progress(f"exploring: {len(self.nodes):,} nodes")
            if not self._scope.bounded:
                self._refuse_endless_log(node)
            plan = self.controls.plan(node.control, node.bits)
            for move in plan.moves:
                fan = move.firing and self._fire(node, move, move.firing)
                node.moves.append(fan or self._net.transitions[move.t].name)
            if self._scope.may_be_asked(node.control.observation) and (self._classical or self._settled(node, plan)):
                self.ends.append(number)
        return start

    def _start(self) -> Fan:
        firing, control = self._firings.prepare(), self.controls.initial
        edges = firing.edges(0, State.initial(len(self._net.model.qubits)))
        nodes = [Node(control, bits, state, None, "", outcomes) for (_, bits, state), _, outcomes in edges]
        return Fan(firing, edges, [self._add(node) for node in nodes])

    def _fire(self, node: Node, move: Move, firing: Firing) -> Fan:
        edges = firing.edges(node.bits, node.state)
        kept = node.bits & firing.untouched_bits
        targets: list[int | None] = []
        for (label, bits, state), _, outcomes in edges:
            if label not in move.children:
                move.children[label] = self.controls.child(node.control, move, firing.dead, label)
            if control := move.children[label]:
                known = self._numbers.get((control, kept | bits, state))
                if known is None:
                    known = self._add(Node(control, kept | bits, state, node, firing.name, outcomes))
                targets.append(known)
            else:
                targets.append(None)
        return Fan(firing, edges, targets)

    def _add(self, node: Node) -> int:
        number = self._numbers[node.control, node.bits, node.state] = len(self.nodes)
        if number >= self._max_nodes:
            raise LimitError(
                f"the graph grew past {self._max_nodes:,} nodes, at observations of {node.control.observation.size} "
                "events. Ask about less with --observe or a smaller --depth, or raise --max-nodes"
            )
        self.nodes.append(node)
        return number

    def _settled(self, node: Node, plan: Plan) -> bool:
        """Sleeping transitions count here, so they are tried too."""
        if not plan.complete or plan.enabled & self._net.silent:
            return False
        firings = (self._firings.forgetting(t, 0) for t in members(plan.enabled & ~self._net.visible))
        return all(label for firing in firings for (label, _, _), _, _ in firing.edges(node.bits, node.state))

    def _refuse_endless_log(self, node: Node) -> None:
        """A run that comes back to where it was, with more observed, can do so for ever."""
        size, here = node.control.observation.size, (node.control.marking, node.bits, node.state)
        self._first_seen[here] = min(size, self._first_seen.get(here, size))
        if self._first_seen[here] == size:
            return
        cycle, step = [], node
        while earlier := step.parent:
            cycle.append(step.transition)
            control = earlier.control
            if control.observation.size < size and (control.marking, earlier.bits, earlier.state) == here:
                raise InputError(
                    f"there are infinitely many observations, because {', '.join(dict.fromkeys(reversed(cycle)))} "
                    "can fire again and again. Give a depth (--depth, verify.depth) or list the observations "
                    "(--observe, verify.observations)"
                )
            step = earlier
