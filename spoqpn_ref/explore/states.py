"""What a node of the states engine carries: all the bits, and a mixed stabilizer state."""

from functools import cache
from typing import NamedTuple

from ..quantum.instrument import Instrument
from ..quantum.mixtures import merge
from ..quantum.pauli import columns
from ..quantum.stabilizers import trace_out
from ..quantum.state import State
from .firing import Edge, Firing
from .indexed_net import IndexedNet


class Reach(NamedTuple):
    """What a firing does to the state."""

    instrument: Instrument
    lost: int  # the columns of the qubits that it forgets
    touched: int  # those, and its program's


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
        """The firing's instrument, and the qubits that it touches and forgets."""
        registers, program, name = self._net.registers, firing.transition.program, firing.name
        if name not in self._instruments:
            self._instruments[name] = Instrument(program, registers, f"transition {name}" if name else "prepare")
        held, qubits = len(self._net.model.attacker), registers.qubits
        lost = columns(qubits[name] for name in firing.forget if qubits.get(name, -1) >= held)
        return Reach(self._instruments[name], lost, lost | columns(qubits[name] for name in program.qubits))
