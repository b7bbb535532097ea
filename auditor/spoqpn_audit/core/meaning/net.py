"""The token game with bits and states: what is enabled, what a firing does, and which configurations count."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ..bitsets import mask_of, ones, union
from ..budget import kept, remembered
from ..digraphs import of_edges
from ..input.model import Model
from ..input.question import Question
from ..input.transitions import Transition
from ..numbers import ONE, add, total
from .history import History, Observation
from .programs import run
from .stabilizers import XS, State, generated, traced_out
from .structure import Structure


class Effect(NamedTuple):
    """What a firing leaves. The branches with one effect are one edge of a graph."""

    label: str
    bits: int  # those that the transition uses and a node keeps
    state: State


class Net(Structure):
    """The meaning of a model under a question."""

    def __init__(self, model: Model, question: Question) -> None:
        super().__init__(model, question)
        self.history = History(question)
        self.by_name = {t.name: t for t in self.transitions}
        self.first_inputs = mask_of({t.inputs[0] for t in self.transitions})
        self.with_first_input = of_edges((t.inputs[0], t) for t in self.transitions)
        # The names that decide what is enabled. Caches are keyed by these alone, as many nodes agree in them.
        self.enabling = self.names.places | union(t.guard.reads for t in self.transitions)
        # What is read at the end, and so never forgotten.
        asked = [model.secret, *(condition for pair in question.probabilities.values() for condition in pair)]
        self.judged = union(c.reads for c in asked) | union(counter.mask for counter in question.identify)
        self.asked = self.judged | union(model.attacker_bits)
        self.zero_state = generated([], self.names.qubits & XS << 1).of(0)
        self.enabled_by = remembered(lambda v: {t.name: t for t in self.each_enabled(v)}, "enabling")
        self.facts = remembered(self._facts, "conditions")
        self.is_enabled, self.omits = lru_cache(1024)(self._is_enabled), lru_cache(1024)(self._omits)
        self.effects, self.may_be_silent = remembered(self._effects, "states"), cache(self._may_be_silent)
        self.keep_group = cache(lambda group: kept(vars(group), "states"))  # states share their groups
        self.total_weight = cache(lambda transitions: total([t.weight for t in transitions]))
        self.is_secret = cache(model.secret.holds)

    def _is_enabled(self, name: str, values: int) -> bool:
        """Whether the net has this transition, and it is enabled."""
        return name in self.by_name and self.by_name[name].is_enabled(values)

    def each_enabled(self, values: int) -> Iterator[Transition]:
        """The enabled transitions one at a time, as a wide net has many and the first often settles a question."""
        for place in ones(values & self.first_inputs):
            yield from (t for t in self.with_first_input(place) if t.is_enabled(values))

    def _omits(self, values: int, chosen: int) -> bool:
        """Whether some enabled transition is not among the chosen."""
        return any(not chosen & t.bit for t in self.each_enabled(values))

    def enabled(self, values: int) -> dict[str, Transition]:
        """The enabled transitions, by name."""
        return self.enabled_by(values & self.enabling)

    def enabled_at(self, values: int, observation: Observation) -> dict[str, Transition]:
        """Those that can fire after an observation. At the depth, the scheduler stops all that may have a label."""
        if self.question.scheduler and observation.size == self.question.depth:
            return {name: t for name, t in self.enabled(values).items() if t.always_silent}
        return self.enabled(values)

    def rate(self, values: int, observation: Observation) -> Fraction:
        """What the weight of a firing is divided by: under the scheduler, the weights of all that can fire."""
        if not self.question.scheduler:
            return ONE
        return self.total_weight(tuple(self.enabled_at(values, observation).values()))

    def _facts(self, transition: Transition) -> int:
        """Each fired(...) that the transition makes true."""
        return union(bit * (transitions >> transition.number & 1) for transitions, bit in self.names.facts.items())

    def moved(self, values: int, transition: Transition) -> int:
        """The values after a firing, less the bits that it uses: each effect brings its own."""
        return transition.moved(values) & ~transition.bits | self.facts(transition) & self.asked

    def without(self, values: int, forget: int) -> int:
        """The values with the forgotten bits and counters cleared, unless they are read at the end."""
        return values & ~(forget & self.names.bits & ~self.asked)

    def effects_of(
        self, transition: Transition, values: int, state: State, forget: int, more: list[Any]
    ) -> Collection[tuple[Effect, Fraction]]:
        """The effects of a move, in order, with their weights. `more` is whatever else an engine's moves say."""
        return self.effects(transition, values & transition.bits, state, forget).items()

    def fire(
        self, transition: Transition, values: int, state: State, forget: int, more: list[Any]
    ) -> list[tuple[Effect, Fraction, int]]:
        """The effects of a move, each with its weight and all the values after it."""
        effects = self.effects_of(transition, values, state, forget, more)
        shared = self.without(self.moved(values, transition), forget)
        return [(effect, weight, kept(shared | effect.bits, "the graph")) for effect, weight in effects]

    def _effects(self, transition: Transition, bits: int, state: State, forget: int) -> dict[Effect, Fraction]:
        """Runs the program, forgets, and adds up the weights of the branches that then agree."""
        lost_qubits = forget & self.names.qubits & ~self.model.attacker
        effects: dict[Effect, Fraction] = {}
        for new_bits, new_state, chance in run(transition.program, bits, state):
            label = transition.label(new_bits)
            effect = Effect(label, self.without(new_bits, forget), traced_out(new_state, lost_qubits))
            add(effects, effect, chance * transition.weight)
            self.keep_group(effect.state[0])
        return effects

    def side(self, values: int) -> str:
        """The side of a configuration that ends with these values."""
        return "secret" if self.is_secret(values & self.model.secret.reads) else "public"

    def _may_be_silent(self, transition: Transition, bits: int, state: State) -> bool:
        """Whether some branch of the transition has no label."""
        return any(not transition.label(new_bits) for new_bits, _, _ in run(transition.program, bits, state))

    def settled(self, values: int, state: State) -> bool:
        """Whether no enabled transition has a silent branch."""
        enabled = self.enabled(values).values()
        # A transition whose label does not depend on its program need not be run.
        return not any(t.always_silent for t in enabled) and not any(
            self.may_be_silent(t, values & t.bits, state) if t.label_reads & t.program.writes else not t.label(values)
            for t in enabled
        )

    def finished(self, values: int, observation: Observation) -> bool:
        """Whether a settled configuration has `depth` events or no enabled transition."""
        return observation.size == self.question.depth or not self.enabled(values)

    def counts(self, values: int, state: State, observation: Observation) -> bool:
        """Whether a configuration counts, if its observation is asked about."""
        if self.question.scheduler:
            return not self.enabled_at(values, observation)
        if self.question.finished and not self.finished(values, observation):
            return False
        return self.question.classical or self.settled(values, state)
