"""Runs that remember just enough of the causal order to be matched with a guide, event by event.

The *bypass* of a past event is the set of transitions that may still fire without it in their causal past. So a later
step is concurrent with the event exactly if its transition is in the bypass, and nothing else about the event matters.
Two runs look alike as long as each new event has the same label in both, and is concurrent with the same past events.
A *member* is therefore a node with a pair (g, r) for each past event: its bypass in the guide and in this run.
"""

from functools import cache
from typing import NamedTuple

from ..core.budget import remembered
from ..core.errors import require
from ..core.input.transitions import Transition
from ..core.numbers import Vector, add
from .nodes import Nodes

BypassPairs = frozenset[tuple[int, int]]  # for each past event, its bypass in the guide and in this run
Passed = frozenset[tuple[int, bool, int]]  # for each, the guide's, whether a step is concurrent with it, and r after it


class Letter(NamedTuple):
    """A labelled step of the guide, as far as the other runs must match it."""

    label: str
    fresh: int  # its own bypass
    earlier: Passed  # the guide's own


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
        self.passed = remembered(self._passed, "the invariant")
        self.by_guide = remembered(self._by_guide, "the invariant")
        self.silent_steps = remembered(self._silent_steps, "the invariant")
        self.letters = remembered(self._letters, "the invariant")
        self.follow = remembered(self._follow, "the invariant")

    def number(self, node: int, pairs: BypassPairs) -> int:
        """The index of a member, which must be listed. An event that neither run can bypass is forgotten."""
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

    def _passed(self, pairs: BypassPairs, t: Transition, node: int) -> Passed:
        """What a step of t to this node makes of a member's past events."""
        return frozenset((g, bool(r & t.bit), self.after(r, t, node)) for g, r in pairs)

    def _silent_steps(self, member: int) -> Vector[int]:
        """The members that its silent edges lead to, with their weights. They change only its own bypasses."""
        node, pairs = self.members[member]
        steps: Vector[int] = {}
        for _, t, _, weight, child in self.nodes.leaving[node].get("", ()):
            add(steps, self.number(child, frozenset((g, r) for g, _, r in self.passed(pairs, t, child))), weight)
        return steps

    def _letters(self, member: int) -> set[Letter]:
        """The letters that a member offers as a guide. One that can be its own guide has one r for each g but 0."""
        node, pairs = self.members[member]
        if len({g for g, _ in pairs} - {0}) < len(pairs):
            return set()
        return {
            Letter(label, self.fresh(t, child), self.passed(pairs, t, child))
            for label, edges in self.nodes.leaving[node].items()
            for _, t, _, _, child in edges
            if label and child in self.nodes.suspect
        }

    @staticmethod
    def _by_guide(earlier: Passed) -> dict[int, tuple[bool, int]]:
        """For each bypass of the guide, whether its step is concurrent with that event, and the bypass after it."""
        return {0: (False, 0)} | {g: (concurrent, later) for g, concurrent, later in earlier}

    def _follow(self, member: int, letter: Letter) -> Vector[int]:
        """Likewise for the edges with the letter's label that come after just the events that the guide's step does."""
        (node, pairs), guide = self.members[member], self.by_guide(letter.earlier)
        steps: Vector[int] = {}
        for _, t, _, weight, child in self.nodes.leaving[node].get(letter.label, ()):
            passed = self.passed(pairs, t, child)
            if all(concurrent == guide[g][0] for g, concurrent, _ in passed):
                later = {(guide[g][1], r) for g, _, r in passed} | {(letter.fresh, self.fresh(t, child))}
                add(steps, self.number(child, frozenset(later)), weight)
        return steps
