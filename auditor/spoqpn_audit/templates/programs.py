"""Programs, from a template's text to plain text."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from ..core.budget import spend
from ..core.errors import limit, require
from ..core.input.instructions import split
from ..core.input.source import exact
from .angles import ROTATIONS, rotation
from .bindings import WRITTEN, Bindings
from .texts import WORD, condition, expression

PIECE = re.compile(r"(?i:FOR)\s([^;{}]*)(\{?)|[{}]|[^\s;{}][^\n;{}]*")
NAME = re.compile(r"[^\s(,-]*")


class Loop(NamedTuple):
    """A `FOR`, with the text of its ranges."""

    header: str
    body: list["str | Loop"]


def parse(text: str, where: str) -> list[str | Loop]:
    """Splits a program into instructions and loops."""
    open_bodies: list[list[str | Loop]] = [[]]
    for piece in PIECE.finditer(re.sub("#.*", "", text)):
        if piece[2]:
            loop = Loop(piece[1], [])
            open_bodies[-1].append(loop)
            open_bodies.append(loop.body)
            limit(len(open_bodies) - 1, "levels of nesting")
        elif piece[0] == "}":
            require(open_bodies[1:], "expansion", where, "a } closes no loop")
            open_bodies.pop()
        else:
            open_bodies[-1].append(piece[0])
    require(not open_bodies[1:], "expansion", where, "a loop has no }")
    return open_bodies[0]


def unrolled(body: list[str | Loop], bindings: Bindings) -> Iterator[tuple[str, Bindings]]:
    """Each instruction in the order of execution, with the values of its indexes."""
    for item in body:
        if isinstance(item, str):
            yield item, bindings
        else:
            characters = sum(len(part if isinstance(part, str) else part.header) for part in item.body)
            for inner in bindings.loops(item.header, characters):
                yield from unrolled(item.body, inner)


def head(text: str) -> tuple[str, str, str]:
    """An instruction's name, what is in the parentheses after it, and the rest."""
    name = next(NAME.finditer(text))[0]
    rest = text[len(name) :].lstrip()
    if name.upper() == "SET" or not rest.startswith("("):
        return name, "", rest
    depths = accumulate((character == "(") - (character == ")") for character in rest)
    end = next((i for i, depth in enumerate(depths) if not depth), 0)
    return name, rest[1:end], rest[end + 1 :] if end else rest


def instruction(text: str, bindings: Bindings) -> list[str]:
    """The plain instructions that one of a template stands for."""
    name, arguments, rest = head(text)
    words, guard = split(WORD.findall(rest), "if")
    words, results = split(words, "->")
    bits = [bit for word in results or () if word != "," for bit in bindings.names(word)]
    if name.upper() == "SET":
        targets = [(expression if bindings.counters.intersection(bits) else condition)(" ".join(words), bindings)]
    else:
        targets = [target for word in words if word != "," for target in bindings.names(word)]
    if not targets and not bits and any(".." in word for word in words + (results or [])):
        return []
    if name.upper() in ROTATIONS:
        plain = rotation(name.upper(), bindings.value(arguments, angle=True), targets, bindings.where)
    else:
        given = arguments.split(",") if arguments.strip() else []
        numbers = [each.strip() if exact(each) is not None else str(bindings.number(each)) for each in given]
        plain = [f"{name}({', '.join(numbers)}) " if numbers else f"{name} "]
        plain[0] += " ".join(targets)
    ending = "" if results is None else f" -> {' '.join(bits)}"
    ending += "" if guard is None else f" if {condition(' '.join(guard), bindings)}"
    bindings.tally(WRITTEN, len(plain[0]) + len(plain) * len(ending))
    return [part + ending for part in plain]


def program(text: str, bindings: Bindings) -> list[str]:
    """The lines of the plain program."""
    instructions = list(unrolled(parse(text, bindings.where), bindings))
    spend(20 * len(instructions), "a template", memory=150 * len(instructions))
    return [line for pair in instructions for line in instruction(*pair)]
