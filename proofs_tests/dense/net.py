"""The firing rule, on full density matrices."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from spoqpn_ref.model.conditions import Atom, Condition, evaluate
from spoqpn_ref.model.net import Model, Transition
from spoqpn_ref.model.question import Question
from spoqpn_ref.model.runs import Run, Step

from .orders import Event, Order
from .programs import Matrix, Memory, all_zeros, is_true, reduced, run_program, value_of


@dataclass(frozen=True, eq=False)
class Configuration:
    """A configuration, reached by one of its interleavings."""

    run: Run
    levels: tuple[int, ...]  # for each step, the length of the longest causal chain that ends in it
    pasts: tuple[frozenset[int], ...]  # for each step, the observed events at or before it
    observation: Order
    marking: frozenset[str]
    bits: Memory
    state: Matrix
    weight: float

    @property
    def normal_form(self) -> tuple[tuple[int, ...], frozenset[tuple[int, Step]]]:
        """Foata's normal form, which is the same for two runs exactly if they are one configuration."""
        return self.run.prepare, frozenset(zip(self.levels, self.run.steps, strict=True))

    def satisfies(self, condition: Condition) -> bool:
        return bool(evaluate(condition, self._value))

    def view(self, model: Model) -> Matrix:
        """What the attacker holds. Each of its bits is read as a qubit."""
        qubits = tuple(name for name in model.attacker if name in model.qubits)
        bits = tuple(name for name in model.attacker if name not in qubits)
        state = reduced(self.state, qubits, model.qubits)
        for bit in bits:
            state = np.asarray(np.kron(state, np.diag([bit not in self.bits, bit in self.bits])), np.complex128)
        return reduced(state, model.attacker, qubits + bits)

    def _value(self, atom: Atom) -> int:
        if atom.kind == "fired":
            return any(step.name in atom.names for step in self.run.steps)
        if atom.kind == "marking":
            return self.marking == set(atom.names)
        return atom.names[0] in self.marking if atom.kind == "place" else value_of(atom.names[0], self.bits)


def dependent(first: Transition, second: Transition, observer: str = "causal") -> bool:
    return bool(
        {*first.consumes, *first.produces} & {*second.consumes, *second.produces}
        or first.program.qubits & second.program.qubits
        or first.program.writes & (second.reads | second.program.writes)
        or second.program.writes & first.reads
        or (observer == "log" and not first.label.always_silent and not second.label.always_silent)
    )


class DenseNet:
    """A model without the transitions that never fire."""

    def __init__(self, model: Model, never_fire: frozenset[str] = frozenset(), observer: str = "causal") -> None:
        self.model = model
        self.transitions = [transition for transition in model.transitions if transition.name not in never_fire]
        self.dependents = {
            t.name: {u.name for u in self.transitions if dependent(t, u, observer)} for t in self.transitions
        }

    def starts(self) -> list[Configuration]:
        model = self.model
        counters = frozenset((name, low) for name, low, _ in model.counters)
        branches = run_program(model.prepare, counters, all_zeros(model.qubits), model.qubits)
        return [
            Configuration(Run(outcomes, ()), (), (), (), frozenset(model.marked), bits, state, probability)
            for outcomes, probability, bits, state in branches
        ]

    def enabled(self, now: Configuration) -> list[Transition]:
        return [
            transition
            for transition in self.transitions
            if now.marking.issuperset(transition.consumes)
            and now.marking.difference(transition.consumes).isdisjoint(transition.produces)
            and is_true(transition.guard, now.bits)
        ]

    def fire(self, now: Configuration, transition: Transition) -> Iterator[Configuration]:
        causes = [i for i, step in enumerate(now.run.steps) if step.name in self.dependents[transition.name]]
        level = 1 + max((now.levels[i] for i in causes), default=0)
        past = frozenset[int]().union(*(now.pasts[i] for i in causes))
        marking = now.marking.difference(transition.consumes).union(transition.produces)
        for outcomes, probability, bits, state in run_program(
            transition.program, now.bits, now.state, self.model.qubits
        ):
            label = transition.label.emit(partial(value_of, bits=bits))
            yield Configuration(
                run=Run(now.run.prepare, (*now.run.steps, Step(transition.name, outcomes))),
                levels=(*now.levels, level),
                pasts=(*now.pasts, past | {len(now.observation)} if label else past),
                observation=(*now.observation, Event(label, past)) if label else now.observation,
                marking=marking,
                bits=bits,
                state=state,
                weight=now.weight * probability * float(transition.weight),
            )

    def extensions(self, now: Configuration) -> list[Configuration]:
        return [after for transition in self.enabled(now) for after in self.fire(now, transition)]


class ScheduledNet(DenseNet):
    """A net under the random scheduler: the weights of a configuration's extensions add up to its own."""

    def __init__(self, model: Model, question: Question) -> None:
        super().__init__(model, question.never_fire, question.observer)
        self._depth = question.depth

    def enabled(self, now: Configuration) -> list[Transition]:
        return [t for t in super().enabled(now) if t.label.always_silent or len(now.observation) != self._depth]

    def fire(self, now: Configuration, transition: Transition) -> Iterator[Configuration]:
        rivals = float(sum(each.weight for each in self.enabled(now)))
        return super().fire(replace(now, weight=now.weight / rivals), transition)


def net_for(model: Model, question: Question) -> DenseNet:
    """The net that a question is about."""
    return (
        ScheduledNet(model, question) if question.scheduler else DenseNet(model, question.never_fire, question.observer)
    )


def is_settled(now: Configuration, extensions: list[Configuration]) -> bool:
    return all(len(after.observation) > len(now.observation) for after in extensions)
