"""The place/transition net in a PNML document. What a safe net cannot say is refused by name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import Element

from ...errors import InputError
from ...language.wording import printable
from ..names import some, tidy
from .document import label, read_document

_COLOURED_TYPE = re.compile("symmetric|highlevel|hlpn|colou?red", re.IGNORECASE)
_COLOURED_TAGS = frozenset(("hlinitialmarking", "hlinscription"))
_ARC_TAGS = frozenset(("arc", "inputarc", "outputarc"))
_PLAIN_ARCS = frozenset(("", "normal", "regular", "ordinary", "standard", "default", "timed", "input", "output"))
_SPECIAL_ARCS = {"inhib": "an inhibitor", "reset": "a reset", "read": "a read", "test": "a read"}
_COUNT = re.compile(r"\+?0*([0-9]{1,18})(?:\.0*)?")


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
    inputs: list[str] = field(default_factory=list)  # ids
    outputs: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Net:
    name: str
    places: list[Place]
    transitions: list[Transition]
    timed: bool  # it has times, rates or priorities, which are left out


def read_net(path: Path) -> Net:
    root = read_document(path)
    try:
        return _Reader(_only_net(root)).net()
    except InputError as error:
        raise InputError(f"{path}: {printable(str(error))}") from error


def _only_net(root: Element) -> Element:
    nets = [root] if root.tag == "net" else root.findall("net") or root.findall("module/net")
    if not nets:
        raise InputError(f"is not PNML: <{root.tag}> holds no <net>")
    if len(nets) > 1:
        names = some([net.get("id", "one without an id") for net in nets])
        raise InputError(f"holds {len(nets)} nets ({names}); save the one to import in a file of its own")
    if _COLOURED_TYPE.search(nets[0].get("type", "").rstrip("/").rpartition("/")[2]):
        raise _coloured(f"its type is {nets[0].get('type')}")
    return nets[0]


class _Reader:
    def __init__(self, net: Element) -> None:
        self._net = net
        self._nodes: dict[str, Place | Transition] = {}
        self._references: dict[str, str] = {}
        self._token_class = ""
        # WoPeD refines a transition by a page of the same id, which holds a net and repeats the places around it.
        self._refined = {page.get("id") for page in net.iter("page") if page.find("net/transition") is not None}
        self._repeated = {place for page in net.iter("page") for place in page.findall("net/place")}

    def net(self) -> Net:
        elements = list(self._contents())
        for element in sorted(elements, key=self._repeated.__contains__):
            self._declare(element)
        for element in elements:
            if element.tag in _ARC_TAGS or {"source", "target"} <= element.attrib.keys():
                self._connect(element)
        places = [node for node in self._nodes.values() if isinstance(node, Place)]
        transitions = [n for n in self._nodes.values() if isinstance(n, Transition) and n.id not in self._refined]
        if not places:
            raise InputError("the net has no places")
        return Net(label(self._net, "name"), places, transitions, _is_timed(elements))

    def _contents(self) -> Iterator[Element]:
        """What the pages hold, in the file's order. Places under <finalmarkings> or <toolspecific> are not nodes."""
        pending = [self._net]
        while pending:
            element = pending.pop()
            if element.tag in ("net", "page"):
                pending += reversed(element)
            elif any(child.tag in _COLOURED_TAGS for child in element):
                raise _coloured(f"{_describe(element)} has a high-level marking or inscription")
            else:
                yield element

    def _declare(self, element: Element) -> None:
        if element.tag not in ("place", "transition", "referenceplace", "referencetransition"):
            return
        key = element.get("id", "").strip()
        if not key:
            raise InputError(f"{_describe(element)} has no id")
        if key in self._nodes or key in self._references:
            if element in self._repeated:
                return
            raise InputError(f'two nodes have the id "{key}"')
        if element.tag == "place":
            self._nodes[key] = self._place(key, element)
        elif element.tag == "transition":
            self._nodes[key] = _transition(key, element)
        else:
            self._references[key] = element.get("ref", "").strip()

    def _place(self, key: str, element: Element) -> Place:
        tokens = self._count(element, "initialmarking", "initial marking", default=0)
        if tokens > 1:
            raise InputError(
                f"{_describe(element)} has an initial marking of {tokens} tokens; a safe net has at most 1"
            )
        capacity = _COUNT.fullmatch(label(element, "capacity"))
        return Place(key, label(element, "name") or tidy(key), tokens == 1, bool(capacity and capacity[1] == "1"))

    def _connect(self, arc: Element) -> None:
        _require_plain(arc)
        weight = self._count(arc, _weight_key(arc), "weight", default=1)
        if weight > 1:
            raise InputError(f"{_describe(arc)} has weight {weight}; an arc weight above 1 cannot be imported")
        match self._node(arc, "source"), self._node(arc, "target"):
            case Place() as place, Transition(inputs=side):
                pass
            case Transition(outputs=side), Place() as place:
                pass
            case _:
                raise InputError(f"{_describe(arc)} does not join a place and a transition")
        if weight and place.id in side:
            raise InputError(f"{_describe(arc)} is there twice, which is an arc weight of 2 and cannot be imported")
        if weight:
            side.append(place.id)

    def _node(self, arc: Element, end: str) -> Place | Transition:
        key = arc.get(end, "").strip()
        passed: set[str] = set()
        while key in self._references:
            if key in passed:
                raise InputError(f'the reference node "{key}" refers to itself, directly or through others')
            passed.add(key)
            key = self._references[key]
        if key not in self._nodes:
            raise InputError(f'{_describe(arc)}: no place or transition has the id "{key}"')
        self._references.update(dict.fromkeys(passed, key))
        return self._nodes[key]

    def _count(self, element: Element, key: str, what: str, default: int) -> int:
        """A number, or PIPE's list of token classes and numbers: `Default,1,Red,0`."""
        text = label(element, key)
        if not text:
            return default
        parts = [part.strip() for part in text.split(",")] if "," in text else ["", text]
        total = 0
        for token_class, number in zip(parts[::2], [*parts[1::2], ""], strict=False):
            count = _COUNT.fullmatch(number)
            if not count or token_class.isdigit():
                raise InputError(f'{_describe(element)}: its {what} "{text[:40]}" is not a whole number of tokens')
            if token_class and int(count[1]):
                self._token_class = self._token_class or token_class
                if token_class != self._token_class:
                    raise _coloured(f"it uses the token classes {self._token_class} and {token_class}")
            total += int(count[1])
        return total


def _transition(key: str, element: Element) -> Transition:
    guard = label(element, "guard") or label(element, "condition")
    if guard.lower() not in ("", "true"):
        raise InputError(f'{_describe(element)} has the guard "{guard}"; data and colours cannot be imported')
    invisible = label(element, "invisible").lower() == "true" or any(
        "$invisible$" in tool.get("activity", "")
        or tool.findtext("property[@key='invisible']", "").strip().lower() == "true"
        for tool in element.findall("toolspecific")
    )
    name = label(element, "name") or tidy(key)
    return Transition(key, name, label(element, "label") or name, invisible)


def _weight_key(arc: Element) -> str:
    """TAPAAL's own files keep a time interval in `inscription`; ProM shows the weight as the arc's name."""
    if label(arc, "weight") or label(arc, "inscription").startswith(("[", "(")):
        return "weight"
    from_prom = arc.find("toolspecific[@tool='ProM']") is not None
    return "name" if from_prom and not label(arc, "inscription") and label(arc, "name").isdigit() else "inscription"


def _require_plain(arc: Element) -> None:
    """Any kind that is not known to be the ordinary one is refused, wherever the tool wrote it."""
    kinds = [] if arc.tag in _ARC_TAGS else [arc.tag]
    for holder in (arc, *(inner for tool in arc.findall("toolspecific") for inner in tool.iter())):
        for key in ("type", "arctype", "kind"):
            stated = [label(holder, key).lower(), holder.get(key, "").strip().lower()]
            kinds += [kind for kind in stated if holder is arc or _special(kind)]
        for flag in ("inhibitor", "inhibitorarc", "reset", "resetarc"):
            if (flag in holder.attrib or holder.find(flag) is not None) and label(holder, flag) not in ("false", "0"):
                kinds.append(flag)
    for kind in kinds:
        if kind not in _PLAIN_ARCS:
            name = _special(kind) or f'a "{kind}"'
            raise InputError(f"{_describe(arc)} is {name} arc; only ordinary arcs can be imported")


def _special(kind: str) -> str | None:
    return next((name for stem, name in _SPECIAL_ARCS.items() if stem in kind), None)


def _is_timed(elements: list[Element]) -> bool:
    priorities = {label(element, "priority") for element in elements if element.tag == "transition"}
    return len(priorities) > 1 or any(
        element.find("delay") is not None
        or element.find("toolspecific[@tool='StochasticPetriNet']") is not None
        or label(element, "timed") == "true"
        or label(element, "type") == "timed"
        or label(element, "inscription").startswith(("[", "("))
        for element in elements
    )


def _describe(element: Element) -> str:
    if "source" in element.attrib or "target" in element.attrib:
        return f'the arc from "{element.get("source", "")}" to "{element.get("target", "")}"'
    name = label(element, "name") or element.get("id")
    return f'{element.tag} "{name}"' if name else f"a <{element.tag}>"


def _coloured(evidence: str) -> InputError:
    return InputError(f"is a coloured net ({evidence}); unfold it to a place/transition net first")
