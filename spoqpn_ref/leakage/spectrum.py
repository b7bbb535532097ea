"""The sum of the positive eigenvalues of Hermitian blocks, from their factored characteristic polynomials."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import ceil, floor
from typing import Any

import flint

from ..quantum.pauli import Pauli
from ..rationals import to_text
from ..surds import Interval, Real
from .blocks import Block, Blocks, of_paulis, real_rows
from .precision import precision
from .values import Radicals, Value

Polynomial = tuple[int, ...]  # monic, irreducible and real-rooted; highest power first


class Spectrum(Value):
    """The positive part of a rational operator, from the factors of its blocks' characteristic polynomials."""

    def __init__(self, blocks: Blocks[int]) -> None:
        self.span, self._scale = blocks.span, blocks.scale
        self.entries = len(blocks.counts) * blocks.size**2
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
        if all(len(factor) == 3 for factor in self._mixed):
            self.exact = self._in_radicals()

    def evidence(self, bits: int) -> dict[str, object]:
        def describe(factor: Polynomial) -> dict[str, object]:
            roots = self._roots(factor, bits) if factor in self._mixed else []
            return {"coefficients": list(map(to_text, factor)), "roots": [list(map(to_text, root)) for root in roots]}

        blocks = sorted(self._blocks.items())
        return {
            "span": self.span,
            "rounding": None,
            "scale": to_text(self._scale),
            "blocks": [{"count": count, "factors": list(map(describe, factors))} for factors, count in blocks],
        }

    def enclose(self, bits: int) -> Interval:
        lower = upper = Fraction(self._rational)
        for factor, count in self._mixed.items():
            for low, high in self._roots(factor, bits):
                lower, upper = lower + count * low, upper + count * high
        return lower / self._scale, upper / self._scale

    def _roots(self, factor: Polynomial, bits: int) -> list[Interval]:
        """An interval around each positive root of a factor.

        There are fewer roots than `scale`, so intervals of this precision give their scaled sum to it too.
        """
        if (factor, bits) not in self._isolated:
            self._isolated[factor, bits] = _isolate(factor, bits)
        return self._isolated[factor, bits]

    def _in_radicals(self) -> Radicals:
        """The same number in square roots, where each factor with roots of both signs is quadratic."""
        quadratics = [(Fraction(count, 2 * self._scale), b, c) for (_, b, c), count in self._mixed.items()]
        base = Fraction(self._rational, self._scale) - sum(share * b for share, b, _ in quadratics)
        return Radicals(base, [share**2 * (b * b - 4 * c) for share, b, c in quadratics])


class Rounded(Value):
    """The positive part of an operator with irrational Pauli coefficients, from rational operators close to it.

    Moving each of N coefficients by less than δ moves the trace norm, and so the positive part, by less than Nδ.
    """

    may_be_rational = True
    span = "coefficients"

    def __init__(self, coefficients: Mapping[Pauli, Real]) -> None:
        self._coefficients = coefficients
        self._spectra: dict[int, Spectrum] = {}

    def enclose(self, bits: int) -> Interval:
        rounding, spectrum = self._rounded(bits)
        lower, upper = spectrum.enclose(bits + 1)
        error = Fraction(len(self._coefficients), 2**rounding)
        return lower - error, upper + error

    def evidence(self, bits: int) -> dict[str, object]:
        rounding, spectrum = self._rounded(bits)
        return spectrum.evidence(bits + 1) | {"rounding": rounding}

    def _rounded(self, bits: int) -> tuple[int, Spectrum]:
        """The number of binary digits that this precision needs, and the spectrum after rounding to them."""
        rounding = bits + len(self._coefficients).bit_length() + 2
        if rounding not in self._spectra:
            rounded = {pauli: floor(value * 2**rounding) for pauli, value in self._coefficients.items()}
            self._spectra[rounding] = Spectrum(of_paulis(rounded, 2**rounding))
        return rounding, self._spectra[rounding]


@lru_cache(maxsize=256)  # the leakage and the guess often have the same blocks
def _factors(block: Block[int]) -> tuple[Polynomial, ...]:
    """The irreducible factors of a block's characteristic polynomial."""
    _, factors = flint.fmpz_mat(real_rows(block)).charpoly().factor()
    return tuple(sorted(tuple(map(int, f.coeffs()[::-1])) for f, times in factors for _ in range(times // 2)))


def _positive_roots(polynomial: Polynomial) -> int:
    """Counts the positive roots by Descartes' rule of signs, which is exact when all roots are real."""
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
        with precision(working):
            roots: list[Any] = flint.fmpz_poly(list(polynomial[::-1])).complex_roots()  # with multiplicities
            cells = [(root.real * 2**bits).floor().unique_fmpz() for root, _ in roots]
        if all(cell is not None for cell in cells):
            return sorted(map(int, cells))
        working *= 2
