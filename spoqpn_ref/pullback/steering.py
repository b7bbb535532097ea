"""What a node of the paulis engine carries: the counters and the control bits, and no state."""

from collections.abc import Hashable, Iterator
from functools import cache
from itertools import accumulate, compress, count, repeat
from typing import NamedTuple

from ..errors import InputError
from ..explore.budget import Budget
from ..explore.firing import Edge, Firing
from ..explore.indexed_net import IndexedNet
from ..explore.linear import ONE, add_all
from ..model.programs import Assign, Instruction, Program
from ..model.runs import Setting
from ..quantum.mixtures import Outcomes
from ..quantum.state import State
from ..surds import total
from .compiler import Compiler, Known
from .forms import Forms
from .layout import Columns
from .programs import Choice, CompiledProgram
from .recurrences import first_relation
from .strings import IDENTITY, ONLY_IDENTITY, PauliSum, product
from .variants import Residual, Variant, Variants, uses_counters

_WHOLE = Residual()  # stands for a program without counters, which is left whole


class Case(NamedTuple):
    """A variant of a firing, and what it can lead to. A program without counters is its own only variant."""

    variant: Variant
    ends: dict[Choice, int]  # for each choice of the control bits that its residual writes, the values after it


class Steering:
    """Gives a firing an edge for each value that it may give the counters and control bits. No state is read."""

    def __init__(self, net: IndexedNet, budget: Budget) -> None:
        self.net, self.budget = net, budget
        self.cases = cache(self._cases)
        self.settings = cache(self._settings)
        self.reads_state = cache(self._reads_state)
        self._is_invertible = cache(self._invertible)
        self._edge = cache(self._make_edge)
        self._written = cache(self._written_by)
        self._setting = cache(Setting)
        self._own_columns = cache(lambda firing: Columns(zip(net.names_in(firing.registers), count())))
        self._forms = Forms()
        self._variants: dict[str, Variants | None] = {}
        self._compiled: dict[Hashable, CompiledProgram] = {}  # by variant
        self._programs: dict[Hashable, CompiledProgram] = {}  # by form and columns

    def edges(self, firing: Firing, bits: int, state: State) -> list[Edge]:
        """The edges that some state makes possible, in the order that the bundle has them in."""
        ends = {after for case in self.cases(firing, bits) for after in case.ends.values()}
        return [edge for _, edge in sorted([self._edge(firing, after, state) for after in ends])]

    def is_silent(self, firing: Firing, bits: int, state: State) -> bool:
        """Whether the firing can be silent in every state. Whether it can in some is for the values to show."""
        return self._is_invertible(firing, bits, state)

    def silence(self, firing: Firing, bits: int, state: State, columns: Columns | None = None) -> PauliSum:
        """The operator whose value is the probability that the firing is silent."""
        if not any(edge.label for edge in firing.edges(bits, state)):
            return {IDENTITY: ONE}
        silence: PauliSum = {}
        for variant, ends in self.cases(firing, bits):
            if silent := [choice for choice, after in ends.items() if not firing.effect(after, state)[0]]:
                compiled = self.compiled(firing, variant, columns)
                add_all(silence, compiled.adjoint().pull(compiled.indicator(silent)), variant.chance)
        return silence

    def compiled(self, firing: Firing, variant: Variant, columns: Columns | None = None) -> CompiledProgram:
        """The variant's residual, on these columns, or else on columns that are numbered as its registers come."""
        net, whole = self.net, variant.residual is _WHOLE
        key = (firing, variant.bits) if whole else (variant.residual, variant.unknown & net.control_bits)
        if (compiled := self._compiled.get((key, columns))) is None:
            program = firing.transition.program if whole else Program(variant.residual.instructions())
            steered = firing.named_bits & net.control_bits if firing.name else firing.named_bits
            known = {bit: bool(net.registers.value(bit, variant.bits)) for bit in net.names_in(steered if whole else 0)}
            written = net.names_in(variant.unknown & net.control_bits)
            compiled = self._compiled[key, columns] = self._compile(firing, program, written, known, columns)
        return compiled

    def replayed(self, firing: Firing, bits: int, variant: Variant, columns: Columns) -> CompiledProgram:
        """The same for a witness: with each coin that the variant has tossed, and setting each control bit."""
        if not (variants := self._variants_of(firing)):
            return self.compiled(firing, variant, columns)
        net = self.net
        shown = next(each.shown for each in variants.of(bits, shown=True) if each[:3] == variant[:3])
        decided = (
            net.set_of(firing.transition.program.writes - net.counters.keys()) & net.control_bits & ~variant.unknown
        )
        setting = Instruction(
            tuple(Assign(bool(net.registers.value(b, variant.bits)), b) for b in net.names_in(decided))
        )
        free = net.names_in(variant.unknown & net.control_bits)
        return self._compile(firing, Program((*shown, setting)), free, {}, columns)

    def _compile(
        self, firing: Firing, program: Program, written: list[str], known: Known, columns: Columns | None
    ) -> CompiledProgram:
        """Compiles a program, unless one that does the same on the same columns has been."""
        form = self._forms.of(program)
        used = dict.fromkeys(form.names)
        columns = columns or Columns(zip(used, count()))
        known = {bit: value for bit, value in known.items() if bit in used}
        given = tuple([(columns[bit], value) for bit, value in known.items()])
        key = form.number, bool(firing.name), given, *[columns[name] for name in (*form.names, *written)]
        if key not in self._programs:
            self._programs[key] = CompiledProgram(Compiler(columns, self.budget), firing.name, program, written, known)
        return self._programs[key]

    def _cases(self, firing: Firing, bits: int) -> list[Case]:
        """The firing's variants for these values of the bits that it names. One with a fault leads nowhere."""
        if variants := self._variants_of(firing):
            return [Case(variant, self._ends(firing, variant)) for variant in variants.of(bits)]
        variant = Variant(bits, self.net.set_of(self._written(firing)), _WHOLE)
        return [Case(variant, self._ends(firing, variant))]

    def _ends(self, firing: Firing, variant: Variant) -> dict[Choice, int]:
        """For each choice of the control bits that the residual writes, all the values after it."""
        net = self.net
        if variant.fault:
            # Whether the fault can happen is for the values to show, but `prepare` starts from a known state.
            compiled = self.compiled(firing, variant)
            if not firing.name and compiled.adjoint(compiled.mask).pull({IDENTITY: ONE}):
                raise InputError(variant.fault)
            return {}
        free = variant.unknown & net.control_bits
        rest = variant.bits & net.control_bits & ~free
        if not free:
            return {(): rest}
        names, choices = net.names_in(free), self.compiled(firing, variant).choices
        return {choice: rest | net.set_of(compress(names, choice)) for choice in choices}

    def _variants_of(self, firing: Firing) -> Variants | None:
        """None for a program without counters."""
        if firing.name not in self._variants:
            program, where = firing.transition.program, f"transition {firing.name}" if firing.name else "prepare"
            self._variants[firing.name] = (
                Variants(program, self.net, where) if uses_counters(program, self.net) else None
            )
        return self._variants[firing.name]

    def _make_edge(self, firing: Firing, after: int, state: State) -> tuple[str, Edge]:
        """The edge to these values, after its text in a bundle."""
        settings = self.settings(firing, after)
        return self.net.registers.spell(settings), Edge(
            *firing.effect(after, state), firing.transition.weight, settings
        )

    def _settings(self, firing: Firing, after: int) -> Outcomes:
        """An edge's outcomes: the value after it of each control bit and counter that the program writes."""
        return tuple([self._setting(name, self.net.registers.value(name, after)) for name in self._written(firing)])

    def _written_by(self, firing: Firing) -> list[str]:
        """The control bits and the counters that the program's text writes, in the model's order."""
        return self.net.names_in(self.net.set_of(firing.transition.program.writes) & self.net.control_bits)

    def _reads_state(self, firing: Firing, bits: int) -> bool:
        """Whether the chances of the firing's edges depend on the state."""
        programs = (self.compiled(firing, case.variant) for case in self.cases(firing, bits))
        return any(not each.adjoint().transfer(each.demand(ONLY_IDENTITY)).sources <= {IDENTITY} for each in programs)

    def _invertible(self, firing: Firing, bits: int, state: State) -> bool:
        """Whether the silence is invertible: if its identity outweighs the rest, or is in its minimal polynomial."""
        silence = self.silence(firing, bits, state, self._own_columns(firing) if self._variants_of(firing) else None)
        if not silence or 2 * silence[IDENTITY] > total(-x if x < 0 else x for x in silence.values()):
            return bool(silence)
        powers: Iterator[PauliSum] = accumulate(repeat(silence), product, initial={IDENTITY: ONE})
        what = f"telling whether transition {firing.name} can always be silent"
        return bool(first_relation(powers, what, self.budget)[0])
