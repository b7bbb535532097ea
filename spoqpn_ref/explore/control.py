"""The part of a node that no outcome changes except through a label. Many nodes share one."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..bitsets import members
from ..model.question import Question
from .events import NO_PAST, Past
from .firing import Carrier, Firing, Firings
from .indexed_net import IndexedNet, Table
from .linear import ONE
from .observations import Observation, Scope
from .reduction import Reduction

# By the number of a name. Bit b has the past of its last write at b, and that with the reads since at ~b.
Pasts = frozenset[tuple[int, Past]]


class Control:
    """A marking, the observation so far, the causal pasts and a sleep set. Each is made once."""

    __slots__ = ("asleep", "marking", "observation", "pasts", "plans")

    def __init__(self, marking: int, observation: Observation, pasts: Pasts, asleep: int) -> None:
        self.marking = marking
        self.observation = observation
        self.pasts = pasts
        self.asleep = asleep
        self.plans: dict[int, Plan] = {}  # by the bits that guards read


class PlannedMove(NamedTuple):
    """A transition to fire, before the engine has given it edges."""

    t: int
    firing: Firing | None  # None if it is asleep
    asleep: int  # the child's sleep set
    children: dict[str, Control | None]  # by label; None if out of scope


class Plan(NamedTuple):
    """What to fire at the nodes with one control and the same bits for the guards."""

    enabled: int
    chosen: int  # the transitions of `moves`
    moves: list[PlannedMove]
    scale: Fraction = ONE  # a factor on every edge: under the scheduler, 1 over the sum of the moves' weights

    @property
    def complete(self) -> bool:
        """Whether nothing enabled was left out."""
        return self.chosen == self.enabled


@dataclass(eq=False, slots=True)
class Enabling:
    """The enabled transitions, and those that only contact blocks. Each is made once, and equals only itself."""

    enabled: int
    blocked: int


class Controls:
    """Decides what to fire, and follows the marking, the causal order and the sleep sets."""

    def __init__(self, net: IndexedNet, question: Question, carrier: Carrier) -> None:
        self.net = net
        self.scope = scope = Scope(question)
        self.firings = Firings(net, carrier)
        self._question = question
        # The reduction keeps only settled configurations, and the classical question looks at all.
        self._reduction = None if question.classical else Reduction(net, scope.depth, question.only_finished)
        self._made: dict[tuple[int, Observation, Pasts, int], Control] = {}
        self._enabling: dict[tuple[int, int, int], Enabling] = {}
        self.pasts_held = 0
        self._changed = Table(self._changed_slots)
        self.initial = self._control(net.initial_marking, scope.empty, frozenset(), 0)

    def plan(self, control: Control, bits: int) -> Plan:
        """What to fire at a node with this control and these bits."""
        bits &= self.net.guard_bits
        plan = control.plans.get(bits)
        if plan is None:
            plan = control.plans[bits] = self._make_plan(control, bits)
        return plan

    def enabling(self, marking: int, bits: int) -> Enabling:
        """What is enabled in a marking with these bits."""
        key = marking, marking.bit_length(), bits & self.net.guard_bits  # powers of 2 have only 61 hashes
        if key not in self._enabling:
            self._enabling[key] = Enabling(*self.net.enabled(marking, bits))
        return self._enabling[key]

    def interleaves(self, transitions: int) -> bool:
        """Whether all that are enabled of these transitions fire at every node, unless observations are listed."""
        question = self._question
        return bool(question.classical or question.scheduler) or not (
            question.only_finished or transitions & self.net.silent
        )

    def _make_plan(self, control: Control, bits: int) -> Plan:
        """Chooses the transitions. The child of each has those before it asleep, unless they depend on it."""
        marking = control.marking
        enabled = self.enabling(marking, bits).enabled
        if self._question.scheduler:
            return self._scheduled_plan(control, enabled)
        chosen = self._reduction.choose(marking, bits, enabled, control.observation) if self._reduction else enabled
        moves, asleep = [], control.asleep
        for t in members(chosen):
            firing = None if control.asleep >> t & 1 else self._firing(control, t)
            moves.append(PlannedMove(t, firing, asleep and asleep & ~self.net.dependents[t], {}))
            asleep |= 1 << t
        return Plan(enabled, chosen, moves)

    def _scheduled_plan(self, control: Control, enabled: int) -> Plan:
        """Fires all that is enabled. Firing an independent step early would let its successors join a race sooner."""
        if self.scope.is_full(control.observation):
            enabled &= self.net.silent
        moves = [PlannedMove(t, self._firing(control, t), 0, {}) for t in members(enabled)]
        rivals = sum(self.net.transitions[move.t].weight for move in moves)
        return Plan(enabled, enabled, moves, ONE if rivals in (0, 1) else ONE / rivals)

    def _firing(self, control: Control, t: int) -> Firing:
        """The firing of a transition, with the names that it leaves dead."""
        if self.scope.is_full(control.observation) and self.net.visible >> t & 1:
            return self.firings.forgetting(t, 0)  # it leaves the scope, so finding what dies would be wasted
        return self.firings.at(control.marking, t)

    def child(self, control: Control, move: PlannedMove, firing: Firing, label: str) -> Control | None:
        """The control after a move that shows this label; None if that leaves the scope."""
        if label not in move.children:
            move.children[label] = self._make_child(control, move, firing, label)
        return move.children[label]

    def _make_child(self, control: Control, move: PlannedMove, firing: Firing, label: str) -> Control | None:
        """Adds the event, if there is one, and hands its past on to all that the transition names."""
        net, causality, t = self.net, self.scope.causality, move.t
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
            for bit in net.footprints[t].reads:
                pasts[~bit] = causality.join([pasts.get(~bit, NO_PAST), past])
        for name in firing.dead_names if pasts else ():
            pasts.pop(name, None)
            pasts.pop(~name, None)
        return self._control(net.marking_after(control.marking, t), observation, frozenset(pasts.items()), move.asleep)

    def beside_an_event(self, control: Control, t: int) -> bool:
        """Whether a firing of t would be concurrent with something observed."""
        return self._past(control.observation, dict(control.pasts), t) != control.observation.maximal

    def _past(self, observation: Observation, pasts: dict[int, Past], t: int) -> Past:
        """The observed events that a firing of t comes after."""
        if self.net.logged:
            return observation.maximal
        slots = self._changed[t] + self.net.footprints[t].reads
        return self.scope.causality.join([pasts[slot] for slot in slots if slot in pasts])

    def _changed_slots(self, t: int) -> list[int]:
        """The keys of the pasts that t replaces: one for each place and qubit, two for a bit that it writes."""
        changes, bits = self.net.footprints[t].changes, self.net.all_bits.bit_length()
        return changes + [~name for name in changes if name < bits]

    def _control(self, marking: int, observation: Observation, pasts: Pasts, asleep: int) -> Control:
        """The one control with these parts."""
        key = marking, observation, pasts, asleep
        control = self._made.get(key)
        if control is None:
            control = self._made[key] = Control(*key)
            self.pasts_held += len(pasts)
        return control
