"""Rotations: one by a multiple of pi/2 becomes gates, and any other gets the one spelling that `paulis` reads."""

from fractions import Fraction

from ..core.errors import require
from .expressions import Multiple, bounded

ROTATIONS = "R_X", "R_Y", "R_Z", "R_PAULI"
# The signed square of the cosine, by twelfths of pi.
COSINES = {0: Fraction(1), 2: Fraction(3, 4), 3: Fraction(1, 2), 4: Fraction(1, 4), 6: Fraction(0)}
COSINES |= {12 - twelfths: -square for twelfths, square in COSINES.items()}
QUARTER_TURNS = {
    "X": ("I", "SQRT_X", "X", "SQRT_X_DAG"),
    "Y": ("I", "SQRT_Y", "Y", "SQRT_Y_DAG"),
    "Z": ("I", "S", "Z", "S_DAG"),
}
ONTO_Z = {"X": "H", "Y": "H_YZ"}


def direction(angle: Multiple, where: str) -> tuple[Fraction, bool]:
    """The signed square of the cosine, and whether the angle is in the lower half plane."""
    if angle.unit == "pi" or not angle.factor:
        twelfths = (12 * angle.factor + 12) % 24 - 12
        require(abs(twelfths) in COSINES, "expansion", where, "the angle is no multiple of pi/4 or pi/6")
        return COSINES[int(abs(twelfths))], twelfths < 0
    exact = angle.unit in ("acos", "asin") and abs(angle.factor) in (1, 2)
    require(exact, "expansion", where, "the angle has none of the exact forms")
    square, lower = (angle.argument, False) if angle.unit == "acos" else (1 - abs(angle.argument), angle.argument < 0)
    if abs(angle.factor) == 2:
        cosine = 2 * abs(square) - 1
        square, lower = bounded(cosine * abs(cosine)), lower ^ (square < 0)
    return square, lower ^ (angle.factor < 0)


def rotation(name: str, angle: Multiple, targets: list[str], where: str) -> list[str]:
    """The plain instructions that a rotation stands for."""
    square, lower = direction(angle, where)
    if 0 < abs(square) < 1:
        return [f"{name}({'-' * lower}acos({'-' * (square < 0)}sqrt({abs(square)}))) {' '.join(targets)}"]
    turns = 1 - int(square) if square else 3 if lower else 1
    letters, qubits = ("".join(targets[:1]).upper(), targets[1:]) if name == "R_PAULI" else (name[-1], targets)
    valid = name != "R_PAULI" or (len(letters) == len(set(qubits)) == len(qubits) > 0 and set(letters) <= set("XYZ"))
    require(valid, "expansion", where, "expected Pauli letters, and a different qubit for each")
    if len(letters) == 1:
        return [f"{QUARTER_TURNS[letters][turns]} {' '.join(qubits)}"]
    gather = [f"{ONTO_Z[letter]} {qubit}" for letter, qubit in zip(letters, qubits, strict=True) if letter in ONTO_Z]
    gather += [f"CX {qubit} {qubits[-1]}" for qubit in qubits[:-1]]
    return [*gather, f"{QUARTER_TURNS['Z'][turns]} {qubits[-1]}", *reversed(gather)]
