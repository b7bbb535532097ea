"""A run of Clifford gates as one map on Paulis, from stim's tableau for it."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce

import stim

from ..bitsets import members
from ..model.programs import Gate
from .pauli import MINUS, PHASE, Pauli, columns, from_letters, multiply
from .stabilizers import Group, canonical


class Clifford:
    def __init__(self, gates: Sequence[Gate], index: Mapping[str, int]) -> None:
        # Numbered by first use, so that the same gates on other qubits share their work.
        local: dict[int, int] = {}
        lines = [
            " ".join([gate.name, *[str(local.setdefault(index[q], len(local))) for q in gate.qubits]]) for gate in gates
        ]
        self._circuit = "\n".join(lines)
        self._local = local
        self._qubits = list(local)
        self._columns = columns(local)
        self._images: dict[Pauli, Pauli] = {0: 0}

    def apply(self, group: Group) -> Group:
        images = []
        for row in group:
            part = row & self._columns
            image = self._image(part)
            images.append((row ^ part ^ image) & ~PHASE | (row + image) & PHASE)
        return canonical(images)

    def _image(self, pauli: Pauli) -> Pauli:
        """Of X^x Z^z on the gates' qubits: the product of the images of its single Xs and Zs."""
        image = self._images.get(pauli)
        if image is None:
            if pauli.bit_count() == 1:
                image = self._output(*divmod(pauli.bit_length() - 3, 2))
            else:
                image = reduce(multiply, [self._image(1 << bit) for bit in members(pauli)])
            self._images[pauli] = image
        return image

    def _output(self, qubit: int, is_z: int) -> Pauli:
        negative, letters, acted_on = _local_output(self._circuit, self._local[qubit], is_z)
        return from_letters(letters, [self._qubits[i] for i in acted_on]) ^ (MINUS if negative else 0)


@lru_cache(maxsize=4096)
def _local_output(circuit: str, qubit: int, is_z: int) -> tuple[bool, str, list[int]]:
    tableau = _tableau(circuit)
    output = tableau.z_output(qubit) if is_z else tableau.x_output(qubit)
    acted_on = output.pauli_indices()
    return output.sign == -1, "".join(["IXYZ"[output[i]] for i in acted_on]), acted_on


@lru_cache(maxsize=64)
def _tableau(circuit: str) -> stim.Tableau:
    return stim.Tableau.from_circuit(stim.Circuit(circuit))
