"""Pulls many Pauli strings back at once, through *monomial* operations: those that send a string to a multiple of one.

These are the Clifford gates, measurements, resets, coins and Pauli noise. As in Stim, a frame keeps a *column* for each
position, with a bit for each string, so an operation costs a few steps on ints however many strings there are.
"""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from ..core.bitsets import ones, union
from ..core.budget import spend
from ..core.input.gates import LETTERS, Primitives, spell
from ..core.input.instructions import Operation
from ..core.meaning.stabilizers import XS, anticommute, columns, conjugate, from_columns
from ..core.numbers import ONE, paid
from .operators import PauliSum

BATCH = 2**12  # longer columns make the reading of single bits slow
ONTO_Z = {LETTERS["X"]: "H", LETTERS["Y"]: "H_YZ", LETTERS["Z"]: "I"}


class Known(NamedTuple):
    """Says that these qubits are in |0>, and that these bits have their value in `values`."""

    qubits: int
    bits: int = 0
    values: int = 0


Monomial = Operation | Known


def inverse(gates: Primitives) -> Primitives:
    """The gates that undo these. H and CX are their own inverses."""
    return [gate for gate in reversed(gates) for _ in range(3 if gate[0] == "S" else 1)]


class Frame:
    """Strings on their way back. Each that is still `alive` has a sign, and an exponent for each factor of noise."""

    def __init__(self, strings: list[int]) -> None:
        self.strings, self.column = strings, columns(strings, -1)
        self.alive, self.minus = (1 << len(strings)) - 1, 0
        self.exponents: dict[Fraction, list[int]] = defaultdict(list)  # of each factor: a column for each binary digit

    def pull(self, operation: Monomial) -> None:
        """Applies the adjoint of one operation."""
        spend(20, "frames of Paulis")
        if isinstance(operation, Known):
            self.substitute(operation)
        elif operation.circuit:
            self.apply(inverse(operation.circuit.word))
        elif operation.kind in ("measure", "reset"):
            self.collapse(operation)
        elif operation.kind == "coin":
            self.scale(self.column.pop(operation.bit.bit_length() - 1, 0), operation.chances[0] - operation.chances[1])
        elif operation.kind == "mix":
            self.scale(self.touching(operation.qubits), operation.chances[0])
        elif len(operation.targets) == 2:  # DEPOLARIZE2: any string but I anticommutes with 8 of the 15 errors
            self.scale(self.touching(operation.qubits), 1 - 16 * operation.chances[1])
        elif self.touching(operation.qubits):
            self.blur(operation)

    def touching(self, positions: int) -> int:
        """The living strings that have one of these positions."""
        return self.alive & union(self.column[k] for k in ones(positions))

    def apply(self, gates: Primitives) -> None:
        """Conjugates the strings by the gates."""
        self.minus ^= conjugate(self.column, gates)

    def substitute(self, known: Known) -> None:
        """Replaces each letter on a known register by its value there, which is 0 for X and Y."""
        self.alive ^= self.touching(known.qubits & XS)
        for k in ones(known.qubits | known.bits):
            self.minus ^= self.column.pop(k, 0) * (known.values >> k & 1)

    def collapse(self, operation: Operation) -> None:
        """Undoes a measurement or a reset. Gates first turn its Pauli into Z on its last qubit."""
        qubits = [target.bit_length() // 2 - 1 for target in operation.targets]
        last = qubits[-1]
        gates = [gate for q in qubits for gate in spell(ONTO_Z[operation.paulis[0] >> 2 * q & 3], [q])]
        gates += [("CX", q, last) for q in qubits[:-1]]
        self.apply(gates)
        if operation.kind == "reset":
            self.substitute(Known(operation.qubits))
        else:
            self.alive &= ~self.column[2 * last]
            self.column[2 * last + 1] ^= self.column.pop(operation.bit.bit_length() - 1, 0)
            self.apply(inverse(gates))

    def blur(self, noise: Operation) -> None:
        """Scales the strings by what Pauli noise on one qubit leaves of their letter there."""
        k = noise.qubits.bit_length() - 2
        x, z = self.column[k], self.column[k + 1]
        for letter, holders in enumerate((x & ~z, z & ~x, x & z), 1):
            if holders & self.alive:
                errors = zip(noise.paulis, noise.chances, strict=True)
                self.scale(
                    holders, ONE - 2 * sum(chance for error, chance in errors if anticommute(error >> k, letter))
                )

    def scale(self, holders: int, factor: Fraction) -> None:
        """Multiplies some strings by a factor: adds 1 to their exponents, in binary."""
        if not factor:
            self.alive &= ~holders
        elif carry := holders & self.alive:
            digits = self.exponents[factor]
            for i, digit in enumerate(digits):
                digits[i], carry = digit ^ carry, digit & carry
            if carry:
                digits.append(carry)

    def result(self) -> dict[int, PauliSum]:
        """The image of each living string. Those with equal exponents share the work on their coefficient."""
        # Each share is a set of strings with its coefficient so far. Each digit of an exponent splits them in two.
        shares = [(self.alive & ~self.minus, ONE), (self.alive & self.minus, -ONE)]
        for power, digits in self.exponents.items():
            for i, digit in enumerate(digits):
                spend(2 * len(shares), "frames of Paulis")
                power = paid(power * power) if i else power
                scaled = [(share & digit, paid(factor * power)) for share, factor in shares if share & digit]
                shares = scaled + [(share & ~digit, factor) for share, factor in shares if share & ~digit]
        living = {k: holders & self.alive for k, holders in self.column.items()}
        images = from_columns(living, [0] * len(self.strings))
        return {self.strings[i]: {images[i]: factor} for share, factor in shares for i in ones(share)}


def pull_frames(operations: list[Monomial], strings: list[int]) -> dict[int, PauliSum]:
    """The image of each string that is not sent to 0. The operations are in the order in which they happen."""
    images: dict[int, PauliSum] = {}
    for start in range(0, len(strings), BATCH):
        batch = strings[start : start + BATCH]
        frame = Frame(batch)
        for operation in reversed(operations):
            if not frame.alive:
                break
            frame.pull(operation)
        images |= frame.result()
    return images
