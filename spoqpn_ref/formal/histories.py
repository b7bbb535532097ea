"""The observation so far, as the kernel holds it (coq/History.v), and which ones are in scope (coq/Scope.v)."""

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from ..bitsets import members, union
from ..model.pomset import Pomset
from ..model.question import Question

Events = int  # a set of events of the table
Keys = int  # a set of the keys of coq/Dependence.v


class KernelFootprint(NamedTuple):
    """Two transitions are dependent if one stamps a key that the other awaits."""

    awaits: Keys
    stamps: Keys


class History(NamedTuple):
    """The events seen, the keys that were given up, and the events in the past of each key."""

    seen: Events = 0
    lost: Keys = 0
    pasts: tuple[tuple[int, Events], ...] = ()  # by key, for those that are neither lost nor empty


class Chronicle:
    """The table of events. Twins, which have the same label and past, are always seen in the order of the table.

    It is not `explore.observations.Scope`, since the kernel has another test for what can still become a listed
    observation. That goes by an event's *signature*: its label, and how often each label occurs in its past.
    """

    def __init__(self, question: Question) -> None:
        self.labels: list[str] = []
        self.pasts: list[Events] = []
        self._question = question
        self._covers: list[Events] = []
        self._twins: dict[tuple[str, Events], list[int]] = defaultdict(list)
        self._labelled: dict[str, Events] = defaultdict(int)
        self._signatures: list[Hashable] = []
        self._signed: dict[Hashable, Events] = defaultdict(int)
        self._fits = {0: [self._enter(pomset) for pomset in question.observations or ()]}

    def advance(self, history: History, footprint: KernelFootprint, label: str, lost: Keys) -> History | None:
        """The history after a step, which gives up the keys `lost`. None if nothing is asked about from there on."""
        seen, logged = history.seen, self._question.observer == "log"
        now = seen if logged else union(past for key, past in history.pasts if footprint.awaits >> key & 1)
        if label:
            if seen.bit_count() == self._question.depth:
                return None
            new = self._new_event(seen, label, now)
            if self._question.observations is not None and not self._still_fits(seen, new):
                return None
            seen, now = seen | 1 << new, now | 1 << new
        if logged:
            return History(seen)
        pasts = {key: past for key, past in history.pasts if not lost >> key & 1}
        for key in members(footprint.stamps & ~lost if now else 0):
            pasts[key] = pasts.get(key, 0) | now
        return History(seen, lost, tuple(sorted(pasts.items())))

    def pomset(self, seen: Events) -> Pomset:
        """The observation that these events make."""
        number = {event: i for i, event in enumerate(members(seen))}
        order = sorted((number[before], i) for event, i in number.items() for before in members(self._covers[event]))
        return Pomset(tuple(self.labels[event] for event in number), tuple(order))

    def _still_fits(self, seen: Events, new: int) -> bool:
        """Whether some listed observation has each signature as often as these events have it."""
        more, alike = seen | 1 << new, self._signed[self._signatures[new]]
        if more not in self._fits:
            count = (more & alike).bit_count()
            self._fits[more] = [target for target in self._fits[seen] if (target & alike).bit_count() >= count]
        return bool(self._fits[more])

    def _enter(self, pomset: Pomset) -> Events:
        """Returns a listed observation as a set of events."""
        seen = 0
        up_to: list[Events] = []
        for label, covered in zip(pomset.events, pomset.predecessors(), strict=True):
            past = union(up_to[event] for event in covered)
            up_to.append(past | 1 << self._new_event(seen, label, past))
            seen |= up_to[-1]
        return seen

    def _new_event(self, seen: Events, label: str, past: Events) -> int:
        """Returns the first twin that has not been seen, which it adds to the table if need be."""
        for twin in self._twins[label, past]:
            if not seen >> twin & 1:
                return twin
        new = len(self.labels)
        self.labels.append(label)
        self.pasts.append(past)
        self._twins[label, past].append(new)
        self._covers.append(past & ~union(self.pasts[before] for before in members(past)))
        counts = frozenset((each, (past & alike).bit_count()) for each, alike in self._labelled.items() if past & alike)
        self._signatures.append((label, counts))
        self._signed[label, counts] |= 1 << new
        self._labelled[label] |= 1 << new
        return new
