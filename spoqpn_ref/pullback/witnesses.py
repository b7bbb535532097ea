"""Finding one configuration of a node: a path of positive weight to it, and the outcomes along that.

A path says only which values the control bits and counters take, and that is all that most witnesses can show. One of a
stabilizer model must replay, so it needs every outcome. For that a state is followed along the path, and each program
takes its first outcomes: no error, and 0 where a result is random. If the rest of the path is then impossible, the
program is cut in two. Pulled back through the late part, the rest tells what the early part must keep possible.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from math import lcm
from typing import cast

from ..bitsets import union
from ..model.programs import Instruction, Program
from ..model.runs import Run, Step
from ..quantum.instrument import Instrument, Registers, Wanted
from ..quantum.mixtures import Memory, Outcomes
from ..quantum.pauli import MINUS, columns, positive, support
from ..quantum.stabilizers import Group, remainder, trace_out
from ..quantum.state import State
from .adjoints import Adjoint
from .compiler import Compiler
from .layout import Layout
from .paths import CERTAIN, PathEdge, Paths
from .programs import Choice, CompiledProgram
from .steering import Steering
from .strings import IDENTITY, PauliString, PauliSum, z_slot

_Position = tuple[PauliString, State]  # the Zs of the bits that are 1, and a state with |0> wherever no qubit is live
_Branch = tuple[Memory, Outcomes]
_Arrival = tuple[_Position, Outcomes]


class Witnesses:
    """Finds runs. Most shortest paths are possible, and they share their beginnings, so those are tried first."""

    def __init__(self, steering: Steering, layout: Layout, paths: Paths) -> None:
        self._paths = paths
        self._walk = _StateWalk(steering, layout) if steering.net.model.stabilizer else None

    def to(self, number: int, then: PauliSum = CERTAIN) -> Run:
        """A run to the node, after which the probability `then`, an operator, is not 0."""
        shortest, run = self._paths.shortest(number), None
        if then is CERTAIN and (self._walk or self._paths.values_after(shortest)):
            run = self._along(shortest)
        run = run or self._along(self._paths.possible(number, then))
        assert run
        return run

    def _along(self, path: list[PathEdge]) -> Run | None:
        """The run along a path; None if a stabilizer state cannot follow it."""
        if self._walk:
            outcomes = self._walk.along(path)
        else:
            outcomes = [edge.move.case.edges[edge.choice].outcomes for edge in path]
        names = [edge.move.firing.name for edge in path]
        return Run(outcomes[0], tuple(map(Step, names[1:], outcomes[1:]))) if outcomes else None


class _Piece:
    """A part of a program, which can be run forwards and pulled back through."""

    def __init__(self, instructions: tuple[Instruction, ...], compiler: Compiler) -> None:
        program = Program(instructions)
        slots = {bit: z_slot(compiler.column_of[bit]) for bit in program.reads | program.writes}
        self.instructions = instructions
        self.registers = Registers(compiler.column_of, slots)
        self.instrument = Instrument(program, self.registers, "a witness")
        self.qubits = columns(compiler.column_of[name] for name in program.qubits)
        self._compiler = compiler

    def first_branch(self, memory: Memory, wanted: Wanted) -> _Branch | None:
        """The branch that takes the first outcomes, or those that give the wanted bits; None if it is impossible."""
        outcomes: list[int] = []
        for _, _, (after, chance, each) in self.instrument.first_branch(*memory, wanted):
            if not chance:
                return None
            memory = after
            outcomes += each
        return memory, tuple(outcomes)

    @cached_property
    def parts(self) -> list["_Piece"]:
        """The two pieces that it divides into; none for one operation. Those of one instruction have no condition."""
        whole = self.instructions
        cut = len(whole) * 7 // 8  # a late error usually serves, and is the cheapest to find
        if len(whole) == 1:
            whole = tuple(Instruction((operation,)) for operation in whole[0].operations)
            cut = len(whole) // 2
        return [_Piece(part, self._compiler) for part in (whole[:cut], whole[cut:]) if cut]

    @cached_property
    def adjoint(self) -> Adjoint:
        """The adjoint of the piece, with no bit known."""
        return self._compiler.compile(self.instructions)


class _StateWalk:
    """Follows one stabilizer state along the path, taking outcomes after which the rest of the path stays possible."""

    def __init__(self, steering: Steering, layout: Layout) -> None:
        self._replayed = cache(lambda move: steering.compiled(steering.shown(move.firing, move.case), layout.compiler))
        self._qubits = layout.qubits
        self._piece = cache(lambda compiled: _Piece(compiled.residual.instructions, compiled.compiler))
        self._first_step = cache(partial(self._step, CERTAIN))
        self._signs = cache(lambda group: cache(partial(_sign, group)))
        self._start: _Position = 0, State.initial(layout.width)

    def along(self, path: Sequence[PathEdge]) -> list[Outcomes]:
        """The outcomes of each edge; none if one, with its `rest`, is impossible after the outcomes before it."""
        position, found = self._start, []
        for _, move, choice, rest in path:
            step = self._first_step if rest is CERTAIN else partial(self._step, rest)
            if not (arrival := step(position, self._replayed(move), choice, move.lost)):
                return []
            position, outcomes = arrival
            found.append(outcomes)
        return found

    def _step(
        self, rest: PauliSum, position: _Position, compiled: CompiledProgram, choice: Choice, lost: PauliString
    ) -> _Arrival | None:
        """Takes the state along one edge, by a branch that keeps `rest` possible; None if there is none."""
        bits, state = position
        piece, wanted = self._piece(compiled), compiled.wanted(choice)
        group, others = state.split(piece.qubits | (lost | support(union(rest))) & self._qubits)
        branch = piece.first_branch((bits, group), wanted)
        if not (branch and branch[0][0] & wanted[0] == wanted[1] and self._allows(branch[0], rest)):
            branch = self._steer(piece, (bits, group), compiled.restricted(rest, choice), wanted)
        if not branch:
            return None
        (bits, group), outcomes = branch
        return (bits & ~lost, others.join(trace_out(group, lost)).with_zeros(lost)), outcomes

    def _steer(self, piece: _Piece, memory: Memory, goal: PauliSum, wanted: Wanted) -> _Branch | None:
        """Finds a branch that keeps the goal possible. It divides the piece until each part's first outcomes do."""
        if (branch := piece.first_branch(memory, wanted)) and self._allows(branch[0], goal):
            return branch
        if len(piece.instructions) == 1 and not piece.registers.holds(piece.instructions[0].condition, memory[0]):
            return None
        if not piece.parts:
            branches = piece.instrument.branches(*memory)
            return next(((after, outcomes) for after, p, outcomes in branches if p and self._allows(after, goal)), None)
        early, late = piece.parts
        first = self._steer(early, memory, late.adjoint.pull(goal), wanted)
        second = first and self._steer(late, first[0], goal, wanted)
        return first and second and (second[0], first[1] + second[1])

    def _allows(self, memory: Memory, goal: PauliSum) -> bool:
        """Whether the goal, a probability, is not 0."""
        if goal.keys() == {IDENTITY}:
            return True
        bits, group = memory
        sign = self._signs(group)
        numerators: dict[int, int] = defaultdict(int)  # by denominator: adding fractions would take a gcd for each
        for string, x in cast(Mapping[PauliString, Fraction], goal).items():
            if factor := sign(string & self._qubits):
                numerators[x.denominator] += (-factor if (string & bits).bit_count() % 2 else factor) * x.numerator
        common = lcm(*numerators)
        return bool(sum(common // denominator * numerator for denominator, numerator in numerators.items()))


def _sign(group: Group, string: PauliString) -> int:
    """The string's expectation value."""
    return {0: 1, MINUS: -1}.get(remainder(positive(string), group), 0)
