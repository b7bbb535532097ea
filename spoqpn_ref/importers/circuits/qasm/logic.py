"""Values that depend on measurements: conditions in the model's syntax, and bit vectors made of them."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from ....errors import LimitError

Bit = bool | str  # a constant, or a condition
VectorKind = Literal["bit", "uint", "int"]

_MAX_CONDITION = 100_000  # characters


class BitVector(NamedTuple):
    """A register of bits, or an integer of a fixed width. The lowest bit comes first."""

    bits: tuple[Bit, ...]
    kind: VectorKind = "bit"

    @staticmethod
    def of(number: int, width: int, kind: VectorKind = "bit") -> "BitVector":
        """The number's lowest bits, in two's complement."""
        return BitVector(tuple(bool(number >> place & 1) for place in range(width)), kind)

    @property
    def signed(self) -> bool:
        return self.kind == "int"

    def resized(self, width: int) -> tuple[Bit, ...]:
        """The bits, cut or extended to this width."""
        return (*self.bits, *[self.signed and self.bits[-1]] * (width - len(self.bits)))[:width]

    def constant(self) -> int | None:
        """The number, or None if it depends on a bit of the model."""
        if not all(isinstance(bit, bool) for bit in self.bits):
            return None
        value = sum(1 << place for place, bit in enumerate(self.bits) if bit)
        return value - (1 << len(self.bits)) if self.signed and self.bits[-1] else value


def negation(bit: Bit) -> Bit:
    if isinstance(bit, bool):
        return not bit
    return bit.removeprefix("not ") if bit.startswith("not ") else f"not {bit}"


def all_of(bits: Iterable[Bit]) -> Bit:
    """The conjunction of the bits, without those that are constant or repeated."""
    distinct = dict.fromkeys(bits)
    return False if False in distinct else _joined("and", distinct) or True


def any_of(bits: Iterable[Bit]) -> Bit:
    """The disjunction of the bits, likewise."""
    distinct = dict.fromkeys(bits)
    return True if True in distinct else _joined("or", distinct) or False


def parity(bits: Iterable[Bit]) -> Bit:
    """The xor of the bits."""
    terms = list(bits)
    varying = _joined("xor", terms) or False
    return negation(varying) if terms.count(True) % 2 else varying


def equal(a: BitVector, b: BitVector) -> Bit:
    """The condition that a and b are the same number."""
    return all_of(negation(parity(pair)) for pair in _aligned(a, b))


def less(a: BitVector, b: BitVector) -> Bit:
    """The condition that a is below b."""
    *lower, sign = _aligned(a, b)
    result: Bit = False
    for x, y in (*lower, sign[::-1]):
        result = any_of((all_of((negation(x), y)), all_of((any_of((negation(x), y)), result))))
    return result


def names_in(bit: Bit) -> set[str]:
    """The model's bits that a condition reads."""
    return set() if isinstance(bit, bool) else set(re.findall(r"[^ ()]+", bit)) - {"not", "and", "or", "xor"}


def spelled(bit: Bit) -> str:
    """A condition as the model's text, without outer parentheses."""
    if isinstance(bit, bool):
        return str(bit).lower()
    return bit[1:-1] if bit.startswith("(") else bit


def _aligned(a: BitVector, b: BitVector) -> list[tuple[Bit, Bit]]:
    """The bits of both, pair by pair at one width. The last pair is the signs."""
    width = max(len(a.bits), len(b.bits)) + 1
    return list(zip(a.resized(width), b.resized(width), strict=True))


def _joined(connective: str, bits: Iterable[Bit]) -> str:
    """Joins the bits that are not constant. Several are put in parentheses, so any condition can be an operand."""
    terms = [bit for bit in bits if isinstance(bit, str)]
    text = f" {connective} ".join(terms)
    if len(text) > _MAX_CONDITION:
        raise LimitError(f"a condition would be longer than {_MAX_CONDITION:,} characters; compare fewer bits")
    return f"({text})" if len(terms) > 1 else text
