"""Rotations about a Pauli product by a multiple of π/2, as Clifford gates."""

from collections.abc import Sequence

Paulis = Sequence[tuple[str, str]]  # letters, each with its qubit

TO_Z_BASIS = {"X": "H", "Y": "H_YZ"}  # each is its own inverse


def quarter_turns(paulis: Paulis, turns: int) -> list[str]:
    """The instructions that rotate about the product by so many times π/2, up to a global phase."""
    turns %= 4
    if not (paulis and turns):
        return []
    if turns == 2:
        return [f"{letter} {qubit}" for letter, qubit in paulis]
    (letter, first), dagger = paulis[0], "_DAG" * (turns == 3)
    if len(paulis) == 1:
        return [f"{'S' if letter == 'Z' else f'SQRT_{letter}'}{dagger} {first}"]
    # Gathers the product's parity on its first qubit, turns that, and undoes the gathering.
    gather = [f"{TO_Z_BASIS[letter]} {qubit}" for letter, qubit in paulis if letter != "Z"]
    gather += [f"CX {qubit} {first}" for _, qubit in paulis[1:]]
    return [*gather, f"S{dagger} {first}", *reversed(gather)]
