"""The constants and indexes in force at one place of a template: its numbers, ranges and indexed names."""

import re
from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from ..core.budget import spend
from ..core.errors import limit, require
from .expressions import Multiple, evaluate

BRACKETS = re.compile(r"\[([^\[\]]*)\]")
IN = re.compile(r"\sin(?!\w)")
REPETITIONS, READ = "repetitions in a template", "characters that a template repeats"
WRITTEN = "characters that a template becomes"
# Steps and bytes. A plain model of that length would have earned the budget for reading it, and a template has not.
PRICES = {REPETITIONS: (5, 200), READ: (4, 1), WRITTEN: (1, 1)}


class Bindings(NamedTuple):
    """One place of a template."""

    constants: dict[str, Fraction]
    indexes: dict[str, int]
    counters: set[str]
    made: Counter[str]  # of what is limited, in the whole template
    where: str

    def inside(self, key: str) -> "Bindings":
        """The bindings of the value under a key."""
        return Bindings(*self[:-1], f"{self.where}.{key}" if self.where else key)

    def tally(self, what: str, more: int) -> None:
        """Counts and pays for more of something that is limited in the whole template."""
        self.made[what] += more
        limit(self.made[what], what)
        spend(more * PRICES[what][0], "a template", memory=more * PRICES[what][1])

    def value(self, text: str, *, angle: bool = False) -> Multiple:
        """The value of an expression here."""
        return evaluate(text, lambda word: self.indexes.get(word, self.constants.get(word)), self.where, angle=angle)

    def number(self, text: str) -> Fraction:
        """The value of an expression that is a number."""
        return self.value(text).factor

    def integer(self, text: str) -> int:
        """The value of an expression that must be an integer."""
        number = self.number(text)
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
            self.tally(READ, len(scopes) * len(part))
            spans = [(bindings, bindings.span(rest[0])) for bindings in scopes]
            self.tally(REPETITIONS, sum(len(span) for _, span in spans))
            scopes = [bindings.bind(index.strip(), i) for bindings, span in spans for i in span]
        self.tally(READ, len(scopes) * characters)
        return scopes

    def bind(self, index: str, value: int) -> "Bindings":
        """The bindings with one more index."""
        fresh = index.isidentifier() and index not in self.indexes and index not in self.constants
        require(fresh, "expansion", self.where, f"{index!r} cannot be an index here")
        limit(len(self.indexes), "levels of nesting")
        spend(0, "a template", memory=40 * len(self.indexes))  # each has its own copy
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
        self.tally(REPETITIONS, count)
        self.tally(WRITTEN, count * longest)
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
        self.tally(WRITTEN, len(name := "".join(pieces)))
        return name
