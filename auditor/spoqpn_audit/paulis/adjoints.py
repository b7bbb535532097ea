"""A program's adjoint, as a row of stages.

The edges of a move differ only in the values of the control bits that it writes. So that they share their work, a word
carries its edge's values in a *tag*, above the positions of the bits, until it is back at each bit's last write.
"""

from collections import Counter
from functools import cache, partial

from ..core.bitsets import ones, union
from ..core.budget import spend
from ..core.digraphs import finishing_order
from ..core.input.conditions import Condition
from ..core.input.gates import Circuit
from ..core.input.instructions import Operation, Program
from .frames import Known, Step
from .operators import signs
from .stages import Signs, Stage, assignment, conditional, projection, pull, split, staged

Part = tuple[int, Step | Stage]  # with the names that it uses


def instructions(program: Program, *, gate_by_gate: bool) -> list[tuple[Condition, list[Operation]]]:
    grouped: list[tuple[Condition, list[Operation]]] = []
    for operation in program.operations:
        if operation.condition:
            grouped.append((operation.condition, []))
        if operation.circuit and gate_by_gate:
            grouped[-1][1].extend(Operation("gates", circuit=Circuit([gate])) for gate in operation.circuit.gates)
        else:
            grouped[-1][1].append(operation)
    return grouped


def depth_first(parts: list[Part]) -> list[Part]:
    """Moves each part past those that share no name with it, to just before it is needed.

    Then the terms that one register splits into are mostly dropped again before the next register splits.
    """
    latest: dict[int, int] = {}
    before = []
    for i, (names, _) in enumerate(parts):
        spend(20 + names.bit_count(), "Pauli words", memory=1000 + names.bit_length() // 8)
        before.append(sorted({latest[k] for k in ones(names) if k in latest}, reverse=True))
        latest |= dict.fromkeys(ones(names), i)
    last = set(range(len(parts))).difference(*before)
    return [parts[i] for i in finishing_order(before, sorted(last), set())]


class Adjoint:
    """`stages` is the adjoint of a program that starts from what is `known`. Tags are `tagged` bits, shifted."""

    def __init__(self, program: Program, known: Known, tagged: int = 0, shift: int = 0) -> None:
        spend(20 + 10 * len(program.operations), "Pauli words", memory=500 * len(program.operations))
        self.known, self.shift = known, shift
        self.decided = 0  # the tagged bits that are past their last write
        self.parts: list[Part] = []
        splits = bool(program.reads) or any(operation.adjoint for operation in program.operations)
        writes = Counter(operation.bit for operation in program.operations if operation.bit & tagged)
        for condition, operations in instructions(program, gate_by_gate=splits):
            self.add_instruction(condition, operations, writes)
        self.touch(~0)  # no word may keep a letter on a register whose slot was another's before
        self.stages = staged(part for _, part in (depth_first(self.parts) if splits else self.parts))
        self.pull = cache(partial(pull, self.stages))

    def add_instruction(self, condition: Condition, operations: list[Operation], writes: Counter[int]) -> None:
        """`writes` counts those of each tagged bit that are still to come."""
        active = condition.holds(self.known.values, unknown=~self.known.bits)
        if active is None:
            changed = union(operation.qubits | operation.bit for operation in operations)
            reads = condition.reads | union(operation.value.reads for operation in operations)
            self.touch(changed)
            stage = conditional(staged(map(self.part, operations)), *self.reading(condition))
            self.parts.append((changed | reads, stage))
        for operation in operations:
            self.touch(operation.bit | (operation.qubits if active else 0))
            if active:
                self.parts.append((operation.qubits | operation.bit | operation.value.reads, self.part(operation)))
            if writes[operation.bit]:
                writes[operation.bit] -= 1
                if not writes[operation.bit]:
                    self.parts.append((operation.bit, projection(operation.bit, operation.bit << self.shift)))
                    self.decided |= operation.bit

    def touch(self, names: int) -> None:
        """What is known of these names is put in here, before they may change."""
        qubits, bits, values = self.known
        if names := names & (qubits | bits):
            self.parts.append((names, Known(qubits & names, bits & names, values & names)))
            self.known = Known(qubits & ~names, bits & ~names, values & ~names)

    def part(self, operation: Operation) -> Step | Stage:
        if operation.kind == "set":
            return assignment(operation.bit, *self.reading(operation.value))
        return split(operation.targets, operation.adjoint) if operation.adjoint else operation

    def reading(self, condition: Condition) -> tuple[int, Signs]:
        """The tags that a condition reads at this point, and its signs."""
        known, values, shift = self.known.bits | self.decided, self.known.values, self.shift
        tags = (self.decided & condition.reads) << shift
        for_tag = cache(lambda tag: signs(condition, known, values | tag >> shift))
        return tags, lambda word: for_tag(word & tags)
