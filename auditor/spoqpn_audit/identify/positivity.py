"""Whether a sum of Pauli strings is positive semidefinite, in exact arithmetic."""

from collections.abc import Iterable
from fractions import Fraction

from ..core.budget import paid
from ..core.proof.blocks import to_blocks
from ..core.proof.engine import Real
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
                row[j] = charged(row[j] - x * top[j] - y * top[n + j])
                row[n + j] = charged(row[n + j] - x * top[n + j] + y * top[j])
    return True


def charged(number: Real) -> Real:
    """Charges for a number that was just computed, and returns it. Sums of square roots charge for themselves."""
    return paid(number, kept=False) if isinstance(number, Fraction) else number


def is_positive(operator: Operator) -> bool:
    """Whether a sum of Pauli strings is positive semidefinite. Its blocks have its eigenvalues, up to a factor."""
    blocks = to_blocks(operator, 1, operator)
    # With fractions, no int is divided by an int.
    matrices = ([[Fraction(0) + entry for entry in row] for row in matrix(block)] for block in blocks.counts)
    return all(map(is_positive_matrix, matrices))


def combination(terms: Iterable[tuple[int, Operator]]) -> Operator:
    """The sum of these operators, each times its sign, without the strings that cancel."""
    total: Operator = {}
    for sign, operator in terms:
        for string, coefficient in operator.items():
            total[string] = charged(total.get(string, 0) + sign * coefficient)
    return {string: coefficient for string, coefficient in total.items() if coefficient != 0}
