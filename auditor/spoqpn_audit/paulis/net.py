"""The net whose nodes hold the control bits and no state, and whose edges are the values of those that are written."""

from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from functools import cache
from typing import Any

from ..core.bitsets import mask_of, ones, union
from ..core.budget import spend
from ..core.errors import require
from ..core.input.instructions import Program
from ..core.input.model import Model
from ..core.input.question import Question
from ..core.input.transitions import Transition
from ..core.meaning.net import Edge, Net
from ..core.meaning.stabilizers import XS, State
from .adjoints import Adjoint
from .frames import Known
from .linear import ONE, Sum, combination, first_relation
from .operators import IDENTITY, commuting_product, product, projector, signs
from .stages import adjoints


def is_invertible(operator: Sum, qubits: int) -> bool:
    """Of a positive operator."""
    if operator.get(0, 0) > sum(max(entry, -entry) for word, entry in operator.items() if word):
        return True

    def powers(power: Sum) -> Iterator[Sum]:
        while True:
            yield power
            power = commuting_product(power, operator, qubits)

    return first_relation(powers(IDENTITY))[0] != 0


class PauliNet(Net):
    def __init__(self, model: Model, question: Question, control: tuple[str, ...]) -> None:
        super().__init__(model, question)
        positions = [self.names.positions["bit"].get(name, -1) for name in control]
        ordered = -1 not in positions and positions == sorted(set(positions))
        require(ordered, "control", "graph.control", "expected different bits of the model, in its order")
        self.control_bits, self.bit_names = mask_of(positions), dict(zip(positions, control, strict=True))
        asked = [model.secret, *(condition for pair in question.probabilities.values() for condition in pair)]
        read = union(c.reads for c in asked) | union(t.guard.reads | t.label_reads for t in self.transitions)
        complete = not read & self.names.bits & ~self.control_bits
        require(complete, "control", "graph.control", "a bit that a guard, a label or a condition reads is missing")
        self.silence, self.surely_silent = cache(self._silence), cache(self._surely_silent)
        self.outcomes = cache(self._outcomes)
        self.adjoint, self.shift = cache(self._adjoint), (self.names.qubits | self.names.bits).bit_length()

    def program(self, transition: Transition | None) -> Program:
        return transition.program if transition else self.model.prepare

    def written(self, program: Program) -> list[int]:
        """The positions of the control bits that it writes, ascending."""
        return sorted(ones(program.writes & self.control_bits))

    def known(self, transition: Transition | None, values: int, untouched: int) -> Known:
        """At a node with these values, where the `untouched` registers are still 0."""
        bits = self.registers(transition) & self.control_bits | untouched & self.names.bits
        return Known(untouched & self.names.qubits, bits, values & bits)

    def _adjoint(self, transition: Transition | None, known: Known) -> Adjoint:
        program = self.program(transition)
        return Adjoint(program, known, program.writes & self.control_bits, self.shift)

    def registers(self, transition: Transition | None) -> int:
        """All that its program names, control bits too."""
        return self.changes(transition) | self.program(transition).reads

    def changes(self, transition: Transition | None) -> int:
        return self.program(transition).qubits | self.program(transition).writes

    def at_origin(self, words: Iterable[int]) -> Sum:
        """The values before `prepare`."""
        xs = self.names.qubits & XS
        return {word: ONE for word in words if not word & xs}

    def _outcomes(self, transition: Transition | None, texts: tuple[str, ...]) -> list[int]:
        """For each edge that a move lists, the written control bits that are 1."""
        written, where = (
            self.written(self.program(transition)),
            f"move {transition.name}" if transition else "the start",
        )
        spend(5 + len(texts) * (5 + len(written)), "the graph", memory=len(texts) * self.mask_size)
        valid = all(len(text) == len(written) and not text.strip("01") for text in texts)
        require(valid, "edges", where, "an edge needs a 0 or 1 for each control bit that is written")
        require(list(texts) == sorted(set(texts)), "edges", where, "the edges are not different and ascending")
        return [union(int(digit) << k for k, digit in zip(written, text, strict=True)) for text in texts]

    def branches(
        self, transition: Transition | None, values: int, state: State, forget: int, more: list[Any]
    ) -> Collection[tuple[Edge, Fraction]]:
        unchanged = values & transition.bits & ~transition.program.writes if transition else 0
        spend(len(more[0]) * (5 + self.mask_size // 1000), "the graph", memory=len(more[0]) * self.mask_size)
        results = [unchanged | outcome for outcome in self.outcomes(transition, more[0])]
        return [
            (Edge(transition.label(bits) if transition else "", self.without(bits, forget), state), ONE)
            for bits in results
        ]

    def _silence(self, transition: Transition, bits: int) -> Sum:
        """The operator whose expectation is the probability that the transition is silent."""
        known, silent = self.control_bits & ~transition.program.writes, IDENTITY
        for case in reversed(transition.cases):
            holds = signs(case.condition, known, bits)
            silent = product(projector(holds, False), silent)
            silent = silent if case.pieces else combination([(ONE, silent), (ONE, projector(holds, True))])
        if silent.keys() <= {0}:
            return silent
        return adjoints(Adjoint(transition.program, self.known(transition, bits, 0)).stages, [silent])[0]

    def _surely_silent(self, transition: Transition, bits: int) -> bool:
        return is_invertible(self.silence(transition, bits), self.names.qubits)

    def settled(self, values: int, state: State) -> bool:
        """As far as the control bits can tell. The values must then show that all `silences` are 0."""
        enabled = self.enabled(values).values()
        spend(len(enabled), "enabling")
        return not any(t.always_silent for t in enabled) and not any(
            self.surely_silent(t, values & t.bits) for t in enabled
        )

    def silences(self, values: int) -> dict[str, Sum]:
        return {name: self.silence(t, values & t.bits) for name, t in self.enabled(values).items()}
