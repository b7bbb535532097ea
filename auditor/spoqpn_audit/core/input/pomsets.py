"""Labelled partial orders, and their exact isomorphism.

A *colouring* gives each event a number, and a map *respects* two colourings if it keeps each event's colour. All the
speed rests on one fact: a new colour is a function of labels, order and old colours, never of how events are numbered.
So an isomorphism that respects two colourings also respects their refinements, whatever the hashes are.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from ..budget import kept, spend
from ..errors import limit, require

SILENT = ("", "tau", "τ")


def is_label(text: str) -> bool:
    """Whether a text can be the label of an event."""
    return text not in SILENT and ("_" + text.replace(".", "_")).isidentifier()


class Pomset:
    """Events in an order that respects causality; `order` has the covering pairs."""

    def __init__(self, labels: Sequence[str], order: Iterable[tuple[int, int]]) -> None:
        self.labels, self.order = labels, set(order)
        self.size = len(labels) + len(self.order)
        self.below: list[list[int]] = [[] for _ in labels]
        self.above: list[list[int]] = [[] for _ in labels]
        for i, j in sorted(self.order):
            self.below[j].append(i)
            self.above[i].append(j)
        kept(vars(self), "observations")

    def refined(self, colours: list[int]) -> list[int]:
        """Spreads colours up and down until no class splits. A clash of hashes can only cost time."""
        colours, classes = list(colours), 0
        while classes < (classes := len(set(colours))) < len(colours):
            spend(2 * self.size, "isomorphisms")
            for i, below in enumerate(self.below):
                colours[i] = hash((colours[i], *sorted([colours[k] for k in below])))
            for i in reversed(range(len(colours))):
                colours[i] = hash((colours[i], *sorted([colours[k] for k in self.above[i]])))
        return colours

    @cached_property
    def colours(self) -> list[int]:
        """The colouring by labels, refined."""
        return self.refined([hash(label) for label in self.labels])

    def singled_out(self, colours: list[int], event: int) -> list[int]:
        """The colouring in which one event has a colour of its own, refined."""
        return self.refined([hash((colour, i == event)) for i, colour in enumerate(colours)])


def is_isomorphism(a: Pomset, b: Pomset, image: dict[int, int]) -> bool:
    """Whether this bijection keeps labels and order."""
    same_labels = all(a.labels[i] == b.labels[j] for i, j in image.items())
    return same_labels and {(image[i], image[j]) for i, j in a.order} == b.order


def by_colour(colours: list[int]) -> list[int]:
    """The events, sorted by their colours."""
    return sorted(range(len(colours)), key=colours.__getitem__)


def narrower(a: Pomset, ours: list[int], b: Pomset, theirs: list[int]) -> Iterator[tuple[list[int], list[int]]]:
    """Takes one event that shares its colour, if there is any, and singles it out with each possible image in turn."""
    sizes = Counter(ours)
    shared = [(sizes[colour], event) for event, colour in enumerate(ours) if sizes[colour] > 1]
    if shared:
        _, event = min(shared)
        # Swapping two events with the same label and neighbours is an automorphism, so one of them stands for both.
        candidates = (j for j, colour in enumerate(theirs) if colour == ours[event])
        images = {(b.labels[j], tuple(b.below[j]), tuple(b.above[j])): j for j in candidates}
        fixed = a.singled_out(ours, event)
        for image in images.values():
            yield fixed, b.singled_out(theirs, image)


def isomorphic(a: Pomset, b: Pomset) -> bool:
    """Whether two pomsets are isomorphic.

    It says yes only for a map that it has checked. A false no would drop a node silently, so here is why there is none.
    If there is an isomorphism, then one respects a pair of colourings that is still to be tried. That holds for the
    first pair. When such a pair is tried, its colours match. Either they are all different: then just one map respects
    them, and it is checked. Or an isomorphism respects one of the `narrower` pairs, which take its place.
    """
    to_try, steps = [iter([(a.colours, b.colours)])], 0
    while to_try:
        pair = next(to_try[-1], None)
        if pair is None:
            to_try.pop()
            continue
        ours, theirs = pair
        steps += a.size
        limit(steps, "steps of an isomorphism test")
        spend(a.size, "isomorphisms")
        if sorted(ours) == sorted(theirs):
            if is_isomorphism(a, b, dict(zip(by_colour(ours), by_colour(theirs), strict=True))):
                return True
            to_try.append(narrower(a, ours, b, theirs))
    return False


class Catalogue:
    """Pomsets, to be found again up to isomorphism. Isomorphic ones have the same sum of colours."""

    def __init__(self, pomsets: Iterable[Pomset]) -> None:
        self.pomsets = list(pomsets)
        self.buckets: dict[int, list[int]] = {}
        for i, pomset in enumerate(self.pomsets):
            self.buckets.setdefault(sum(pomset.colours), []).append(i)

    def find(self, pomset: Pomset) -> int | None:
        """The index of the first that is isomorphic to this one."""
        bucket = self.buckets.get(sum(pomset.colours), ())
        return next((i for i in bucket if self.pomsets[i] is pomset or isomorphic(self.pomsets[i], pomset)), None)

    def distinct(self) -> bool:
        """Whether no two are isomorphic."""
        return all(self.find(pomset) == i for i, pomset in enumerate(self.pomsets))

    def covers(self, other: "Catalogue") -> bool:
        """Whether each pomset of the other is here too."""
        return all(self.find(pomset) is not None for pomset in other.pomsets)


def covering(size: int, pairs: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The sorted pairs that no others imply, in a relation whose pairs all ascend."""
    limit(size, "events in an observation")
    earlier, covers = [0] * size, []
    for j, negated in sorted((j, -i) for i, j in pairs):
        i = -negated
        if not earlier[j] >> i & 1:
            earlier[j] |= earlier[i] | 1 << i
            covers.append((i, j))
    return sorted(covers)


def read_pomset(value: dict[str, Any], obligation: str, where: str) -> Pomset:
    """Reads a pomset as a bundle writes it, with its covering pairs sorted."""
    labels, order = value["events"], list(value["order"])
    require(all(map(is_label, labels)), obligation, where, "an event has no valid label")
    require(all(i < j < len(labels) for i, j in order), obligation, where, "a pair is not two events, ascending")
    require(order == covering(len(labels), order), obligation, where, "the order is not the sorted covering pairs")
    return Pomset(labels, order)
