"""The parts of an instruction's text: `NAME(args) targets -> bits if condition`."""

import re

from ..errors import InputError
from .wording import lookalike, quote

_NAME = re.compile(r"\w+")
_IF = re.compile(r"(?<![^\s,)])if(?![^\s(])")
_EXTREME = re.compile(r"\b(min|max)\s*\(")
_PARENTHESIS = re.compile(r"[()]")


def split_instruction(text: str) -> tuple[str, str, str | None, str | None]:
    """The name in capitals, the operands, and what follows `->` and `if`, if they are there."""
    found = _NAME.match(text)
    if not found:
        raise InputError(f"expected an instruction such as `H q`, found {quote(text)}{lookalike(text)}")
    name, rest = found[0], text[found.end() :]
    action, *condition = _IF.split(rest, maxsplit=1) if "if" in rest else [rest]
    operands, arrow, results = action.partition("->")
    name = name.upper() if name.isascii() else name
    return name, operands.strip(), results.strip() if arrow else None, condition[0].strip() if condition else None


def split_arguments(operands: str) -> tuple[list[str], str]:
    """The arguments in parentheses, and the targets after them."""
    if not operands.startswith("("):
        return [], operands
    if extreme := _EXTREME.search(operands):
        raise InputError(f"`{extreme[1]}` works only in comparisons and SET, not in an instruction's arguments")
    depth = 0
    for found in _PARENTHESIS.finditer(operands):
        depth += 1 if found[0] == "(" else -1
        if not depth:
            return operands[1 : found.start()].split(","), operands[found.end() :].strip()
    raise InputError("`(` is never closed")
