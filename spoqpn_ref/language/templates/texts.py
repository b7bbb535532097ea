"""Expanding conditions, expressions in counters, and observations."""

import re
from collections.abc import Iterator

from ...errors import InputError
from ...rationals import Symbolic, is_whole, to_text
from ..labels import is_label
from ..names import RESERVED
from ..numbers import NUMERAL
from ..wording import quote
from .bindings import BRACKETS, Bindings

# Few models need all of these patterns, so they are compiled on first use.
WORD = rf"(?:[^][\s,;()|^]|{BRACKETS})++"

_ARGUMENTS = rf"\s*\(((?:[^][()]|{BRACKETS})*+)\)"
_ARGUMENT = rf"((?:[^][,]|{BRACKETS})*+),"
_CALL = rf"(?<![^\s(),])(any|all|parity|fired|marking){_ARGUMENTS}"
_SIGN = r"[<>=]"
_CONNECTIVE = r"(?<![^\s()])(not|and|xor|or)(?![^\s()])"
# A `count` with its arguments, a numeral, a function's name with its parenthesis, or a name with its indexes.
_TERM = rf"count{_ARGUMENTS}|{NUMERAL}|(?:min|max)\s*\(|(?:[^][\s(),<>=!+*/%^-]|{BRACKETS})++"
_EVENTS = rf"all{_ARGUMENTS}|{WORD}"
_CONNECTIVES = {"any": (" or ", "false"), "all": (" and ", "true"), "parity": (" xor ", "false")}
_NO_EVENT = "tau^0"


def expand_condition(text: str, bindings: Bindings) -> str:
    """Fills in a condition's indexes and ranges, and the constants in its comparisons."""
    if not re.search(_SIGN, text):
        return _expand_names(text, bindings)
    # Between two connectives stands one operand, with some parentheses.
    parts = re.split(_CONNECTIVE, text)
    return "".join((expand_expression if re.search(_SIGN, part) else _expand_names)(part, bindings) for part in parts)


def expand_expression(text: str, bindings: Bindings) -> str:
    """Fills in the indexes, ranges and constants of an expression in counters, or of a comparison."""

    def filled(token: re.Match[str]) -> str:
        word = token[0]
        if token[1] is not None:
            names = _names(token[1], bindings) if token[1].strip() else []
            return f"count({', '.join(names)})" if names else "0"
        if word not in bindings.values:
            return bindings.indexed(word)
        if word in bindings.counters:
            raise InputError(f"{quote(word)} is both a counter and a constant or an index; rename one")
        if isinstance(value := bindings.values[word], Symbolic):
            raise InputError(f"a comparison or a counter cannot vary with {quote(word)}")
        return bindings.written(to_text(value) if is_whole(value) and value >= 0 else f"({to_text(value)})")

    return re.sub(_TERM, filled, text)


def _expand_names(text: str, bindings: Bindings) -> str:
    """Fills in the indexes, and the calls that take ranges, of a condition without comparisons."""
    calls = re.sub(_CALL, lambda call: _expand_call(call[1], call[2], bindings), text)
    if ".." in calls and (
        ranged := next((word for word in re.findall(WORD, calls) if ".." in word and "[" in word), "")
    ):
        raise InputError(f"{quote(ranged)} is several names: put it in `any(...)`, `all(...)` or `parity(...)`")
    return bindings.indexed(calls)


def _expand_call(function: str, arguments: str, bindings: Bindings) -> str:
    """Writes out one call of `any`, `all`, `parity`, `fired` or `marking`."""
    if function not in _CONNECTIVES and "[" not in arguments:
        return f"{function}({arguments})"
    names = _names(arguments, bindings)
    if function not in _CONNECTIVES:
        return f"{function}({', '.join(names)})" if names or function == "marking" else "(false)"
    for name in names:
        if not name.isidentifier() or name in RESERVED:
            raise InputError(f"`{function}(...)` takes names, separated by commas, not {quote(name)}")
    connective, of_none = _CONNECTIVES[function]
    return f"({connective.join(names) or of_none})"


def _names(arguments: str, bindings: Bindings) -> list[str]:
    """The names that the arguments of a call stand for."""
    return [name for word in re.findall(_ARGUMENT, f"{arguments},") for name in bindings.names(word.strip())]


def expand_observation(text: str, bindings: Bindings) -> str:
    """Fills in an observation's indexes, ranges and exponents."""
    events = re.sub(_EVENTS, lambda found: _expand_events(found[0], found[1], bindings), text)
    return "".join(_with_exponents(events, bindings))


def _expand_events(word: str, concurrent: str | None, bindings: Bindings) -> str:
    """Writes out one label, a range of labels in a row, or the `concurrent` ones of `all(...)`."""
    if concurrent is None:
        ranged = ".." in word and "[" in word
        return f"({'; '.join(bindings.names(word)) or _NO_EVENT})" if ranged else bindings.indexed(word)
    labels = _names(concurrent, bindings)
    for label in labels:
        if not label or not is_label(label):
            raise InputError(f"`all(...)` takes labels, separated by commas, not {quote(label)}")
    return f"({' || '.join(labels) or _NO_EVENT})"


def _with_exponents(text: str, bindings: Bindings) -> Iterator[str]:
    """Yields the text in pieces, with each exponent worked out."""
    start, depth = 0, None  # the depth of parentheses in the exponent, while there is one
    for sign in re.finditer(r"[();^]|\s?\||\Z", text):
        if depth is not None:
            depth += (sign[0] == "(") - (sign[0] == ")")
            if sign[0] and (depth > 0 or (depth == 0 and sign[0] == ")")):
                continue
            exponent = text[start : sign.start()]
            plain = re.fullmatch(r"\s*+[0-9]*\s*", exponent)
            yield exponent if plain else str(bindings.natural(exponent, "an exponent of events"))
            start, depth = sign.start(), None
        if sign[0] == "^":
            yield text[start : sign.end()]
            start, depth = sign.end(), 0
    yield text[start:]
