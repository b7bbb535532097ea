"""A model on its way to becoming text: plain names and strings, and what its reader should be told."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Step:
    """A transition. The empty label is silent."""

    name: str
    consumes: tuple[str, ...]
    produces: tuple[str, ...]
    label: str = ""
    program: tuple[str, ...] = ()


@dataclass
class Draft:
    name: str
    places: list[str]
    marked: list[str]
    steps: list[Step]
    secret: str
    qubits: list[str] = field(default_factory=list)
    bits: list[str] = field(default_factory=list)
    attacker: list[str] = field(default_factory=list)
    question: dict[str, int | list[str]] = field(default_factory=dict)  # the `verify` table
    notes: list[str] = field(default_factory=list)  # paragraphs of the opening comment
    warnings: list[str] = field(default_factory=list)  # in that comment too, and for standard error
    renamed: list[str] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)  # by the top-level key that each stands above
