"""Reads JSON strictly, by shapes. In what has been read every value has its type, and every number is a Fraction."""

import json
import re
from fractions import Fraction
from typing import Any, NamedTuple

from ..errors import Unreadable, limit
from ..numbers import paid
from .source import unique_keys

Json = dict[str, Any]
NUMBER = re.compile(r"-?[1-9][0-9]*(/(?!1$)[1-9][0-9]*)?|0")
SURROGATE = re.compile("[\ud800-\udfff]")


def expect(condition: object, path: str, what: str) -> None:
    """Calls the bundle unreadable unless the condition holds."""
    if not condition:
        raise Unreadable(f"{path}: expected {what}")


def read(shape: Any, value: Any, path: str) -> Any:
    """Reads a value by its shape: one of the functions below, or an example of its values, as the comments say."""
    if callable(shape):
        return shape(value, path)
    if type(shape) is list:  # [any number of these], or [first, second, ...]
        expect(type(value) is list, path, "a list")
        shapes = shape if len(shape) > 1 else shape * len(value)
        expect(len(value) == len(shapes), path, f"a list of {len(shapes)}")
        return tuple([read(shapes[i], item, f"{path}[{i}]") for i, item in enumerate(value)])
    expect(type(value) is dict, path, "an object")  # {exactly: these, keys: too}, or {str: under any keys}
    fields = dict.fromkeys(value, shape[str]) if str in shape else shape
    for key in sorted(value.keys() ^ fields.keys()):
        raise Unreadable(f"{path}: the key {key!r} is {'missing' if key in fields else 'unknown'}")
    return {key: read(fields[key], value[key], f"{path}.{key}") for key in fields}


class Unread(NamedTuple):
    """A value whose shape depends on the question. The part of the auditor that checks it also reads it."""

    value: Any
    path: str

    def read(self, shape: Any) -> Any:
        """Reads it by a shape."""
        return read(shape, self.value, self.path)

    def split(self, key: str) -> tuple["Unread", "Unread"]:
        """What an object has under a key, and the rest of it."""
        expect(type(self.value) is dict, self.path, "an object")
        expect(key in self.value, self.path, f"the key {key!r}")
        rest = {other: value for other, value in self.value.items() if other != key}
        return Unread(self.value[key], f"{self.path}.{key}"), Unread(rest, self.path)


def nullable(shape: Any) -> Any:
    """The shape of null, or of what has the given shape."""
    return lambda value, path: None if value is None else read(shape, value, path)


def one_of(*allowed: object) -> Any:
    """The shape of just these values. True is not 1."""

    def choice(value: Any, path: str) -> Any:
        expect(any(type(value) is type(a) and value == a for a in allowed), path, description)
        return value

    description = " or ".join(map(json.dumps, allowed))
    return choice


def text(value: Any, path: str) -> Any:
    """The shape of a string."""
    expect(type(value) is str and (value.isascii() or not SURROGATE.search(value)), path, "a string of Unicode text")
    return value


def index(value: Any, path: str) -> Any:
    """The shape of a JSON integer from 0 up."""
    expect(type(value) is int and value >= 0, path, "an integer from 0 up")
    return value


def digits(numeral: str) -> int:
    """The value of a numeral. Python's int() refuses long ones."""
    half = len(numeral) // 2
    return int(numeral) if half < 300 else digits(numeral[:-half]) * int(10**half) + digits(numeral[-half:])


def number(value: Any, path: str) -> Fraction:
    """The shape of a fraction in lowest terms, written as a string."""
    limit(len(text(value, path)), "characters in a number")
    expect(NUMBER.fullmatch(value), path, 'a number such as "-3" or "1/20"')
    above, _, below = value.removeprefix("-").partition("/")
    denominator = digits(below or "1")
    result = paid(Fraction(digits(above), denominator))
    expect(result.denominator == denominator, path, "a fraction in lowest terms")
    return -result if value[0] == "-" else result


def integer(value: Any, path: str) -> int:
    """The shape of a whole number, written as a string."""
    expect("/" not in text(value, path), path, "a whole number")
    return number(value, path).numerator


BOOLEAN, NULL = one_of(True, False), one_of(None)
POMSET = {"events": [text], "order": [[index, index]]}
BOUND = {"lower": number, "upper": number}


def read_bundle(content: bytes | str) -> Json:
    """Reads a bundle's outer object. Its question, claims and evidence stay unread."""
    limit(len(content), "bytes in a bundle")
    try:
        document = content if isinstance(content, str) else content.decode("utf-8-sig")
        written = json.loads(document, object_pairs_hook=unique_keys)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"not valid JSON: {error}") from None
    expect(type(written) is dict, "bundle", "an object")
    version = one_of(1, 2, 3)
    read(version, written.get("format"), "bundle.format")  # first, as a later format may have other keys
    model = {"syntax": one_of("toml", "json"), "text": text}
    shape = {"format": version, "model": model, "question": Unread, "claims": Unread, "evidence": Unread}
    return dict(read(shape, written, "bundle"))
