"""Tokens, and the grammar of arithmetic that counters and templates share."""

import re
from collections.abc import Callable
from typing import TypeVar

from ..errors import limit, require

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
SYMBOL = r"->|[<>=!]=|//"  # those of two characters
TOKEN = re.compile(rf"{SYMBOL}|{DECIMAL}|[^\s(),<>=!*/%^+-]+|\S")
LOOSEST_FIRST = ("+", "-"), ("*", "/", "//", "%")
T = TypeVar("T")


class Tokens:
    """A text's tokens, taken one by one. The empty token is the end."""

    def __init__(self, tokens: list[str], where: str) -> None:
        self.rest, self.where = tokens[::-1], where

    def take(self) -> str:
        """Removes the next token and returns it."""
        return self.rest.pop() if self.rest else ""

    def skip(self, token: str) -> bool:
        """Removes the next token if it is this one, and says whether it was."""
        return self.rest[-1:] == [token] and bool(self.rest.pop())

    def expect(self, token: str) -> None:
        """Removes the next token, which must be this one."""
        require(self.take() == token, "model", self.where, f"expected {token or 'nothing more'}")

    def arguments(self, item: Callable[[], T]) -> list[T]:
        """Reads items between commas, after an opening parenthesis and up to its end."""
        if self.skip(")"):
            return []
        items = [item()]
        while self.skip(","):
            items.append(item())
        self.expect(")")
        return items


def parse_arithmetic(
    tokens: Tokens, atom: Callable[[str, Callable[[], T]], T], combine: Callable[[T, str, T], T], depth: int = 0
) -> T:
    """Reads one expression, and leaves the tokens after it.

    `atom` gets a word, and a way to read an expression inside it, such as a function's argument. `combine` gets an
    operator between its operands. A minus sign is a subtraction from 0.
    """

    def chain(level: int, depth: int) -> T:
        value = signed(depth) if level else chain(1, depth)
        while symbol := next(filter(tokens.skip, LOOSEST_FIRST[level]), None):
            value = combine(value, symbol, signed(depth) if level else chain(1, depth))
        return value

    def signed(depth: int) -> T:
        limit(depth, "levels of nesting")
        word, negative = tokens.take(), False
        while word in ("+", "-"):
            word, negative = tokens.take(), negative ^ (word == "-")
        if word == "(":
            value = chain(0, depth + 1)
            tokens.expect(")")
        else:
            value = atom(word, lambda: chain(0, depth + 1))
        if tokens.skip("^"):
            value = combine(value, "^", signed(depth + 1))
        return combine(atom("0", lambda: value), "-", value) if negative else value

    return chain(0, depth)
