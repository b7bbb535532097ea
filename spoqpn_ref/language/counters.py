"""Reading counters: their ranges, and the expressions that compute with them."""

import re
from fractions import Fraction
from typing import NamedTuple, cast

from ..errors import InputError, LimitError
from ..model.conditions import OPERATORS, Arithmetic, Atom, Expression
from ..model.counters import Counter
from .documents import MAX_NESTING
from .expressions import ExpressionParser, calculate
from .fields import as_text
from .names import Symbols
from .wording import quote

MAX_COUNTER_DIGITS = 18
MAX_OPERANDS = 10_000  # of one sum or product, a `count` included

_END = rf"\s*([-+]?[0-9]{{1,{MAX_COUNTER_DIGITS}}})\s*"
_FUNCTIONS = ("count", "min", "max")
_BIT_HINT = "write `b` for b = 1, `not b` for b = 0, `not (a xor b)` for a = b, and `count(b)` for its value"


def as_counter(value: object, name: str) -> Counter:
    """The counter with this range, such as "0..7"."""
    text = as_text(value, 'a range such as "0..7"')
    if not (ends := re.fullmatch(rf"{_END}\.\.{_END}", text)):
        raise InputError(f"expected a range of whole numbers such as `0..7`, found {quote(text)}")
    if int(ends[1]) > int(ends[2]):
        raise InputError(f"the range {quote(text)} is empty: the lower end comes first")
    return Counter(name, int(ends[1]), int(ends[2]))


class _Nested(NamedTuple):
    """An expression, with the depth of its nesting."""

    value: Expression
    depth: int = 0


def as_expression(text: str, symbols: Symbols) -> Expression:
    """An expression in counters, `count` and numbers. What has only numbers is computed here."""

    def leaf(token: Fraction | str) -> _Nested:
        if not isinstance(token, str):
            return _Nested(_whole_if_possible(token))
        if token in symbols.names["bit"]:
            return _Nested(Atom("bit", (token,)))
        return _Nested(Atom("counter", (symbols.require(token, "counter"),)))

    try:
        return _number(ExpressionParser(text, _FUNCTIONS).expression().fold(leaf, _apply).value)
    except ZeroDivisionError:
        raise InputError(f"{quote(text.strip())} divides by zero") from None


def _apply(name: str, terms: list[_Nested]) -> _Nested:
    """Applies an operator or a function."""
    if name not in OPERATORS and name not in _FUNCTIONS:
        raise InputError(f"{quote(f'{name}(...)')} cannot be used in a number; the functions are count, min and max")
    if name == "count":
        if not all(_is_bit(term.value) for term in terms):
            raise InputError("`count(...)` takes the names of bits, separated by commas")
        return _Nested(Arithmetic("+", tuple(term.value for term in terms)), 1)
    operands = [_number(term.value) for term in terms]
    if len(operands) == 1:
        return terms[0]
    numbers = [Fraction(each) for each in operands if isinstance(each, int | Fraction)]
    if len(numbers) == len(operands):
        value = min(numbers) if name == "min" else max(numbers) if name == "max" else calculate(name, numbers)
        return _Nested(_whole_if_possible(value))
    if name in ("/", "^"):
        advice = "`//` divides and rounds down, or multiply the other side" if name == "/" else "write a product"
        raise InputError(f"`{name}` joins only numbers and constants, not counters; {advice}")
    if name in ("//", "%") and operands[1] == 0:
        raise ZeroDivisionError
    return _joined(name, terms)


def _joined(name: str, terms: list[_Nested]) -> _Nested:
    """The terms under one operator. A chain such as `a + b + c` stays flat, so its length is not a depth."""
    first, *rest = terms
    chained = isinstance(first.value, Arithmetic) and first.value.kind == name and name not in ("//", "%")
    start = cast(Arithmetic, first.value).operands if chained else (first.value,)
    depth = 1 + max(first.depth - chained, *(term.depth for term in rest))
    if depth > MAX_NESTING:
        raise InputError(f"the expression is nested deeper than the limit of {MAX_NESTING}")
    if len(start) + len(rest) > MAX_OPERANDS:
        raise LimitError(f"an expression joins more than {MAX_OPERANDS:,} terms; keep their total in a counter")
    return _Nested(Arithmetic(name, (*start, *(term.value for term in rest))), depth)  # type: ignore[arg-type]


def _number(expression: Expression) -> Expression:
    """Refuses a bit where a number is wanted."""
    if _is_bit(expression):
        raise InputError(f"{quote(cast(Atom, expression).names[0])} is a bit, not a number; {_BIT_HINT}")
    return expression


def _is_bit(expression: Expression) -> bool:
    return isinstance(expression, Atom) and expression.kind == "bit"


def _whole_if_possible(number: Fraction) -> int | Fraction:
    return number.numerator if number.denominator == 1 else number
