"""Conditions on bits, counters, the marking and what has fired, and the integer expressions in them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce
from typing import Any, Literal, NamedTuple

from ..errors import InputError


class Atom(NamedTuple):
    """A bit's or a counter's value, a marked place, `marking(names...)` or `fired(names...)`."""

    kind: Literal["bit", "counter", "place", "marking", "fired"]
    names: tuple[str, ...]


class Arithmetic(NamedTuple):
    """Joins its operands from the left. `count(a, b)` is the sum of two bits."""

    kind: Literal["+", "-", "*", "//", "%", "min", "max"]
    operands: tuple[Expression, ...]


class Comparison(NamedTuple):
    """Compares its two operands."""

    kind: Literal["<", "<=", ">", ">=", "==", "!="]
    operands: tuple[Expression, ...]


class Connective(NamedTuple):
    """`not` has one operand; the others have any number."""

    kind: Literal["not", "and", "xor", "or"]
    operands: tuple[Condition, ...]


Expression = int | Fraction | Atom | Arithmetic
Condition = bool | Atom | Connective | Comparison
_Compound = Connective | Comparison | Arithmetic
Valuation = Callable[[Atom], int | None]  # None for what is not known

OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
    "^": operator.pow,
}
_ARITHMETIC: dict[str, Callable[[Any, Any], int | Fraction]] = {**OPERATORS, "min": min, "max": max}
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


def atoms(term: Condition | Expression) -> Iterator[Atom]:
    """Yields each atom of a condition or an expression, as often as it occurs."""
    if isinstance(term, Atom):
        yield term
    elif isinstance(term, _Compound):
        for operand in term.operands:
            yield from atoms(operand)


def compares(condition: Condition) -> bool:
    """Whether a condition has a comparison in it."""
    if isinstance(condition, Connective):
        return any(map(compares, condition.operands))
    return isinstance(condition, Comparison)


def bits_in(term: Condition | Expression) -> frozenset[str]:
    """The bits and the counters that a condition or an expression reads."""
    return frozenset([atom.names[0] for atom in atoms(term) if atom.kind in ("bit", "counter")])


def evaluate(condition: Condition, value: Valuation) -> bool | None:
    """Whether a condition holds, in Kleene's logic: an atom may be unknown (None), and so may the answer."""
    if isinstance(condition, bool):
        return condition
    if isinstance(condition, Atom):
        known = value(condition)
        return None if known is None else bool(known)
    if isinstance(condition, Comparison):
        left, right = (compute(operand, value) for operand in condition.operands)
        return None if left is None or right is None else COMPARISONS[condition.kind](left, right)
    values = []
    for operand in condition.operands:  # it stops early, so that `n > 0 and x // n > 1` never divides by 0
        values.append(holds := evaluate(operand, value))
        if (condition.kind, holds) in (("and", False), ("or", True)):
            return holds
    if None in values:
        return None
    if condition.kind == "not":
        return not values[0]
    return values.count(True) % 2 == 1 if condition.kind == "xor" else condition.kind == "and"


def compute(expression: Expression, value: Valuation) -> int | Fraction | None:
    """The exact value of an expression; None if any atom in it is unknown."""
    if isinstance(expression, Atom):
        return value(expression)
    if not isinstance(expression, Arithmetic):
        return expression
    values = [known for operand in expression.operands if (known := compute(operand, value)) is not None]
    if len(values) < len(expression.operands):
        return None
    try:
        return reduce(_ARITHMETIC[expression.kind], values)
    except ZeroDivisionError:
        divisor = ", ".join(sorted(bits_in(expression.operands[-1])))
        raise InputError(f"`{expression.kind}` divides by an expression in {divisor} that is 0") from None
