"""A program's adjoint, as a row of stages.

The edges of a move differ only in the values of the control bits that it writes. So that they share their work, a
string carries its edge's values in a *tag*, above the positions of the bits, until it is back at each bit's last write.
There it is multiplied by the projector onto that value.
"""

from collections import Counter
from collections.abc import Collection
from functools import cache, cached_property, partial
from itertools import accumulate

from ..core.bitsets import ones, union
from ..core.budget import remembered
from ..core.digraphs import finishing_order
from ..core.input.conditions import Condition
from ..core.input.instructions import Operation
from ..core.numbers import ONE
from .amplitudes import expectation_values, simulated
from .counters import Possible, counting, results, starting_at
from .folding import Residual, Use, opening
from .frames import Known, Monomial
from .operators import PauliSum, signs
from .stages import (
    Pullback,
    Signs,
    Stage,
    assignment,
    by_string,
    conditional,
    multiplied_out,
    needs,
    on_targets,
    projection,
    pull,
    staged,
)

Part = tuple[int, Monomial | Stage]  # with the names that it uses
MANY_STRINGS = 2**17  # in all stages together; from here on a state vector is worth trying


def depth_first(parts: list[Part]) -> list[Part]:
    """Moves each part past those that share no name with it, to just before it is needed.

    Then the terms that one register splits into are mostly dropped again before the next register splits.
    """
    latest: dict[int, int] = {}
    before = []
    for i, (names, _) in enumerate(parts):
        before.append(sorted({latest[k] for k in ones(names) if k in latest}, reverse=True))
        latest |= dict.fromkeys(ones(names), i)
    last = set(range(len(parts))).difference(*before)
    return [parts[i] for i in finishing_order(before.__getitem__, sorted(last), set())]


class Compilation:
    """Compiles a folded program into `stages`, one instruction after another. Tags are shifted up by `shift`."""

    def __init__(self, residual: Residual, shift: int, first: list[Part]) -> None:
        self.parts, self.shift, self.untouched = first, shift, residual.untouched
        operations = [operation for use in residual.uses for operation in use.instruction.operations]
        self.writes_to_come = Counter(operation.bit for operation in operations if operation.bit & residual.tagged)
        self.decided = 0  # what is read from the tag: the tagged bits that are past their last write, and counters
        self.possible: Possible = {}  # the values of those counters
        for use in residual.uses:
            self.add_instruction(use)
        self.put_in(residual.end._replace(qubits=self.untouched))
        splits = any(o.adjoint or o.kind in ("set", "assign") for o in operations) or not all(
            u.certain for u in residual.uses
        )
        self.stages = staged(part for _, part in (depth_first(self.parts) if splits else self.parts))

    def put_in(self, known: Known) -> None:
        """Lets the strings lose their letters on these registers here, where their values are last known."""
        if names := known.qubits | known.bits:
            self.parts.append((names, known))
            self.untouched &= ~names

    def add_instruction(self, use: Use) -> None:
        """Appends the parts of one instruction."""
        instruction, certain, known = use
        if instruction.operations[0].counter and instruction.writes & known.bits:
            known = self.move_to_tag(instruction.writes, known)
        changed, bits = instruction.qubits | instruction.writes, known.bits & instruction.writes
        self.put_in(Known(self.untouched & changed, bits, known.values & bits))
        reads = (instruction.reads | (0 if certain else instruction.condition.reads)) & ~known.bits
        if not certain:
            inner = staged(self.part(operation, known) for operation in instruction.operations)
            self.parts.append((changed | reads, conditional(inner, *self.reading(instruction.condition, known))))
        for operation in instruction.operations:
            if certain:
                self.parts.append((operation.qubits | operation.bit | reads, self.part(operation, known)))
            self.writes_to_come[operation.bit] -= 1
            if operation.counter:
                unchanged = set() if certain else self.possible[operation.bit]
                self.possible[operation.bit] = unchanged | results(operation, known, self.possible)
            elif self.writes_to_come[operation.bit] == 0:
                self.parts.append((operation.bit, projection(operation.bit, operation.bit << self.shift)))
                self.decided |= operation.bit

    def move_to_tag(self, digits: int, known: Known) -> Known:
        """From here on a counter is read from the tag. Returns what else is known."""
        self.parts.append((digits, starting_at(digits, known.values & digits, self.shift)))
        self.possible[digits] = {known.values & digits}
        self.decided |= digits
        return Known(0, known.bits & ~digits, known.values & ~digits)

    def part(self, operation: Operation, known: Known) -> Monomial | Stage:
        """The adjoint of one operation, whatever its instruction's condition."""
        if operation.counter:
            return counting(operation, self.possible[operation.bit], known, self.decided, self.shift)
        if operation.kind == "drop":
            return by_string(0, lambda _: {})
        if operation.kind == "set":
            return assignment(operation.bit, *self.reading(operation.value, known))
        return on_targets(operation.targets, operation.adjoint) if operation.adjoint else operation

    def reading(self, condition: Condition, known: Known) -> tuple[int, Signs]:
        """The tags that a condition reads at this point, and its signs."""
        given, shift = known.bits | self.decided, self.shift
        tags = (self.decided & condition.reads) << shift
        for_tag = cache(lambda tag: signs(condition, given, known.values | tag >> shift))
        return tags, lambda string: for_tag(string & tags)


class Adjoint:
    """The adjoint of a folded program. It remembers what it has pulled back."""

    def __init__(self, residual: Residual, shift: int) -> None:
        self.residual, self.shift = residual, shift
        compiled = Compilation(residual, shift, [])
        self.stages, self.counters = compiled.stages, compiled.possible
        self.may_fail = bool(self.counters) or any(u.instruction.operations[0].kind == "drop" for u in residual.uses)
        self.gates, self.rest = opening(residual)
        self.pull = cache(self._pull)
        self.image = remembered(self._image, "Pauli strings")

    @cached_property
    def from_amplitudes(self) -> list[Stage] | None:
        """Stages with the same product, of which one stands for all the opening gates, if their state is small."""
        if (state := simulated(self.gates)) is None:
            return None
        qubits = union(gate.qubits for gate in self.gates)
        return Compilation(self.rest, self.shift, [(qubits, Stage(qubits, partial(expectation_values, state)))]).stages

    def stages_for(self, strings: Collection[int]) -> list[Stage]:
        """The usual stages, unless these strings spread so far in them that amplitudes are the quicker way."""
        totals = accumulate(map(len, needs(self.stages, strings)))
        most = MANY_STRINGS + 64 * len(strings)
        spread = any(gate.adjoint for gate in self.gates) and any(total > most for total in totals)
        return (spread and self.from_amplitudes) or self.stages

    def _pull(self, strings: frozenset[int]) -> Pullback:
        """The way to the values of these tagged strings, from those before the program."""
        return pull(self.stages_for(strings), strings)

    def __call__(self, operator: PauliSum) -> PauliSum:
        """The image of a sum of tagged strings."""
        return multiplied_out(self.stages_for(operator), operator)

    def _image(self, string: int) -> PauliSum:
        """The image of one tagged string."""
        return self({string: ONE})
