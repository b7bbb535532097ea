"""A run of Clifford gates as one map on Paulis, from stim's tableau for it."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache, reduce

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
        self._tableau = _tableau("\n".join(lines))
        self._local = local
        self._qubits = list(local)
        self._columns = columns(local)
        self._image = cache(self._image_of)

    def apply(self, group: Group) -> Group:
        """The state after the gates."""
        images = []
        for row in group:
            part = row & self._columns
            image = self._image(part)
            images.append((row ^ part ^ image) & ~PHASE | (row + image) & PHASE)
        return canonical(images)

    def _image_of(self, pauli: Pauli) -> Pauli:
        """The image of X^x Z^z on the gates' qubits: the product of the images of its single Xs and Zs."""
        if pauli.bit_count() != 1:
            return reduce(multiply, [self._image(1 << bit) for bit in members(pauli)], 0)
        qubit, is_z = divmod(pauli.bit_length() - 3, 2)
        output = (self._tableau.z_output if is_z else self._tableau.x_output)(self._local[qubit])
        acted_on = output.pauli_indices()
        image = from_letters("".join(["IXYZ"[output[i]] for i in acted_on]), [self._qubits[i] for i in acted_on])
        return image ^ MINUS if output.sign == -1 else image


@lru_cache(maxsize=64)
def _tableau(circuit: str) -> stim.Tableau:
    """The tableau of a circuit in Stim's language."""
    return stim.Tableau.from_circuit(stim.Circuit(circuit))
