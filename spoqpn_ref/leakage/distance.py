"""A trace distance or a probability: a real algebraic number that compares exactly with any rational."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import ceil, floor

from ..errors import LimitError
from ..limits import MAX_TIE_DIGITS
from ..rationals import approximate, display, short, to_text
from .closed_forms import closed_form
from .values import Largest, Radicals, Value

_DIGITS = 16
_MOST_TERMS = 64  # a sum of more different roots is not tried for a closed form


@dataclass(frozen=True)
class Distance:
    """A number from 0 to 1, known by exact bounds.

    `lower` equals `upper` if the value is known to be rational; otherwise it lies strictly between them, or is 1.
    Without a `value`, all that is known is that it lies within them, ends included.
    """

    lower: Fraction
    upper: Fraction
    # Not part of the public API: how to narrow the bounds, and the evidence for them.
    value: Value | None = field(default=None, repr=False, compare=False)
    digits: int = field(default=_DIGITS, repr=False, compare=False)

    @classmethod
    def rational(cls, number: Fraction | int) -> Distance:
        exact = number if isinstance(number, Fraction) else Fraction(number)
        return cls(exact, exact)

    @classmethod
    def of(cls, value: Value, digits: int = _DIGITS) -> Distance:
        """Encloses a value in decimals of so many digits."""
        lower, upper = value.enclose(_bits(digits))
        if lower != upper:
            lower, upper = (Fraction(end, 10**digits) for end in (floor(lower * 10**digits), ceil(upper * 10**digits)))
        return cls(lower, min(upper, Fraction(1)) if value.may_be_rational else upper, value, digits)

    @cached_property
    def closed_form(self) -> str | None:
        """The number as a short formula, such as "1/2" or "√2/2"; None if there is none."""
        if self.lower == self.upper:
            return short(self.lower)
        values = self.value.values if isinstance(self.value, Largest) else [self.value]
        forms = {_closed_form(value) for value in values}
        return forms.pop() if len(forms) == 1 else None

    def evidence(self) -> object:
        """What a bundle needs to prove these bounds."""
        return self.value and self.value.evidence(_bits(self.digits))

    @property
    def may_be_rational(self) -> bool:
        """Whether the number may be rational although its bounds differ."""
        return self.lower != self.upper and (not self.value or self.value.may_be_rational)

    def narrower(self) -> Distance:
        """The same number, with twice the digits if it is irrational."""
        return Distance.of(self.value, 2 * self.digits) if self.value and self.lower != self.upper else self

    def apart_from(self, number: Fraction) -> Distance:
        """The same number, with bounds that do not straddle `number`. An irrational is not it, so this ends.

        So it does for 0, since a distance that is not known to be 0 is that of two different operators.
        """
        narrowed = self
        while narrowed.lower < number < narrowed.upper:
            if self.may_be_rational and (not self.value or (number and narrowed.digits >= MAX_TIE_DIGITS)):
                raise self._tie(number)
            narrowed = narrowed.narrower()
        return narrowed

    def exceeds(self, number: Fraction) -> bool:
        """Whether it is above `number`. Exact."""
        return self.apart_from(number).upper > number

    def compare(self, value: Fraction) -> int:
        """-1, 0 or 1, as this is below, equal to or above `value`. Exact."""
        narrowed = self.apart_from(value)
        on_an_end = value in (self.lower, self.upper) if not self.value else narrowed.upper == value == 1
        if self.may_be_rational and on_an_end:
            raise self._tie(value)
        return (narrowed.upper > value) - (narrowed.lower < value)

    def _tie(self, number: Fraction) -> LimitError:
        """The error for a comparison that cannot be decided."""
        return LimitError(
            f"a value of {self} is too close to {display(number)} to tell which is larger, and may be equal to it. "
            "Move epsilon a little"
        )

    def to_json(self) -> dict[str, str]:
        return {"lower": to_text(self.lower), "upper": to_text(self.upper)}

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)

    def __str__(self) -> str:
        if not self.value and approximate(self.lower) != approximate(self.upper):
            return f"between {display(self.lower)} and {display(self.upper)}"
        narrowed = self  # a tiny value needs more digits
        while self.value and (narrowed.upper - narrowed.lower) * 10**8 > narrowed.lower:
            narrowed = narrowed.narrower()
        return self.closed_form or f"≈ {approximate(narrowed.lower)}"


def _bits(digits: int) -> int:
    """Enough binary digits for so many decimal ones."""
    return 4 * digits


def _closed_form(value: Value | None) -> str | None:
    """A value as a short formula, if it is known as a sum of few square roots."""
    terms = value.exact.terms() if value and value.exact else None
    return closed_form(terms) if terms and len(terms) <= _MOST_TERMS else None


def apart_from_largest_rational(distances: list[Distance]) -> list[Distance]:
    """The same numbers, with bounds that show whether the largest is rational, as far as that can be told."""
    rational = max((each.lower for each in distances if each.lower == each.upper), default=Fraction(0))
    return [each.apart_from(Fraction(0) if each.may_be_rational else rational) for each in distances]


def largest(distances: Iterable[Distance]) -> Distance:
    """The maximum; 0 if there are none."""
    distances = apart_from_largest_rational(list(distances)) or [Distance.rational(0)]
    lower, upper = max(each.lower for each in distances), max(each.upper for each in distances)
    if lower == upper:
        return Distance.rational(upper)
    contenders = [each for each in distances if each.upper > lower]
    values = [each.value for each in contenders if each.value]
    if any(each.lower < lower and each.may_be_rational for each in contenders):
        values += [Radicals(lower) for each in distances if each.lower == each.upper == lower][:1]
    return Distance(lower, upper, Largest(values), max(each.digits for each in contenders))
