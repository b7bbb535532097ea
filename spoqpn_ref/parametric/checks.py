"""Holding formulas against exact results."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

import sympy

from ..errors import SpoqpnError
from ..leakage.distance import Distance
from .intervals import OpenInterval, Root

_SHARES = Fraction(1, 7), Fraction(2, 3), Fraction(2, 5)  # of the way through an interval
_DIGITS = 40


def check(
    functions: Mapping[str, sympy.Expr],
    x: sympy.Symbol,
    breaks: Collection[Root],
    own: Fraction,
    exact: Callable[[Fraction], Mapping[str, Distance]],
) -> list[Fraction]:
    """Compares the functions with exact results, and returns the points at which all agree.

    They are at least three, among them the constant's `own` value and one in every piece. `breaks` are the ends of the
    pieces. At an end of the whole range some runs cease to exist, so that the values may jump. Such an end is among the
    points only if they do not.
    """

    def disagreement(at: Fraction) -> str | None:
        numbers = exact(at)
        return next((title for title in functions if not _agrees(functions[title], x, at, numbers[title])), None)

    whole, checked = OpenInterval(min(breaks), max(breaks)), []
    for end in whole.low, whole.high:
        with suppress(SpoqpnError):
            if end.rational and not disagreement(Fraction(end.value)):
                checked.append(Fraction(end.value))

    inner = [own] if whole.low.value < own < whole.high.value else []
    for low, high in pairwise(sorted(breaks)):
        if not any(low.value <= at <= high.value for at in checked + inner):
            inner.append(OpenInterval(low, high).inside(_SHARES[0]))
    for share in _SHARES:
        if not inner or len({*checked, *inner}) < len(_SHARES):
            inner.append(whole.inside(share))
    for at in inner:
        if title := disagreement(at):
            raise ArithmeticError(f"the formula for {title} is wrong at {x} = {at}")
    return sorted({*checked, *inner})


def _agrees(function: sympy.Expr, x: sympy.Symbol, at: Fraction, exact: Distance) -> bool:
    """Whether the function's value at the point lies within the exact result's bounds."""
    value = function.xreplace({x: sympy.Rational(at.numerator, at.denominator)})
    if not value.is_finite:
        return False
    number = value if value.is_Rational else sympy.Rational(value.evalf(_DIGITS))
    slack = 0 if value.is_Rational else Fraction(1, 10**_DIGITS)
    return exact.lower - slack <= Fraction(number.p, number.q) <= exact.upper + slack
