"""Observed events, shared between all the configurations that have them."""

from collections.abc import Iterable
from operator import attrgetter


class Event:
    """An observed event, which stands for its whole past too. `covers` are the events just before it.

    Its shape is its label with their shapes, and its height the length of the longest chain before it.
    """

    __slots__ = ("covers", "height", "label", "shape")

    def __init__(self, label: str, covers: "Past", shape: int) -> None:
        self.label = label
        self.covers = covers
        self.shape = shape
        self.height: int = max([event.height for event in covers]) + 1 if covers else 0


Past = frozenset[Event]  # a downward closed set of events, given by its maximal ones
NO_PAST: Past = frozenset()


class Causality:
    """The order on events. Answers are remembered, so that following a growing chain takes one step each time."""

    def __init__(self) -> None:
        self._known: dict[tuple[Event, Event], bool] = {}

    def within(self, event: Event, past: Past) -> bool:
        """Whether an event is in a past."""
        return event in past or any(self._precedes(event, last) for last in past)

    def join(self, pasts: Iterable[Past]) -> Past:
        """The union of some pasts, by its maximal events."""
        distinct = set(pasts)
        if len(distinct) <= 1:
            return distinct.pop() if distinct else NO_PAST
        events, widest = NO_PAST.union(*distinct), max(distinct, key=len)
        if len(events) == len(widest):
            return widest
        heights = set(map(attrgetter("height"), events))
        if len(heights) == 1:
            return events
        lowest, top = min(heights), max(heights)
        later = [event for event in events if event.height > lowest]
        return events - {e for e in events if e.height < top and any(self._precedes(e, other) for other in later)}

    def _precedes(self, early: Event, late: Event) -> bool:
        """Whether one event is strictly before another."""
        if early.height >= late.height:
            return False
        if (early, late) not in self._known:
            self._known[early, late] = self._search(early, late)
        return self._known[early, late]

    def _search(self, early: Event, late: Event) -> bool:
        """Looks for the early event below the late one, and no deeper than its height."""
        stack, seen = [late], {late}
        while stack:
            event = stack.pop()
            known = self._known.get((early, event))
            if known or early in event.covers:
                return True
            if known is None:
                between = {other for other in event.covers if other.height > early.height} - seen
                seen |= between
                stack += between
        return False
