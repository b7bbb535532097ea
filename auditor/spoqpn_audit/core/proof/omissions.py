"""What a graph may leave out: dead names, and interleavings."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from ..bitsets import mask_of, ones, union
from ..budget import borrow, spend
from ..errors import Rejected, require
from ..meaning.history import Observation
from ..meaning.net import Net

BATCH = 2**13
Exclusion = tuple[int, int, tuple[int, ...]]  # `may_fire` of this marking and these held ones has none of these groups
Failure = tuple[str, str, str]  # obligation, place and reason


class Omissions:
    """That something cannot fire is proved in batches, the last on leaving `with`. So each check must be inside one."""

    def __init__(self, net: Net) -> None:
        self.net = net
        self.guarded = mask_of(t.number for t in net.transitions if t.guard.reads)
        self.never = mask_of(t.number for t in net.transitions if t.guard.holds(0, unknown=~0) is False)
        self.pending: dict[Exclusion, Failure] = {}
        self.named, self.held, self.emitters = cache(self._named), cache(self._held), cache(self._emitters)
        self.unavoidable = cache(self._unavoidable)

    def __enter__(self) -> None:
        pass

    def __exit__(self, failure: object, *_: object) -> None:
        if failure in (None, Rejected):  # so that the first rejection is the one reported
            self.prove()

    def exclude(self, values: int, held: int, groups: tuple[int, ...], failure: Failure) -> None:
        self.pending.setdefault((values & self.net.names.places, held, groups), failure)
        borrow(len(self.pending) * self.net.mask_size, "what may fire")
        if len(self.pending) == BATCH:
            self.prove()

    def prove(self) -> None:
        pending, self.pending = self.pending, {}
        if not pending:
            return
        markings, helds, groups = zip(*pending, strict=True)
        cases, excluded = self.net.may_fire_in(markings, helds), defaultdict[int, int](int)
        for i, own in enumerate(groups):
            spend(len(own), "what may fire")
            for group in own:
                excluded[group] |= 1 << i
        wrong = union(excluded[group] & cases[number] for group in excluded for number in self.net.grouped[group])
        for i, failure in enumerate(pending.values()):
            require(not wrong >> i & 1, *failure)

    def _named(self, forgotten: tuple[str, ...]) -> tuple[int, tuple[int, ...]] | None:
        """The set of these qubits, bits and places, and its positions; None if one is unknown."""
        names = self.net.names
        known = [names.find(kind, name, "forget") for name in forgotten if (kind := names.kind(name))]
        return (forget := union(known), tuple(ones(forget))) if len(known) == len(forgotten) else None

    def check_dead(self, forgotten: tuple[str, ...], values: int, where: str) -> int:
        """Returns the set of the forgotten names. `values` has the marking after the move."""
        named = self.named(forgotten)
        require(named, "dead", where, "a forgotten name is unknown")
        forget, users = named or (0, ())
        if forget:
            self.exclude(values, 0, users, ("dead", where, "a forgotten name may still be touched"))
        return forget

    def check_independent(self, values: int, chosen: int, where: str) -> None:
        held, groups = self.held(values & self.net.control, chosen)
        self.exclude(values, held, groups, ("reduction", where, "what is left out may interfere with the moves"))

    def check_reduction(self, values: int, observation: Observation, chosen: int, where: str) -> None:
        """For a node whose moves, the `chosen` transitions, are not all that are enabled."""
        require(not self.net.question.classical, "reduction", where, "a classical question needs every transition")
        self.check_independent(values, chosen, where)
        unavoidable = self.unavoidable(values & self.net.control, chosen, observation)
        require(unavoidable, "reduction", where, "a configuration may count without any of the moves")

    def _held(self, values: int, chosen: int) -> tuple[int, tuple[int, ...]]:
        """The chosen transitions, and those whose guard is false whatever the bits are that these do not use.

        Also the groups of all that depends on the chosen ones.
        """
        net, members = self.net, self.net.members(chosen)
        known = union(t.bits for t in members)
        guards = net.members(self.guarded and self.guarded & union(map(net.group, ones(known))))
        held = chosen | self.never | net.kept([t.number for t in guards if t.guard.holds(values, ~known) is False])
        return held, tuple(group for t in members for group in net.conflicts(t))

    def first(self, values: int, chosen: int) -> int:
        """What may fire before any of the chosen transitions."""
        return self.net.may_fire(values & self.net.names.places, self.held(values, chosen)[0])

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
        own, labels = [t.label(values) for t in net.members(chosen)], net.history.with_label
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

    def _emitters(self, label: str) -> list[tuple[int, int | None]]:
        """The transitions that can emit a label, each with its supply in the whole net."""
        return [(t.number, t.supply(self.net.produced)) for t in self.net.model.spellers.of(label)]

    def out_of_reach(self, able: int, labels: Iterable[str], target: int, to_come: int) -> bool:
        """Whether a listed observation has more events of one of the labels still to come than `able` can emit."""
        for label in labels:
            needed = (self.net.history.with_label[target][label] & to_come).bit_count()
            spend(1 + len(self.emitters(label)) * bool(needed), "reductions")
            supplies = {supply for number, supply in self.emitters(label) if able >> number & 1} if needed else set()
            if None not in supplies and len(supplies) < needed:
                return True
        return False
