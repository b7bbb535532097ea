"""Open intervals of a constant, and the signs that rational functions have on them."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import inf
from typing import Any, NamedTuple

import flint

from ..leakage.precision import precision
from .varying import Function, Poly, top_and_bottom

Polynomial = tuple[int, ...]  # lowest power first

_PRECISION = 256  # bits of an irrational root


class Root(NamedTuple):
    """A real root of an irreducible polynomial, with `rank` others below it. `value` is exact if it is rational."""

    value: Fraction | float  # a float only for ±inf
    polynomial: Polynomial = ()
    rank: int = 0

    @property
    def rational(self) -> bool:
        return len(self.polynomial) == 2


def integral(polynomial: Poly) -> Polynomial:
    """A positive multiple of a flint polynomial."""
    return tuple(map(int, polynomial.numer().coeffs()))


@lru_cache(maxsize=4096)
def factored(polynomial: Polynomial) -> tuple[int, list[tuple[Polynomial, int]]]:
    """A number, and irreducible factors with their powers."""
    number, factors = flint.fmpz_poly(list(polynomial)).factor()
    return int(number), [(tuple(map(int, factor.coeffs())), power) for factor, power in factors]


@lru_cache(maxsize=4096)
def real_roots(irreducible: Polynomial) -> list[Root]:
    """The real roots of an irreducible polynomial, ascending."""
    if len(irreducible) == 2:
        return [Root(Fraction(-irreducible[0], irreducible[1]), irreducible)]
    with precision(_PRECISION):
        roots: list[Any] = flint.fmpz_poly(list(irreducible)).complex_roots()
        middles = [root.real.mid().man_exp() for root, _ in roots if root.imag.is_zero()]
    values = sorted(int(mantissa) * Fraction(2) ** int(exponent) for mantissa, exponent in middles)
    return [Root(value, irreducible, rank) for rank, value in enumerate(values)]


@dataclass
class OpenInterval:
    """An interval, which notes the points at which it should be cut for the signs that are asked of it."""

    low: Root
    high: Root
    cuts: set[Root] = field(default_factory=set)  # the rational points at which a sign that was asked for changes

    @classmethod
    def around(cls, point: Fraction, polynomials: set[Polynomial]) -> "OpenInterval":
        """The largest interval around the point in which none of the polynomials vanishes."""
        roots = [root for each in polynomials for factor, _ in factored(each)[1] for root in real_roots(factor)]
        low = max((root for root in roots if root.value < point), default=Root(-inf))
        return cls(low, min((root for root in roots if root.value > point), default=Root(inf)))

    def inside(self, share: Fraction) -> Fraction:
        """A short rational, about this share of the way up."""
        low, high = self.low.value, self.high.value
        start = Fraction(low) if low > -inf else min(Fraction(0), Fraction(high if high < inf else 0)) - 10
        width = Fraction(high if high < inf else max(start, Fraction(0)) + 10) - start
        return (start + share * width).limit_denominator(share.denominator * (int(4 / width) + 1))

    def sign(self, function: Function) -> int | None:
        """1 if the function is nowhere negative here, else -1 if it is nowhere positive, else None."""
        if not function:
            return 1
        sign, changes = 1, []
        for polynomial in top_and_bottom(function):
            number, factors = factored(integral(polynomial))
            roots = [root for factor, power in factors if power % 2 for root in real_roots(factor)]
            changes += [root for root in roots if self.low.value < root.value < self.high.value]
            # Each factor is positive beyond its last root.
            sign *= (1 if number > 0 else -1) * (-1) ** sum(root.value >= self.high.value for root in roots)
        self.cuts.update(root for root in changes if root.rational)
        return None if changes else sign
