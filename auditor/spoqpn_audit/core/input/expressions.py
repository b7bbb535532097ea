"""Expressions over counters, as syntax trees."""

import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

from ..budget import spend
from ..errors import Rejected, limit, require
from ..numbers import bit_size
from .names import Counter, Names
from .source import exact
from .tokens import Tokens, parse_arithmetic

Number = int | Fraction
OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
    "//": operator.floordiv,
    "%": operator.mod,
    "min": min,
    "max": max,
}
DIVISIONS = "/", "//", "%"


class Expression(NamedTuple):
    """A `number`, a `counter`, the `count` of some bits, or one of OPERATORS between two `parts`."""

    operator: str
    reads: int = 0
    parts: tuple["Expression", ...] = ()  # for a count, each bit as a counter
    number: Number = 0
    counter: Counter | None = None
    size: int = 64  # at least the bits of its value, so that work can be charged without a look at that

    def value(self, values: int) -> Number | None:
        """Its exact value, or None if it divides by 0."""
        if not self.parts:
            return self.counter.read(values) if self.counter else self.number
        spend(len(self.parts) + self.size // 100, "expressions")
        operands: list[Any] = [part.value(values) for part in self.parts]
        if None in operands or (self.operator in DIVISIONS and not operands[1]):
            return None
        result: Number = sum(operands) if self.operator == "count" else OPERATORS[self.operator](*operands)
        return result

    def divisors(self) -> Iterator["Expression"]:
        """All that it divides by and that may be 0, the inner ones first."""
        for part in self.parts:
            yield from part.divisors()
        if self.operator in DIVISIONS and not self.parts[1].number:
            yield self.parts[1]


def parse_expression(tokens: Tokens, names: Names) -> Expression:
    """Reads one expression, and leaves the tokens after it. A power is for templates, which work it out."""
    where = tokens.where
    require(names.has_arithmetic, "model", where, "arithmetic needs format 3")

    def combine(a: Expression, symbol: str, b: Expression) -> Expression:
        valid = symbol in OPERATORS and not (symbol == "/" and a.reads | b.reads)
        require(valid, "model", where, "/ and ^ are for numbers alone")
        limit(a.size + b.size, "bits in the numbers of an expression")
        return Expression(symbol, a.reads | b.reads, (a, b), size=a.size + b.size)

    def named(kind: str, name: str) -> Expression:
        return Expression("counter", names.find(kind, name, where), counter=names.counter(name, where))

    def atom(word: str, inner: Callable[[], Expression]) -> Expression:
        if word == "count" and tokens.skip("("):
            bits = tokens.arguments(lambda: named("bit", tokens.take()))
            return Expression("count", reduce(operator.or_, (bit.reads for bit in bits), 0), tuple(bits))
        if word in ("min", "max") and tokens.skip("("):
            if operands := tokens.arguments(inner):
                return reduce(lambda a, b: combine(a, word, b), operands)
            raise Rejected("model", where, f"{word} needs operands")
        if (number := exact(word)) is None:
            return named("counter", word)
        whole = number.denominator == 1
        return Expression("number", number=number.numerator if whole else number, size=bit_size(number))

    return parse_arithmetic(tokens, atom, combine)
