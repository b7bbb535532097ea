"""A draft as commented TOML, or as JSON."""

import json
import textwrap
from collections.abc import Iterator
from typing import Any, Literal

from ..errors import LimitError
from ..language.files import MAX_FILE_BYTES
from ..language.reader import loads
from ..language.templates.writer import toml_pair, toml_value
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
    """The draft as JSON. That has no comments, but a program has, so the advice goes into `prepare`."""
    prepare = [*(f"# {printable(each)}" for each in draft.advice), *_prepare(draft)]
    tables = {
        "transitions": {transition.name: _fields(transition) for transition in draft.transitions},
        "prepare": "".join(f"{line}\n" for line in prepare),
        "verify": draft.question,
        "enforce": {"controllable": draft.controllable} if draft.controllable else None,
    }
    return json.dumps(_declarations(draft) | _stated(tables), ensure_ascii=False, indent=2) + "\n"


def _toml(draft: Draft) -> str:
    """The draft as TOML, under its notes and its advice."""
    lines = [line for paragraph in (*draft.notes, *draft.advice) for line in _comment(paragraph)]
    if prepare := _prepare(draft):
        lines += ['prepare = """', *(toml_value(line)[1:-1] for line in prepare), '"""']
    for key, value in _declarations(draft).items():
        lines += [*_comment(draft.comments.get(key, "")), *_assignment(key, value)]
    lines += _transitions(draft.transitions)
    for table, entries in ("verify", draft.question), ("enforce.controllable", draft.controllable):
        if entries:
            lines += ["", f"[{table}]", *_comment(draft.comments.get(table, ""))]
            lines += [toml_pair(key, value) for key, value in entries.items()]
    if draft.renamed:
        lines += ["", "# Renamed:", *(f"#   {change}" for change in draft.renamed)]
    return "\n".join(lines) + "\n"


def _prepare(draft: Draft) -> list[str]:
    """The lines of `prepare`. Its comments that begin with `warning:` are shown with every verdict."""
    return [*(f"# warning: {printable(warning)}" for warning in draft.warnings), *draft.prepare]


def _declarations(draft: Draft) -> dict[str, Any]:
    """The top-level keys that are neither programs nor tables with a header."""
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
    return _stated(declarations)


def _fields(each: DraftTransition) -> dict[str, Any]:
    """A transition's table."""
    fields = {"from": each.consumes, "to": each.produces, "if": each.guard, "label": each.label, "do": each.program}
    return _stated(fields)


def _stated(table: dict[str, Any]) -> dict[str, Any]:
    """The table without the empty values that a model may leave out."""
    return {key: value for key, value in table.items() if value or key in ("places", "marked", "transitions")}


def _transitions(transitions: list[DraftTransition]) -> Iterator[str]:
    """A line for each transition or, if a program is written in lines, a table for each."""
    if not any("\n" in transition.program for transition in transitions):
        yield from ("", "[transitions]", *(toml_pair(each.name, _fields(each)) for each in transitions))
        return
    for transition in transitions:
        yield from ("", f"[transitions.{transition.name}]")
        for key, value in _fields(transition).items():
            yield f'do = """\n{value}"""' if key == "do" else toml_pair(key, value)


def _assignment(key: str, value: str | list[str] | dict[str, str]) -> list[str]:
    """The lines of `key = value`. A long list is wrapped."""
    line = toml_pair(key, value)
    if not isinstance(value, list) or len(line) <= _WIDTH:
        return [line]
    return [f"{key} = [", *_wrap(toml_value(value)[1:-1] + ",", "    "), "]"]


def _comment(paragraph: str) -> list[str]:
    return _wrap(printable(paragraph), "# ")


def _wrap(text: str, indent: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
