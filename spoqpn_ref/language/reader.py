"""Reading a model from a file, from text, or from a dict of the same shape."""

import json
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Literal

from .. import limits
from ..errors import InputError, LimitError
from ..model.counters import Counter
from ..model.net import Model, Source, Transition
from ..model.pomset import Pomset
from ..model.question import Question
from ..rationals import to_text
from .conditions import condition_text, read_condition
from .constants import read_constants
from .counters import as_counter
from .documents import MAX_NESTING, guess_syntax, parse, read_source
from .fields import ABSENT, Field, Problems, as_text, describe
from .files import MAX_FILE_BYTES, check_size, normalize
from .formats import least_format
from .labels import read_label
from .names import Kind, Symbols, check_name, read_names
from .numbers import as_weight
from .policies import read_architecture
from .programs import read_program
from .questions import Number, read_question
from .templates.shapes import expand_model
from .wording import printable, quote

_UNNAMED = "model"
_REQUIRED = ("places", "marked")
_DROPPED = ("$schema", "name", "constants")  # from an expansion, which states its name anew
_OPTIONAL = (
    *_DROPPED,
    "qubits",
    "bits",
    "counters",
    "prepare",
    "attacker",
    "secret",
    "transitions",
    "verify",
    "enforce",
)
_DECLARED: tuple[Kind, ...] = ("place", "qubit", "bit")
_ONE = Fraction(1)
_WARNING = r"(?m)^[ \t]*# warning: +(\S.*)"

ConstantsLike = Mapping[str, Number]


def load(path: str | os.PathLike[str], *, constants: ConstantsLike | None = None) -> Model:
    """Reads a TOML or JSON file. `constants` replace the file's own."""
    return _read(read_source(Path(path)), constants)


def loads(text: str, syntax: Literal["toml", "json"] | None = None, *, constants: ConstantsLike | None = None) -> Model:
    """Reads a model's text. Without `syntax`, it is JSON if it starts with `{`."""
    if syntax not in ("toml", "json", None):
        raise InputError(f'the syntax is "toml" or "json", not {quote(str(syntax))}')
    return _read(_source(text, syntax), constants)


def build(data: Mapping[str, object], *, constants: ConstantsLike | None = None) -> Model:
    """Reads a dict shaped like a model file. Numbers may be Fractions or Decimals; a float means its repr."""
    try:
        text = json.dumps(data, ensure_ascii=False, default=_to_json)
    except RecursionError:
        raise InputError(f"{_UNNAMED}: tables and lists are nested deeper than the limit of {MAX_NESTING}") from None
    except (TypeError, ValueError) as error:
        raise InputError(f"{_UNNAMED}: cannot be written as JSON: {printable(str(error))}") from None
    # The model is read from the text that its bundles will carry. The caller never saw that text, so no line is shown.
    return _read(_source(text, "json"), constants, show_lines=False)


def with_constants(model: Model, constants: ConstantsLike) -> Model:
    """The model read again, with these constants replaced besides those that were already."""
    return _read(model.source, constants)


def plain_text(model: Model, syntax: Literal["toml", "json"]) -> str:
    """The same model without constants, indexes and loops."""
    from .templates.writer import document_text

    document = expand_model(Field.of(model.source, _UNNAMED), dict(model.constants)).entries("")
    kept = {key: value for key, value in document.items() if key not in _DROPPED}
    if model.warnings:  # an expansion has lost its comments
        instructions = [each.value for each in document["prepare"].items()]
        kept["prepare"] = document["prepare"].holding(
            [*(f"# warning: {line}" for line in model.warnings), *instructions]
        )
    text = document_text({"name": model.name, **kept}, syntax)
    if len(text.encode()) > MAX_FILE_BYTES:
        raise LimitError(f"the plain model would be larger than the limit of {MAX_FILE_BYTES >> 20} MB for a file")
    return text


def _to_json(value: object) -> object:
    """Converts for `json.dumps` a value that it does not know."""
    if isinstance(value, Fraction):
        return to_text(value)
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, Pomset):
        return value.to_json()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"it holds a {type(value).__name__}; use dicts, lists, strings and numbers")


def _source(text: str, syntax: Literal["toml", "json"] | None) -> Source:
    """A text that was given in place of a file, checked and normalized as a file is."""
    check_size(len(text), _UNNAMED)
    text = normalize(as_text(text, "a model"))
    return Source(syntax or guess_syntax(text), text)


def _read(source: Source, settings: ConstantsLike | None, *, show_lines: bool = True) -> Model:
    """Reads a text as a model, with the `# warning:` lines of its `prepare`, which an expansion would lose."""
    root = Field.of(source, _UNNAMED) if show_lines else Field(parse(source, _UNNAMED), Problems(_UNNAMED))
    model = _read_template(root, source, settings)
    texts = [as_text(item.value) for item in root.entries("").get("prepare", ABSENT).items()]
    warnings = [printable(line.strip()) for text in texts for line in re.findall(_WARNING, text)]
    return replace(model, warnings=tuple(warnings))


def _read_template(root: Field, source: Source, settings: ConstantsLike | None) -> Model:
    """Reads a document as a plain model, after expanding it if need be."""
    if isinstance(root.value, dict) and "claims" in root.value and "evidence" in root.value:
        raise InputError(f"{root.problems.heading(())}is a bundle, not a model; check it with `spoqpn-audit`")
    if not settings and not (isinstance(root.value, dict) and "constants" in root.value):
        # Whatever a template adds is an error in a plain model, so a text that reads as one needs no expansion.
        with suppress(InputError):
            return _read_plain(Field(root.value, root.problems.fresh()), source)
    if not isinstance(settings, Mapping | None):
        raise InputError(f'constants: expected a dict such as {{"n": 2}}, found {describe(settings)}')
    source = replace(source, settings=tuple({**dict(source.settings), **(settings or {})}.items()))
    constants = read_constants(root, dict(source.settings))
    model = _read_plain(expand_model(root, constants), source)
    return replace(model, constants=tuple(constants.items()), least_format=max(2, model.least_format))


def _read_plain(root: Field, source: Source) -> Model:
    """Reads a document that has no constants, indexes or loops."""
    table = root.table('{"places": [...], "marked": [...], "secret": "..."}', _REQUIRED, _OPTIONAL)
    declared, counters = _read_declarations(table)
    if not declared["place"]:
        root.problems.check()  # everything else would only repeat that the places are missing
    bodies = table["transitions"].entries('{ send = { from = ["a"] } }')
    symbols = Symbols({**declared, "transition": bodies}, counters)

    name = table["name"].read(as_text, source.path.stem if source.path else _UNNAMED)
    marked = read_names(table["marked"], symbols.place)
    prepare = read_program(table["prepare"], symbols)
    attacker = read_names(table["attacker"], symbols.register)
    secret = read_condition(table["secret"], symbols, on_net=True) if table["secret"] else False
    transitions = tuple(_read_transition(key, body, symbols) for key, body in bodies.items())
    question = read_question(table["verify"], symbols, transitions, Question())
    architecture = read_architecture(table["enforce"], symbols, transitions, attacker)
    root.problems.check()
    model = Model(
        name=printable(name),
        places=declared["place"],
        marked=marked,
        qubits=declared["qubit"],
        bits=declared["bit"],
        prepare=prepare,
        attacker=attacker,
        secret=secret,
        secret_text=condition_text(table["secret"]) if table["secret"] else "",
        transitions=transitions,
        question=question,
        architecture=architecture,
        source=source,
        counters=tuple(counters),
    )
    return replace(model, least_format=least_format(model, table, symbols.compared))


def _read_declarations(table: dict[str, Field]) -> tuple[dict[Kind, tuple[str, ...]], list[Counter]]:
    """The names of the places, qubits, bits and counters, and the counters with their ranges."""
    kinds: dict[str, Kind] = {}

    def declare(kind: Kind, name: str) -> str:
        if kinds.setdefault(check_name(name), kind) != kind:
            sharing = "places, qubits and bits" if kind != "counter" else "places, qubits, bits and counters"
            raise InputError(f"{quote(name)} is already a {kinds[name]}; {sharing} need different names")
        return name

    declared = {kind: read_names(table[f"{kind}s"], partial(declare, kind)) for kind in _DECLARED}
    if len(declared["qubit"]) > limits.MAX_QUBITS:
        raise LimitError(
            f"{table['qubits'].problems.heading(('qubits',))}{len(declared['qubit']):,} qubits are more than the limit "
            f"of {limits.MAX_QUBITS:,}; reset qubits with R and use them again"
        )
    counters = []
    for name, entry in table["counters"].entries('{ hits = "0..7" }').items():
        entry.check(declare, "counter", name)
        counters.append(entry.read(as_counter, Counter(name, 0, 1), name))
    return declared | {"counter": tuple(counter.name for counter in counters)}, counters


def _read_transition(name: str, field: Field, symbols: Symbols) -> Transition:
    field.check(check_name, name)
    table = field.table('{ from = ["a"], to = ["b"] }', ("from",), ("to", "if", "do", "label", "weight"))
    if table["from"].value == []:
        table["from"].complain("a transition consumes at least one place; for a source, put one in `from` and `to`")
    return Transition(
        name=name,
        consumes=read_names(table["from"], symbols.place),
        produces=read_names(table["to"], symbols.place),
        guard=read_condition(table["if"], symbols),
        program=read_program(table["do"], symbols),
        label=read_label(table["label"], symbols),
        weight=table["weight"].read(as_weight, _ONE),
    )
