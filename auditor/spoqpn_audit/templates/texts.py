"""Conditions, labels and observations, from a template's text to plain text."""

import re
from collections.abc import Callable
from fractions import Fraction

from ..core.errors import require
from ..core.input.conditions import CONNECTIVES, starts_comparison
from ..core.input.tokens import DECIMAL, SYMBOL, Tokens, parse_arithmetic
from .bindings import WRITTEN, Bindings
from .expressions import Multiple, combine

INDEXES = r"\[[^\[\]]*\]"
WORD = re.compile(rf"{SYMBOL}|{DECIMAL}|(?:[^\s(),\[<>=!*/%^+-]|{INDEXES})+|\S")
EVENT = re.compile(rf"\|\||(?:[^\s(),\[;|^]|{INDEXES})+|\S")
OPERATORS = {"any": ("or", "false"), "all": ("and", "true"), "parity": ("xor", "false")}  # and its value on no names
NO_EVENT = "_^0"  # any label, no times


def arguments(tokens: Tokens, bindings: Bindings) -> list[str]:
    """The names up to a closing parenthesis."""
    return [name for word in tokens.arguments(tokens.take) for name in bindings.names(word)]


def arithmetic(tokens: Tokens, bindings: Bindings) -> str:
    """Expands one expression over counters. Each part that has no counter is worked out."""

    def written(part: Fraction | str) -> str:
        text = f"({part})" if isinstance(part, Fraction) and (part < 0 or part % 1) else str(part)
        bindings.tally(WRITTEN, len(text))
        return text

    def atom(word: str, inner: Callable[[], Fraction | str]) -> Fraction | str:
        if word == "count" and tokens.skip("("):
            return f"count({', '.join(arguments(tokens, bindings))})"
        if word in ("min", "max") and tokens.skip("("):
            parts = tokens.arguments(inner)
            if parts and all(isinstance(part, Fraction) for part in parts):
                return min(parts) if word == "min" else max(parts)
            return f"{word}({', '.join(map(written, parts))})"
        if (name := bindings.name(word)) not in bindings.counters:
            return bindings.number(word)
        clash = name in bindings.constants or name in bindings.indexes
        require(not clash, "expansion", bindings.where, f"{name!r} is both a counter and a constant or an index")
        return name

    def joined(a: Fraction | str, symbol: str, b: Fraction | str) -> Fraction | str:
        if isinstance(a, Fraction) and isinstance(b, Fraction):
            return combine(Multiple(a), symbol, Multiple(b), bindings.where).factor
        left = written(a)
        if symbol in ("+", "-") and left.startswith("("):  # so that a long sum is not nested deeply
            left = left[1:-1]
        return f"({left} {symbol} {written(b)})"

    return written(parse_arithmetic(tokens, atom, joined))


def expression(text: str, bindings: Bindings) -> str:
    """Expands what is assigned to a counter."""
    tokens = Tokens(WORD.findall(text), bindings.where)
    plain = arithmetic(tokens, bindings)
    tokens.expect("")
    return plain


def condition(text: str, bindings: Bindings) -> str:
    """Expands a condition."""
    tokens = Tokens(WORD.findall(text), bindings.where)
    words: list[str] = []
    while tokens.rest:
        begins = tokens.rest[-1] != "not" and (not words or words[-1] in ("(", "not", *CONNECTIVES))
        if begins and starts_comparison(reversed(tokens.rest)):
            words += [arithmetic(tokens, bindings), tokens.take(), arithmetic(tokens, bindings)]
        elif (word := tokens.take()) in OPERATORS and tokens.skip("("):
            operator, of_none = OPERATORS[word]
            words.append(f"({f' {operator} '.join(arguments(tokens, bindings)) or of_none})")
        elif word in ("fired", "marking") and tokens.skip("("):
            names = arguments(tokens, bindings)
            words.append(f"{word}({', '.join(names)})" if names or word == "marking" else "false")
        else:
            words.append(bindings.name(word))
    return " ".join(words)


def exponent(tokens: Tokens, bindings: Bindings) -> int:
    """Reads how often a part of an observation is repeated."""
    words, depth = [], 0
    while tokens.rest and (depth or tokens.rest[-1] not in (";", "||", "^", ")")):
        words.append(tokens.take())
        depth += (words[-1] == "(") - (words[-1] == ")")
    count = bindings.integer(" ".join(words))
    require(count >= 0, "expansion", bindings.where, "an observation is repeated fewer than 0 times")
    return count


def observation(text: str, bindings: Bindings) -> str:
    """Expands an observation."""
    tokens, words = Tokens(EVENT.findall(text), bindings.where), []
    while word := tokens.take():
        if word == "^":
            words.append(f"^{exponent(tokens, bindings)}")
        elif word == "all" and tokens.skip("("):
            words.append(f"({' || '.join(arguments(tokens, bindings)) or NO_EVENT})")
        else:
            words.append(f"({'; '.join(bindings.names(word)) or NO_EVENT})" if "[" in word else word)
    return " ".join(words)
