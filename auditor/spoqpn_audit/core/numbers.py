"""Arithmetic on numbers that may be long, and on sparse vectors of them. It charges for itself."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import isqrt, lcm
from typing import Any, TypeVar

from .budget import kept, spend
from .errors import limit

K = TypeVar("K")
N = TypeVar("N")
Real = Any  # a Fraction, or an engine's own number with exact arithmetic, comparisons and floor
Vector = dict[K, Real]  # without its zeros
ZERO, HALF, ONE = Fraction(0), Fraction(1, 2), Fraction(1)


def bit_size(number: Fraction) -> int:
    """The bits that a fraction takes."""
    return number.numerator.bit_length() + number.denominator.bit_length()


def paid(number: N, *, stays: bool = True, instead_of: object = None) -> N:
    """Charges for a number that was just computed, and returns it. A sum of square roots has charged for itself.

    One that `stays` also takes memory, less that of the one it replaces. A short one is paid for with its container.
    """
    if isinstance(number, Fraction):
        bits = bit_size(number)
        steps = 1 + bits * bits // 2_000_000  # reducing a fraction takes quadratic time
        grown = bits if stays and bits > 1000 else 0
        if grown and isinstance(instead_of, Fraction):
            grown = max(grown - bit_size(instead_of), 0)
        spend(steps, "long numbers", memory=grown // 8)
        limit(bits, "bits in a computed number")
    return number


def add(weights: dict[K, Fraction], key: K, weight: Fraction) -> None:
    """Adds a weight to an entry of a table, which keeps its place there."""
    weights[key] = paid(weights[key] + weight, stays=False) if key in weights else paid(weight)


def add_to(total: Vector[K], vector: Mapping[K, Real], factor: Real = ONE) -> None:
    """Adds a multiple of a vector to `total`, in place."""
    spend(1 + len(vector), "sums")
    for key, entry in vector.items():
        old = total.pop(key, None)
        term = entry if factor is ONE else factor if entry == 1 else paid(entry * factor, stays=old is None)
        if term := term if old is None else paid(old + term, instead_of=old):
            total[key] = term


def combination(parts: Iterable[tuple[Real, Mapping[K, Real]]]) -> Vector[K]:
    """The sum of each factor times its vector."""
    total: Vector[K] = {}
    for factor, vector in parts:
        add_to(total, vector, factor)
    return total


def scaled(vector: Mapping[K, Real], factor: Real) -> Vector[K]:
    """A vector times a factor."""
    return combination([(factor, vector)])


def difference(a: Mapping[K, Real], b: Mapping[K, Real]) -> Vector[K]:
    """One vector less another."""
    return combination([(ONE, a), (-ONE, b)])


def common_denominator(numbers: Iterable[Fraction]) -> int:
    """The least denominator over which all these can be written."""
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = paid(Fraction(lcm(common, denominator)), stays=False).numerator
    return common


def numerators(weights: Mapping[K, Fraction], denominator: int) -> dict[K, int]:
    """A table times a common denominator."""
    return {key: kept(w.numerator * (denominator // w.denominator), "long numbers") for key, w in weights.items()}


def total(terms: list[Fraction]) -> Fraction:
    """The sum of some fractions. It is reduced only once, as that takes most of the time."""
    if len(terms) == 1:
        return paid(terms[0])
    denominator = common_denominator(paid(term, stays=False) for term in terms)
    return paid(Fraction(sum(term.numerator * (denominator // term.denominator) for term in terms), denominator))


def product(factors: Iterable[Fraction]) -> Fraction:
    """The product of some fractions."""
    result = ONE
    for factor in factors:
        result = paid(result * factor, stays=False)
    return result


def rational_root(square: Fraction) -> Fraction | None:
    """The square root, if that is rational."""
    root = Fraction(isqrt(paid(square).numerator), isqrt(square.denominator))
    return root if root**2 == square else None


def root_digits(square: Fraction | int, places: int) -> int:
    """The square root to so many binary places: ⌊2^places · √square⌋."""
    spend(2 + places * places // 100_000, "square roots")
    return isqrt((square.numerator << 2 * places) // square.denominator)
