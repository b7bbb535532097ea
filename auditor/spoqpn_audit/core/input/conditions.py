"""Conditions, as syntax trees that are evaluated in three-valued logic."""

import operator
from collections.abc import Iterable
from typing import NamedTuple

from ..bitsets import union
from ..budget import spend
from ..errors import limit, require
from .expressions import Expression, parse_expression
from .names import Names
from .tokens import Tokens

RESERVED = {"if", "not", "and", "xor", "or", "true", "false", "marking", "fired"}
CONNECTIVES = "or", "xor", "and"  # the loosest first
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class Condition(NamedTuple):
    """A connective or `not` of its `parts`, a comparison of its `sides`, or `is`: `reads` has the values `pattern`."""

    operator: str
    reads: int
    pattern: int = 0
    parts: tuple["Condition", ...] = ()
    sides: tuple[Expression, ...] = ()

    def holds(self, values: int, unknown: int = 0) -> bool | None:
        """Its truth in Kleene's logic, with None where that depends on the `unknown` names."""
        spend(1 + values.bit_length() // 20_000, "conditions")
        if self.operator == "is":
            differs = (values & self.reads ^ self.pattern) & ~unknown
            return None if self.reads & unknown and not differs else not differs
        if self.sides:
            return None if self.reads & unknown else self.compared(values, unknown)
        decisive, results = {"and": False, "or": True}.get(self.operator), []
        for part in self.parts:
            results.append(part.holds(values, unknown))
            if results[-1] is decisive:  # for `xor` and `not`, an unknown part
                return decisive
        if None in results:
            return None
        if decisive is not None:
            return not decisive
        return results.count(True) % 2 == (self.operator == "xor")

    def compared(self, values: int, unknown: int) -> bool | None:
        """The truth of a comparison. Where names are unknown, no run need ever meet its division by 0."""
        left, right = (side.value(values) for side in self.sides)
        if left is None or right is None:
            require(unknown, "range", "a comparison", "it divides by 0")
            return None
        return bool(COMPARISONS[self.operator](left, right))


def negation(inner: Condition) -> Condition:
    """The condition `not inner`."""
    return Condition("not", inner.reads, parts=(inner,))


def joined(connective: str, parts: list[Condition]) -> Condition:
    """The condition that joins one or more parts with `and`, `xor` or `or`."""
    return Condition(connective, union(part.reads for part in parts), parts=tuple(parts)) if parts[1:] else parts[0]


def division_by_zero(condition: Condition) -> Condition | None:
    """The condition under which evaluating this one divides by 0, which itself never does. None if it cannot."""
    divisors = (divisor for side in condition.sides for divisor in side.divisors())
    if zeros := [Condition("==", divisor.reads, sides=(divisor, Expression("number"))) for divisor in divisors]:
        return joined("or", zeros)
    later: list[Condition] = []  # all that must hold for the evaluation to go on from here to such a division
    for part in reversed(condition.parts):
        if later and condition.operator in ("and", "or"):
            later.insert(0, part if condition.operator == "and" else negation(part))
        if own := division_by_zero(part):
            later = [joined("or", [own, joined("and", later)]) if later else own]
    return joined("and", later) if later else None


def is_name(condition: Condition) -> bool:
    """Whether it says only that one bit, place or fact is true."""
    return condition.pattern == condition.reads and condition.reads.bit_count() == 1


def starts_comparison(tokens: Iterable[str]) -> bool:
    """Whether the first operand is a comparison, as in `(a + 1) < b`, and no condition, as in `(a < b)`."""
    depth = 0
    for token in tokens:
        depth += (token == "(") - (token == ")")
        limit(depth, "levels of nesting")
        if depth < 0 or token in CONNECTIVES or token in COMPARISONS:
            return depth == 0 and token in COMPARISONS
    return False


TRUE = Condition("is", 0)
FALSE = negation(TRUE)


def parse_condition(words: list[str], names: Names, where: str, *, on_places: bool = False) -> Condition:
    """Reads all the tokens as a condition. `on_places` allows places, `marking` and `fired`."""
    tokens = Tokens(words, where)

    def chain(operators: tuple[str, ...], depth: int) -> Condition:
        if not operators:
            return operand(depth)
        parts = [chain(operators[1:], depth)]
        while tokens.skip(operators[0]):
            parts.append(chain(operators[1:], depth))
        if on_places and operators[0] == "or" and parts[1:] and all(map(is_name, parts)):
            return negation(Condition("is", union(part.reads for part in parts)))  # one test for a long list of states
        return joined(operators[0], parts)

    def operand(depth: int) -> Condition:
        limit(depth, "levels of nesting")
        negated = False
        while tokens.skip("not"):
            negated = not negated
        if starts_comparison(reversed(tokens.rest)):
            left, symbol, right = parse_expression(tokens, names), tokens.take(), parse_expression(tokens, names)
            require(symbol in COMPARISONS, "model", where, "expected a comparison")
            inner = Condition(symbol, left.reads | right.reads, sides=(left, right))
        elif tokens.skip("("):
            inner = chain(CONNECTIVES, depth + 1)
            tokens.expect(")")
        else:
            inner = atom(tokens.take())
        return negation(inner) if negated else inner

    def atom(word: str) -> Condition:
        if word in ("true", "false"):
            return TRUE if word == "true" else FALSE
        if on_places and word == "marking":
            return Condition("is", names.places, arguments("place"))
        if on_places and word == "fired":
            transitions = arguments("transition")
            require(transitions, "model", where, "fired needs a transition")
            bit = names.facts.setdefault(transitions, 1 << names.width + len(names.facts))
        else:
            bit = names.find("place" if on_places and names.kind(word) == "place" else "bit", word, where)
        return Condition("is", bit, bit)

    def arguments(kind: str) -> int:
        tokens.expect("(")
        return names.mask(kind, tokens.arguments(tokens.take), where)

    condition = chain(CONNECTIVES, 0)
    tokens.expect("")
    return condition
