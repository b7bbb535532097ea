"""Exact Hermitian matrices and their polynomials. It charges for its arithmetic."""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt
from operator import mul

from ..bitsets import ones
from ..budget import spend
from ..errors import limit
from ..numbers import paid

Matrix = list[list[int]]  # each row has its real parts, then its imaginary parts
Polynomial = tuple[int | Fraction, ...]  # highest power first
PRIME = 2**31 - 1


def matrix(coefficients: Sequence[int]) -> Matrix:
    """The matrix with these coefficients of the Pauli strings."""
    n = isqrt(len(coefficients))
    spend(5 * n * n + n * sum(map(bool, coefficients)), "blocks")
    rows = [[0] * 2 * n for _ in range(n)]
    for pauli, coefficient in enumerate(coefficients):
        x, z = (sum(1 << k // 2 for k in ones(pauli) if k % 2 == part) for part in (0, 1))
        for j in range(n if coefficient else 0):
            turns = (x & z).bit_count() + 2 * (z & j).bit_count()
            rows[j ^ x][j + n * (turns & 1)] += -coefficient if turns & 2 else coefficient
    return rows


def product(a: Matrix, b: Matrix) -> Matrix:
    """The product of two matrices. The second is Hermitian, so its columns are its rows conjugated."""
    n = len(a)
    columns = b + [[-v for v in row[n:]] + row[:n] for row in b]
    return [[sum(map(mul, row, column)) for column in columns] for row in a]


def characteristic(block: Matrix) -> list[int]:
    """The characteristic polynomial, by Newton's identities. Each trace comes from a low and a high power.

    So the n traces take 2√n products of matrices, not n.
    """
    n = len(block)
    root, length = isqrt(n), n * max(abs(entry) for row in block for entry in row).bit_length()
    limit(length, "bits in a computed number")
    spend(20 + n**3 * root * (1 + length * length // 3_000_000), "characteristic polynomials")
    low, high = [block], [matrix([1] + [0] * (n * n - 1))]
    while len(low) < root:
        low.append(product(low[-1], block))
    while len(high) * root < n:
        high.append(product(high[-1], low[-1]))
    traces = [sum(sum(map(mul, p, q)) for p, q in zip(a, b, strict=True)) for a in high for b in low]
    coefficients = [1]
    for k in range(1, n + 1):
        coefficients.append(-sum(map(mul, reversed(coefficients), traces)) // k)
    return coefficients


def independent(vectors: Matrix) -> bool:
    """Whether the vectors are independent modulo a prime. They then are over the rationals too."""
    rest = [[entry % PRIME for entry in vector] for vector in vectors]
    while rest and any(rest[-1]):
        row = rest.pop()
        k = row.index(max(row))
        rest = [[(row[k] * a - other[k] * b) % PRIME for a, b in zip(other, row, strict=True)] for other in rest]
    return not rest


def has_roots(block: Matrix, polynomial: list[int]) -> bool:
    """Yes only if the roots of this monic polynomial are different eigenvalues: it is the minimal one of a vector.

    Horner's rule on one vector costs as much as one product of matrices.
    """
    n, size = len(block), max(abs(entry) for row in block for entry in row).bit_length()
    length = n * size + max(map(abs, polynomial)).bit_length()
    spend(n**3 * (2 + (100 + size) * length // 500_000), "characteristic polynomials")

    def times(v: list[int]) -> list[int]:
        return [sum(map(mul, row, u)) for u in (v[:n] + [-y for y in v[n:]], v[n:] + v[:n]) for row in block]

    krylov = [times([pow(3, k * k, 1009) for k in range(2 * n)])]  # any vector will do, if it is in the block's range
    for coefficient in polynomial[1:]:
        krylov.append([a + coefficient * b for a, b in zip(times(krylov[-1]), krylov[0], strict=True)])
    return not any(krylov.pop()) and independent(krylov)


def sign_at(coefficients: Sequence[int], x: Fraction) -> int:
    """The sign of a polynomial at x."""
    length = max(x.numerator, x.denominator).bit_length() * len(coefficients)
    limit(length, "bits in a computed number")
    spend(len(coefficients) + length * length // 500_000, "roots")
    total, power = 0, 1
    for coefficient in coefficients:
        total, power = total * x.numerator + coefficient * power, power * x.denominator
    return (total > 0) - (total < 0)


def expanded(factors: list[list[int]], ratio: Fraction) -> Polynomial:
    """The product of some monic polynomials, with its roots multiplied by a ratio."""
    whole = [1]
    for f in factors:
        whole = [
            sum(a * f[k - i] for i, a in enumerate(whole) if 0 <= k - i < len(f))
            for k in range(len(whole) + len(f) - 1)
        ]
    return tuple(paid(coefficient * paid(ratio**k, stays=False)) for k, coefficient in enumerate(whole))
