"""Observed events, shared between all the configurations that have them."""

from collections.abc import Iterable
from operator import attrgetter

from .components import shortest_path


class Event:
    """An observed event, which stands for its whole past too. `covers` are the events just before it.

    Its shape is its label with their shapes, and its height the length of the longest chain before it.
    """

    __slots__ = ("_follows", "covers", "height", "label", "shape")

    def __init__(self, label: str, covers: "Past", shape: int) -> None:
        self.label = label
        self.covers = covers
        self.shape = shape
        self.height: int = max([event.height for event in covers]) + 1 if covers else 0
        self._follows: dict[Event, bool] = {}

    def follows(self, early: "Event") -> bool:
        """Whether it is strictly after another event. Answers are kept, so that a growing chain takes a step each."""
        if early.height >= self.height:
            return False
        if early not in self._follows:
            self._follows[early] = self._search(early)
        return self._follows[early]

    def _search(self, early: "Event") -> bool:
        """Looks for an event below this one: no deeper than its height, and not past one whose answer is known."""

        def below(event: Event) -> list[Event]:
            return [] if early in event._follows else [each for each in event.covers if each.height > early.height]

        return bool(shortest_path(self, below, lambda event: early in event.covers or event._follows.get(early)))


Past = frozenset[Event]  # a downward closed set of events, given by its maximal ones
NO_PAST: Past = frozenset()


def within(event: Event, past: Past) -> bool:
    """Whether an event is in a past."""
    return event in past or any(last.follows(event) for last in past)


def join(pasts: Iterable[Past]) -> Past:
    """The union of some pasts, by its maximal events. Heights spare most comparisons among many concurrent ones."""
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
    return events - {e for e in events if e.height < top and any(other.follows(e) for other in later)}
