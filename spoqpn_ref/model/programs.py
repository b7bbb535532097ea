"""Programs. An instruction with repeated targets is a sequence of operations under one condition."""

from dataclasses import field
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, NamedTuple

from .conditions import Condition, Expression, bits_in
from .records import Record


class Errors(tuple[tuple[str, Fraction], ...]):
    """The letters of each Pauli error, with its probability."""

    def __hash__(self) -> int:
        return hash((self[0], self[-1]))  # a fraction is slow to hash, and two tell most channels apart


class _WithoutResult(Record):
    """An operation that writes no bit."""

    bit: ClassVar[None] = None


class _Classical(Record):
    """An operation on no qubit."""

    qubits: ClassVar[tuple[str, ...]] = ()


class Gate(_WithoutResult):
    """A Clifford gate, by Stim's own name, never an alias."""

    name: str
    qubits: tuple[str, ...]


class Measure(Record):
    """Measures the product of `paulis` on `qubits`. Outcome 0 is the eigenvalue +1."""

    paulis: str
    qubits: tuple[str, ...]
    bit: str | None


class Reset(_WithoutResult):
    """Prepares its one qubit anew, in the +1 eigenstate of `basis`."""

    basis: str
    qubits: tuple[str, ...]


class PauliNoise(_WithoutResult):
    """Outcome i applies the letters of `errors[i]`, with the probability beside them. Outcome 0 is the identity."""

    errors: Errors
    qubits: tuple[str, ...]


class Mix(_WithoutResult):
    """Outcome 1 replaces the qubits by the maximally mixed state; outcome 0 leaves them."""

    probability: Fraction
    qubits: tuple[str, ...]


class Coin(_Classical):
    """The outcome is the bit's new value."""

    probability: Fraction
    bit: str


class Assign(_Classical):
    """`SET` of a bit. It has one outcome."""

    value: Condition
    bit: str


class Tally(_Classical):
    """`SET` of a counter, whose name is `bit`. It has one outcome."""

    value: Expression
    bit: str


class Angle(NamedTuple):
    """The signed squares of an angle's cosine and sine: -1/2 stands for -√(1/2)."""

    signed_cos2: Fraction
    signed_sin2: Fraction


class Rotation(_WithoutResult):
    """exp(-iθP/2), where P is the product of `paulis` on `qubits`. θ is no multiple of π/2: those are Gates."""

    paulis: str
    qubits: tuple[str, ...]
    angle: Angle


class Damping(_WithoutResult):
    """Its one qubit decays from |1> to |0> with this probability. It has one outcome."""

    probability: Fraction
    qubits: tuple[str, ...]


Toss = Measure | PauliNoise | Mix | Coin  # the operations that have several outcomes
Assignment = Assign | Tally
Operation = Gate | Reset | Rotation | Damping | Toss | Assignment


class Instruction(Record):
    """Operations under one condition, which is evaluated once, before the first of them."""

    operations: tuple[Operation, ...]
    condition: Condition = True
    name: str = field(default="", compare=False)  # as written, in capitals


class Program(Record):
    """A sequence of instructions. Its sets of names go by its text, whatever is executed."""

    instructions: tuple[Instruction, ...] = ()
    text: str = ""

    @cached_property
    def operations(self) -> tuple[Operation, ...]:
        return tuple([operation for instruction in self.instructions for operation in instruction.operations])

    @cached_property
    def stabilizer(self) -> bool:
        """Whether it takes mixtures of stabilizer states to such mixtures."""
        return {Rotation, Damping}.isdisjoint(map(type, self.operations))

    @cached_property
    def qubits(self) -> frozenset[str]:
        return frozenset([qubit for operation in self.operations for qubit in operation.qubits])

    @cached_property
    def reads(self) -> frozenset[str]:
        """The bits and counters in its conditions, and in what it assigns."""
        conditions = [each.condition for each in self.instructions if each.condition is not True]
        values = [operation.value for operation in self.operations if isinstance(operation, Assignment)]
        return frozenset().union(*map(bits_in, conditions + values))

    @cached_property
    def writes(self) -> frozenset[str]:
        """The bits and counters that it may set."""
        return frozenset([operation.bit for operation in self.operations if operation.bit])
