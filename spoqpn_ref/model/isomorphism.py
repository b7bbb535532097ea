"""Pomsets up to isomorphism."""

from collections import Counter
from collections.abc import Hashable, Iterator

from ..errors import LimitError
from ..limits import MAX_ISOMORPHISM_STEPS
from .pomset import Pomset


class Shapes:
    """Numbers the shapes of events. A shape is a label with the shapes of the events covered."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}

    def number(self, label: Hashable, covered: list[int]) -> int:
        """The number of the shape with this label over these shapes, in any order."""
        return self._numbers.setdefault((label, *sorted(covered)), len(self._numbers))

    def of(self, pomset: Pomset) -> list[int]:
        """The number of each event's shape."""
        shapes: list[int] = []
        for label, covered in zip(pomset.events, pomset.predecessors(), strict=True):
            shapes.append(self.number(label, [shapes[event] for event in covered]))
        return shapes


class Catalogue:
    """One representative for each class of isomorphic pomsets."""

    def __init__(self) -> None:
        self._shapes = Shapes()
        self._classes: dict[tuple[int, ...], list[Pomset]] = {}

    def representative(self, pomset: Pomset) -> Pomset:
        """The first pomset given that is isomorphic to this one."""
        shapes = self._shapes.of(pomset)
        candidates = self._classes.setdefault(tuple(sorted(shapes)), [])
        rigid = len(set(shapes)) == len(shapes)  # then the shapes alone fix the order
        for candidate in candidates:
            if rigid or isomorphic(candidate, pomset):
                return candidate
        candidates.append(pomset)
        return pomset


def isomorphic(a: Pomset, b: Pomset) -> bool:
    """Whether two pomsets are isomorphic. It refines colours, and pairs off events where that does not decide."""
    if a == b:
        return True
    if sorted(a.events) != sorted(b.events) or len(a.order) != len(b.order):
        return False
    pair = _SideBySide(a, b)
    attempts = [iter([pair.by_label])]
    for _ in range(MAX_ISOMORPHISM_STEPS):
        while attempts and (colours := next(attempts[-1], None)) is None:
            attempts.pop()
        if colours is None:
            return False
        colours = pair.refine(colours)
        if pair.balanced(colours):
            if pair.matches(colours):
                return True
            attempts.append(pair.pairings(colours))
    raise LimitError(
        f"comparing two observations of {len(a.events)} events took more than {MAX_ISOMORPHISM_STEPS:,} steps. "
        "Give concurrent events different labels, or ask about smaller observations"
    )


class _SideBySide:
    """Two pomsets of one size side by side: the events of the second follow those of the first."""

    def __init__(self, a: Pomset, b: Pomset) -> None:
        self.size = len(a.events)
        self.left_order = a.order
        self.right_order = {(i + self.size, j + self.size) for i, j in b.order}
        labels = Shapes()
        self.by_label = [labels.number(label, []) for label in a.events + b.events]
        self.below: list[list[int]] = [[] for _ in self.by_label]
        self.above: list[list[int]] = [[] for _ in self.by_label]
        for before, after in [*a.order, *sorted(self.right_order)]:
            self.below[after].append(before)
            self.above[before].append(after)

    def refine(self, colours: list[int]) -> list[int]:
        """Splits the colours by those of the neighbours until none splits. Sweeping both ways does a chain in one
        round.
        """
        colours, count = list(colours), 0
        events = range(len(colours))
        while count < len(set(colours)):
            count = len(set(colours))
            for sweep, neighbours in (events, self.below), (events[::-1], self.above):
                shapes = Shapes()
                for event in sweep:
                    colours[event] = shapes.number(colours[event], [colours[other] for other in neighbours[event]])
        return colours

    def balanced(self, colours: list[int]) -> bool:
        """Whether both pomsets have each colour equally often."""
        return sorted(colours[: self.size]) == sorted(colours[self.size :])

    def matches(self, colours: list[int]) -> bool:
        """Whether pairing the events of each colour in the order of their numbers keeps the order."""
        left = sorted(range(self.size), key=colours.__getitem__)
        right = sorted(range(self.size, 2 * self.size), key=colours.__getitem__)
        image = dict(zip(left, right, strict=True))
        return all((image[i], image[j]) in self.right_order for i, j in self.left_order)

    def pairings(self, colours: list[int]) -> Iterator[list[int]]:
        """Gives one undecided event, and each of its possible images in turn, a colour of their own."""
        undecided = [(count, colour) for colour, count in Counter(colours[: self.size]).items() if count > 1]
        if not undecided:
            return
        _, colour = min(undecided)
        event = colours.index(colour)
        images = {  # events with the same neighbours are interchangeable
            (tuple(self.below[other]), tuple(self.above[other])): other
            for other in range(self.size, 2 * self.size)
            if colours[other] == colour
        }
        for image in images.values():
            yield [-1 if other in (event, image) else old for other, old in enumerate(colours)]
