"""The kinds of value that a model's plain data holds."""

import re
from fractions import Fraction
from typing import Any

from ..errors import Rejected, limit, require
from .conditions import FALSE, TRUE, Condition, parse_condition
from .instructions import Program, Readers, parse_program
from .names import Names
from .observations import from_expression, from_relation
from .pomsets import Pomset
from .source import exact
from .tokens import TOKEN

RANGE = re.compile(r"\s*(-?[0-9]{1,18})\s*\.\.\s*(-?[0-9]{1,18})\s*")


def table(value: Any, where: str, keys: str | None = None, required: str = "") -> dict[str, Any]:
    """A table. If `keys` are given, it has no others."""
    require(type(value) is dict, "model", where, "expected a table")
    for key in sorted(value.keys() - keys.split()) if keys else ():
        raise Rejected("model", where, f"the key {key!r} is unknown")
    for key in required.split():
        require(key in value, "model", where, f"the key {key!r} is missing")
    return dict(value)


def listed(value: Any) -> list[Any]:
    """A list, where a single value stands for the list of it."""
    return value if type(value) is list else [value]


def strings(value: Any, where: str) -> list[str]:
    """A list of texts."""
    require(all(type(item) is str for item in listed(value)), "model", where, "expected text")
    return listed(value)


def distinct(value: Any, where: str) -> list[str]:
    """A list of different names."""
    names = strings(value, where)
    require(len(set(names)) == len(names), "model", where, "a name is there twice")
    return names


def number(value: Any, where: str) -> Fraction:
    """A number from 0 up, as all of a model's are."""
    result: Any = exact(value) if type(value) is str else value
    require(type(result) in (int, Fraction) and result >= 0, "model", where, "expected a number from 0 up")
    return Fraction(result)


def ends(value: Any, where: str) -> tuple[int, int]:
    """The two ends of a counter's range."""
    match = RANGE.fullmatch(value) if type(value) is str else None
    lower, upper = map(int, match.groups()) if match else (1, 0)
    require(lower <= upper, "model", where, "expected a range such as 0..9")
    return lower, upper


def flag(value: Any, where: str) -> bool:
    """True or false."""
    require(type(value) is bool, "model", where, "expected true or false")
    return bool(value)


def condition(value: Any, names: Names, where: str, *, on_places: bool = False) -> Condition:
    """A condition, as text or as true or false."""
    require(type(value) in (str, bool), "model", where, "expected a condition")
    if type(value) is bool:
        return TRUE if value else FALSE
    return parse_condition(TOKEN.findall(value), names, where, on_places=on_places)


def program(value: Any, names: Names, where: str, readers: Readers) -> Program:
    """A program, as text or as a list of lines."""
    return parse_program("\n".join(strings(value, where)), names, where, readers)


def observations(value: Any, where: str) -> list[Pomset]:
    """A list of observations, each in either way of writing one."""
    pomsets, total = [], 0
    for item in listed(value):
        if type(item) is str:
            pomsets.append(from_expression(item, where))
        else:
            item = table(item, where, "events order", required="events")
            pomsets.append(from_relation(strings(item["events"], where), listed(item.get("order", [])), where))
        total += pomsets[-1].size
        limit(total, "events and ordered pairs in a list of observations")
    return pomsets
