"""What the attacker sees of a firing."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from .conditions import Condition, bits_in, evaluate
from .counters import Counter
from .records import Record

SLOT = re.compile(r"\{([^{}]*)\}")


class Case(NamedTuple):
    """Emits `template`, each `{name}` filled in, where `condition` holds. The empty template is silent."""

    condition: Condition
    template: str


class Label(Record):
    """The cases of a transition's label. The first case that holds decides. Without one, the firing is silent."""

    cases: tuple[Case, ...] = ()
    counters: tuple[Counter, ...] = ()  # those that it reads

    @cached_property
    def always_silent(self) -> bool:
        return not any(case.template for case in self.cases)

    @cached_property
    def never_silent(self) -> bool:
        """Whether the text alone shows that every firing emits something."""
        return any(case.condition is True for case in self.cases) and all(case.template for case in self.cases)

    @cached_property
    def reads(self) -> frozenset[str]:
        """The bits and counters in its conditions and templates."""
        return frozenset(b for case in self.cases for b in (*bits_in(case.condition), *SLOT.findall(case.template)))

    def emit(self, value: Callable[[str], int]) -> str:
        """The label for these values of bits and counters; empty if silent."""
        for case in self.cases:
            if evaluate(case.condition, lambda atom: value(atom.names[0])):
                return SLOT.sub(lambda slot: f"{value(slot[1]):d}", case.template) if self.reads else case.template
        return ""

    def may_emit(self, label: str) -> bool:
        """Whether some case spells this label, whatever its condition."""
        return any(self._spells(case.template, label) for case in self.cases)

    def _spells(self, template: str, label: str) -> bool:
        """Whether some values for a template's slots give this label."""
        if "{" not in template:
            return template == label
        ranges = {counter.name: counter for counter in self.counters}
        first, *parts = SLOT.split(template)
        ends = {len(first)} if label.startswith(first) else set()  # of the beginnings of the label that fit so far
        for name, text in zip(parts[::2], parts[1::2], strict=True):
            numbers = {end for start in ends for end in _numerals(label, start, ranges.get(name, Counter(name, 0, 1)))}
            ends = {end + len(text) for end in numbers if label.startswith(text, end)}
        return len(label) in ends


def _numerals(text: str, start: int, counter: Counter) -> Iterator[int]:
    """Yields where each decimal numeral ends that begins at `start` and is in the counter's range."""
    for end in range(start + 1, min(len(text), start + len(str(counter.high))) + 1):
        if re.fullmatch("0|[1-9][0-9]*", text[start:end]) and counter.low <= int(text[start:end]) <= counter.high:
            yield end
