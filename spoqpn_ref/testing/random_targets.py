"""Observations to list: ones that a model can really show, and near misses."""

from dataclasses import dataclass, field
from itertools import repeat
from random import Random

import stim

from ..model.conditions import evaluate
from ..model.net import Model, Transition
from ..model.programs import Coin, Gate, Measure, Operation, PauliNoise, Program, Reset
from ..model.question import Observer
from ..model.replay import Replay
from .dice import Dice
from .random_nets import Document

_MAX_STEPS = 12
_MAX_EVENTS = 5


def possible_observation(dice: Dice, model: Model, *, loops: bool = False) -> Document:
    """The observation of a random run. Without silent loops, silent steps extend that run to a settled one.

    A loop that only an event can end never settles before it. So with `loops`, which must converge, the run goes on
    until nothing that might be silent is enabled.
    """
    walk = _Walk(dice, model, set(model.marked), Replay(model))
    walk.execute(model.prepare)
    wanted = _MAX_EVENTS - dice.below(_MAX_EVENTS)
    while len(walk.fired) < _MAX_STEPS and len(walk.events) < wanted and (enabled := walk.enabled()):
        walk.fire(dice.pick(enabled))
    walk.dice = Dice(Random(0).randrange)  # the simplest dice could fail a retry for ever
    while loops and (unsettled := [t for t in walk.enabled() if not t.label.never_silent]):
        walk.fire(walk.dice.pick(unsettled))
    return {"events": walk.events, "order": walk.order}


def near_miss(dice: Dice, observation: Document) -> Document:
    """The observation with one event repeated, one label moved, or one pair more or fewer in its order."""
    events, order = list(observation["events"]), list(observation["order"])
    if not events:
        return observation
    event, other = dice.below(len(events)), dice.below(len(events))
    change = dice.pick(("twin", "successor", "label", "order"))
    if change == "label":
        events[event], events[other] = events[other], events[event]
    elif change == "order" and event != other:
        pair = sorted([event, other])
        order = [known for known in order if known != pair] if pair in order else [*order, pair]
    else:
        before = [i for i, j in order if j == event] if change == "twin" else [other]
        order += [[i, len(events)] for i in before]
        events.append(events[event])
    return {"events": events, "order": order}


def _dependent(first: Transition, second: Transition, observer: Observer) -> bool:
    """Whether two transitions are dependent for this observer."""
    if observer == "log" and not (first.label.always_silent or second.label.always_silent):
        return True

    def owned(transition: Transition) -> set[str]:
        return {*transition.consumes, *transition.produces, *transition.program.qubits, *transition.program.writes}

    return bool(owned(first) & (owned(second) | second.reads) or first.reads & owned(second))


@dataclass
class _Walk:
    """One pure trajectory. The dice choose every outcome, so Stim's own randomness plays no part."""

    dice: Dice
    model: Model
    marking: set[str]
    replay: Replay  # which has the bits and counters
    simulator: stim.TableauSimulator = field(default_factory=stim.TableauSimulator)
    fired: list[tuple[Transition, set[int]]] = field(default_factory=list)  # with the events at or before each
    events: list[str] = field(default_factory=list)
    order: list[list[int]] = field(default_factory=list)

    def enabled(self) -> list[Transition]:
        """The transitions that can fire now, by their places, the contact rule and their guards."""
        return [
            transition
            for transition in self.model.transitions
            if transition.name not in self.model.question.never_fire
            and self.marking.issuperset(transition.consumes)
            and self.marking.difference(transition.consumes).isdisjoint(transition.produces)
            and evaluate(transition.guard, self.replay.value)
        ]

    def fire(self, transition: Transition) -> None:
        """Fires a transition, and adds its event to the observation."""
        self.marking = self.marking.difference(transition.consumes).union(transition.produces)
        self.execute(transition.program)
        causes = (past for earlier, past in self.fired if _dependent(earlier, transition, self.model.question.observer))
        past = set[int]().union(*causes)
        if label := transition.label.emit(self.replay.values.__getitem__):
            self.order += [[event, len(self.events)] for event in sorted(past)]
            past.add(len(self.events))
            self.events.append(label)
        self.fired.append((transition, past))

    def execute(self, program: Program) -> None:
        """Runs a program. The replay takes each outcome as 0, until `_apply` draws it and corrects its bit."""
        for operation, _ in self.replay.execute(program, outcomes=repeat(0)):
            self._apply(operation)

    def _apply(self, operation: Operation) -> None:
        """Follows one operation, with an outcome that the dice choose.

        MIX has no case: leaving its qubits alone is always one of its trajectories.

        Nor have rotations and damping, which Stim cannot follow. With those, the run is likely but not sure to exist.
        """
        match operation:
            case Gate(name, qubits):
                self.simulator.do(stim.CircuitInstruction(name, [self.model.qubits.index(qubit) for qubit in qubits]))
            case Measure(letters, qubits, bit):
                result = self._measure(letters, qubits)
                if bit:
                    self.replay.values[bit] = result
            case Reset(basis, qubits):
                if self._measure(basis, qubits):
                    self.simulator.do(self._pauli("X" if basis == "Z" else "Z", qubits))
            case PauliNoise(errors, qubits):
                self.simulator.do(self._pauli(self.dice.pick([letters for letters, p in errors if p]), qubits))
            case Coin(probability, bit):
                self.replay.values[bit] = probability == 1 or (probability > 0 and not self.dice.chance(2))

    def _measure(self, letters: str, qubits: tuple[str, ...]) -> bool:
        """Measures a Pauli product, and returns whether the outcome is 1."""
        observable = self._pauli(letters, qubits)
        expectation = self.simulator.peek_observable_expectation(observable)
        result = expectation < 0 if expectation else self.dice.chance(2)
        self.simulator.postselect_observable(observable, desired_value=result)
        return result

    def _pauli(self, letters: str, qubits: tuple[str, ...]) -> stim.PauliString:
        placed = dict(zip(qubits, letters, strict=True))
        return stim.PauliString("".join(placed.get(qubit, "I") for qubit in self.model.qubits))
