"""Constant folding: what remains of a program once the bits that are known at its start are put in.

Nodes that differ only in bookkeeping, such as the ages of links, are left with the same program, and share its adjoint.
"""

from typing import NamedTuple

from ..core.bitsets import union
from ..core.input.conditions import TRUE, Condition, division_by_zero, joined
from ..core.input.gates import Circuit
from ..core.input.instructions import Operation, Program
from ..core.meaning.stabilizers import XS
from .counters import assigned
from .frames import Known
from .instructions import Unitary


class Instruction:
    """Some operations under one condition, which is evaluated before them."""

    def __init__(self, condition: Condition, operations: list[Operation]) -> None:
        self.condition, self.operations = condition, operations
        self.qubits = union(operation.qubits for operation in operations)
        self.reads = union(o.value.reads | o.expression.reads for o in operations)  # apart from the condition
        self.writes = union(operation.bit for operation in operations)


class Use(NamedTuple):
    """An instruction that remains, with what is known of the bits that it uses, just before it."""

    instruction: Instruction
    certain: bool  # that its condition holds
    known: Known


class Residual(NamedTuple):
    """What remains of a program."""

    untouched: int  # the qubits that start in |0>
    uses: tuple[Use, ...]
    end: Known  # the registers that are known after it
    tagged: int  # the control bits and counters whose new values are left to chance


def checks(condition: Condition, value: Condition) -> list[Instruction]:
    """What goes before `SET value if condition`, or another such instruction: it drops the branches that divide by 0.

    Like those on which a counter leaves its range, they then belong to no edge, and so must be proved impossible.
    """
    fails = division_by_zero(joined("and", [condition, value]))
    return [Instruction(fails, [Operation("drop")])] if fails else []


def instructions(program: Program) -> list[Instruction]:
    """A program in pieces. The smaller they are, the more freely they can be ordered."""
    grouped: list[tuple[Condition, list[Operation]]] = []
    one_by_one = program.reads or any(operation.adjoint for operation in program.operations)
    for operation in program.operations:
        if operation.condition:
            grouped.append((operation.condition, []))
        if operation.circuit and one_by_one:
            grouped[-1][1].extend(Operation("gates", circuit=Circuit([gate])) for gate in operation.circuit.gates)
        else:
            grouped[-1][1].append(operation)
    pieces = []
    for condition, operations in grouped:
        pieces += checks(condition, operations[0].value)
        # A condition is multiplied out with all that is under it, which for n rotations would make 2^n terms.
        apart = condition is TRUE or (operations[0].adjoint and condition.reads.bit_count() <= 2)
        pieces += [Instruction(condition, each) for each in ([[o] for o in operations] if apart else [operations])]
    return pieces


def constant(operation: Operation, known: int, values: int) -> int | None:
    """The bits that are 1 among those that an operation writes, if it only computes them from known ones."""
    if operation.counter:  # once left to chance it stays so, and an overflow remains in the program
        return None if (operation.expression.reads | operation.bit) & ~known else assigned(operation, values)
    result = operation.value.holds(values, operation.value.reads & ~known) if operation.kind == "set" else None
    return None if result is None else operation.bit * result


def folded(program: list[Instruction], start: Known, control: int) -> tuple[Residual, Known]:
    """What remains of a program, and the `control` bits that are known after it."""
    untouched, known, values = start
    uses, written = [], 0
    for instruction in program:
        active = instruction.condition.holds(values, instruction.condition.reads & ~known)
        if active is False:
            continue
        if active and (result := constant(instruction.operations[0], known, values)) is not None:
            known, values = known | instruction.writes, values & ~instruction.writes | result
            continue
        used = known & (instruction.reads | instruction.writes | (0 if active else instruction.condition.reads))
        uses.append(Use(instruction, bool(active), Known(0, used, values & used)))
        known, written = known & ~instruction.writes, written | instruction.writes
    registers, fixed = known & ~control, known & control
    residual = Residual(untouched, tuple(uses), Known(0, registers, values & registers), written & control & ~fixed)
    return residual, Known(0, fixed, values & fixed)


def opening(residual: Residual) -> tuple[list[Operation], Residual]:
    """Splits off the gates that act on untouched qubits before anything else does, and so make a pure state."""
    gates, rest, free, used = [], [], residual.untouched, 0
    for use in residual.uses:
        operations, qubits = use.instruction.operations, use.instruction.qubits
        inside = use.certain and not qubits & ~free
        if inside and all(o.circuit or isinstance(o.adjoint, Unitary) for o in operations):
            gates += operations
            used |= qubits
        elif inside and not qubits & used and all(o.kind == "reset" and not o.paulis[0] & XS for o in operations):
            continue  # they are in |0> already
        else:
            rest.append(use)
            free &= ~qubits
    return gates, residual._replace(untouched=residual.untouched & ~used, uses=tuple(rest))
