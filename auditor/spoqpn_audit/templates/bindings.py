"""The constants and indexes in force at one place of a template: its numbers, ranges and indexed names."""

import re
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from ..core.budget import spend
from ..core.errors import limit, require
from .expressions import Value, evaluate

BRACKETS = re.compile(r"\[([^\[\]]*)\]")
OFFSET = re.compile(r"(\w+)([+-][0-9]{1,18})?")  # i or i-1, as nearly every index is
IN = re.compile(r"\sin(?!\w)")


class Bindings(NamedTuple):
    """One place of a template."""

    constants: dict[str, Fraction]
    indexes: dict[str, int]
    counters: set[str]
    made: Counter[str]  # of what is limited, in the whole template
    later: list[Callable[[], None]]  # work that waits until all loops are known to be within the limits
    where: str

    def inside(self, key: str) -> "Bindings":
        """The bindings of the value under a key."""
        return Bindings(*self[:-1], f"{self.where}.{key}" if self.where else key)

    def tally(self, what: str, more: int) -> None:
        """Counts more of something that is limited in the whole template."""
        self.made[what] += more
        limit(self.made[what], what)

    def repeat(self, times: int, characters: int) -> None:
        """Pays for ranges with so many values, and for reading that much text again."""
        self.tally("repetitions in a template", times)
        self.tally("characters that a template repeats", characters)
        spend(5 * (times + characters), "a template", memory=200 * times)

    def write(self, characters: int) -> None:
        """Charges for characters of the plain model."""
        self.tally("characters that a template becomes", characters)
        spend(characters // 10, "a template", memory=characters)

    def value(self, text: str, *, angle: bool = False) -> Value:
        """The value of an expression here."""
        return evaluate(text, lambda word: self.indexes.get(word, self.constants.get(word)), self.where, angle=angle)

    def number(self, text: str) -> Fraction:
        """The value of an expression that is a number."""
        return self.value(text).factor

    def integer(self, text: str) -> int:
        """The value of an expression that must be an integer."""
        offset = OFFSET.fullmatch(text)
        start = self.indexes.get(offset[1]) if offset else None
        number = start + int(offset[2] or 0) if offset and start is not None else self.number(text)
        require(number.denominator == 1, "expansion", self.where, f"{text!r} is not an integer")
        limit(len(str(abs(number))), "digits in an index")
        return number.numerator

    def span(self, text: str) -> range:
        """The values of a range, or of one expression."""
        first, dots, last = text.partition("..")
        start = self.integer(first)
        return range(start, (self.integer(last) if dots else start) + 1)

    def loops(self, text: str, characters: int) -> list["Bindings"]:
        """The bindings for each value of `i in 1..n, j in i..n`, in order. Each will read that many characters."""
        scopes = [self]
        for part in text.split(","):
            index, *rest = IN.split(part, maxsplit=1)
            require(rest and ".." in rest[0], "expansion", self.where, "expected a loop such as i in 1..n")
            self.repeat(0, len(scopes) * len(part))
            spans = [(bindings, bindings.span(rest[0])) for bindings in scopes]
            self.repeat(sum(len(span) for _, span in spans), 0)
            scopes = [bindings.bind(index.strip(), i) for bindings, span in spans for i in span]
        self.repeat(0, len(scopes) * characters)
        return scopes

    def bind(self, index: str, value: int) -> "Bindings":
        """The bindings with one more index."""
        fresh = index.isidentifier() and index not in self.indexes and index not in self.constants
        require(fresh, "expansion", self.where, f"{index!r} cannot be an index here")
        limit(len(self.indexes), "levels of nesting")
        spend(0, "a template", memory=40 * len(self.indexes))
        return Bindings(self.constants, self.indexes | {index: value}, *self[2:])

    def names(self, word: str) -> list[str]:
        """All the names that a word with indexes or ranges stands for."""
        if "[" not in word or ".." not in word:
            return [self.name(word)]
        stem, *rest = BRACKETS.split(BRACKETS.sub(lambda brackets: brackets[0].replace(",", "]["), word))
        limit(len(rest) // 2, "levels of nesting")
        indexes = [(self.span(index), after) for index, after in zip(rest[::2], rest[1::2], strict=True)]
        count = prod(len(span) for span, _ in indexes)
        if not count:
            return []
        require(all(span.start >= 0 for span, _ in indexes), "expansion", self.where, f"{word!r} has a negative index")
        longest = len(stem) + sum(len(f"_{span[-1]}{after}") for span, after in indexes)
        self.repeat(count, 0)
        self.write(count * longest)
        return [stem + "".join(tail) for tail in product(*([f"_{i}{after}" for i in span] for span, after in indexes))]

    def name(self, word: str) -> str:
        """The one name that a word with indexes stands for."""
        if "[" not in word:
            return word
        pieces = BRACKETS.split(word)
        insides = pieces[1::2]
        ranged = ".." in ",".join(insides)
        require(not ranged, "expansion", self.where, f"{word!r} has a range where one name must stand")
        pieces[1::2] = ["_" + "_".join(map(str, map(self.integer, inside.split(",")))) for inside in insides]
        require("-" not in "".join(pieces[1::2]), "expansion", self.where, f"{word!r} has a negative index")
        self.write(len(name := "".join(pieces)))
        return name
