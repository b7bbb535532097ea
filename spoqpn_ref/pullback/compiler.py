"""From a program to its adjoint."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import groupby
from typing import NamedTuple

from ..bitsets import members, union
from ..explore.linear import ONE
from ..model.conditions import Atom, Condition, evaluate
from ..model.programs import Assign, Damping, Gate, Instruction, Operation, Rotation
from ..quantum.pauli import support
from .adjoints import Adjoint, Stage
from .batch import Batch
from .steps import Plain, Step, Steps
from .words import IDENTITY, Budget, Image, Sum, Word, combination, product, projector, z_on

Known = Mapping[str, bool]  # bits that have the same value on every branch

_TRUE: Sum = {IDENTITY: -ONE}
_FALSE: Sum = {IDENTITY: ONE}
_BATCH = 4096  # words; listing the members of a longer integer costs more than a batch saves
_GATE_QUBITS = 3


class Script(NamedTuple):
    """A program, given the bits that are known before it."""

    steps: list[Step]
    known: Known  # after it


class Compiler:
    def __init__(self, registers: Mapping[str, int], budget: Budget) -> None:
        self.registers = registers
        self.budget = budget
        self._steps = Steps(registers)

    def script(self, instructions: Iterable[Instruction], before: Known) -> Script:
        known = dict(before)
        steps: list[Step] = []
        for instruction in instructions:
            sign = self._sign(instruction.condition, known)
            if sign != _FALSE:
                steps += self._instruction(instruction, sign, known)
                _learn(instruction, known, certain=sign == _TRUE)
        return Script(steps, known)

    def adjoint(self, steps: Iterable[Step], zeroed: Word = 0, mixed: Word = 0) -> Adjoint:
        """The masks say which registers are known to start in |0>, and which maximally mixed."""
        openings = [self._steps.zeroed(slot) for slot in members(support(zeroed)) if slot % 2]
        openings += [self._steps.mixed(slot) for slot in members(support(mixed)) if slot % 2]
        ordered = [*openings, *steps]
        if any(isinstance(step, Stage) for step in ordered):
            ordered = list(_just_in_time(ordered))
        stages: list[Stage] = []
        for _, alike in groupby(ordered, type):
            run = list(alike)
            if plain := [step for step in run if isinstance(step, Plain)]:
                stages.append(Stage(union(step.mask for step in plain), partial(_pull_plain, plain[::-1])))
            stages += [step for step in run if isinstance(step, Stage)]
        return Adjoint(stages, self.budget)

    def _instruction(self, instruction: Instruction, sign: Sum, known: Known) -> Iterator[Step]:
        operations = instruction.operations
        paulis = [op for op in operations if isinstance(op, Gate) and op.name in ("X", "Y", "Z")]
        if sign != _TRUE and len(sign) == 1 and len(paulis) == len(operations):
            yield from (self._steps.feed_forward(sign, gate) for gate in paulis)
            return
        steps = [self._step(operation, known) for operation in operations]
        splits = any(isinstance(operation, Rotation | Damping) for operation in operations)
        for group in _gates(steps) if splits else [steps]:
            if sign == _TRUE and not (splits and len(group) > 1):
                yield from group
            else:
                yield self._steps.guarded(sign, self.adjoint(group))

    def _step(self, operation: Operation, known: Known) -> Step:
        if isinstance(operation, Assign):
            return self._steps.assignment(self._sign(operation.value, known), operation.bit)
        return self._steps.of(operation)

    def _sign(self, condition: Condition, known: Known) -> Sum:
        """(-1)^f, in products of Zs."""
        if isinstance(condition, bool):
            return _TRUE if condition else _FALSE
        if isinstance(condition, Atom):
            [bit] = condition.names
            return self._sign(known[bit], known) if bit in known else {z_on(self.registers[bit]): ONE}
        signs = [self._sign(operand, known) for operand in condition.operands]
        if condition.kind == "not":
            return combination((-ONE, signs[0]))
        if condition.kind == "xor":
            return reduce(product, signs, _FALSE)
        # `and` holds only where all are 1, and `or` fails only where all are 0.
        value, rest = (1, _FALSE) if condition.kind == "and" else (0, _TRUE)
        only = reduce(product, sorted((projector(sign, value) for sign in signs), key=len), _FALSE)
        return combination((ONE, rest), (-2 * rest[IDENTITY], only))


def _learn(instruction: Instruction, known: dict[str, bool], *, certain: bool) -> None:
    for operation in instruction.operations:
        if bit := operation.bit:
            value = None
            if isinstance(operation, Assign):
                value = evaluate(operation.value, lambda atom: known.get(atom.names[0]))
            if value is not None and (certain or value == known.get(bit)):
                known[bit] = value
            else:
                known.pop(bit, None)


def _gates(steps: Sequence[Step]) -> list[list[Step]]:
    """Puts the rotations that make up a gate such as CCX together again. Most of their terms cancel."""
    if all(step.mask.bit_count() == 2 for step in steps):
        return [[step] for step in steps]
    groups: list[list[Step]] = [[]]
    for step in steps:
        if groups[-1] and union(each.mask for each in [*groups[-1], step]).bit_count() > 2 * _GATE_QUBITS:
            groups.append([])
        groups[-1].append(step)
    return groups


def _just_in_time(steps: Sequence[Step]) -> Iterator[Step]:
    """Each step right before the first that needs it.

    Pulled back in this order, the terms of one qubit's rotation merge or die before the next qubit's multiply them.
    """
    latest: dict[int, int] = {}
    needs = []
    for number, step in enumerate(steps):
        registers = {slot // 2 for slot in members(step.mask)}
        needs.append(sorted({latest[register] for register in registers if register in latest}, reverse=True))
        latest.update(dict.fromkeys(registers, number))
    needed = {number for each in needs for number in each}
    stack = [(number, False) for number in reversed(range(len(steps))) if number not in needed]
    placed = set()
    while stack:
        number, ready = stack.pop()
        if ready:
            yield steps[number]
        elif number not in placed:
            placed.add(number)
            stack += [(number, True), *((earlier, False) for earlier in needs[number])]


def _pull_plain(steps: Sequence[Plain], words: list[Word]) -> Iterator[Image]:
    for first in range(0, len(words), _BATCH):
        batch = Batch(words[first : first + _BATCH])
        for step in steps:
            step.apply(batch)
            if not batch.alive:
                break
        yield from batch.images()
