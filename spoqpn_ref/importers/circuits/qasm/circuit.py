"""An OpenQASM file as a circuit: what the attacker can be given, and the program that leaves it there."""

from collections.abc import Collection, Sequence
from pathlib import Path

from ....errors import InputError
from ...draft import Draft
from ...names import some
from ..convert import CircuitProgram, attacker_words, hidden_choice
from ..rotations import rotation_lines, rounding_warnings
from .interpreter import Interpreter
from .logic import spelled
from .syntax import parse_file
from .tape import SharedNames, Tape, TapeEntry
from .tidying import drop_dead_bits, merge_rotations


def import_qasm(paths: Sequence[Path], attacker: Sequence[str]) -> Draft:
    """The model of a hidden choice between the circuits."""
    names = SharedNames()
    circuits = [QasmCircuit(path, names) for path in paths]
    draft = hidden_choice(circuits, attacker_words(attacker))
    draft.includes = [path for circuit in circuits for path in circuit.includes]
    return draft


class QasmCircuit:
    """An `ImportedCircuit`. The file is run at once, since only that tells its registers."""

    def __init__(self, path: Path, names: SharedNames) -> None:
        self.path = path
        self._tape = Tape(names)
        try:
            interpreter = Interpreter(self._tape, parse_file(path))
            interpreter.run()
        except RecursionError:
            raise InputError(f"{path}: is nested too deeply, or has a gate or subroutine that calls itself") from None
        variables = interpreter.variables
        self.includes = list(interpreter.included)
        self.qubits = [*variables.qubits, *self._tape.ancillas]
        self.registers = variables.registers
        self.summary = some(variables.declared, 12) or "none"

    def program(self, view: Collection[str]) -> CircuitProgram:
        operations = merge_rotations(drop_dead_bits(self._tape.operations, view), self.qubits)
        lines = [line for operation in operations for line in _lines(operation)]
        bits = [bit for operation in operations for bit in (operation.bit, *sorted(operation.reads)) if bit]
        rounding = rounding_warnings(operation.angle for operation in operations if operation.angle is not None)
        return CircuitProgram(lines, bits, [*self._tape.warnings, *rounding])


def _lines(operation: TapeEntry) -> list[str]:
    """The instructions of one operation."""
    if operation.angle is not None:
        lines = rotation_lines(list(zip(operation.name, operation.qubits, strict=True)), operation.angle)
    else:
        operands = operation.qubits or (spelled(operation.value),)
        lines = [" ".join((operation.name, *operands)) + (f" -> {operation.bit}" if operation.bit else "")]
    return lines if operation.condition is True else [f"{line} if {spelled(operation.condition)}" for line in lines]
