"""A number that knows how it depends on a constant, so that the ordinary search works out a formula."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, NoReturn

from flint import fmpq, fmpq_poly

from ..errors import InputError, LimitError
from ..limits import MAX_DEGREE

_ONE = fmpq_poly([1])


class RationalFunction(NamedTuple):
    """A rational function."""

    top: Any
    bottom: Any = _ONE

    @classmethod
    def of(cls, number: Fraction | int) -> RationalFunction:
        return number.ratio if isinstance(number, Varying) else cls(fmpq_poly([number.numerator], number.denominator))

    def plus(self, other: RationalFunction) -> RationalFunction:
        if self.bottom == other.bottom:
            return _reduced(self.top + other.top, self.bottom)
        return _reduced(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def minus(self, other: RationalFunction) -> RationalFunction:
        return self.plus(RationalFunction(-other.top, other.bottom))

    def times(self, other: RationalFunction) -> RationalFunction:
        return _reduced(self.top * other.top, self.bottom * other.bottom)

    def over(self, other: RationalFunction) -> RationalFunction:
        return _reduced(self.top * other.bottom, self.bottom * other.top)

    def at(self, point: Fraction) -> Fraction:
        x = fmpq(point.numerator, point.denominator)
        return to_fraction(self.top(x) / self.bottom(x))

    @property
    def degree(self) -> int:
        return int(max(self.top.degree(), self.bottom.degree()))

    def __hash__(self) -> int:
        return hash((self.top.degree(), self.bottom.degree(), self.top(3).p))


def to_fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _reduced(top: Any, bottom: Any) -> RationalFunction:
    """In lowest terms, with a monic bottom, so that equal functions are equal tuples."""
    if not bottom.is_one():
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top // common, bottom // common
    _check_degree(RationalFunction(top, bottom).degree)
    return RationalFunction(top, bottom)


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise LimitError(f"the formula's degree grew past {MAX_DEGREE:,}. Make the model smaller, or use sweep")


_Operator = Callable[[Any, Any], Any]


def _both_ways(
    on_values: _Operator, on_ratios: Callable[[RationalFunction, RationalFunction], RationalFunction]
) -> tuple[_Operator, _Operator]:
    def forward(a: Any, b: Any) -> Any:
        if not (isinstance(a, Fraction | int) and isinstance(b, Fraction | int)):
            return NotImplemented
        value, ratio = on_values(Fraction(a), b), on_ratios(RationalFunction.of(a), RationalFunction.of(b))
        return Varying(value, ratio) if ratio.degree > 0 else value

    return forward, lambda b, a: forward(a, b)


class Varying(Fraction):
    """A rational function that is not constant, posing as its value at one point.

    Arithmetic and equality are those of the function, so the search takes no shortcut that holds only at that point.
    Order is that of the value.
    """

    __slots__ = ("ratio",)
    ratio: RationalFunction

    def __new__(cls, value: Fraction, ratio: RationalFunction | None = None) -> Varying:
        """Without a `ratio`, it is the constant itself."""
        self = super().__new__(cls, value)
        self.ratio = ratio or RationalFunction(fmpq_poly([0, 1]))
        return self

    __add__, __radd__ = _both_ways(Fraction.__add__, RationalFunction.plus)
    __sub__, __rsub__ = _both_ways(Fraction.__sub__, RationalFunction.minus)
    __mul__, __rmul__ = _both_ways(Fraction.__mul__, RationalFunction.times)
    __truediv__, __rtruediv__ = _both_ways(Fraction.__truediv__, RationalFunction.over)

    def __neg__(self) -> Fraction:
        return Varying(-Fraction(self), RationalFunction(-self.ratio.top, self.ratio.bottom))

    def __pos__(self) -> Fraction:
        return self

    def __pow__(self, exponent: Any, _modulo: None = None) -> Any:
        power = int(exponent)
        if power <= 0:
            return 1 / self**-power if power else Fraction(1)
        _check_degree(self.ratio.degree * power)
        return Varying(Fraction(self) ** power, RationalFunction(self.ratio.top**power, self.ratio.bottom**power))

    def _jumps(self, _other: object) -> NoReturn:
        raise InputError("`//` and `%` make a value jump")

    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _jumps

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Varying) and self.ratio == other.ratio

    def __hash__(self) -> int:  # type: ignore[override]  # the stubs make every Complex unhashable
        return hash(self.ratio)

    def __bool__(self) -> bool:
        return True
