"""A safe place/transition net as a model with the same markings."""

from collections.abc import Sequence
from pathlib import Path

from ...errors import InputError
from ...language.wording import count
from ..draft import Draft, DraftTransition
from ..names import Namer, changes, labels, some
from ..reachability import TokenGame, pose_first_question
from .options import Directory, check_secret, hidden_by, suspicions, translate_marked, translate_secret
from .reader import PnmlNet, PnmlTransition, read_net

_NO_SECRET = (
    'Fill in the secret: a condition on places and on what has fired, such as "p and not q", "marking(p, q)" or '
    '"fired(t)". While it is false, there is nothing to reveal.'
)


def import_pnml(path: Path, secret: str | None = None, silent: Sequence[str] = (), marked: Sequence[str] = ()) -> Draft:
    """The net's model, with the options of `import` applied."""
    net = read_net(path, with_marking=not marked)
    places, transitions = Directory("place", net.places), Directory("transition", net.transitions)
    hidden = {name for text in silent for name in hidden_by(text, net.transitions, transitions)}

    draft = Draft(net.name or path.stem, [place.identifier for place in net.places])
    draft.marked = translate_marked(marked, places) or [place.identifier for place in net.places if place.marked]
    sizes = f"{count(len(net.places), 'place')} and {count(len(net.transitions), 'transition')}"
    draft.notes.append(f"Imported from {path.name}: {sizes}.")
    draft.renamed += changes("place", ((each.name, each.identifier) for each in net.places))
    draft.renamed += changes("transition", ((each.name, each.identifier) for each in net.transitions))
    if not draft.marked:
        draft.advice.append(_no_marking(net))
    if names := [each.identifier for each in net.transitions if each.identifier in hidden]:
        draft.notes.append(f"Hidden by --silent: {some(names, 30)}.")
    if any(transition.exclusive for transition in net.transitions):
        draft.notes.append("An XOR transition is a transition for each pair of an input and an output.")
    if net.timed:
        draft.warnings.append("Times, rates and priorities are left out: any enabled transition may fire.")
    _add_transitions(draft, net.transitions, hidden)

    if secret is None:
        draft.comments["secret"] = _NO_SECRET
    else:
        draft.secret = translate_secret(secret, places, transitions, always_marked=draft.places[len(net.places) :])
        check_secret(draft)

    game = TokenGame(draft, capped=[place.identifier for place in net.places if place.capped])
    _require_safe(path, draft, game)
    pose_first_question(draft, game)
    return draft


def _no_marking(net: PnmlNet) -> str:
    """The advice for a net that starts empty."""
    filled = {name for transition in net.transitions for name in transition.outputs}
    sources = [place.identifier for place in net.places if place.identifier not in filled]
    hint = f" No transition fills {some(sources)}." if sources else ""
    return f"No place is marked at the start: import with --marked PLACE..., or fill in `marked`.{hint}"


def _add_transitions(draft: Draft, transitions: list[PnmlTransition], hidden: set[str]) -> None:
    """Adds the transitions with their labels. One without an input gets a place that is always marked."""
    visible = {each.identifier: each for each in transitions if not each.invisible and each.identifier not in hidden}
    label_of = labels(each.label for each in visible.values())
    draft.renamed += changes("label", label_of.items())
    draft.warnings += suspicions(list(visible.values()))
    namer = Namer(draft.places)
    for transition in transitions:
        name, consumes, produces = transition.identifier, transition.inputs, transition.outputs
        if not consumes:
            helper = namer.fresh(f"{name}_ready")
            consumes, produces = [helper], [helper, *produces]
            draft.places.append(helper)
            draft.marked.append(helper)
            draft.advice.append(f"{name} has no input place, so it is given {helper}, which is always marked.")
        label = label_of[transition.label] if name in visible else ""
        draft.transitions.append(DraftTransition(name, consumes, produces, label))


def _require_safe(path: Path, draft: Draft, game: TokenGame) -> None:
    """Refuses a net that is not safe, and says so if that was not decided."""
    if game.overflow:
        raise InputError(f"{path}: the net is not safe: {game.overflow}")
    if game.complete:
        draft.notes.append(f"The net is safe. Reachable markings: {game.markings}.")
    else:
        draft.warnings.append(
            f"Whether the net is safe was not decided: the search stopped at its bound, after {game.markings:,} "
            "markings. A firing that would put a second token on a place is blocked in this model."
        )
