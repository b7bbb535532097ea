"""Arithmetic on rationals that may be long. It charges for itself."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import isqrt, lcm
from typing import TypeVar

from ..budget import paid, spend

K = TypeVar("K")


def add(weights: dict[K, Fraction], key: K, weight: Fraction) -> None:
    """Adds a weight to an entry of a table."""
    weights[key] = paid(weights[key] + weight, kept=False) if key in weights else paid(weight)


def scaled(weights: Mapping[K, Fraction | int], factor: Fraction) -> dict[K, Fraction]:
    """A table with each weight times a factor. For 0 it is empty."""
    return {key: paid(weight * factor) for key, weight in weights.items() if factor}


def common_denominator(numbers: Iterable[Fraction]) -> int:
    """The least denominator over which all these can be written."""
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = paid(Fraction(lcm(common, denominator)), kept=False).numerator
    return common


def numerators(weights: Mapping[K, Fraction], denominator: int) -> dict[K, int]:
    """A table times a common denominator."""
    size = len(weights) * (1000 + denominator.bit_length())
    spend(size // 1000, "long numbers", memory=size // 8)
    return {key: weight.numerator * (denominator // weight.denominator) for key, weight in weights.items()}


def total(terms: list[Fraction]) -> Fraction:
    """The sum of some fractions. It is reduced only once, as that takes most of the time."""
    if len(terms) == 1:
        return paid(terms[0])
    denominator = common_denominator(paid(term, kept=False) for term in terms)
    return paid(Fraction(sum(term.numerator * (denominator // term.denominator) for term in terms), denominator))


def product(factors: Iterable[Fraction]) -> Fraction:
    """The product of some fractions."""
    result = Fraction(1)
    for factor in factors:
        result = paid(result * factor, kept=False)
    return result


def rational_root(square: Fraction) -> Fraction | None:
    """The square root, if that is rational."""
    root = Fraction(isqrt(paid(square).numerator), isqrt(square.denominator))
    return root if root**2 == square else None


def root_digits(square: Fraction | int, places: int) -> int:
    """The square root to so many binary places: ⌊2^places · √square⌋."""
    spend(2 + places * places // 100_000, "square roots")
    return isqrt((square.numerator << 2 * places) // square.denominator)
