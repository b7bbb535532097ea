"""Where each qubit, bit and counter is kept."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from ..errors import InputError
from ..model.conditions import Condition, compute, evaluate
from ..model.counters import Counter
from ..model.programs import Tally
from ..model.runs import Setting
from ..rationals import to_text


def digits(counter: Counter) -> int:
    """How many binary digits a counter takes."""
    return max(1, (counter.high - counter.low).bit_length())


class Registers(NamedTuple):
    """The number of each qubit, and the position of each bit and counter in the int that is called `bits`.

    A counter is kept as the binary digits of its value less its lower end, from its position up.
    """

    qubits: Mapping[str, int]
    bits: Mapping[str, int]
    counters: Mapping[str, Counter] = MappingProxyType({})

    def mask(self, name: str) -> int:
        """The digits of a bit or a counter."""
        return (
            (1 << digits(self.counters[name])) - 1 << self.bits[name] if name in self.counters else 1 << self.bits[name]
        )

    def value(self, name: str, bits: int) -> int:
        """Reads a bit or a counter."""
        if name in self.counters:
            return ((bits & self.mask(name)) >> self.bits[name]) + self.counters[name].low
        return bits >> self.bits[name] & 1

    def spell(self, settings: Iterable[int]) -> str:
        """The text of an edge of the paulis engine: the digits of each value that it sets, lowest first."""
        digits_of = []
        for setting in settings:
            assert isinstance(setting, Setting)
            counter = self.counters.get(setting.bit)
            digits_of.append(f"{setting - counter.low:0{digits(counter)}b}"[::-1] if counter else "01"[setting])
        return "".join(digits_of)

    def holds(self, condition: Condition, bits: int) -> bool:
        """Evaluates a condition on bits and counters."""
        return bool(evaluate(condition, lambda atom: self.value(atom.names[0], bits)))

    def after(self, tally: Tally, bits: int) -> int:
        """The bits after a counter has been set. A value outside its range is bad input."""
        name, low, high = self.counters[tally.bit]
        value = compute(tally.value, lambda atom: self.value(atom.names[0], bits))
        assert value is not None
        if value.denominator != 1 or not low <= value <= high:
            raise InputError(f"counter {name} would be {to_text(value)}, which is outside its range {low}..{high}")
        return bits & ~self.mask(name) | int(value) - low << self.bits[name]
