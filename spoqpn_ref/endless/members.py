"""Following the causal order in finite memory, after Jategaonkar and Meyer.

Two runs show the same observation if their events match one by one, in label and in which earlier events they come
after. One of them is the *guide*. A run cannot keep all its past events, and need not: all that matters of one is its
*bypass*, the set of transitions that may still fire without it in their past. A step is concurrent with the event
exactly if its transition is in that set.

So a run remembers, for each past event, the pair of its bypasses in the guide and in itself. Events with the same pair
behave alike from then on, and are kept once. Bypasses only shrink, and a pair of empty ones is dropped. That leaves
finitely many *members*: nodes with a set of pairs.

For example, with two tokens that each loop on their own, by `a` and by `b`, every `a` has the bypass {b}, and every `b`
has {a}. However long a run, it keeps two pairs.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..bitsets import bitset
from ..explore.budget import Budget
from .nodes import Marking, Node, Nodes, Successor

Bypass = int  # a set of transitions
# For each past event, its bypass in the guide and in this run. Sorted, and without (0, 0): in one token's runs, empty.
Pairs = tuple[tuple[Bypass, Bypass], ...]


class Letter(NamedTuple):
    """A labelled step of a guide. Past events are known by their bypasses in it."""

    label: str
    fresh: Bypass  # the bypass of the new event
    concurrent: frozenset[Bypass]  # the past events that it does not come after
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
    """Makes the members, and takes them along silent steps and along the letters of a guide."""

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
        """The members after `prepare`, with their weights."""
        return {self._member(edge.target, ()): edge.weight for edge in self._nodes.successors(None)}

    def silent_steps(self, member: Member) -> list[tuple[Successor, Member]]:
        """The silent edges of a member, each with the member that it leads to. The first call finds its letters."""
        if member.silent is None:
            successors, pairs = self._nodes.successors(member.node), member.pairs
            self._budget.spend(len(successors) * (2 + 2 * len(pairs)))
            # A letter names past events by their bypasses in the guide, so these must tell the pairs apart.
            can_guide = len({guide for guide, _ in pairs if guide}) == len(pairs)
            for edge in successors:
                if edge.label:
                    member.labelled.setdefault(edge.label, []).append(edge)
                    if can_guide and self._nodes.may_turn_secret(edge.target):  # only then can anything leak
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
                if _has_same_past(edge.t, member.pairs, letter):
                    pairs = [(guide and names[guide], own) for guide, own in self._moved(member.pairs, edge)]
                    arrivals.append(
                        (self._member(edge.target, [*pairs, (letter.fresh, self._fresh(edge))]), edge.weight)
                    )
        return arrivals

    def _letter_of(self, pairs: Pairs, edge: Successor) -> Letter:
        """The letter that a member with these pairs gives as a guide, by a labelled edge."""
        concurrent = frozenset(guide for guide, own in pairs if own >> edge.t & 1)
        return self._letter(edge.label, self._fresh(edge), concurrent, self._moved(pairs, edge))

    def _moved(self, pairs: Pairs, edge: Successor) -> Pairs:
        """The pairs after an edge: this run's bypasses move on, and the guide's stay."""
        return tuple([(guide, own and self._after(own, edge.t, edge.target.marking)) for guide, own in pairs])

    def _fresh(self, edge: Successor) -> Bypass:
        """The bypass of the event that a labelled edge makes."""
        marking = edge.target.marking
        if len(marking) == len(self._net.transitions[edge.t].produces):  # all that follows needs its tokens
            return 0
        return self._after(self._everything ^ 1 << edge.t, edge.t, marking)

    def _bypass_after(self, bypass: Bypass, t: int, marking: Marking) -> Bypass:
        """A bypass after a step of t, cut down to what may still fire by itself from the new marking."""
        if not bypass >> t & 1:  # the step comes after the event, and so will all that depends on it
            bypass &= ~self._net.dependents[t]
        if bypass & ~self._net.silent:
            bypass = self._net.may_fire(bitset(marking), self._everything ^ bypass)
        return bypass if bypass & ~self._net.silent else 0  # silent steps alone can never show it

    def _member(self, node: Node, pairs: Iterable[tuple[int, int]]) -> Member:
        """The one member with this node and these pairs."""
        key = node, tuple(sorted({*pairs} - {(0, 0)}))
        member = self._known.get(key)
        if not member:
            member = self._known[key] = Member(len(self.all), *key)
            self.all.append(member)
        return member


def _has_same_past(t: int, pairs: Pairs, letter: Letter) -> bool:
    """Whether a step of t is concurrent with exactly the past events with which the guide's step was."""
    return all(bool(own >> t & 1) == (guide in letter.concurrent) for guide, own in pairs)
