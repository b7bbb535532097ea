"""The net whose nodes hold the control bits and no state, and whose edges are the values of those that are written."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple

from ..core.bitsets import mask_of, ones, union, unions
from ..core.budget import remembered
from ..core.errors import require
from ..core.input.model import Model
from ..core.input.question import Question
from ..core.input.transitions import Transition
from ..core.meaning.net import Effect, Net
from ..core.meaning.stabilizers import XS, State
from ..core.numbers import ONE, combination
from .adjoints import Adjoint
from .folding import folded, instructions
from .frames import Known
from .operators import Expectations, PauliSum, complement, is_invertible, product, projector, signs


class Firing(NamedTuple):
    """A transition or `prepare`, with the values that its control bits have before it."""

    adjoint: Adjoint
    fixed: Known  # the written control bits whose new values follow from those

    def tag(self, edge: int) -> int | None:
        """The tag of the edge on which these written control bits are 1; None if that contradicts `fixed`."""
        _, bits, values = self.fixed
        return (edge & ~bits) << self.adjoint.shift if edge & bits == values else None


def labelled(transition: Transition, known: int, values: int) -> PauliSum:
    """The projector onto the bits that give a transition a label, where the `known` ones have these values."""
    seen: PauliSum = {}
    for case in reversed(transition.cases):
        holds = signs(case.condition, known, values)
        seen = product(projector(holds, False), seen)
        seen = combination([(ONE, seen), (ONE, projector(holds, True))]) if case.pieces else seen
    return seen


class PauliNet(Net):
    """Gives the core the edges that a bundle lists, and the rest of this package the adjoints of firings."""

    def __init__(self, model: Model, question: Question, control: tuple[str, ...]) -> None:
        super().__init__(model, question)
        positions = [self.names.positions["bit"].get(name, -1) for name in control]
        ordered = -1 not in positions and positions == sorted(set(positions))
        require(ordered, "control", "graph.control", "expected different bits of the model, in its order")
        self.control_bits = mask_of(positions) | self.names.counted  # a counter's digits are control bits too
        self.controls = [self.names.counter(name, "graph.control") for name in (*control, *self.names.counters)]
        read = self.judged | union(t.guard.reads | t.label_reads for t in self.transitions)
        complete = not read & self.names.bits & ~self.control_bits
        require(complete, "control", "graph.control", "a bit that a guard, a label or a condition reads is missing")
        self.xs = self.names.qubits & XS
        self.silence = cache(self._silence)
        self.outcomes = remembered(self._outcomes, "the graph")
        self.fired = remembered(self._fired, "Pauli strings")
        self.instructions = remembered(lambda t: instructions(t.program), "Pauli strings")
        self.adjoint = cache(partial(Adjoint, shift=(self.names.qubits | self.names.bits).bit_length()))

    def written(self, transition: Transition) -> list[int]:
        """The positions of the control bits that its program writes, ascending."""
        return sorted(ones(transition.program.writes & self.control_bits))

    def firing(self, transition: Transition, values: int, touched: int) -> Firing:
        """The firing at a node with these values, where the registers outside `touched` are still 0."""
        named = transition.program.changes | transition.program.reads
        bits = named & self.names.bits & (self.control_bits | ~touched)
        return self.fired(transition, Known(named & self.names.qubits & ~touched, bits, values & bits))

    def _fired(self, transition: Transition, known: Known) -> Firing:
        residual, (_, bits, values) = folded(self.instructions(transition), known, self.control_bits)
        bits &= transition.program.writes
        return Firing(self.adjoint(residual), Known(0, bits, values & bits))

    def at_origin(self, strings: Iterable[int]) -> Expectations:
        """The values before `prepare`, where every register is 0."""
        return {string: ONE for string in strings if not string & self.xs}

    def _outcomes(self, transition: Transition, texts: tuple[str, ...]) -> list[int]:
        """Reads the edges that a move lists: for each, the written control bits that are 1."""
        written, where = self.written(transition), f"move {transition.name}" if transition.name else "the start"
        valid = all(len(text) == len(written) and not text.strip("01") for text in texts)
        require(valid, "edges", where, "an edge needs a 0 or 1 for each control bit that is written")
        require(list(texts) == sorted(set(texts)), "edges", where, "the edges are not different and ascending")
        edges = [union(int(digit) << k for k, digit in zip(written, text, strict=True)) for text in texts]
        counters = {o.counter for o in transition.program.operations if o.counter}
        require(all(c.read(edge) <= c.upper for c in counters for edge in edges), "edges", where, "one is out of range")
        return edges

    def effects_of(
        self, transition: Transition, values: int, state: State, forget: int, more: list[Any]
    ) -> Collection[tuple[Effect, Fraction]]:
        """The edges that a move lists. Their probabilities depend on the state, so each is given as 1."""
        unchanged = values & transition.bits & ~transition.program.writes
        results = [unchanged | outcome for outcome in self.outcomes(transition, more[0])]
        return [(Effect(transition.label(bits), self.without(bits, forget), state), ONE) for bits in results]

    def _silence(self, transition: Transition, bits: int) -> PauliSum:
        """The operator whose expectation is the probability that the transition gives no label."""
        program, known = transition.program, transition.bits & ~transition.program.writes & self.control_bits
        if not program.writes & self.names.counted and (seen := labelled(transition, known, bits)).keys() <= {0}:
            return complement(seen)
        # The control bits are letters here like any others, and only counters have tags.
        start = Known(0, transition.bits & self.control_bits, bits)
        residual, counters = folded(self.instructions(transition), start, self.names.counted)
        adjoint, seen = self.adjoint(residual), {}
        for values in unions([*adjoint.counters.values()]):
            label = labelled(transition, known | self.names.counted, bits & known | counters.values | values)
            seen |= {string | values << adjoint.shift: entry for string, entry in label.items()}
        return complement(adjoint(seen))

    def _may_be_silent(self, transition: Transition, bits: int, state: State) -> bool:
        """Whether it has a silent branch in every state. If not, a node's values must show that it has none there."""
        return is_invertible(self.silence(transition, bits), self.names.qubits)
