"""Gates as words over H0, S0, H1, S1 and CZ, each right up to a global phase."""

from functools import cache

import stim

PAULI_WORDS = {"I": "", "X": "H0 S0 S0 H0", "Y": "S0 S0 H0 S0 S0 H0", "Z": "S0 S0"}


@cache
def word_of(gate: str) -> str:
    """Stim's decomposition into H, S and CX, with each CX written as H CZ H."""
    targets = "0 1" if stim.gate_data(gate).is_two_qubit_gate else "0"
    letters: list[str] = []
    for line in str(stim.Circuit(f"{gate} {targets}").decomposed()).splitlines():
        name, *qubits = line.split()
        if name == "CX":
            letters += [letter for target in qubits[1::2] for letter in (f"H{target}", "CZ", f"H{target}")]
        else:
            letters += [name + qubit for qubit in qubits]
    word: list[str] = []
    for letter in letters:
        if letter[0] == "H" and word[-1:] == [letter]:
            word.pop()
        else:
            word.append(letter)
    return " ".join(word)
