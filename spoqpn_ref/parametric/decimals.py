"""Numbers as decimals, in which a trend is easier to see than in fractions."""

from fractions import Fraction

from ..leakage.distance import Distance
from ..rationals import approximate, to_text

_EXACT_DIGITS = 24


def exact(value: Fraction) -> str:
    """The decimal if there is a short one, else the fraction."""
    text = approximate(value, _EXACT_DIGITS)
    return text if Fraction(text) == value else to_text(value)


def upper_bound(number: Distance, digits: int) -> Fraction:
    """The number's upper bound, right to so many significant digits if the number can be narrowed."""
    while number.value and (number.upper - number.lower) * 10 ** (digits + 1) > number.upper:
        number = number.narrower()
    return number.upper
