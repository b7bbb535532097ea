"""From a program to its adjoint."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import groupby
from typing import NamedTuple

from ..bitsets import members, union
from ..explore.budget import Budget
from ..explore.linear import ONE
from ..model.conditions import Atom, Condition, Connective, evaluate
from ..model.programs import Assign, Damping, Gate, Instruction, Operation, Rotation, Tally
from ..quantum.instrument import Postselect
from ..quantum.pauli import support
from .adjoints import Adjoint, Stage
from .batch import Batch
from .operations import Map, Monomial, Operations
from .strings import IDENTITY, Image, PauliString, PauliSum, combination, product, projector, z_on

Known = Mapping[str, bool]  # bits that have the same value on every branch

_TRUE: PauliSum = {IDENTITY: -ONE}
_FALSE: PauliSum = {IDENTITY: ONE}
_BATCH = 4096  # strings; listing the members of a longer integer costs more than a batch saves
_GATE_QUBITS = 3


class Script(NamedTuple):
    """The maps of a program's operations, given the bits that are known before it."""

    maps: list[Map]
    known: Known  # after it


class Compiler:
    """Makes adjoints, given the column of each register."""

    def __init__(self, registers: Mapping[str, int], budget: Budget) -> None:
        self.registers = registers
        self.budget = budget
        self._operations = Operations(registers)

    def script(self, instructions: Iterable[Instruction], before: Known) -> Script:
        """The map of each operation, with the known bits put in. What they rule out is left out."""
        known = dict(before)
        maps: list[Map] = []
        for instruction in instructions:
            sign = self._sign(instruction.condition, known)
            if sign != _FALSE:
                maps += self._instruction(instruction, sign, known)
                _learn(instruction, known, certain=sign == _TRUE)
        return Script(maps, known)

    def adjoint(self, maps: Iterable[Map], zeroed: PauliString = 0, mixed: PauliString = 0) -> Adjoint:
        """Joins maps into an adjoint. The masks say which registers start in |0>, and which maximally mixed."""
        openings = [self._operations.zeroed(slot) for slot in members(support(zeroed)) if slot % 2]
        openings += [self._operations.mixed(slot) for slot in members(support(mixed)) if slot % 2]
        ordered = [*openings, *maps]
        if any(isinstance(each, Stage) for each in ordered):
            ordered = list(_just_in_time(ordered))
        stages: list[Stage] = []
        for _, alike in groupby(ordered, type):
            run = list(alike)
            if monomials := [each for each in run if isinstance(each, Monomial)]:
                stages.append(Stage(union(each.mask for each in monomials), partial(_pull_monomials, monomials[::-1])))
            stages += [each for each in run if isinstance(each, Stage)]
        return Adjoint(stages, self.budget)

    def _instruction(self, instruction: Instruction, sign: PauliSum, known: Known) -> Iterator[Map]:
        """Yields the maps of an instruction whose condition f has this `sign`, (-1)^f."""
        operations = instruction.operations
        paulis = [op for op in operations if isinstance(op, Gate) and op.name in ("X", "Y", "Z")]
        # Pauli gates under a parity only multiply a string by that parity's Zs.
        if sign != _TRUE and len(sign) == 1 and len(paulis) == len(operations):
            yield from (self._operations.feed_forward(sign, gate) for gate in paulis)
            return
        maps = [self._map(operation, known) for operation in operations]
        splits = any(isinstance(operation, Rotation | Damping) for operation in operations)
        for group in _gates(maps) if splits else [maps]:
            if sign == _TRUE and not (splits and len(group) > 1):
                yield from group
            else:
                yield self._operations.guarded(sign, self.adjoint(group))

    def _map(self, operation: Operation, known: Known) -> Map:
        """The map of one operation."""
        assert not isinstance(operation, Tally), "a variant has no counters"
        if isinstance(operation, Postselect):
            return self._operations.postselection(operation.bit, bool(operation.value))
        if isinstance(operation, Assign):
            return self._operations.assignment(self._sign(operation.value, known), operation.bit)
        return self._operations.of(operation)

    def _sign(self, condition: Condition, known: Known) -> PauliSum:
        """The operator (-1)^f of a condition f, as a sum of products of Zs."""
        if isinstance(condition, bool):
            return _TRUE if condition else _FALSE
        if isinstance(condition, Atom):
            [bit] = condition.names
            return self._sign(known[bit], known) if bit in known else {z_on(self.registers[bit]): ONE}
        assert isinstance(condition, Connective), "a variant has no comparisons"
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
    """Updates the known bits after an instruction, which is `certain` if its condition is known to hold."""
    for operation in instruction.operations:
        if bit := operation.bit:
            value = None
            if isinstance(operation, Assign):
                value = evaluate(operation.value, lambda atom: known.get(atom.names[0]))
            if value is not None and (certain or value == known.get(bit)):
                known[bit] = value
            else:
                known.pop(bit, None)


def _gates(maps: Sequence[Map]) -> list[list[Map]]:
    """Puts the rotations that make up a gate such as CCX together again. Most of their terms cancel."""
    if all(each.mask.bit_count() == 2 for each in maps):
        return [[each] for each in maps]
    groups: list[list[Map]] = [[]]
    for each in maps:
        if groups[-1] and union(part.mask for part in [*groups[-1], each]).bit_count() > 2 * _GATE_QUBITS:
            groups.append([])
        groups[-1].append(each)
    return groups


def _just_in_time(maps: Sequence[Map]) -> Iterator[Map]:
    """Yields the maps in another order: each right before the first that needs it.

    Pulled back in this order, the terms of one qubit's rotation merge or die before the next qubit's multiply them.
    """
    latest: dict[int, int] = {}
    needs = []
    for number, each in enumerate(maps):
        registers = {slot // 2 for slot in members(each.mask)}
        needs.append(sorted({latest[register] for register in registers if register in latest}, reverse=True))
        latest.update(dict.fromkeys(registers, number))
    needed = {number for each in needs for number in each}
    stack = [(number, False) for number in reversed(range(len(maps))) if number not in needed]
    placed = set()
    while stack:
        number, ready = stack.pop()
        if ready:
            yield maps[number]
        elif number not in placed:
            placed.add(number)
            stack += [(number, True), *((earlier, False) for earlier in needs[number])]


def _pull_monomials(maps: Sequence[Monomial], strings: list[PauliString]) -> Iterator[Image]:
    """Yields the image of each string under some monomial maps, which come last first."""
    for first in range(0, len(strings), _BATCH):
        batch = Batch(strings[first : first + _BATCH])
        for each in maps:
            each.apply(batch)
            if not batch.alive:
                break
        yield from batch.images()
