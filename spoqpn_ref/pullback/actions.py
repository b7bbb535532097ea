"""A program, given the control bits before it: which values it can give them, and the adjoint of each."""

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import compress

from ..bitsets import union
from ..errors import LimitError
from ..explore.linear import ONE, add
from ..limits import MAX_STEERING_BITS
from ..model.programs import Assign, Instruction, Program
from ..quantum.pauli import support
from ..surds import Real
from .adjoints import Adjoint
from .compiler import Compiler, Known
from .words import HALF, IDENTITY, Sum, Word, check_size, combination, span, z_on

Choice = tuple[int, ...]  # the value of each written control bit after the program


class Action:
    """A written control bit is *free* unless the known bits decide it. A choice of the free bits is an edge.

    It serves every program that does the same on the same columns. `program` and `compiler` have the first one's names.
    """

    def __init__(self, compiler: Compiler, name: str, program: Program, written: Sequence[str], known: Known) -> None:
        """`written` are the control bits that the program writes, and `known` has at least their values before it."""
        self.program = program
        self._is_prepare = not name
        self.compiler = compiler
        self._written = {bit: z_on(compiler.registers[bit]) for bit in written}
        presets = Instruction(tuple(Assign(known[bit], bit) for bit in written))
        self._steps, self._known = compiler.script([presets] * bool(written) + [*program.instructions], known)
        self._free = [z for bit, z in self._written.items() if bit not in self._known]
        if len(self._free) > MAX_STEERING_BITS:
            raise LimitError(
                f"{f'transition {name}' if name else 'prepare'} writes {len(self._free)} bits that guards, labels or "
                f"the secret read, and the paulis engine follows at most {MAX_STEERING_BITS} in one firing. Combine "
                "them with SET, split the transition, or let the attacker hold the bits instead of a label showing them"
            )
        self.mask = support(union(step.mask for step in self._steps))
        self._ones = cache(self._free_ones)
        self._adjoints: dict[Word, Adjoint] = {}
        self._demands: dict[frozenset[Word], frozenset[Word]] = {}

    def adjoint(self, zeroed: Word = 0) -> Adjoint:
        """`zeroed` has the registers that nothing has touched before."""
        if zeroed not in self._adjoints:
            self._adjoints[zeroed] = self.compiler.adjoint(self._steps, zeroed)
        return self._adjoints[zeroed]

    @cached_property
    def choices(self) -> list[Choice]:
        """Those that some state makes possible, as the maximally mixed one does, in ascending order."""
        possible: Iterable[Word] = [0]
        if self._free:
            start = self.adjoint(self.mask) if self._is_prepare else self.compiler.adjoint(self._steps, mixed=self.mask)
            values = start.transfer(self.demand(frozenset([IDENTITY]))).push({IDENTITY: ONE})
            possible = [ones for ones, part in self._projections(values, span(self._free)).items() if part]
        written = self._written.items()
        return sorted(tuple([self._known.get(bit, bool(ones & z)) for bit, z in written]) for ones in possible)

    def demand(self, words: frozenset[Word]) -> frozenset[Word]:
        """The words whose values after the program give those of `words` for every choice."""
        if not self._free:
            return words
        if words not in self._demands:
            self.compiler.budget.spend(len(words) << len(self._free))
            self._demands[words] = frozenset(word | zs for zs in span(self._free) for word in words)
        return self._demands[words]

    def split(self, values: Sum, choices: Collection[Choice], weight: Fraction = ONE) -> dict[Choice, Sum]:
        """Each choice's share of the values after the program, times the weight."""
        factor = weight / (1 << len(self._free)) if self._free else weight
        values = values if factor == 1 else {word: value * factor for word, value in values.items()}
        if not self._free:
            return dict.fromkeys(choices, values)
        parts = self._projections(values, [self._ones(choice) for choice in choices])
        return {choice: parts[self._ones(choice)] for choice in choices}

    def restricted(self, operator: Sum, choice: Choice) -> Sum:
        """Times the projector onto one choice, up to a positive factor."""
        check_size(len(operator) << len(self._free))
        ones, signed = self._ones(choice), (operator, {word: -value for word, value in operator.items()})
        return {word | zs: x for zs in span(self._free) for word, x in signed[(zs & ones).bit_count() % 2].items()}

    def indicator(self, choices: Collection[Choice]) -> Sum:
        """The projector onto the free bits being one of these choices."""
        return _indicator([self._ones(choice) for choice in choices], self._free)

    def wanted(self, choice: Choice) -> tuple[Word, Word]:
        """The Zs of the written bits, and of those that this choice sets."""
        return union(self._written.values()), union(compress(self._written.values(), choice))

    def _free_ones(self, choice: Choice) -> Word:
        return self.wanted(choice)[1] & union(self._free)

    def _projections(self, values: Sum, choices: Collection[Word]) -> dict[Word, Sum]:
        """A bit at a time, so that choices share what their first bits decide."""
        parts, decided = {0: values}, 0
        for z in self._free:
            decided |= z
            parts = {ones: _project(parts[ones & ~z], z, ones & z) for ones in {ones & decided for ones in choices}}
        return parts


def _project(values: Sum, z: Word, one: Word) -> Sum:
    projected: dict[Word, Real] = {}
    for word, value in values.items():
        add(projected, word & ~z, -value if word & one else value)
    return projected


def _indicator(choices: Collection[Word], free: list[Word]) -> Sum:
    if not (choices and free):
        return {IDENTITY: ONE} if choices else {}
    z, *rest = free
    zero, one = (_indicator([choice for choice in choices if choice & z == side], rest) for side in (0, z))
    difference = combination((HALF, zero), (-HALF, one))
    return combination((HALF, zero), (HALF, one)) | {word | z: value for word, value in difference.items()}
