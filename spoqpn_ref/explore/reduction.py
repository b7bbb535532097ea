"""Choosing a subset of the enabled transitions that loses no configuration that counts.

docs/bundle.md gives the two conditions, which the auditor checks again.
"""

from collections import defaultdict
from functools import cache, cached_property
from itertools import chain

from ..bitsets import bitset, members, union
from ..errors import InputError
from ..model.conditions import Atom, Condition, Valuation, evaluate
from .indexed_net import IndexedNet, Table
from .observations import Observation, Target


class Reduction:
    """Chooses which of the enabled transitions fire at a node. The others can be put off until one of those has."""

    def __init__(self, net: IndexedNet, depth: int | None, only_finished: bool) -> None:
        self._net = net
        self._depth = depth
        self._only_finished = only_finished
        self._fillers: Table[int, int] = Table(lambda place: bitset(net.producers[place]))
        self._feeders: Table[int, int] = Table(lambda t: union(self._fillers[place] for place in net.inputs[t]))
        self._misses_every_target = _Supply(net).misses_every_target
        self._idle = bitset(t for t, transition in enumerate(net.transitions) if not transition.program.instructions)
        self._never = bitset(t for t in members(net.guarded) if _is_false(net.transitions[t].guard, lambda _: None))
        self._closure = cache(self._close)

    def choose(self, marking: int, bits: int, enabled: int, observation: Observation) -> int:
        """The first sufficient set in the order of preference, else all that are enabled."""
        if enabled and self._misses_every_target(observation, self._net.may_fire(marking)):
            return 0
        if enabled.bit_count() < 2:
            return enabled
        seeds = enabled if observation.fits or self._only_finished else enabled & self._net.silent
        # A step with no program and no rival cannot branch. It goes first, or it would be repeated in every branch.
        straight = bitset(t for t in members(seeds & self._idle) if enabled & self._net.dependents[t] == 1 << t)
        for seed in chain(members(straight), members(seeds & ~straight)):
            chosen, others = self._closure(marking, bits, enabled, seed)
            if chosen != enabled and self._must_fire(chosen, others, observation):
                return chosen
        return enabled

    def _must_fire(self, chosen: int, others: int, observation: Observation) -> bool:
        """Whether no configuration counts as long as only `others` fire."""
        if chosen & self._net.silent or self._misses_every_target(observation, others):
            return True
        return self._only_finished and (self._depth is None or self._emit_fewer(others, self._depth - observation.size))

    def _emit_fewer(self, transitions: int, events: int) -> bool:
        """Whether these transitions surely emit fewer than so many events.

        A place that none of them refills lets its consumers among them fire once, all together.
        """
        net, supplies = self._net, set()
        for t in members(transitions & ~net.silent):
            supplies.add(next((place for place in net.inputs[t] if not self._fillers[place] & transitions), None))
        return None not in supplies and len(supplies) < events

    def _close(self, marking: int, bits: int, enabled: int, seed: int) -> tuple[int, int]:
        """Grows a set until nothing that can fire before it depends on it. Returns it, and what can fire before it."""
        net = self._net
        chosen = enabled & net.dependents[seed]
        while chosen != enabled:
            others = net.may_fire(marking, chosen | self._shut_out(chosen, bits))
            rivals = others & union(net.dependents[t] for t in members(chosen))
            if not rivals:
                return chosen, others
            chosen |= self._enablers(rivals, others, enabled) or enabled
        return enabled, 0

    def _shut_out(self, chosen: int, bits: int) -> int:
        """The transitions whose guards stay false until one of `chosen` fires, since no other may write its bits."""
        net = self._net
        frozen = net.guard_bits and net.guard_bits & union(bitset(net.footprints[t].names) for t in members(chosen))
        if not frozen:
            return 0

        def value(atom: Atom) -> int | None:
            return net.registers.value(atom.names[0], bits) if frozen & net.set_of(atom.names) else None

        readers = net.guarded & union(net.users[bit] for bit in members(frozen))
        return self._never | bitset(t for t in members(readers) if _is_false(net.transitions[t].guard, value))

    def _enablers(self, rivals: int, others: int, enabled: int) -> int:
        """The nearest enabled transitions on the way to the rivals."""
        seen = rivals
        while rivals and not rivals & enabled:
            rivals = union(self._feeders[t] for t in members(rivals)) & others & ~seen
            seen |= rivals
        return rivals & enabled


def _is_false(guard: Condition, value: Valuation) -> bool:
    """Whether the known values make a guard false. A division by 0 is a fault only where a run evaluates it."""
    try:
        return evaluate(guard, value) is False
    except InputError:
        return False


class _Supply:
    """Counts, generously, how often some transitions can emit each label that a listed observation lacks."""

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
