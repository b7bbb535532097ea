"""Boolean conditions on bits, the marking and what has fired."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple


class Atom(NamedTuple):
    """A bit's value, a marked place, `marking(names...)` or `fired(names...)`."""

    kind: Literal["bit", "place", "marking", "fired"]
    names: tuple[str, ...]


class Connective(NamedTuple):
    """`not` has one operand; the others have any number."""

    kind: Literal["not", "and", "xor", "or"]
    operands: tuple[Condition, ...]


Condition = bool | Atom | Connective


def atoms(condition: Condition) -> Iterator[Atom]:
    if isinstance(condition, Atom):
        yield condition
    elif isinstance(condition, Connective):
        for operand in condition.operands:
            yield from atoms(operand)


def bits_in(condition: Condition) -> frozenset[str]:
    return frozenset([atom.names[0] for atom in atoms(condition) if atom.kind == "bit"])


def evaluate(condition: Condition, value: Callable[[Atom], bool | None]) -> bool | None:
    """Kleene's logic: an atom may be unknown (None), and so may the answer."""
    if isinstance(condition, bool):
        return condition
    if isinstance(condition, Atom):
        return value(condition)
    values = [evaluate(operand, value) for operand in condition.operands]
    if condition.kind == "and" and False in values:
        return False
    if condition.kind == "or" and True in values:
        return True
    if None in values:
        return None
    if condition.kind == "not":
        return not values[0]
    return values.count(True) % 2 == 1 if condition.kind == "xor" else condition.kind == "and"
