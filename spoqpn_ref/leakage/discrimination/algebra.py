"""The sums of some Paulis and their products, as block diagonal matrices, and back."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from ...quantum.pauli import MINUS, Pauli, positive
from ..blocks import Entry, products, real_rows, walsh_hadamard
from ..shrink import Shrinking, spanning_beyond

# A Hermitian A + iB, as flint's rational matrix [[A, -B], [B, A]]. That keeps sums, products and positivity.
Matrix = Any


class Algebra:
    """Writes Σ c_P P as `count` blocks of one `size`. The trace of a product is the sum over the blocks, rescaled."""

    def __init__(self, paulis: Collection[Pauli]) -> None:
        self._generators = spanning_beyond((), paulis)
        self.shrinking = Shrinking((), [tuple(self._generators)])
        self.size, self.count = 1 << self.shrinking.r, 1 << self.shrinking.c
        self._place = cache(self._find_place)

    def diagonals(self, coefficients: Mapping[Pauli, Entry]) -> list[list[Entry]]:
        """The blocks side by side. Entry (j ^ x, j) of A is at [x][j], and that of B at [size + x][j]."""
        table: list[list[Entry]] = [[0] * (self.size * self.count) for _ in range(2 * self.size)]
        for pauli, value in coefficients.items():
            row, column, sign = self._place(pauli)
            table[row][column] = value * sign
        return [walsh_hadamard(row) if any(row) else row for row in table]

    def blocks(self, coefficients: Mapping[Pauli, int], denominator: int) -> list[Matrix]:
        """The blocks of the sum with these coefficients over the denominator."""
        from flint import fmpq_mat

        diagonals, size = self.diagonals(coefficients), self.size
        blocks = ([row[start : start + size] for row in diagonals] for start in range(0, size * self.count, size))
        return [fmpq_mat(real_rows(block)) / denominator for block in blocks]

    def coefficients(self, blocks: Sequence[Matrix]) -> dict[Pauli, Fraction]:
        """The non-zero coefficients of the sum that has these blocks."""
        size = self.size
        table = [
            walsh_hadamard([block[at + (x ^ j), j] for block in blocks for j in range(size)])
            for at in (0, size)
            for x in range(size)
        ]
        found = {}
        for pauli in sorted(map(positive, products(self._generators))):
            row, column, sign = self._place(pauli)
            if value := table[row][column]:
                found[pauli] = Fraction(sign * int(value.p), int(value.q) * size * self.count)
        return found

    def _find_place(self, pauli: Pauli) -> tuple[int, int, int]:
        """Its image is ± X^x Z^z or ± i X^x Z^z. Gives x or size + x, then z, and the sign."""
        image = self.shrinking.image(pauli)
        digits = f"{image >> 2:0{2 * (self.shrinking.r + self.shrinking.c) + 2}b}"
        return int(digits[1::2], 2) + image % 2 * self.size, int(digits[::2], 2), -1 if image & MINUS else 1
