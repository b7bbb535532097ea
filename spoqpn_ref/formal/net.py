"""The net of one question, numbered as the kernel numbers it, and what its nodes may forget."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..bitsets import bitset, members, union
from ..explore.indexed_net import IndexedNet
from ..model.conditions import bits_in
from ..model.labels import Label
from ..model.net import Model, Transition
from ..model.programs import Program, Reset
from ..model.question import Question
from ..pullback.compiler import Compiler
from .histories import KernelFootprint, Keys
from .trees import Store, Trees, holds

_START = ""  # the place that `prepare` consumes
_LOG = 0  # the code of the log, which each labelled transition changes for the log observer


class Rule(NamedTuple):
    """A transition, with what the kernel makes of it."""

    t: int
    transition: Transition
    trees: Trees
    touches: int  # the qubits that it may take out of |0>
    clears: int  # those that it surely puts back
    footprint: KernelFootprint


class Remembered(NamedTuple):
    """What the nodes of one marking keep."""

    variables: frozenset[str]
    forgotten: int  # the other variables
    lost: Keys  # the keys that nothing can await any more


class KernelNet(IndexedNet):
    """It has all the transitions, in the model's order. `prepare` is one more, the last, out of one more place."""

    def __init__(self, model: Model, question: Question, compiler: Compiler) -> None:
        prepare = Transition("", (_START,), model.marked, True, model.prepare, Label(), Fraction(1))
        places, transitions = (*model.places, _START), (*model.transitions, prepare)
        super().__init__(replace(model, places=places, marked=(_START,), transitions=transitions), question)
        self.question, self._compiler = question, compiler
        self.initial = dict.fromkeys(model.bits, 0) | {counter.name: counter.low for counter in model.counters}
        self.variables = {name: number for number, name in enumerate(self.initial)}
        kinds = enumerate((places, model.qubits, self.variables), 1)
        self._codes = {name: 3 * number + kind for kind, names in kinds for number, name in enumerate(names)}
        self.rules = [self._rule(t, transition) for t, transition in enumerate(self.transitions)]
        self._never = bitset(rule.t for rule in self.rules if rule.transition.name in question.never_fire)
        self._keys = union(rule.footprint.stamps for rule in self.rules)
        self._asked = frozenset(self.names_in(self.read_bits))
        self.remembered = cache(self._remembered)

    def _in_order(self, never_fire: frozenset[str]) -> list[Transition]:
        return list(self.model.transitions)

    def enabled_rules(self, marking: int, store: Store, events: int) -> list[Rule]:
        """Those that can fire, in the order of their numbers. `events` is how many have been observed."""
        supplied, blocked = self.supplied(marking)
        possible = supplied & ~blocked & ~self._never
        if self.question.scheduler and events == self.question.depth:
            possible &= self.silent
        return [self.rules[t] for t in members(possible) if holds(self.transitions[t].guard, store)]

    def _remembered(self, marking: int) -> Remembered:
        """What the question reads, and what the transitions that may still fire need."""
        future = [self.rules[t] for t in members(self.may_fire(marking, self._never))]
        kept = self._asked.union(*(rule.trees.needs for rule in future), *(bits_in(r.transition.guard) for r in future))
        forgotten = bitset(number for name, number in self.variables.items() if name not in kept)
        return Remembered(kept, forgotten, self._keys & ~union(rule.footprint.awaits for rule in future))

    def _rule(self, t: int, transition: Transition) -> Rule:
        """Numbers what a transition names. A name has two keys: an even one for its changes, the next for all uses."""
        changed = bitset(2 * self._codes[self.names[name]] for name in self.footprints[t].changes)
        if self.logged and not transition.label.always_silent:
            changed |= 1 << 2 * _LOG
        read = bitset(2 * self._codes[name] for name in transition.reads)
        qubits, cleared = self._compiler.column_of, _cleared(transition.program)
        return Rule(
            t,
            transition,
            Trees(transition, self._compiler),
            bitset(qubits[name] for name in transition.program.qubits - cleared),
            bitset(qubits[name] for name in cleared),
            KernelFootprint(awaits=changed << 1 | read, stamps=changed | (changed | read) << 1),
        )


def _cleared(program: Program) -> set[str]:
    """The qubits whose last operation is a reset to |0> without a condition."""
    cleared: set[str] = set()
    for instruction in program.instructions:
        for operation in instruction.operations:
            resets = isinstance(operation, Reset) and operation.basis == "Z" and instruction.condition is True
            (cleared.update if resets else cleared.difference_update)(operation.qubits)
    return cleared
