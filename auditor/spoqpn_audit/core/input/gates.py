"""Stim's one- and two-qubit Clifford gates, up to a global phase, as sequences of H, S and CX."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from ..errors import require
from ..numbers import Real

LETTERS = {"I": 0, "X": 1, "Z": 2, "Y": 3}  # qubit q of a Pauli is its bits 2q and 2q + 1
AS_DIGITS = str.maketrans({letter: str(digit) for letter, digit in LETTERS.items()})
Primitives = list[tuple[str, int, int]]  # ("H", q, q), ("S", q, q) or ("CX", control, target), in the order applied

# A definition is read from left to right. Digits say which of the gate's qubits a factor acts on.
ONE_QUBIT = {
    "I": "",
    "H H_XZ": "H0",
    "S SQRT_Z": "S0",
    "Z": "S0 S0",
    "X": "H0 Z0 H0",
    "Y": "X0 Z0",
    "S_DAG SQRT_Z_DAG": "Z0 S0",
    "SQRT_X": "H0 S0 H0",
    "SQRT_X_DAG": "H0 S_DAG0 H0",
    "SQRT_Y": "Z0 H0",
    "SQRT_Y_DAG": "H0 Z0",
    "H_XY": "X0 S0",
    "H_YZ": "SQRT_X0 Z0",
    "H_NXY": "S0 X0",
    "H_NXZ": "Z0 H0 Z0",
    "H_NYZ": "Z0 SQRT_X0",
    "C_XYZ": "S_DAG0 H0",
    "C_NXYZ": "C_XYZ0 Z0",
    "C_XNYZ": "S0 H0",
    "C_XYNZ": "S0 H0 Z0",
    "C_ZYX": "H0 S0",
    "C_NZYX": "Z0 H0 S_DAG0",
    "C_ZNYX": "H0 S_DAG0",
    "C_ZYNX": "Z0 H0 S0",
}
TWO_QUBIT = {
    "II": "",
    "CX CNOT ZCX": "CX01",
    "CY ZCY": "S_DAG1 CX01 S1",
    "CZ ZCZ": "H1 CX01 H1",
    "XCX": "H0 CX01 H0",
    "XCY": "H0 CY01 H0",
    "XCZ": "CX10",
    "YCX": "XCY10",
    "YCY": "S_DAG0 XCY01 S0",
    "YCZ": "CY10",
    "SWAP": "CX01 CX10 CX01",
    "CXSWAP": "CX10 CX01",
    "SWAPCX": "CX01 CX10",
    "CZSWAP SWAPCZ": "H0 SWAPCX01 H1",
    "ISWAP": "CZSWAP01 S0 S1",
    "ISWAP_DAG": "CZSWAP01 S_DAG0 S_DAG1",
    "SQRT_ZZ": "CX01 S1 CX01",
    "SQRT_ZZ_DAG": "CX01 S_DAG1 CX01",
    "SQRT_XX": "CX01 SQRT_X0 CX01",
    "SQRT_XX_DAG": "CX01 SQRT_X_DAG0 CX01",
    "SQRT_YY": "S_DAG0 S_DAG1 SQRT_XX01 S0 S1",
    "SQRT_YY_DAG": "S_DAG0 S_DAG1 SQRT_XX_DAG01 S0 S1",
}
GATES = {
    name: (arity, definition.split())
    for arity, table in ((1, ONE_QUBIT), (2, TWO_QUBIT))
    for aliases, definition in table.items()
    for name in aliases.split()
}
MAIN_NAME = {name: aliases.split()[0] for aliases in ONE_QUBIT | TWO_QUBIT for name in aliases.split()}


def pauli_string(letters: str) -> int:
    """The Pauli string with these letters of `IXYZ`, from qubit 0 up."""
    return int("0" + letters[::-1].translate(AS_DIGITS), 4)


def read_strings(written: Mapping[str, Real], width: int, obligation: str, where: str) -> dict[int, Real]:
    """Reads a table whose keys are Pauli strings on the attacker's `width` registers. It keeps any zeros."""
    valid = all(len(letters) == width and not letters.strip("IXYZ") for letters in written)
    require(valid, obligation, where, "a string does not have a letter for each name that the attacker holds")
    return {pauli_string(letters): value for letters, value in written.items()}


def spell(name: str, qubits: Sequence[int]) -> Primitives:
    """A gate on these qubits as a sequence of H, S and CX."""
    if name in ("H", "S", "CX"):
        return [(name, qubits[0], qubits[-1])]
    primitives = []
    for factor in GATES[name][1]:
        gate = factor.rstrip("01")
        primitives += spell(gate, [qubits[int(digit)] for digit in factor[len(gate) :]])
    return primitives


class Circuit:
    """A run of gates: their names, and the numbers of their qubits. It is complete before it is first used."""

    def __init__(self, gates: list[tuple[str, Sequence[int]]]) -> None:
        self.gates = gates

    @cached_property
    def word(self) -> Primitives:
        """All its gates as H, S and CX."""
        return [letter for name, qubits in self.gates for letter in spell(name, qubits)]

    @cached_property
    def qubits(self) -> int:
        """The set of the qubits that it acts on."""
        return sum(3 << 2 * q for q in {q for _, qubits in self.gates for q in qubits})
