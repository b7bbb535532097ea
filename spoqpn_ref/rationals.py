"""Exact numbers as text, at any length.

`str(int)` and `int(str)` refuse more than 4,300 digits unless a process-wide setting is changed. Decimal does not.
"""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction


class Symbolic:
    """The base of a number that stands for a function of a constant, which `formula` sets that constant to.

    It has + - * /, whole powers, equality and order, so it can go wherever those are enough: into a probability or a
    weight, and through the engines. Whatever needs a numerator asks `isinstance(number, Fraction)` first.
    """

    __slots__ = ()


def is_whole(value: object) -> bool:
    return isinstance(value, Fraction) and value.denominator == 1


def to_text(value: Fraction | int) -> str:
    """The exact number, as "3" or "1/20"."""
    numerator = str(Decimal(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator)}"


def from_text(text: str) -> Fraction:
    """Reads what `to_text` wrote."""
    numerator, _, denominator = text.partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator or 1)))


def short(value: Fraction | int) -> str | None:
    """The fraction, if a person can take it in at a glance."""
    return str(value) if max(abs(value.numerator), value.denominator) <= 10**6 else None


def approximate(value: Fraction, digits: int = 6) -> str:
    """The number to so many significant digits, for display only."""
    return f"{Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX).divide(value.numerator, value.denominator):g}"


def display(value: Fraction) -> str:
    """The fraction if it is short, and else its first digits after "≈"."""
    return short(value) or f"≈ {approximate(value)}"
