"""Other tools' names in the model language: unchanged where it allows them, and never two things under one name."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from ..language.labels import SILENT
from ..language.names import RESERVED
from ..language.wording import printable


class Namer:
    """Hands out each name once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._numbers: Counter[str] = Counter()

    def fresh(self, stem: str, *, numbered: bool = False) -> str:
        """The stem if it is free and need not be `numbered`, and else the stem with the next free number."""
        name = stem
        while name in self._taken or (numbered and name == stem):
            self._numbers[stem] = max(self._numbers[stem] + 1, 1 if numbered else 2)
            name = f"{stem}_{self._numbers[stem]}"
        self._taken.add(name)
        return name


def tidy(text: str) -> str:
    """A name as one line in NFC, which is how files and options are compared."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def identifiers(originals: Sequence[str], prefix: str) -> list[str]:
    """A name for each node. Equal originals are all numbered, so that the bare name can stand for all of them."""

    def spell(original: str) -> str:
        name = _scrub(original, also="")
        name = name if name.isidentifier() else tidy(prefix + name)
        return f"{name}_" if name in RESERVED else name

    return _distinct(originals, spell)


def labels(originals: Iterable[str]) -> dict[str, str]:
    """A visible label for each distinct original."""

    def spell(original: str) -> str:
        label = _scrub(original, also=".") or "event"
        return f"{label}_" if label in SILENT else label

    distinct = list(dict.fromkeys(originals))
    return dict(zip(distinct, _distinct(distinct, spell), strict=True))


def changes(kind: str, pairs: Iterable[tuple[str, str]]) -> list[str]:
    """A line for each name that had to be changed."""
    return [f'{kind} "{printable(original)}" is {name}' for original, name in pairs if original != name]


def some(names: Sequence[str], most: int = 6) -> str:
    """The first few names, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def _distinct(originals: Sequence[str], spell: Callable[[str], str]) -> list[str]:
    """A different name for each original. One that needs no change has the first claim to its name."""
    uses = Counter(originals)
    spelled = {original: spell(original) for original in uses}
    namer = Namer(original for original in uses if spelled[original] == original)
    return [
        original
        if spelled[original] == original and uses[original] == 1
        else namer.fresh(spelled[original], numbered=uses[original] > 1)
        for original in originals
    ]


def _scrub(original: str, also: str) -> str:
    """Turns each run of characters that a name cannot hold into one underscore, or into nothing at either end."""
    spaced = "".join(letter if letter in also or f"_{letter}".isidentifier() else " " for letter in original)
    return "_".join(spaced.split())
