"""The net, or the part of a large one that is nearest to the secret."""

from collections import defaultdict
from collections.abc import Iterator

from ..language.wording import count
from ..model.conditions import atoms, bits_in
from ..model.net import Model, Transition
from ..model.question import Question
from ..terminal import phrases
from . import layout
from .markup import Markup, figure, join, note, tag

_WHOLE = 150  # arcs; a net with more is drawn in part
_PART_ARCS = 70
_PART_TRANSITIONS = 12
_NAME = 30
_LEGEND = {
    "observable": "observable, with its label",
    "silent": "silent",
    "secret": "named by the secret, or writes one of its bits",
    "disabled": "disabled by the policy",
    "stopped": "never fires: the attacker reads before it",
}


def net(model: Model, question: Question) -> Markup:
    """The picture of the net, with its legend."""
    secret_places, secret_transitions = _secret_parts(model)
    drawn = _choose(model, secret_places, secret_transitions)
    used = {place for transition in drawn for place in _places(transition)}
    if len(drawn) == len(model.transitions) and len(model.places) <= _WHOLE:
        used = set(model.places)
    if not used:
        return note("Left out: the net, which is too large to draw.")
    # Graphviz ranks from the first nodes, so the marked places go on top.
    marked = set(model.marked)
    places = sorted((place for place in model.places if place in used), key=lambda place: place not in marked)
    nodes = [_place(place, place in marked, place in secret_places) for place in places]
    nodes += [_transition(model, question, each, each.name in secret_transitions) for each in drawn]
    number = {place: i for i, place in enumerate(places)}
    arcs = [(number[place], i) for i, each in enumerate(drawn, len(places)) for place in each.consumes]
    arcs += [(i, number[place]) for i, each in enumerate(drawn, len(places)) for place in each.produces]

    kinds = {kind for node in nodes for kind in node.classes.split(".")}
    legend = [tag("li", tag(f"i.{kind}"), meaning) for kind, meaning in _LEGEND.items() if kind in kinds]
    caption = "Ovals are places, and ● is a token at the start. Boxes are transitions"
    caption += ", with the qubits that they touch in brackets." if model.qubits else "."
    part = None
    if len(drawn) < len(model.transitions) or len(places) < len(model.places):
        missing = len(model.transitions) - len(drawn), len(model.places) - len(places)
        part = note(
            f"This is the part nearest to the secret. Left out: {count(missing[0], 'transition')} and "
            f"{count(missing[1], 'place')}."
        )
    return join(part, figure(layout.draw("The Petri net", nodes, arcs, "TB"), tag("ul.legend", legend), caption))


def _secret_parts(model: Model) -> tuple[set[str], set[str]]:
    """The places and the transitions that the secret names, or whose bits it reads."""
    named, bits = list(atoms(model.secret)), bits_in(model.secret)
    places = {name for atom in named if atom.kind in ("place", "marking") for name in atom.names}
    fired = {name for atom in named if atom.kind == "fired" for name in atom.names}
    return places, fired | {each.name for each in model.transitions if each.program.writes & bits}


def _places(transition: Transition) -> tuple[str, ...]:
    return transition.consumes + transition.produces


def _choose(model: Model, secret_places: set[str], secret_transitions: set[str]) -> list[Transition]:
    """The transitions to draw: all, or as many as fit around the secret."""
    if sum(len(_places(each)) for each in model.transitions) <= _WHOLE:
        return list(model.transitions)
    seeds = [t for t in model.transitions if t.name in secret_transitions or secret_places.intersection(_places(t))]
    chosen: set[str] = set()
    room = _PART_ARCS
    for transition in _outwards(model, seeds or list(model.transitions[:1])):
        if len(_places(transition)) <= room and len(chosen) < _PART_TRANSITIONS:
            chosen.add(transition.name)
            room -= len(_places(transition))
    return [each for each in model.transitions if each.name in chosen]


def _outwards(model: Model, seeds: list[Transition]) -> Iterator[Transition]:
    """Yields the transitions breadth first from the seeds, through shared places."""
    touching = defaultdict(list)
    for transition in model.transitions:
        for place in _places(transition):
            touching[place].append(transition)
    queue, seen = list(seeds), {each.name for each in seeds}
    for transition in queue:
        yield transition
        for neighbour in (each for place in _places(transition) for each in touching.pop(place, ())):
            if neighbour.name not in seen:
                seen.add(neighbour.name)
                queue.append(neighbour)


def _place(name: str, marked: bool, secret: bool) -> layout.DrawnNode:
    return layout.DrawnNode("ellipse", "secret" if secret else "", [("● " * marked + phrases.clip(name, _NAME), "")])


def _label(transition: Transition) -> str:
    """The alternatives that the transition can show; empty if it is always silent."""
    if transition.label.always_silent:
        return ""
    cases = transition.label.cases
    templates = [case.template for case in cases] + [""] * (cases[-1].condition is not True)
    return phrases.clip(" | ".join(dict.fromkeys(template or "τ" for template in templates)), 36)


def _transition(model: Model, question: Question, transition: Transition, secret: bool) -> layout.DrawnNode:
    """A transition's box, with its name, its label and its qubits."""
    shows, touched = _label(transition), transition.program.qubits
    kinds = ["observable" if shows else "silent", "secret" if secret else ""]
    if transition.name in question.never_fire:
        kinds.append("stopped" if transition.name in question.stop_before else "disabled")
    lines = [(phrases.clip(transition.name, _NAME), "name")]
    if shows:
        lines.append((f"“{shows}”", "label"))
    if qubits := [qubit for qubit in model.qubits if qubit in touched]:
        listed = " ".join(qubits if len(qubits) <= 6 else [*qubits[:4], f"+{len(qubits) - 4:,}"])
        lines.append((f"[{phrases.clip(listed, 40)}]", "faint"))
    return layout.DrawnNode("box", ".".join(kinds), lines)
