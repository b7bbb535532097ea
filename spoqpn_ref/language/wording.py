"""The pieces that messages are made of. Whatever comes from a file passes through `printable`."""

import unicodedata
from collections.abc import Iterable

_LONGEST_QUOTE = 60
_MOST_LISTED = 14
_LOOKALIKES = {
    **dict.fromkeys("“”„‟‘’‚‛«»‹›″′", 'a typographic quote: use straight quotes (")'),
    **dict.fromkeys("‐‑‒–—−", "a typographic dash: type -"),
    "→": "an arrow: type ->",
    "∥": "a parallel sign: type ||",
    "‖": "a parallel sign: type ||",
}


def printable(text: str) -> str:
    """Spells out control characters, so that a file cannot drive the terminal or hide its own fault."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def shorten(text: str) -> str:
    """The beginning of a long text, made printable."""
    return printable(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def quote(text: str) -> str:
    """A piece of the user's text, as a message shows it."""
    return f"`{shorten(text)}`" if text else '""'


def count(number: int, noun: str) -> str:
    """Such as "1 place" or "2,000 places"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def lookalike(text: str) -> str:
    """Names the first character of `text` that a word processor put in place of what was typed."""
    for letter in text:
        if letter in _LOOKALIKES:
            return f"; {letter} is {_LOOKALIKES[letter]}"
        if letter != " " and unicodedata.category(letter) in ("Zs", "Cf"):
            return f"; it holds an invisible {unicodedata.name(letter).lower()} (U+{ord(letter):04X})"
    return ""


def suggest(word: str, known: Iterable[str], plural: str = "") -> str:
    """The end of a message about an unknown word: the nearest known one or, given their `plural`, all of a few."""
    import difflib

    names = sorted(known)
    folded = {name.casefold()[:_LONGEST_QUOTE]: name for name in names}
    if hint := lookalike(word):
        return hint
    if nearest := difflib.get_close_matches(word.casefold()[:_LONGEST_QUOTE], folded, n=1):
        return f"; did you mean {quote(folded[nearest[0]])}?"
    if not plural or len(names) > _MOST_LISTED:
        return ""
    return f"; the {plural} are {', '.join(map(shorten, names))}" if names else f"; there are no {plural}"
