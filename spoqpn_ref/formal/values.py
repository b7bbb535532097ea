"""Numbers as the kernel reads them."""

from fractions import Fraction

from ..surds import Real, terms_of

_SAFE = 2**53  # every reader of JSON keeps smaller integers exact


def integer(number: int) -> int | str:
    """A JSON integer, or hexadecimal text if it is long."""
    return number if -_SAFE < number < _SAFE else hex(number)


def rational(number: Fraction) -> list[int | str]:
    """The numerator and the denominator."""
    return [integer(number.numerator), integer(number.denominator)]


def surd(number: Real) -> list[object]:
    """Each non-zero factor with its radicand, by ascending radicand: the kernel compares this form term by term."""
    return [[rational(factor), integer(radicand)] for radicand, factor in sorted(terms_of(number).items()) if factor]
