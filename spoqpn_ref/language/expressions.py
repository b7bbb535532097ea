"""Arithmetic on exact numbers and constants: `i*p/2`, `2^i`, `(i+1)%n`."""

import re
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeVar

from ..errors import InputError, LimitError
from ..model.conditions import OPERATORS
from ..rationals import Symbolic, is_whole
from .descent import Descent
from .documents import MAX_NESTING, decimal_comma
from .numbers import NUMERAL, as_number, check_length, is_literal
from .wording import lookalike, quote, suggest

MAX_VALUE_BITS = 3_300  # of numerator and denominator together, so that a value can be written out as a number

T = TypeVar("T")
Environment = Mapping[str, Fraction]  # the values of constants and indexes

_TOKEN = re.compile(rf"{NUMERAL}|//|\*\*|[-+*/%^(),]|[^-+*/%^(),\s]+")
_LOOSEST_FIRST = (("+", "-"), ("*", "/", "//", "%"))


class _Apply(NamedTuple):
    """A step that replaces its operands by their result."""

    name: str  # of an operator or a function
    arity: int


class Postfix(NamedTuple):
    """A parsed expression."""

    text: str
    steps: tuple[Fraction | str | _Apply, ...]  # in postfix order; a string is a name

    def fold(self, leaf: Callable[[Fraction | str], T], apply: Callable[[str, list[T]], T]) -> T:
        """Evaluates in any domain, given the meaning of numbers and names, and of operators and functions."""
        stack: list[T] = []
        for step in self.steps:
            if isinstance(step, _Apply):
                stack[-step.arity :] = [apply(step.name, stack[-step.arity :])]
            else:
                stack.append(leaf(step))
        return stack[0]


def evaluate(text: str, values: Environment) -> Fraction:
    """The value of an expression in constants. A `Symbolic` one is followed through."""
    if text in values:
        return values[text]
    if is_literal(text):
        return as_number(text)
    expression = parse(text)
    try:
        return expression.fold(lambda leaf: look_up(leaf, values), calculate)
    except ZeroDivisionError:
        raise InputError(f"{quote(expression.text)} divides by zero") from None


def look_up(leaf: Fraction | str, values: Environment) -> Fraction:
    """The value of a number or a constant."""
    if not isinstance(leaf, str):
        return leaf
    if leaf not in values:
        hint = suggest(leaf, values, "constants that can be used here")
        raise InputError(f"{quote(leaf)} is not a number or a constant{hint}")
    return values[leaf]


def calculate(name: str, operands: list[Fraction]) -> Fraction:
    """Applies an operator to two numbers, within the limit on their size."""
    if name not in OPERATORS:
        raise InputError(f"{quote(f'{name}(...)')} cannot be used here; there are + - * / // % and ^")
    left, right = operands
    if name == "^":
        if not is_whole(right):
            raise InputError(f"an exponent is a whole number, not {quote(str(right))}")
        if isinstance(left, Fraction):
            _check_bits((max(abs(left.numerator), left.denominator).bit_length() - 1) * abs(right.numerator))
    if name in ("//", "%") and any(isinstance(each, Symbolic) for each in operands):
        raise InputError(f"`{name}` makes a value jump")
    value = OPERATORS[name](left, right)
    return check_value(Fraction(value) if isinstance(value, int) else value)


def check_value(value: Fraction) -> Fraction:
    """Returns a number that is within the limit on size."""
    if isinstance(value, Fraction):
        _check_bits(value.numerator.bit_length() + value.denominator.bit_length())
    return value


def _check_bits(bits: int) -> None:
    if bits > MAX_VALUE_BITS:
        raise LimitError(f"a computed number is longer than the limit of {MAX_VALUE_BITS:,} bits; use a smaller power")


@lru_cache(maxsize=1024)
def parse(text: str) -> Postfix:
    """Parses an expression whose functions take one argument."""
    check_length(text)
    return ExpressionParser(text).expression()


class ExpressionParser(Descent):
    """Makes the postfix steps of an expression. The `variadic` functions take one argument or more."""

    def __init__(self, text: str, variadic: Collection[str] = ()) -> None:
        self._text = text.strip()
        self._variadic = variadic
        super().__init__(_TOKEN.findall(text))
        self._steps: list[Fraction | str | _Apply] = []

    def expression(self) -> Postfix:
        """Reads the whole text."""
        self._chain(0)
        self._expect("", "an operator")
        return Postfix(self._text, tuple(self._steps))

    def _chain(self, depth: int, level: int = 0) -> None:
        """Reads operands that the operators of this level join, from the left."""
        if level == len(_LOOSEST_FIRST):
            self._signed(depth)
            return
        self._chain(depth, level + 1)
        while self._next in _LOOSEST_FIRST[level]:
            sign = self._pop()
            self._chain(depth, level + 1)
            self._steps.append(_Apply(sign, 2))

    def _signed(self, depth: int) -> None:
        """Reads an operand with its signs and its exponent."""
        if depth > MAX_NESTING:
            raise InputError(f"the expression is nested deeper than the limit of {MAX_NESTING}")
        if self._next in ("+", "-"):
            self._steps.append(Fraction(f"{self._pop()}1"))
            self._signed(depth + 1)
            self._steps.append(_Apply("*", 2))
            return
        self._atom(depth)
        if self._take("^"):
            self._signed(depth + 1)
            self._steps.append(_Apply("^", 2))

    def _atom(self, depth: int) -> None:
        """Reads a number, a name, a call, or an expression in parentheses."""
        if self._take("("):
            self._enclosed(depth)
        elif re.match(r"\.?[0-9]", self._next):
            self._steps.append(as_number(self._pop()))
        elif self._next.isidentifier():
            name = self._pop()
            self._steps.append(_Apply(name, self._enclosed(depth, name)) if self._take("(") else name)
        else:
            raise self._unexpected("a number or a constant")

    def _enclosed(self, depth: int, function: str = "") -> int:
        """Reads up to the closing parenthesis, and returns how many expressions that is."""
        self._chain(depth + 1)
        arity = 1
        while function in self._variadic and self._take(","):
            self._chain(depth + 1)
            arity += 1
        self._expect(")", "an operator or `)`")
        return arity

    def _unexpected(self, expected: str) -> InputError:
        """The error for the next token, with a hint if it is a decimal comma, a list or `**`."""
        token, comma = self._next, re.search(r"(?<![0-9.,])[0-9]+,[0-9]+(?![0-9.,])", self._text)
        if comma and (token == "," or not self._variadic):
            return InputError(decimal_comma(comma[0]))
        if token == "," and not self._variadic:
            return InputError(f"{quote(self._text)} is not one number; several values are for `sweep`")
        hint = "; a power is written with `^`" if token == "**" else lookalike(token)
        found = quote(token) if token else "the end"
        return InputError(f"{quote(self._text)} is not a number: expected {expected}, found {found}{hint}")
