"""The subset construction: for each observation, the set of the runs that show it."""

from collections.abc import Collection, Iterator

from ..explore.budget import Budget
from ..explore.components import reachable
from .members import Letter, Member, Members
from .words import Word


class RunSet:
    """The members that one observation allows.

    `members` begins with the `entries`, at which the last event arrives. `word` is a shortest way here.
    """

    __slots__ = ("entries", "members", "next", "number", "public", "secret", "word")

    def __init__(self, number: int, entries: int, members: list[Member], word: Word) -> None:
        self.number = number
        self.entries = entries
        self.members = members
        self.word = word
        self.secret = any(member.side == "secret" for member in members)
        self.public = any(member.side == "public" for member in members)
        self.next: dict[Letter, RunSet] = {}


class Sets:
    """Makes the sets of runs."""

    def __init__(self, members: Members, budget: Budget) -> None:
        self.members = members
        self.all: list[RunSet] = []
        self.depth = -1  # the sets of all observations up to this size have been found
        self._budget = budget
        self._known: dict[frozenset[Member], RunSet] = {}

    def search(self) -> Iterator[RunSet]:
        """Yields each set once, in the order of their shortest observations."""
        if start := self.members.start():
            yield self._add(start, Word())
        steps, follow = self.members.steps, self.members.follow
        for runs in self.all:  # the list grows meanwhile
            self.depth = runs.word.length
            for letter in dict.fromkeys(letter for member in runs.members for letter in steps(member).letters):
                arrivals = {arrival: None for member in runs.members for arrival, _ in follow(member, letter)}
                self._budget.spend(2 + len(runs.members))
                if known := self._known.get(frozenset(arrivals)):
                    runs.next[letter] = known
                else:
                    new = runs.next[letter] = self._add(arrivals, runs.word.then(letter))
                    yield new

    def _add(self, entries: Collection[Member], word: Word) -> RunSet:
        """Makes the set with these entries, and with all that silent steps lead to."""
        members = reachable(entries, lambda member: [target for _, target in self.members.steps(member).silent])
        self._budget.spend(4 + len(members))
        runs = self._known[frozenset(entries)] = RunSet(len(self.all), len(entries), members, word)
        self.all.append(runs)
        return runs
