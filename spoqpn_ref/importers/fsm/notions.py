"""Initial-state, K-step and infinite-step opacity, each as current-state opacity of a model that remembers more."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError
from ...language.wording import count, quote
from ..draft import Draft, DraftTransition
from ..names import Namer


class Notion(NamedTuple):
    """A notion of opacity, as `--notion` names it."""

    name: str  # current, initial, weak or strong
    steps: int | None = None  # the K of the last two; None for any


class _Reminder(NamedTuple):
    """How a model remembers a secret state for K further events."""

    note: str  # the instruction that notes one
    age: str  # the program of each observed event
    condition: str  # which holds while one is remembered


def read_notion(text: str) -> Notion:
    """Reads the value of `--notion`."""
    found = re.fullmatch(r"(current|initial)|(weak|strong)=(any|[0-9]{1,6})", "".join(text.lower().split()))
    if not found:
        raise InputError(
            f"--notion: expected current, initial, weak=K or strong=K, with K below 10^6 or `any`, not {quote(text)}"
        )
    return Notion(found[1] or found[2], int(found[3]) if found[3] and found[3] != "any" else None)


def pose(notion: Notion, draft: Draft, secret: set[str], states: Sequence[str]) -> None:
    """Turns the draft of current-state opacity into that of the notion. `secret` and `states` are places."""
    draft.question = {"classical": True, "depth": "all"}
    draft.comments["verify"] = "The textbook's question: whether any observation, however long, proves the secret."
    if notion.name == "initial":
        _initial(draft, secret, states)
    elif notion.name == "weak":
        _weak(draft, secret, states, notion.steps)
    elif notion.name == "strong":
        _strong(draft, secret, notion.steps)


def _initial(draft: Draft, secret: set[str], states: Sequence[str]) -> None:
    """Makes it the secret that the run began in a secret state."""
    [start] = draft.marked
    draft.notes.append(
        "It asks for initial-state opacity: can the attacker be sure that a run began in a secret state?"
    )
    begins = [each.name for each in draft.transitions if each.consumes == [start] and each.produces[0] in secret]
    if start in secret or start in states or not begins:
        draft.secret = str(start in secret).lower()
        draft.comments["secret"] = f"{'Every' if start in secret else 'No'} initial state is secret."
    else:
        draft.secret = f"fired({', '.join(begins)})"
        draft.comments["secret"] = "The run began in a secret state."


def _weak(draft: Draft, secret: set[str], states: Sequence[str], steps: int | None) -> None:
    """Adds an observed event that marks one moment, and makes it the secret that the state was secret then."""
    reminder = _add_reminder(draft, steps)
    asked, label = Namer(draft.places).fresh("asked"), Namer(each.label for each in draft.transitions).fresh("ask")
    draft.bits.append(asked)
    draft.transitions = [replace(each, program=reminder.age) if each.label else each for each in draft.transitions]
    namer = Namer(each.name for each in draft.transitions)
    for state in states:
        program = f"SET true -> {asked}" + (f"; {reminder.note}" if state in secret else "")
        draft.transitions.append(
            DraftTransition(namer.fresh(f"ask_in_{state}"), [state], [state], label, program, f"not {asked}")
        )
    draft.secret = f"{asked} and {reminder.condition}"
    when = "at some moment" if steps is None else f"at a moment at most {count(steps, 'event')} ago"
    draft.notes.append(
        f"It asks for weak {_title(steps)} opacity: can the attacker be sure that the state was secret {when}? "
        f"The event `{label}` is added, and is not the automaton's. It can happen once, in any state, and marks the "
        "moment that the attacker asks about. It is seen so that only runs marked at the same moment are compared. "
        f"In a revealing observation, `{label}` stands where the state is known to have been secret."
    )
    draft.comments["secret"] = f"The state was secret at `{label}`{'' if steps is None else ', and that is recent'}."


def _strong(draft: Draft, secret: set[str], steps: int | None) -> None:
    """Makes it the secret that a secret state was passed lately."""
    reminder = _add_reminder(draft, steps)
    draft.prepare = [reminder.note] if draft.marked[0] in secret else []
    draft.transitions = [
        replace(each, program=reminder.note if each.produces[0] in secret else reminder.age if each.label else "")
        for each in draft.transitions
    ]
    draft.secret = reminder.condition
    when = "at some time" if steps is None else f"in the last {count(steps + 1, 'moment')}"
    draft.notes.append(
        f"It asks for strong {_title(steps)} opacity: can the attacker be sure that a secret state was passed {when}? "
        "A moment lasts from one observed event to the next. Each transition into a secret state notes that."
    )
    draft.comments["secret"] = f"A secret state was passed {when}."


def _add_reminder(draft: Draft, steps: int | None) -> _Reminder:
    """Adds a counter of the moments that are left or, to remember for ever, a bit."""
    if steps is None:
        bit = Namer(draft.places).fresh("was_secret")
        draft.bits.append(bit)
        return _Reminder(f"SET true -> {bit}", "", bit)
    counter = Namer(draft.places).fresh("recent")
    draft.counters[counter] = f"0..{steps + 1}"
    draft.comments["counters"] = (
        f"{counter} is set to {steps + 1} when a secret state is noted. Each observed event lowers it by 1."
    )
    return _Reminder(f"SET {steps + 1} -> {counter}", f"SET max({counter} - 1, 0) -> {counter}", f"{counter} > 0")


def _title(steps: int | None) -> str:
    return "infinite-step" if steps is None else f"{steps}-step"
