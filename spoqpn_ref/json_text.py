"""JSON that a person can read and a diff can follow: short values on one line, long lists an item a line."""

import json

_WIDTH = 100
_DEEPEST = 6
_MANY = 32
_encode = json.JSONEncoder(check_circular=False).encode


def dumps(value: object) -> str:
    """The value as JSON text. It is ASCII only, so that any console or pipe carries it."""
    return _layout(value, 0) + "\n"


def _layout(value: object, depth: int) -> str:
    """Writes a value on one line if it is short, flat or deep, and else an item on each line."""
    if not isinstance(value, dict | list) or not value or depth == _DEEPEST:
        return _encode(value)
    if isinstance(value, list) and not isinstance(value[0], dict | list):
        return _encode(value)
    if isinstance(value, list) and len(value) > _MANY:
        return _lines("[]", list(map(_encode, value)), depth) if depth < _DEEPEST - 1 else _encode(value)
    if isinstance(value, list):
        items, brackets = [_layout(item, depth + 1) for item in value], "[]"
    else:
        items, brackets = [f"{_encode(key)}: {_layout(item, depth + 1)}" for key, item in value.items()], "{}"
    if sum(map(len, items)) <= _WIDTH:
        return brackets[0] + ", ".join(items) + brackets[1]
    return _lines(brackets, items, depth)


def _lines(brackets: str, items: list[str], depth: int) -> str:
    """Puts each item on a line of its own, between the brackets."""
    margin = "\n" + "  " * depth
    return f"{brackets[0]}{margin}  " + f",{margin}  ".join(items) + margin + brackets[1]
