"""Rational sums of square roots. Roots of square-free integers are linearly independent, so zero is a comparison."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, total_ordering
from math import floor, gcd, isqrt, prod

from . import rationals
from .errors import LimitError
from .limits import MAX_RADICAND_DIGITS

Interval = tuple[Fraction, Fraction]


@total_ordering
class Surd:
    """An irrational sum. Arithmetic gives a Fraction wherever the result is rational."""

    __slots__ = ("terms",)

    def __init__(self, terms: Mapping[int, Fraction]) -> None:
        self.terms = terms  # the non-zero factor of each square-free radicand

    def __add__(self, other: Real | int) -> Real:
        return from_terms([*self.terms.items(), *terms_of(other).items()])

    def __mul__(self, other: Real | int) -> Real:
        if not isinstance(other, Surd):
            return Surd({a: x * other for a, x in self.terms.items()}) if other else Fraction(0)
        pairs = ((a, b, gcd(a, b), x * y) for a, x in self.terms.items() for b, y in other.terms.items())
        return from_terms((a * b // shared**2, factor * shared) for a, b, shared, factor in pairs)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Surd:
        return Surd({a: -x for a, x in self.terms.items()})

    def __sub__(self, other: Real | int) -> Real:
        return self + -other

    def __rsub__(self, other: Real | int) -> Real:
        return -self + other

    def __truediv__(self, other: Real | int) -> Real:
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: Real | int) -> Real:
        even, odd = _split(self, _divisor(self.terms))
        return other * (even - odd) / (even * even - odd * odd)

    def __abs__(self) -> Surd:
        return -self if self < 0 else self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Surd) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __lt__(self, other: Real | int) -> bool:
        return floor(self - other) < 0

    def __floor__(self) -> int:
        """The largest integer below it. It is no integer itself, so narrowing its bounds ends."""
        bits = 64
        while len(floors := set(map(floor, enclose(self, bits)))) > 1:
            bits *= 2
        return floors.pop()

    def __float__(self) -> float:
        return float(approximation(self))

    def __str__(self) -> str:
        """Such as "1/2+1/4*sqrt(2)": ascending radicands, each with its factor."""
        parts = (rationals.to_text(x) + (f"*sqrt({a})" if a > 1 else "") for a, x in sorted(self.terms.items()))
        return "+".join(parts).replace("+-", "-")

    def __repr__(self) -> str:
        return f"Surd({self})"


Real = Fraction | Surd


def from_terms(terms: Iterable[tuple[int, Fraction]]) -> Real:
    """The sum of factor times the root of radicand, for square-free radicands."""
    factors: dict[int, Fraction] = {}
    for radicand, factor in terms:
        factors[radicand] = factors[radicand] + factor if radicand in factors else factor
    factors = {radicand: factor for radicand, factor in factors.items() if factor}
    return Surd(factors) if factors.keys() - {1} else factors.get(1, Fraction(0))


def terms_of(value: Real | int) -> Mapping[int, Fraction]:
    """The factor of each radicand in a number; that of 1 is its rational part."""
    return value.terms if isinstance(value, Surd) else {1: Fraction(value)}


def total(values: Iterable[Real]) -> Real:
    """The sum of some numbers."""
    return sum(values, Fraction(0))


def to_text(value: Real) -> str:
    """A number as a bundle and a result write it."""
    return str(value) if isinstance(value, Surd) else rationals.to_text(value)


def from_text(text: str) -> Real:
    """Reads what `to_text` wrote."""
    parts = (part.removesuffix(")").partition("*sqrt(") for part in text.replace("-", "+-").split("+") if part)
    return from_terms((int(radicand or 1), rationals.from_text(factor)) for factor, _, radicand in parts)


def enclose(value: Real, bits: int) -> Interval:
    """Bounds that differ by at most 2^-bits."""
    if not isinstance(value, Surd):
        return value, value
    bits += len(value.terms).bit_length()
    lower = 0
    for radicand, factor in value.terms.items():
        size = isqrt((factor.numerator**2 * radicand << 2 * bits) // factor.denominator**2)
        lower += size if factor > 0 else -size - 1
    return Fraction(lower, 1 << bits), Fraction(lower + len(value.terms), 1 << bits)


def approximation(value: Real) -> Fraction:
    """Right to 18 significant digits, for display."""
    bits = 128
    while True:
        lower, upper = enclose(value, bits)
        if (upper - lower) * 10**18 <= abs(lower):
            return lower
        bits *= 2


def sqrt(square: Fraction) -> Real:
    """The exact square root of a fraction that is not negative."""
    (above, a), (below, b) = _square_and_rest(square.numerator), _square_and_rest(square.denominator)
    return from_terms([(a * b, Fraction(above, below * b))])


@lru_cache(maxsize=1024)
def _square_and_rest(number: int) -> tuple[int, int]:
    """k and a square-free m with number = k² m."""
    root, rest = 1, 1
    for prime in 2, 3, 5:
        while number and number % prime**2 == 0:
            root, number = root * prime, number // prime**2
        if number and number % prime == 0:
            rest, number = rest * prime, number // prime
    if _is_square(number):
        return root * isqrt(number), rest
    if number < 7**3:  # then it has at most two prime factors, and they differ
        return root, rest * number
    if number >= 10**MAX_RADICAND_DIGITS:
        raise LimitError(
            f"a square root of a number with more than {MAX_RADICAND_DIGITS} digits is needed. "
            "Write angles and damping rates with fewer digits"
        )
    from flint import fmpz

    powers = [(int(prime), int(power)) for prime, power in fmpz(number).factor()]
    return root * prod(p ** (k // 2) for p, k in powers), rest * prod(p for p, k in powers if k % 2)


def root_within(square: Real, primes: int) -> Real | None:
    """The non-negative root, if its radicands divide `primes`, which is square-free and a multiple of the square's."""
    if square < 0:
        return None
    if not isinstance(square, Surd):
        number, odd = square.numerator * square.denominator, 1
        rest = number
        while rest and (layer := gcd(rest, primes)) > 1:
            rest, odd = rest // layer, odd * layer // gcd(odd, layer) ** 2
        return from_terms([(odd, Fraction(isqrt(number // odd), square.denominator))]) if _is_square(rest) else None
    # If x + y is the root and x - y its conjugate, then x² + y² = even, 2xy = odd, and x² - y² is the norm's root.
    divisor = _divisor(square.terms)
    even, odd_terms = _split(square, divisor)
    gap = root_within(even * even - odd_terms * odd_terms, primes // divisor)
    x = None if gap is None else root_within((even + gap) / 2, primes)
    if not x:
        return None
    root = x + odd_terms / (2 * x)
    return -root if root < 0 else root


def _is_square(number: int) -> bool:
    """Whether an integer is a perfect square."""
    return isqrt(number) ** 2 == number


def _divisor(radicands: Iterable[int]) -> int:
    """A number above 1 that divides some of the radicands and is coprime to the others: as good as a prime."""
    divisor = 0
    for radicand in radicands:
        if gcd(divisor, radicand) > 1:
            divisor = gcd(divisor, radicand)
    return divisor


def _split(value: Surd, divisor: int) -> tuple[Real, Real]:
    """The terms without the root of `divisor`, and those with it."""
    terms = value.terms.items()
    return from_terms((a, x) for a, x in terms if a % divisor), from_terms((a, x) for a, x in terms if not a % divisor)
