"""Following the causal order in finite memory, after Jategaonkar and Meyer.

A run's bypass of a past event is the set of transitions that may still fire without that event in their past. A run
matches a guide run if each of its labelled steps bypasses the same events as the guide's.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..bitsets import bitset
from ..explore.budget import Budget
from .nodes import Marking, Node, Nodes, Successor

# For each past event, its bypass in the guide and in this run. Sorted, and without (0, 0): in one token's runs, empty.
Pairs = tuple[tuple[int, int], ...]


class Letter(NamedTuple):
    """A labelled step of a guide. Past events are known by their bypasses in it."""

    label: str
    fresh: int  # the bypass of the new event
    concurrent: frozenset[int]  # the past events that it does not come after
    renaming: Pairs  # their bypasses before and after


class Member:
    """A node, with what its runs remember of the past. The other fields are set when it is expanded."""

    __slots__ = ("arrivals", "labelled", "letters", "node", "number", "pairs", "silent")

    def __init__(self, number: int, node: Node, pairs: Pairs) -> None:
        self.number = number
        self.node = node
        self.pairs = pairs
        self.silent: list[tuple[Successor, Member]] | None = None
        self.labelled: dict[str, list[Successor]] = {}
        self.letters: list[Letter] = []  # those that it gives as a guide
        self.arrivals: dict[Letter, list[tuple[Member, Fraction]]] = {}


class Members:
    def __init__(self, nodes: Nodes, budget: Budget) -> None:
        self.all: list[Member] = []
        self._nodes = nodes
        self._budget = budget
        self._net = nodes.net
        self._everything = (1 << len(nodes.net.transitions)) - 1
        self._known: dict[tuple[Node, Pairs], Member] = {}
        self._letter = cache(Letter)  # equal letters are one object, and so compare at once
        self._after = cache(self._bypass_after)

    def start(self) -> dict[Member, Fraction]:
        return {self._member(edge.target, ()): edge.weight for edge in self._nodes.successors(None)}

    def silent_steps(self, member: Member) -> list[tuple[Successor, Member]]:
        """Also expands the member."""
        if member.silent is None:
            successors, pairs = self._nodes.successors(member.node), member.pairs
            self._budget.spend(len(successors) * (2 + 2 * len(pairs)))
            guides = len({guide for guide, _ in pairs if guide}) == len(pairs)
            for edge in successors:
                if edge.label:
                    member.labelled.setdefault(edge.label, []).append(edge)
                    if guides and self._nodes.may_turn_secret(edge.target):  # only then can anything leak
                        member.letters.append(self._letter_of(pairs, edge))
            member.silent = [(a, self._member(a.target, self._moved(pairs, a))) for a in successors if not a.label]
        return member.silent

    def follow(self, member: Member, letter: Letter) -> list[tuple[Member, Fraction]]:
        """Where an expanded member arrives by the steps that match the letter, and with which weights."""
        arrivals = member.arrivals.get(letter)
        if arrivals is None:
            successors, names = member.labelled.get(letter.label, ()), dict(letter.renaming)
            self._budget.spend(2 + len(successors) * (1 + len(member.pairs)))
            arrivals = member.arrivals[letter] = []
            for edge in successors:
                if all(own >> edge.t & 1 == (guide in letter.concurrent) for guide, own in member.pairs):
                    pairs = [(guide and names[guide], own) for guide, own in self._moved(member.pairs, edge)]
                    arrivals.append(
                        (self._member(edge.target, [*pairs, (letter.fresh, self._fresh(edge))]), edge.weight)
                    )
        return arrivals

    def _letter_of(self, pairs: Pairs, edge: Successor) -> Letter:
        concurrent = frozenset(guide for guide, own in pairs if own >> edge.t & 1)
        return self._letter(edge.label, self._fresh(edge), concurrent, self._moved(pairs, edge))

    def _moved(self, pairs: Pairs, edge: Successor) -> Pairs:
        return tuple([(guide, own and self._after(own, edge.t, edge.target.marking)) for guide, own in pairs])

    def _fresh(self, edge: Successor) -> int:
        marking = edge.target.marking
        if len(marking) == len(self._net.transitions[edge.t].produces):  # all that follows needs its tokens
            return 0
        return self._after(self._everything ^ 1 << edge.t, edge.t, marking)

    def _bypass_after(self, bypass: int, t: int, marking: Marking) -> int:
        if not bypass >> t & 1:
            bypass &= ~self._net.dependents[t]
        if bypass & ~self._net.silent:
            bypass = self._net.may_fire(bitset(marking), self._everything ^ bypass)
        return bypass if bypass & ~self._net.silent else 0

    def _member(self, node: Node, pairs: Iterable[tuple[int, int]]) -> Member:
        key = node, tuple(sorted({*pairs} - {(0, 0)}))
        member = self._known.get(key)
        if not member:
            member = self._known[key] = Member(len(self.all), *key)
            self.all.append(member)
        return member
