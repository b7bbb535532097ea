"""The place/transition net in a PNML document. What a safe net cannot say is refused by name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from xml.etree.ElementTree import Element

from ...errors import InputError
from ...language.wording import printable
from ..names import identifiers, some, tidy
from .document import describe, label, read_document
from .kinds import ARC_TAGS, is_exclusive, is_invisible, is_timed, require_plain, require_unguarded
from .tokens import Tokens, coloured, holds_one_at_most

_COLOURED_TYPE = re.compile("symmetric|highlevel|hlpn|colou?red", re.IGNORECASE)
_COLOURED_TAGS = frozenset(("hlinitialmarking", "hlinscription"))
_MAX_ALTERNATIVES = 10_000  # of one XOR transition


@dataclass
class PnmlNode:
    """What a place and a transition have in common: the texts by which an option may name them."""

    id: str
    name: str  # the file's, or else its id
    label: str  # what a transition shows unless it is silent
    identifier: str = field(default="", kw_only=True)  # its name in the model


@dataclass
class PnmlPlace(PnmlNode):
    marked: bool
    capped: bool  # it has capacity 1


@dataclass
class PnmlTransition(PnmlNode):
    invisible: bool
    unnamed: bool  # its name is empty, or it has none where others have
    exclusive: bool  # XOR
    inputs: list[str] = field(default_factory=list)  # the places' identifiers
    outputs: list[str] = field(default_factory=list)


def read_net(path: Path, *, with_marking: bool) -> "PnmlNet":
    """Reads the file's one net. Without `with_marking`, no place is marked."""
    root = read_document(path)
    try:
        return PnmlNet(_only_net(root), with_marking)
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


class PnmlNet:
    """The `places` and `transitions` of a <net>. It is `timed` if it has times, rates or priorities."""

    def __init__(self, net: Element, with_marking: bool) -> None:
        self._with_marking = with_marking
        self._nodes: dict[str, PnmlNode] = {}
        self._references: dict[str, str] = {}
        self._tokens = Tokens()
        self._has_names = any(label(transition, "name") for transition in net.iter("transition"))
        # WoPeD refines a transition by a page of the same id, which holds a net and repeats the places around it.
        refined = {page.get("id") for page in net.iter("page") if page.find("net/transition") is not None}
        self._repeated = {place for page in net.iter("page") for place in page.findall("net/place")}

        elements = list(_contents(net))
        for element in sorted(elements, key=self._repeated.__contains__):
            self._declare(element)
        self.places = [node for node in self._nodes.values() if isinstance(node, PnmlPlace)]
        _identify(self.places, "p")
        for element in elements:
            if element.tag in ARC_TAGS or {"source", "target"} <= element.attrib.keys():
                self._connect(element)
        if not self.places:
            raise InputError("the net has no places")
        transitions = [n for n in self._nodes.values() if isinstance(n, PnmlTransition) and n.id not in refined]
        self.transitions = [each for node in transitions for each in _alternatives(node)]
        _identify(self.transitions, "t")
        self.name = label(net, "name")
        self.timed = is_timed(elements)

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

    def _place(self, key: str, element: Element) -> PnmlPlace:
        """Reads a place, which may hold one token at most."""
        tokens = self._tokens.marking(element) if self._with_marking else 0
        if tokens > 1:
            raise InputError(
                f"{describe(element)} has an initial marking of {tokens} tokens; a safe net has at most 1. "
                "--marked replaces the marking"
            )
        name = label(element, "name") or tidy(key)
        return PnmlPlace(key, name, name, tokens == 1, holds_one_at_most(element))

    def _transition(self, key: str, element: Element) -> PnmlTransition:
        """Reads a transition, as yet without its arcs."""
        require_unguarded(element)
        name = label(element, "name")
        shown = label(element, "label") or name
        unnamed = not shown and (self._has_names or "name" in element.attrib or element.find("name") is not None)
        invisible, exclusive = is_invisible(element), is_exclusive(element)
        return PnmlTransition(key, name or tidy(key), shown or tidy(key), invisible, unnamed, exclusive)

    def _connect(self, arc: Element) -> None:
        """Adds an arc to its transition's inputs or outputs."""
        require_plain(arc)
        weight = self._tokens.weight(arc)
        if weight > 1:
            raise InputError(f"{describe(arc)} has weight {weight}; an arc weight above 1 cannot be imported")
        match self._node(arc, "source"), self._node(arc, "target"):
            case PnmlPlace() as place, PnmlTransition(inputs=side):
                pass
            case PnmlTransition(outputs=side), PnmlPlace() as place:
                pass
            case _:
                raise InputError(f"{describe(arc)} does not join a place and a transition")
        if weight and place.identifier in side:
            raise InputError(f"{describe(arc)} is there twice, which is an arc weight of 2 and cannot be imported")
        if weight:
            side.append(place.identifier)

    def _node(self, arc: Element, end: str) -> PnmlNode:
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


def _contents(net: Element) -> Iterator[Element]:
    """What the pages hold, in the file's order. Places under <finalmarkings> or <toolspecific> are not nodes."""
    pending = [net]
    while pending:
        element = pending.pop()
        if element.tag in ("net", "page"):
            pending += reversed(element)
        elif any(child.tag in _COLOURED_TAGS for child in element):
            raise coloured(f"{describe(element)} has a high-level marking or inscription")
        else:
            yield element


def _identify(nodes: Sequence[PnmlNode], prefix: str) -> None:
    """Gives the nodes of one kind their names in the model."""
    for node, identifier in zip(nodes, identifiers([node.name for node in nodes], prefix), strict=True):
        node.identifier = identifier


def _alternatives(transition: PnmlTransition) -> list[PnmlTransition]:
    """The transition itself or, for an XOR, an ordinary one for each pair of an input and an output."""
    if not transition.exclusive:
        return [transition]
    inputs, outputs = ([[key] for key in side] or [[]] for side in (transition.inputs, transition.outputs))
    if len(inputs) * len(outputs) > _MAX_ALTERNATIVES:
        raise InputError(f'the XOR transition "{transition.name}" has more than {_MAX_ALTERNATIVES:,} alternatives')
    return [replace(transition, inputs=source, outputs=target) for source in inputs for target in outputs]
