"""TOML and JSON text as nested dicts and lists, with decimals kept as written."""

import json
import re
from collections import Counter
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Literal

from ..errors import InputError
from ..model.net import Source
from ..model.records import Record
from .files import read_text
from .locations import STRING, line_at
from .wording import lookalike, printable, quote

MAX_NESTING = 100  # of tables and lists, and of parentheses in conditions and observations

_IMPORTED = (".pnml", ".fsm", ".stim")
_SIGN = re.compile(rf"([][{{}}.,=\n])|{STRING}|#.*")


class Numeral(Record):
    """An unquoted decimal. It never passes through a float."""

    text: str


def read_source(path: Path) -> Source:
    """Reads a file's text, and decides its syntax."""
    text = read_text(path)
    return Source(guess_syntax(text, path.suffix), text, path)


def guess_syntax(text: str, suffix: str = "") -> Literal["toml", "json"]:
    """The syntax that a file's extension gives, or else its first character."""
    if suffix.lower() == ".toml":
        return "toml"
    return "json" if suffix.lower() == ".json" or text.lstrip().startswith("{") else "toml"


def syntax_to_write(path: Path | None, as_json: bool) -> Literal["toml", "json"]:
    """The syntax in which a model is written to this file, or to no file, so that it reads back."""
    suffix = path.suffix.lower() if path else ""
    if as_json and suffix == ".toml":
        raise InputError(f"{path}: would be read as TOML; name a .json file, or leave out --json")
    return "json" if as_json or suffix == ".json" else "toml"


def parse(source: Source, name: str) -> object:
    """Parses TOML or JSON text. `name` is what messages call the text."""
    text = source.text
    if not text.strip():
        raise InputError(f"{name}: is empty")
    _check_nesting(text, name)
    try:
        if source.syntax == "toml":
            return _parse_toml(source, name)
        return json.loads(text, parse_float=Numeral, parse_constant=Numeral, object_pairs_hook=partial(_table, name))
    except json.JSONDecodeError as error:
        raise _syntax_error(source, name, error.pos, error.msg.removesuffix(" at")) from None
    except ValueError:  # Python's own limit on the digits of an integer
        digits = re.search(r"[0-9_]{1000}", text)
        raise _syntax_error(source, name, digits.start() if digits else 0, "an integer is too long") from None


def _parse_toml(source: Source, name: str) -> object:
    """Parses TOML, and finds a syntax error's place in tomllib's message."""
    import tomllib

    try:
        return tomllib.loads(source.text, parse_float=lambda digits: Numeral(digits.replace("_", "")))
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rpartition(" (at ")
        raise _syntax_error(source, name, _toml_offset(source.text, place), cause) from None


def _table(name: str, pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Makes a JSON object, and refuses a repeated key."""
    table = dict(pairs)
    if len(table) < len(pairs):
        [(repeated, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"{name}: the key {quote(repeated)} appears twice in one object")
    return table


def _check_nesting(text: str, name: str) -> None:
    """Refuses deep nesting before the parsers, which recurse on brackets and are quadratic in a dotted key, see it."""
    brackets = dots = 0
    for number, sign in enumerate(_SIGN.findall(text)):
        if sign:
            brackets += (sign in "[{") - (sign in "]}")
            dots = dots + 1 if sign == "." else 0
            if brackets > MAX_NESTING or dots > MAX_NESTING:
                line, _ = line_at(text, next(islice(_SIGN.finditer(text), number, None)).start())
                raise InputError(f"{name}:{line}: tables and lists are nested deeper than the limit of {MAX_NESTING}")


def _toml_offset(text: str, place: str) -> int:
    """The offset of the line and column that tomllib's message names."""
    found = re.match(r"line (\d+), column (\d+)", place)
    if not found:
        return len(text)
    return sum(len(line) + 1 for line in text.split("\n")[: int(found[1]) - 1]) + int(found[2]) - 1


def _syntax_error(source: Source, name: str, offset: int, cause: str) -> InputError:
    """The error for a fault at this offset, with its line and a hint."""
    offset = min(offset, len(source.text.rstrip("\n")))
    number, line = line_at(source.text, offset)
    cause = printable(cause[:1].lower() + cause[1:200])
    return InputError(f"{name}:{number}: not valid {source.syntax.upper()}: {cause}{_hint(source, offset)}\n{line}")


def _hint(source: Source, offset: int) -> str:
    """The likely reason for a syntax error, in the user's terms."""
    text = source.text
    if (source.path and source.path.suffix.lower() in _IMPORTED) or text.lstrip().startswith("<"):
        return "; to make a model from a PNML, .fsm or Stim file, use `spoqpn-ref import`"
    before = text[max(0, offset - 200) : offset].rpartition("\n")[2]
    after = text[offset : offset + 200].partition("\n")[0]
    if after.startswith("```"):
        return "; remove the ``` lines around the model"
    if after.startswith(("//", "/*", "#")):
        return "; JSON has no comments, and in TOML they start with #"
    bare = re.sub(f"{STRING}|#.*", '""', before + after)
    if found := re.search(r"[=:]\s*([-+]?[0-9]+,[0-9]+)", bare):
        return f"; {decimal_comma(found[1])}"
    if hint := lookalike(bare) or lookalike(after) or lookalike(re.sub("[^“”]", "", before)):
        return hint
    if found := re.search(r"[=:]\s*([0-9]+ */ *[0-9]+|\.[0-9]+)", bare):
        return f'; write this number in quotes: "{found[1]}"'
    if source.syntax == "json":
        return "; JSON has no comma after the last item" if re.match(r",?\s*[]}]", after) else ""
    if after[:1].isalpha() and before.rstrip().endswith(("=", "[", ",")) and after.isascii():
        return "; text needs quotes, and true and false are lower case"
    if not after[:1].isascii():
        return "; a key with letters outside ASCII needs quotes"
    if not after.strip() and bare.count("{") > bare.count("}"):
        return "; a { table } must close on its line, so give a long one its own [header]"
    return ""


def decimal_comma(number: str) -> str:
    """The message for a number such as `0,5`."""
    return f"{quote(number)} looks like a decimal comma: write {quote(number.replace(',', '.'))}"
