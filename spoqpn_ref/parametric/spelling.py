"""Functions of a constant as short sympy expressions."""

from fractions import Fraction
from math import inf, prod

import sympy

from ..errors import LimitError
from .intervals import Polynomial, Root, factored, integral, real_roots
from .norms import Maximum, RadicalSum
from .varying import Function, to_fraction, top_and_bottom, value_at

_LONGEST_NUMBER = 10_000  # bits; Python reads and writes no integer of more than 4,300 digits

Coefficients = tuple[Fraction | int, ...]
Product = tuple[Fraction, list[tuple[Coefficients, int]]]  # a number, and polynomials with their powers


def expression(terms: RadicalSum, x: sympy.Symbol) -> sympy.Expr:
    """A sum as a sympy expression in x."""
    return sympy.Add(*(_function(factor, x) * _atom(atom, x) for factor, atom in terms))


def number(root: Root, x: sympy.Symbol) -> sympy.Expr:
    """A root as an exact number of sympy's."""
    if not root.polynomial:
        return sympy.oo if root.value == inf else -sympy.oo
    return (
        _rational(Fraction(root.value)) if root.rational else sympy.rootof(_polynomial(root.polynomial, x), root.rank)
    )


def _atom(atom: Polynomial | Maximum, x: sympy.Symbol) -> sympy.Expr:
    """A square root or a maximum, left unevaluated: sympy's attempts to simplify these are slow, and in vain."""
    if not isinstance(atom, Maximum):
        return sympy.sqrt(_polynomial(atom, x))
    among = sorted((expression(each, x) for each in atom.among), key=sympy.default_sort_key)
    if len(among) == 2 and among[0] == -among[1]:
        return sympy.Abs(among[among[0].could_extract_minus_sign()], evaluate=False)
    return sympy.Max(*among, evaluate=False)


def _function(function: Function, x: sympy.Symbol) -> sympy.Expr:
    """The shortest spelling that is a product, or a product plus a number, as in 1/2 + (1 - p)^9/2."""
    spellings = [(offset, product) for offset in _offsets(function) for product in _products(function - offset)]
    offset, (lead, powers) = min(spellings, key=lambda spelling: _length(*spelling))
    return _rational(offset) + sympy.Mul(_rational(lead), *(_polynomial(each, x) ** power for each, power in powers))


def _offsets(function: Function) -> list[Fraction]:
    """The numbers worth taking out of a function: 0, and its value wherever it is as flat as a cube."""
    top, bottom = top_and_bottom(function)
    slope = factored(integral(top.derivative() * bottom - top * bottom.derivative()))[1]
    flat = [root for factor, power in slope if power > 1 and len(factor) == 2 for root in real_roots(factor)]
    poles = [root for factor, _ in factored(integral(bottom))[1] if len(factor) == 2 for root in real_roots(factor)]
    return [Fraction(0), *(value_at(function, Fraction(root.value)) for root in flat if root not in poles)]


def _products(function: Function) -> list[Product]:
    """The function factored in two ways: as in (3 - 4p)^9, and with factors that start at 1, as in (1 - 4p/3)^9."""
    top, bottom = top_and_bottom(function)
    factors = factored(integral(top))[1] + [(factor, -power) for factor, power in factored(integral(bottom))[1]]
    products: list[Product] = []
    for from_one in False, True:
        powers = [(_scaled(factor, from_one), power) for factor, power in factors]
        lead = to_fraction(top.leading_coefficient()) / prod(each[-1] ** power for each, power in powers)
        products.append((lead, powers))
    return products


def _scaled(factor: Polynomial, from_one: bool) -> Coefficients:
    """A multiple of the factor whose constant term is positive or, `from_one`, is 1."""
    first = factor[0] or 1
    return tuple(Fraction(c, first if from_one else first // abs(first)) for c in factor)


def _length(offset: Fraction, product: Product) -> int:
    """The length of a spelling, about in bits. Each number also costs its sign and its power."""
    lead, powers = product
    numbers = [offset, lead, *(c for each, _ in powers for c in each)]
    return sum(n.numerator.bit_length() + n.denominator.bit_length() + 8 for n in numbers if n)


def _polynomial(coefficients: Coefficients, x: sympy.Symbol) -> sympy.Expr:
    return sympy.Add(*(_rational(c) * x**power for power, c in enumerate(coefficients) if c))


def _rational(value: Fraction | int) -> sympy.Expr:
    """A number as sympy's. One that is too long to print is refused."""
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > _LONGEST_NUMBER:
        raise LimitError(
            f"the formula has a number of more than {_LONGEST_NUMBER:,} bits. Make the model smaller, or use sweep"
        )
    return sympy.Rational(value.numerator, value.denominator)
