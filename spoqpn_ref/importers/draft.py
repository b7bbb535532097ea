"""A model on its way to becoming text: plain names and strings, and what its reader should be told."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class DraftTransition:
    """A transition. The empty label is silent."""

    name: str
    consumes: tuple[str, ...]
    produces: tuple[str, ...]
    label: str = ""
    program: tuple[str, ...] = ()
    guard: str = ""
    long: bool = False  # the program is written with a line for each instruction


@dataclass
class Draft:
    """A model, with the fields of its file, and the comments and messages that go with it."""

    name: str
    places: list[str]
    marked: list[str]
    transitions: list[DraftTransition]
    secret: str
    qubits: list[str] = field(default_factory=list)
    bits: list[str] = field(default_factory=list)
    counters: dict[str, str] = field(default_factory=dict)  # with their ranges
    prepare: tuple[str, ...] = ()
    attacker: list[str] = field(default_factory=list)
    question: dict[str, int | str | list[str]] = field(default_factory=dict)  # the `verify` table
    controllable: list[str] = field(default_factory=list)  # the transitions that `enforce` may disable
    notes: list[str] = field(default_factory=list)  # paragraphs of the opening comment
    advice: list[str] = field(default_factory=list)  # on what to do next: in that comment too, and for standard error
    # Where the model may not be what the file meant. For standard error, and for whoever verifies the model.
    warnings: list[str] = field(default_factory=list)
    includes: list[Path] = field(default_factory=list)  # the files that were read besides those named
    renamed: list[str] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)  # by the top-level key that each stands above
