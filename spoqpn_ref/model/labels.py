"""What the attacker sees of a firing."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .conditions import Condition, bits_in, evaluate

SLOT = re.compile(r"\{([^{}]*)\}")


class Case(NamedTuple):
    """Emits `template`, each `{bit}` filled in, where `condition` holds. The empty template is silent."""

    condition: Condition
    template: str


@dataclass(frozen=True)
class Label:
    """The first case that holds decides. Without one, the firing is silent."""

    cases: tuple[Case, ...] = ()

    @cached_property
    def always_silent(self) -> bool:
        return not any(case.template for case in self.cases)

    @cached_property
    def never_silent(self) -> bool:
        return any(case.condition is True for case in self.cases) and all(case.template for case in self.cases)

    @cached_property
    def reads(self) -> frozenset[str]:
        return frozenset(b for case in self.cases for b in (*bits_in(case.condition), *SLOT.findall(case.template)))

    def emit(self, bit: Callable[[str], bool]) -> str:
        """The label for these bit values; empty if silent."""
        for case in self.cases:
            if evaluate(case.condition, lambda atom: bit(atom.names[0])):
                return SLOT.sub(lambda slot: "01"[bit(slot[1])], case.template) if self.reads else case.template
        return ""

    def may_emit(self, label: str) -> bool:
        """Whether some case spells this label, whatever its condition."""
        return any(_spells(case.template, label) for case in self.cases)


def _spells(template: str, label: str) -> bool:
    if "{" not in template:
        return template == label
    pattern = SLOT.sub("?", template)
    return len(pattern) == len(label) and all(
        letter in "01" if wanted == "?" else letter == wanted for wanted, letter in zip(pattern, label, strict=True)
    )
