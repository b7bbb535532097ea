"""A transition and its label."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from ..bitsets import mask_of, ones, union
from ..budget import spend
from ..errors import require
from .conditions import TRUE, Condition
from .instructions import Program, Readers
from .names import Counter, Names
from .pomsets import SILENT, is_label
from .values import condition, distinct, listed, number, program, table

IDLE = Program([], 0, 0, 0)
SLOT = re.compile(r"\{([^{}]*)\}")
NUMERAL = re.compile("0|[1-9][0-9]*")


class Case(NamedTuple):
    """One case of a label: fixed pieces of text with a bit or a counter between each two. No pieces if it is silent."""

    condition: Condition
    pieces: list[str]
    slots: list[Counter]

    def spells(self, label: str) -> bool:
        """Whether some values of the slots give this label."""
        spend(1 + len(label) // 100, "labels")
        ends = {len(self.pieces[0])} if label.startswith(self.pieces[0]) else set()  # of what is spelled so far
        for slot, piece in zip(self.slots, self.pieces[1:], strict=True):
            spend(len(ends) * slot.digits, "labels")
            numerals = ((end, label[end : end + k + 1]) for end in ends for k in range(len(str(slot.upper))))
            filled = (end + len(n) for end, n in numerals if NUMERAL.fullmatch(n) and slot.encoded(int(n)) is not None)
            ends = {end + len(piece) for end in filled if label.startswith(piece, end)}
        return len(label) in ends


def case(value: Any, names: Names, where: str) -> Case:
    """Reads one case of a label."""
    value = table({"emit": value} if type(value) is str else value, where, "if emit", required="emit")
    emit = value["emit"]
    require(type(emit) is str and (emit in SILENT or is_label(SLOT.sub("0", emit))), "model", where, "not a label")
    parts = [] if emit in SILENT else SLOT.split(emit)
    slots = [names.counter(name, where) for name in parts[1::2]]
    require(all(slot.lower >= 0 for slot in slots), "model", where, "a counter in a label may be negative")
    return Case(condition(value.get("if", True), names, where), parts[::2], slots)


@dataclass(eq=False)
class Transition:
    """A transition. Its places are positions, as masks of them would take quadratic memory in a large net."""

    name: str
    number: int
    inputs: list[int]
    outputs: list[int]
    guard: Condition
    program: Program
    cases: list[Case]
    weight: Fraction

    def __post_init__(self) -> None:
        self.fills = tuple(set(self.outputs).difference(self.inputs))  # these must be empty
        self.always_silent = not any(c.pieces for c in self.cases)
        self.never_silent = all(c.pieces for c in self.cases) and any(c.condition is TRUE for c in self.cases)
        self.label_reads = union(c.condition.reads | union(slot.mask for slot in c.slots) for c in self.cases)
        self.bits = self.guard.reads | self.program.reads | self.label_reads | self.program.writes
        # The positions of the names that it changes, and of those that it only reads.
        self.changes = (*self.inputs, *self.outputs, *ones(self.program.changes))
        self.reads = tuple(ones(self.bits & ~self.program.writes))

    @property
    def bit(self) -> int:
        """The set of just this transition."""
        return 1 << self.number

    def is_enabled(self, values: int) -> bool:
        """Whether its inputs are marked, its other outputs empty and its guard true."""
        inputs = mask_of(self.inputs)
        if values & (inputs | mask_of(self.fills)) != inputs:
            spend(1, "enabling")  # otherwise the guard charges
            return False
        return bool(self.guard.holds(values))

    def moved(self, values: int) -> int:
        """The values after the tokens have moved. The transition is enabled."""
        return values ^ mask_of(self.inputs) | mask_of(self.outputs)

    def supply(self, refilled: set[int]) -> int | None:
        """The first place that it consumes and that is never refilled, so that its consumers fire once in all."""
        return next((place for place in self.inputs if place not in refilled), None)

    def label(self, bits: int, unknown: int = 0) -> str:
        """The label that it emits if its program leaves these bits; empty if it is silent. With `unknown`, a guess."""
        for test, pieces, slots in self.cases:
            if test.holds(bits, unknown):
                filled = (str(slot.read(bits)) for slot in slots)
                return "".join(piece + next(filled, "") for piece in pieces)
        return ""


def read_transition(name: str, value: Any, names: Names, readers: Readers) -> Transition:
    """Reads one entry of a model's `transitions`."""
    where = f"transitions.{name}"
    value = table(value, where, "from to if do label weight")
    inputs, outputs = (
        [names.position("place", place, where) for place in distinct(value.get(key, []), where)]
        for key in ("from", "to")
    )
    require(inputs, "model", where, "a transition consumes at least one place")
    guard = condition(value.get("if", True), names, where)
    action = program(value["do"], names, where, readers) if "do" in value else IDLE
    cases = [case(item, names, where) for item in listed(value.get("label", []))]
    weight = number(value.get("weight", 1), where)
    require(weight, "model", where, "a weight is above 0")
    return Transition(name, names.positions["transition"][name], inputs, outputs, guard, action, cases, weight)


class Spellers:
    """Finds the transitions that can emit a label."""

    def __init__(self, transitions: Iterable[Transition]) -> None:
        self.cases: dict[str, list[tuple[Transition, Case]]] = {}  # by their first piece
        for transition in transitions:
            for each in transition.cases:
                if each.pieces:
                    self.cases.setdefault(each.pieces[0], []).append((transition, each))
        self.lengths = set(map(len, self.cases))

    def of(self, label: str) -> list[Transition]:
        """Those with a case that spells it."""
        alike = [pair for k in self.lengths if k <= len(label) for pair in self.cases.get(label[:k], ())]
        return [transition for transition, each in alike if each.spells(label)]
