"""The check of the claimed eigenvalues of blocks."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import floor

from ..errors import require
from ..input.bundle import Json, index, integer, nullable, number, one_of
from ..numbers import total
from .blocks import Blocks
from .matrices import Matrix, Polynomial, characteristic, expanded, has_roots, matrix, sign_at

FACTOR = {"coefficients": [integer], "roots": [[number, number]]}
SPECTRUM = {1: {"scale": integer, "blocks": [{"count": index, "factors": [FACTOR]}]}}  # by format
SPECTRUM[2] = SPECTRUM[3] = SPECTRUM[1] | {"span": one_of("terms", "coefficients"), "rounding": nullable(index)}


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
    claimed: Counter[Polynomial] = Counter()
    for block in spectrum["blocks"]:
        factors = [factor["coefficients"] for factor in block["factors"]]
        require(block["count"], "leakage", where, "an entry stands for no block")
        require(all(f[1:] and f[0] == 1 for f in factors), "leakage", where, "a factor is constant or not monic")
        require(sum(len(f) - 1 for f in factors) == 1 << blocks.r, "leakage", where, "a block has the wrong degree")
        claimed[expanded(factors, ratio)] += block["count"]
    actual: Counter[Polynomial] = Counter()
    hints = {p[1] * p[1] - 2 * p[2]: p for p in claimed if blocks.r > 3}  # smaller blocks are as quick to compute
    for coefficients, count in blocks.counts.items():
        actual[polynomial_of(matrix(coefficients), hints)] += count
    require(claimed == actual, "leakage", where, "the factors do not multiply to the characteristic polynomials")
    sums = [(block["count"], *positive_roots(f, where)) for block in spectrum["blocks"] for f in block["factors"]]
    lower, upper = total([count * low for count, low, _ in sums]), total([count * high for count, _, high in sums])
    return lower / spectrum["scale"], upper / spectrum["scale"]
