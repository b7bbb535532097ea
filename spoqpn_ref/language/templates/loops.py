"""Expanding programs: FOR loops, and the numbers and names in each instruction."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..angles import plain_angle
from ..fields import Field, Origin
from ..instructions import split_arguments, split_instruction
from ..numbers import is_literal, spelled
from ..programs import TAKES_ANGLE, TAKES_PROBABILITIES, as_program_text
from .bindings import Bindings
from .texts import WORD, expand_condition, expand_expression

_TOKEN = re.compile(r"#.*|[{}]|[^\s;{}#][^\n;{}#]*")
_FOR = re.compile(r"(?ai:for)\b")
# Each pass of a loop has the same texts.
_split, _arguments = lru_cache(maxsize=256)(split_instruction), lru_cache(maxsize=256)(split_arguments)


class Instructions(list[Field]):
    """An expanded program."""


class _Part(NamedTuple):
    """An instruction, or the head of a loop."""

    text: str
    item: int  # which string of the program holds it
    body: "list[_Part] | None" = None
    size: int = 0  # of a loop's body, in characters


def expand_program(program: Field, bindings: Bindings) -> Instructions:
    """The plain instructions of a program."""
    items = program.items()
    parts, flaws = _parse(tuple([item.read(as_program_text, "") for item in items]))
    for part, cause in flaws:
        items[part.item].complain(cause, part.text)
    unrolled = list(_unroll(parts, items, bindings))  # first, so that a limit is met before the slower part
    return Instructions(filter(None, [field.read(_expand, None, field, inner) for field, inner in unrolled]))


def _tokens(texts: tuple[str, ...]) -> Iterator[_Part]:
    """Yields the instructions, loop heads and braces of a program's strings, without the comments."""
    for item, text in enumerate(texts):
        yield from (_Part(token.rstrip(), item) for token in _TOKEN.findall(text) if token[0] != "#")


@lru_cache(maxsize=1)  # the transitions of a family come in a row
def _parse(texts: tuple[str, ...]) -> tuple[list[_Part], list[tuple[_Part, str]]]:
    """A program's instructions and nested loops, and what is wrong with its braces."""
    blocks: list[list[_Part]] = [[]]
    heads: list[tuple[_Part, int]] = []  # of the open loops, each with the characters before its body
    characters = 0
    tokens = _tokens(texts)
    for part in tokens:
        characters += len(part.text)
        if part.text == "}" and heads:
            head, start = heads.pop()
            body = blocks.pop()
            blocks[-1].append(head._replace(body=body, size=characters - start))
        elif _FOR.match(part.text) and next(tokens, part).text == "{":
            heads.append((part, characters))
            blocks.append([])
        elif part.text in ("{", "}") or _FOR.match(part.text):
            hint = "; for `REPEAT 3` write `FOR i in 1..3`" if "REPEAT" in texts[part.item].upper() else ""
            return [], [(part, f"a loop is written `FOR i in 1..n {{ ... }}`{hint}")]
        else:
            blocks[-1].append(part)
    return blocks[0], [(head, "this loop's `{` is never closed") for head, _ in heads[-1:]]


def _unroll(parts: list[_Part], items: list[Field], bindings: Bindings) -> Iterator[tuple[Field, Bindings]]:
    """Yields each instruction, as a field that points into its string, with the bindings of its pass."""
    for part in parts:
        item = items[part.item]
        field = Field(part.text, item.problems, item.path, Origin(bindings.indexes, part.text))
        if part.body is None:
            item.check(bindings.count_instruction)
            yield field, bindings
        else:
            for inner in field.read(_passes, (), part.size, bindings):
                yield from _unroll(part.body, items, inner)


def _passes(head: object, size: int, bindings: Bindings) -> list[Bindings]:
    """The bindings for each pass of the loop with this head, whose body has this size."""
    return bindings.passes(str(head)[len("FOR") :], size)


def _expand(text: object, field: Field, bindings: Bindings) -> Field | None:
    """Fills in one instruction. None for an instruction that empty ranges leave with nothing to act on."""
    name, operands, results, condition = _split(text)
    numbers: tuple[Fraction, ...] = ()
    bits = _expand_names(results, bindings) if results else ""
    if name == "SET":
        words = [name, (expand_expression if bits in bindings.counters else expand_condition)(operands, bindings)]
    else:
        arguments, targets = _arguments(operands)
        words = [name, _expand_names(targets, bindings)]
    if not words[1] and not bits and ".." in f"{operands} {results}":
        return None
    if name != "SET" and arguments:
        if name in TAKES_PROBABILITIES and not all(map(is_literal, arguments)):
            numbers = tuple(map(bindings.number, arguments))
            arguments = [bindings.written(spelled(number)) for number in numbers]
        elif name in TAKES_ANGLE and len(arguments) == 1:
            arguments = [bindings.written(plain_angle(arguments[0], bindings.values))]
        words[0] += f"({','.join(arguments)})"
    if results is not None:
        words += ["->", bits]
    if condition is not None:
        words += ["if", expand_condition(condition, bindings)]
    origin = field.origin._replace(numbers=numbers) if numbers else field.origin
    return Field(" ".join(filter(None, words)), field.problems, field.path, origin)


def _expand_names(text: str, bindings: Bindings) -> str:
    """Fills in the indexes and ranges of targets or bits."""
    if "rec[-" in text:  # Stim's, and the reader says what to write
        return text
    if ".." not in text:
        return bindings.indexed(text)
    return re.sub(WORD, lambda word: " ".join(bindings.names(word[0])), text).strip(", \t")
