"""The sums of some Paulis and their products, as block diagonal matrices, and back."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from ...quantum.pauli import Pauli, positive
from ..blocks import Entry, diagonals, products, real_rows, split, walsh_hadamard
from ..shrink import Shrinking, spanning_beyond

# A Hermitian A + iB, as flint's rational matrix [[A, -B], [B, A]]. That keeps sums, products and positivity.
Matrix = Any


class Algebra:
    """Writes Σ c_P P as `count` blocks of one `size`. The trace of a product is the sum over the blocks, rescaled."""

    def __init__(self, paulis: Collection[Pauli]) -> None:
        self._generators = spanning_beyond((), paulis)
        self.shrinking = shrinking = Shrinking((), [tuple(self._generators)])
        self.size, self.count = shrinking.size, shrinking.count
        self._place = cache(lambda pauli: shrinking.place(shrinking.image(pauli)))

    def diagonals(self, coefficients: Mapping[Pauli, Entry]) -> list[list[Entry]]:
        """The blocks side by side. Entry (j ^ x, j) of A is at [x][j], and that of B at [size + x][j]."""
        return diagonals(((self._place(pauli), value) for pauli, value in coefficients.items()), self.shrinking)

    def blocks(self, coefficients: Mapping[Pauli, int], denominator: int) -> list[Matrix]:
        """The blocks of the sum with these coefficients over the denominator."""
        from flint import fmpq_mat

        return [fmpq_mat(real_rows(block)) / denominator for block in split(self.diagonals(coefficients))]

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
