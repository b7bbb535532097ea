"""How many tokens a marking or an inscription stands for. Only plain, black tokens are counted."""

import re
from xml.etree.ElementTree import Element

from ...errors import InputError
from .document import content, describe, label, stated

_COUNT = re.compile(r"\+?0*([0-9]{1,18})(?:\.0*)?")


class Tokens:
    """Counts the tokens of one net, which must all be of one class."""

    def __init__(self) -> None:
        self._class = ""  # the one of PIPE's token classes that the net uses

    def marking(self, place: Element) -> int:
        """A place's tokens at the start."""
        keys = [key for key in ("initialmarking", "marking", "tokens") if _has(place, key)]
        return self._count(place, keys[0], "initial marking", default=0) if keys else 0

    def weight(self, arc: Element) -> int:
        """An arc's weight. TAPAAL keeps a time interval in `inscription`, and ProM the weight in the arc's name."""
        keys = [key for key in ("weight", "multiplicity", "inscription") if _has(arc, key)]
        if has_interval(arc):
            keys.remove("inscription")
        from_prom = arc.find("toolspecific[@tool='ProM']") is not None
        if from_prom and not label(arc, "inscription") and label(arc, "name").isdigit():
            keys.append("name")
        return max((self._count(arc, key, "weight", default=1) for key in keys), default=1)

    def _count(self, node: Element, key: str, what: str, default: int) -> int:
        """Reads a number, SNAKES's tokens, or PIPE's list of token classes and numbers: `Default,1,Red,0`."""
        match [child for element in node.findall(key) for child in content(element)]:
            case [Element(tag="multiset") as multiset]:
                return sum(_multiplicity(node, item) for item in multiset)
            case [only] if _is_token(only) or only.tag == "variable":  # a variable can only be bound to a token
                return 1
        text = stated(node, key)
        if not text:
            return default
        parts = [part.strip() for part in text.split(",")] if "," in text else ["", text]
        total = 0
        for token_class, number in zip(parts[::2], [*parts[1::2], ""], strict=False):
            count = _COUNT.fullmatch(number)
            if not count or token_class.isdigit():
                raise InputError(f'{describe(node)}: its {what} "{text[:40]}" is not a whole number of tokens')
            if token_class and int(count[1]):
                self._class = self._class or token_class
                if token_class != self._class:
                    raise coloured(f"it uses the token classes {self._class} and {token_class}")
            total += int(count[1])
        return total


def holds_one_at_most(place: Element) -> bool:
    """Whether the place has the capacity 1."""
    capacity = _COUNT.fullmatch(label(place, "capacity"))
    return bool(capacity and capacity[1] == "1")


def has_interval(arc: Element) -> bool:
    """Whether the arc's inscription is one of TAPAAL's time intervals, and so no weight."""
    return label(arc, "inscription").startswith(("[", "("))


def coloured(evidence: str) -> InputError:
    """The refusal of a coloured net."""
    return InputError(f"is a coloured net ({evidence}); unfold it to a place/transition net first")


def _has(node: Element, key: str) -> bool:
    return key in node.attrib or node.find(key) is not None


def _is_token(element: Element) -> bool:
    """Whether the element is SNAKES's plain token, `<value><token/></value>`."""
    return [inner.tag for inner in element.iter()] == ["value", "token"] and not "".join(element.itertext()).strip()


def _multiplicity(node: Element, item: Element) -> int:
    """The number of plain tokens in an item of SNAKES's multiset."""
    count = _COUNT.fullmatch(stated(item, "multiplicity"))
    if not (count and len(item) == 2 and any(map(_is_token, item))):
        raise coloured(f"the <multiset> of {describe(node)} holds something other than plain tokens")
    return int(count[1])
