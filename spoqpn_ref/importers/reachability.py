"""The token game of an imported net: whether it is safe, whether it loops silently, and how deep to look at first."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import chain

from ..bitsets import bitset, members
from ..language.wording import count
from .draft import Draft, DraftTransition
from .names import some

MAX_MARKINGS = 100_000
MAX_TRIALS = 3_000_000  # of a transition in a marking; a trial counts once more for each 1,000 places

# The first question is kept to this many pairs of a marking and a sequence of labels, and to this depth.
_FIRST_STATES = 1_500
_FIRST_DEPTH = 8

_Marking = int  # a bit for each place


class TokenGame:
    """Searches the markings breadth first, within the bounds above, and numbers them as they are found.

    `capped` places have capacity 1: a token there blocks a firing that would add another, as the contact rule does.
    """

    def __init__(self, draft: Draft, capped: Collection[str] = ()) -> None:
        self._index = {place: index for index, place in enumerate(draft.places)}
        self._by_first_input: dict[int, list[DraftTransition]] = defaultdict(list)
        for transition in draft.transitions:
            self._by_first_input[self._index[transition.consumes[0]]].append(transition)
        self._parents: list[tuple[int, str] | None] = [None]  # of each marking found: from where, by which transition
        self._firings: dict[int, list[tuple[str, int]]] = {}  # of each marking searched: labels and successors
        self.overflow = self._search(draft, self._marking(capped))
        self.markings = len(self._parents)
        self.complete = len(self._firings) == self.markings

    def has_silent_cycle(self) -> bool:
        """Whether silent transitions lead from some marking back to it."""
        graph = {before: [after for label, after in firings if not label] for before, firings in self._firings.items()}
        try:
            TopologicalSorter(graph).prepare()
        except CycleError:
            return True
        return False

    def first_depth(self) -> int | None:
        """A depth that is quick to verify; None where all observations are few enough."""
        level = {(0, 0)}  # a marking, and a sequence of labels by its number within the level
        depth = states = 0
        while level:
            level = self._silent_closure(level)
            states += len(level)
            if states > _FIRST_STATES or any(marking not in self._firings for marking, _ in level):
                return max(1, min(depth - 1, _FIRST_DEPTH))
            sequences: dict[tuple[int, str], int] = {}
            level = {
                (after, sequences.setdefault((sequence, label), len(sequences)))
                for marking, sequence in level
                for label, after in self._firings[marking]
                if label
            }
            depth += 1
        return None

    def _silent_closure(self, level: set[tuple[int, int]]) -> set[tuple[int, int]]:
        """The pairs of this level and those that silent firings lead to, until they are too many."""
        closure, pending = set(level), list(level)
        while pending and len(closure) <= _FIRST_STATES:
            marking, sequence = pending.pop()
            found = {(after, sequence) for label, after in self._firings.get(marking, ()) if not label} - closure
            closure |= found
            pending += found
        return closure

    def _search(self, draft: Draft, capped: _Marking) -> str | None:
        """Fills in the markings and their firings. Stops at the first firing that is not safe, and describes it."""
        size = len(draft.places) // 8 + 1
        queue = [self._marking(draft.marked)]
        numbers = {queue[0].to_bytes(size): 0}  # as ints, markings 61 places apart would have the same hash
        trials = MAX_TRIALS // (1 + len(draft.places) // 1000)
        candidates = cache(self._candidates)  # on demand: in a large net, those of all places would fill the memory
        for number, marking in enumerate(queue):
            if trials <= 0 or len(queue) > MAX_MARKINGS:
                break
            firings = self._firings[number] = []
            for transition, consumes, produces in chain.from_iterable(map(candidates, members(marking))):
                trials -= 1
                if marking & consumes != consumes:
                    continue
                doubled = (marking ^ consumes) & produces
                if doubled & capped:
                    continue
                if doubled:
                    return self._overflow(draft.places[doubled.bit_length() - 1], number, transition.name)
                after = (marking ^ consumes) | produces
                successor = numbers.setdefault(after.to_bytes(size), len(queue))
                firings.append((transition.label, successor))
                if successor == len(queue):
                    self._parents.append((number, transition.name))
                    queue.append(after)
        return None

    def _candidates(self, place: int) -> list[tuple[DraftTransition, _Marking, _Marking]]:
        """The transitions whose first input is this place, with their inputs and outputs."""
        return [(t, self._marking(t.consumes), self._marking(t.produces)) for t in self._by_first_input[place]]

    def _overflow(self, place: str, number: int, last: str) -> str:
        """Words a shortest run that overfills `place`: the run to the marking of this number, and then `last`."""
        run = [last]
        while parent := self._parents[number]:
            number, name = parent
            run.append(name)
        return f"place {place} holds two tokens after {count(len(run), 'firing')}: {some(run[::-1], 30)}"

    def _marking(self, places: Iterable[str]) -> _Marking:
        return bitset(self._index[place] for place in places)


def pose_first_question(draft: Draft, game: TokenGame) -> None:
    """Bounds the observations where they are many, and says what a silent cycle means for the question."""
    if depth := game.first_depth():
        draft.question["depth"] = depth
        draft.comments["verify"] = (
            "Only observations of at most this many events are judged. For a verdict on every observation, "
            'however long, run `verify --depth all`, or write depth = "all".'
        )
    if game.has_silent_cycle():
        draft.advice.append(
            "Silent transitions form a cycle. `verify --classical` allows that; plain `verify` needs weights "
            "below 1 on the cycle, and judges no run that can still move silently."
        )
