"""What Braket, pytket, PennyLane and Qiskit export beyond the standard gates."""

from functools import reduce

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm2
from scipy.linalg import block_diag, expm

from spoqpn_ref.importers.circuits.qasm.circuit import import_qasm
from tests.importers.support import public_view, save

ONE, X, Y, Z = np.eye(2), np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
XX, YY, ZZ = (np.kron(each, each) for each in (X, Y, Z))
ROOT_X = ((1 + 1j) * ONE + (1 - 1j) * X) / 2
A, B, C = 0.3, 1.1, -2.0
PHASE = np.exp(1j * A)


def turn(angle, axis):
    return expm(-0.5j * angle * axis)


def axis(angle):
    return np.cos(angle) * X + np.sin(angle) * Y


BRAKET = {
    "i": ONE,
    "si": np.diag([1, -1j]),
    "ti": np.diag([1, (1 - 1j) / np.sqrt(2)]),
    "v": ROOT_X,
    "vi": ROOT_X.conj(),
    f"phaseshift({A})": np.diag([1, PHASE]),
    "cnot": block_diag(ONE, X),
    "ccnot": block_diag(ONE, ONE, ONE, X),
    "cv": block_diag(ONE, ROOT_X),
    f"cphaseshift({A})": np.diag([1, 1, 1, PHASE]),
    f"cphaseshift00({A})": np.diag([PHASE, 1, 1, 1]),
    f"cphaseshift01({A})": np.diag([1, PHASE, 1, 1]),
    f"cphaseshift10({A})": np.diag([1, 1, PHASE, 1]),
    f"xx({A})": turn(A, XX),
    f"yy({A})": turn(A, YY),
    f"zz({A})": turn(A, ZZ),
    f"xy({A})": turn(-A / 2, XX + YY),
    "iswap": block_diag(1, 1j * X, 1),
    f"pswap({A})": block_diag(1, PHASE * X, 1),
    "ecr": (np.kron(X, ONE) - np.kron(Y, X)) / np.sqrt(2),
    f"prx({A}, {B})": turn(A, axis(B)),
    f"gpi({A})": axis(A),
    f"gpi2({A})": turn(np.pi / 2, axis(A)),
    f"ms({A}, {B}, {C})": turn(C, np.kron(axis(A), axis(B))),
}
QUANTINUUM = {
    f"Rz({A})": turn(A, Z),
    f"U1q({A}, {B})": turn(A, axis(B)),
    "ZZ()": turn(np.pi / 2, ZZ),
    f"RZZ({A})": turn(A, ZZ),
    f"Rxxyyzz({A}, {B}, {C})": turn(1, A * XX + B * YY + C * ZZ),
    "cs": np.diag([1, 1, 1, 1j]),
    "csdg": np.diag([1, 1, 1, -1j]),
    "sleep(1.5)": ONE,
    "order2": np.eye(4),
}


def view(tmp_path, text, attacker="q"):
    return public_view(import_qasm([save(tmp_path, "c.qasm", text)], [attacker]))


def check(tmp_path, head, gate, matrix):
    """On a state that shows every entry. The first qubit is the most significant."""
    qubits = [f"q[{i}]" for i in range(len(matrix).bit_length() - 1)]
    text = f"{head} qreg q[{len(qubits)}]; ry(pi/3) q; rz(pi/4) q[0]; rx(pi/6) {qubits[-1]}; {gate} {','.join(qubits)};"
    states = [turn(np.pi / 3, Y)[:, 0] for _ in qubits]
    states[0] = turn(np.pi / 4, Z) @ states[0]
    states[-1] = turn(np.pi / 6, X) @ states[-1]
    state = matrix @ reduce(np.kron, states)
    assert np.abs(view(tmp_path, text) - np.outer(state, state.conj())).max() < 1e-9


@pytest.mark.parametrize("gate", BRAKET)
def test_the_gates_of_braket_with_their_global_phases(tmp_path, gate):
    check(tmp_path, "OPENQASM 3.0;", f"ctrl @ {gate}", block_diag(np.eye(len(BRAKET[gate])), BRAKET[gate]))


@pytest.mark.parametrize("gate", QUANTINUUM)
def test_the_gates_of_quantinuum(tmp_path, gate):
    check(tmp_path, 'OPENQASM 2.0; include "hqslib1.inc";', gate, QUANTINUUM[gate])


@pytest.mark.parametrize(
    "text",
    [
        'include "hqslib1.inc"; qreg q[1]; creg a[2]; creg in[1]; a = 1; in[0] = a[0] ^ a[1]; if(in[0]==1) x q[0];',
        'OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; x q[0]; gphase(0.5) q[0]; gphase(0.5);',
        "OPENQASM 2.0; opaque U1q(theta, phi) a;\nopaque unused a, b; qreg q[1]; U1q(pi, 0) q[0];",
    ],
)
def test_additions_to_version_2(tmp_path, text):
    assert np.allclose(view(tmp_path, text), np.diag([0, 1]))


def test_qiskit_initializes_and_delays(tmp_path):
    circuit = QuantumCircuit(2)
    circuit.h(0)
    circuit.cx(0, 1)
    circuit.initialize([0.6, 0.8], 0)
    circuit.delay(40, 0)
    assert np.allclose(view(tmp_path, qasm2.dumps(circuit)), np.kron(np.outer([0.6, 0.8], [0.6, 0.8]), ONE / 2))
