"""What a node of the paulis engine carries: the counters and the control bits, and no state.

Those *steer* the search, as guards, labels and the question read them. Every other bit is left to the Pauli strings.
"""

from collections.abc import Hashable
from functools import cache
from itertools import compress, count
from typing import NamedTuple

from ..errors import InputError
from ..explore.budget import Budget
from ..explore.firing import Edge, Firing
from ..explore.indexed_net import IndexedNet
from ..explore.linear import ONE, add_all
from ..model.runs import Setting
from ..quantum.state import State
from .compiler import Compiler
from .forms import form
from .programs import Choice, CompiledProgram, Residual
from .recurrences import minimal_polynomial
from .strings import IDENTITY, ONLY_IDENTITY, PauliSum, dominant
from .variants import Variant, Variants, uses_counters


class FiringCase(NamedTuple):
    """A variant of a firing, and what it can lead to. A program without counters is its own only variant."""

    variant: Variant
    residual: Residual
    edges: dict[Choice, Edge]  # for each choice of the control bits that the residual writes


class Steering:
    """Gives a firing an edge for each value that it may give the counters and control bits. No state is read.

    Here `bits` are always the values of those that the firing names. Many nodes agree in these, so all is cached.
    """

    def __init__(self, net: IndexedNet, budget: Budget) -> None:
        self.net, self.budget = net, budget
        self.cases = cache(self._cases)
        self.compiled = cache(self._compiled)
        self.silence = cache(self._silence)
        self.reads_state = cache(self._reads_state)
        self.is_silent = cache(self._is_silent)
        self._edge = cache(self._edge_to)
        self._text = cache(lambda _firing, outcomes: net.registers.spell(outcomes))  # outcomes compare as bare numbers
        self._setting = cache(Setting)  # so that the many edges of a large loop share them
        self._written = cache(self._written_by)
        self._variants = cache(self._variants_of)
        self._compiler = cache(self._compiler_for)
        self._by_form: dict[Hashable, CompiledProgram] = {}
        self._state = State.initial(len(net.registers.qubits))  # of every node

    def edges(self, firing: Firing, bits: int, state: State) -> list[Edge]:
        """The edges that some state makes possible, in the order of their texts in a bundle."""
        edges = (edge for case in self.cases(firing, bits) for edge in case.edges.values())
        by_text = {self._text(firing, edge.outcomes): edge for edge in edges}
        return [by_text[text] for text in sorted(by_text)]

    def shown(self, firing: Firing, case: FiringCase) -> Residual:
        """The program that a witness replays for this case."""
        variants = self._variants(firing)
        return variants.shown(case.variant) if variants else case.residual

    def _cases(self, firing: Firing, bits: int) -> list[FiringCase]:
        """The firing's variants. One with a fault leads nowhere."""
        if variants := self._variants(firing):
            return [self._case(firing, variant, variants.residual(variant)) for variant in variants.of(bits)]
        net, program, written = self.net, firing.transition.program, self._written(firing)
        held = net.names_in(firing.named_bits & net.control_bits if firing.name else firing.named_bits)
        used = [bit for bit in held if bit in program.reads or bit in program.writes]
        known = {bit: bool(net.registers.value(bit, bits)) for bit in used}
        whole = Residual(firing.name, program.instructions, written, known)
        return [self._case(firing, Variant(bits, net.set_of(written)), whole)]

    def _case(self, firing: Firing, variant: Variant, residual: Residual) -> FiringCase:
        """Finds what a variant can lead to."""
        if variant.fault:
            # Whether the fault can happen is for the values to show, but `prepare` starts from a known state.
            compiled = self.compiled(residual, self._compiler(firing))
            if not firing.name and compiled.adjoint(compiled.mask).pull({IDENTITY: ONE}):
                raise InputError(variant.fault)
            return FiringCase(variant, residual, {})
        choices = self.compiled(residual, self._compiler(firing)).choices if residual.written else [()]
        rest = variant.bits & self.net.control_bits & ~variant.unknown
        edges = {each: self._edge(firing, rest | self.net.set_of(compress(residual.written, each))) for each in choices}
        return FiringCase(variant, residual, edges)

    def _edge_to(self, firing: Firing, after: int) -> Edge:
        """The edge to these values. Its outcomes are those of the control bits and counters that the program writes."""
        settings = tuple([self._setting(name, self.net.registers.value(name, after)) for name in self._written(firing)])
        return Edge(*firing.effect(after, self._state), firing.transition.weight, settings)

    def _compiled(self, residual: Residual, compiler: Compiler) -> CompiledProgram:
        """Compiles a residual, unless one that does the same on the same columns has been."""
        key = form(residual, compiler.column_of)
        if (compiled := self._by_form.get(key)) is None:
            compiled = self._by_form[key] = CompiledProgram(residual, compiler)
        return compiled

    def _silence(self, firing: Firing, bits: int, compiler: Compiler) -> PauliSum:
        """The operator whose value is the probability that the firing is silent."""
        if not any(edge.label for edge in firing.edges(bits, self._state)):
            return {IDENTITY: ONE}
        silence: PauliSum = {}
        for variant, residual, edges in self.cases(firing, bits):
            if silent := [choice for choice, edge in edges.items() if not edge.label]:
                compiled = self.compiled(residual, compiler)
                add_all(silence, compiled.adjoint().pull(compiled.indicator(silent)), variant.chance)
        return silence

    def _is_silent(self, firing: Firing, bits: int, state: State) -> bool:
        """Whether the firing can be silent in every state: whether its silence is invertible.

        Whether it can in some is for the values to show.
        """
        silence = self.silence(firing, bits, self._compiler(firing))
        if not silence or dominant(silence):
            return bool(silence)
        what = f"telling whether transition {firing.name} can always be silent"
        return bool(minimal_polynomial(silence, what, self.budget)[0])

    def _reads_state(self, firing: Firing, bits: int) -> bool:
        """Whether the chances of the firing's edges depend on the state."""
        programs = (self.compiled(case.residual, self._compiler(firing)) for case in self.cases(firing, bits))
        return any(not each.adjoint().transfer(each.demand(ONLY_IDENTITY)).sources <= {IDENTITY} for each in programs)

    def _written_by(self, firing: Firing) -> list[str]:
        """The control bits and the counters that the program's text writes, in the model's order."""
        named = self.net.names_in(firing.named_bits & self.net.control_bits)
        return [name for name in named if name in firing.transition.program.writes]

    def _variants_of(self, firing: Firing) -> Variants | None:
        """None for a program without counters."""
        program = firing.transition.program
        return Variants(firing.name, program, self.net) if uses_counters(program, self.net) else None

    def _compiler_for(self, firing: Firing) -> Compiler:
        """A compiler for the firing alone. The columns of the whole graph are known only after the search."""
        return Compiler(dict(zip(self.net.names_in(firing.registers), count())), self.budget)
