"""A trace distance: a real algebraic number that compares exactly with any rational."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil, floor
from typing import TYPE_CHECKING

from ..rationals import approximate, short, to_text

if TYPE_CHECKING:
    from .spectrum import Spectrum

Interval = tuple[Fraction, Fraction]
Enclosure = Callable[[int], Interval]  # from n to bounds that differ by at most 2^-n

_DIGITS = 16


@dataclass(frozen=True)
class Distance:
    """`lower` equals `upper` exactly when the value is rational; otherwise it lies strictly between them."""

    lower: Fraction
    upper: Fraction
    closed_form: str | None  # such as "1/2" or "√2/2", where it is short
    # Not part of the public API: how to narrow the bounds, and the evidence for them.
    enclose: Enclosure | None = field(default=None, repr=False, compare=False)
    digits: int = field(default=0, repr=False, compare=False)
    spectrum: Spectrum | None = field(default=None, repr=False, compare=False)

    @classmethod
    def rational(cls, value: Fraction | int, spectrum: Spectrum | None = None) -> Distance:
        return cls(Fraction(value), Fraction(value), short(value), spectrum=spectrum)

    @classmethod
    def irrational(cls, enclose: Enclosure, closed_form: str | None, spectrum: Spectrum | None = None) -> Distance:
        return cls(*_decimal_bounds(enclose, _DIGITS), closed_form, enclose, _DIGITS, spectrum)

    @property
    def precision(self) -> int:
        """The argument of `enclose` that gave the bounds."""
        return _bits(self.digits)

    def narrower(self) -> Distance:
        """The same number, with twice the digits if it is irrational."""
        if not self.enclose:
            return self
        lower, upper = _decimal_bounds(self.enclose, 2 * self.digits)
        return replace(self, lower=lower, upper=upper, digits=2 * self.digits)

    def apart_from(self, value: Fraction) -> Distance:
        """The same number, with bounds that do not straddle `value`. An irrational is not it, so this ends."""
        narrowed = self
        while narrowed.lower < value < narrowed.upper:
            narrowed = narrowed.narrower()
        return narrowed

    def compare(self, value: Fraction) -> int:
        """-1, 0 or 1, as this is below, equal to or above `value`. Exact."""
        narrowed = self.apart_from(value)
        return (narrowed.upper > value) - (narrowed.lower < value)

    def to_json(self) -> dict[str, str]:
        return {"lower": to_text(self.lower), "upper": to_text(self.upper)}

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)

    def __str__(self) -> str:
        narrowed = self
        while (narrowed.upper - narrowed.lower) * 10**8 > narrowed.lower:  # a tiny value needs more digits
            narrowed = narrowed.narrower()
        return self.closed_form or f"≈ {approximate(narrowed.lower)}"


def _bits(digits: int) -> int:
    return 4 * digits


def _decimal_bounds(enclose: Enclosure, digits: int) -> Interval:
    lower, upper = enclose(_bits(digits))
    return Fraction(floor(lower * 10**digits), 10**digits), Fraction(ceil(upper * 10**digits), 10**digits)


def largest_rational(distances: Iterable[Distance]) -> Fraction:
    return max((distance.lower for distance in distances if not distance.enclose), default=Fraction(0))


def largest(distances: Iterable[Distance]) -> Distance:
    """The maximum; 0 if there are none."""
    distances = list(distances)
    rational = largest_rational(distances)
    above = [narrowed for distance in distances if (narrowed := distance.apart_from(rational)).upper > rational]
    if not above:
        return Distance.rational(rational)
    lower, upper = max(distance.lower for distance in above), max(distance.upper for distance in above)
    contenders = [distance for distance in above if distance.upper > lower]

    def enclose(bits: int) -> Interval:
        lowers, uppers = zip(*(distance.enclose(bits) for distance in contenders if distance.enclose), strict=True)
        return max(lowers), max(uppers)

    forms = {distance.closed_form for distance in contenders}
    digits = max(distance.digits for distance in contenders)
    return Distance(lower, upper, forms.pop() if len(forms) == 1 else None, enclose, digits)
