"""A program, given the control bits before it: which values it can give them, and the adjoint of each."""

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import compress
from typing import TYPE_CHECKING

from ..bitsets import members, union
from ..errors import LimitError
from ..explore.linear import ONE, add
from ..limits import MAX_STEERING_BITS
from ..model.programs import Assign, Instruction, Program
from ..quantum.pauli import support
from ..surds import Real
from .adjoints import Adjoint, Stage
from .compiler import Compiler, Known
from .operations import mix
from .strings import HALF, IDENTITY, ONLY_IDENTITY, PauliString, PauliSum, check_size, combination, span, z_on

if TYPE_CHECKING:
    from .amplitudes import Opening

Choice = tuple[int, ...]  # the value of each written control bit after the program


class Residual:
    """A program without counters, and what is known of the control bits around it. It equals only itself."""

    def __init__(self, name: str, instructions: tuple[Instruction, ...], written: Sequence[str], known: Known) -> None:
        self.name = name  # of its transition; empty for `prepare`
        self.instructions = instructions
        self.written = written  # the control bits whose values after it are to be told
        self.known = known  # the values before it of the control bits that it names


class CompiledProgram:
    """A program with the control bits before it put in, and with an edge for each choice of those after it.

    A written control bit is *free* unless the known bits decide it. The edges share one adjoint: the value of a string
    after an edge is that of the string times the projector onto the edge's free bits.

    It serves every program that does the same on the same columns. `residual` and `compiler` are the first one's.
    """

    def __init__(self, residual: Residual, compiler: Compiler) -> None:
        self.residual, self.compiler = residual, compiler
        name, known = residual.name, residual.known
        self._written = {bit: z_on(compiler.column_of[bit]) for bit in residual.written}
        # A written bit that keeps its value on some branch must have that value in its column too.
        self._presets = Instruction(tuple(Assign(known[bit], bit) for bit in residual.written if bit in known))
        self._maps, self._known = compiler.maps_of([self._presets, *residual.instructions], known)
        self._free = [z for bit, z in self._written.items() if bit not in self._known]
        if len(self._free) > MAX_STEERING_BITS:
            raise LimitError(
                f"{f'transition {name}' if name else 'prepare'} writes {len(self._free)} bits that guards, labels or "
                f"the secret read, and the paulis engine follows at most {MAX_STEERING_BITS} in one firing. Combine "
                "them with SET, split the transition, or let the attacker hold the bits instead of a label showing them"
            )
        self.mask = support(union(each.mask for each in self._maps))
        self._adjoints: dict[PauliString, Adjoint] = {}
        self._demands: dict[frozenset[PauliString], frozenset[PauliString]] = {}

    def adjoint(self, zeroed: PauliString = 0) -> Adjoint:
        """The adjoint, with |0> put in for the registers in `zeroed`, which nothing has touched before."""
        if zeroed not in self._adjoints:
            self._adjoints[zeroed] = self.compiler.adjoint(self._maps, zeroed)
            if zeroed and not Program(self.residual.instructions).stabilizer:
                from .amplitudes import Opening  # few models need it

                opening = Opening(self.residual.instructions, self.compiler.column_of, zeroed)
                self._adjoints[zeroed].shortcut = partial(self._by_amplitudes, opening, zeroed)
        return self._adjoints[zeroed]

    def _by_amplitudes(self, opening: "Opening", zeroed: PauliString, terms: int, strings: int) -> Adjoint | None:
        """The same adjoint with the first gates as one known state, if that costs no more than these terms have."""
        if not opening.is_cheaper(terms, strings):
            return None
        rest = self.residual.instructions[opening.length :]
        maps, _ = self.compiler.maps_of([self._presets, *rest], self.residual.known)
        return self.compiler.adjoint([Stage(opening.mask, opening.images), *maps], zeroed & ~opening.mask)

    @cached_property
    def choices(self) -> list[Choice]:
        """The choices that some state makes possible, as the maximally mixed one does, in ascending order."""
        possible: Iterable[PauliString] = [0]
        if self._free:
            mixed = [mix(3 << slot, ONE) for slot in members(self.mask) if slot % 2 == 0]
            start = self.compiler.adjoint([*mixed, *self._maps]) if self.residual.name else self.adjoint(self.mask)
            values = start.transfer(self.demand(ONLY_IDENTITY)).push({IDENTITY: ONE})
            possible = [ones for ones, part in self._projections(values, span(self._free)).items() if part]
        written = self._written.items()
        return sorted(tuple([self._known.get(bit, bool(ones & z)) for bit, z in written]) for ones in possible)

    def demand(self, strings: frozenset[PauliString]) -> frozenset[PauliString]:
        """The strings whose values after the program give those of `strings` for every choice."""
        if not self._free:
            return strings
        if strings not in self._demands:
            self.compiler.budget.spend(len(strings) << len(self._free))
            self._demands[strings] = frozenset(string | zs for zs in span(self._free) for string in strings)
        return self._demands[strings]

    def split(self, values: PauliSum, choices: Collection[Choice], weight: Fraction = ONE) -> dict[Choice, PauliSum]:
        """Each choice's share of the values after the program, times the weight."""
        factor = weight / (1 << len(self._free)) if self._free else weight
        values = values if factor == 1 else {string: value * factor for string, value in values.items()}
        if not self._free:
            return dict.fromkeys(choices, values)
        ones = {choice: self._ones(choice) for choice in choices}
        parts = self._projections(values, ones.values())
        return {choice: parts[each] for choice, each in ones.items()}

    def restricted(self, operator: PauliSum, choice: Choice) -> PauliSum:
        """An operator times the projector onto one choice, up to a positive factor."""
        check_size(len(operator) << len(self._free))
        ones, signed = self._ones(choice), (operator, {string: -value for string, value in operator.items()})
        return {string | zs: x for zs in span(self._free) for string, x in signed[(zs & ones).bit_count() % 2].items()}

    def indicator(self, choices: Collection[Choice]) -> PauliSum:
        """The projector onto the free bits being one of these choices."""
        return _indicator([self._ones(choice) for choice in choices], self._free)

    def wanted(self, choice: Choice) -> tuple[PauliString, PauliString]:
        """The Zs of the written bits, and of those that this choice sets."""
        return union(self._written.values()), union(compress(self._written.values(), choice))

    def _ones(self, choice: Choice) -> PauliString:
        """The Zs of the free bits that a choice sets."""
        return self.wanted(choice)[1] & union(self._free)

    def _projections(self, values: PauliSum, choices: Collection[PauliString]) -> dict[PauliString, PauliSum]:
        """Each choice's share of the values, but for a power of 2. Choices share the work on their first bits."""
        parts, decided = {0: values}, 0
        for z in self._free:
            decided |= z
            parts = {ones: _project(parts[ones & ~z], z, ones & z) for ones in {ones & decided for ones in choices}}
        return parts


def _project(values: PauliSum, z: PauliString, one: PauliString) -> PauliSum:
    """Twice the values that are left where one bit is 0, or 1 if `one` has its Z."""
    projected: dict[PauliString, Real] = {}
    for string, value in values.items():
        add(projected, string & ~z, -value if string & one else value)
    return projected


def _indicator(choices: Collection[PauliString], free: list[PauliString]) -> PauliSum:
    """The projector onto these values of some bits, which are given by their Zs."""
    if not (choices and free):
        return {IDENTITY: ONE} if choices else {}
    z, *rest = free
    zero, one = (_indicator([choice for choice in choices if choice & z == side], rest) for side in (0, z))
    difference = combination((HALF, zero), (-HALF, one))
    return combination((HALF, zero), (HALF, one)) | {string | z: value for string, value in difference.items()}
