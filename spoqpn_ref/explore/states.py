"""The states engine. A node carries all the bits and a mixed stabilizer state, and its weight is a sum over paths."""

from contextlib import suppress
from dataclasses import replace
from functools import cache

from ..errors import InputError, SpoqpnError
from ..model.question import Question
from ..progress import Progress, quiet
from ..quantum.instrument import Instrument
from ..quantum.mixtures import merge
from ..quantum.pauli import columns
from ..quantum.stabilizers import trace_out
from ..quantum.state import State
from .control import Controls
from .firing import Edge, Firing
from .forecast import Reach, refuse_hopeless
from .graph import Graph
from .indexed_net import IndexedNet
from .room import Room
from .search import search
from .weights import path_weights

SMALL = 2_000  # nodes, which take under half a second
_FEW_DIGITS = 14  # two for a qubit and one for a bit. They bound the outcomes of one firing


def explore_states(net: IndexedNet, question: Question, max_nodes: int, progress: Progress) -> Graph:
    """The graph of the states engine, with its weights. Epsilon, the masks and `robust` do not matter here."""
    graph = search_states(net, question, Room(question, max_nodes), progress)
    if question.classical:
        return graph
    nodes = graph.nodes
    progress(f"weighing {len(nodes):,} nodes")
    inflow = dict(graph.start.arrivals())
    weights, order, has_loops, unweighed = path_weights(inflow, lambda number: nodes[number].successors(), len(nodes))
    for number in filter(unweighed.__contains__, graph.ends):
        if graph.controls.scope.is_asked(nodes[number].control.observation):
            raise unweighed[number]
    return replace(graph, order=order, weights=weights, has_loops=has_loops, refusals=list(unweighed.values()))


def search_states(net: IndexedNet, question: Question, room: Room, progress: Progress) -> Graph:
    """The search with a state in each node, unless a forecast shows that it would meet a limit."""
    states = States(net)
    controls = Controls(net, question, states)
    noisy = False
    with suppress(InputError):  # the search meets that fault too, and knows the run
        noisy = refuse_hopeless(controls, states.reach, room)
    hint = " (--engine paulis may be faster)" if noisy and not (question.classical or question.robust) else ""
    return search(controls, room, lambda status: progress(status + hint))


def interleaved(graph: Graph) -> Graph | None:
    """The unweighed graph of the same question, with states and with every order of firing. None if it is not small."""
    net, question = graph.net, graph.question
    narrow = graph.engine == "states" or 2 * len(net.model.qubits) + net.all_bits.bit_count() <= _FEW_DIGITS
    if net.model.stabilizer and narrow and len(graph.nodes) <= SMALL:
        controls = Controls(net, question, States(net), every_order=True)
        with suppress(SpoqpnError):
            return search(controls, Room(question, SMALL, 10 * SMALL), quiet)
    return None


class States:
    """Gives a firing its edges by running its program on the factor of the state that it touches."""

    def __init__(self, net: IndexedNet) -> None:
        self._net = net
        self._instruments: dict[str, Instrument] = {}
        self.reach = cache(self._reach)

    def edges(self, firing: Firing, bits: int, state: State) -> list[Edge]:
        """An edge for each different label, bits and state that the branches end with, once the dead are forgotten."""
        weight = firing.transition.weight
        instrument, lost, touched = self.reach(firing)
        if not (lost or firing.transition.program.instructions):
            return [Edge(*firing.effect(bits, state), weight, ())]
        part, rest = state.split(touched)
        edges = merge(
            (firing.effect(after, rest.join(trace_out(group, lost))), p, outcomes)
            for (after, group), p, outcomes in instrument.branches(bits, part)
        )
        return [Edge(*effect, p if weight == 1 else p * weight, outcomes) for effect, p, outcomes in edges]

    def is_silent(self, firing: Firing, bits: int, state: State) -> bool:
        """Whether some edge is silent."""
        return not all(edge.label for edge in firing.edges(bits, state))

    def _reach(self, firing: Firing) -> Reach:
        """A firing's instrument, the qubits that it traces out, and all that it touches. The attacker's never go."""
        registers, program, name = self._net.registers, firing.transition.program, firing.name
        if name not in self._instruments:
            self._instruments[name] = Instrument(program, registers, f"transition {name}" if name else "prepare")
        held, qubits = len(self._net.model.attacker), registers.qubits
        lost = columns(qubits[name] for name in firing.forget if qubits.get(name, -1) >= held)
        return self._instruments[name], lost, lost | columns(qubits[name] for name in program.qubits)
