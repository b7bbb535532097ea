"""An observation as a Hasse diagram."""

from collections import Counter

from ..language.wording import count
from ..model.pomset import Pomset
from ..model.question import Observer
from ..terminal import phrases
from . import layout
from .markup import Markup, figure, note

_UNFOLDED = 8  # events; with more, a chain of one label becomes one box
_BOXES = 40
_ARROWS = 120


def hasse(pomset: Pomset, observer: Observer) -> Markup:
    """The picture of an observation's order."""
    if not pomset.events:
        return note("The attacker sees no event.")
    box = _boxes(pomset)
    sizes = Counter(box)
    position = {first: i for i, first in enumerate(sizes)}
    arrows = [(position[box[a]], position[box[b]]) for a, b in pomset.order if box[a] != box[b]]
    if len(sizes) > _BOXES or len(arrows) > _ARROWS:
        return note(f"Left out: the Hasse diagram, which has {count(len(pomset.events), 'event')}.")
    texts = [phrases.clip(pomset.events[first], 36) + (f" × {n:,}" if n > 1 else "") for first, n in sizes.items()]
    nodes = [layout.DrawnNode("box", "event", [(text, "")]) for text in texts]
    folded = " × n is a chain of n events." if len(sizes) < len(box) else ""
    order = "in sequence" if observer == "log" else "in causal order. Events that no path joins are concurrent"
    return figure(
        layout.draw("Hasse diagram of the observation", nodes, arrows, "LR"),
        f"What the attacker sees, {order}.{folded}",
    )


def _boxes(pomset: Pomset) -> list[int]:
    """For each event, the first event of its box."""
    box = list(range(len(pomset.events)))
    if len(box) > _UNFOLDED:
        leaving, entering = Counter(a for a, _ in pomset.order), Counter(b for _, b in pomset.order)
        for a, b in pomset.order:
            if pomset.events[a] == pomset.events[b] and leaving[a] == entering[b] == 1:
                box[b] = box[a]
    return box
