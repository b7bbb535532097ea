"""Observations as they grow, and the causal pasts from which their order comes."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache, reduce
from typing import NamedTuple

from ..bitsets import mask_of, union
from ..budget import footprint, remembered, spend
from ..input.pomsets import Pomset
from ..input.question import Question
from ..input.transitions import Transition

Past = frozenset[int]  # a set of events that is closed downwards, given by its maximal events
Table = frozenset[tuple[Past, int]]  # each past that is not empty, with the set of names that have it
NOTHING = Past()


class Pasts(NamedTuple):
    """For each name, the observed events at or before its last change, and at or before any of its uses."""

    changed: Table = frozenset()
    used: Table = frozenset()


def looked_up(table: Table, names: int) -> list[Past]:
    """The pasts that any of these names have."""
    return [past for past, holders in table if holders & names]


def updated(table: Table, names: int, update: Callable[[Past], Past], forget: int) -> Table:
    """Applies `update` to the past of each of the names, and empties that of each forgotten one."""
    new: dict[Past, int] = {}
    names, others = names & ~forget, ~(names | forget)
    without_past = names & ~union(holders for _, holders in table)
    for past, holders in (*table, (NOTHING, without_past)):
        if staying := holders & others:
            new[past] = new.get(past, 0) | staying
        if (moved := holders & names) and (later := update(past)):
            new[later] = new.get(later, 0) | moved
    size = 160 * len(new) + footprint([*new.values()])  # each entry is a pair in a set, and the pasts are shared
    spend(1 + size // 200, "causal pasts", memory=100 + size)
    return frozenset(new.items())


class Observation:
    """A set of events, given by the maximal ones. There is one object for each such set."""

    def __init__(self, events: Past, size: int, to_come: dict[int, int]) -> None:
        self.events, self.size = events, size
        self.to_come = to_come  # for each listed observation that it fits, the mask of its events not yet matched


class History:
    """All the events and observations met so far. An event's number is above those of the events that it covers."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.numbers: dict[tuple[str, Past, int], int] = {}
        self.events: list[tuple[str, Past, int]] = []  # label, events covered, shape
        self.covered: set[int] = set()  # the events that some event covers
        self.shapes: dict[tuple[str | int, ...], int] = {}
        self.contained: dict[tuple[Past, int], bool] = {}
        self.observations: dict[Past, Observation] = {}
        # For each listed observation, the masks of its events by shape and by label.
        self.with_shape: list[Counter[int]] = []
        self.with_label: list[Counter[str]] = []
        targets = question.listed.pomsets if question.listed else []
        for target in targets:
            self.add_target(target)
        self.empty = Observation(NOTHING, 0, {k: (1 << len(target.labels)) - 1 for k, target in enumerate(targets)})
        self.join, self.after = remembered(self._join, "causal pasts"), cache(self._after)
        self.pomset, self.asked = cache(self._pomset), cache(self._asked)

    def shape(self, label: str, covered: Iterable[int]) -> int:
        """The number of the shape with this label, above events of these shapes.

        An event's *shape* is its label and the shapes that it covers. An isomorphism keeps it, so an observation can
        grow into a listed one only if that has an event of the same shape for each of its own.
        """
        return self.shapes.setdefault((label, *sorted(covered)), len(self.shapes))

    def add_target(self, target: Pomset) -> None:
        """Indexes the events of a listed observation by shape and by label."""
        self.with_shape.append(Counter())
        self.with_label.append(Counter())
        shapes: list[int] = []
        for i, label in enumerate(target.labels):
            shapes.append(self.shape(label, (shapes[k] for k in target.below[i])))
            self.with_shape[-1][shapes[i]] |= 1 << i
            self.with_label[-1][label] |= 1 << i

    def contains(self, past: Past, event: int) -> bool:
        """Whether an event is in a past, at or below one of its maximal events."""
        stack, seen, found = [past], {past}, False
        while stack and not found:
            current = stack.pop()
            spend(1 + len(current) // 4, "causal pasts")
            known = event in current or self.contained.get((current, event))
            if known is None:
                lower = {self.events[later][1] for later in current if later > event} - seen
                seen |= lower
                stack += lower
            found = bool(known)
        spend(1, "causal pasts", memory=0 if (past, event) in self.contained else 100)
        self.contained[past, event] = found
        return found

    def _join(self, a: Past, b: Past) -> Past:
        """The union of two pasts."""
        below = {e for e in (a ^ b) & self.covered if self.contains(b if e in a else a, e)}
        return (a | b) - below

    def next_event(self, observation: Observation, label: str, covered: Past) -> int:
        """The event with this label and these predecessors, of the lowest rank that the observation lacks."""
        rank = 0  # tells apart concurrent events that have the same label and predecessors
        while (event := self.numbers.setdefault((label, covered, rank), len(self.events))) < len(self.events):
            if not self.contains(observation.events, event):
                return event
            rank += 1
        self.covered |= covered
        self.events.append((label, covered, self.shape(label, (self.events[e][2] for e in covered))))
        return event

    def extended(self, observation: Observation, event: int) -> Observation | None:
        """The observation with one more event, or None if that is out of scope."""
        _, covered, shape = self.events[event]
        events = observation.events - covered | {event}
        if events not in self.observations:
            size = len(events) + len(observation.to_come)
            spend(size, "observations", memory=500 + 50 * size)
            to_come = {}
            for k, unmatched in observation.to_come.items():
                if candidates := unmatched & self.with_shape[k][shape]:
                    to_come[k] = unmatched ^ candidates & -candidates
            if observation.size == self.question.depth or (self.question.listed and not to_come):
                return None
            self.observations[events] = Observation(events, observation.size + 1, to_come)
        return self.observations[events]

    def _after(
        self, observation: Observation, pasts: Pasts, transition: Transition, label: str, forget: int
    ) -> tuple[Observation, Pasts] | None:
        """What a firing makes of an observation and the pasts; None if that is out of scope."""
        logged = self.question.observer == "log"
        read, changed = mask_of(transition.reads), mask_of(transition.changes)
        # It comes after every use of what it changes, and after the last change of what it reads. In a log, after all.
        before = looked_up(pasts.used, changed) + looked_up(pasts.changed, read)
        now = observation.events if logged else reduce(self.join, before or [NOTHING])
        if label:
            event = self.next_event(observation, label, now)
            if not (longer := self.extended(observation, event)):
                return None
            observation, now = longer, Past({event})
        if logged:
            return observation, pasts
        return observation, Pasts(
            changed=updated(pasts.changed, changed, lambda _: now, forget),
            used=updated(pasts.used, changed | read, lambda past: self.join(past, now), forget),
        )

    def _pomset(self, observation: Observation) -> Pomset:
        """An observation's labels and covering pairs."""
        events, layer = set(), set(observation.events)
        while layer:
            events |= layer
            layer = {e for later in layer for e in self.events[later][1]} - events
        place = {event: i for i, event in enumerate(sorted(events))}
        order = [(place[e], place[later]) for later in place for e in self.events[later][1]]
        return Pomset([self.events[event][0] for event in place], order)

    def _asked(self, observation: Observation) -> bool:
        """Whether an observation in scope is asked about. One that fits with nothing to come may still differ."""
        if not self.question.listed:
            return True
        return 0 in observation.to_come.values() and self.question.asks_about(self.pomset(observation))
