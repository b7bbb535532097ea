"""Declaring names, and looking them up."""

from collections.abc import Callable, Iterable, Mapping
from typing import Literal

from ..errors import InputError
from ..model.counters import Counter
from ..model.net import Model
from ..model.programs import Instruction
from .fields import Field, as_text
from .wording import lookalike, quote, suggest

RESERVED = frozenset(("if", "not", "and", "xor", "or", "true", "false", "marking", "fired"))

Kind = Literal["place", "qubit", "bit", "counter", "transition"]


class Symbols:
    """A model's declared names, by kind, and what has been read with them."""

    def __init__(self, declared: Mapping[Kind, Iterable[str]], counters: Iterable[Counter] = ()) -> None:
        self.names = {kind: frozenset(names) for kind, names in declared.items()}
        self.counters = {counter.name: counter for counter in counters}
        self.instructions: dict[str, Instruction] = {}  # by their text, since a large model repeats few
        self.compared = False  # whether any condition has had a comparison

    @classmethod
    def of(cls, model: Model) -> "Symbols":
        declared: dict[Kind, Iterable[str]] = {"place": model.places, "qubit": model.qubits, "bit": model.bits}
        declared["transition"] = (transition.name for transition in model.transitions)
        declared["counter"] = (counter.name for counter in model.counters)
        return cls(declared, model.counters)

    def require(self, name: str, *kinds: Kind) -> str:
        """Returns a name that is declared as of one of these kinds."""
        for kind in kinds:
            if name in self.names.get(kind, ()):
                return name
        raise self.unknown(name, *kinds)

    def place(self, name: str) -> str:
        return self.require(name, "place")

    def register(self, name: str) -> str:
        """Returns a name that the attacker can read."""
        if name in self.counters:
            raise InputError(f"the attacker cannot hold the counter {quote(name)}; show it in a label, as `{{{name}}}`")
        return self.require(name, "qubit", "bit")

    def variable(self, name: str) -> str:
        """Returns the name of a bit or a counter. A refusal speaks of counters only if the model has any."""
        return self.require(name, "bit", "counter") if self.counters else self.require(name, "bit")

    def unknown(self, name: str, *kinds: Kind) -> InputError:
        """The error for a name that is of none of these kinds."""
        wanted = " or ".join(kinds)
        for kind, names in self.names.items():
            if name in names:
                return InputError(f"{quote(name)} is a {kind}, not a {wanted}")
        known = [known for kind in kinds for known in self.names.get(kind, ())]
        hint = _run_together(name) or suggest(name, known, " and ".join(f"{kind}s" for kind in kinds))
        return InputError(f"unknown {wanted} {quote(name)}{hint}")


def read_names(field: Field, check: Callable[[str], str]) -> tuple[str, ...]:
    """Reads a list of distinct names, each of which must pass `check`."""
    names: dict[str, None] = {}

    def add(value: object) -> None:
        name = check(as_text(value, "a name"))
        if name in names:
            raise InputError(f"{quote(name)} is listed twice")
        names[name] = None

    for item in field.items():
        item.read(add, None)
    return tuple(names)


def check_name(name: str) -> str:
    """Returns a name that may be declared."""
    if name in RESERVED:
        raise InputError(f"{quote(name)} is a reserved word, and cannot be a name")
    return check_identifier(name)


def check_identifier(name: str) -> str:
    """Returns the name of a mask or a probability. No condition mentions those, so it may be a reserved word."""
    if not name.isidentifier():
        hint = lookalike(name) or _run_together(name)
        raise InputError(f"{quote(name)} is not a name: use letters, digits and _, and no digit first{hint}")
    return name


def _run_together(name: str) -> str:
    """A hint, if the text looks like several names."""
    several = len(name.replace(",", " ").split()) > 1
    return '; several names are written as a list, ["a", "b"]' if several else ""
