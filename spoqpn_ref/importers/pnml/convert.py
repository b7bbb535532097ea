"""A safe place/transition net as a model with the same markings."""

from collections.abc import Sequence
from pathlib import Path

from ...errors import InputError
from ...language.labels import SILENT
from ...language.wording import count
from ..draft import Draft, Step
from ..names import Namer, changes, identifiers, labels, some
from ..reachability import TokenGame, pose_first_question
from .options import Directory, check_secret, translate_secret
from .reader import Net, read_net

_NO_SECRET = (
    'Fill in the secret: a condition on places and on what has fired, such as "p and not q", "marking(p, q)" or '
    '"fired(t)". While it is false, there is nothing to reveal.'
)


def import_pnml(path: Path, secret: str | None = None, silent: Sequence[str] = ()) -> Draft:
    net = read_net(path)
    places = identifiers([place.name for place in net.places], "p")
    names = identifiers([transition.name for transition in net.transitions], "t")
    place_of = {place.id: name for place, name in zip(net.places, places, strict=True)}
    transitions = Directory("transition", net.transitions, names)
    hidden = {name for text in silent for name in transitions.find(text, "--silent")}

    draft = Draft(net.name or path.stem, list(places), [place_of[p.id] for p in net.places if p.marked], [], "false")
    draft.notes.append(
        f"Imported from {path.name}: {count(len(places), 'place')} and {count(len(names), 'transition')}."
    )
    draft.renamed += changes("place", zip((place.name for place in net.places), places, strict=True))
    draft.renamed += changes("transition", zip((t.name for t in net.transitions), names, strict=True))
    if not draft.marked:
        draft.warnings.append("No place is marked at the start: fill in `marked`.")
    if net.timed:
        draft.warnings.append("Times, rates and priorities are left out: any enabled transition may fire.")
    _add_steps(draft, net, names, place_of, hidden)

    if secret is None:
        draft.comments["secret"] = _NO_SECRET
    else:
        helpers = draft.places[len(places) :]
        draft.secret = translate_secret(secret, Directory("place", net.places, places), transitions, helpers)
        check_secret(draft)

    game = TokenGame(draft, capped=[place_of[place.id] for place in net.places if place.capped])
    _require_safe(path, draft, game)
    pose_first_question(draft, game)
    return draft


def _add_steps(draft: Draft, net: Net, names: list[str], place_of: dict[str, str], hidden: set[str]) -> None:
    named = list(zip(names, net.transitions, strict=True))
    visible = {name: t.label for name, t in named if not t.invisible and name not in hidden}
    label_of = labels(visible.values())
    draft.renamed += changes("label", label_of.items())
    for label in sorted(SILENT & label_of.keys()):
        draft.warnings.append(
            f'The file does not mark "{label}" as invisible, so the attacker sees it, as {label_of[label]}. '
            f"To hide it, import with --silent {label}."
        )
    namer = Namer(draft.places)
    for name, transition in named:
        consumes = tuple(place_of[key] for key in transition.inputs)
        produces = tuple(place_of[key] for key in transition.outputs)
        if not consumes:
            helper = namer.fresh(f"{name}_ready")
            consumes, produces = (helper,), (helper, *produces)
            draft.places.append(helper)
            draft.marked.append(helper)
            draft.warnings.append(f"{name} has no input place, so it is given {helper}, which is always marked.")
        draft.steps.append(Step(name, consumes, produces, label_of[visible[name]] if name in visible else ""))


def _require_safe(path: Path, draft: Draft, game: TokenGame) -> None:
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
