"""The graph with every order of firing. For a small model it decides the caveats that a reduced graph leaves open."""

from collections import defaultdict
from fractions import Fraction

from ..bitsets import members
from ..errors import SpoqpnError
from ..progress import quiet
from .control import Control, Controls, Plan, PlannedMove
from .graph import Graph
from .room import Room
from .search import search
from .states import States
from .weights import path_weights

SMALL = 2_000  # nodes, which take under half a second
_FEW_DIGITS = 14  # two for a qubit and one for a bit. They bound the outcomes of one firing


class _Unreduced(Controls):
    """Fires all that is enabled, and lets nothing sleep."""

    def _make_plan(self, control: Control, bits: int) -> Plan:
        enabled = self.enabling(control.marking, bits).enabled
        return Plan(enabled, enabled, [PlannedMove(t, self._firing(control, t), 0, {}) for t in members(enabled)])


def interleaved(graph: Graph) -> Graph | None:
    """The unweighed graph of the same question, with states and nothing left out. None if it is not small."""
    net, question = graph.net, graph.question
    narrow = graph.engine == "states" or 2 * len(net.model.qubits) + net.all_bits.bit_count() <= _FEW_DIGITS
    if not (net.model.stabilizer and narrow and len(graph.nodes) <= SMALL):
        return None
    controls = _Unreduced(net, question, States(net))
    try:
        start, nodes, ends, finished = search(controls, question, Room(question, SMALL, 10 * SMALL), quiet)
    except SpoqpnError:
        return None
    return Graph(question, controls, start, nodes, ends, finished, list(range(len(nodes))), [], False, False, [])


def weights_behind(graph: Graph, counted: set[int]) -> list[Fraction] | None:
    """For each node of an interleaved graph, the weight that counts behind it. None if that is too much work.

    Each node starts a search with sleep sets of its own, so that a configuration behind it counts once.
    """
    pairs = [(number, 0) for number in range(len(graph.nodes))]  # a node and what is asleep
    index = {pair: i for i, pair in enumerate(pairs)}
    sources: dict[int, list[tuple[str, int, Fraction]]] = defaultdict(list)
    for i, (number, asleep) in enumerate(pairs):  # the list grows meanwhile
        node = graph.nodes[number]
        for t, move in zip(members(graph.controls.plan(node.control, node.bits).chosen), node.awake, strict=True):
            for target, weight in () if asleep >> t & 1 else move.arrivals():
                pair = target, asleep & ~graph.net.dependents[t]
                if index.setdefault(pair, len(pairs)) == len(pairs):
                    pairs.append(pair)
                sources[index[pair]].append((move.firing.name, i, weight))
            asleep |= 1 << t
        if len(pairs) > 3 * SMALL:
            return None
    inflow = [Fraction(number in counted) for number, _ in pairs]
    useful = leading_to({i for i, weight in enumerate(inflow) if weight}, sources)
    weights = path_weights(inflow, lambda i: sources[i] if i in useful else ())
    return None if weights.unweighed else weights.values[: len(graph.nodes)]


def leading_to(goals: set[int], sources: dict[int, list[tuple[str, int, Fraction]]]) -> set[int]:
    """The goals and all that leads to one. `sources` has the edges into each node: transition, parent, weight."""
    found, queue = set(goals), list(goals)
    for number in queue:
        parents = {parent for _, parent, _ in sources.get(number, ())} - found
        found |= parents
        queue += parents
    return found
