"""A number that knows how it depends on a constant, so that the ordinary search works out a formula."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly

from ..errors import LimitError
from ..limits import MAX_DEGREE
from ..rationals import Symbolic

_ONE = fmpq_poly([1])


class RationalFunction(NamedTuple):
    """A quotient of two of flint's polynomials."""

    top: Any
    bottom: Any = _ONE

    @classmethod
    def of(cls, number: Any) -> RationalFunction:
        """The function of a `Varying`, or the constant one of a rational number."""
        return (
            number.function if isinstance(number, Varying) else cls(fmpq_poly([number.numerator], number.denominator))
        )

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
    """The quotient in lowest terms, with a monic bottom, so that equal functions are equal tuples."""
    if not bottom.is_one():
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top // common, bottom // common
    _check_degree(RationalFunction(top, bottom).degree)
    return RationalFunction(top, bottom)


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise LimitError(f"the formula's degree grew past {MAX_DEGREE:,}. Make the model smaller, or use sweep")


_Operator = Callable[["Varying", Any], Any]


def _both_ways(
    on_samples: Callable[[Any, Any], Any], on_functions: Callable[[Any, Any], Any]
) -> tuple[_Operator, _Operator]:
    """An operator's two methods: for a `Varying` on its left, and on its right."""

    def forward(a: Any, b: Any) -> Any:
        if not (isinstance(a, _NUMBERS) and isinstance(b, _NUMBERS)):
            return NotImplemented
        sample = on_samples(sample_of(a), sample_of(b))
        function = on_functions(RationalFunction.of(a), RationalFunction.of(b))
        return Varying(sample, function) if function.degree > 0 else sample

    return forward, lambda b, a: forward(a, b)


def _comparison(on_samples: Callable[[Any, Any], bool]) -> Callable[[Varying, Any], bool]:
    return lambda a, b: on_samples(a.sample, sample_of(b))


class Varying(Symbolic):
    """A rational function that is not constant, with its value at one sample point.

    Arithmetic and equality are those of the function, so the search takes no shortcut that holds only at that point.
    Order is that of the sample, which tells whether a probability is valid or a loop converges near it.
    """

    __slots__ = ("function", "sample")

    def __init__(self, sample: Fraction, function: RationalFunction | None = None) -> None:
        """Without a `function`, it is the constant itself."""
        self.sample, self.function = sample, function or RationalFunction(fmpq_poly([0, 1]))

    __add__, __radd__ = _both_ways(operator.add, RationalFunction.plus)
    __sub__, __rsub__ = _both_ways(operator.sub, RationalFunction.minus)
    __mul__, __rmul__ = _both_ways(operator.mul, RationalFunction.times)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv, RationalFunction.over)
    __lt__, __le__, __gt__, __ge__ = map(_comparison, (operator.lt, operator.le, operator.gt, operator.ge))

    def __neg__(self) -> Varying:
        return Varying(-self.sample, RationalFunction(-self.function.top, self.function.bottom))

    def __abs__(self) -> Varying:
        return -self if self.sample < 0 else self

    def __pow__(self, exponent: Fraction | int) -> Any:
        power = int(exponent)
        if power <= 0:
            return 1 / self**-power if power else Fraction(1)
        _check_degree(self.function.degree * power)
        return Varying(self.sample**power, RationalFunction(self.function.top**power, self.function.bottom**power))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Varying) and self.function == other.function

    def __hash__(self) -> int:
        return hash(self.function)

    def __str__(self) -> str:
        return str(self.sample)


_NUMBERS = (Varying, Fraction, int)


def sample_of(number: Varying | Fraction | int) -> Fraction:
    return number.sample if isinstance(number, Varying) else Fraction(number)
