"""A draft as commented TOML, or as JSON."""

import json
import textwrap
from collections.abc import Iterator
from typing import Any, Literal

from ..errors import LimitError
from ..language.files import MAX_FILE_BYTES
from ..language.reader import loads
from ..language.wording import printable
from .draft import Draft, DraftTransition

_WIDTH = 120


def model_text(draft: Draft, syntax: Literal["toml", "json"] = "toml") -> str:
    """The draft's text, which is read back once, so that no import writes a model that cannot be used."""
    text = _json(draft) if syntax == "json" else _toml(draft)
    if len(text.encode()) > MAX_FILE_BYTES:
        raise LimitError(f"the model would be larger than the limit of {MAX_FILE_BYTES >> 20} MB; import a smaller one")
    loads(text, syntax)
    return text


def _json(draft: Draft) -> str:
    document = _declarations(draft) | {
        "transitions": {transition.name: _fields(transition) for transition in draft.transitions}
    }
    # JSON has no comments, but a program has.
    if prepare := [*(f"# {printable(each)}" for each in draft.advice), *_prepare(draft)]:
        document["prepare"] = "".join(f"{line}\n" for line in prepare)
    if draft.question:
        document["verify"] = draft.question
    if draft.controllable:
        document["enforce"] = {"controllable": dict.fromkeys(draft.controllable, 1)}
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"


def _toml(draft: Draft) -> str:
    lines = [line for paragraph in (*draft.notes, *draft.advice) for line in _comment(paragraph)]
    if prepare := _prepare(draft):
        lines += ['prepare = """', *(_value(line)[1:-1] for line in prepare), '"""']
    for key, value in _declarations(draft).items():
        lines += [*_comment(draft.comments.get(key, "")), *_assignment(key, value)]
    lines += _transitions(draft.transitions)
    for table, entries in ("verify", draft.question), ("enforce.controllable", dict.fromkeys(draft.controllable, 1)):
        if entries:
            lines += ["", f"[{table}]", *_comment(draft.comments.get(table, ""))]
            lines += [f"{_key(key)} = {_value(value)}" for key, value in entries.items()]
    if draft.renamed:
        lines += ["", "# Renamed:", *(f"#   {change}" for change in draft.renamed)]
    return "\n".join(lines) + "\n"


def _prepare(draft: Draft) -> list[str]:
    """The lines of `prepare`. Its comments that begin with `warning:` are shown with every verdict."""
    return [*(f"# warning: {printable(warning)}" for warning in draft.warnings), *draft.prepare]


def _declarations(draft: Draft) -> dict[str, Any]:
    """The top-level keys that have something to say."""
    declarations = {
        "name": printable(draft.name),
        "qubits": draft.qubits,
        "bits": draft.bits,
        "counters": draft.counters,
        "places": draft.places,
        "marked": draft.marked,
        "attacker": draft.attacker,
        "secret": draft.secret,
    }
    return {key: value for key, value in declarations.items() if value or key in ("places", "marked")}


def _fields(transition: DraftTransition) -> dict[str, Any]:
    """The keys of a transition that have something to say."""
    program = "".join(f"{line}\n" for line in transition.program) if transition.long else "; ".join(transition.program)
    fields = {
        "from": transition.consumes,
        "to": transition.produces,
        "if": transition.guard,
        "label": transition.label,
        "do": program,
    }
    return {key: value for key, value in fields.items() if value}


def _transitions(transitions: list[DraftTransition]) -> Iterator[str]:
    """A line for each transition, or a table for each if there are long programs."""
    tables = any(transition.long for transition in transitions)
    if not tables:
        yield from ("", "[transitions]")
    for transition in transitions:
        if not tables:
            yield f"{_key(transition.name)} = {_value(_fields(transition))}"
            continue
        yield from ("", f"[transitions.{_key(transition.name)}]")
        for name, value in _fields(transition).items():
            yield f'do = """\n{value}"""' if name == "do" and transition.long else f"{name} = {_value(value)}"


def _assignment(key: str, value: str | list[str] | dict[str, str]) -> list[str]:
    """The lines of `key = value`. A long list is wrapped."""
    line = f"{key} = {_value(value)}"
    if not isinstance(value, list) or len(line) <= _WIDTH:
        return [line]
    return [f"{key} = [", *_wrap(_value(value)[1:-1] + ",", "    "), "]"]


def _key(name: str) -> str:
    return name if name.isascii() else _value(name)


def _value(value: object) -> str:
    """A value in TOML. Numbers, printable strings and lists of them are spelled as in JSON."""
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_key(key)} = {_value(each)}' for key, each in value.items())} }}"
    return json.dumps(value, ensure_ascii=False)


def _comment(paragraph: str) -> list[str]:
    return _wrap(printable(paragraph), "# ")


def _wrap(text: str, indent: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
