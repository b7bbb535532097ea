"""A program as a quantum instrument: from bits and a state to its branches."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import groupby

from ..model.conditions import Condition
from ..model.programs import (
    Assign,
    Coin,
    Damping,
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
from . import stabilizers
from .clifford import Clifford
from .mixtures import Action, Branch, check_outcomes, merge
from .pauli import columns, from_letters
from .registers import Registers as Registers
from .stabilizers import Group

CERTAIN = Fraction(1)
_HALF = Fraction(1, 2)
_MANY = 64  # branches
_error = lru_cache(maxsize=4096)(from_letters)

Wanted = tuple[int, int]  # some bits, and those of them that should be 1
_Step = tuple[Operation, Action]  # a run of gates is one, and stands by its first


class Postselect(Assign):
    """Keeps only the branches in which the bit already has this value: the others get the probability 0.

    No model has it. The paulis engine uses it to take the cases of a bit that a counter depends on one at a time.
    """


class Instrument:
    """A stabilizer program, ready to run. `where` names it in a refusal."""

    def __init__(self, program: Program, registers: Registers, where: str) -> None:
        self._program = program
        self._registers = registers
        self.where = where

    def branches(self, bits: int, group: Group) -> list[Branch]:
        """The branches of positive probability, merged, in the lexicographic order of their outcomes."""
        branches: list[Branch] = [((bits, group), CERTAIN, ())]
        for condition, steps in self._blocks:
            if condition is True:
                branches = self._run(steps, branches)
            else:
                branches = merge(self._run_if(condition, steps, branches), self.where)
        return branches

    def first_branch(
        self, bits: int, group: Group, wanted: Wanted = (0, 0)
    ) -> Iterator[tuple[Operation, Action, Branch]]:
        """Yields each operation that is executed with its first outcome, unless the other writes a wanted value."""
        for condition, steps in self._blocks:
            if self._registers.holds(condition, bits):
                for operation, action in steps:
                    branch = next(branches := iter(action(bits, group)))
                    if wanted[0] and isinstance(operation, Measure | Coin):
                        branch = min([branch, *branches], key=lambda each: each[0][0] & wanted[0] ^ wanted[1])
                    (bits, group), _, _ = branch
                    yield operation, action, branch

    def _run(self, steps: list[_Step], branches: list[Branch]) -> list[Branch]:
        """Takes some branches through unconditional operations."""
        for done, (_, action) in enumerate(steps):
            if len(branches) > _MANY:
                return self._run_many(steps[done:], branches)
            branches = list(_extend(branches, action))
            if len(branches) > 1:
                branches = merge(branches, self.where)
        return branches

    def _run_many(self, steps: list[_Step], branches: list[Branch]) -> list[Branch]:
        """The same for many branches."""
        from .ensembles import Ensemble  # which most models never need

        ensemble = Ensemble(branches)
        for operation, action in steps:
            ensemble.apply(operation, action)
            check_outcomes(len(ensemble), self.where)
        return ensemble.branches()

    def _run_if(self, condition: Condition, steps: list[_Step], branches: list[Branch]) -> Iterator[Branch]:
        """The same for those branches in which a condition holds; the others stay as they are."""
        for branch in branches:
            (bits, _), _, _ = branch
            yield from self._run(steps, [branch]) if self._registers.holds(condition, bits) else [branch]

    @cached_property
    def _blocks(self) -> list[tuple[Condition, list[_Step]]]:
        """The program in blocks: each conditional instruction alone, as its condition is evaluated once."""
        blocks: list[tuple[Condition, list[Operation]]] = []
        for instruction in self._program.instructions:
            if instruction.condition is True and blocks and blocks[-1][0] is True:
                blocks[-1][1].extend(instruction.operations)
            else:
                blocks.append((instruction.condition, list(instruction.operations)))
        return [(condition, list(_compile(operations, self._registers))) for condition, operations in blocks]


def _extend(branches: list[Branch], action: Action) -> Iterator[Branch]:
    """Yields each branch followed by each outcome of one operation."""
    for memory, so_far, earlier in branches:
        for after, chance, outcome in action(*memory):
            product = so_far if chance is CERTAIN else chance if so_far is CERTAIN else so_far * chance
            yield after, product, earlier + outcome


def _compile(operations: list[Operation], registers: Registers) -> Iterator[_Step]:
    """Yields each operation with its action. Gates in a row become one."""
    for _, alike in groupby(operations, type):
        run = list(alike)
        if gates := [operation for operation in run if isinstance(operation, Gate)]:
            yield gates[0], _unitary(Clifford(gates, registers.qubits))
        for operation in run:
            assert not isinstance(operation, Rotation | Damping), "these are for the paulis engine"
            if not isinstance(operation, Gate):
                yield operation, _action(operation, registers)


def _unitary(clifford: Clifford) -> Action:
    """The action of Clifford gates."""
    return lambda bits, group: [((bits, clifford.apply(group)), CERTAIN, ())]


def _action(operation: Measure | Reset | PauliNoise | Mix | Coin | Assign | Tally, registers: Registers) -> Action:
    """The action of an operation: from bits and a state to its outcomes, each with its probability."""
    qubits = [registers.qubits[name] for name in operation.qubits]
    target = 1 << registers.bits[operation.bit] if operation.bit else 0

    def store(bits: int, value: int) -> int:
        return bits | target if value else bits & ~target

    match operation:
        case Measure(paulis=letters):
            observable = from_letters(letters, qubits)

            def measure(bits: int, group: Group) -> list[Branch]:
                results = stabilizers.measure(group, observable)
                chance = _HALF if len(results) == 2 else CERTAIN
                return [((store(bits, result), after), chance, (result,)) for result, after in results]

            return measure
        case Reset(basis=basis):
            fresh, old = from_letters(basis, qubits), columns(qubits)
            return lambda bits, group: [
                ((bits, tuple(sorted([*stabilizers.trace_out(group, old), fresh]))), CERTAIN, ())
            ]
        case PauliNoise():
            errors, targets = [(i, letters, p) for i, (letters, p) in enumerate(operation.errors) if p], tuple(qubits)
            return lambda bits, group: (
                ((bits, stabilizers.conjugate(group, _error(letters, targets))), p, (i,)) for i, letters, p in errors
            )
        case Mix(probability=probability):
            lost, tosses = columns(qubits), _tosses(probability)
            return lambda bits, group: [
                ((bits, stabilizers.trace_out(group, lost) if hit else group), p, (hit,)) for hit, p in tosses
            ]
        case Coin(probability=probability):
            tosses = _tosses(probability)
            return lambda bits, group: [((store(bits, hit), group), p, (hit,)) for hit, p in tosses]
        case Tally():
            return lambda bits, group: [((registers.after(operation, bits), group), CERTAIN, ())]
        case Postselect(value=value):
            return lambda bits, group: [((bits, group), Fraction(bool(bits & target) == value), ())]
        case Assign(value=value):
            return lambda bits, group: [((store(bits, registers.holds(value, bits)), group), CERTAIN, ())]


def _tosses(probability: Fraction) -> list[tuple[int, Fraction]]:
    """The results of a coin that are possible, with their probabilities."""
    return [(hit, p) for hit, p in enumerate([1 - probability, probability]) if p]
