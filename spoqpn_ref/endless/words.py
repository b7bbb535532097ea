"""From the letters of a guide to its observation."""

from collections import defaultdict
from typing import NamedTuple

from ..bitsets import union
from ..errors import LimitError
from ..limits import MAX_EVENTS
from ..model.pomset import Pomset
from .members import Letter


class Word(NamedTuple):
    """A sequence of letters, kept from its end, so that words share their beginnings."""

    length: int = 0
    last: Letter | None = None
    before: "Word | None" = None

    def then(self, letter: Letter) -> "Word":
        """The word with one more letter."""
        return Word(self.length + 1, letter, self)

    def observation(self) -> Pomset:
        """The guide's observation. Each event comes after all earlier ones that its letter does not call concurrent."""
        if self.length > MAX_EVENTS:
            raise LimitError(f"the limit is {MAX_EVENTS:,}")
        letters = []
        word: Word | None = self
        while word and word.last:
            letters.append(word.last)
            word = word.before
        letters.reverse()

        events: dict[int, int] = {}  # by their bypass in the guide
        at_or_before: list[int] = []
        order = []
        for event, letter in enumerate(letters):
            past = union(alike for bypass, alike in events.items() if bypass not in letter.concurrent)
            at_or_before.append(past | 1 << event)
            while past:
                latest = past.bit_length() - 1
                order.append((latest, event))
                past &= ~at_or_before[latest]
            names, renamed = dict(letter.renaming), defaultdict(int, {letter.fresh: 1 << event})
            for bypass, alike in events.items():
                renamed[bypass and names[bypass]] |= alike
            events = renamed
        return Pomset(tuple(letter.label for letter in letters), tuple(sorted(order)))
