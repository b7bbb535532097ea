"""The base of a model's inner parts."""

from dataclasses import Field, dataclass, field, fields
from operator import attrgetter
from typing import Any, ClassVar, dataclass_transform


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
class Record:
    """Each subclass is a dataclass that mypy holds to be frozen. Two are equal if their classes and fields are.

    `@dataclass(frozen=True)` compiles six methods for each class at every start, and for the parts of a model that is a
    twentieth of a small verification. These share theirs instead. The classes of the public API do not.
    """

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]
    _compared: ClassVar["attrgetter[Any]"]

    def __init_subclass__(cls) -> None:
        dataclass(cls, eq=False, repr=False)
        cls._compared = attrgetter("__class__", *(each.name for each in fields(cls) if each.compare))

    def __eq__(self, other: object) -> bool:
        return self._compared(self) == other._compared(other) if isinstance(other, Record) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._compared(self))

    def __repr__(self) -> str:
        shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
        return f"{type(self).__name__}({', '.join(shown)})"
