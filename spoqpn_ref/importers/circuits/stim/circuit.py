"""A Stim file as a circuit: what the attacker can be given, and the program that leaves it there."""

from collections.abc import Collection, Sequence
from pathlib import Path

from ....errors import InputError
from ...draft import Draft
from ...names import some
from ..convert import CircuitProgram, attacker_words, hidden_choice
from .program import Translation
from .reader import names_a_gate, read_file, tagged


def import_stim(paths: Sequence[Path], attacker: Sequence[str], *, tsim: bool = False) -> Draft:
    """The model of a hidden choice between the circuits."""
    words = attacker_words(attacker)
    with_parities = any(word.startswith(("D", "L")) for word in words)
    return hidden_choice([StimCircuit(path, with_parities, tsim) for path in paths], words)


class StimCircuit:
    def __init__(self, path: Path, with_parities: bool, tsim: bool) -> None:
        self.path = path
        self._tsim = tsim
        self._file = file = read_file(path, with_parities)
        self.qubits = [f"q{index}" for index in range(file.qubits)]
        self.registers = {str(index): [qubit] for index, qubit in enumerate(self.qubits)}
        sizes = {"q": file.qubits, "rec": file.results, "D": file.detectors, "L": file.observables}
        for stem, size in sizes.items():
            if with_parities or stem in ("q", "rec"):
                self.registers[stem] = [f"{stem}{index}" for index in range(size)]
                self.registers |= {name: [name] for name in self.registers[stem]}
        spans = [
            stem.removeprefix("q") + (f"0..{size - 1}" if size > 1 else "0") for stem, size in sizes.items() if size
        ]
        self.summary = ", ".join(spans) or "none"

    def program(self, view: Collection[str]) -> CircuitProgram:
        try:
            translation = Translation(self._file.instructions, view, self._tsim)
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from error
        warnings = translation.warnings()
        gates = [tagged(instruction) for instruction in self._file.tagged if names_a_gate(instruction)]
        if gates and not self._tsim:
            warnings.append(
                f"Tags that name gates are IGNORED, as in Stim, so the verdict may be about another circuit than you "
                f"mean: {some(gates)}. To read them as tsim and Bloqade do, import with --tags tsim."
            )
        if others := [tagged(instruction) for instruction in self._file.tagged if not names_a_gate(instruction)]:
            warnings.append(f"Tags have no effect, as in Stim, whatever another tool means by them: {some(others)}.")
        return CircuitProgram(translation.lines, translation.bits, warnings)
