"""A program apart from the names of its registers. Most of a network's programs are the same few on other registers."""

from collections.abc import Hashable
from typing import NamedTuple

from ..model.conditions import Atom, Condition
from ..model.programs import Assign, Coin, Damping, Gate, Measure, Mix, Operation, PauliNoise, Program, Reset, Rotation


class Form(NamedTuple):
    """Programs with the same number differ only in `names`."""

    number: int
    names: list[str]  # each use of a register, in order


class Forms:
    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}

    def of(self, program: Program) -> Form:
        """The program must outlive this object."""
        outline: list[object] = []
        names: list[str] = []
        for instruction in program.instructions:
            outline.append((_condition(instruction.condition, names), len(instruction.operations)))
            for operation in instruction.operations:
                outline.append((type(operation), _operation(operation, names)))
        return Form(self._numbers.setdefault(tuple(outline), len(self._numbers)), names)


def _operation(operation: Operation, names: list[str]) -> Hashable:
    """All but its kind and its registers, which are added to `names`."""
    names += operation.qubits
    if operation.bit:
        names.append(operation.bit)
    match operation:
        case Gate():
            return operation.name
        case PauliNoise():
            return id(operation.errors)  # they are slow to hash, and the reader shares equal ones
        case Measure():
            return operation.paulis, bool(operation.bit)
        case Reset():
            return operation.basis
        case Mix() | Damping() | Coin():
            return operation.probability, len(operation.qubits)
        case Rotation():
            return operation.paulis, operation.angle
        case Assign():
            return _condition(operation.value, names)


def _condition(condition: Condition, names: list[str]) -> Hashable:
    if isinstance(condition, bool):
        return condition
    if isinstance(condition, Atom):
        names += condition.names
        return condition.kind
    return condition.kind, *[_condition(operand, names) for operand in condition.operands]
