"""The kinds of arcs and transitions. One that is not known to be ordinary is refused, wherever the tool wrote it."""

from xml.etree.ElementTree import Element

from ...errors import InputError
from .document import content, describe, flag, label, stated
from .tokens import has_interval

ARC_TAGS = frozenset(("arc", "inputarc", "outputarc"))

_ORDINARY = frozenset(("", "normal", "regular", "ordinary", "standard", "default"))
_PLAIN_ARCS = _ORDINARY | {"timed", "input", "output"}
_SPECIAL_ARCS = {"inhib": "an inhibitor", "reset": "a reset", "flush": "a reset", "read": "a read", "test": "a read"}
_TIMED = frozenset(("timed", "immediate", "exponential", "deterministic", "stochastic"))
_SILENT = ("invisible", "silent")


def require_plain(arc: Element) -> None:
    """Refuses an arc of any kind but the ordinary one."""
    kinds = [] if arc.tag in ARC_TAGS else [arc.tag]
    annotations = [inner for inscription in arc.findall("inscription") for inner in content(inscription)]
    kinds += [inner.tag for inner in annotations if _special(inner.tag)]
    kinds += [stated(arc, key).lower() for key in ("type", "arctype", "kind")]
    for holder in (arc, *(inner for tool in arc.iterfind(".//toolspecific") for inner in tool.iter())):
        for key in ("type", "arctype", "kind"):
            kinds += filter(_special, (label(holder, key).lower(), holder.get(key, "").lower()))
        kinds += [key for key in ("inhibitor", "inhibitorarc", "reset", "resetarc") if flag(holder, key)]
    for kind in kinds:
        if kind not in _PLAIN_ARCS:
            name = _special(kind) or f'a "{kind}"'
            raise InputError(f"{describe(arc)} is {name} arc; only ordinary arcs can be imported")


def is_exclusive(transition: Element) -> bool:
    """Whether it is Yasper's XOR, which takes from one of its inputs and gives to one of its outputs."""
    kind = stated(transition, "type").lower()
    if kind not in (*_ORDINARY, *_TIMED, *_SILENT, "and", "xor"):
        raise InputError(f'{describe(transition)} has the type "{kind}"; only AND and XOR transitions can be imported')
    return kind == "xor"


def require_unguarded(transition: Element) -> None:
    """Refuses a transition with a guard on data."""
    for guard in stated(transition, "guard"), stated(transition, "condition"):
        if guard.lower() not in ("", "true"):
            raise InputError(f'{describe(transition)} has the guard "{guard}"; data and colours cannot be imported')


def is_invisible(transition: Element) -> bool:
    """Whether the file marks the transition as silent, in any tool's way."""
    tools = transition.findall("toolspecific")
    return (
        stated(transition, "type").lower() in _SILENT
        or any(flag(holder, key) for holder in (transition, *tools) for key in _SILENT)
        or any("$invisible$" in tool.get("activity", "") for tool in tools)
        or any(tool.findtext("property[@key='invisible']", "").strip().lower() == "true" for tool in tools)
    )


def is_timed(elements: list[Element]) -> bool:
    """Whether the net has times, rates or differing priorities."""
    priorities = {label(element, "priority") for element in elements if element.tag == "transition"}
    return len(priorities) > 1 or any(
        element.find("delay") is not None
        or element.find("toolspecific[@tool='StochasticPetriNet']") is not None
        or label(element, "timed") == "true"
        or label(element, "type").lower() in _TIMED
        or has_interval(element)
        for element in elements
    )


def _special(kind: str) -> str | None:
    """What a message calls an arc of this kind, if it is a known special one."""
    return next((name for stem, name in _SPECIAL_ARCS.items() if stem in kind), None)
