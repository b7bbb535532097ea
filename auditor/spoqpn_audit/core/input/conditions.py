"""Names and conditions.

A set of names is an int. Qubit q has bits 2q and 2q + 1, as in a Pauli. Above the qubits each bit, each place and
each `fired(...)` has one bit, so one int of *values* says which bits are 1, which places are marked and what has fired.
Sets of transitions are ints too, with a numbering of their own.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..bitsets import union
from ..budget import spend
from ..errors import limit, require

RESERVED = {"if", "not", "and", "xor", "or", "true", "false", "marking", "fired"}
TOKEN = re.compile(r"->|[^\s(),-]+|\S")


class Names:
    """What a model declares, by kind."""

    def __init__(
        self, qubits: Sequence[str | None], bits: list[str], places: list[str], transitions: list[str]
    ) -> None:
        """A qubit that is None has a number, but no name by which anything could touch it."""
        first_bit, first_place = 2 * len(qubits), 2 * len(qubits) + len(bits)
        self.width = first_place + len(places)
        self.positions = {
            "qubit": {name: 2 * i for i, name in enumerate(qubits) if name is not None},
            "bit": {name: i for i, name in enumerate(bits, first_bit)},
            "place": {name: i for i, name in enumerate(places, first_place)},
            "transition": {name: i for i, name in enumerate(transitions)},
        }
        self.qubits = (1 << first_bit) - 1
        self.bits = (1 << first_place) - (1 << first_bit)
        self.places = (1 << self.width) - (1 << first_place)
        self.facts: dict[int, int] = {}  # from the transitions of a fired(...) to its bit

    def kind(self, name: str) -> str | None:
        """In the one name space of qubits, bits and places."""
        for kind in ("qubit", "bit", "place"):
            if name in self.positions[kind]:
                return kind
        return None

    def position(self, kind: str, name: str, where: str) -> int:
        require(name in self.positions[kind], "model", where, f"{name!r} is not a {kind}")
        return self.positions[kind][name]

    def find(self, kind: str, name: str, where: str) -> int:
        """The set of this one name."""
        position = self.position(kind, name, where)
        spend(5 + position // 10_000, "the model's names", memory=300 + position // (2 if kind == "qubit" else 8))
        return (3 if kind == "qubit" else 1) << position

    def mask(self, kind: str, names: Iterable[str], where: str) -> int:
        return union(self.find(kind, name, where) for name in names)


class Condition(NamedTuple):
    operator: str  # "not", "and", "xor", "or", or "is": the values of `reads` are `pattern`
    reads: int
    pattern: int = 0
    parts: tuple["Condition", ...] = ()

    def holds(self, values: int, unknown: int = 0) -> bool | None:
        """Kleene's three-valued logic, with None for unknown."""
        if self.operator == "is":
            differs = (values & self.reads ^ self.pattern) & ~unknown
            return None if self.reads & unknown and not differs else not differs
        spend(len(self.parts) * (1 + values.bit_length() // 20_000), "conditions")
        results = [part.holds(values, unknown) for part in self.parts]
        if self.operator == "and" and False in results:
            return False
        if self.operator == "or" and True in results:
            return True
        if None in results:
            return None
        return results.count(True) % 2 == (self.operator == "xor") if self.operator in ("xor", "not") else results[0]


def negation(inner: Condition) -> Condition:
    return Condition("not", inner.reads, parts=(inner,))


def is_name(condition: Condition) -> bool:
    return condition.pattern == condition.reads and condition.reads.bit_count() == 1


TRUE = Condition("is", 0)
FALSE = negation(TRUE)


class Tokens:
    def __init__(self, tokens: list[str], where: str) -> None:
        self.rest, self.where = tokens[::-1], where

    def take(self) -> str:
        return self.rest.pop() if self.rest else ""

    def skip(self, token: str) -> bool:
        return self.rest[-1:] == [token] and bool(self.rest.pop())

    def expect(self, token: str) -> None:
        """The empty token is the end."""
        require(self.take() == token, "model", self.where, f"expected {token or 'nothing more'}")


def parse_condition(words: list[str], names: Names, where: str, *, on_places: bool = False) -> Condition:
    spend(3 * len(words), "conditions", memory=60 * len(words))
    tokens = Tokens(words, where)

    def chain(operators: tuple[str, ...], depth: int) -> Condition:
        if not operators:
            return operand(depth)
        parts = [chain(operators[1:], depth)]
        while tokens.skip(operators[0]):
            parts.append(chain(operators[1:], depth))
        if on_places and operators[0] == "or" and parts[1:] and all(map(is_name, parts)):
            return negation(Condition("is", union(part.reads for part in parts)))  # one test for a long list of states
        return Condition(operators[0], union(p.reads for p in parts), parts=tuple(parts)) if parts[1:] else parts[0]

    def operand(depth: int) -> Condition:
        limit(depth, "levels of nesting")
        negated = False
        while tokens.skip("not"):
            negated = not negated
        if tokens.skip("("):
            inner = chain(("or", "xor", "and"), depth + 1)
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
            bit = names.facts.setdefault(arguments("transition"), 1 << names.width + len(names.facts))
        else:
            bit = names.find("place" if on_places and names.kind(word) == "place" else "bit", word, where)
        return Condition("is", bit, bit)

    def arguments(kind: str) -> int:
        tokens.expect("(")
        if kind == "place" and tokens.skip(")"):
            return 0
        mask = names.find(kind, tokens.take(), where)
        while tokens.skip(","):
            mask |= names.find(kind, tokens.take(), where)
        tokens.expect(")")
        return mask

    condition = chain(("or", "xor", "and"), 0)
    tokens.expect("")
    return condition
