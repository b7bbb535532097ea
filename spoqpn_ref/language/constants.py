"""A model's `constants`, and the settings that replace them."""

from collections.abc import Mapping
from fractions import Fraction

from ..errors import InputError
from .expressions import Environment, check_value, evaluate
from .fields import Field, Problems, as_text
from .names import check_name
from .numbers import as_number
from .wording import quote, suggest


def read_constants(root: Field, replacements: Mapping[str, object]) -> dict[str, Fraction]:
    """The value of each constant, with these replaced.

    A constant may use those before it, and follows them when they are replaced.
    """
    declared = root.value.get("constants", {}) if isinstance(root.value, Mapping) else {}
    entries = root.child("constants", declared).entries("{ n = 2, p = 0.01 }")
    given = Field(replacements, Problems(), ("constants",)).entries('{"n": 2}')
    for name in given:
        if name not in entries:
            hint = suggest(name, entries, "constants")
            raise InputError(f"{root.problems.heading(())}cannot set {quote(name)}: there is no such constant{hint}")
    values: dict[str, Fraction] = {}
    for name, entry in entries.items():
        entry.check(check_name, name)
        for field in filter(None, (entry, given.get(name))):
            value = field.read(_as_value, Fraction(1), values)
        values[name] = value
    root.problems.check()
    for field in given.values():
        field.problems.check()
    return values


def _as_value(value: object, earlier: Environment) -> Fraction:
    """A constant's value: a number, or an expression in the earlier constants."""
    return check_value(evaluate(as_text(value), earlier) if isinstance(value, str) else as_number(value))
