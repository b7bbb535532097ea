"""Pulling many Pauli strings back at once, through operations that send a string to one string times a number.

A string is an int with two *slots* for each register, its x and its z. A batch is the transpose of its strings, as in
Stim's frame simulator: for each slot, one int whose bit i belongs to string i. A gate is then a few XORs of these ints,
however many strings there are. docs/paulis.md has the adjoint of each operation.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, reduce
from operator import mul
from typing import NamedTuple

import stim

from ..bitsets import members, union
from ..explore.linear import ONE
from .strings import Image, PauliString

Rows = int  # a set of the batch's strings
Slots = Sequence[int]  # positions in a string: the x and the z of one register after another


class Factor:
    """A number by which noise multiplies. Equal ones are one object, so that a string counts them as one exponent."""

    def __init__(self, value: Fraction) -> None:
        self.value = value


class Patterns(NamedTuple):
    """Some of the values that a few slots can have: those listed, or with `others` all the rest."""

    listed: list[int]
    others: bool


class Conjugation(NamedTuple):
    """U†PU for a Clifford gate, as polynomials over GF(2) in the slots of its qubits."""

    sums: list[tuple[int, list[int]]]  # each slot that changes, and those whose sum it becomes
    sign: list[list[int]]  # products of slots


class Batch:
    """Pauli strings on their way back through a program, each with a sign and with powers of noise factors.

    Each public method but `images` applies the adjoint of one operation to all of them. A string that is sent to 0
    leaves `alive`, and what is kept for it means nothing from then on.
    """

    def __init__(self, strings: Sequence[PauliString]) -> None:
        self._size = len(strings)
        self._columns = _transpose(enumerate(strings))
        self._negative: Rows = 0
        self._exponents: dict[Factor, list[Rows]] = defaultdict(list)  # in binary, the lowest digit first
        self.alive: Rows = (1 << len(strings)) - 1

    def images(self) -> list[Image]:
        """What each string has become, in the order in which they were given."""
        strings = _transpose((slot, rows & self.alive) for slot, rows in self._columns.items())
        digits, powers = [self._negative], [-ONE]
        for factor, exponent in self._exponents.items():
            digits += exponent
            powers += [factor.value ** (1 << k) for k in range(len(exponent))]
        counts = _transpose(enumerate(rows & self.alive for rows in digits))
        numbers = {count: reduce(mul, [powers[k] for k in members(count)]) for count in set(counts.values())}
        images: list[Image] = [()] * self._size
        for row in members(self.alive):
            images[row] = ((strings[row], numbers[counts[row]] if row in counts else ONE),)
        return images

    def conjugate(self, gate: Conjugation, slots: Slots) -> None:
        """A Clifford gate on the registers of these slots."""
        before = [self._columns[slot] for slot in slots]
        if not any(before):
            return
        for factors in gate.sign:
            rows = self.alive
            for i in factors:
                rows &= before[i]
            self._negative ^= rows
        for i, summands in gate.sums:
            rows = 0
            for j in summands:
                rows ^= before[j]
            self._columns[slots[i]] = rows

    def add_noise(self, factors: Sequence[tuple[Factor, Patterns]], slots: Slots) -> None:
        """Pauli noise: multiplies each string by the factor for its letters in these slots."""
        columns = [self._columns[slot] for slot in slots]
        if not any(columns):
            return
        for factor, (listed, others) in factors:
            chosen = 0
            for pattern in listed:
                rows = self.alive
                for i, column in enumerate(columns):
                    rows &= column if pattern >> i & 1 else ~column
                chosen |= rows
            self._scale(self.alive ^ chosen if others else chosen, factor)

    def mix(self, left: Factor, slots: Slots) -> None:
        """`MIX`: multiplies the strings that act on these slots by the chance that nothing is mixed."""
        self._scale(union(self._columns[slot] for slot in slots), left)

    def reset(self, stabilizer: PauliString, slots: Slots) -> None:
        """A reset: drops the strings that anticommute with the new stabilizer, and erases the qubit in the others."""
        self.alive &= ~self._anticommuting(stabilizer)
        for slot in slots:
            self._columns.pop(slot, 0)

    def measure(self, observable: PauliString, result: int | None) -> None:
        """A measurement: drops the strings that anticommute with it, and puts it for the Z of its result."""
        self.alive &= ~self._anticommuting(observable)
        if result is not None:
            self._multiply(self._columns.pop(result, 0), observable)

    def toss(self, bias: Factor, result: int) -> None:
        """A coin: puts its bias, 1 - 2p, for the Z of its result."""
        self._scale(self._columns.pop(result, 0), bias)

    def assign(self, parity: PauliString, negated: bool, result: int) -> None:
        """`SET` of a parity: puts the Zs of its bits for the Z of its result."""
        self._multiply(self._columns.pop(result, 0), parity, negated)

    def feed_forward(self, parity: PauliString, negated: bool, pauli: PauliString) -> None:
        """A Pauli gate if a parity holds: the strings that anticommute with it get the Zs of its bits."""
        self._multiply(self._anticommuting(pauli), parity, negated)

    def _anticommuting(self, string: PauliString) -> Rows:
        """The rows that anticommute with a string: an odd number of their xs and zs meet its zs and xs."""
        rows = 0
        for slot in members(string):
            rows ^= self._columns[slot ^ 1]
        return rows

    def _multiply(self, rows: Rows, string: PauliString, negated: bool = False) -> None:
        """Multiplies these rows by a string that commutes with them, or by its negative.

        Each register on which they anticommute gives i or -i. There is an even number of those, so only a sign is left.
        """
        if not rows:
            return
        odd, negative = 0, rows if negated else 0
        for slot in dict.fromkeys(slot & ~1 for slot in members(string)):
            x, z, letter = self._columns[slot], self._columns[slot + 1], string >> slot & 3
            anticommuting = (z, x, x ^ z)[letter - 1]  # for X, Z and Y
            negative ^= anticommuting & (odd ^ (x, ~z, z)[letter - 1])
            odd ^= anticommuting
        self._negative ^= negative & rows
        for slot in members(string):
            self._columns[slot] ^= rows

    def _scale(self, rows: Rows, factor: Factor) -> None:
        """Multiplies these rows by a factor: adds 1 to their exponents, all at once, digit by digit."""
        if not factor.value:
            self.alive &= ~rows
            return
        digits, carry = self._exponents[factor], rows & self.alive
        for k, digit in enumerate(digits):
            if not carry:
                return
            digits[k], carry = digit ^ carry, digit & carry
        if carry:
            digits.append(carry)


def _transpose(lines: Iterable[tuple[int, int]]) -> dict[int, int]:
    """Transposes a matrix of bits that is given as numbered lines."""
    crossing: dict[int, int] = defaultdict(int)
    for number, line in lines:
        bit = 1 << number
        for other in members(line):
            crossing[other] |= bit
    return crossing


@cache
def conjugation(gate: str) -> Conjugation:
    """The polynomials of a Clifford gate, from its tableau."""
    inverse = stim.Tableau.from_named_gate(gate).inverse()
    qubits, slots = range(len(inverse)), range(2 * len(inverse))
    patterns = range(1 << len(slots))
    images = [inverse(stim.PauliString(["IXZY"[pattern >> 2 * q & 3] for q in qubits])) for pattern in patterns]
    strings = [union((0, 1, 3, 2)[image[q]] << 2 * q for q in qubits) for image in images]
    sums = [(i, [j for j in slots if strings[1 << j] >> i & 1]) for i in slots]
    # The Möbius transform turns a table of signs into a sum of products.
    products = [p for p in patterns if sum(images[part].sign == -1 for part in patterns if not part & ~p) % 2]
    return Conjugation([(i, js) for i, js in sums if js != [i]], [list(members(p)) for p in products])
