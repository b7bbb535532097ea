"""Exact sums of rational multiples of square roots.

The roots of positive integers are linearly independent over the rationals if no two of them have a square product.
A sum keeps its radicands that way, so it is zero only if it has no terms, and nothing is ever factored.
"""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import total_ordering
from math import floor, gcd, isqrt
from typing import Any

from ..core.budget import spend
from ..core.errors import limit
from ..core.input.bundle import expect, integer, number, text
from ..core.numbers import paid, root_digits

Terms = dict[int, Fraction]  # the coefficient of each radicand's root


def alike(a: int, b: int) -> bool:
    """Whether their roots have a rational ratio."""
    spend(1 + (a.bit_length() + b.bit_length()) ** 2 // 1_000_000, "square roots")
    return isqrt(a * b) ** 2 == a * b


def terms_of(value: "Real | int") -> Terms:
    """The coefficient of each radicand. A rational has only the radicand 1."""
    return value.terms if isinstance(value, Surd) else {1: Fraction(value)}


def collected(start: Terms, more: Iterable[tuple[int, Fraction]]) -> "Real":
    """Adds terms to a sum. Each joins the radicand that it is alike to, if there is one."""
    total = {1: Fraction(0)} | start
    for radicand, coefficient in more:
        if radicand in total:
            total[radicand] = paid(total[radicand] + coefficient)
        elif known := next((known for known in total if alike(known, radicand)), None):
            total[known] = paid(total[known] + coefficient * isqrt(known * radicand) / known)
        else:
            total[radicand] = paid(coefficient)
            limit(len(total), "square roots in a number")
    terms = {radicand: coefficient for radicand, coefficient in total.items() if coefficient}
    return Surd(terms) if terms.keys() - {1} else total[1]


@total_ordering
class Surd:
    """An irrational sum. Arithmetic returns a Fraction whenever the result is rational."""

    def __init__(self, terms: Terms) -> None:
        spend(5 + 5 * len(terms), "square roots", memory=200 * max(len(terms) - 4, 0))
        self.terms = terms

    def __neg__(self) -> "Surd":
        return Surd({radicand: -coefficient for radicand, coefficient in self.terms.items()})

    def __add__(self, other: "Real | int") -> "Real":
        return collected(self.terms, terms_of(other).items())

    def __sub__(self, other: "Real | int") -> "Real":
        return self + -other

    def __rsub__(self, other: "Real | int") -> "Real":
        return -self + other

    def __mul__(self, other: "Real | int") -> "Real":
        if not isinstance(other, Surd):
            return Surd({a: paid(x * other) for a, x in self.terms.items()}) if other else Fraction(0)
        pairs = ((a, b, x * y, gcd(a, b)) for a, x in self.terms.items() for b, y in other.terms.items())
        return collected({}, ((a * b // common**2, factor * common) for a, b, factor, common in pairs))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: "Real | int") -> "Real":
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: "Real | int") -> "Real":
        conjugate = self.conjugate()
        return conjugate * other / (conjugate * self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Surd) and not self - other

    def __hash__(self) -> int:
        return hash(frozenset(radicand * factor * abs(factor) for radicand, factor in self.terms.items()))

    def __floor__(self) -> int:
        bits = 64
        while len(floors := set(map(floor, enclosure(self, bits)))) > 1:
            bits *= 2
        return floors.pop()

    def __lt__(self, other: "Real | int") -> bool:
        return floor(self - other) < 0

    def conjugate(self) -> "Surd":
        """Changes the sign of one generator of its field. Sum and product with it lie in a field of half the degree."""
        basis = field(self)
        fixed = basis[: len(basis) // 2]
        return Surd({a: x if any(alike(a, b) for b in fixed) else -x for a, x in self.terms.items()})


Real = Fraction | Surd


def field(value: Real) -> list[int]:
    """Radicands whose roots are a basis of the field that its own generate. The first half is that of a subfield."""
    basis = [1]
    for radicand in terms_of(value):
        if not any(alike(radicand, known) for known in basis):
            basis += [radicand * known for known in basis]
            limit(len(basis), "square roots in a number")
    return basis


def enclosure(value: Real, bits: int) -> tuple[Fraction, Fraction]:
    """Rational bounds, from the first `bits` binary places of each root."""
    lower = upper = Fraction(0)
    for radicand, coefficient in terms_of(value).items():
        below = root_digits(radicand, bits)
        ends = sorted((coefficient * below, coefficient * (below + (radicand > 1))))
        lower, upper = paid(lower + ends[0]), paid(upper + ends[1])
    return lower / 2**bits, upper / 2**bits


def sqrt(square: Fraction) -> Real:
    """The square root of a rational from 0 up."""
    above = collected({}, [(square.numerator, Fraction(1, square.denominator))]) if square else square
    return above * collected({}, [(square.denominator, Fraction(1))])


def denested(square: Real) -> Real | None:
    """The root, if that is a sum of square roots too. For a conjugate y of x, √x = (x + √(xy)) / √(x + y + 2√(xy))."""
    if square < 0:
        return None
    if not isinstance(square, Surd):
        return sqrt(square)
    conjugate = square.conjugate()
    mean = denested(square * conjugate)
    if mean is None or len(field(below := square + conjugate + 2 * mean)) >= len(field(square)):
        return None
    root = denested(below)
    return root and (square + mean) / root


def real(value: Any, path: str) -> Real:
    """Reads a number such as "1/2-1*sqrt(2)"."""
    terms = []
    for part in re.split(r"(?<=[0-9)])(?:\+(?!-)|(?=-))", text(value, path)):
        factor, root, radicand = part.partition("*sqrt(")
        expect(not root or radicand.endswith(")"), path, "a sum of square roots")
        terms.append((integer(radicand[:-1], path) if root else 1, number(factor, path)))
    radicands = [radicand for radicand, _ in terms]
    expect(radicands == sorted(radicands) and radicands[0] > 0, path, "ascending radicands from 1 up")
    total = collected({}, terms)
    expect(terms_of(total) == dict(terms) and len(dict(terms)) == len(terms), path, "a sum in its shortest form")
    return total
