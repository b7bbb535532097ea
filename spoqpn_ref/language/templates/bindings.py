"""The values of the constants and indexes at one point of a template, and the numbers, names and loops they give."""

import re
from collections import ChainMap
from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import prod

from ...errors import InputError, LimitError
from ...rationals import is_whole
from ..documents import MAX_NESTING
from ..expressions import Environment, evaluate
from ..labels import is_label
from ..names import check_name
from ..numbers import spelled
from ..wording import quote, shorten

MAX_REPETITIONS = 250_000
MAX_REPEATED_TEXT = 16_000_000
MAX_REPEATED_INSTRUCTIONS = 500_000
MAX_INDEX_DIGITS = 18

_TOO_LARGE = 10**MAX_INDEX_DIGITS
BRACKETS = r"\[[^][]*+\]"
_INDEX = re.compile(f"({BRACKETS})")
_LOOP = re.compile(r"\s*(\S+)\s+in\b(.*)", re.DOTALL)


class _Repeated:
    """What one document has repeated. It is charged before the work is done."""

    repetitions: int = 0
    characters: int = 0
    instructions: int = 0

    def charge(self, repetitions: int, characters: int) -> None:
        """Counts repetitions and characters, and refuses too many."""
        self.repetitions += repetitions
        self.characters += characters
        if self.repetitions > MAX_REPETITIONS:
            raise LimitError(f"the ranges have more than {MAX_REPETITIONS:,} values in all; make the model smaller")
        if self.characters > MAX_REPEATED_TEXT:
            raise LimitError(f"the expansion has more than {MAX_REPEATED_TEXT:,} characters; make the model smaller")


class Bindings:
    """Evaluates numbers, names and loops, given the constants and the indexes of the loops around them."""

    __slots__ = ("_constants", "_repeated", "_suffixes", "counters", "indexes")

    def __init__(
        self,
        constants: Environment,
        counters: Collection[str] = (),
        indexes: Environment | None = None,
        repeated: _Repeated | None = None,
    ) -> None:
        self._constants = constants
        self.counters = counters  # their names, which an expression leaves as they are
        self.indexes = indexes or {}
        self._repeated = repeated or _Repeated()
        self._suffixes: dict[str, str] = {}

    @property
    def values(self) -> Environment:
        """The indexes and the constants together."""
        return ChainMap(self.indexes, self._constants)  # type: ignore[arg-type]  # it is only read

    def number(self, text: str) -> Fraction:
        """The value of an expression."""
        return self.indexes[text] if text in self.indexes else evaluate(text, self.values)

    def written(self, text: str) -> str:
        """Counts what an expression became, which may be far longer than the expression."""
        self._repeated.charge(0, len(text))
        return text

    def count_instruction(self) -> None:
        """Counts an instruction that a loop repeats, and refuses too many."""
        self._repeated.instructions += bool(self.indexes)
        if self._repeated.instructions > MAX_REPEATED_INSTRUCTIONS:
            raise LimitError(f"loops repeat more than {MAX_REPEATED_INSTRUCTIONS:,} instructions; make them shorter")

    def integer(self, text: str, noun: str) -> int:
        """The value of an expression that must be whole. `noun` is what a message calls it."""
        value = self.number(text)
        if not is_whole(value):
            raise InputError(f"{noun} is a whole number, but {_is(text, value)}; `//` divides and rounds down")
        if abs(value.numerator) >= _TOO_LARGE:
            raise LimitError(f"{noun} has at most {MAX_INDEX_DIGITS} digits, but {_is(text, value)}")
        return value.numerator

    def natural(self, text: str, noun: str) -> int:
        """The same, from 0 up."""
        if (value := self.integer(text, noun)) < 0:
            raise InputError(f"{noun} is 0 or more, but {_is(text, value)}")
        return value

    def indexed(self, text: str) -> str:
        """The text with each `[index]` filled in."""
        if "[" not in text:
            return text
        form, indexes = _form(text)
        return form % tuple(map(self._suffix, indexes))

    def names(self, word: str) -> list[str]:
        """What a name stands for, if its indexes may be ranges."""
        if ".." not in word:
            return [self.indexed(word)]
        stem, *rest = _INDEX.split(word)
        if not is_label(stem + "".join(rest[1::2])):  # an empty range would hide the mistake
            raise InputError(f"{quote(word)} is not one name with a range, such as `q[1..n]`")
        form = stem
        ranges: list[range] = []
        for brackets, text in zip(rest[::2], rest[1::2], strict=True):
            indexes = brackets[1:-1].split(",")
            ranges += map(self._index_range, indexes)
            form += "_%d" * len(indexes) + text
        count = prod(len(values) for values in ranges)
        self._repeated.charge(count, count * len(word))
        return [form % values for values in product(*ranges)] if count else []

    def passes(self, loops: str, size: int) -> list["Bindings"]:
        """The bindings for each pass of `i in 1..n, j in ...` through a text of this size."""
        rows = [self]
        for index, ends in self._loops(loops):
            outer, rows = rows, []
            for row in outer:
                values = row._range(ends)
                self._repeated.charge(len(values), len(ends))
                rows += (row._with(index, i) for i in values)
        self._repeated.charge(0, len(rows) * size)
        return rows

    def _with(self, index: str, value: int) -> "Bindings":
        """These bindings with one more index."""
        return Bindings(self._constants, self.counters, {**self.indexes, index: Fraction(value)}, self._repeated)

    def _loops(self, text: str) -> list[tuple[str, str]]:
        """Splits `i in 1..n, j in ...` into its indexes and their ranges."""
        loops: dict[str, str] = {}
        for part in text.split(","):
            found = _LOOP.fullmatch(part)
            if not found or ".." not in found[2]:
                raise InputError(f"expected a loop such as `i in 1..n`, found {quote(part.strip())}")
            index = check_name(found[1])
            if index in self.values or index in loops:
                kind = "a constant" if index in self._constants else "an index here"
                raise InputError(f"{quote(index)} is already {kind}; give this index another name")
            loops[index] = found[2]
            if len(self.indexes) + len(loops) > MAX_NESTING:
                raise InputError(f"loops are nested deeper than the limit of {MAX_NESTING}")
        return list(loops.items())

    def _range(self, text: str) -> range:
        """The values of `first..last`."""
        first, last = (self.integer(end, "an end of a range") for end in text.split("..", 1))
        return range(first, last + 1)

    def _index_range(self, text: str) -> range:
        """The values of an index, which may be a range."""
        first, dots, _ = text.partition("..")
        values = self._range(text if dots else f"{text}..{text}")
        if values:
            self.natural(first, "an index")
        return values

    def _suffix(self, brackets: str) -> str:
        """What `[i, j]` becomes in a name, such as `_2_3`."""
        if brackets not in self._suffixes:
            if ".." in brackets:
                raise InputError(f"the range {quote(brackets)} gives several names, but only one can stand here")
            indexes = brackets[1:-1].split(",")
            self._suffixes[brackets] = "".join([f"_{self.natural(index, 'an index')}" for index in indexes])
        return self._suffixes[brackets]


@lru_cache(maxsize=256)
def _form(text: str) -> tuple[str, list[str]]:
    """A text with %s for each `[index]`, and those. Each pass of a loop has the same texts."""
    return _INDEX.sub("%s", text.replace("%", "%%")), _INDEX.findall(text)


def _is(text: str, value: Fraction | int) -> str:
    """Says what an expression came to, for a message."""
    subject = "this one" if text.strip() == spelled(value) else quote(text.strip())
    return f"{subject} is {shorten(spelled(value))}"
