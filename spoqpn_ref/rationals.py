"""Exact numbers as text, at any length.

`str(int)` and `int(str)` refuse more than 4,300 digits unless a process-wide setting is changed. Decimal does not.
"""

from decimal import Decimal
from fractions import Fraction


def to_text(value: Fraction | int) -> str:
    numerator = str(Decimal(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator)}"


def from_text(text: str) -> Fraction:
    """Reads what `to_text` wrote."""
    numerator, _, denominator = text.partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator or 1)))
