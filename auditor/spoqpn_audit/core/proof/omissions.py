"""What a graph may leave out: dead names, and interleavings. docs/bundle.md has the rules, and why they suffice."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from ..bitsets import mask_of, ones, union
from ..budget import remembered
from ..errors import require
from ..meaning.history import Observation
from ..meaning.net import Net
from .edges import Node

BATCH = 2**13  # cases of `may_fire` that are worked out together


class Exclusion(NamedTuple):
    """Says that nothing in these groups may fire from this marking, as long as the `held` transitions do not."""

    marking: int
    held: int
    groups: tuple[int, ...]
    where: str


class Omissions:
    """Each `check_` method checks all that it is given before it returns. The last item of each case is its place."""

    def __init__(self, net: Net) -> None:
        self.net = net
        self.guarded = mask_of(t.number for t in net.transitions if t.guard.reads)
        self.never = mask_of(t.number for t in net.transitions if t.guard.holds(0, unknown=~0) is False)
        self.held = remembered(self._held, "reductions")
        self.conflicts = remembered(self._conflicts, "reductions")
        self.emitters = remembered(self._emitters, "reductions")
        self.named, self.unavoidable = cache(self._named), cache(self._unavoidable)

    def check_excluded(self, cases: Iterator[Exclusion], obligation: str, reason: str) -> None:
        """Checks that nothing in the groups of each case may fire."""
        while batch := list(islice(cases, BATCH)):
            fires = self.net.may_fire_in([case.marking for case in batch], [case.held for case in batch])
            excluded = defaultdict(list)  # the cases of each group
            for i, case in enumerate(batch):
                for group in case.groups:
                    excluded[group].append(i)
            wrong = union(mask_of(own) & union(fires[t] for t in self.net.grouped[g]) for g, own in excluded.items())
            for i, case in enumerate(batch):
                require(not wrong >> i & 1, obligation, case.where, reason)

    def _named(self, forgotten: tuple[str, ...]) -> int | None:
        """The set of these qubits, bits, counters and places; None if one is unknown."""
        names = self.net.names
        known = [names.find(kind, name, "forget") for name in forgotten if (kind := names.kind(name))]
        return union(known) if len(known) == len(forgotten) else None

    def forgotten(self, names: tuple[str, ...], where: str) -> int:
        """The set of the names that a move forgets."""
        forget = self.named(names)
        require(forget is not None, "dead", where, "a forgotten name is unknown")
        return forget or 0

    def check_dead_names(self, moves: Iterable[tuple[int, int, str]]) -> None:
        """Checks that nothing can touch what moves forget. Each has the values after it, and the forgotten names."""
        places, users = self.net.names.places, cache(lambda forget: tuple(ones(forget)))
        cases = (Exclusion(values & places, 0, users(forget), where) for values, forget, where in moves)
        self.check_excluded(cases, "dead", "a forgotten name may still be touched")

    def check_reductions(self, nodes: list[tuple[Node, int, str]]) -> None:
        """Checks nodes whose moves, which come with each, are not all that is enabled.

        Nothing that may fire before the moves depends on them, and no configuration counts without one of them.
        """
        places, enabling = self.net.names.places, self.net.enabling
        different: dict[tuple[int, int], str] = {}  # nodes that agree in these values and moves are one case
        for node, chosen, where in nodes:
            require(not self.net.question.classical, "reduction", where, "a classical question needs every transition")
            different.setdefault((node.values & enabling, chosen), where)
        cases = (
            Exclusion(values & places, self.held(values, chosen), self.conflicts(chosen), where)
            for (values, chosen), where in different.items()
        )
        self.check_excluded(cases, "reduction", "what is left out may interfere with the moves")
        for node, chosen, where in nodes:
            unavoidable = self.unavoidable(node.values & enabling, chosen, node.observation)
            require(unavoidable, "reduction", where, "a configuration may count without any of the moves")

    def _held(self, values: int, chosen: int) -> int:
        """What cannot fire before the chosen transitions: these, and any whose guard is false by their bits alone."""
        net = self.net
        known = union(t.bits for t in net.members(chosen))
        guards = net.members(self.guarded and self.guarded & union(map(net.group, ones(known))))
        return chosen | self.never | mask_of(t.number for t in guards if t.guard.holds(values, ~known) is False)

    def _conflicts(self, chosen: int) -> tuple[int, ...]:
        """The groups of all that depends on one of these transitions."""
        return tuple(group for t in self.net.members(chosen) for group in self.net.conflicts(t))

    def first(self, values: int, chosen: int) -> int:
        """What may fire before any of the chosen transitions."""
        return self.net.may_fire(values & self.net.names.places, self.held(values, chosen))

    def _unavoidable(self, values: int, chosen: int, observation: Observation) -> bool:
        """Whether one of the chosen transitions must fire before a configuration counts."""
        net, question = self.net, self.net.question
        if chosen & ~net.speaking:
            return True
        if question.finished and chosen and (question.depth is None or self.too_shallow(values, chosen, observation)):
            return True
        if not question.listed:
            return False
        # Mostly a label of the chosen ones is needed that all the others together lack. That takes no search.
        own, labels = [t.label(values, ~t.label_reads) for t in net.members(chosen)], net.history.with_label
        return all(
            self.out_of_reach(~chosen, own, *fit) or self.out_of_reach(self.first(values, chosen), labels[fit[0]], *fit)
            for fit in observation.to_come.items()
        )

    def too_shallow(self, values: int, chosen: int, observation: Observation) -> bool:
        """Whether the rest cannot bring the observation to the depth. Each supply is good for one event."""
        first = self.net.members(self.first(values, chosen))
        refilled = {place for t in first for place in t.outputs}
        supplies = {t.supply(refilled) for t in first if not t.always_silent}
        return None not in supplies and observation.size + len(supplies) < (self.net.question.depth or 0)

    def _emitters(self, label: str) -> int:
        """The transitions that can emit a label."""
        return mask_of(t.number for t in self.net.model.spellers.of(label))

    def out_of_reach(self, able: int, labels: Iterable[str], target: int, to_come: int) -> bool:
        """Whether a listed observation has more events of one of the labels still to come than `able` can emit."""
        net = self.net
        for label in labels:
            needed = (net.history.with_label[target][label] & to_come).bit_count()
            supplies = {t.supply(net.produced) for t in net.members(self.emitters(label) & (able if needed else 0))}
            if None not in supplies and len(supplies) < needed:
                return True
        return False
