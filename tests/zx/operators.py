"""Dense matrices for the ZX tests. The first qubit is the most significant."""

from functools import reduce
from itertools import product

import numpy as np
import stim

PAULIS = {"I": np.eye(2), "X": np.array([[0, 1], [1, 0]]), "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}


def pauli(letters):
    return reduce(np.kron, (PAULIS[letter] for letter in letters), np.eye(1))


def state(stabilizers, qubits):
    identity = np.eye(2**qubits)
    factors = (identity + int(g[0] + "1") * pauli(g[1:]) for g in stabilizers)
    return reduce(np.matmul, factors, identity) / 2**qubits


def unitary(gate):
    return stim.Tableau.from_named_gate(gate).to_unitary_matrix(endian="big")


def conjugate(rho, *operators):
    return sum(operator @ rho @ operator.conj().T for operator in operators)


def contracted(graph):
    """A pyzx graph's matrix, by plain contraction: no rewriting takes part."""
    return graph.to_matrix(strategy="naive")


def summed(diagram):
    """A diagram's matrix, by the formula of docs/zx.md."""
    spiders, edges = sorted(diagram.phases), diagram.edges()
    matrix = np.zeros((2 ** (diagram.outputs // 2),) * 2, complex)
    for bits in product((0, 1), repeat=len(spiders)):
        x = dict(zip(spiders, bits, strict=True))
        row, column = (int("0" + "".join(map(str, bits[copy : diagram.outputs : 2])), 2) for copy in (0, 1))
        matrix[row, column] += 1j ** (
            sum(diagram.phases[v] * x[v] for v in spiders) + 2 * sum(x[u] * x[v] for u, v in edges)
        )
    return matrix * 2 ** (diagram.power / 2) * np.exp(1j * np.pi * diagram.eighths / 4)
