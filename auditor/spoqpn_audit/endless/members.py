"""Runs that remember just enough of the causal order to be matched with a guide, event by event.

The *bypass* of a past event is the set of transitions that may still fire without it in their causal past. So a later
step is concurrent with the event exactly if its transition is in the bypass, and nothing else about the event matters.
Two runs look alike as long as each new event has the same label in both, and is concurrent with the same past events.
A *member* is therefore a node with a pair (g, r) for each past event: its bypass in the guide and in this run.
"""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..core.budget import spend
from ..core.errors import require
from ..core.input.transitions import Transition
from .nodes import Nodes

Pairs = frozenset[tuple[int, int]]  # for each past event, its bypass in the guide and in this run
Weighted = list[tuple[int, Fraction]]  # members, with the weights of the edges that lead to them


class Letter(NamedTuple):
    """A labelled step of the guide, as far as the other runs must match it."""

    label: str
    fresh: int  # its own bypass
    earlier: frozenset[tuple[int, bool, int]]  # each bypass, whether the step is concurrent with it, and its new name


class Members:
    """Reads the listed members, which go by their indexes, and works out the steps between them."""

    def __init__(
        self, nodes: Nodes, bypasses: list[int], listed: tuple[tuple[int, tuple[tuple[int, int], ...]], ...]
    ) -> None:
        self.nodes, self.net = nodes, nodes.net
        known = all(node in nodes.live and all(max(pair) < len(bypasses) for pair in pairs) for node, pairs in listed)
        require(known, "members", "members", "one names no live node, or no bypass")
        self.members = [(node, frozenset((bypasses[g], bypasses[r]) for g, r in pairs)) for node, pairs in listed]
        self.numbers = {member: number for number, member in enumerate(self.members)}
        require(len(self.numbers) == len(listed), "members", "members", "one is there twice")
        self.after, self.fresh = cache(self._after), cache(self._fresh)
        self.silent_steps, self.letters = cache(self._silent_steps), cache(self._letters)
        self.follow = cache(self._follow)

    def number(self, node: int, pairs: Pairs) -> int:
        """The index of a member, which must be listed. An event that neither run can bypass is forgotten."""
        spend(2 + len(pairs) * (1 + self.net.mask_size // 500), "the invariant", memory=200)
        member = node, pairs - {(0, 0)}
        require(
            member in self.numbers, "members", f"node {node} of the invariant", "a run that gets here is not listed"
        )
        return self.numbers[member]

    def cut(self, transitions: int, node: int) -> int:
        """Those of some transitions that can fire from a node without any other; none, if none of them can be seen."""
        net, marking = self.net, self.nodes.nodes[node].values & self.net.names.places
        able = net.may_fire(marking, ~transitions)
        return able if able & net.speaking else 0

    def _after(self, bypass: int, t: Transition, node: int) -> int:
        """A bypass after a step of t to this node. If t comes after the event, so does all that depends on t."""
        return bypass and self.cut(bypass if bypass & t.bit else bypass & ~self.net.dependents(t), node)

    def _fresh(self, t: Transition, node: int) -> int:
        """The bypass of a step of t itself. Whatever could fire next depends on t if t has put down every token."""
        if (self.nodes.nodes[node].values & self.net.names.places).bit_count() == len(t.outputs):
            return 0
        return self.cut(self.net.everything & ~self.net.dependents(t), node)

    def _silent_steps(self, member: int) -> Weighted:
        """Where a member's silent edges lead. They change only its own bypasses."""
        node, pairs = self.members[member]
        return [
            (self.number(child, frozenset((g, self.after(r, t, child)) for g, r in pairs)), weight)
            for t, label, weight, child in self.nodes.leaving[node]
            if not label
        ]

    def _letters(self, member: int) -> set[Letter]:
        """The letters that a member offers as a guide. One that can be its own guide has one r for each g but 0."""
        node, pairs = self.members[member]
        if len({g for g, _ in pairs} - {0}) < len(pairs):
            return set()
        labelled = ((t, label, child) for t, label, _, child in self.nodes.leaving[node] if label)
        return {self.letter(pairs, t, label, child) for t, label, child in labelled if child in self.nodes.suspect}

    def letter(self, pairs: Pairs, t: Transition, label: str, child: int) -> Letter:
        """The letter of a guide with these pairs, on one labelled edge."""
        spend(2 + len(pairs), "the invariant", memory=300 + 100 * len(pairs))
        earlier = frozenset((g, bool(r & t.bit), self.after(r, t, child)) for g, r in pairs)
        return Letter(label, self.fresh(t, child), earlier)

    def _follow(self, member: int, letter: Letter) -> Weighted:
        """The steps with the letter's label that come after just the events that the guide's does."""
        node, pairs = self.members[member]
        spend(2 + len(self.nodes.leaving[node]) * (1 + len(pairs)), "the invariant", memory=200)
        concurrent = {0: False} | {g: is_concurrent for g, is_concurrent, _ in letter.earlier}
        renamed = {0: 0} | {g: name for g, _, name in letter.earlier}
        steps = []
        for t, label, weight, child in self.nodes.leaving[node]:
            if label == letter.label and all(bool(r & t.bit) == concurrent[g] for g, r in pairs):
                later = {(renamed[g], self.after(r, t, child)) for g, r in pairs}
                steps.append((self.number(child, frozenset(later | {(letter.fresh, self.fresh(t, child))})), weight))
        return steps
