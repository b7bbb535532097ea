"""A program apart from the names of its registers. Most of a network's programs are the same few on other registers."""

from collections.abc import Hashable
from fractions import Fraction
from typing import NamedTuple

from ..model.conditions import Atom, Condition, Expression
from ..model.programs import (
    Assign,
    Coin,
    Damping,
    Errors,
    Gate,
    Measure,
    Mix,
    Operation,
    PauliNoise,
    Program,
    Reset,
    Rotation,
    Tally,
)


class Form(NamedTuple):
    """A program's shape, by number, and the names in it. Programs with the same number differ only in `names`."""

    number: int
    names: list[str]  # each use of a register, in order


class Forms:
    """Numbers the shapes of programs."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._errors: dict[Errors, int] = {}
        self._latest: tuple[Errors, int] = (), -1

    def of(self, program: Program) -> Form:
        """The form of a program."""
        outline: list[object] = []
        names: list[str] = []
        for instruction in program.instructions:
            outline.append((_condition(instruction.condition, names), len(instruction.operations)))
            for operation in instruction.operations:
                outline.append((type(operation), self._operation(operation, names)))
        return Form(self._numbers.setdefault(tuple(outline), len(self._numbers)), names)

    def _operation(self, operation: Operation, names: list[str]) -> Hashable:
        """The shape of an operation, but for its kind. Its registers are added to `names`."""
        names += operation.qubits
        if operation.bit:
            names.append(operation.bit)
        match operation:
            case Gate():
                return operation.name
            case PauliNoise():
                return self._noise(operation.errors)
            case Measure():
                return operation.paulis, bool(operation.bit)
            case Reset():
                return operation.basis
            case Mix() | Damping() | Coin():
                return operation.probability, len(operation.qubits)
            case Rotation():
                return operation.paulis, operation.angle
            case Assign() | Tally():
                return _condition(operation.value, names)

    def _noise(self, errors: Errors) -> int:
        """A number for these errors. They are slow to hash, and mostly the same as the last."""
        if errors is not self._latest[0]:
            self._latest = errors, self._errors.setdefault(errors, len(self._errors))
        return self._latest[1]


def _condition(condition: Condition | Expression, names: list[str]) -> Hashable:
    """The shape of a condition. Its names are added to `names`."""
    if isinstance(condition, int | Fraction):
        return condition
    if isinstance(condition, Atom):
        names += condition.names
        return condition.kind
    return condition.kind, *[_condition(operand, names) for operand in condition.operands]
