"""Arithmetic on exact numbers and constants: `i*p/2`, `2^i`, `(i+1)%n`."""

import operator
import re
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeVar

from ..errors import InputError, LimitError
from ..rationals import Symbolic, is_whole
from .documents import MAX_NESTING, decimal_comma
from .numbers import as_number, check_length, is_literal
from .wording import lookalike, quote, suggest

MAX_VALUE_BITS = 3_300  # of numerator and denominator together, so that a value can be written out as a number

T = TypeVar("T")
Environment = Mapping[str, Fraction]  # the values of constants and indexes

NUMERAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"{NUMERAL}|//|\*\*|[-+*/%^(),]|[^-+*/%^(),\s]+")
_LOOSEST_FIRST = (("+", "-"), ("*", "/", "//", "%"))
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
    "^": operator.pow,
}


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
    return Parser(text).expression()


class Parser:
    """Recursive descent, to postfix steps. The `variadic` functions take any number of arguments from 1 up."""

    def __init__(self, text: str, variadic: Collection[str] = ()) -> None:
        self._text = text.strip()
        self._variadic = variadic
        self._tokens = ["", *reversed(_TOKEN.findall(text))]
        self._steps: list[Fraction | str | _Apply] = []

    def expression(self) -> Postfix:
        self._chain(0)
        if self._tokens[-1]:
            raise self._unexpected("an operator")
        return Postfix(self._text, tuple(self._steps))

    def _chain(self, depth: int, level: int = 0) -> None:
        """Reads operands that the operators of this level join, from the left."""
        if level == len(_LOOSEST_FIRST):
            self._signed(depth)
            return
        self._chain(depth, level + 1)
        while self._tokens[-1] in _LOOSEST_FIRST[level]:
            sign = self._tokens.pop()
            self._chain(depth, level + 1)
            self._steps.append(_Apply(sign, 2))

    def _signed(self, depth: int) -> None:
        """Reads an operand with its signs and its exponent."""
        if depth > MAX_NESTING:
            raise InputError(f"the expression is nested deeper than the limit of {MAX_NESTING}")
        if self._tokens[-1] in ("+", "-"):
            self._steps.append(Fraction(f"{self._tokens.pop()}1"))
            sign = "*"
        else:
            self._atom(depth)
            if self._tokens[-1] != "^":
                return
            sign = self._tokens.pop()
        self._signed(depth + 1)
        self._steps.append(_Apply(sign, 2))

    def _atom(self, depth: int) -> None:
        """Reads a number, a name, a call, or an expression in parentheses."""
        token = self._tokens[-1]
        if token == "(":
            self._group(depth)
        elif re.match(r"\.?[0-9]", token):
            self._steps.append(as_number(self._tokens.pop()))
        elif not token.isidentifier():
            raise self._unexpected("a number or a constant")
        elif self._tokens.pop() and self._tokens[-1] == "(":
            self._steps.append(_Apply(token, self._group(depth, several=token in self._variadic)))
        else:
            self._steps.append(token)

    def _group(self, depth: int, *, several: bool = False) -> int:
        """Reads what stands in parentheses, and returns how many expressions that is."""
        arity = 0
        while not arity or (several and self._tokens[-1] == ","):
            self._tokens.pop()
            self._chain(depth + 1)
            arity += 1
        if self._tokens[-1] != ")":
            raise self._unexpected("an operator or `)`")
        self._tokens.pop()
        return arity

    def _unexpected(self, expected: str) -> InputError:
        token, comma = self._tokens[-1], re.search(r"(?<![0-9.,])[0-9]+,[0-9]+(?![0-9.,])", self._text)
        if comma and (token == "," or not self._variadic):
            return InputError(decimal_comma(comma[0]))
        if token == "," and not self._variadic:
            return InputError(f"{quote(self._text)} is not one number; several values are for `sweep`")
        hint = "; a power is written with `^`" if token == "**" else lookalike(token)
        found = quote(token) if token else "the end"
        return InputError(f"{quote(self._text)} is not a number: expected {expected}, found {found}{hint}")
