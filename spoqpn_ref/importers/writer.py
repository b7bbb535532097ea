"""A draft as commented TOML, or as JSON."""

import json
import textwrap
from collections.abc import Iterator
from typing import Any, Literal

from ..errors import LimitError
from ..language.files import MAX_FILE_BYTES
from ..language.reader import loads
from ..language.wording import printable
from .draft import Draft, Step

_WIDTH = 120


def model_text(draft: Draft, syntax: Literal["toml", "json"] = "toml") -> str:
    """Text that the model's reader has accepted."""
    text = _json(draft) if syntax == "json" else _toml(draft)
    if len(text.encode()) > MAX_FILE_BYTES:
        raise LimitError(f"the model would be larger than the limit of {MAX_FILE_BYTES >> 20} MB; import a smaller one")
    loads(text, syntax)
    return text


def _json(draft: Draft) -> str:
    document = _declarations(draft) | {"transitions": {step.name: _fields(step) for step in draft.steps}}
    # JSON has no comments, but a program has.
    if comments := [*_warnings(draft), *(f"# {printable(each)}" for each in draft.advice)]:
        document["prepare"] = "".join(f"{comment}\n" for comment in comments)
    if draft.question:
        document["verify"] = draft.question
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"


def _toml(draft: Draft) -> str:
    lines = [line for paragraph in (*draft.notes, *draft.advice) for line in _comment(paragraph)]
    if draft.warnings:
        lines += ['prepare = """', *(_value(warning)[1:-1] for warning in _warnings(draft)), '"""']
    for key, value in _declarations(draft).items():
        lines += [*_comment(draft.comments.get(key, "")), *_assignment(key, value)]
    lines += _transitions(draft.steps)
    if draft.question:
        lines += ["", "[verify]", *_comment(draft.comments.get("verify", ""))]
        lines += [f"{key} = {_value(value)}" for key, value in draft.question.items()]
    if draft.renamed:
        lines += ["", "# Renamed:", *(f"#   {change}" for change in draft.renamed)]
    return "\n".join(lines) + "\n"


def _warnings(draft: Draft) -> list[str]:
    """The comments of `prepare` that are shown with every verdict."""
    return [f"# warning: {printable(warning)}" for warning in draft.warnings]


def _declarations(draft: Draft) -> dict[str, Any]:
    declarations = {
        "name": printable(draft.name),
        "qubits": draft.qubits,
        "bits": draft.bits,
        "places": draft.places,
        "marked": draft.marked,
        "attacker": draft.attacker,
        "secret": draft.secret,
    }
    return {key: value for key, value in declarations.items() if value or key in ("places", "marked")}


def _fields(step: Step) -> dict[str, Any]:
    program = "".join(f"{line}\n" for line in step.program)
    fields = {"from": step.consumes, "to": step.produces, "label": step.label, "do": program}
    return {key: value for key, value in fields.items() if value}


def _transitions(steps: list[Step]) -> Iterator[str]:
    """A line for each transition, or a table for each if there are programs."""
    tables = any(step.program for step in steps)
    if not tables:
        yield from ("", "[transitions]")
    for step in steps:
        key = step.name if step.name.isascii() else _value(step.name)
        fields = [f"{name} = {_value(value)}" for name, value in _fields(step).items() if name != "do"]
        if tables:
            yield from ("", f"[transitions.{key}]", *fields)
        else:
            yield f"{key} = {{ {', '.join(fields)} }}"
        if step.program:
            yield from ('do = """', *step.program, '"""')


def _assignment(key: str, value: str | list[str]) -> list[str]:
    line = f"{key} = {_value(value)}"
    if isinstance(value, str) or len(line) <= _WIDTH:
        return [line]
    return [f"{key} = [", *_wrap(_value(value)[1:-1] + ",", "    "), "]"]


def _value(value: object) -> str:
    """Printable strings, and lists of them, are spelled alike in JSON and TOML."""
    return json.dumps(value, ensure_ascii=False)


def _comment(paragraph: str) -> list[str]:
    return _wrap(printable(paragraph), "# ")


def _wrap(text: str, indent: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
