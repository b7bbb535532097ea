"""The check of the claimed eigenvalues of blocks."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import floor, isqrt
from operator import mul

from ..bitsets import ones
from ..budget import paid, spend
from ..errors import limit, require
from ..input.bundle import Json, index, integer, nullable, number, one_of
from .blocks import Blocks

Matrix = list[list[int]]  # each row has its real parts, then its imaginary parts
Polynomial = tuple[int | Fraction, ...]  # highest power first
PRIME = 2**31 - 1
FACTOR = {"coefficients": [integer], "roots": [[number, number]]}
SPECTRUM = {1: {"scale": integer, "blocks": [{"count": index, "factors": [FACTOR]}]}}  # by format
SPECTRUM[2] = SPECTRUM[3] = SPECTRUM[1] | {"span": one_of("terms", "coefficients"), "rounding": nullable(index)}


def matrix(coefficients: Sequence[int]) -> Matrix:
    """The matrix with these coefficients of the Pauli strings."""
    n = isqrt(len(coefficients))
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
    """The characteristic polynomial, by Newton's identities. Each trace comes from a low and a high power."""
    n = len(block)
    stride, length = isqrt(n), n * max(abs(entry) for row in block for entry in row).bit_length()
    limit(length, "bits in a computed number")
    spend(20 + n**3 * stride * (1 + length * length // 3_000_000), "characteristic polynomials")
    low, high = [block], [matrix([1] + [0] * (n * n - 1))]
    while len(low) < stride:
        low.append(product(low[-1], block))
    while len(high) * stride < n:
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


def polynomial_of(block: Matrix, hints: dict[int | Fraction, Polynomial]) -> Polynomial:
    """The characteristic polynomial. A hint, found by the sum of its roots' squares, is proved if it can be.

    If its roots other than 0 are eigenvalues, their squares use up the trace of the block's square: the rest are 0.
    """
    hint = hints.get(sum(entry * entry for row in block for entry in row), ())
    if hint and all(c.denominator == 1 for c in hint):
        last = max(k for k, c in enumerate(hint) if c)
        if has_roots(block, [c.numerator for c in hint[: last + 1]]):
            return hint
    return tuple(characteristic(block))


def sign_changes(coefficients: Sequence[int]) -> int:
    """How often the sign changes along the coefficients."""
    return sum(a != b for a, b in pairwise(c > 0 for c in coefficients if c))


def sign_at(coefficients: Sequence[int], x: Fraction) -> int:
    """The sign of a polynomial at x."""
    length = max(x.numerator, x.denominator).bit_length() * len(coefficients)
    limit(length, "bits in a computed number")
    spend(len(coefficients) + length * length // 500_000, "roots")
    total, power = 0, 1
    for coefficient in coefficients:
        total, power = total * x.numerator + coefficient * power, power * x.denominator
    return (total > 0) - (total < 0)


def positive_roots(factor: Json, where: str) -> tuple[Fraction, Fraction]:
    """Bounds on the sum of a factor's positive roots. All roots are real, so Descartes' rule is exact."""
    coefficients, roots = factor["coefficients"], factor["roots"]
    positive = sign_changes(coefficients)
    mixed = positive and sign_changes([-c if i % 2 else c for i, c in enumerate(coefficients)])
    require(len(roots) == (positive if mixed else 0), "leakage", where, "a factor has the wrong number of intervals")
    if not mixed:
        total = Fraction(-coefficients[1] if positive else 0)
        return total, total
    ends = [0, *(end for interval in roots for end in interval)]
    require(ends == sorted(ends), "leakage", where, "the intervals are not ascending and disjoint, from 0 up")
    isolated = all(sign_at(coefficients, a) * sign_at(coefficients, b) < 0 for a, b in roots)
    require(isolated, "leakage", where, "a factor does not change sign across an interval")
    lower, upper = sum(a for a, _ in roots), sum(b for _, b in roots)
    require(upper <= floor(lower) + 1, "leakage", where, "a factor's positive roots may add up to an integer")
    return Fraction(lower), Fraction(upper)


def check_spectrum(spectrum: Json, blocks: Blocks, where: str) -> tuple[Fraction, Fraction]:
    """Checks a spectrum, and returns bounds on the positive eigenvalues' sum. They differ only if it is irrational."""
    require(spectrum["scale"] > 0, "leakage", where, "the scale is not positive")
    ratio = Fraction(blocks.denominator, spectrum["scale"])  # from the claimed roots to those of the integer blocks
    powers = [paid(ratio**k) for k in range(1 + (1 << blocks.r))]
    claimed: Counter[Polynomial] = Counter()
    for block in spectrum["blocks"]:
        factors = [factor["coefficients"] for factor in block["factors"]]
        require(block["count"], "leakage", where, "an entry stands for no block")
        require(all(f[1:] and f[0] == 1 for f in factors), "leakage", where, "a factor is constant or not monic")
        require(sum(len(f) - 1 for f in factors) == 1 << blocks.r, "leakage", where, "a block has the wrong degree")
        whole = [1]
        for f in factors:
            whole = [
                sum(a * f[k - i] for i, a in enumerate(whole) if 0 <= k - i < len(f))
                for k in range(len(whole) + len(f) - 1)
            ]
        claimed[tuple(map(paid, map(mul, whole, powers)))] += block["count"]
    actual: Counter[Polynomial] = Counter()
    hints = {p[1] * p[1] - 2 * p[2]: p for p in claimed if blocks.r > 3}  # smaller blocks are as quick to compute
    for coefficients, count in blocks.counts.items():
        actual[polynomial_of(matrix(coefficients), hints)] += count
    require(claimed == actual, "leakage", where, "the factors do not multiply to the characteristic polynomials")
    lower = upper = Fraction(0)
    for block in spectrum["blocks"]:
        for low, high in (positive_roots(factor, where) for factor in block["factors"]):
            lower, upper = paid(lower + low * block["count"]), paid(upper + high * block["count"])
    return lower / spectrum["scale"], upper / spectrum["scale"]
