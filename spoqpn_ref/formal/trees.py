"""Programs as the kernel unfolds them (coq/Programs.v): a fork at each outcome that is written to a bit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from ..bitsets import bitset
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


@dataclass(eq=False)
class Fork:
    """What a program does to the qubits up to its next recorded outcome, and after each value of that."""

    size: int  # its leaves
    adjoint: Adjoint
    outcomes: list[tuple[PauliSum, "Fork"]]  # each with its probability, as an operator
    images: dict[Leaves, dict[PauliString, PauliSum]] = field(default_factory=dict)  # kept at a tree's root

    def pull(self, leaves: Leaves, operators: list[PauliSum]) -> list[PauliSum]:
        """Each operator pulled back from the leaves of this set, in which its own come first."""
        sums: list[PauliSum] = [{} for _ in operators]
        if not leaves & (1 << self.size) - 1:
            return sums
        for chance, rest in self.outcomes:
            for result, pulled in zip(sums, rest.pull(leaves, operators), strict=True):
                add_all(result, product(chance, pulled))
            leaves >>= rest.size
        return self.adjoint.pull_each(sums if self.outcomes else operators)


class Forks:
    """Makes each fork once. The trees of a counter's values mostly do the same to the qubits, and share that work."""

    def __init__(self, compiler: Compiler) -> None:
        self.registers, self._compiler = compiler.registers, compiler
        self._made: dict[tuple[object, ...], Fork] = {}

    def of(self, operations: Sequence[Operation], outcomes: Sequence[Fork]) -> Fork:
        """If there are `outcomes`, they are those of the last operation."""
        key = *map(id, operations), *outcomes  # the model keeps the operations, which are slow to hash
        if key not in self._made:
            unrecorded = [replace(each, bit=None) if isinstance(each, Measure) else each for each in operations]
            quantum = Instruction(tuple(each for each in unrecorded if each.qubits))
            adjoint = self._compiler.adjoint(self._compiler.script([quantum], {}).maps)
            chances = [(self._chance(operations[-1], value), rest) for value, rest in enumerate(outcomes)]
            self._made[key] = Fork(sum(rest.size for rest in outcomes) or 1, adjoint, chances)
        return self._made[key]

    def _chance(self, operation: Operation, value: int) -> PauliSum:
        if isinstance(operation, Coin):
            return {IDENTITY: operation.probability if value else 1 - operation.probability}
        assert isinstance(operation, Measure)
        return projector({spell(operation.paulis, map(self.registers.__getitem__, operation.qubits)): ONE}, value)


class Tree:
    """The branches of a transition, given the variables that it needs."""

    def __init__(self, transition: Transition, store: Store, forks: Forks) -> None:
        self.leaves: list[Leaf] = []
        self._transition, self._forks = transition, forks
        try:
            self._root = self._unfold([], 0, dict(store))
        except RecursionError:  # hundreds of outcomes, one after another
            raise self._too_many_leaves() from None
        self._mask = columns(forks.registers[qubit] for qubit in transition.program.qubits)
        self.all_leaves = (1 << len(self.leaves)) - 1
        self.silent_leaves = bitset(number for number, leaf in enumerate(self.leaves) if not leaf.label)

    def pull(self, leaves: Leaves, operators: Sequence[PauliSum]) -> list[PauliSum]:
        """Each operator pulled back through the branches that end in these leaves."""
        images, mask = self._root.images.setdefault(leaves, {}), self._mask
        if new := sorted({string & mask for operator in operators for string in operator}.difference(images)):
            images.update(zip(new, self._root.pull(leaves, [{part: ONE} for part in new]), strict=True))
        pulled: list[PauliSum] = [{} for _ in operators]
        for operator, result in zip(operators, pulled, strict=True):
            for string, value in operator.items():
                for image, factor in images[string & mask].items():
                    add(result, string & ~mask | image, factor if value is ONE else value * factor)
        return pulled

    def probability(self, leaves: Leaves) -> PauliSum:
        """The operator whose expectation is the probability of ending in these leaves."""
        return {IDENTITY: ONE} if leaves == self.all_leaves else self.pull(leaves, [{IDENTITY: ONE}])[0]

    def _unfold(self, waiting: list[Operation], position: int, store: dict[str, int]) -> Fork:
        """Runs what is `waiting` of one instruction, the last first, and then the instructions from `position` on."""
        instructions = self._transition.program.instructions
        done: list[Operation] = []
        while waiting or position < len(instructions):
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
            else:
                done.append(operation)
                if bit := operation.bit:
                    return self._forks.of(done, [self._unfold([*waiting], position, store | {bit: x}) for x in (0, 1)])
        self._add_leaf(store)
        return self._forks.of(done, [])

    def _add_leaf(self, store: Store) -> None:
        if len(self.leaves) == MAX_FORMAL_BRANCHES:
            raise self._too_many_leaves()
        try:
            label = self._transition.label.emit(store.__getitem__)
        except InputError:
            label = ""
        self.leaves.append(Leaf(store, label))

    def _too_many_leaves(self) -> LimitError:
        name = self._transition.name
        return LimitError(
            f"{f'transition {name}' if name else 'prepare'} writes its bits in more than {MAX_FORMAL_BRANCHES:,} "
            "ways, the most that --formal follows in one firing. Split it, or leave --formal out"
        )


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
