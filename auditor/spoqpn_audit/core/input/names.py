"""The names that a model declares, as the bits of an int.

A set of names is an int. Qubit q has bits 2q and 2q + 1, as in a Pauli string. Above the qubits each bit has one bit,
each counter its binary digits, and each place and each `fired(...)` one more. So one int of *values* says what the
bits and counters hold, which places are marked and what has fired. Sets of transitions are ints too, with a numbering
of their own.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..bitsets import union
from ..budget import spend
from ..errors import require


class Counter(NamedTuple):
    """An integer in a range. Its distance from `lower` is stored in the values, from the bit `shift` up."""

    name: str
    lower: int
    upper: int
    shift: int

    @property
    def digits(self) -> int:
        """How many bits of the values it takes. Even a range of one value has one, by which it is read and written."""
        return max(1, (self.upper - self.lower).bit_length())

    @property
    def mask(self) -> int:
        """The set of those bits."""
        return (1 << self.digits) - 1 << self.shift

    def read(self, values: int) -> int:
        """Its value."""
        return self.lower + (values >> self.shift & (1 << self.digits) - 1)

    def encoded(self, value: int | Fraction | None) -> int | None:
        """The bits that stand for a value, or None if that is no integer of the range."""
        if value is None or value.denominator != 1 or not self.lower <= value <= self.upper:
            return None
        return value.numerator - self.lower << self.shift


class Names:
    """The position of each name, by its kind. `ranges` is None for a format that knows no arithmetic."""

    def __init__(
        self,
        qubits: Sequence[str | None],
        bits: list[str],
        places: list[str],
        transitions: list[str],
        ranges: dict[str, tuple[int, int]] | None = None,
    ) -> None:
        """Numbers the names. A qubit that is None has a number, but no name by which anything could touch it."""
        first_bit = 2 * len(qubits)
        first_place = first_counter = first_bit + len(bits)
        self.has_arithmetic = ranges is not None
        self.counters: dict[str, Counter] = {}
        for name, (lower, upper) in (ranges or {}).items():
            self.counters[name] = Counter(name, lower, upper, first_place)
            first_place += self.counters[name].digits
        self.width = first_place + len(places)
        self.positions = {
            "qubit": {name: 2 * i for i, name in enumerate(qubits) if name is not None},
            "bit": {name: i for i, name in enumerate(bits, first_bit)},
            "counter": {name: counter.shift for name, counter in self.counters.items()},
            "place": {name: i for i, name in enumerate(places, first_place)},
            "transition": {name: i for i, name in enumerate(transitions)},
        }
        self.qubits = (1 << first_bit) - 1
        self.bits = (1 << first_place) - (1 << first_bit)  # the counters' digits too
        self.counted = (1 << first_place) - (1 << first_counter)  # those alone
        self.places = (1 << self.width) - (1 << first_place)
        self.facts: dict[int, int] = {}  # from the transitions of a fired(...) to its bit

    def kind(self, name: str) -> str | None:
        """Whether it is a qubit, a bit, a counter or a place. These share one name space."""
        return next((kind for kind in ("qubit", "bit", "counter", "place") if name in self.positions[kind]), None)

    def position(self, kind: str, name: str, where: str) -> int:
        """The lowest bit of a name, which must be of this kind."""
        require(name in self.positions[kind], "model", where, f"{name!r} is not a {kind}")
        return self.positions[kind][name]

    def find(self, kind: str, name: str, where: str) -> int:
        """The set of this one name."""
        position = self.position(kind, name, where)
        spend(5 + position // 10_000, "the model's names", memory=300 + position // (2 if kind == "qubit" else 8))
        return self.counters[name].mask if kind == "counter" else (3 if kind == "qubit" else 1) << position

    def mask(self, kind: str, names: Iterable[str], where: str) -> int:
        """The set of these names."""
        return union(self.find(kind, name, where) for name in names)

    def counter(self, name: str, where: str) -> Counter:
        """A counter, or a bit as a counter from 0 to 1."""
        return self.counters.get(name) or Counter(name, 0, 1, self.position("bit", name, where))
