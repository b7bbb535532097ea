"""What may still fire. One marking is much like the last, so an answer is found by mending a recent one."""

from collections import deque
from collections.abc import Sequence
from functools import cached_property
from math import inf
from typing import NamedTuple

from ..bitsets import members
from .components import components

Lists = Sequence[Sequence[int]]

_RECENT = 4
_MENDED = 48  # places that mending may visit


class _Closure(NamedTuple):
    """The places that can be marked and the transitions that can fire, from one marking with some transitions held."""

    marking: int
    held: int
    places: int
    transitions: int


_EMPTY = _Closure(0, 0, 0, 0)


class Futures:
    """Answers what may still fire, from the net's arcs alone."""

    def __init__(self, inputs: Lists, outputs: Lists, consumers: Lists, producers: Lists) -> None:
        """The places of each transition, and the transitions of each place."""
        self._inputs, self._outputs = inputs, outputs
        self._consumers, self._producers = consumers, producers
        self._known: dict[tuple[int, int, int], int] = {}
        self._recent: deque[_Closure] = deque(maxlen=_RECENT)
        self._by_cycles: dict[frozenset[int], _Closure] = {}

    def may_fire(self, marking: int, held: int = 0) -> int:
        """What can be reached if tokens are never consumed, guards and contact are ignored, and `held` never fire."""
        key = marking, marking.bit_length(), held  # powers of 2 have only 61 hashes
        if key not in self._known:
            self._known[key] = self._find(marking, held).transitions
        return self._known[key]

    def _find(self, marking: int, held: int) -> _Closure:
        """The closure, from a recent one if that is near enough."""
        for base in sorted(self._recent, key=lambda base: bool(base.held) != bool(held)):
            if closure := self._mend(base, marking, held, _MENDED):
                self._recent.remove(base)
                break
        else:
            closure = self._by_cycle(marking) if self._recent and not held else self._anew(marking, held)
        self._recent.appendleft(closure)
        return closure

    def _by_cycle(self, marking: int) -> _Closure:
        """The closure of a marking with its tokens on the same cycles. Going round one changes nothing."""
        key = frozenset(self._cycles[place] for place in members(marking))
        if key not in self._by_cycles:
            self._by_cycles[key] = self._anew(marking, 0)
        return self._by_cycles[key]._replace(marking=marking)

    @cached_property
    def _cycles(self) -> dict[int, int]:
        """For each place, the number of those between which a lone token can move back and forth."""
        moves = [
            [place for t in consumers if len(self._inputs[t]) == 1 for place in self._outputs[t]]
            for consumers in self._consumers
        ]
        return {place: number for number, component in enumerate(components(moves)) for place in component}

    def _anew(self, marking: int, held: int) -> _Closure:
        """The closure, from nothing."""
        closure = self._mend(_EMPTY, marking, held, inf)
        assert closure
        return closure

    def _mend(self, base: _Closure, marking: int, held: int, limit: float) -> _Closure | None:
        """Makes one closure from another, or gives up with None after `limit` places.

        It deletes all that followed from what is gone, then derives again what follows from the rest.
        """
        if (marking ^ base.marking).bit_count() + (base.places and held ^ base.held).bit_count() > limit:
            return None
        places, transitions = base.places, base.transitions & ~held
        doubted = [*members(base.marking & ~marking)]
        doubted += [place for t in members(base.transitions & held) for place in self._outputs[t]]
        for place in doubted:
            if len(doubted) > limit:
                return None
            if (places & ~marking) >> place & 1:
                places ^= 1 << place
                for t in self._consumers[place]:
                    if transitions >> t & 1:
                        transitions ^= 1 << t
                        doubted += self._outputs[t]

        gained = [*members(marking & ~places)]
        gained += [place for place in doubted if any(transitions >> t & 1 for t in self._producers[place])]
        for t in members(base.held & ~held):
            gained += [place for place in self._inputs[t][:1] if places >> place & 1]
        visited = set()
        for place in gained:
            if place not in visited:
                visited.add(place)
                if len(visited) > limit:
                    return None
                places |= 1 << place
                for t in self._consumers[place]:
                    if not (transitions | held) >> t & 1 and all(places >> other & 1 for other in self._inputs[t]):
                        transitions |= 1 << t
                        gained += [output for output in self._outputs[t] if not places >> output & 1]
        return _Closure(marking, held, places, transitions)
