"""Whether some transitions can still emit the events that a listed observation lacks."""

from collections import defaultdict
from functools import cache, cached_property

from ..bitsets import bitset, members, union
from .indexed_net import IndexedNet
from .observations import Observation, Target


class Supply:
    """Counts, generously, how often some transitions can emit each label."""

    def __init__(self, net: IndexedNet) -> None:
        self._net = net
        # A place that nothing refills lets its consumers fire once, all together.
        self._sources = [next((place for place in places if not net.producers[place]), None) for places in net.inputs]
        self._repeatable = bitset(t for t, source in enumerate(self._sources) if source is None)
        self._emitters = cache(self._emitters_of)
        self._labels = cache(
            lambda target: [(self._emitters(label), slots) for label, slots in target.labelled.items()]
        )

    def misses_every_target(self, observation: Observation, transitions: int) -> bool:
        """Whether observations are listed, and these transitions can complete none from this one."""
        return bool(observation.fits) and not any(self._can_fill(*fit, transitions) for fit in observation.fits)

    def _can_fill(self, target: Target, filled: int, transitions: int) -> bool:
        """Whether the transitions can emit each label as often as the target's free slots have it."""
        if union(slots for emitters, slots in self._labels(target) if not emitters & transitions) & ~filled:
            return False
        repeats = target.repeats_to_come(filled)
        return all(self._suffice(transitions & self._emitters(label), count) for label, count in repeats)

    def _suffice(self, emitters: int, count: int) -> bool:
        """Whether these transitions may fire so many times in all."""
        return bool(emitters & self._repeatable) or len({self._sources[t] for t in members(emitters)}) >= count

    def _emitters_of(self, label: str) -> int:
        """The transitions that can spell a label."""
        fixed, open_ended = self._labelled
        return bitset([*fixed[label], *(t for t in open_ended if self._net.transitions[t].label.may_emit(label))])

    @cached_property
    def _labelled(self) -> tuple[dict[str, list[int]], list[int]]:
        """The transitions by the texts of their label cases, and those with a bit to fill in."""
        by_text = defaultdict(list)
        for t, transition in enumerate(self._net.transitions):
            for case in transition.label.cases:
                by_text[case.template].append(t)
        return by_text, [t for text, ts in by_text.items() if "{" in text for t in ts]
