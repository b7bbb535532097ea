"""A run of Clifford gates as one map on Paulis, from stim's tableau for it."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce

import stim

from ..bitsets import members
from ..model.programs import Gate
from .pauli import MINUS, PHASE, Pauli, columns, from_letters, multiply
from .stabilizers import Group, canonical


class Clifford:
    """Some gates in a row, as the map that conjugates a Pauli by all of them."""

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
        """The state after the gates."""
        images = []
        for row in group:
            part = row & self._columns
            image = self._image(part)
            images.append((row ^ part ^ image) & ~PHASE | (row + image) & PHASE)
        return canonical(images)

    def _image(self, pauli: Pauli) -> Pauli:
        """The image of X^x Z^z on the gates' qubits: the product of the images of its single Xs and Zs."""
        image = self._images.get(pauli)
        if image is None:
            if pauli.bit_count() == 1:
                image = self._output(*divmod(pauli.bit_length() - 3, 2))
            else:
                image = reduce(multiply, [self._image(1 << bit) for bit in members(pauli)])
            self._images[pauli] = image
        return image

    def _output(self, qubit: int, is_z: int) -> Pauli:
        """The image of one qubit's X or Z."""
        negative, letters, acted_on = _local_output(self._circuit, self._local[qubit], is_z)
        return from_letters(letters, [self._qubits[i] for i in acted_on]) ^ (MINUS if negative else 0)


@lru_cache(maxsize=4096)
def _local_output(circuit: str, qubit: int, is_z: int) -> tuple[bool, str, list[int]]:
    """The image of an X or a Z under a circuit: whether it is negative, its letters, and their qubits."""
    tableau = _tableau(circuit)
    output = tableau.z_output(qubit) if is_z else tableau.x_output(qubit)
    acted_on = output.pauli_indices()
    return output.sign == -1, "".join(["IXYZ"[output[i]] for i in acted_on]), acted_on


@lru_cache(maxsize=64)
def _tableau(circuit: str) -> stim.Tableau:
    """The tableau of a circuit in Stim's language."""
    return stim.Tableau.from_circuit(stim.Circuit(circuit))
