"""What follows from the names in a net's text: which transitions are dependent, and which may still fire."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush

from ..bitsets import mask_of, occurrences, ones, union
from ..budget import borrow, remembered, spend
from ..digraphs import finishing_order
from ..input.model import Model
from ..input.question import Question
from ..input.transitions import Transition


class Structure:
    """The net that a question leaves of a model. Names are positions here, and sets of transitions are masks.

    Transitions are in *groups*: group k has those that use the name k, and group ~k those that write the bit k.
    """

    def __init__(self, model: Model, question: Question) -> None:
        self.model, self.question, self.names = model, question, model.names
        self.numbered = list(model.transitions.values())
        removed = set(ones(question.stop_before | question.policy.disable))
        self.transitions = [t for t in self.numbered if t.number not in removed]
        self.mask_size = 200 + (self.names.width + len(self.numbered)) // 8  # in bytes
        self.consumers: dict[int, list[Transition]] = defaultdict(list)
        self.grouped: dict[int, list[int]] = defaultdict(list)
        for t in self.transitions:
            spend(5 + len(t.changes) + len(t.reads), "the net", memory=200 * (len(t.changes) + len(t.reads)))
            for place in t.inputs:
                self.consumers[place].append(t)
            for name in self.changed(t) + t.reads:
                self.grouped[name].append(t.number)
            for name in ones(t.program.writes):  # only bits are ever read
                self.grouped[~name].append(t.number)
        self.produced = {place for t in self.transitions for place in t.outputs}
        self.everything = mask_of(t.number for t in self.transitions)
        self.speaking = mask_of(t.number for t in self.transitions if not t.always_silent)
        self.quiet = mask_of(t.number for t in self.transitions if not t.never_silent)  # those that may be silent
        self.group = remembered(lambda group: mask_of(self.grouped[group]), "the net", self.mask_size)
        self.dependents = remembered(lambda t: union(map(self.group, self.conflicts(t))), "the net", self.mask_size)
        self.may_fire = remembered(self._may_fire, "what may fire", self.mask_size)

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
            spend((1 + len(self.consumers[place])) * (1 + self.mask_size // 10_000), "what may fire")
            for t in self.consumers[place]:
                if t.number not in fired and marked.issuperset(t.inputs) and free >> t.number & 1:
                    fired.add(t.number)
                    places += set(t.outputs) - marked
                    marked.update(t.outputs)
        return mask_of(fired)

    @cached_property
    def flow(self) -> list[Transition]:
        """The transitions along the flow of tokens, as far as cycles allow."""

        def after(vertex: Transition | int) -> Sequence[Transition | int]:
            return vertex.outputs if isinstance(vertex, Transition) else self.consumers[vertex]

        order = finishing_order(after, self.transitions, set[Transition | int]())  # of transitions and places
        return [vertex for vertex in reversed(order) if isinstance(vertex, Transition)]

    def may_fire_in(self, markings: Sequence[int], helds: Sequence[int]) -> dict[int, int]:
        """`may_fire` in many cases at once, a bit of an int for each: the cases of each transition, by its number.

        One search for each node of a graph would take quadratic time on a long line of repeaters.
        """
        borrow((self.names.width + 2 * len(self.flow)) * (100 + len(markings) // 8), "what may fire")
        marked, held = occurrences(markings), occurrences(helds)
        rank, cases = {t: i for i, t in enumerate(self.flow)}, {t.number: 0 for t in self.flow}
        queue, waiting = list(rank.values()), set(rank)
        while queue:
            waiting.remove(t := self.flow[heappop(queue)])
            able = ~held[t.number]
            for place in t.inputs:
                able &= marked[place]
            cases[t.number] = able
            gained = [place for place in t.outputs if able & ~marked[place]]
            woken = [later for place in gained for later in self.consumers[place]]
            spend(2 + len(t.inputs) + len(t.outputs) + len(woken) // 8, "what may fire")
            for place in gained:
                marked[place] |= able
            for later in set(woken) - waiting:
                waiting.add(later)
                heappush(queue, rank[later])
        return cases
