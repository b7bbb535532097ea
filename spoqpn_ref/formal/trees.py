"""Programs as the kernel unfolds them (coq/Programs.v): a fork at each outcome that is written to a bit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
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
    """The end of one branch."""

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


class Tree:
    """The branches of a transition, given the variables that it needs. `mask` has the columns of its qubits."""

    def __init__(self, root: Fork, leaves: list[Leaf], mask: int) -> None:
        self.leaves = leaves
        self.all_leaves = (1 << len(leaves)) - 1
        self.silent_leaves = bitset(number for number, leaf in enumerate(leaves) if not leaf.label)
        self._root, self._mask = root, mask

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


class Trees:
    """Makes the trees of one transition. They share their forks, as most values do the same to the qubits."""

    def __init__(self, transition: Transition, compiler: Compiler) -> None:
        self.needs = sorted(_needs(transition))
        self._transition, self._compiler = transition, compiler
        self._mask = columns(compiler.column_of[qubit] for qubit in transition.program.qubits)
        # Each instruction, followed by its operations. Forks go by positions in this, as operations are slow to hash.
        self._lines: list[Instruction | Operation] = []
        for instruction in transition.program.instructions:
            self._lines += [instruction, *instruction.operations]
        self._tree, self._fork = cache(self._make_tree), cache(self._make_fork)

    def of(self, store: Store) -> Tree:
        """The tree for these values of the variables."""
        return self._tree(*map(store.__getitem__, self.needs))

    def _make_tree(self, *values: int) -> Tree:
        leaves: list[Leaf] = []
        try:
            return Tree(self._unfold(0, dict(zip(self.needs, values, strict=True)), leaves), leaves, self._mask)
        except RecursionError:  # hundreds of outcomes, one after another
            raise self._too_many_leaves() from None

    def _unfold(self, position: int, store: dict[str, int], leaves: list[Leaf]) -> Fork:
        """Runs the program from a position on, with both values of each recorded outcome, and adds the leaves."""
        done = []
        while position < len(self._lines):
            line = self._lines[position]
            if isinstance(line, Instruction):
                position += 0 if holds(line.condition, store) else len(line.operations)
            elif isinstance(line, Assign):
                store[line.bit] = holds(line.value, store)
            elif isinstance(line, Tally):
                store[line.bit] = _number(line.value, store)
            else:
                done.append(position)
                if line.bit:
                    outcomes = [self._unfold(position + 1, store | {line.bit: value}, leaves) for value in (0, 1)]
                    return self._fork(tuple(done), *outcomes)
            position += 1
        if len(leaves) == MAX_FORMAL_BRANCHES:
            raise self._too_many_leaves()
        leaves.append(Leaf(store, _label(self._transition, store)))
        return self._fork(tuple(done))

    def _make_fork(self, positions: tuple[int, ...], *outcomes: Fork) -> Fork:
        """The fork of these operations. If there are `outcomes`, they are those of the last one."""
        operations = [line for line in map(self._lines.__getitem__, positions) if not isinstance(line, Instruction)]
        unrecorded = [replace(each, bit=None) if isinstance(each, Measure) else each for each in operations]
        adjoint = self._compiler.compile([Instruction(tuple(each for each in unrecorded if each.qubits))])
        chances = [(self._chance(operations[-1], value), rest) for value, rest in enumerate(outcomes)]
        return Fork(sum(rest.size for rest in outcomes) or 1, adjoint, chances)

    def _chance(self, operation: Operation, value: int) -> PauliSum:
        """The operator whose expectation is the probability that a coin or a measurement gives this value."""
        if isinstance(operation, Coin):
            return {IDENTITY: operation.probability if value else 1 - operation.probability}
        assert isinstance(operation, Measure)
        qubits = map(self._compiler.column_of.__getitem__, operation.qubits)
        return projector({spell(operation.paulis, qubits): ONE}, value)

    def _too_many_leaves(self) -> LimitError:
        name = self._transition.name
        return LimitError(
            f"{f'transition {name}' if name else 'prepare'} writes its bits in more than {MAX_FORMAL_BRANCHES:,} "
            "ways, the most that --formal follows in one firing. Split it, or leave --formal out"
        )


def _needs(transition: Transition) -> set[str]:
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
    return needed | transition.label.reads - written


# The verifier has answered, so only a branch that cannot happen divides by 0. Any value does for it.


def holds(condition: Condition, store: Store) -> int:
    """1 if the condition holds, else 0."""
    try:
        return int(bool(evaluate(condition, lambda atom: store[atom.names[0]])))
    except InputError:
        return 0


def _number(expression: Expression, store: Store) -> int:
    try:
        return int(compute(expression, lambda atom: store[atom.names[0]]) or 0)
    except InputError:
        return 0


def _label(transition: Transition, store: Store) -> str:
    try:
        return transition.label.emit(store.__getitem__)
    except InputError:
        return ""
