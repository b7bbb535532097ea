"""A run of Clifford gates as one map on Paulis, computed by stim."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import stim

from ..model.programs import Gate
from .pauli import MINUS, PHASE, Pauli, columns, from_letters, positive, to_letters
from .stabilizers import Group, canonical


class Clifford:
    def __init__(self, gates: Sequence[Gate], index: Mapping[str, int]) -> None:
        # Numbered by first use, so that the same gates on other qubits share their work.
        local: dict[str, int] = {}
        self._circuit = "\n".join(
            " ".join([gate.name, *[str(local.setdefault(q, len(local))) for q in gate.qubits]]) for gate in gates
        )
        self._qubits = [index[q] for q in local]
        self._columns = columns(self._qubits)
        self._changes: dict[int, tuple[int, int]] = {0: (0, 0)}

    def apply(self, group: Group) -> Group:
        images = []
        for row in group:
            part = row & self._columns
            flips, turn = self._changes.get(part) or self._change(part)
            images.append((row ^ flips) & ~PHASE | (row + turn) & PHASE)
        return canonical(images)

    def _change(self, part: Pauli) -> tuple[int, int]:
        """Which bits of X^x Z^z the gates flip, and the power of i that it gains."""
        negative, letters = _propagate(self._circuit, to_letters(part, self._qubits))
        image = from_letters(letters, self._qubits) ^ (MINUS if negative else 0)
        self._changes[part] = part ^ image, (image - positive(part)) & PHASE
        return self._changes[part]


@lru_cache(maxsize=4096)
def _propagate(circuit: str, letters: str) -> tuple[bool, str]:
    image = str(stim.PauliString(letters).after(_parse(circuit)))
    return image[0] == "-", image[1:].replace("_", "I")


@lru_cache(maxsize=64)
def _parse(circuit: str) -> stim.Circuit:
    return stim.Circuit(circuit)
