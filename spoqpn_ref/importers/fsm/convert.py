"""An automaton as a net with one token: a place for each state."""

from collections.abc import Sequence
from pathlib import Path

from ...errors import InputError
from ...language.wording import quote, suggest
from ..draft import Draft, DraftTransition
from ..names import Namer, changes, identifiers, labels, tidy
from ..reachability import TokenGame, pose_first_question
from .notions import pose, read_notion
from .reader import read_automaton


def import_fsm(
    path: Path, secret_states: Sequence[str] = (), initial_states: Sequence[str] = (), notion: str | None = None
) -> Draft:
    """The automaton's model. With a `notion` of opacity, the model asks the textbook's question of that name."""
    asked = None if notion is None else read_notion(notion)
    automaton = read_automaton(path)
    place_of = dict(zip(automaton.states, identifiers(automaton.states, "s"), strict=True))
    secret = _places(secret_states or automaton.secret, place_of, "--secret-state")
    initial = _places(initial_states or automaton.initial, place_of, "--initial-state")
    label_of = labels(each.event for each in automaton.transitions if each.observable)

    draft = Draft(path.stem, list(place_of.values()), initial, warnings=automaton.warnings)
    draft.notes.append(f"Imported from {path.name}: a place for each state.")
    if not asked:
        draft.notes.append(
            "`verify --classical` asks for textbook current-state opacity. Plain `verify` judges only the states that "
            "no unobservable event leaves, so its verdict can differ."
        )
    draft.renamed = changes("state", place_of.items()) + changes("event", label_of.items())
    names = identifiers([f"{place_of[t.source]}_{t.event}_{place_of[t.target]}" for t in automaton.transitions], "t")
    for name, each in zip(names, automaton.transitions, strict=True):
        label = label_of.get(each.event, "")
        draft.transitions.append(DraftTransition(name, [place_of[each.source]], [place_of[each.target]], label))
        if automaton.transitions[each]:
            draft.controllable[name] = 1
    draft.comments["enforce.controllable"] = (
        "The transitions of the controllable events, each with the cost of disabling it. `enforce` disables them one "
        "by one, as a supervisor could that sees the state."
    )

    if len(initial) > 1:
        start = _add_start(draft, initial)
        # The helper is seen with the empty observation, so it takes a side that an initial state is on already.
        if set(initial) <= set(secret):
            secret.append(start)
    if not secret and asked and asked.name != "current":  # they are built into its transitions
        draft.advice.append("No state is secret, so nothing can leak. Import again with --secret-state.")
    elif not secret:
        draft.comments["secret"] = 'Fill in the secret states, as in "s1 or s2", or import with --secret-state.'
    elif not secret_states:
        draft.notes.append("The secret states are those with flag 0, as in VEiP.")
    draft.secret = " or ".join(secret) or "false"
    if asked:
        pose(asked, draft, set(secret), list(place_of.values()))
    else:
        pose_first_question(draft, TokenGame(draft))
    return draft


def _places(states: Sequence[str], place_of: dict[str, str], option: str) -> list[str]:
    """The places of states that are named as in the file or as in the model."""
    known = {place: place for place in place_of.values()} | place_of
    for state in states:
        if tidy(state) not in known:
            raise InputError(f"{option}: the automaton has no state {quote(state)}{suggest(state, place_of, 'states')}")
    return list(dict.fromkeys(known[tidy(state)] for state in states))


def _add_start(draft: Draft, initial: list[str]) -> str:
    """Adds a helper place, from which the token moves silently to any initial state."""
    start = Namer(draft.places).fresh("start")
    namer = Namer(transition.name for transition in draft.transitions)
    draft.places.append(start)
    draft.marked = [start]
    draft.transitions[:0] = [DraftTransition(namer.fresh(f"begin_in_{place}"), [start], [place]) for place in initial]
    draft.comments["marked"] = (
        f"{start} is not a state: it chooses among the initial states {', '.join(initial)}. It must count as secret "
        "exactly when all of those do; otherwise it would be their alibi."
    )
    return start
