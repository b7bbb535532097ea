"""Following the causal order in finite memory, after Jategaonkar and Meyer.

Two runs show the same observation if their events match one by one, in label and in which earlier events they come
after. One of them is the *guide*. A run cannot keep all its past events, and need not: all that matters of one is its
*bypass*, the set of transitions that may still fire without it in their past. A step is concurrent with the event
exactly if its transition is in that set.

So a run remembers, for each past event, the pair of its bypasses in the guide and in itself. Events with the same pair
behave alike from then on, and are kept once. Bypasses only shrink, and a pair of empty ones is dropped. That leaves
finitely many *members*: nodes with a set of pairs.

For example, with two tokens that each loop on their own, by `a` and by `b`, every `a` has the bypass {b}, and every `b`
has {a}. However long a run, it keeps two pairs. A step of `a` is concurrent with every `b`, as `a` is in their bypass,
and comes after every earlier `a`, as it is not in theirs.

A silent step changes only a run's own bypasses. A labelled step of the guide is a *letter*, and every member that looks
alike so far tries to *follow* it. docs/every-depth.md has the rules as formulas.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..bitsets import bitset
from ..explore.budget import Budget
from .nodes import EndlessEdge, EndlessSearch, Marking, Node, Secrecy

Bypass = int  # a set of transitions
# For each past event, its bypass in the guide and its own. Sorted, and without (0, 0): in one token's runs, empty.
BypassPairs = tuple[tuple[Bypass, Bypass], ...]


class Letter(NamedTuple):
    """A labelled step of a guide, as other runs must match it. It knows past events by their bypasses in the guide."""

    label: str
    fresh: Bypass  # the bypass of the new event
    concurrent: frozenset[Bypass]  # the past events that it does not come after
    renaming: BypassPairs  # the bypass of each past event before the step, and after it


class Member:
    """A node, with what its runs remember of the past."""

    __slots__ = ("node", "number", "pairs", "side")

    def __init__(self, number: int, node: Node, pairs: BypassPairs, side: Secrecy | None) -> None:
        self.number = number
        self.node = node
        self.pairs = pairs
        self.side = side


class Steps(NamedTuple):
    """What a member can do."""

    silent: list[tuple[EndlessEdge, Member]]  # each edge with the member that it leads to
    labelled: dict[str, list[EndlessEdge]]  # by label. Where these lead depends on the guide
    letters: list[Letter]  # that it gives as a guide itself


class Members:
    """Makes the members. `steps` and `follow` work out each answer once."""

    def __init__(self, search: EndlessSearch, budget: Budget) -> None:
        self.all: list[Member] = []
        self.steps = cache(self._steps)
        self.follow = cache(self._follow)
        self._search, self._net, self._budget = search, search.net, budget
        self._everything = (1 << len(search.net.transitions)) - 1
        self._known: dict[tuple[Node, BypassPairs], Member] = {}
        self._letter = cache(Letter)  # equal letters are one object, and so compare at once
        self._after = cache(self._bypass_after)

    def start(self) -> dict[Member, Fraction]:
        """The members after `prepare`, with their weights."""
        return {self._member(edge.target, ()): edge.weight for edge in self._search.live(None)}

    def _steps(self, member: Member) -> Steps:
        """Sorts a member's edges into silent and labelled ones, and finds its letters."""
        edges, pairs, steps = self._search.live(member.node), member.pairs, Steps([], {}, [])
        self._budget.spend(len(edges) * (2 + 2 * len(pairs)))
        # A letter names past events by their bypasses in the guide, so these must tell the pairs apart.
        can_guide = len({guide for guide, _ in pairs if guide}) == len(pairs)
        for edge in edges:
            if not edge.label:
                steps.silent.append((edge, self._member(edge.target, self._moved(pairs, edge))))
                continue
            steps.labelled.setdefault(edge.label, []).append(edge)
            if can_guide and self._search.leads_to(edge.target, ("secret",)):  # only then can anything leak
                concurrent = frozenset(guide for guide, own in pairs if own >> edge.t & 1)
                steps.letters.append(self._letter(edge.label, self._fresh(edge), concurrent, self._moved(pairs, edge)))
        return steps

    def _follow(self, member: Member, letter: Letter) -> list[tuple[Member, Fraction]]:
        """Where a member arrives by the edges that match a letter, and with which weights.

        An edge matches if it has the letter's label, and is concurrent with just the past events that the letter is.
        Then the guide's bypasses move on as the letter says, the member's own by the edge, and the new event is added.
        """
        edges, renamed = self.steps(member).labelled.get(letter.label, ()), dict(letter.renaming)
        self._budget.spend(2 + len(edges) * (1 + len(member.pairs)))
        arrivals = []
        for edge in edges:
            if all(bool(own >> edge.t & 1) == (guide in letter.concurrent) for guide, own in member.pairs):
                pairs = [(guide and renamed[guide], own) for guide, own in self._moved(member.pairs, edge)]
                pairs.append((letter.fresh, self._fresh(edge)))
                arrivals.append((self._member(edge.target, pairs), edge.weight))
        return arrivals

    def _moved(self, pairs: BypassPairs, edge: EndlessEdge) -> BypassPairs:
        """The pairs after an edge: this run's bypasses move on, and the guide's stay."""
        return tuple([(guide, own and self._after(own, edge.t, edge.target.control.marking)) for guide, own in pairs])

    def _fresh(self, edge: EndlessEdge) -> Bypass:
        """The bypass of the event that a labelled edge makes: before it, all but its transition are beside it."""
        marking = edge.target.control.marking
        if len(marking) == len(self._net.outputs[edge.t]):  # all that follows needs its tokens
            return 0
        return self._after(self._everything ^ 1 << edge.t, edge.t, marking)

    def _bypass_after(self, bypass: Bypass, t: int, marking: Marking) -> Bypass:
        """A bypass after a step of t, cut down to what may still fire by itself from the new marking."""
        if not bypass >> t & 1:  # the step comes after the event, and so will all that depends on it
            bypass &= ~self._net.dependents[t]
        if bypass & ~self._net.silent:
            bypass = self._net.may_fire(bitset(marking), self._everything ^ bypass)
        return bypass if bypass & ~self._net.silent else 0  # silent steps alone can never show it

    def _member(self, node: Node, pairs: Iterable[tuple[Bypass, Bypass]]) -> Member:
        """The one member with this node and these pairs."""
        key = node, tuple(sorted({*pairs} - {(0, 0)}))
        if key not in self._known:
            self._known[key] = Member(len(self.all), *key, self._search.side(node))
            self.all.append(self._known[key])
        return self._known[key]
