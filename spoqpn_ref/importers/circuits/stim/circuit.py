"""A Stim file as a circuit: what the attacker can be given, and the program that leaves it there."""

from collections.abc import Collection, Sequence
from pathlib import Path

from ....errors import InputError
from ...draft import Draft
from ...names import some
from ..convert import CircuitProgram, attacker_words, hidden_choice
from .program import Translation
from .reader import read_file


def import_stim(paths: Sequence[Path], attacker: Sequence[str], *, tsim: bool = False) -> Draft:
    """The model of a hidden choice between the circuits."""
    words = attacker_words(attacker)
    with_parities = any(word.startswith(("D", "L")) for word in words)
    return hidden_choice([StimCircuit(path, with_parities, tsim) for path in paths], words)


class StimCircuit:
    """An `ImportedCircuit`. It offers its detectors and observables only `with_parities`."""

    def __init__(self, path: Path, with_parities: bool, tsim: bool) -> None:
        self.path, self._tsim = path, tsim
        circuit, self._instructions, self._tags = read_file(path, with_parities)
        self.qubits = [f"q{index}" for index in range(circuit.num_qubits)]
        self.registers = {str(index): [qubit] for index, qubit in enumerate(self.qubits)}
        sizes = {"q": circuit.num_qubits, "rec": circuit.num_measurements}
        parities = {"D": circuit.num_detectors, "L": circuit.num_observables}
        for stem, size in (sizes | parities if with_parities else sizes).items():
            self.registers[stem] = [f"{stem}{index}" for index in range(size)]
            self.registers |= {name: [name] for name in self.registers[stem]}
        spans = [_span(stem, size) for stem, size in (sizes | parities).items() if size]
        self.summary = ", ".join(spans) or "none"

    def program(self, view: Collection[str]) -> CircuitProgram:
        try:
            translation = Translation(self._instructions, view, self._tsim)
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from error
        warnings = translation.warnings()
        gates = [tag for tag, is_gate in self._tags.items() if is_gate]
        if gates and not self._tsim:
            warnings.append(
                f"Tags that name gates are IGNORED, as in Stim, so the verdict may be about another circuit than you "
                f"mean: {some(gates)}. To read them as tsim and Bloqade do, import with --tags tsim."
            )
        if others := [tag for tag, is_gate in self._tags.items() if not is_gate]:
            warnings.append(f"Tags have no effect, as in Stim, whatever another tool means by them: {some(others)}.")
        return CircuitProgram(translation.lines, translation.bits, warnings)


def _span(stem: str, size: int) -> str:
    """All that there are of one kind, as --attacker takes them: `0..4` for qubits, or `rec0..7`."""
    return stem.removeprefix("q") + (f"0..{size - 1}" if size > 1 else "0")
