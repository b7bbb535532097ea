"""Exact arithmetic on the text of an expression."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from ..core.errors import limit, require
from ..core.input.expressions import OPERATORS
from ..core.input.source import exact
from ..core.input.tokens import TOKEN, Tokens, parse_arithmetic
from ..core.numbers import bit_size, paid


class Multiple(NamedTuple):
    """A number, or a multiple of pi, sqrt(x), acos(x) or asin(x). The last two keep x as its signed square, x·|x|."""

    factor: Fraction
    unit: str = ""
    argument: Fraction = Fraction(0)


def bounded(number: Fraction) -> Fraction:
    """Charges for a number, which must be within the limit, and returns it."""
    limit(bit_size(number), "bits in a number of a template")
    return paid(number, stays=False)


def combine(a: Multiple, symbol: str, b: Multiple, where: str) -> Multiple:
    """Applies an operator to two values."""
    if symbol == "/" and not a.unit and b.unit == "sqrt":  # x / (k √s) = (x √s) / (k s)
        return combine(b._replace(factor=a.factor), symbol, Multiple(b.factor * b.argument), where)
    if symbol in ("+", "-"):
        linear = a[1:] == b[1:] or not (a.factor and b.factor)
    else:
        linear = not (a.unit or b.unit) or (symbol == "*" and not a.unit) or (symbol in ("*", "/") and not b.unit)
    require(linear, "expansion", where, "pi, a root or an angle may only be scaled, or added to its like")
    by_zero = not a.factor and b.factor < 0 if symbol == "^" else symbol in ("/", "//", "%") and not b.factor
    require(not by_zero, "expansion", where, "it divides by zero")
    if symbol == "^":
        require(b.factor.denominator == 1, "expansion", where, "an exponent is not an integer")
        limit((bit_size(a.factor) - 2) * abs(b.factor.numerator), "bits in a number of a template")
    factor = bounded(Fraction(OPERATORS.get(symbol, pow)(a.factor, b.factor)))
    return (a if a.unit else b)._replace(factor=factor) if factor else Multiple(factor)


def apply(function: str, x: Multiple, where: str) -> Multiple:
    """Applies `sqrt`, `acos` or `asin`."""
    if function == "sqrt":
        require(not x.unit and x.factor >= 0, "expansion", where, "sqrt takes a number from 0 up")
        return Multiple(Fraction(1), function, x.factor)
    square = x.factor * abs(x.factor) * (x.argument if x.unit else 1)
    require(x.unit in ("", "sqrt") and abs(square) <= 1, "expansion", where, f"{function} takes a value from -1 to 1")
    return Multiple(Fraction(1), function, bounded(square))


def evaluate(text: str, variable: Callable[[str], Fraction | int | None], where: str, *, angle: bool) -> Multiple:
    """The value of an expression. Only an `angle` may have pi, roots and inverse functions."""
    tokens = Tokens(TOKEN.findall(text), where)

    def atom(word: str, inner: Callable[[], Multiple]) -> Multiple:
        if angle and word in ("sqrt", "acos", "asin") and tokens.skip("("):
            argument = inner()
            tokens.expect(")")
            return apply(word, argument, where)
        if angle and word in ("pi", "π"):
            return Multiple(Fraction(1), "pi")
        number: Any = exact(word) if (named := variable(word)) is None else Fraction(named)
        require(number is not None, "expansion", where, f"{word!r} is no number, constant or index")
        return Multiple(bounded(number))

    value = parse_arithmetic(tokens, atom, lambda a, symbol, b: combine(a, symbol, b, where))
    tokens.expect("")
    return value
