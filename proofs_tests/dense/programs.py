"""Programs acting on full density matrices. The first qubit of a register is the most significant."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import stim
from numpy.typing import NDArray

from spoqpn_ref.model.conditions import Condition, compute, evaluate
from spoqpn_ref.model.programs import (
    Assign,
    Coin,
    Damping,
    Gate,
    Measure,
    Mix,
    Operation,
    PauliNoise,
    Program,
    Reset,
    Rotation,
    Tally,
)

Matrix = NDArray[np.complex128]
Qubits = tuple[str, ...]
Memory = frozenset[str | tuple[str, int]]  # the bits that are 1, and each counter with its value

_PAULIS = {"I": [[1, 0], [0, 1]], "X": [[0, 1], [1, 0]], "Y": [[0, -1j], [1j, 0]], "Z": [[1, 0], [0, -1]]}
_CLIFFORD_PARTS = np.array([0, 0.5, -0.5, 0.5**0.5, -(0.5**0.5), 1, -1])
_ROUNDING_ERROR = 1e-12  # an outcome less likely than this is taken for impossible


class Branch(NamedTuple):
    """Where one choice of outcomes leads. `state` has trace 1."""

    outcomes: tuple[int, ...]
    probability: float
    bits: Memory
    state: Matrix


def all_zeros(register: Qubits) -> Matrix:
    state = np.zeros((2 ** len(register),) * 2, dtype=np.complex128)
    state[0, 0] = 1
    return state


def pauli(letters: str) -> Matrix:
    matrix = np.eye(1, dtype=np.complex128)
    for letter in letters:
        matrix = np.asarray(np.kron(matrix, np.array(_PAULIS[letter])), np.complex128)
    return matrix


def reduced(state: Matrix, kept: Qubits, register: Qubits) -> Matrix:
    """The partial trace that leaves `kept`, in that order."""
    order = [register.index(qubit) for qubit in kept] + [i for i, qubit in enumerate(register) if qubit not in kept]
    shape = (2 ** len(kept), 2 ** (len(register) - len(kept))) * 2
    return np.asarray(_reordered(state, order).reshape(shape).trace(axis1=1, axis2=3))


def trace_distance(first: Matrix, second: Matrix) -> float:
    return float(np.abs(np.linalg.eigvalsh(first - second)).sum() / 2)


def fingerprint(state: Matrix) -> bytes:
    """Equal for equal stabilizer states, whose entries are dyadic. Other states that share one are very close."""
    return np.rint(np.stack([state.real, state.imag]) * 2**20).astype(np.int32).tobytes()


def value_of(name: str, bits: Memory) -> int:
    """The value of a bit or a counter."""
    return next((each[1] for each in bits if isinstance(each, tuple) and each[0] == name), int(name in bits))


def is_true(condition: Condition, bits: Memory) -> bool:
    return bool(evaluate(condition, lambda atom: value_of(atom.names[0], bits)))


def run_program(program: Program, bits: Memory, state: Matrix, register: Qubits) -> list[Branch]:
    """The branches of positive probability."""
    branches = [Branch((), 1.0, bits, state)]
    for instruction in program.instructions:
        following = []
        for branch in branches:
            offspring = [branch]
            if is_true(instruction.condition, branch.bits):
                for operation in instruction.operations:
                    offspring = [after for before in offspring for after in _apply(operation, before, register)]
            following += offspring
        branches = following
    return branches


def _apply(operation: Operation, branch: Branch, register: Qubits) -> Iterator[Branch]:
    bits, state = branch.bits, branch.state

    def outcome(index: int, probability: float | Fraction, after: Matrix, bit: str | None = None) -> Branch:
        written = bits if bit is None else _assigned(bits, bit, index == 1)
        return Branch((*branch.outcomes, index), branch.probability * float(probability), written, after)

    match operation:
        case Gate(name, qubits):
            yield branch._replace(state=_conjugated(state, _gate_on(name, qubits, register)))
        case Rotation(letters, qubits, angle):
            cos, sin = (math.copysign(math.sqrt(abs(square)), square) for square in angle)
            half = math.atan2(sin, cos) / 2
            unitary = math.cos(half) * np.eye(len(state)) - 1j * math.sin(half) * _pauli_on(letters, qubits, register)
            yield branch._replace(state=_conjugated(state, unitary))
        case Damping(probability, qubits):
            stays, decays = np.diag([1, math.sqrt(1 - probability)]), np.diag([math.sqrt(probability)], 1)
            parts = [_conjugated(state, _embedded(kraus, qubits, register)) for kraus in (stays, decays)]
            yield branch._replace(state=parts[0] + parts[1])
        case Measure(letters, qubits, bit):
            for result in (0, 1):
                projected = _conjugated(state, _projector(letters, result, qubits, register))
                if (chance := projected.trace().real) > _ROUNDING_ERROR:
                    yield outcome(result, chance, projected / chance, bit)
        case Reset(basis, qubits):
            fresh = _conjugated(_mixed(state, qubits, register), _projector(basis, 0, qubits, register))
            yield branch._replace(state=fresh * 2)
        case PauliNoise(errors, qubits):
            for index, (letters, probability) in enumerate(errors):
                if probability:
                    yield outcome(index, probability, _conjugated(state, _pauli_on(letters, qubits, register)))
        case Mix(probability, qubits):
            if probability < 1:
                yield outcome(0, 1 - probability, state)
            if probability > 0:
                yield outcome(1, probability, _mixed(state, qubits, register))
        case Coin(probability, bit):
            yield from (outcome(side, p, state, bit) for side, p in enumerate([1 - probability, probability]) if p)
        case Assign(value, bit):
            yield branch._replace(bits=_assigned(bits, bit, is_true(value, bits)))
        case Tally(value, counter):
            number = int(compute(value, lambda atom: value_of(atom.names[0], bits)) or 0)
            yield branch._replace(bits=bits - {(counter, value_of(counter, bits))} | {(counter, number)})


def _assigned(bits: Memory, bit: str, value: bool) -> Memory:
    return bits | {bit} if value else bits - {bit}


def _conjugated(state: Matrix, operator: Matrix) -> Matrix:
    return operator @ state @ operator.conj().T


def _mixed(state: Matrix, qubits: Qubits, register: Qubits) -> Matrix:
    """Averaging over all Pauli errors on a qubit leaves it maximally mixed."""
    for qubit in qubits:
        state = np.mean([_conjugated(state, _pauli_on(letter, (qubit,), register)) for letter in "IXYZ"], axis=0)
    return state


@cache
def _gate_on(name: str, qubits: Qubits, register: Qubits) -> Matrix:
    # Stim gives single precision, so each part is moved to the exact value beside it.
    rough = stim.Tableau.from_named_gate(name).to_unitary_matrix(endian="big")
    entries = np.array([complex(*parts) for parts in product(_CLIFFORD_PARTS, repeat=2)])
    return _embedded(entries[np.abs(rough[..., None] - entries).argmin(axis=-1)], qubits, register)


@cache
def _pauli_on(letters: str, qubits: Qubits, register: Qubits) -> Matrix:
    return _embedded(pauli(letters), qubits, register)


@cache
def _projector(letters: str, result: int, qubits: Qubits, register: Qubits) -> Matrix:
    observable = _pauli_on(letters, qubits, register)
    return np.asarray((np.eye(len(observable)) + (-1) ** result * observable) / 2)


def _embedded(operator: Matrix, qubits: Qubits, register: Qubits) -> Matrix:
    others = [qubit for qubit in register if qubit not in qubits]
    padded = np.asarray(np.kron(operator, np.eye(2 ** len(others))), np.complex128)
    return _reordered(padded, [[*qubits, *others].index(qubit) for qubit in register])


def _reordered(matrix: Matrix, order: list[int]) -> Matrix:
    """Qubit i of the result is qubit `order[i]` of the matrix."""
    axes = order + [len(order) + i for i in order]
    return matrix.reshape((2,) * len(axes)).transpose(axes).reshape(matrix.shape)
