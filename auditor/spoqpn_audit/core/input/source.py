"""From a model file's bytes to plain data with exact numbers."""

import codecs
import json
import re
import tomllib
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import groupby
from typing import Any

from ..errors import limit

MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
NUMERAL = re.compile(r"[+-]?(?:[0-9]+\s*/\s*0*[1-9][0-9]*|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?)")
# tomllib needs quadratic memory for a dotted key. Comments and strings are matched too, to skip the dots in them.
DEEP_KEY = r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){100}"""
LONG_STRING = r'"""(?:[^\\]|\\.?)*?(?:"{3,5}|\Z)' + r"|'''.*?(?:'{3,5}|\Z)"
TOML_PIECE = re.compile(rf"""({DEEP_KEY})|#[^\n]*|{LONG_STRING}|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?""", re.DOTALL)


def nfc(text: str) -> str:
    """A text in Unicode's NFC. Long runs of combining marks are sorted first, as unicodedata takes quadratic time."""

    def presorted(run: re.Match[str]) -> str:
        characters = "".join(unicodedata.normalize("NFD", character) for character in run[0])
        groups = groupby(characters, key=lambda character: unicodedata.combining(character) > 0)
        return "".join("".join(sorted(group, key=unicodedata.combining)) for _, group in groups)

    if text.isascii():
        return text
    return unicodedata.normalize("NFC", re.sub(r"[^\x00-\x7f]{30,}", presorted, text))


def decode(content: bytes) -> str:
    """A file's text, in whichever of the allowed encodings it is, with plain line ends."""
    limit(len(content), "bytes in a model")
    encoding = next((name for name, marks in MARKS.items() if content.startswith(marks)), None)
    if encoding is None and 0 in content[:4]:
        encoding = "utf-16-le" if content.index(0) % 2 else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = content.decode(encoding or "cp1252")
    return nfc(text.replace("\r\n", "\n").replace("\r", "\n"))


@lru_cache(64)  # a line has the same noise on each link
def exact(numeral: str) -> Fraction | None:
    """The value of a number as a model writes it, if it is one."""
    match = NUMERAL.fullmatch(numeral.strip()) if len(numeral) <= 1000 else None
    return Fraction("".join(numeral.split())) if match and abs(int(match[1] or 0)) <= 1000 else None


def unique_keys(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """A table of these pairs. Raises ValueError if a key is there twice."""
    table = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f"the key {key!r} is there twice")
        table[key] = value
    return table


def normalized(data: Any, depth: int = 0) -> Any:
    """The data with all its text in NFC."""
    limit(depth, "levels of nesting")
    if isinstance(data, dict):
        return unique_keys((normalized(key), normalized(value, depth + 1)) for key, value in data.items())
    if isinstance(data, list):
        return [normalized(value, depth + 1) for value in data]
    return nfc(data) if isinstance(data, str) else data


def load(text: str, syntax: str) -> Any:
    """Parses TOML or JSON, or raises ValueError. What is no number (inf, 1e999999999) is None, which no key takes."""
    limit(len(text), "bytes in a model")
    try:
        if syntax == "json":
            data = json.loads(text, object_pairs_hook=unique_keys, parse_float=exact, parse_constant=exact)
        elif any(piece[1] for piece in TOML_PIECE.finditer(text)):
            raise RecursionError
        else:
            data = tomllib.loads(text, parse_float=lambda numeral: exact(numeral.replace("_", "")))
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    if isinstance(data, dict):
        data.pop("$schema", None)
    return normalized(data)


def same_data(a: Any, b: Any, path: tuple[str, ...] = ()) -> bool:
    """Whether two models have equal data, except that true is not 1 and that the order of the masks matters."""
    if isinstance(a, dict) and isinstance(b, dict):
        same_keys = list(a) == list(b) if path == ("enforce", "masks") else a.keys() == b.keys()
        return same_keys and all(same_data(a[key], b[key], (*path, key)) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(same_data, a, b))
    return bool(a == b) and isinstance(a, bool) == isinstance(b, bool)
