"""The net of one question, numbered as the kernel numbers it, and what its nodes may forget."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..bitsets import bitset, members, union
from ..explore.futures import Futures
from ..model.conditions import atoms, bits_in
from ..model.labels import Label
from ..model.net import Model, Transition
from ..model.programs import Program, Reset
from ..model.question import Question
from ..pullback.compiler import Compiler
from .histories import Footprint, Keys
from .trees import Forks, Store, Tree, holds, needs

_START = ""  # the place that `prepare` consumes
_LOG = 0  # the code of the log, which each labelled transition changes for the log observer


class Rule(NamedTuple):
    """A transition, with its names as sets."""

    number: int
    transition: Transition
    consumes: int
    produces: int
    touches: int  # the qubits that it may take out of |0>
    clears: int  # those that it surely puts back
    needs: tuple[str, ...]
    footprint: Footprint


class Memory(NamedTuple):
    """What the nodes of one marking keep."""

    variables: frozenset[str]
    forgotten: int  # the other variables
    lost: Keys


class Net:
    """`prepare` is one more transition, the last, out of one more place."""

    def __init__(self, model: Model, question: Question, compiler: Compiler) -> None:
        self.model, self.question, self._compiler = model, question, compiler
        self.initial = dict.fromkeys(model.bits, 0) | {counter.name: counter.low for counter in model.counters}
        self.variables = _numbered(self.initial)
        self.start = 1 << len(model.places)
        self._places = _numbered((*model.places, _START))
        kinds = enumerate((self._places, compiler.registers, self.variables), 1)
        self._codes = {name: 3 * number + kind for kind, names in kinds for name, number in names.items()}

        prepare = Transition("", (_START,), model.marked, True, model.prepare, Label(), Fraction(1))
        self.rules = [self._rule(*each) for each in enumerate((*model.transitions, prepare))]
        self._never = bitset(rule.number for rule in self.rules if rule.transition.name in question.never_fire)
        self._keys = union(rule.footprint.stamps for rule in self.rules)

        conditions = [model.secret, *question.conditions]
        numbers = _numbered(transition.name for transition in model.transitions)
        fired = [atom.names for condition in conditions for atom in atoms(condition) if atom.kind == "fired"]
        self.watched = {names: bitset(map(numbers.__getitem__, names)) for names in fired}
        self._asked = frozenset(self.initial).intersection(model.attacker).union(*map(bits_in, conditions))

        inputs = [[*members(rule.consumes)] for rule in self.rules]
        outputs = [[*members(rule.produces)] for rule in self.rules]
        self._consumers = self._by_place(inputs)
        self._futures = Futures(inputs, outputs, self._consumers, self._by_place(outputs))
        self.memory = cache(self._memory)
        self._trees: dict[tuple[int, ...], Tree] = {}
        self._forks = Forks(compiler)

    def set_of(self, places: Iterable[str]) -> int:
        return bitset(map(self._places.__getitem__, places))

    def enabled(self, marking: int, store: Store, events: int) -> list[Rule]:
        """Those that can fire, in the order of their numbers. `events` is how many have been observed."""
        muted = self.question.scheduler and events == self.question.depth
        supplied = bitset(number for place in members(marking) for number in self._consumers[place]) & ~self._never
        return [
            rule
            for rule in map(self.rules.__getitem__, members(supplied))
            if marking & (rule.consumes | rule.produces) == rule.consumes
            and not (muted and not rule.transition.label.always_silent)
            and holds(rule.transition.guard, store)
        ]

    def commute(self, first: Rule, second: Rule) -> bool:
        return not (self.question.scheduler or first.footprint.stamps & second.footprint.awaits)

    def tree(self, rule: Rule, store: Store) -> Tree:
        key = rule.number, *map(store.__getitem__, rule.needs)
        if key not in self._trees:
            self._trees[key] = Tree(rule.transition, {name: store[name] for name in rule.needs}, self._forks)
        return self._trees[key]

    def _memory(self, marking: int) -> Memory:
        future = [self.rules[number] for number in members(self._futures.may_fire(marking, self._never))]
        kept = self._asked.union(*(rule.needs for rule in future), *(bits_in(rule.transition.guard) for rule in future))
        forgotten = bitset(number for name, number in self.variables.items() if name not in kept)
        return Memory(kept, forgotten, self._keys & ~union(rule.footprint.awaits for rule in future))

    def _rule(self, number: int, transition: Transition) -> Rule:
        program, cleared = transition.program, _cleared(transition.program)
        names = (*transition.consumes, *transition.produces, *program.qubits, *program.writes)
        logged = self.question.observer == "log" and not transition.label.always_silent
        # A name has two keys: the even one for its changes, and the next for all its uses.
        changed = bitset(2 * self._codes[name] for name in names) | logged << 2 * _LOG
        read = bitset(2 * self._codes[name] for name in transition.reads)
        return Rule(
            number,
            transition,
            self.set_of(transition.consumes),
            self.set_of(transition.produces),
            bitset(map(self._compiler.registers.__getitem__, program.qubits - cleared)),
            bitset(map(self._compiler.registers.__getitem__, cleared)),
            tuple(sorted(needs(transition))),
            Footprint(awaits=changed << 1 | read, stamps=changed | (changed | read) << 1),
        )

    def _by_place(self, places: list[list[int]]) -> list[list[int]]:
        """For each place, the transitions whose list has it."""
        transitions: list[list[int]] = [[] for _ in self._places]
        for number, listed in enumerate(places):
            for place in listed:
                transitions[place].append(number)
        return transitions


def _cleared(program: Program) -> set[str]:
    """The qubits whose last operation is a reset to |0> without a condition."""
    cleared: set[str] = set()
    for instruction in program.instructions:
        for operation in instruction.operations:
            resets = isinstance(operation, Reset) and operation.basis == "Z" and instruction.condition is True
            (cleared.update if resets else cleared.difference_update)(operation.qubits)
    return cleared


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}
