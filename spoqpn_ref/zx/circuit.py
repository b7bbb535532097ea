"""The quantum part of one configuration: its conditions decided and its outcomes fixed."""

from fractions import Fraction
from math import prod
from typing import NamedTuple

from ..model.net import Model
from ..model.programs import Coin, Gate, Measure, Mix, Operation, PauliNoise, Reset
from ..model.replay import Replay
from ..model.runs import Run


class Projector(NamedTuple):
    """One outcome of the measurement of a Pauli product."""

    paulis: str
    qubits: tuple[str, ...]
    outcome: int


class Error(NamedTuple):
    """A Pauli error that struck one qubit."""

    pauli: str
    qubit: str


class Scramble(NamedTuple):
    """Replaces a qubit by I/2."""

    qubit: str


Element = Gate | Reset | Projector | Error | Scramble


class Circuit(NamedTuple):
    """What a run does to the qubits."""

    elements: tuple[Element, ...]
    chance: Fraction  # of the outcomes of noise, MIX and COIN; those of measurements are in the diagram's scalar


def circuit_of(model: Model, run: Run) -> Circuit:
    """What the run does to the qubits, its masks included."""
    transitions = {transition.name: transition.program for transition in model.transitions}
    masks = {mask.name: mask.program for mask in model.architecture.masks}
    programs = [(model.prepare, run.prepare), *((transitions[name], outcomes) for name, outcomes in run.steps)]
    programs += [(masks[name], outcomes) for name, outcomes in run.masks]
    replay = Replay(model)
    executed = [each for program, outcomes in programs for each in replay.execute(program, outcomes)]
    elements = tuple(element for each in executed for element in _elements(*each))
    return Circuit(elements, Fraction(prod(chance for each in executed if (chance := _chance(*each)) != 1)))


def _elements(operation: Operation, outcome: int) -> list[Element]:
    """What one operation does to the qubits, given its outcome."""
    match operation:
        case Gate() | Reset():
            return [operation]
        case Measure(paulis, qubits, _):
            return [Projector(paulis, qubits, outcome)]
        case PauliNoise(errors, qubits):
            return [Error(p, q) for p, q in zip(errors[outcome][0], qubits, strict=True) if p != "I"]
        case Mix(_, qubits) if outcome:
            return list(map(Scramble, qubits))
    return []


def _chance(operation: Operation, outcome: int) -> Fraction | int:
    """The probability of an outcome that does not depend on the state; 1 for a measurement."""
    if isinstance(operation, Mix | Coin):
        return operation.probability if outcome else 1 - operation.probability
    return operation.errors[outcome][1] if isinstance(operation, PauliNoise) else 1
