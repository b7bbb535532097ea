"""Pulling many Pauli strings back at once, through operations that send a string to one string times a number.

An operation touches only a few registers, so thousands of strings fall into a few groups by their letters there. It is
worked out once for each group. To find and change a group at once, a batch is kept transposed, as in Stim's frame
simulator: for each *slot*, the x or the z of a register, it has one int whose bit i belongs to string i.

    string 0: XI, string 1: ZX, string 2: XZ      are kept as      x0: 0b101, z0: 0b010, x1: 0b010, z1: 0b100
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import prod
from typing import NamedTuple

from ..bitsets import members, union
from ..explore.linear import ONE
from .strings import IDENTITY, Image, PauliString

Multiple = tuple[PauliString, Fraction | int]  # a string times a number, which may be 0
_Rows = int  # a set of the batch's strings

_BATCH = 4**7  # strings, which bounds the memory that transposing takes
_FEW = 16  # groups, which is all that two registers make


class Monomial(NamedTuple):
    """A map that touches only the slots of `mask`, keeps the identity, and sends any other string there to one term.

    A wide one would make a group of every string, so it tells their `kind`. Two strings of one kind get the same change
    and the same factor, and stay of one kind if both get the same letters on further registers.
    """

    mask: PauliString
    pull: Callable[[PauliString], Multiple]
    kind: Callable[[PauliString], Hashable] = int


def pull_back(maps: Sequence[Monomial], strings: Sequence[PauliString]) -> Iterator[Image]:
    """Yields the image of each string under some maps, which come in the order of the program."""
    for first in range(0, len(strings), _BATCH):
        batch = _Batch(strings[first : first + _BATCH])
        for each in reversed(maps):
            batch.apply(each)
            if not batch.alive:
                break
        yield from batch.images()


class _Batch:
    """Pauli strings on their way back through a program, each with a sign and with powers of noise factors.

    A string that is sent to 0 leaves `alive`, and what is kept for it means nothing from then on.
    """

    def __init__(self, strings: Sequence[PauliString]) -> None:
        self._size = len(strings)
        self._slots = _transpose(dict(enumerate(strings)))
        self._touched = union(strings)  # the other slots are still empty
        self._negative: _Rows = 0
        self._exponents: dict[Fraction | int, list[_Rows]] = defaultdict(list)  # in binary, lowest digit first
        self.alive: _Rows = (1 << len(strings)) - 1

    def apply(self, monomial: Monomial) -> None:
        """Pulls all the strings back through one map."""
        for part, rows in self._groups(monomial).items():
            image, factor = monomial.pull(part)
            self._touched |= image
            for slot in members(part ^ image):
                self._slots[slot] ^= rows
            if not factor:
                self.alive ^= rows
            elif factor == -1:
                self._negative ^= rows
            elif factor != 1:
                _count(self._exponents[factor], rows)

    def images(self) -> list[Image]:
        """What each string has become, in the order in which they were given."""
        digits, powers = [self._negative], [-ONE]
        for factor, exponent in self._exponents.items():
            digits += exponent
            powers += [ONE * factor ** (1 << k) for k in range(len(exponent))]
        strings, counts = _transpose(self._slots), _transpose(dict(enumerate(digits)))
        number = cache(lambda count: prod([powers[k] for k in members(count)], start=ONE))
        images: list[Image] = [()] * self._size
        for row in members(self.alive):
            images[row] = ((strings[row], number(counts[row])),)
        return images

    def _groups(self, monomial: Monomial) -> dict[PauliString, _Rows]:
        """The strings that act within a map's mask, by their parts there. Of many parts, one stands for its kind."""
        groups = {IDENTITY: self.alive}
        for slot in members(monomial.mask & self._touched):
            if having := self._slots[slot] & self.alive:
                without = {part: rows & ~having for part, rows in groups.items() if rows & ~having}
                groups = without | {part | 1 << slot: rows & having for part, rows in groups.items() if rows & having}
                if len(groups) > _FEW:
                    groups = _joined(groups, monomial, slot)
        groups.pop(IDENTITY, None)
        return groups


def _joined(groups: dict[PauliString, _Rows], monomial: Monomial, slot: int) -> dict[PauliString, _Rows]:
    """Joins the groups of one kind, if they agree on this slot's register, which may be only half read."""
    firsts: dict[Hashable, PauliString] = {}
    joined: dict[PauliString, _Rows] = defaultdict(int)
    for part, rows in groups.items():
        joined[firsts.setdefault((monomial.kind(part), part >> (slot & ~1)), part)] |= rows
    return joined


def _count(digits: list[_Rows], rows: _Rows) -> None:
    """Adds 1 to the binary number of each of these rows, all at once, digit by digit."""
    carry = rows
    for k, digit in enumerate(digits):
        digits[k], carry = digit ^ carry, digit & carry
    if carry:
        digits.append(carry)


def _transpose(lines: dict[int, int]) -> dict[int, int]:
    """Transposes a matrix of bits, whose empty lines may be left out. That is quickest on their digits as one text."""
    used = union(lines.values())
    width = used.bit_length()
    texts = ["0" * width] * (max(lines, default=0) + 1)
    for number, line in lines.items():
        texts[number] = f"{line:0{width}b}"
    text = "".join(reversed(texts))
    return defaultdict(int, {k: int(text[width - 1 - k :: width], 2) for k in members(used)})
