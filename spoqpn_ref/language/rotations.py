"""Rotations and the gates that are not Clifford, as Pauli rotations and Clifford gates, up to a global phase."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations

from ..model.programs import Angle, Gate, Operation, Rotation

Qubits = tuple[str, ...]

_EIGHTH_TURN = Angle(Fraction(1, 2), Fraction(1, 2))
_EIGHTH_BACK = Angle(Fraction(1, 2), Fraction(-1, 2))
_QUARTER_TURNS = [Angle(Fraction(cos), Fraction(sin)) for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1))]
_TURNED = {
    "X": ("I", "SQRT_X", "X", "SQRT_X_DAG"),
    "Y": ("I", "SQRT_Y", "Y", "SQRT_Y_DAG"),
    "Z": ("I", "S", "Z", "S_DAG"),
}
_TO_Z = {"X": "H", "Y": "H_YZ"}


def rotate(paulis: str, qubits: Qubits, angle: Angle) -> list[Operation]:
    """The operations of a rotation about a Pauli product.

    Whole quarter turns become Clifford gates, so that they leave a stabilizer model one.
    """
    if angle not in _QUARTER_TURNS:
        return [Rotation(paulis, qubits, angle)]
    quarters = _QUARTER_TURNS.index(angle)
    if len(qubits) == 1:
        return [Gate(_TURNED[paulis][quarters], qubits)]
    gather = [Gate(_TO_Z[letter], (qubit,)) for letter, qubit in zip(paulis, qubits, strict=True) if letter != "Z"]
    gather += [Gate("CX", (qubit, qubits[-1])) for qubit in qubits[:-1]]
    return [*gather, Gate(_TURNED["Z"][quarters], qubits[-1:]), *reversed(gather)]


def _controlled_h(qubits: Qubits) -> list[Operation]:
    return [Rotation("Y", qubits[1:], _EIGHTH_BACK), Gate("CZ", qubits), Rotation("Y", qubits[1:], _EIGHTH_TURN)]


def _doubly_controlled(target: str, qubits: Qubits) -> list[Operation]:
    """CCX or CCZ, as exp(iπ (1 - Z)(1 - Z)(1 - target) / 8) multiplied out."""
    factors = list(zip(f"ZZ{target}", qubits, strict=True))
    return [
        Rotation("".join(letter for letter, _ in part), tuple(qubit for _, qubit in part), angle)
        for size, angle in ((1, _EIGHTH_TURN), (2, _EIGHTH_BACK), (3, _EIGHTH_TURN))
        for part in combinations(factors, size)
    ]


def _controlled_swap(qubits: Qubits) -> list[Operation]:
    flip = Gate("CX", (qubits[2], qubits[1]))
    return [flip, *_doubly_controlled("X", qubits), flip]


# For each gate, its number of qubits and its operations.
NOT_CLIFFORD: dict[str, tuple[int, Callable[[Qubits], list[Operation]]]] = {
    "T": (1, lambda qubits: [Rotation("Z", qubits, _EIGHTH_TURN)]),
    "T_DAG": (1, lambda qubits: [Rotation("Z", qubits, _EIGHTH_BACK)]),
    "CH": (2, _controlled_h),
    "CCX": (3, lambda qubits: _doubly_controlled("X", qubits)),
    "CCZ": (3, lambda qubits: _doubly_controlled("Z", qubits)),
    "CSWAP": (3, _controlled_swap),
}
