"""Numbers and names, as a person reads them."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from math import floor

from .core.input.bundle import Json
from .core.numbers import Real

LONG = 24  # characters, from which a fraction is shown as a decimal


def enclosure(value: Real) -> Json:
    """Bounds on a number from 0 to 1, as a bundle would write them."""
    if isinstance(value, Fraction) and value.denominator < 10**500:
        return {"lower": str(value), "upper": str(value)}
    scale = next((10**k for k in range(20, 500, 20) if value * 10**k >= 10**15), 10**500)
    below = floor(value * scale)
    return {"lower": str(Fraction(below, scale)), "upper": str(Fraction(below + 1, scale))}


def decimal(fraction: str, rounding: str) -> str:
    """A fraction to 12 digits."""
    above, _, below = fraction.partition("/")
    return f"{Context(12, rounding, MIN_EMIN, MAX_EMAX).divide(Decimal(above), Decimal(below or 1)):g}"


def figure(fraction: str) -> str:
    """A fraction as it is, or as a decimal if it is long."""
    return fraction if len(fraction) < LONG else f"about {decimal(fraction, ROUND_HALF_EVEN)}"


def bounds(bound: Json) -> str:
    """A value, or its bounds rounded outwards."""
    if bound["lower"] == bound["upper"]:
        return figure(bound["lower"])
    return f"between {decimal(bound['lower'], ROUND_FLOOR)} and {decimal(bound['upper'], ROUND_CEILING)}"


def spelled(text: str) -> str:
    """A text, repeated in escapes if it goes beyond ASCII, where a character may be invisible or look like another."""
    return text if text.isascii() else f"{text} (in escapes: {ascii(text)[1:-1]})"


def counted(count: int, noun: str) -> str:
    """A number of things, such as `2 observations`."""
    return f"{count} {noun}{'s' * (count != 1)}"
