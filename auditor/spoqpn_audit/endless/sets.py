"""The sets of runs that look alike, and that they are closed under every step."""

from typing import NamedTuple

from ..core.errors import require
from ..core.numbers import ONE, combination
from ..core.proof.edges import START
from .members import Letter, Members


class RunSet(NamedTuple):
    """The members that one observation allows."""

    entries: tuple[int, ...]  # where the last labelled step led
    others: tuple[int, ...]  # where silent steps lead from there

    @property
    def members(self) -> tuple[int, ...]:
        """All of them, in the order of a vector's weights."""
        return self.entries + self.others


class Sets:
    """Checks the sets. Keeps `successors`: for each set, the set that each of its letters leads to."""

    def __init__(self, members: Members, listed: tuple[tuple[tuple[int, ...], tuple[int, ...]], ...]) -> None:
        self.members, self.sets = members, [RunSet(*each) for each in listed]
        self.numbers = {frozenset(each.entries): number for number, each in enumerate(self.sets)}
        require(len(self.numbers) == len(self.sets), "closure", "sets", "two have the same entries")
        first = members.nodes.leaving[START].get("", ())
        self.start = combination((edge.weight, {members.number(edge.child, frozenset()): ONE}) for edge in first)
        begun = self.numbers.get(frozenset(self.start)) == 0 if self.start else not self.sets
        require(begun, "closure", "sets", "the first set is not where the runs start")
        for number, runs in enumerate(self.sets):
            self.check_members(runs, f"sets[{number}]")
        self.successors = [self.check_letters(runs, f"sets[{number}]") for number, runs in enumerate(self.sets)]

    def side(self, runs: RunSet, side: str) -> list[int]:
        """Those of its members that count, on this side."""
        return [each for each in runs.members if self.members.nodes.sides.get(self.members.members[each][0]) == side]

    def check_members(self, runs: RunSet, where: str) -> None:
        """Checks that a set is what silent steps make of its entries, and that a secret run has an alibi in it."""
        inside = set(runs.members)
        listed = len(inside) == len(runs.members) and all(each < len(self.members.members) for each in inside)
        require(listed, "closure", where, "its members are not distinct and listed")
        guides = {frozenset(g for g, _ in self.members.members[each][1]) - {0} for each in inside}
        require(len(guides) == 1, "closure", where, "its members do not follow one guide")
        reached = set(runs.entries)
        for member in runs.members:
            require(member in reached, "closure", where, f"nothing before it leads to member {member}")
            reached.update(self.members.silent_steps(member))
        require(reached == inside, "closure", where, "a silent step leaves it")
        require(self.side(runs, "public") or not self.side(runs, "secret"), "alibi", where, "its runs are all secret")

    def check_letters(self, runs: RunSet, where: str) -> dict[Letter, int]:
        """Checks that each letter of a set leads to a listed set, and returns which."""
        successors = {}
        for letter in set().union(*map(self.members.letters, runs.members)):
            arrivals = frozenset(target for each in runs.members for target in self.members.follow(each, letter))
            require(arrivals in self.numbers, "closure", where, f"the event {letter.label!a} leads to no set")
            successors[letter] = self.numbers[arrivals]
        return successors
