"""An expanded document as text."""

import json
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Literal

from ...rationals import to_text
from ..documents import Numeral
from ..fields import Field
from .loops import Instructions

_WIDTH = 120


def document_text(document: Mapping[str, object], syntax: Literal["toml", "json"]) -> str:
    """An expanded document as the text of a file."""
    data = {key: _data(value) for key, value in document.items()}
    text = json.dumps(data, ensure_ascii=False, indent=2) if syntax == "json" else "\n".join(_toml(data))
    return "".join(map(_escaped, text)) + "\n"


def _data(value: object) -> object:
    """The value as plain dicts, lists and strings."""
    match value:
        case Field():
            return _data(value.value)
        case Instructions():
            lines = [str(instruction.value) for instruction in value]
            return "; ".join(lines) if sum(map(len, lines)) < _WIDTH else lines
        case list():
            return [_data(item) for item in value]
        case dict():
            return {key: _data(item) for key, item in value.items()}
        case Numeral():
            return value.text
        case Fraction():
            return to_text(value)
    return value


def _toml(data: Mapping[str, object]) -> Iterator[str]:
    """Yields the lines of a TOML file, with a header for each table at the top."""
    tables = {key: value for key, value in data.items() if isinstance(value, dict)}
    yield from (toml_pair(key, value) for key, value in data.items() if key not in tables)
    for name, table in tables.items():
        yield f"\n[{name}]"
        yield from (toml_pair(key, value) for key, value in table.items())


def toml_pair(key: str, value: object) -> str:
    """`key = value` in one line of TOML."""
    return f"{key if re.fullmatch('[A-Za-z0-9_]+', key) else toml_value(key)} = {toml_value(value)}"


def toml_value(value: object) -> str:
    """A value in one line of TOML."""
    if isinstance(value, dict):
        return f"{{ {', '.join(toml_pair(*entry) for entry in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml_value, value))}]"
    return json.dumps(value, ensure_ascii=False)  # strings, integers and booleans are spelled alike in TOML


def _escaped(letter: str) -> str:
    """Escapes a control character. JSON leaves some as they are, but TOML refuses DEL, and a terminal obeys others."""
    return letter if letter == "\n" or letter.isprintable() or letter > "\uffff" else f"\\u{ord(letter):04x}"
