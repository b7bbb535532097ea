"""The place/transition net in a PNML document. What a safe net cannot say is refused by name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from xml.etree.ElementTree import Element

from ...errors import InputError
from ...language.wording import printable
from ..names import some, tidy
from .document import describe, label, read_document
from .kinds import ARC_TAGS, is_exclusive, is_invisible, is_timed, require_plain, require_unguarded
from .tokens import Tokens, coloured, holds_one_at_most

_COLOURED_TYPE = re.compile("symmetric|highlevel|hlpn|colou?red", re.IGNORECASE)
_COLOURED_TAGS = frozenset(("hlinitialmarking", "hlinscription"))
_MAX_ALTERNATIVES = 10_000  # of one XOR transition


@dataclass
class Place:
    id: str
    name: str
    marked: bool
    capped: bool  # it has capacity 1


@dataclass
class Transition:
    id: str
    name: str
    label: str
    invisible: bool
    unnamed: bool  # its name is empty, or it has none where others have
    exclusive: bool  # XOR
    inputs: list[str] = field(default_factory=list)  # ids
    outputs: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Net:
    name: str
    places: list[Place]
    transitions: list[Transition]
    timed: bool  # it has times, rates or priorities, which are left out


def read_net(path: Path, *, with_marking: bool = True) -> Net:
    """Reads the file's one net. Without `with_marking`, no place is marked."""
    root = read_document(path)
    try:
        return _Reader(_only_net(root), with_marking).net()
    except InputError as error:
        raise InputError(f"{path}: {printable(str(error))}") from error


def _only_net(root: Element) -> Element:
    """The document's one net, which must not be coloured."""
    nets = [root] if root.tag == "net" else root.findall("net") or root.findall("module/net")
    if not nets:
        raise InputError(f"is not PNML: <{root.tag}> holds no <net>")
    if len(nets) > 1:
        names = some([net.get("id", "one without an id") for net in nets])
        raise InputError(f"holds {len(nets)} nets ({names}); save the one to import in a file of its own")
    if _COLOURED_TYPE.search(nets[0].get("type", "").rstrip("/").rpartition("/")[2]):
        raise coloured(f"its type is {nets[0].get('type')}")
    return nets[0]


class _Reader:
    def __init__(self, net: Element, with_marking: bool) -> None:
        self._net = net
        self._with_marking = with_marking
        self._nodes: dict[str, Place | Transition] = {}
        self._references: dict[str, str] = {}
        self._tokens = Tokens()
        self._has_names = any(label(transition, "name") for transition in net.iter("transition"))
        # WoPeD refines a transition by a page of the same id, which holds a net and repeats the places around it.
        self._refined = {page.get("id") for page in net.iter("page") if page.find("net/transition") is not None}
        self._repeated = {place for page in net.iter("page") for place in page.findall("net/place")}

    def net(self) -> Net:
        elements = list(self._contents())
        for element in sorted(elements, key=self._repeated.__contains__):
            self._declare(element)
        for element in elements:
            if element.tag in ARC_TAGS or {"source", "target"} <= element.attrib.keys():
                self._connect(element)
        places = [node for node in self._nodes.values() if isinstance(node, Place)]
        transitions = [n for n in self._nodes.values() if isinstance(n, Transition) and n.id not in self._refined]
        if not places:
            raise InputError("the net has no places")
        return Net(
            label(self._net, "name"), places, [a for t in transitions for a in _alternatives(t)], is_timed(elements)
        )

    def _contents(self) -> Iterator[Element]:
        """What the pages hold, in the file's order. Places under <finalmarkings> or <toolspecific> are not nodes."""
        pending = [self._net]
        while pending:
            element = pending.pop()
            if element.tag in ("net", "page"):
                pending += reversed(element)
            elif any(child.tag in _COLOURED_TAGS for child in element):
                raise coloured(f"{describe(element)} has a high-level marking or inscription")
            else:
                yield element

    def _declare(self, element: Element) -> None:
        """Takes note of a place, a transition or a reference to one."""
        if element.tag not in ("place", "transition", "referenceplace", "referencetransition"):
            return
        key = element.get("id", "").strip()
        if not key:
            raise InputError(f"{describe(element)} has no id")
        if key in self._nodes or key in self._references:
            if element in self._repeated:
                return
            raise InputError(f'two nodes have the id "{key}"')
        if element.tag == "place":
            self._nodes[key] = self._place(key, element)
        elif element.tag == "transition":
            self._nodes[key] = self._transition(key, element)
        else:
            self._references[key] = element.get("ref", "").strip()

    def _place(self, key: str, element: Element) -> Place:
        tokens = self._tokens.marking(element) if self._with_marking else 0
        if tokens > 1:
            raise InputError(
                f"{describe(element)} has an initial marking of {tokens} tokens; a safe net has at most 1. "
                "--marked replaces the marking"
            )
        return Place(key, label(element, "name") or tidy(key), tokens == 1, holds_one_at_most(element))

    def _transition(self, key: str, element: Element) -> Transition:
        require_unguarded(element)
        name = label(element, "name")
        shown = label(element, "label") or name
        unnamed = not shown and (self._has_names or "name" in element.attrib or element.find("name") is not None)
        return Transition(
            key, name or tidy(key), shown or tidy(key), is_invisible(element), unnamed, is_exclusive(element)
        )

    def _connect(self, arc: Element) -> None:
        """Adds an arc to its transition's inputs or outputs."""
        require_plain(arc)
        weight = self._tokens.weight(arc)
        if weight > 1:
            raise InputError(f"{describe(arc)} has weight {weight}; an arc weight above 1 cannot be imported")
        match self._node(arc, "source"), self._node(arc, "target"):
            case Place() as place, Transition(inputs=side):
                pass
            case Transition(outputs=side), Place() as place:
                pass
            case _:
                raise InputError(f"{describe(arc)} does not join a place and a transition")
        if weight and place.id in side:
            raise InputError(f"{describe(arc)} is there twice, which is an arc weight of 2 and cannot be imported")
        if weight:
            side.append(place.id)

    def _node(self, arc: Element, end: str) -> Place | Transition:
        """The node at an arc's source or target, through any references."""
        key = arc.get(end, "").strip()
        passed: set[str] = set()
        while key in self._references:
            if key in passed:
                raise InputError(f'the reference node "{key}" refers to itself, directly or through others')
            passed.add(key)
            key = self._references[key]
        if key not in self._nodes:
            raise InputError(f'{describe(arc)}: no place or transition has the id "{key}"')
        self._references.update(dict.fromkeys(passed, key))
        return self._nodes[key]


def _alternatives(transition: Transition) -> list[Transition]:
    """The transition itself or, for an XOR, an ordinary one for each pair of an input and an output."""
    if not transition.exclusive:
        return [transition]
    inputs, outputs = ([[key] for key in side] or [[]] for side in (transition.inputs, transition.outputs))
    if len(inputs) * len(outputs) > _MAX_ALTERNATIVES:
        raise InputError(f'the XOR transition "{transition.name}" has more than {_MAX_ALTERNATIVES:,} alternatives')
    return [replace(transition, inputs=source, outputs=target) for source in inputs for target in outputs]
