"""A safe place/transition net as a model with the same markings."""

from collections.abc import Sequence
from pathlib import Path

from ...errors import InputError
from ...language.wording import count
from ..draft import Draft, DraftTransition
from ..names import Namer, changes, identifiers, labels, some
from ..reachability import TokenGame, pose_first_question
from .options import Directory, check_secret, translate_marked, translate_secret
from .reader import Net, Transition, read_net
from .silence import hidden_by, suspicions

_NO_SECRET = (
    'Fill in the secret: a condition on places and on what has fired, such as "p and not q", "marking(p, q)" or '
    '"fired(t)". While it is false, there is nothing to reveal.'
)


def import_pnml(path: Path, secret: str | None = None, silent: Sequence[str] = (), marked: Sequence[str] = ()) -> Draft:
    """The net's model, with the options of `import` applied."""
    net = read_net(path, with_marking=not marked)
    places = identifiers([place.name for place in net.places], "p")
    names = identifiers([transition.name for transition in net.transitions], "t")
    place_of = {place.id: name for place, name in zip(net.places, places, strict=True)}
    named = dict(zip(names, net.transitions, strict=True))
    known_places, transitions = Directory("place", net.places, places), Directory("transition", net.transitions, names)
    hidden = {name for text in silent for name in hidden_by(text, named, transitions)}
    marking = translate_marked(marked, known_places) or [place_of[place.id] for place in net.places if place.marked]

    draft = Draft(net.name or path.stem, list(places), marking, [], "false")
    draft.notes.append(
        f"Imported from {path.name}: {count(len(places), 'place')} and {count(len(names), 'transition')}."
    )
    draft.renamed += changes("place", zip((place.name for place in net.places), places, strict=True))
    draft.renamed += changes("transition", zip((t.name for t in net.transitions), names, strict=True))
    if not draft.marked:
        draft.advice.append(_no_marking(net, place_of))
    if hidden:
        draft.notes.append(f"Hidden by --silent: {some([name for name in names if name in hidden], 30)}.")
    if any(transition.exclusive for transition in net.transitions):
        draft.notes.append("An XOR transition is a transition for each pair of an input and an output.")
    if net.timed:
        draft.warnings.append("Times, rates and priorities are left out: any enabled transition may fire.")
    _add_transitions(draft, named, place_of, hidden)

    if secret is None:
        draft.comments["secret"] = _NO_SECRET
    else:
        helpers = draft.places[len(places) :]
        draft.secret = translate_secret(secret, known_places, transitions, helpers)
        check_secret(draft)

    game = TokenGame(draft, capped=[place_of[place.id] for place in net.places if place.capped])
    _require_safe(path, draft, game)
    pose_first_question(draft, game)
    return draft


def _no_marking(net: Net, place_of: dict[str, str]) -> str:
    """The advice for a net that starts empty."""
    filled = {key for transition in net.transitions for key in transition.outputs}
    sources = [name for key, name in place_of.items() if key not in filled]
    hint = f" No transition fills {some(sources)}." if sources else ""
    return f"No place is marked at the start: import with --marked PLACE..., or fill in `marked`.{hint}"


def _add_transitions(draft: Draft, named: dict[str, Transition], place_of: dict[str, str], hidden: set[str]) -> None:
    """Adds the transitions with their labels. One without an input gets a place that is always marked."""
    visible = {name: t.label for name, t in named.items() if not t.invisible and name not in hidden}
    label_of = labels(visible.values())
    draft.renamed += changes("label", label_of.items())
    draft.warnings += suspicions([named[name] for name in visible])
    namer = Namer(draft.places)
    for name, transition in named.items():
        consumes = tuple(place_of[key] for key in transition.inputs)
        produces = tuple(place_of[key] for key in transition.outputs)
        if not consumes:
            helper = namer.fresh(f"{name}_ready")
            consumes, produces = (helper,), (helper, *produces)
            draft.places.append(helper)
            draft.marked.append(helper)
            draft.advice.append(f"{name} has no input place, so it is given {helper}, which is always marked.")
        draft.transitions.append(
            DraftTransition(name, consumes, produces, label_of[visible[name]] if name in visible else "")
        )


def _require_safe(path: Path, draft: Draft, game: TokenGame) -> None:
    """Refuses a net that is not safe, and says so if that was not decided."""
    if game.overflow:
        raise InputError(
            f"{path}: the net is not safe: place {game.overflow.place} holds two tokens after "
            f"{count(len(game.overflow.run), 'firing')}: {some(game.overflow.run, 30)}"
        )
    if game.complete:
        draft.notes.append(f"The net is safe. Reachable markings: {game.markings}.")
    else:
        draft.warnings.append(
            f"Whether the net is safe was not decided: the search stopped at its bound, after {game.markings:,} "
            "markings. A firing that would put a second token on a place is blocked in this model."
        )
