"""Declaring names, and looking them up."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..errors import InputError
from ..model.counters import Counter
from ..model.net import Model
from ..model.programs import Instruction
from .fields import Field, as_text
from .wording import lookalike, quote, suggest

RESERVED = frozenset(("if", "not", "and", "xor", "or", "true", "false", "marking", "fired"))

Kind = Literal["place", "qubit", "bit", "counter", "transition"]


@dataclass(frozen=True)
class Symbols:
    """A model's declared names, by kind."""

    names: dict[Kind, frozenset[str]]
    counters: Mapping[str, Counter] = field(default_factory=dict)
    # What has been parsed with these names, since a large model repeats few instructions.
    instructions: dict[str, Instruction] = field(default_factory=dict)

    @classmethod
    def of(cls, model: Model) -> "Symbols":
        counters = {counter.name: counter for counter in model.counters}
        declared: dict[Kind, Iterable[str]] = {"place": model.places, "qubit": model.qubits, "bit": model.bits}
        declared["transition"] = (transition.name for transition in model.transitions)
        declared["counter"] = counters
        return cls({kind: frozenset(names) for kind, names in declared.items()}, counters)

    def require(self, kind: Kind, name: str) -> str:
        """Returns a name that is declared as of this kind."""
        if name not in self.names.get(kind, ()):
            raise self.unknown(name, kind)
        return name

    def register(self, name: str) -> str:
        """Returns a name that the attacker can read."""
        if name in self.counters:
            raise InputError(f"the attacker cannot hold the counter {quote(name)}; show it in a label, as `{{{name}}}`")
        if name not in self.names["qubit"] and name not in self.names["bit"]:
            raise self.unknown(name, "qubit", "bit")
        return name

    def variable(self, name: str) -> str:
        """Returns the name of a bit or a counter."""
        if name not in self.names["bit"] and name not in self.counters:
            raise self.unknown(name, "bit", "counter") if self.counters else self.unknown(name, "bit")
        return name

    def unknown(self, name: str, *kinds: Kind) -> InputError:
        """The error for a name that is of none of these kinds."""
        wanted = " or ".join(kinds)
        for kind, names in self.names.items():
            if name in names:
                return InputError(f"{quote(name)} is a {kind}, not a {wanted}")
        known = [known for kind in kinds for known in self.names.get(kind, ())]
        hint = _run_together(name) or suggest(name, known, " and ".join(f"{kind}s" for kind in kinds))
        return InputError(f"unknown {wanted} {quote(name)}{hint}")

    def read(self, kind: Kind, field: Field | None) -> tuple[str, ...]:
        """Reads a list of distinct declared names."""
        return read_names(field, lambda name: self.require(kind, name))


def read_names(field: Field | None, check: Callable[[str], str]) -> tuple[str, ...]:
    """Reads a list of distinct names, each of which must pass `check`."""
    names: dict[str, None] = {}

    def add(value: object) -> None:
        name = check(as_text(value, "a name"))
        if name in names:
            raise InputError(f"{quote(name)} is listed twice")
        names[name] = None

    for item in field.items() if field else ():
        item.read(add, None)
    return tuple(names)


def check_name(name: str, reserved: Collection[str] = RESERVED) -> str:
    """Returns a name that may be declared."""
    if name in reserved:
        raise InputError(f"{quote(name)} is a reserved word, and cannot be a name")
    if not name.isidentifier():
        hint = lookalike(name) or _run_together(name)
        raise InputError(f"{quote(name)} is not a name: use letters, digits and _, and no digit first{hint}")
    return name


def _run_together(name: str) -> str:
    """A hint, if the text looks like several names."""
    several = len(name.replace(",", " ").split()) > 1
    return '; several names are written as a list, ["a", "b"]' if several else ""
