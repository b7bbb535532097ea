"""Real algebraic numbers, known by bounds that can be made as narrow as needed."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from math import floor, isqrt, lcm
from typing import Literal

from .. import surds
from ..surds import Interval, Real, Surd

Spanned = Literal["terms", "coefficients"]


class Value(ABC):
    """A real algebraic number."""

    exact: Radicals | None = None  # the same number in square roots, where that is known
    may_be_rational = False  # although its bounds differ. Then no narrowing may ever decide a comparison
    span: Spanned | None = None  # what an operator was shrunk on, if this came from its blocks
    entries = 0  # of the matrices whose spectra it took, as a measure of work

    @abstractmethod
    def enclose(self, bits: int) -> Interval:
        """The number twice if it is known to be rational; else strict bounds at most 2^-bits apart."""

    def evidence(self, bits: int) -> object:
        """What a bundle needs for the bounds of this precision, as JSON; None if the auditor can find them."""
        return None


class Radicals(Value):
    """base + Σ √square. Roots that the other numbers can spell are moved into the base.

    A conjugation that fixes those numbers can only lower the sum of the other roots, so if any remain, it is
    irrational.
    """

    def __init__(self, base: Real, squares: Iterable[Real] = (), span: Spanned | None = None) -> None:
        merged = [square * count**2 for square, count in Counter(squares).items()]
        primes = lcm(*(radicand for each in (base, *merged) if isinstance(each, Surd) for radicand in each.terms))
        self.base, self.exact, self.span = base, self, span
        self.squares: list[Real] = []
        for square in merged:
            if (root := surds.root_within(square, primes)) is None:
                self.squares.append(square)
            else:
                self.base += root

    def enclose(self, bits: int) -> Interval:
        bits += len(self.squares).bit_length() + 8
        lower, upper = surds.enclose(self.base, bits)
        if not self.squares:
            return lower, upper
        roots = sum(isqrt(floor(square * 4**bits)) for square in self.squares)
        return lower + Fraction(roots, 2**bits), upper + Fraction(roots + len(self.squares), 2**bits)

    @property
    def over_rationals(self) -> bool:
        """Whether the base and all the squares are rational."""
        return not any(isinstance(each, Surd) for each in (self.base, *self.squares))

    def terms(self) -> list[tuple[Fraction, int]] | None:
        """The number as factors with their radicands; None if a root is nested."""
        terms = [(factor, radicand) for radicand, factor in surds.terms_of(self.base).items()]
        for square in self.squares:
            if isinstance(square, Surd):
                return None
            terms.append((Fraction(1, square.denominator), square.numerator * square.denominator))
        return terms


class SumOfParts(Value):
    """A sum of positive parts. Irrational ones can cancel only if some operator has irrational entries."""

    def __init__(self, parts: Iterable[Value], offset: Real = Fraction(0)) -> None:
        self._parts = list(parts)
        self._extra_bits = (len(self._parts) + 1).bit_length()
        self._plain = _added(offset, [part for part in self._parts if isinstance(part, Radicals)])
        self._proved = [part for part in self._parts if not isinstance(part, Radicals)]
        cancels = not self._plain.over_rationals and any(len(set(part.enclose(1))) > 1 for part in self._proved)
        self.may_be_rational = cancels or any(part.may_be_rational for part in self._proved)
        forms = [part.exact for part in self._proved if part.exact]
        if not cancels and len(forms) == len(self._proved):
            self.exact = _added(Fraction(0), [self._plain, *forms])

    def enclose(self, bits: int) -> Interval:
        parts = self._plain, *self._proved
        lowers, uppers = zip(*(part.enclose(bits + self._extra_bits) for part in parts), strict=True)
        return sum(lowers, Fraction(0)), sum(uppers, Fraction(0))

    def evidence(self, bits: int) -> object:
        return [part.evidence(bits + self._extra_bits) for part in self._parts]


def _added(offset: Real, parts: list[Radicals]) -> Radicals:
    """The sum of a number and some sums of roots."""
    return Radicals(offset + surds.total(part.base for part in parts), [s for part in parts for s in part.squares])


class Largest(Value):
    """The largest of some numbers."""

    def __init__(self, values: list[Value]) -> None:
        self.values = values
        self.may_be_rational = any(value.may_be_rational for value in values)

    def enclose(self, bits: int) -> Interval:
        lowers, uppers = zip(*(value.enclose(bits) for value in self.values), strict=True)
        return max(lowers), max(uppers)
