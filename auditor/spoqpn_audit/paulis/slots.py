"""Lets registers that are never in use together share one position in the words, as a compiler shares its own.

The words of a long line then stay short, and its steps become equal programs whose work is done once. A register takes
over a slot by a reset: going backwards, the step that puts in its known first value leaves I there.
"""

from collections import deque
from collections.abc import Iterable
from functools import cache

from ..core.bitsets import mask_of, ones
from ..core.budget import borrow, spend
from ..core.input.conditions import Condition
from ..core.input.gates import Circuit
from ..core.input.instructions import Operation, Program
from ..core.input.transitions import Transition
from ..core.meaning.structure import occurrences
from .adjoints import Adjoint
from .frames import Known
from .net import PauliNet


class Slots:
    def __init__(self, net: PauliNet, together: Iterable[int]) -> None:
        """Each set of registers in `together` gets different slots. A register in none of them keeps its own."""
        self.net, sets = net, list(dict.fromkeys(together))
        borrow(net.shift * len(sets) // 8, "Pauli words")
        spans = occurrences(sets)
        self.slot: dict[int, int] = {}  # the new position of each that moves
        for size, registers in ((2, net.names.positions["qubit"]), (1, net.names.positions["bit"])):
            slots: deque[int] = deque(maxlen=32)  # only the latest are tried, so that this is linear
            for k in filter(spans.get, registers.values()):
                spend(5 + len(sets) // 1000, "Pauli words")
                free = next((slot for slot in slots if not spans[slot] & spans[k]), None)
                if free is None:
                    slots.append(k)
                else:
                    spans[free] |= spans[k]
                    self.slot |= {k + i: free + i for i in range(size)}
        self.moved = mask_of(self.slot)
        self.adjoint, self.shared = cache(self._adjoint), cache(self._shared)
        self.circuit = cache(lambda gates: Circuit(list(gates)))

    def of(self, word: int) -> int:
        moved = word & self.moved
        return word ^ moved | mask_of(map(self.slot.__getitem__, ones(moved))) if moved else word

    def condition(self, test: Condition) -> Condition:
        operator, reads, pattern, parts = test
        return (
            Condition(operator, self.of(reads), self.of(pattern), tuple(map(self.condition, parts))) if reads else test
        )

    def operation(self, old: Operation) -> Operation:
        kind, targets, paulis, chances, bit, value, circuit, adjoint, condition = old
        if circuit:
            gates = ((name, tuple(self.slot.get(2 * q, 2 * q) // 2 for q in qubits)) for name, qubits in circuit.gates)
            circuit = self.circuit(tuple(gates))
        targets, paulis = tuple(map(self.of, targets)), tuple(map(self.of, paulis))
        value, condition = self.condition(value), condition and self.condition(condition)
        return Operation(kind, targets, paulis, chances, self.of(bit), value, circuit, adjoint, condition)

    def _adjoint(self, transition: Transition | None, known: Known) -> Adjoint:
        net = self.net
        if not (net.registers(transition) | known.qubits | known.bits) & self.moved:
            return net.adjoint(transition, known)
        operations, *masks = program = net.program(transition)
        spend(20 + 20 * len(operations), "Pauli words", memory=3 * net.mask_size)
        tagged, known = self.of(program.writes & net.control_bits), Known(*map(self.of, known))
        return self.shared(tuple(map(self.operation, operations)), known, tagged, *map(self.of, masks))

    def _shared(self, operations: tuple[Operation, ...], known: Known, tagged: int, *masks: int) -> Adjoint:
        return Adjoint(Program(list(operations), *masks), known, tagged, self.net.shift)
