"""Posteriors as matrices of floats. They serve pictures, and decide no verdict."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np
import stim
from numpy.typing import NDArray

from ..leakage.parts import difference, pauli_difference
from ..posterior.sides import Side
from ..quantum.pauli import Pauli, from_letters, to_text
from ..surds import Real

Matrix = NDArray[np.complex128]


def posterior_matrix(side: Side, qubits: int) -> Matrix:
    """A side's density matrix."""
    if not side.paulis:
        return mixture_matrix(side.mixture().items(), qubits)
    return sum_matrix(((from_letters(string, range(qubits)), value) for string, value in side.paulis.items()), qubits)


def difference_matrix(secret: Side, public: Side, qubits: int) -> Matrix:
    """The secret posterior minus the public one.

    What cancels does so exactly, so that a tiny difference is not lost.
    """
    if secret.paulis:
        return sum_matrix(pauli_difference(secret, public).items(), qubits)
    return mixture_matrix(difference(secret, public).items(), qubits)


def sum_matrix(values: Iterable[tuple[Pauli, Real]], qubits: int) -> Matrix:
    """The operator with these expectation values."""
    total = np.zeros((2**qubits, 2**qubits), complex)
    for pauli, value in values:
        total += float(value) / 2**qubits * pauli_matrix(pauli, qubits)
    return total


def pauli_matrix(pauli: Pauli, qubits: int) -> Matrix:
    """A Pauli string's matrix. The first qubit is the highest bit of a row's number."""
    return np.asarray(stim.PauliString(to_text(pauli, qubits)).to_unitary_matrix(endian="big"), complex)


def mixture_matrix(terms: Iterable[tuple[Sequence[Pauli], Fraction]], qubits: int) -> Matrix:
    """The matrix of a weighted sum of stabilizer states. A term's generators commute, and need not be independent."""
    identity = np.eye(2**qubits, dtype=complex)
    total = 0 * identity
    for generators, weight in terms:
        projector = identity
        for row in generators:
            projector = projector @ (identity + pauli_matrix(row, qubits)) / 2
        total += float(weight) * projector / np.trace(projector)
    return total
