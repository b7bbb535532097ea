"""The operations that a run of the program leaves, each with the condition under which it happens."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from sympy import Expr

from ....errors import LimitError
from ...names import Namer, identifiers
from ..convert import PLACES
from .logic import Bit, all_of, names_in, negation

MAX_STEPS = 500_000  # statements run, gates expanded and operations written


@dataclass(frozen=True)
class TapeEntry:
    """An instruction of the model. One with an angle is a rotation, and its name is the letters of its axis."""

    name: str
    qubits: tuple[str, ...] = ()
    angle: Expr | None = None
    value: Bit = False  # of a SET
    bit: str = ""  # that it writes
    condition: Bit = True

    @property
    def reads(self) -> set[str]:
        """The bits in its value and its condition."""
        return names_in(self.value) | names_in(self.condition)


class SharedNames:
    """The model's names, which both circuits share: `q[3]` is `q_3`."""

    def __init__(self) -> None:
        self._namer = Namer(PLACES)
        self._shared: dict[tuple[str, str], str] = {}

    def shared(self, kind: str, spelling: str) -> str:
        """The name of a qubit or a global bit, which is the same in both circuits."""
        if (kind, spelling) not in self._shared:
            self._shared[kind, spelling] = self.fresh(spelling)
        return self._shared[kind, spelling]

    def fresh(self, spelling: str) -> str:
        """A name that nothing else has."""
        return self._namer.fresh(identifiers([spelling], "q")[0])


@dataclass
class Guard:
    """The condition of an `if`. It is given a bit of its own if the body overwrites what it reads."""

    condition: Bit


class Tape:
    """What one circuit does, with its warnings and the count of the work that it took to find that out."""

    def __init__(self, names: SharedNames) -> None:
        self.names = names
        self.operations: list[TapeEntry] = []
        self.ancillas: list[str] = []
        self.warnings: dict[str, None] = {}
        self._guards: list[tuple[Guard, bool]] = []
        self._steps = 0

    @property
    def depth(self) -> int:
        """How many conditions on results are in force."""
        return len(self._guards)

    def warn(self, warning: str) -> None:
        self.warnings[warning] = None

    def spend(self, steps: int = 1) -> None:
        """Counts work against the limit."""
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise LimitError(f"takes more than {MAX_STEPS:,} steps once loops and gates are unrolled; use fewer rounds")

    @contextmanager
    def under(self, guard: Guard, holds: bool = True) -> Iterator[None]:
        """Puts the operations added meanwhile under the guard's condition, or under its negation."""
        self._guards.append((guard, holds))
        try:
            yield
        finally:
            self._guards.pop()

    def tests(self, bit: str) -> bool:
        """Whether a condition in force reads this bit."""
        return any(bit in names_in(guard.condition) for guard, _ in self._guards)

    def add(self, name: str, *qubits: str, angle: Expr | None = None, value: Bit = False, bit: str = "") -> None:
        """Appends an operation, under the conditions in force."""
        self.spend()
        for guard, _ in self._guards:
            if bit in names_in(guard.condition):
                kept = self.names.fresh("taken")
                self.operations.append(TapeEntry("SET", value=guard.condition, bit=kept))
                guard.condition = kept
        condition = all_of(guard.condition if holds else negation(guard.condition) for guard, holds in self._guards)
        self.operations.append(TapeEntry(name, qubits, angle, value, bit, condition))

    def assign(self, bits: Sequence[str], values: Sequence[Bit]) -> None:
        """Sets the bits all at once: a value may read a bit that an earlier one replaces."""
        if len(bits) > 1 and any(names_in(value).intersection(bits) for value in values):
            values = self.copy("kept", values)
        for bit, value in zip(bits, values, strict=True):
            self.add("SET", value=value, bit=bit)

    def copy(self, stem: str, values: Sequence[Bit]) -> tuple[Bit, ...]:
        """The values, each in a new bit unless it is constant."""
        copies = {value: self.names.fresh(stem) for value in dict.fromkeys(values) if isinstance(value, str)}
        for value, bit in copies.items():
            self.add("SET", value=value, bit=bit)
        return tuple(copies[value] if isinstance(value, str) else value for value in values)

    def ancilla(self, index: int) -> str:
        """A qubit that is |0> between gates."""
        if index == len(self.ancillas):
            self.ancillas.append(self.names.shared("ancilla", f"ancilla[{index}]"))
        return self.ancillas[index]
