"""From a program to its adjoint.

Each operation becomes a map. Where some may split a string, the maps are put in the order that keeps the terms few.
Each run of those that do not is then one stage, and each other is a stage by itself.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import groupby

from ..bitsets import members, union
from ..explore.budget import Budget
from ..explore.linear import ONE
from ..model.conditions import Atom, Condition, Connective, evaluate
from ..model.programs import Assign, Damping, Gate, Instruction, Operation, Rotation, Tally
from ..quantum.instrument import Postselect
from .adjoints import Adjoint, Stage
from .batch import Monomial, pull_back
from .operations import Map, assignment, feed_forward, guarded, map_of, postselection, reset, whole_gates
from .strings import IDENTITY, PauliString, PauliSum, combination, product, projector, spell, z_on

Known = Mapping[str, bool]  # bits that have the same value on every branch

_TRUE: PauliSum = {IDENTITY: -ONE}
_FALSE: PauliSum = {IDENTITY: ONE}


class Compiler:
    """Makes adjoints, given the column of each register."""

    def __init__(self, column_of: Mapping[str, int], budget: Budget) -> None:
        self.column_of = column_of
        self.budget = budget

    def compile(self, instructions: Iterable[Instruction]) -> Adjoint:
        """The adjoint of some instructions, with no bit known."""
        maps, _ = self.maps_of(instructions, {})
        return self.adjoint(maps)

    def maps_of(self, instructions: Iterable[Instruction], before: Known) -> tuple[list[Map], Known]:
        """The map of each operation, with the known bits put in, and the bits that are known afterwards."""
        known = dict(before)
        maps: list[Map] = []
        for instruction in instructions:
            sign = self._sign(instruction.condition, known)
            if sign != _FALSE:
                maps += self._instruction(instruction.operations, sign, known)
                _learn(instruction, known, certain=sign == _TRUE)
        return maps, known

    def adjoint(self, maps: Iterable[Map], zeroed: PauliString = 0) -> Adjoint:
        """Joins maps into an adjoint. The columns in `zeroed` start in |0>."""
        ordered = [*(reset(1 << slot) for slot in members(zeroed) if slot % 2), *maps]
        if any(isinstance(each, Stage) for each in ordered):
            ordered = list(_just_in_time(ordered))
        stages: list[Stage] = []
        for _, alike in groupby(ordered, type):
            run = list(alike)
            if monomials := [each for each in run if isinstance(each, Monomial)]:
                stages.append(Stage(union(each.mask for each in monomials), partial(pull_back, monomials)))
            stages += [each for each in run if isinstance(each, Stage)]
        return Adjoint(stages, self.budget)

    def _instruction(self, operations: Sequence[Operation], sign: PauliSum, known: Known) -> Iterator[Map]:
        """Yields the maps of operations under a condition f that has this `sign`, (-1)^f."""
        paulis = [op for op in operations if isinstance(op, Gate) and op.name in ("X", "Y", "Z")]
        if sign != _TRUE and len(sign) == 1 and len(paulis) == len(operations):
            yield from (feed_forward(sign, spell(gate.name, [self.column_of[gate.qubits[0]]])) for gate in paulis)
            return
        # The rotations of one gate are multiplied out together, since most of their terms cancel.
        splits = any(isinstance(operation, Rotation | Damping) for operation in operations)
        for group in _gates(operations) if splits else [operations]:
            maps = [self._map(operation, known) for operation in group]
            if sign == _TRUE and not (splits and len(group) > 1):
                yield from maps
            else:
                yield guarded(sign, self.adjoint(maps))

    def _map(self, operation: Operation, known: Known) -> Map:
        """The map of one operation."""
        assert not isinstance(operation, Tally), "a variant has no counters"
        if isinstance(operation, Postselect):
            return postselection(z_on(self.column_of[operation.bit]), bool(operation.value))
        if isinstance(operation, Assign):
            return assignment(self._sign(operation.value, known), z_on(self.column_of[operation.bit]))
        return map_of(operation, self.column_of)

    def _sign(self, condition: Condition, known: Known) -> PauliSum:
        """The operator (-1)^f of a condition f, as a sum of products of Zs."""
        if isinstance(condition, bool):
            return _TRUE if condition else _FALSE
        if isinstance(condition, Atom):
            [bit] = condition.names
            return self._sign(known[bit], known) if bit in known else {z_on(self.column_of[bit]): ONE}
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


def _gates(operations: Sequence[Operation]) -> list[list[Operation]]:
    """The operations of each of an instruction's gates."""
    return [[op] for op in operations] if all(len(op.qubits) == 1 for op in operations) else whole_gates(operations)


def _just_in_time(maps: Sequence[Map]) -> Iterator[Map]:
    """Yields the maps in another order: each right before the first that needs it.

    Pulled back in this order, the terms of one qubit's rotation merge or die before the next qubit's multiply them.
    """
    latest: dict[int, int] = {}
    needs = []
    for number, each in enumerate(maps):
        columns = {slot // 2 for slot in members(each.mask)}
        needs.append(sorted({latest[column] for column in columns if column in latest}, reverse=True))
        latest.update(dict.fromkeys(columns, number))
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
