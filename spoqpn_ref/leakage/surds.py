"""Numbers of the form a + b√c + ..., and their closed forms."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import isqrt, lcm

from .distance import Distance, Interval

_LONGEST = 28
_LARGEST = 10_000
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47)


def plus_square_root(rational: Fraction, square: Fraction) -> Distance:
    """rational + √square."""
    radicand, scale = square.numerator * square.denominator, square.denominator
    if isqrt(radicand) ** 2 == radicand:
        return Distance.rational(rational + Fraction(isqrt(radicand), scale))

    def enclose(bits: int) -> Interval:
        root = isqrt(radicand << 2 * bits)
        return rational + Fraction(root, scale << bits), rational + Fraction(root + 1, scale << bits)

    return Distance.irrational(enclose, closed_form(rational, [(Fraction(1, scale), radicand)]))


def closed_form(rational: Fraction, surds: Iterable[tuple[Fraction, int]]) -> str | None:
    """Such as "(1 + √2)/4", from positive factors and their radicands; None unless it is short."""
    factors: dict[int, Fraction] = defaultdict(Fraction)
    for factor, radicand in surds:
        for prime in _SMALL_PRIMES:
            while radicand % prime**2 == 0:
                factor, radicand = factor * prime, radicand // prime**2
        factors[radicand] += factor
    denominator = lcm(rational.denominator, *(factor.denominator for factor in factors.values()))
    if max(denominator, *factors) > _LARGEST:
        return None
    whole = rational * denominator
    parts = [str(whole)] if whole > 0 else []
    parts += [
        f"{'' if f * denominator == 1 else f * denominator}√{radicand}" for radicand, f in sorted(factors.items())
    ]
    text = " + ".join(parts) + (f" - {-whole}" if whole < 0 else "")
    if denominator > 1:
        text = f"({text})/{denominator}" if " " in text else f"{text}/{denominator}"
    return text if len(text) <= _LONGEST else None
