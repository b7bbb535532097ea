"""A number that knows how it depends on a constant, so that the ordinary search works out a formula."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_poly

from ..errors import LimitError
from ..limits import MAX_DEGREE
from ..rationals import Symbolic

Poly = Any  # flint's polynomial with rational coefficients

_ONE, _X = fmpq_poly([1]), fmpq_poly([0, 1])


def _by_samples(compare: Callable[[Any, Any], bool]) -> Callable[[Varying, Function | int], bool]:
    """An operator of order, which compares the values at the point."""
    return lambda a, b: compare(a.sample, b.sample if isinstance(b, Varying) else b)


class Varying(Symbolic):
    """A rational function of the constant. Arithmetic gives a Fraction wherever the result is constant.

    Arithmetic and equality are those of the function, so the search takes no shortcut that holds only at one point.
    Order is that of the values at `point`, which tells whether a probability is valid or a loop converges near it.
    """

    def __init__(self, point: Fraction, top: Poly = _X, bottom: Poly = _ONE) -> None:
        """The quotient is in lowest terms, and its bottom is monic. By default it is the constant itself."""
        self.point, self.top, self.bottom = point, top, bottom

    @cached_property
    def sample(self) -> Fraction:
        """The value at its point."""
        return value_at(self, self.point)

    def __add__(self, other: Function | int) -> Function:
        top, bottom = top_and_bottom(other)
        if bottom == self.bottom:
            return quotient(self.top + top, bottom, self.point)
        return quotient(self.top * bottom + top * self.bottom, self.bottom * bottom, self.point)

    def __mul__(self, other: Function | int) -> Function:
        top, bottom = top_and_bottom(other)
        return quotient(self.top * top, self.bottom * bottom, self.point)

    __radd__, __rmul__ = __add__, __mul__
    __lt__, __le__, __gt__, __ge__ = map(_by_samples, (operator.lt, operator.le, operator.gt, operator.ge))

    def __neg__(self) -> Varying:
        return Varying(self.point, -self.top, self.bottom)

    def __sub__(self, other: Function | int) -> Function:
        return self + -other

    def __rsub__(self, other: Function | int) -> Function:
        return -self + other

    def __truediv__(self, other: Function | int) -> Function:
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: Function | int) -> Function:
        return quotient(self.bottom, self.top, self.point) * other

    def __abs__(self) -> Varying:
        return -self if self.sample < 0 else self

    def __pow__(self, exponent: Fraction | int) -> Function:
        power = abs(int(exponent))
        _check_degree(max(self.top.degree(), self.bottom.degree()) * power)
        raised = quotient(self.top**power, self.bottom**power, self.point)
        return 1 / raised if exponent < 0 else raised

    def __eq__(self, other: object) -> bool:
        """The points must agree too, or a cache would hand one formula the order of an earlier one."""
        if not isinstance(other, Varying):
            return False
        return (self.top, self.bottom, self.point) == (other.top, other.bottom, other.point)

    def __hash__(self) -> int:
        return hash((self.top.degree(), self.bottom.degree(), self.top(3).p))

    def __str__(self) -> str:
        return str(self.sample)


Function = Varying | Fraction


def quotient(top: Poly, bottom: Poly = _ONE, point: Fraction = Fraction(0)) -> Function:
    """The quotient of two polynomials. `point` matters only if it is to be ordered."""
    if not bottom.is_one():
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top // common, bottom // common
    degree = max(top.degree(), bottom.degree())
    _check_degree(degree)
    return Varying(point, top, bottom) if degree else to_fraction(top[0])


def top_and_bottom(function: Function | int) -> tuple[Poly, Poly]:
    """Undoes `quotient`."""
    if isinstance(function, Varying):
        return function.top, function.bottom
    return fmpq_poly([function.numerator], function.denominator), _ONE


def value_at(function: Function, point: Fraction) -> Fraction:
    """The function's value where the constant is `point`."""
    top, bottom = top_and_bottom(function)
    x = fmpq(point.numerator, point.denominator)
    return to_fraction(top(x) / bottom(x))


def to_fraction(number: Any) -> Fraction:
    """Converts a rational number of flint's."""
    return Fraction(int(number.p), int(number.q))


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise LimitError(f"the formula's degree grew past {MAX_DEGREE:,}. Make the model smaller, or use sweep")
