"""Which part of a model is expanded in which way. What has the wrong type is left for the core to refuse."""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from ..core.errors import Rejected, require
from ..core.input.values import listed, table
from . import programs, texts
from .bindings import Bindings

Expansion = Callable[[Any, Bindings], Any]


def size(value: Any) -> int:
    """About the characters that it takes to write."""
    if type(value) is dict:
        return 1 + sum(len(key) + size(item) for key, item in value.items())
    return 1 + (sum(map(size, value)) if type(value) is list else len(value) if type(value) is str else 0)


def either(on_text: Expansion, otherwise: Expansion = lambda value, _: value) -> Expansion:
    """Expands text in one way, and any other value in another."""
    return lambda value, bindings: (on_text if type(value) is str else otherwise)(value, bindings)


def each(expansion: Expansion) -> Expansion:
    """Expands each item of a list."""
    return lambda value, bindings: [expansion(item, bindings) for item in listed(value)]


def fields(expansions: dict[str, Expansion]) -> Expansion:
    """Expands the named keys of a table, each in its own way."""
    return lambda value, bindings: {
        key: expansions[key](item, bindings.inside(key)) if key in expansions else item
        for key, item in table(value, bindings.where).items()
    }


def unique(entries: Iterable[tuple[str, Any]], where: str) -> dict[str, Any]:
    """A table of these entries, which must have different keys."""
    expanded = {}
    for key, value in entries:
        require(key not in expanded, "expansion", where, f"two entries become {key!r}")
        expanded[key] = value
    return expanded


def families(member: Expansion) -> Expansion:
    """Expands a table in which an entry with `for` stands for one for each value of its loops."""

    def members(key: str, entry: Any, bindings: Bindings) -> list[tuple[str, Any]]:
        scopes = [bindings]
        if type(entry) is dict and type(loops := entry.get("for")) is str:
            entry = {field: value for field, value in entry.items() if field != "for"}
            scopes = bindings.loops(loops, len(key) + size(entry))
        return [(inner.name(key), member(entry, inner)) for inner in scopes]

    return lambda value, bindings: unique(
        (
            pair
            for key, entry in table(value, bindings.where).items()
            for pair in members(key, entry, bindings.inside(key))
        ),
        bindings.where,
    )


def names(value: Any, bindings: Bindings) -> list[Any]:
    """Expands a list of names, each of which may stand for several."""
    return [name for item in listed(value) for name in (bindings.names(item) if type(item) is str else [item])]


def program(value: Any, bindings: Bindings) -> Any:
    """Expands a program, given as text or as a list of lines."""
    lines = listed(value)
    return programs.program("\n".join(lines), bindings) if all(type(line) is str for line in lines) else value


def by_name(expansion: Expansion) -> Expansion:
    """Expands a table in which a key may stand for several names, which then have the same value."""

    def entries(value: Any, bindings: Bindings) -> dict[str, Any]:
        expanded = {key: expansion(item, bindings) for key, item in table(value, bindings.where).items()}
        return unique(((name, item) for key, item in expanded.items() for name in bindings.names(key)), bindings.where)

    return entries


NUMBER = either(lambda text, bindings: bindings.number(text))
DEPTH = either(lambda text, bindings: text if text == "all" else bindings.number(text))
RANGE = either(lambda text, bindings: "..".join(str(bindings.integer(end)) for end in text.split("..", 1)))
ORDER = each(each(either(lambda text, bindings: bindings.integer(text))))
CONDITION, LABEL = either(texts.condition), either(lambda text, bindings: bindings.name(text))
OBSERVATIONS = each(either(texts.observation, fields({"events": names, "order": ORDER})))
CASES = each(either(LABEL, fields({"if": CONDITION, "emit": LABEL})))
TRANSITION = {"from": names, "to": names, "if": CONDITION, "do": program, "label": CASES, "weight": NUMBER}
VERIFY = {
    "epsilon": NUMBER,
    "depth": DEPTH,
    "observations": OBSERVATIONS,
    "stop_before": names,
    "identify": names,
    "probabilities": families(either(CONDITION, fields({"of": CONDITION, "given": CONDITION}))),
}
ENFORCE = {
    "controllable": by_name(NUMBER),
    "must_observe": OBSERVATIONS,
    "must_reach": each(CONDITION),
    "masks": families(fields({"do": program, "cost": NUMBER})),
}
MODEL = {
    **dict.fromkeys(("places", "marked", "qubits", "bits", "attacker"), names),
    "prepare": program,
    "secret": CONDITION,
    "transitions": families(fields(TRANSITION)),
    "verify": fields(VERIFY),
    "enforce": fields(ENFORCE),
}


def expand(data: Any, constants: dict[str, Fraction]) -> Any:
    """The plain model, where `constants` has the value of each one that the template declares."""
    data = table(data, "the model")
    declared = table(data.pop("constants", {}), "constants")
    require(all(name.isidentifier() for name in declared), "constants", "constants", "a constant has no valid name")
    require(declared.keys() == constants.keys(), "constants", "question.constants", "they are not the model's")
    bindings = Bindings(constants, {}, set(), Counter(), "")
    data = fields({"counters": by_name(RANGE)})(data, bindings)  # first, as expressions must know them from constants
    bindings.counters.update(data.get("counters", ()))
    return fields(MODEL)(data, bindings)


def sets_constants(data: Any, constants: dict[str, Fraction]) -> bool:
    """Whether some constant of a template that `expand` took has another value than its text gives it."""
    bindings = Bindings({}, {}, set(), Counter(), "constants")
    for name, text in data.get("constants", {}).items():
        try:
            if NUMBER(text, bindings) != constants[name]:
                return True
        except Rejected:  # such as a division by a constant whose own value is 0
            return True
        bindings.constants[name] = constants[name]
    return False
