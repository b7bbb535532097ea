"""Numbers, which mean exactly what is written."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral
from typing import cast

from ..errors import InputError
from ..rationals import Symbolic, is_whole, to_text
from .documents import Numeral, decimal_comma
from .fields import describe
from .wording import lookalike, quote, shorten

MAX_NUMBER_LENGTH = 1_000
MAX_EXPONENT = 1_000

_TOO_LONG = f"a number is longer than the limit of {MAX_NUMBER_LENGTH:,} characters"
NUMERAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_FRACTION = re.compile(r"([-+]?[0-9]+)\s*/\s*([0-9]+)")
_DECIMAL = re.compile(f"[-+]?{NUMERAL}")


def as_number(value: object) -> Fraction:
    """The exact value of a number, as a document or a caller may give it."""
    if isinstance(value, str):
        return _parse(value)
    if isinstance(value, Numeral):
        return _parse(value.text)
    if isinstance(value, float | Decimal):
        return _parse(str(value))
    if isinstance(value, Integral) and not isinstance(value, int):  # such as numpy's
        return as_number(int(value))
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        if max(value.numerator.bit_length(), value.denominator.bit_length()) > 4 * MAX_NUMBER_LENGTH:
            raise InputError(_TOO_LONG)
        check_length(to_text(value))
        return value if isinstance(value, Fraction) else Fraction(value)
    if isinstance(value, Symbolic):
        return cast(Fraction, value)
    raise InputError(f'expected a number such as 1, 0.05 or "1/20", found {describe(value)}')


def spelled(value: Fraction | int) -> str:
    """A computed number as text. That of a `Symbolic` one is only for messages."""
    return str(value) if isinstance(value, Symbolic) else to_text(value)


def is_literal(text: str) -> bool:
    """Whether it is written as a number, and not as an expression."""
    return bool(_FRACTION.fullmatch(text.strip()) or _DECIMAL.fullmatch(text.strip()))


def as_probability(value: object, noun: str = "a probability") -> Fraction:
    return _within(value, lambda number: 0 <= number <= 1, f"{noun} must be between 0 and 1")


def as_weight(value: object) -> Fraction:
    return _within(value, lambda number: number > 0, "a weight must be above 0")


def as_cost(value: object) -> Fraction:
    return _within(value, lambda number: number >= 0, "a cost must be 0 or more")


def as_depth(value: object) -> int:
    rule = "the depth must be a whole number, 0 or more"
    return int(_within(value, lambda number: number >= 0 and is_whole(number), rule))


def _within(value: object, allowed: Callable[[Fraction], bool], rule: str) -> Fraction:
    """The value's number, if it is allowed. A refusal states the rule, and repeats the value as it was written."""
    number = as_number(value)
    if not allowed(number):
        raise InputError(f"{rule}, not {shorten(value.text if isinstance(value, Numeral) else str(value).strip())}")
    return number


def check_length(text: str) -> None:
    """Refuses a text that is too long for a number."""
    if len(text) > MAX_NUMBER_LENGTH:
        raise InputError(_TOO_LONG)


@lru_cache(maxsize=256)
def _parse(text: str) -> Fraction:
    """Reads an integer, a decimal or a fraction."""
    check_length(text)
    text = text.strip()
    if fraction := _FRACTION.fullmatch(text):
        if int(fraction[2]) == 0:
            raise InputError(f"{quote(text)} divides by zero")
        return Fraction(int(fraction[1]), int(fraction[2]))
    if _DECIMAL.fullmatch(text):
        if abs(int(text.lower().partition("e")[2] or 0)) > MAX_EXPONENT:
            raise InputError(f"the exponent of {quote(text)} is beyond the limit of {MAX_EXPONENT:,}")
        return Fraction(Decimal(text))
    if "," in text and _DECIMAL.fullmatch(text.replace(",", ".")):
        raise InputError(decimal_comma(text))
    hint = lookalike(text) or "; write an integer, a decimal such as 0.05, or a fraction such as 1/20"
    raise InputError(f"{quote(text)} is not a number{hint}")
