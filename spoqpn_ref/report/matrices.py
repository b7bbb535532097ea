"""Stabilizer states as matrices of floats. They serve pictures, and decide no verdict."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from ..quantum.pauli import Pauli, to_text

Matrix = NDArray[np.complex128]

_LETTERS: dict[str, list[list[complex]]] = {
    "+": [[1]],
    "-": [[-1]],
    "I": [[1, 0], [0, 1]],
    "X": [[0, 1], [1, 0]],
    "Y": [[0, -1j], [1j, 0]],
    "Z": [[1, 0], [0, -1]],
}


def pauli_matrix(pauli: Pauli, qubits: int) -> Matrix:
    """The first qubit is the highest bit of a row's number."""
    factors = [np.array(_LETTERS[letter], complex) for letter in to_text(pauli, qubits)]
    return np.asarray(reduce(np.kron, factors), complex)


def mixture_matrix(terms: Iterable[tuple[Sequence[Pauli], Fraction]], qubits: int) -> Matrix:
    """A term's generators commute, and need not be independent."""
    identity = np.eye(2**qubits, dtype=complex)
    total = 0 * identity
    halves: dict[Pauli, Matrix] = {}
    for generators, weight in terms:
        projector = identity
        for row in generators:
            if row not in halves:
                halves[row] = (identity + pauli_matrix(row, qubits)) / 2
            projector = projector @ halves[row]
        total += float(weight) * projector / np.trace(projector)
    return total
