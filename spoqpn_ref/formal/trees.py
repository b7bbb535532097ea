"""Programs as the kernel unfolds them (coq/Programs.v): a fork at each outcome that is written to a bit."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..bitsets import union
from ..errors import InputError, LimitError
from ..explore.linear import ONE, add, add_all
from ..limits import MAX_FORMAL_BRANCHES
from ..model.conditions import Condition, Expression, bits_in, compute, evaluate
from ..model.net import Transition
from ..model.programs import Assign, Coin, Instruction, Measure, Operation, Tally
from ..pullback.adjoints import Adjoint
from ..pullback.compiler import Compiler
from ..pullback.strings import IDENTITY, PauliString, PauliSum, product, projector, spell
from ..quantum.pauli import columns

Store = Mapping[str, int]  # bits and counters
Leaves = int  # a set of the leaves of a tree


class Leaf(NamedTuple):
    store: Store  # at least what the program has written
    label: str


class _Fork(NamedTuple):
    """What a program does up to its next recorded outcome, and what follows each value of that."""

    leaves: Leaves
    adjoint: Adjoint
    outcomes: list[tuple[PauliSum, "_Fork"]]  # each with its probability, as an operator


class Tree:
    """The branches of a transition, given the variables that it needs."""

    def __init__(self, transition: Transition, store: Store, compiler: Compiler) -> None:
        self.leaves: list[Leaf] = []
        self._transition, self._compiler = transition, compiler
        self._root = self._unfold((), 0, dict(store))
        self._mask = columns(compiler.registers[qubit] for qubit in transition.program.qubits)
        self._images: dict[Leaves, dict[PauliString, PauliSum]] = {}
        self.all_leaves = self._root.leaves
        self.silent_leaves = union(1 << i for i, leaf in enumerate(self.leaves) if not leaf.label)

    def pull(self, leaves: Leaves, operators: Sequence[PauliSum]) -> list[PauliSum]:
        """Each operator pulled back through the branches that end in these leaves."""
        images, mask = self._images.setdefault(leaves, {}), self._mask
        if new := sorted({string & mask for operator in operators for string in operator}.difference(images)):
            images.update(zip(new, _pull(self._root, leaves, [{part: ONE} for part in new]), strict=True))
        pulled: list[PauliSum] = [{} for _ in operators]
        for operator, result in zip(operators, pulled, strict=True):
            for string, value in operator.items():
                for image, factor in images[string & mask].items():
                    add(result, string & ~mask | image, factor if value is ONE else value * factor)
        return pulled

    def probability(self, leaves: Leaves) -> PauliSum:
        """The operator whose expectation is the probability of ending in these leaves."""
        return {IDENTITY: ONE} if leaves == self.all_leaves else self.pull(leaves, [{IDENTITY: ONE}])[0]

    def _unfold(self, begun: Sequence[Operation], position: int, store: dict[str, int]) -> _Fork:
        """Runs what is left of one instruction, and then those from `position` on."""
        first, instructions = len(self.leaves), self._transition.program.instructions
        quantum: list[Operation] = []
        outcomes: list[tuple[PauliSum, _Fork]] = []
        waiting = list(reversed(begun))
        while not outcomes and (waiting or position < len(instructions)):
            if not waiting:
                if holds(instructions[position].condition, store):
                    waiting = list(reversed(instructions[position].operations))
                position += 1
                continue
            operation = waiting.pop()
            if isinstance(operation, Assign):
                store[operation.bit] = holds(operation.value, store)
            elif isinstance(operation, Tally):
                store[operation.bit] = _number(operation.value, store)
            elif isinstance(operation, Coin | Measure) and operation.bit:
                if isinstance(operation, Measure):
                    quantum.append(Measure(operation.paulis, operation.qubits, None))
                for value in 0, 1:
                    rest = self._unfold(waiting[::-1], position, store | {operation.bit: value})
                    outcomes.append((self._chance(operation, value), rest))
            else:
                quantum.append(operation)
        if not outcomes:
            self._add_leaf(store)
        maps = self._compiler.script([Instruction(tuple(quantum))], {}).maps
        return _Fork((1 << len(self.leaves)) - (1 << first), self._compiler.adjoint(maps), outcomes)

    def _add_leaf(self, store: Store) -> None:
        if len(self.leaves) == MAX_FORMAL_BRANCHES:
            name = self._transition.name
            raise LimitError(
                f"{f'transition {name}' if name else 'prepare'} writes its bits in more than {MAX_FORMAL_BRANCHES:,} "
                "ways, the most that --formal follows in one firing. Split it, or leave --formal out"
            )
        try:
            label = self._transition.label.emit(store.__getitem__)
        except InputError:
            label = ""
        self.leaves.append(Leaf(store, label))

    def _chance(self, operation: Coin | Measure, value: int) -> PauliSum:
        if isinstance(operation, Coin):
            return {IDENTITY: operation.probability if value else 1 - operation.probability}
        qubits = [self._compiler.registers[qubit] for qubit in operation.qubits]
        return projector({spell(operation.paulis, qubits): ONE}, value)


def _pull(fork: _Fork, leaves: Leaves, operators: list[PauliSum]) -> list[PauliSum]:
    if fork.outcomes:
        sums: list[PauliSum] = [{} for _ in operators]
        for chance, rest in fork.outcomes:
            if rest.leaves & leaves:
                for result, pulled in zip(sums, _pull(rest, leaves, operators), strict=True):
                    add_all(result, product(chance, pulled))
        operators = sums
    return fork.adjoint.pull_each(operators) if fork.leaves & leaves else [{} for _ in operators]


def needs(transition: Transition) -> frozenset[str]:
    """The variables that its program or its label may read before the program has surely written them."""
    needed: set[str] = set()
    written: set[str] = set()
    for instruction in transition.program.instructions:
        needed |= bits_in(instruction.condition) - written
        for operation in instruction.operations:
            if isinstance(operation, Assign | Tally):
                needed |= bits_in(operation.value) - written
            if operation.bit and instruction.condition is True:
                written.add(operation.bit)
    return frozenset(needed | transition.label.reads - written)


# The verifier has answered, so only a branch that cannot happen divides by 0. Any value does for it.


def holds(condition: Condition, store: Store) -> int:
    try:
        return int(bool(evaluate(condition, lambda atom: store[atom.names[0]])))
    except InputError:
        return 0


def _number(expression: Expression, store: Store) -> int:
    try:
        return int(compute(expression, lambda atom: store[atom.names[0]]) or Fraction(0))
    except InputError:
        return 0
