"""Outcomes for a path of a stabilizer model, so that its witness replays."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from math import lcm
from typing import cast

from ..bitsets import bitset, union
from ..model.programs import Instruction, Program
from ..quantum.instrument import Instrument, Registers, Wanted
from ..quantum.mixtures import Memory, Outcomes
from ..quantum.pauli import MINUS, columns, positive, support
from ..quantum.stabilizers import Group, remainder, trace_out
from ..quantum.state import State
from .actions import Action, Choice
from .adjoints import Adjoint
from .compiler import Compiler
from .layout import Layout
from .paths import CERTAIN, Stride
from .words import IDENTITY, Sum, Word, z_slot

_Position = tuple[Word, State]  # the Zs of the bits that are 1, and a state with |0> wherever no qubit is live
_Arrival = tuple[_Position, Outcomes]


class _Piece:
    """A stretch of a program. What it has worked out serves the next witness too."""

    def __init__(self, program: Program, compiler: Compiler) -> None:
        slots = {bit: z_slot(compiler.registers[bit]) for bit in program.reads | program.writes}
        self.program = program
        self.registers = Registers(compiler.registers, slots)
        self.instrument = Instrument(program, self.registers, "a witness")
        self.qubits = columns(compiler.registers[name] for name in program.qubits)
        self._compiler = compiler
        self._firsts: dict[tuple[Memory, Wanted], tuple[Memory, Outcomes]] = {}
        self._writes = bitset(slots[bit] for bit in program.writes)

    def first_branch(self, memory: Memory, wanted: Wanted) -> tuple[Memory, Outcomes]:
        key = memory, (wanted[0] & self._writes, wanted[1] & self._writes)
        if key not in self._firsts:
            outcomes: list[int] = []
            for _, _, (after, _, each) in self.instrument.first_branch(*key[0], key[1]):
                memory = after
                outcomes += each
            self._firsts[key] = memory, tuple(outcomes)
        return self._firsts[key]

    @cached_property
    def parts(self) -> list["_Piece"]:
        """Two, or none for one operation. The parts of one instruction leave out its condition."""
        whole = self.program.instructions
        cut = len(whole) * 7 // 8  # a late error usually serves, and is the cheapest to find
        if len(whole) == 1:
            whole = tuple(Instruction((operation,)) for operation in whole[0].operations)
            cut = len(whole) // 2
        return [_Piece(Program(part), self._compiler) for part in (whole[:cut], whole[cut:]) if cut]

    @cached_property
    def adjoint(self) -> Adjoint:
        return self._compiler.adjoint(self._compiler.script(self.program.instructions, {}).steps)


class Replay:
    """Follows one stabilizer state along the path, taking outcomes after which the rest of the path stays possible."""

    def __init__(self, layout: Layout) -> None:
        self._qubits = layout.qubits
        self._pieces: dict[Action, _Piece] = {}
        self._first_step = cache(partial(self._step, CERTAIN))
        self._signs = cache(lambda group: cache(partial(_sign, group)))
        self._start: _Position = 0, State.initial(layout.width)

    def along(self, strides: Sequence[Stride]) -> list[Outcomes] | None:
        """None if a stride, with its rest, is impossible after the outcomes taken before it."""
        position, found = self._start, []
        for _, hop, choice, rest in strides:
            step = self._first_step if rest is CERTAIN else partial(self._step, rest)
            if not (arrival := step(position, hop.action, choice, hop.lost)):
                return None
            position, outcomes = arrival
            found.append(outcomes)
        return found

    def _step(self, rest: Sum, position: _Position, action: Action, choice: Choice, lost: Word) -> _Arrival | None:
        bits, state = position
        if action not in self._pieces:
            self._pieces[action] = _Piece(action.program, action.compiler)
        piece, wanted = self._pieces[action], action.wanted(choice)
        group, others = state.split(piece.qubits | (lost | support(union(rest))) & self._qubits)
        memory, outcomes = piece.first_branch((bits, group), wanted)
        if memory[0] & wanted[0] != wanted[1] or not self._allows(memory, rest):
            goal = action.restricted(rest, choice)
            if not (steered := self._steer(piece, (bits, group), goal, wanted)):
                return None
            memory, outcomes = steered
        return (memory[0] & ~lost, others.join(trace_out(memory[1], lost)).with_zeros(lost)), outcomes

    def _steer(self, piece: _Piece, memory: Memory, goal: Sum, wanted: Wanted) -> tuple[Memory, Outcomes] | None:
        """Divides the piece until the first outcomes of each part will do, or it is one operation."""
        after, outcomes = piece.first_branch(memory, wanted)
        if self._allows(after, goal):
            return after, outcomes
        instructions = piece.program.instructions
        if len(instructions) == 1 and not piece.registers.holds(instructions[0].condition, memory[0]):
            return None
        if not piece.parts:
            branches = piece.instrument.branches(*memory)
            return next(((after, outcomes) for after, _, outcomes in branches if self._allows(after, goal)), None)
        early, late = piece.parts
        first = self._steer(early, memory, late.adjoint.pull(goal), wanted)
        second = first and self._steer(late, first[0], goal, wanted)
        return first and second and (second[0], first[1] + second[1])

    def _allows(self, memory: Memory, goal: Sum) -> bool:
        """Whether the goal, a probability, is not 0."""
        if goal.keys() == {IDENTITY}:
            return True
        bits, group = memory
        sign = self._signs(group)
        numerators: dict[int, int] = defaultdict(int)  # by denominator: adding fractions would take a gcd for each
        for word, x in cast(Mapping[Word, Fraction], goal).items():
            if factor := sign(word & self._qubits):
                numerators[x.denominator] += (-factor if (word & bits).bit_count() % 2 else factor) * x.numerator
        common = lcm(*numerators)
        return bool(sum(common // denominator * numerator for denominator, numerator in numerators.items()))


def _sign(group: Group, word: Word) -> int:
    """The word's expectation value."""
    return {0: 1, MINUS: -1}.get(remainder(positive(word), group), 0)
