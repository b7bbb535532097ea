"""Observations as they grow event by event, and whether they stay within the question's scope."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from ..errors import LimitError
from ..limits import MAX_EVENTS
from ..model.isomorphism import Shapes, isomorphic
from ..model.pomset import Pomset
from ..model.question import Question
from .events import NO_PAST, Event, Past, within


class Target:
    """A listed observation as slots, one for each event, which observed events of the same shape fill.

    Every prefix of the target finds slots, so no prefixes are listed. Where shapes repeat, a few other observations do
    too; the test for isomorphism at the end leaves those out.
    """

    def __init__(self, pomset: Pomset, shapes: Shapes) -> None:
        self.size = len(pomset.events)
        self._slots: dict[int, int] = defaultdict(int)
        self.labelled: dict[str, int] = defaultdict(int)
        for slot, shape in enumerate(shapes.of(pomset)):
            self._slots[shape] |= 1 << slot
            self.labelled[pomset.events[slot]] |= 1 << slot
        self._repeated = [label for label, slots in self.labelled.items() if slots.bit_count() > 1]

    def fill(self, filled: int, shape: int) -> int | None:
        """The filled slots after one more event of this shape; None if no such slot is free."""
        free = self._slots.get(shape, 0) & ~filled
        return filled | free & -free if free else None

    def repeats_to_come(self, filled: int) -> Iterator[tuple[str, int]]:
        """Yields each label that is still lacking more than once, and how often."""
        for label in self._repeated:
            if (lacking := (self.labelled[label] & ~filled).bit_count()) > 1:
                yield label, lacking


class Observation:
    """What has been observed so far: its latest event, and the observation that was first extended to make it."""

    __slots__ = ("earlier", "fits", "latest", "maximal", "size")

    def __init__(
        self, earlier: "Observation | None", latest: Event | None, maximal: Past, fits: list[tuple[Target, int]]
    ) -> None:
        self.earlier = earlier
        self.latest = latest
        self.maximal = maximal
        self.fits = fits  # the targets that it fits, with the slots filled
        self.size: int = earlier.size + 1 if earlier else 0

    def pomset(self) -> Pomset:
        """The events with their order."""
        events = []
        observation: Observation | None = self
        while observation and observation.latest:
            events.append(observation.latest)
            observation = observation.earlier
        events.reverse()
        number = {event: i for i, event in enumerate(events)}
        order = sorted((number[before], i) for i, event in enumerate(events) for before in event.covers)
        return Pomset(tuple(event.label for event in events), tuple(order))


class Scope:
    """Makes the observations that the question admits. Equal sets of events are one handle."""

    def __init__(self, question: Question) -> None:
        self.listed = question.observations is not None
        self.bounded = self.listed or question.depth is not None
        self.depth = question.depth if isinstance(question.depth, int) else None
        self._targets = question.observations or ()
        self.may_be_asked = cache(self._may_be_asked)
        self._shapes = Shapes()
        self._twins: dict[tuple[str, Past], list[Event]] = defaultdict(list)  # by their label and past
        self._observations: dict[Past, Observation] = {}
        targets = [Target(pomset, self._shapes) for pomset in self._targets]
        self.empty = Observation(None, None, NO_PAST, [(target, 0) for target in targets])

    def _may_be_asked(self, observation: Observation) -> bool:
        """Whether an observation fills a target, or none is listed. `is_asked` decides, but is slower."""
        return not self.listed or any(target.size == observation.size for target, _ in observation.fits)

    def is_asked(self, observation: Observation) -> bool:
        """Whether the question asks about an observation."""
        if not self.listed:
            return True
        pomset = observation.pomset()
        return any(isomorphic(pomset, target) for target in self._targets)

    def is_full(self, observation: Observation) -> bool:
        """Whether an observation has as many events as the depth."""
        return observation.size == self.depth

    def extend(self, observation: Observation, label: str, past: Past) -> tuple[Observation, Event] | None:
        """Adds an event after `past`. None if that leaves the scope."""
        if self.is_full(observation):
            return None
        event = self._new_event(observation, label, past)
        maximal = observation.maximal - past | {event}
        if maximal not in self._observations:
            fits = [(t, more) for t, filled in observation.fits if (more := t.fill(filled, event.shape))]
            if self.listed and not fits:
                return None
            if observation.size == MAX_EVENTS:
                raise LimitError(f"an observation grew past {MAX_EVENTS:,} events. Ask for a smaller --depth")
            self._observations[maximal] = Observation(observation, event, maximal, fits)
        return self._observations[maximal], event

    def _new_event(self, observation: Observation, label: str, past: Past) -> Event:
        """The first event with this label and past that the observation does not have yet."""
        twins = self._twins[label, past]
        for twin in twins:
            if not within(twin, observation.maximal):
                return twin
        twins.append(Event(label, past, self._shapes.number(label, [before.shape for before in past])))
        return twins[-1]
