"""Values of the kernel's Coq types, written as JSON. Whatever the kernel is given comes through `decoded`.

A record, a tuple or a rational is the array of its fields, a list is an array, and an option is null or its content.
A number is an integer or a string such as "-0x1f". Any other value is ["Constructor", arguments...].
"""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

from ..core.budget import spend
from ..core.errors import Rejected
from ..core.input.pomsets import is_label
from . import native
from .generated import FIELDS, TYPES

Value = Any  # as JSON
LEAST = {"nat": 0, "n": 0, "positive": 1, "z": None}  # of each type of numbers
HEXADECIMAL = re.compile("-?0x[0-9a-f]+")


def record(name: str, fields: dict[str, Value]) -> Value:
    """A record, from the names that its fields have in Coq."""
    if fields.keys() != set(FIELDS[name]):
        raise TypeError(f"a {name} has the fields {FIELDS[name]}")
    return [fields[field] for field in FIELDS[name]]


def rational(number: Fraction) -> Value:
    """A `Q`."""
    return [number.numerator, number.denominator]


class IllTyped(Exception):
    """Its arguments are the type that was expected, and the path to the value, from the inside out."""


def number(kind: str, value: Value) -> int:
    """A number of one of the types in LEAST."""
    if type(value) is str and HEXADECIMAL.fullmatch(value):
        value = int(value, 16)
    least = LEAST[kind]
    if type(value) is not int or (least is not None and value < least):
        raise IllTyped(kind)
    if value.bit_length() > native.widest:
        native.widen(value.bit_length())
    return value


def string(value: Value) -> bytes:
    """A label or a piece of one, as bytes. No other text gets to the kernel, or into a Coq file."""
    if type(value) is not str or not is_label(f"_{value}"):
        raise IllTyped("string")
    return native.joined(value.encode(), b"")


def boolean(value: Value) -> bool:
    """True or false, and no number."""
    if type(value) is not bool:
        raise IllTyped("bool")
    return value


def constructed(kind: str, value: Value) -> tuple[str, list[Value]]:
    """The constructor and the arguments of a value that is no number, string, boolean or list."""
    constructors = TYPES[kind]
    if "Some" in constructors:
        return ("None", []) if value is None else ("Some", [value])
    if type(value) is not list:
        raise IllTyped(kind)
    if len(constructors) == 1:
        [name] = constructors
        arguments = [value[:-1], value[-1]] if name == "Pair" and len(value) > 2 else value  # (a, b, c) is ((a, b), c)
    else:
        name, *arguments = value or [None]
    if type(name) is not str or name not in constructors or len(arguments) != len(constructors[name][0]):
        raise IllTyped(kind)
    return name, arguments


@cache
def decoder(kind: str) -> Callable[[Value], Any]:
    """The function that checks a value of this type, and builds it as the kernel holds it."""
    constructors = TYPES[kind]

    def elements(value: Value) -> Any:
        if type(value) is not list:
            raise IllTyped(kind)
        spend(3 * len(value), "the kernel's input", memory=150 * len(value))
        (element, _), cons = constructors["Cons"]
        decode, built = decoder(element), constructors["Nil"][1]()
        for i in range(len(value) - 1, -1, -1):
            try:
                built = cons(decode(value[i]), built)
            except IllTyped as error:
                raise IllTyped(*error.args, f"[{i}]") from None
        return built

    def data(value: Value) -> Any:
        name, arguments = constructed(kind, value)
        (kinds, build), fields = constructors[name], []
        try:
            for field, argument in zip(kinds, arguments, strict=True):
                fields.append(decoder(field)(argument))
        except IllTyped as error:
            raise IllTyped(*error.args, f".{FIELDS[kind][len(fields)]}" if kind in FIELDS else "") from None
        return build(*fields)

    if kind in LEAST:
        return lambda value: number(kind, value)
    return {"string": string, "bool": boolean}.get(kind) or (elements if "Cons" in constructors else data)


def decoded(kind: str, value: Value, where: str) -> Any:
    """The value as the kernel holds it. One that is not of this type is rejected."""
    try:
        return decoder(kind)(value)
    except IllTyped as error:
        expected, *path = error.args
        raise Rejected("kernel", where + "".join(reversed(path)), f"expected a value of the type {expected}") from None
