"""A model on its way to becoming text: plain names and strings, and what its reader should be told."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class DraftTransition:
    """A transition. The empty label is silent."""

    name: str
    consumes: list[str]
    produces: list[str]
    label: str = ""
    program: str = ""  # with `;` between its instructions, or with a line for each
    guard: str = ""


@dataclass
class Draft:
    """A model, with the fields of its file, and the comments and messages that go with it."""

    name: str
    places: list[str]
    marked: list[str] = field(default_factory=list)
    transitions: list[DraftTransition] = field(default_factory=list)
    secret: str = "false"
    qubits: list[str] = field(default_factory=list)
    bits: list[str] = field(default_factory=list)
    counters: dict[str, str] = field(default_factory=dict)  # with their ranges
    prepare: list[str] = field(default_factory=list)
    attacker: list[str] = field(default_factory=list)
    question: dict[str, int | str | list[str]] = field(default_factory=dict)  # the `verify` table
    controllable: dict[str, int] = field(default_factory=dict)  # what `enforce` may disable, with its cost
    notes: list[str] = field(default_factory=list)  # paragraphs of the opening comment
    advice: list[str] = field(default_factory=list)  # on what to do next: in that comment too, and for standard error
    # Where the model may not be what the file meant. For standard error, and for whoever verifies the model.
    warnings: list[str] = field(default_factory=list)
    includes: list[Path] = field(default_factory=list)  # the files that were read besides those named
    renamed: list[str] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)  # by the top-level key that each stands above
