"""Controls, and the plan of what to fire at each.

A control is the part of a node that no outcome changes except through a label. Many nodes share one, and so its plan.

Two orders of independent firings are one configuration, and must be one path. So once a node has a move for t, t is
*asleep* behind its later moves: it does not fire until something that depends on it has.
"""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..bitsets import members
from ..model.question import Question
from .events import NO_PAST, Past, join
from .firing import Carrier, Firing, Firings
from .indexed_net import IndexedNet, Table
from .linear import ONE
from .observations import Observation, Scope
from .reduction import Reduction

# For each name, by its number, the observed events that the next firing to touch it comes after.
# Bit b has the past of its last write at b, and that with the reads since at ~b.
Pasts = frozenset[tuple[int, Past]]


class Control:
    """A marking, the observation so far, the causal pasts and a sleep set. It is made once, and equals only itself."""

    __slots__ = ("asleep", "marking", "observation", "pasts")

    def __init__(self, marking: int, observation: Observation, pasts: Pasts, asleep: int) -> None:
        self.marking = marking
        self.observation = observation
        self.pasts = pasts
        self.asleep = asleep


class PlannedMove(NamedTuple):
    """A transition to fire, before the engine has given it edges."""

    firing: Firing
    asleep: int  # the sleep set after it


class Plan(NamedTuple):
    """What to fire at the nodes with one control and the same bits for the guards."""

    enabled: int
    chosen: int  # the transitions of `moves`
    moves: list[PlannedMove | str]  # one that is asleep stands by its name
    scale: Fraction  # a factor on every edge: under the scheduler, 1 over the sum of the moves' weights

    @property
    def complete(self) -> bool:
        """Whether nothing enabled was left out."""
        return self.chosen == self.enabled


class Controls:
    """Decides what to fire, and follows the marking, the causal order and the sleep sets.

    With `every_order`, all that is enabled fires and nothing sleeps. The scheduler needs that too: firing an
    independent step early would let its successors join a race sooner.
    """

    def __init__(self, net: IndexedNet, question: Question, carrier: Carrier, *, every_order: bool = False) -> None:
        self.net, self.question = net, question
        self.scope = scope = Scope(question)
        self.firings = Firings(net, carrier)
        self._sleeps = not (every_order or question.scheduler)
        # The reduction keeps only settled configurations, and the classical question looks at all.
        reduces = self._sleeps and not question.classical
        self.reduction = Reduction(net, scope.depth, question.only_finished) if reduces else None
        self.child, self._plan, self._control = cache(self._child), cache(self._make_plan), cache(self._make_control)
        self._enabling: dict[tuple[int, int, int], tuple[int, int]] = {}
        self.pasts_held = 0
        self._changed = Table(self._changed_slots)
        self.initial = self._control(net.initial_marking, scope.empty, frozenset(), 0)

    def plan(self, control: Control, bits: int) -> Plan:
        """What to fire at a node with this control and these bits."""
        return self._plan(control, bits & self.net.guard_bits)

    def enabling(self, marking: int, bits: int) -> tuple[int, int]:
        """`IndexedNet.enabled`, remembered: many controls have the same marking."""
        key = marking, marking.bit_length(), bits & self.net.guard_bits  # powers of 2 have only 61 hashes
        if key not in self._enabling:
            self._enabling[key] = self.net.enabled(marking, bits)
        return self._enabling[key]

    def _make_plan(self, control: Control, bits: int) -> Plan:
        """Chooses the transitions. The child of each has those before it asleep, unless they depend on it."""
        net, marking, scheduled = self.net, control.marking, self.question.scheduler
        enabled, _ = self.enabling(marking, bits)
        if scheduled and self.scope.is_full(control.observation):
            enabled &= net.silent
        chosen = self.reduction.choose(marking, bits, enabled, control.observation) if self.reduction else enabled
        moves: list[PlannedMove | str] = []
        asleep = control.asleep
        for t in members(chosen):
            if control.asleep >> t & 1:
                moves.append(net.transitions[t].name)
            else:
                moves.append(PlannedMove(self._firing(control, t), net.still_asleep(asleep, t)))
            if self._sleeps:
                asleep |= 1 << t
        rivals = sum(net.transitions[t].weight for t in members(chosen)) if scheduled else 1
        return Plan(enabled, chosen, moves, ONE if rivals in (0, 1) else ONE / rivals)

    def _firing(self, control: Control, t: int) -> Firing:
        """The firing of a transition, with the names that it leaves dead."""
        if self.scope.is_full(control.observation) and self.net.visible >> t & 1:
            return self.firings.forgetting(t, 0)  # it leaves the scope, so finding what dies would be wasted
        return self.firings.at(control.marking, t)

    def _child(self, control: Control, firing: Firing, asleep: int, label: str) -> Control | None:
        """The control after a firing that shows this label; None if that leaves the scope.

        It adds the event, if there is one, and hands its past on to all that the transition names.
        """
        net, t = self.net, firing.t
        observation, pasts = control.observation, dict(control.pasts)
        past = self._past(observation, pasts, t) if pasts or net.logged else NO_PAST
        if label:
            extended = self.scope.extend(observation, label, past)
            if not extended:
                return None
            observation, event = extended
            past = frozenset([event])
        if past and not net.logged:
            pasts.update(dict.fromkeys(self._changed[t], past))
            for bit in set(net.footprints[t].reads).difference(firing.dead_names):
                pasts[~bit] = join([pasts.get(~bit, NO_PAST), past])
        for name in firing.dead_names if pasts else ():
            pasts.pop(name, None)
            pasts.pop(~name, None)
        return self._control(net.marking_after(control.marking, t), observation, frozenset(pasts.items()), asleep)

    def beside_an_event(self, control: Control, t: int) -> bool:
        """Whether a firing of t would be concurrent with something observed."""
        return self._past(control.observation, dict(control.pasts), t) != control.observation.maximal

    def _past(self, observation: Observation, pasts: dict[int, Past], t: int) -> Past:
        """The observed events that a firing of t comes after."""
        if self.net.logged:
            return observation.maximal
        slots = self._changed[t] + self.net.footprints[t].reads
        return join([pasts[slot] for slot in slots if slot in pasts])

    def _changed_slots(self, t: int) -> list[int]:
        """The keys of the pasts that t replaces: one for each place and qubit, two for a bit that it writes."""
        changes, bits = self.net.footprints[t].changes, self.net.all_bits.bit_length()
        return changes + [~name for name in changes if name < bits]

    def _make_control(self, marking: int, observation: Observation, pasts: Pasts, asleep: int) -> Control:
        self.pasts_held += len(pasts)
        return Control(marking, observation, pasts, asleep)
