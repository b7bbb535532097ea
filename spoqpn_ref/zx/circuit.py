"""The quantum part of one configuration: its conditions decided and its outcomes fixed."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from ..model.conditions import Condition, evaluate
from ..model.net import Model
from ..model.programs import Assign, Coin, Gate, Measure, Mix, Operation, PauliNoise, Program, Reset
from ..model.runs import Run


class Projector(NamedTuple):
    paulis: str
    qubits: tuple[str, ...]
    outcome: int


class Error(NamedTuple):
    pauli: str
    qubit: str


class Scramble(NamedTuple):
    """Replaces a qubit by I/2."""

    qubit: str


Action = Gate | Reset | Projector | Error | Scramble


class Circuit(NamedTuple):
    actions: tuple[Action, ...]
    chance: Fraction  # of the outcomes of noise, MIX and COIN; those of measurements are in the diagram's scalar


def circuit_of(model: Model, run: Run) -> Circuit:
    transitions = {transition.name: transition.program for transition in model.transitions}
    masks = {mask.name: mask.program for mask in model.architecture.masks}
    recorder = _Recorder()
    recorder.follow(model.prepare, run.prepare)
    for programs, steps in (transitions, run.steps), (masks, run.masks):
        for step in steps:
            recorder.follow(programs[step.name], step.outcomes)
    return Circuit(tuple(recorder.actions), recorder.chance)


class _Recorder:
    def __init__(self) -> None:
        self.actions: list[Action] = []
        self.chance = Fraction(1)
        self._bits: dict[str, bool] = {}

    def follow(self, program: Program, outcomes: Iterable[int]) -> None:
        unused = iter(outcomes)
        for instruction in program.instructions:
            if self._holds(instruction.condition):
                for operation in instruction.operations:
                    self._execute(operation, unused)

    def _holds(self, condition: Condition) -> bool:
        return bool(evaluate(condition, lambda atom: self._bits.get(atom.names[0], False)))

    def _execute(self, operation: Operation, outcomes: Iterator[int]) -> None:
        match operation:
            case Gate() | Reset():
                self.actions.append(operation)
            case Measure(paulis, qubits, bit):
                outcome = next(outcomes)
                self.actions.append(Projector(paulis, qubits, outcome))
                if bit:
                    self._bits[bit] = bool(outcome)
            case PauliNoise(errors, qubits):
                letters, probability = errors[next(outcomes)]
                self.chance *= probability
                self.actions += [Error(p, q) for p, q in zip(letters, qubits, strict=True) if p != "I"]
            case Mix(probability, qubits):
                if self._happens(probability, outcomes):
                    self.actions += map(Scramble, qubits)
            case Coin(probability, bit):
                self._bits[bit] = self._happens(probability, outcomes)
            case Assign(value, bit):
                self._bits[bit] = self._holds(value)

    def _happens(self, probability: Fraction, outcomes: Iterator[int]) -> bool:
        happens = bool(next(outcomes))
        self.chance *= probability if happens else 1 - probability
        return happens
