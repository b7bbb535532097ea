"""Which expansion belongs to which key. A value of the wrong type passes unchanged, for the reader to refuse."""

from collections.abc import Callable, Collection, Iterator, Mapping

from ..expressions import Environment
from ..fields import LISTS, Field, Origin, as_text
from ..numbers import is_literal
from ..wording import quote
from .bindings import Bindings
from .loops import expand_program
from .texts import expand_condition, expand_observation

Shape = Callable[[Field, Bindings], object]  # gives a field's expanded value


def expand(field: Field, shape: Shape, constants: Environment, counters: Collection[str] = ()) -> Field:
    """The plain document. Its tables and lists hold Fields, which still point into the template."""
    expanded = _apply(shape, field, Bindings(constants, counters))
    field.problems.check()
    return expanded


def expand_model(root: Field, constants: Environment) -> Field:
    """The plain model. Its counters come first, since a name in an expression is a counter or else a constant."""
    declared = root.value.get("counters") if isinstance(root.value, Mapping) else None
    counters = expand(root.child("counters", declared), _counters, constants).value
    return expand(root, _MODEL, constants, counters if isinstance(counters, dict) else ())


def _apply(shape: Shape, field: Field, bindings: Bindings) -> Field:
    """The field with its value expanded."""
    return field.holding(shape(field, bindings))


def _text(convert: Callable[[str, Bindings], object]) -> Shape:
    """The shape that converts a string."""

    def shape(field: Field, bindings: Bindings) -> object:
        if not isinstance(field.value, str):
            return field.value
        return field.read(lambda value: convert(as_text(value), bindings), field.value)

    return shape


def _each(item: Shape) -> Shape:
    """The shape of a list of these items, or of a lone one."""

    def shape(field: Field, bindings: Bindings) -> object:
        if not isinstance(field.value, LISTS):
            return item(field, bindings)
        return [_apply(item, each, bindings) for each in field.items()]

    return shape


def _table(shapes: Mapping[str, Shape], otherwise: Shape = lambda field, _: field.value) -> Shape:
    """The shape of a table with a shape for each key. `otherwise` is for a value that is no table."""

    def shape(field: Field, bindings: Bindings) -> object:
        if not isinstance(field.value, Mapping):
            return otherwise(field, bindings)
        entries = field.entries("").items()
        return {key: _apply(shapes[key], entry, bindings) if key in shapes else entry for key, entry in entries}

    return shape


def _names(field: Field, bindings: Bindings) -> object:
    """Expands a list of names, in which a range stands for several."""
    if isinstance(field.value, str) and ".." not in field.value:
        return _names_of(field, bindings)[0]
    return [item.holding(name) for item in field.items() for name in _names_of(item, bindings)]


def _names_of(item: Field, bindings: Bindings) -> list[object]:
    """The names that one item of a list stands for."""
    if not isinstance(item.value, str) or "[" not in item.value:
        return [item.value]
    return item.read(lambda value: [*bindings.names(as_text(value))], [item.value])


_Member = tuple[str, Field, Bindings]


def _keyed(members: Callable[[str, Field, Bindings], Iterator[_Member]], value: Shape) -> Shape:
    """The shape of a table whose keys the user chooses, where each entry stands for its `members`."""

    def shape(field: Field, bindings: Bindings) -> object:
        if not isinstance(field.value, Mapping):
            return field.value
        table: dict[str, Field] = {}
        for key, entry in field.entries("").items():
            for name, member, inner in members(key, entry, bindings):
                if name in table:
                    hint = "; put the index in the key, as in `name[i]`" if inner.indexes and "[" not in key else ""
                    member.complain(f"the name {quote(name)} is given twice{hint}")
                table[name] = _apply(value, member, inner)
        return table

    return shape


def _by_range(key: str, entry: Field, bindings: Bindings) -> Iterator[_Member]:
    """Yields an entry for each name of the key's range."""
    return ((name, entry, bindings) for name in entry.read(lambda _: bindings.names(key), [key]))


def _by_loops(key: str, entry: Field, bindings: Bindings) -> Iterator[_Member]:
    """Yields an entry for each pass of its `for`."""
    passes, body = [bindings], entry.value
    if isinstance(body, Mapping) and "for" in body:
        size = len(key) + len(str(body))
        passes = entry.child("for", body["for"]).read(lambda loops: bindings.passes(as_text(loops, "a loop"), size), [])
        body = {name: value for name, value in body.items() if name != "for"}
    for inner in passes:
        member = Field(body, entry.problems, entry.path, Origin(inner.indexes))
        yield member.holding(key).read(_indexed, key, inner), member, inner


def _indexed(text: object, bindings: Bindings) -> str:
    return bindings.indexed(str(text))


def _span(text: str, bindings: Bindings) -> str:
    """A counter's range, with its ends worked out."""
    if ".." not in text:
        return text
    return "..".join(str(bindings.integer(end, "an end of a range")) for end in text.split("..", 1))


_number = _text(lambda text, bindings: text if is_literal(text) else bindings.number(text))
_depth = _text(lambda text, bindings: text if is_literal(text) or text == "all" else bindings.number(text))
_position = _text(lambda text, bindings: bindings.natural(text, "a position in `events`"))
_condition = _text(expand_condition)
_label = _text(_indexed)
_counters = _keyed(_by_range, _text(_span))


def _pair(field: Field, bindings: Bindings) -> object:
    """Expands a pair of an observation's `order`."""
    return [_position(item, bindings) for item in field.items()] if isinstance(field.value, list) else field.value


_observations = _each(_table({"events": _names, "order": _each(_pair)}, _text(expand_observation)))
_transition = _table(
    {
        "from": _names,
        "to": _names,
        "if": _condition,
        "do": expand_program,
        "label": _each(_table({"if": _condition, "emit": _label}, _label)),
        "weight": _number,
    }
)
QUESTION = _table(
    {
        "epsilon": _number,
        "observations": _observations,
        "depth": _depth,
        "stop_before": _names,
        "identify": _names,
        "probabilities": _keyed(_by_loops, _table({"of": _condition, "given": _condition}, _condition)),
    }
)
_architecture = _table(
    {
        "controllable": _keyed(_by_range, _number),
        "must_observe": _observations,
        "must_reach": _each(_condition),
        "masks": _keyed(_by_loops, _table({"do": expand_program, "cost": _number})),
    }
)
_MODEL = _table(
    {
        **dict.fromkeys(("places", "marked", "qubits", "bits", "attacker"), _names),
        "counters": _counters,
        "prepare": expand_program,
        "secret": _condition,
        "transitions": _keyed(_by_loops, _transition),
        "verify": QUESTION,
        "enforce": _architecture,
    }
)
POLICY = _table({"disable": _names, "masks": _keyed(_by_range, _number)})
