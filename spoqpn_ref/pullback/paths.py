"""Paths to a node, found from the node backwards. The first stride of each is `prepare`."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import NamedTuple

from ..explore.linear import ONE
from .actions import Choice
from .flow import ROOT, Flow, Values
from .hops import Hop
from .loops import Survey, turns
from .words import IDENTITY, Sum, expectation

CERTAIN: Sum = {IDENTITY: ONE}


class Stride(NamedTuple):
    source: int
    hop: Hop
    choice: Choice
    rest: Sum  # the probability of the later strides that must stay possible, as an operator after this one

    @property
    def target(self) -> int:
        return self.hop.targets[self.choice]


class Paths:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._flow = flow = survey.flow
        self._loops = {number: part for part in flow.parts if part[0] in survey.entries for number in part}
        self._turns: dict[int, tuple[list[Values], Iterator[tuple[Values, Values]]]] = {}
        self._incoming: dict[int, list[Stride]] = defaultdict(list)  # the possible edges, that of a shortest path first
        reached = [ROOT]
        for source in reached:
            for hop in flow.hops[source]:
                for choice, target in hop.targets.items():
                    if (source, hop.firing, choice) in flow.possible:
                        reached += [] if target in self._incoming else [target]
                        self._incoming[target].append(Stride(source, hop, choice, CERTAIN))

    def shortest(self, number: int) -> list[Stride]:
        """Each of its edges is possible, though perhaps not after the one before."""
        strides = []
        while number != ROOT:
            strides.append(self._incoming[number][0])
            number = strides[-1].source
        return strides[::-1]

    def is_shortest(self, source: int, hop: Hop, choice: Choice) -> bool:
        """Whether the shortest path to its target ends with this edge."""
        return self._incoming[hop.targets[choice]][:1] == [Stride(source, hop, choice, CERTAIN)]

    def possible(self, number: int) -> list[Stride]:
        """One of positive weight. Within a loop, each stride comes from an earlier turn or an earlier node."""
        strides, rest, turn = [], CERTAIN, self._first_turn(number, CERTAIN)
        while number != ROOT:
            stride, before, turn = next(self._arrivals(number, rest, turn))
            strides.append(stride._replace(rest=rest))
            number, rest = stride.source, before
        return strides[::-1]

    def _arrivals(self, number: int, rest: Sum, turn: int) -> Iterator[tuple[Stride, Sum, int]]:
        """The edges that bring weight to the rest of the path, with what that is before them, and in which turn."""
        position, loop = self._flow.position, self._loops.get(number)
        for stride in self._incoming[number]:
            source, hop, choice, _ = stride
            if source == ROOT:  # the values after `prepare` are fewer than the terms before it
                if expectation(rest, self._prepared[choice]):
                    yield stride, {}, 0
                continue
            before = hop.pull(choice, rest)
            if loop and self._loops.get(source) is loop:
                earlier = turn - (position[source] >= position[number])
                if earlier >= 0 and expectation(before, self._values(source, earlier)):
                    yield stride, before, earlier
            elif expectation(before, self._survey.values[source]):
                yield stride, before, self._first_turn(source, before)

    @cached_property
    def _prepared(self) -> dict[Choice, Sum]:
        [hop] = self._flow.hops[ROOT]
        return self._flow.shares(hop, self._survey.values[ROOT])

    def _first_turn(self, number: int, rest: Sum) -> int:
        return next(k for k in count() if expectation(rest, self._values(number, k))) if number in self._loops else 0

    def _values(self, number: int, turn: int) -> Sum:
        flow, loop = self._flow, self._loops[number]
        if loop[0] not in self._turns:
            alone = Flow(flow.hops, [loop], flow.demands, flow.budget)
            self._turns[loop[0]] = [], turns(alone, loop, self._survey.entries[loop[0]])
        done, later = self._turns[loop[0]]
        while len(done) <= turn:
            done.append(next(later)[1])
        return done[turn].get(number, {})
