"""Whether a sum of Pauli strings is positive semidefinite, in exact arithmetic."""

from fractions import Fraction

from ..core.numbers import Real, paid
from ..core.proof.blocks import to_blocks
from ..core.proof.matrices import matrix

Operator = dict[int, Real]  # the coefficient of each Pauli string


def is_positive_matrix(rows: list[list[Real]]) -> bool:
    """Whether a Hermitian matrix is positive semidefinite. Each row has its real parts, then its imaginary parts.

    This is the factorization LDL†. A positive corner leaves the question to its Schur complement, and a corner of 0
    needs a row of zeros.
    """
    n = len(rows)
    for k, top in enumerate(rows):
        if top[k] < 0 or (top[k] == 0 and any(entry != 0 for entry in top[k:n] + top[n + k :])):
            return False
        for i in range(k + 1, n) if top[k] != 0 else ():
            # Only the upper triangle is kept. Row i loses (x − iy) times row k, the conjugate of k's entry i over k's.
            x, y, row = top[i] / top[k], top[n + i] / top[k], rows[i]
            for j in range(i, n):
                row[j] = paid(row[j] - x * top[j] - y * top[n + j], stays=False)
                row[n + j] = paid(row[n + j] - x * top[n + j] + y * top[j], stays=False)
    return True


def is_positive(operator: Operator) -> bool:
    """Whether a sum of Pauli strings is positive semidefinite. Its blocks have its eigenvalues, up to a factor."""
    blocks = to_blocks(operator, 1, (string for string in operator if operator[string]))
    # With fractions, no int is divided by an int.
    matrices = ([[Fraction(0) + entry for entry in row] for row in matrix(block)] for block in blocks.counts)
    return all(map(is_positive_matrix, matrices))
