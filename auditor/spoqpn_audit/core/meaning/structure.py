"""What follows from the names in a net's text: which transitions are dependent, and which may still fire."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush
from typing import Any

from ..bitsets import mask_of, occurrences, ones, union
from ..budget import borrow, kept, remembered
from ..digraphs import finishing_order, of_edges
from ..input.model import Model
from ..input.question import Question
from ..input.transitions import Transition

Vertex = Any  # a place or a transition


class Structure:
    """The net that a question leaves of a model. Names are positions here, and sets of transitions are masks.

    Transitions are in *groups*: group k has those that use the name k, and group ~k those that write the bit k.
    """

    def __init__(self, model: Model, question: Question) -> None:
        self.model, self.question, self.names = model, question, model.names
        self.numbered = list(model.transitions.values())
        removed = set(ones(question.stop_before | question.policy.disable))
        self.transitions = [t for t in self.numbered if t.number not in removed]
        arcs: list[tuple[Vertex, Vertex]] = [(place, t) for t in self.transitions for place in t.inputs]
        arcs += [(t, place) for t in self.transitions for place in t.outputs]
        self.after = remembered(of_edges(arcs), "the net")  # a place's consumers, or a transition's outputs
        self.grouped: dict[int, list[int]] = defaultdict(list)
        for t in self.transitions:
            for name in self.changed(t) + t.reads:
                self.grouped[name].append(t.number)
            for name in ones(t.program.writes):  # only bits are ever read
                self.grouped[~name].append(t.number)
        kept(self.grouped, "the net")
        self.produced = {place for t in self.transitions for place in t.outputs}
        self.everything = mask_of(t.number for t in self.transitions)
        self.speaking = mask_of(t.number for t in self.transitions if not t.always_silent)
        self.quiet = mask_of(t.number for t in self.transitions if not t.never_silent)  # those that may be silent
        self.group = remembered(lambda group: mask_of(self.grouped[group]), "the net")
        self.dependents = remembered(lambda t: union(map(self.group, self.conflicts(t))), "the net")
        self.may_fire = remembered(self._may_fire, "what may fire")

    def members(self, transitions: int) -> list[Transition]:
        """The transitions in a set."""
        return [self.numbered[number] for number in ones(transitions)]

    def changed(self, t: Transition) -> tuple[int, ...]:
        """The names that a transition changes. An attacker's log is one more name."""
        return (*t.changes, self.names.width) if self.question.observer == "log" and not t.always_silent else t.changes

    def conflicts(self, t: Transition) -> list[int]:
        """The groups of its dependents. Two transitions are dependent if one uses what the other changes."""
        return [*self.changed(t), *(~name for name in t.reads)]

    def _may_fire(self, marking: int, held: int) -> int:
        """What can be reached if tokens are never consumed, contact and guards are ignored, and `held` never fire."""
        places, free = list(ones(marking)), self.everything & ~held
        marked, fired = set(places), set()
        for place in places:
            for t in self.after(place):
                if t.number not in fired and marked.issuperset(t.inputs) and free >> t.number & 1:
                    fired.add(t.number)
                    places += set(t.outputs) - marked
                    marked.update(t.outputs)
        return mask_of(fired)

    @cached_property
    def flow(self) -> list[Vertex]:
        """The transitions and their outputs along the flow of tokens, as far as cycles allow."""
        return finishing_order(self.after, self.transitions, set())[::-1]

    def may_fire_in(self, markings: Sequence[int], helds: Sequence[int]) -> dict[int, int]:
        """`may_fire` in many cases at once, a bit of an int for each: the cases of each transition, by its number.

        One search for each node of a graph would take quadratic time on a long line of repeaters.
        """
        borrow((self.names.places.bit_count() + len(self.transitions)) * len(markings) // 8, "what may fire")
        marked, held = occurrences(markings), occurrences(helds)
        rank, cases = {vertex: i for i, vertex in enumerate(self.flow)}, {}
        queue, waiting = list(rank.values()), set(rank)
        while queue:  # of the vertices that have gained cases, the earliest first
            waiting.remove(vertex := self.flow[heappop(queue)])
            woken = self.after(vertex)
            if isinstance(vertex, Transition):
                able = ~union([held[vertex.number], *(~marked[place] for place in vertex.inputs)])
                cases[vertex.number], woken = able, [place for place in woken if able & ~marked[place]]
                for place in woken:
                    marked[place] |= able
            for later in set(woken) - waiting:
                waiting.add(later)
                heappush(queue, rank[later])
        return cases
