"""A safe partially observed quantum Petri net, with its secret and the means to protect it."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from .conditions import Condition, bits_in
from .counters import Counter
from .labels import Label
from .pomset import Pomset
from .programs import Program
from .question import Question
from .records import Record


class Transition(Record):
    """A transition. `from`, `to`, `if` and `do` in a model's text are `consumes`, `produces`, `guard` and `program`."""

    name: str
    consumes: tuple[str, ...]
    produces: tuple[str, ...]
    guard: Condition
    program: Program
    label: Label
    weight: Fraction

    @cached_property
    def reads(self) -> frozenset[str]:
        """The bits and counters that its guard, program and label read."""
        return bits_in(self.guard) | self.program.reads | self.label.reads


class Mask(NamedTuple):
    """A program that a policy may apply to the attacker's qubits."""

    name: str
    program: Program
    cost: Fraction
    tunable: bool


class Architecture(NamedTuple):
    """The `enforce` table: the paper's controlled architecture."""

    controllable: tuple[tuple[str, Fraction], ...] = ()  # with costs, in the order of the model's transitions
    must_observe: tuple[Pomset, ...] = ()
    must_reach: tuple[tuple[str, Condition], ...] = ()  # with their texts
    masks: tuple[Mask, ...] = ()


class Source(Record):
    """The decoded text that a model was read from. A bundle carries it."""

    syntax: Literal["toml", "json"]
    text: str = field(repr=False)
    path: Path | None = None
    settings: tuple[tuple[str, object], ...] = ()  # the values given for constants, in place of the text's own


@dataclass(frozen=True)
class Model:
    """A net with its secret, its own question and what a repair may do. Made by `load`, `loads` or `build`."""

    name: str
    places: tuple[str, ...]
    marked: tuple[str, ...]
    qubits: tuple[str, ...]
    bits: tuple[str, ...]
    prepare: Program
    attacker: tuple[str, ...]  # qubits and bits
    secret: Condition  # False if it has none
    secret_text: str  # and then empty
    transitions: tuple[Transition, ...]
    question: Question  # the `verify` table
    architecture: Architecture
    source: Source = field(compare=False)
    counters: tuple[Counter, ...] = ()
    constants: tuple[tuple[str, Fraction], ...] = field(default=(), compare=False)  # all of them, as set
    least_format: int = field(default=1, compare=False)  # of a bundle that may hold its text
    warnings: tuple[str, ...] = field(default=(), compare=False)  # its own `# warning:` lines, which an import writes

    @property
    def has_secret(self) -> bool:
        return bool(self.secret_text)

    @property
    def attacker_holds_bits(self) -> bool:
        return not set(self.attacker).isdisjoint(self.bits)

    @property
    def programs(self) -> tuple[Program, ...]:
        """Those of `prepare`, the transitions and the masks."""
        return (self.prepare, *(part.program for part in self.transitions + self.architecture.masks))

    @cached_property
    def stabilizer(self) -> bool:
        """Whether no program, a mask's included, has a damping or a rotation that is not Clifford."""
        return all(program.stabilizer for program in self.programs if program.instructions)
