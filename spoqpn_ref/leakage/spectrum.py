"""The sum of the positive eigenvalues of Hermitian blocks, from their factored characteristic polynomials."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import Any

import flint

from ..rationals import to_text
from .blocks import Block, Blocks
from .distance import Distance, Interval
from .surds import closed_form

Polynomial = tuple[int, ...]  # monic, irreducible and real-rooted; highest power first


class Spectrum:
    def __init__(self, blocks: Blocks) -> None:
        self._scale = blocks.scale
        self._blocks: Counter[tuple[Polynomial, ...]] = Counter()
        for block, count in blocks.counts.items():
            self._blocks[_factors(block)] += count
        self._rational = 0  # the sum of the roots of the factors without a negative one
        self._mixed: Counter[Polynomial] = Counter()  # the factors with roots of both signs
        for factors, count in self._blocks.items():
            for factor in factors:
                positive = _positive_roots(factor)
                if positive == len(factor) - 1:
                    self._rational -= count * factor[1]
                elif positive:
                    self._mixed[factor] += count
        self._isolated: dict[tuple[Polynomial, int], list[Interval]] = {}

    def positive_sum(self) -> Distance:
        if not self._mixed:
            return Distance.rational(Fraction(self._rational, self._scale), self)
        return Distance.irrational(self._enclose, self._closed_form(), self)

    def to_json(self, precision: int) -> dict[str, object]:
        """The evidence for the bounds that this precision gave."""

        def describe(factor: Polynomial) -> dict[str, object]:
            roots = self._roots(factor, precision) if factor in self._mixed else []
            return {"coefficients": list(map(to_text, factor)), "roots": [list(map(to_text, root)) for root in roots]}

        blocks = sorted(self._blocks.items())
        return {
            "scale": to_text(self._scale),
            "blocks": [{"count": count, "factors": list(map(describe, factors))} for factors, count in blocks],
        }

    def _enclose(self, precision: int) -> Interval:
        lower = upper = Fraction(self._rational)
        for factor, count in self._mixed.items():
            for low, high in self._roots(factor, precision):
                lower, upper = lower + count * low, upper + count * high
        return lower / self._scale, upper / self._scale

    def _roots(self, factor: Polynomial, precision: int) -> list[Interval]:
        """There are fewer roots than `scale`, so intervals of this precision give their scaled sum to it too."""
        if (factor, precision) not in self._isolated:
            self._isolated[factor, precision] = _isolate(factor, precision)
        return self._isolated[factor, precision]

    def _closed_form(self) -> str | None:
        if any(len(factor) > 3 for factor in self._mixed):
            return None
        quadratics = [(Fraction(count, 2 * self._scale), b, c) for (_, b, c), count in self._mixed.items()]
        rational = Fraction(self._rational, self._scale) - sum(share * b for share, b, _ in quadratics)
        return closed_form(rational, [(share, b * b - 4 * c) for share, b, c in quadratics])


def _factors(block: Block) -> tuple[Polynomial, ...]:
    """A + iB has the eigenvalues of the real matrix [[A, -B], [B, A]], which has each of them twice."""
    size = len(block) // 2
    span = range(size)
    real, imaginary = ([[block[part + (i ^ j)][j] for j in span] for i in span] for part in (0, size))
    rows = [a + [-entry for entry in b] for a, b in zip(real, imaginary, strict=True)]
    rows += [b + a for a, b in zip(real, imaginary, strict=True)]
    _, factors = flint.fmpz_mat(rows).charpoly().factor()
    return tuple(sorted(tuple(map(int, f.coeffs()[::-1])) for f, times in factors for _ in range(times // 2)))


def _positive_roots(polynomial: Polynomial) -> int:
    """Descartes' rule of signs, which is exact when all roots are real."""
    return sum(a != b for a, b in pairwise(coefficient > 0 for coefficient in polynomial if coefficient))


def _isolate(polynomial: Polynomial, bits: int) -> list[Interval]:
    """The cell of a binary grid around each positive root, so that the bytes do not depend on flint's rounding.

    The grid is made finer until the cells are apart and their sum holds no integer, which shows that it is irrational.
    """
    while True:
        cells = [cell for cell in _cells(polynomial, bits) if cell >= 0]
        lower, upper = Fraction(sum(cells), 2**bits), Fraction(sum(cells) + len(cells), 2**bits)
        if ceil(lower) > upper and all(a + 1 < b for a, b in pairwise(cells)):
            return [(Fraction(cell, 2**bits), Fraction(cell + 1, 2**bits)) for cell in cells]
        bits *= 2


def _cells(polynomial: Polynomial, bits: int) -> list[int]:
    """floor(root * 2^bits) for each root, ascending. flint's balls are rigorous, and no root is on the grid."""
    working = bits + abs(polynomial[1]).bit_length() + abs(polynomial[2]).bit_length() + 32
    while True:
        with flint.ctx.workprec(working):
            roots: list[Any] = flint.fmpz_poly(list(polynomial[::-1])).complex_roots()  # with multiplicities
            cells = [(root.real * 2**bits).floor().unique_fmpz() for root, _ in roots]
        if all(cell is not None for cell in cells):
            return sorted(map(int, cells))
        working *= 2
