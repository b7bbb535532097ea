"""The automaton in a .fsm file: a header, then for each state a line `name flag k` and its k transitions."""

import re
from collections.abc import Callable, Collection
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...language.files import read_text
from ...language.wording import quote, suggest
from ..names import some, tidy

_NUMBER = re.compile("[0-9]{1,9}")
_STATE = "a state, as `name flag k` with a flag of 0 or 1 and k transitions to follow"
_FORM = "as `event target c|uc o|uo` or `event target o|uo`"


class FsmTransition(NamedTuple):
    source: str
    event: str
    target: str
    observable: bool


class Automaton(NamedTuple):
    """What a file says, with the warnings of what it may have meant otherwise."""

    states: list[str]
    initial: list[str]
    secret: list[str]  # only VEiP's layout has any
    transitions: dict[FsmTransition, bool]  # and whether each is controllable
    warnings: list[str]


def read_automaton(path: Path) -> Automaton:
    """Reads a file in any of the layouts."""
    lines = _Lines(path)
    header = [int(number) for number in lines.take("the number of states, as `n` or `n initial`", _is_header)]
    declared, initial = header[0], header[1] if len(header) == 2 else 1
    if not 1 <= initial <= declared:
        raise lines.error(f"the header gives {declared} states, {initial} of them initial; at least one must be")

    flags: dict[str, str] = {}
    line_of: dict[FsmTransition, int] = {}
    controllable: dict[FsmTransition, bool] = {}  # if a transition is repeated, all its lines must say so
    columns: set[int] = set()
    zeros: list[str] = []  # the lines that have the digit 0 for the letter o
    while lines.more():
        if len(flags) == declared:
            lines.refuse_another_automaton()
        state, flag, count = lines.take(_STATE, _is_state)
        if state in flags:
            raise lines.error(f"state {quote(state)} has a second block")
        flags[state] = flag
        for index in range(int(count)):
            fields = lines.take(f"transition {index + 1} of {count} of state {quote(state)}, {_FORM}", _is_transition)
            columns.add(len(fields))
            mark = fields[2 if len(fields) == 3 else 3].lower()
            zeros += [str(lines.number)] * (mark == "0")
            transition = FsmTransition(state, fields[0], fields[1], observable=mark != "uo")
            line_of.setdefault(transition, lines.number)
            controllable[transition] = controllable.get(transition, True) and fields[2].lower() == "c"
    lines.refuse_another_automaton()
    if len(flags) != declared:
        raise InputError(f"{path}: the header announces {declared} states, but the file has {len(flags)}")
    _check_transitions(path, line_of, flags)

    warnings = []
    if 5 in columns:
        warnings.append("The probabilities are left out: every transition is possible, with weight 1.")
    if zeros:
        warnings.append(f"The digit 0 is read as the letter o, observable, as in DESops (line {some(zeros)}).")
    # VEiP also publishes files with only one of the two marks of its layout.
    secret = [state for state, flag in flags.items() if flag == "0"] if len(header) == 2 or 3 in columns else []
    return Automaton(list(flags), list(flags)[:initial], secret, controllable, warnings)


def _check_transitions(path: Path, line_of: dict[FsmTransition, int], states: Collection[str]) -> None:
    """Refuses a target without a block, and an event that is both observable and not."""
    first_use: dict[str, FsmTransition] = {}
    for each, number in line_of.items():
        if each.target not in states:
            raise InputError(f"{path}:{number}: state {quote(each.target)} has no block{suggest(each.target, states)}")
        first = first_use.setdefault(each.event, each)
        if first.observable != each.observable:
            raise InputError(
                f"{path}:{number}: event {quote(each.event)} is both observable and unobservable "
                f"(see line {line_of[first]}); use one mark, or two events"
            )


class _Lines:
    """The lines that are not blank, up to UMDES's optional list of unused events."""

    def __init__(self, path: Path) -> None:
        self._path = path
        lines = enumerate(read_text(path).split("\n"), 1)
        self._pending = [(number, line.strip()) for number, line in lines if line.strip()][::-1]
        self.number = 1

    def more(self) -> bool:
        """Whether a state's block follows."""
        return bool(self._pending) and self._pending[-1][1] != "EVENTS"

    def refuse_another_automaton(self) -> None:
        """Refuses the file if what is left has a header with a state after it."""
        for (number, line), (_, following) in pairwise(reversed(self._pending)):
            if _is_header(line.split()) and any(map(_is_state, _readings(following))):
                self.number = number
                raise self.error("a second automaton begins; the file holds several, so save each in a file of its own")

    def take(self, expected: str, fits: Callable[[list[str]], bool]) -> list[str]:
        """The fields of the next line, which must fit. `expected` describes it for the error."""
        if not self._pending:
            raise self.error(f"the file ends; expected {expected}")
        self.number, line = self._pending.pop()
        for fields in _readings(line):
            if fits(fields):
                return fields
        raise self.error(f"expected {expected}, but found {quote(tidy(line))}")

    def error(self, cause: str) -> InputError:
        """The refusal of the line that was taken last."""
        return InputError(f"{self._path}:{self.number}: {cause}")


def _readings(line: str) -> tuple[list[str], list[str]]:
    """The line's fields as tabs separate them, since DESops allows blanks within a name, and then as blanks do."""
    return [tidy(field) for field in line.split("\t") if field.strip()], tidy(line).split()


def _is_header(fields: list[str]) -> bool:
    return len(fields) <= 2 and all(map(_NUMBER.fullmatch, fields))


def _is_state(fields: list[str]) -> bool:
    return len(fields) == 3 and fields[1] in ("0", "1") and bool(_NUMBER.fullmatch(fields[2]))


def _is_transition(fields: list[str]) -> bool:
    """Whether the marks after the event and the target are those of a layout. A probability may follow."""
    return bool(re.fullmatch(r"u?o|u?c\t(u?o|0)(\t[0-9.][0-9.,/e+-]*)?", "\t".join(fields[2:]).lower()))
