"""Walking a document while collecting its problems, so that several are reported together."""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple, NoReturn, TypeVar, TypeVarTuple

from ..errors import InputError, LimitError
from ..model.net import Source
from .documents import Numeral, parse
from .locations import KeyPath, Locations, line_at
from .wording import printable, quote, shorten, suggest

MAX_PROBLEMS = 10
LISTS = (list, tuple)  # a caller may give a tuple where a file has a list

T = TypeVar("T")
Fallback = TypeVar("Fallback")
Arguments = TypeVarTuple("Arguments")

# What other tools call the same things.
_SYNONYMS = {
    **dict.fromkeys(("pre", "input", "inputs", "source"), "from"),
    **dict.fromkeys(("post", "output", "outputs", "target"), "to"),
    **dict.fromkeys(("guard", "when", "condition"), "if"),
    **dict.fromkeys(("program", "circuit", "action"), "do"),
    **dict.fromkeys(("initial", "marking"), "marked"),
    **dict.fromkeys(("probability", "prior"), "weight"),
}
_TOP_LEVEL = ("places", "marked", "qubits", "bits", "counters", "prepare", "attacker", "secret", "constants")


class _Fault(NamedTuple):
    """A fault in a document: under which key, why, and in which words of its value."""

    path: KeyPath
    cause: str
    excerpt: str


class Problems:
    """The problems of one document. `name` is what messages call it; lines are shown if there is a `source`."""

    def __init__(self, name: str = "", source: Source | None = None) -> None:
        self._name = name
        self._source = source
        self._found: list[_Fault] = []

    def fresh(self) -> "Problems":
        """None yet, for another attempt at the same document."""
        return Problems(self._name, self._source)

    def add(self, problem: _Fault) -> None:
        """Records a problem, and gives up once there are too many."""
        if len(self._found) == MAX_PROBLEMS:
            self._refuse(f"stopped after {MAX_PROBLEMS} problems; there are more")
        self._found.append(problem)

    def check(self) -> None:
        """Raises InputError if anything is wrong so far."""
        if self._found:
            self._refuse(f"{len(self._found)} problems" if len(self._found) > 1 else "")

    def heading(self, path: KeyPath, line: int | None = None) -> str:
        """The start of a message, such as "m.toml:8: transitions.send.do: "."""
        keys = "".join(f"[{key}]" if isinstance(key, int) else f".{shorten(key)}" for key in path)
        return "".join(f"{part}: " for part in (f"{self._name}:{line}" if line else self._name, keys[1:]) if part)

    def describe(self, problems: Iterable[_Fault]) -> str:
        """The problems as text: each with its key and, where it can be found, its line, in the order of the lines."""
        locations = self._source and Locations(self._source.text, self._source.syntax)
        messages: list[tuple[int, str]] = []
        for path, cause, excerpt in problems:
            if self._source and locations and (offset := locations.offset(path, excerpt)) is not None:
                number, line = line_at(self._source.text, offset)
                messages.append((number, f"{self.heading(path, number)}{cause}\n{line}"))
            else:
                messages.append((0, self.heading(path) + cause))
        return "\n".join(text for _, text in sorted(messages, key=lambda message: message[0]))

    def _refuse(self, summary: str) -> NoReturn:
        """Raises InputError with all the problems so far, and this last line."""
        raise InputError(f"{self.describe(self._found)}\n{summary}".rstrip("\n")) from None


class Origin(NamedTuple):
    """How a template gave a value."""

    indexes: Mapping[str, Fraction] = {}
    excerpt: str = ""  # of an instruction: the template's words
    numbers: tuple[Fraction, ...] = ()  # of an instruction: its probabilities, as they were computed

    def note(self) -> str:
        """The end of a message about a pass of a loop, such as " (for i = 3)"."""
        values = ", ".join(f"{shorten(name)} = {value}" for name, value in self.indexes.items())
        return f" (for {values})" if values else ""


_AS_WRITTEN = Origin()


class Field:
    """A value at its place in a document. Reading a bad one records why, and gives a stand-in to go on with."""

    __slots__ = ("origin", "path", "problems", "value")

    def __init__(self, value: object, problems: Problems, path: KeyPath = (), origin: Origin = _AS_WRITTEN) -> None:
        self.value, self.problems, self.path, self.origin = value, problems, path, origin

    @classmethod
    def of(cls, source: Source, name: str = "") -> "Field":
        """The whole of a text, called by its path if it has one."""
        name = printable(str(source.path)) if source.path else name
        return cls(parse(source, name), Problems(name, source))

    def complain(self, cause: str, excerpt: str = "") -> None:
        """Records a problem with this value. `excerpt` picks the line to show, where the value has several."""
        self.problems.add(self._problem(cause, excerpt))
        if self.origin.indexes:
            self.problems.check()  # the other passes of the loop would say the same

    def read(
        self, convert: Callable[[object, *Arguments], T], fallback: Fallback, *arguments: *Arguments
    ) -> T | Fallback:
        """Returns `convert(value, *arguments)`. If that refuses the value, records why and returns `fallback`."""
        try:
            return convert(self.value, *arguments)
        except InputError as error:
            self.complain(str(error))
            return fallback
        except LimitError as error:
            raise LimitError(self.problems.describe([self._problem(str(error))])) from None

    def check(self, test: Callable[[*Arguments], object], *arguments: *Arguments) -> None:
        """Records here what `test(*arguments)` raises."""
        self.read(lambda _: test(*arguments), None)

    def holding(self, value: object) -> "Field":
        """Another value at the same place."""
        return Field(value, self.problems, self.path, self.origin)

    def child(self, key: str | int, value: object) -> "Field":
        """The field of an item or an entry.

        In an expanded document the value is a Field already, and knows its place in the template.
        """
        return value if isinstance(value, Field) else Field(value, self.problems, (*self.path, key), self.origin)

    def items(self) -> list["Field"]:
        """A list's items. Anything else stands for the list of itself."""
        if isinstance(self.value, LISTS):
            return [self.child(index, item) for index, item in enumerate(self.value)]
        return [self]

    def entries(self, example: str) -> dict[str, "Field"]:
        """The entries of a table whose keys the user chooses."""
        if not isinstance(self.value, Mapping):
            self.complain(f"expected a table such as {example}, found {describe(self.value)}{self._misplaced()}")
            return {}
        entries: dict[str, Field] = {}
        for key, value in self.value.items():
            name = unicodedata.normalize("NFC", str(key))
            entry = self.child(str(key), value)
            if entries.setdefault(name, entry) is not entry:
                entry.complain(f"the key {quote(name)} appears twice")
        return entries

    def table(self, example: str, required: Collection[str], optional: Collection[str]) -> dict[str, "Field"]:
        """The field of each of a table's fixed keys, or `ABSENT`. Records unknown keys and missing ones."""
        table = dict.fromkeys((*required, *optional), ABSENT)
        for key, entry in self.entries(example).items():
            if key in table:
                table[key] = entry
            else:
                entry.complain(f"unknown key {quote(key)}{entry._meant(key, table)}")
        for key in required:
            if not table[key] and isinstance(self.value, Mapping):
                self.complain(f"the key `{key}` is missing")
        return table

    def _problem(self, cause: str, excerpt: str = "") -> _Fault:
        return _Fault(self.path, cause + self.origin.note(), self.origin.excerpt or excerpt)

    def _meant(self, key: str, known: Collection[str]) -> str:
        """A hint at what an unknown key was meant to be."""
        if _SYNONYMS.get(key) in known:
            return f"; did you mean `{_SYNONYMS[key]}`?"
        return self._misplaced() or suggest(key, (name for name in known if name != "$schema"), "keys")

    def _misplaced(self) -> str:
        """A hint, if this is a key of the model's top that has slipped under a header."""
        if len(self.path) > 1 and self.path[-1] in _TOP_LEVEL:
            return f"; `{self.path[-1]}` belongs at the top of a model, above the first [header]"
        return ""


class _Absent(Field):
    """The field of a key that is left out. It is false, has no items or entries, and reads as the fallback."""

    def __bool__(self) -> bool:
        return False

    def read(
        self, convert: Callable[[object, *Arguments], T], fallback: Fallback, *arguments: *Arguments
    ) -> T | Fallback:
        return fallback

    def items(self) -> list[Field]:
        return []

    def entries(self, example: str) -> dict[str, Field]:
        return {}


ABSENT: Field = _Absent(None, Problems())


def describe(value: object) -> str:
    """Names a value's type, for a message."""
    if isinstance(value, str):
        return f"the text {quote(value)}"
    if isinstance(value, bool):
        return f"`{str(value).lower()}`"
    if isinstance(value, int | float | Fraction | Numeral):
        return "a number"
    if isinstance(value, LISTS):
        return "a list"
    if isinstance(value, Mapping):
        return "a table"
    return "null" if value is None else f"a {type(value).__name__}"


def as_text(value: object, expected: str = "text") -> str:
    """The value as a string in Unicode NFC."""
    if not isinstance(value, str):
        raise InputError(f"expected {expected} in quotes, found {describe(value)}")
    if value.isascii():
        return value
    if any("\ud800" <= letter <= "\udfff" for letter in value):
        raise InputError(f"{quote(value)} is not Unicode text: it holds half of a surrogate pair")
    return unicodedata.normalize("NFC", value)


def as_boolean(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"expected true or false, without quotes, found {describe(value)}")
    return value
