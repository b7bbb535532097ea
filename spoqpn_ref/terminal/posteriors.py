"""What a side leaves the attacker: a mixture of states, or the expectation values of Paulis."""

from collections.abc import Sequence

from ..model.net import Model
from ..posterior.sides import Side
from ..surds import Real, approximation

_KETS = {"+Z": "0", "-Z": "1", "+X": "+", "-X": "-", "+Y": "+i", "-Y": "-i"}


def state(model: Model, stabilizers: Sequence[str]) -> str:
    """The attacker's bits by their values, and then the state of its qubits."""
    values, rows = split(model, stabilizers)
    width = len(model.attacker) - len(values)
    return " ".join([*values, of_qubits(rows, width)] if width else values)


def split(model: Model, stabilizers: Sequence[str]) -> tuple[list[str], list[str]]:
    """Splits a state into the values of the attacker's bits and the stabilizers of its qubits.

    Each bit has a stabilizer ±Z to itself. The others are given without the bits' letters.
    """
    bits = {position: name for position, name in enumerate(model.attacker, 1) if name in model.bits}
    values = [f"{name}={int(row[0] == '-')}" for at, name in bits.items() for row in stabilizers if row[at] == "Z"]
    rows = ["".join(letter for at, letter in enumerate(row) if at not in bits) for row in stabilizers]
    return values, [row for row in rows if row[1:].strip("I")]


def of_qubits(stabilizers: Sequence[str], width: int) -> str:
    """A stabilizer state of so many qubits, as text."""
    if not stabilizers:
        return "I/2" if width == 1 else f"I/2^{width}"
    if width == 1:
        return f"|{_KETS[stabilizers[0]]}><{_KETS[stabilizers[0]]}|"
    return f"<{', '.join(stabilizers)}>"


def expectations(side: Side, other: Side | None) -> list[tuple[str, Real]]:
    """A side's expectation values without the identity, first those in which the other side differs most."""
    theirs = (other and other.paulis) or {}
    values = [(string, value) for string, value in (side.paulis or {}).items() if string.strip("I")]
    return sorted(values, key=lambda pair: (-abs(approximation(pair[1] - theirs.get(pair[0], 0))), pair[0]))
