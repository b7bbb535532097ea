"""What the attacker reads at the end."""

from collections.abc import Iterable
from functools import cached_property

from ..errors import LimitError
from ..explore.linear import ONE, add_all
from ..limits import MAX_ATTACKER_STRINGS
from ..model.question import Policy
from ..quantum.pauli import to_letters
from ..surds import Real
from .adjoints import Adjoint
from .compiler import Compiler
from .steering import Steering
from .strings import IDENTITY, PauliSum, combination, span, z_on


class View:
    """The attacker's registers. Those that are control bits are read from a node, the others through strings."""

    def __init__(self, steering: Steering) -> None:
        self._steering, net = steering, steering.net
        self._width = len(net.model.attacker)
        numbers = [net.index[name] for name in net.model.attacker]
        self._noted = {z_on(i): 1 << number for i, number in enumerate(numbers) if net.control_bits >> number & 1}
        xs = [z_on(i) >> 1 for i, number in enumerate(numbers) if not net.all_bits >> number & 1]
        if 1 << len(xs) + self._width > MAX_ATTACKER_STRINGS:
            raise LimitError(
                f"the attacker's registers have 2^{len(xs) + self._width} Paulis, four for each qubit times two for "
                f"each bit, and the paulis engine follows at most {MAX_ATTACKER_STRINGS:,}. Let the attacker hold "
                "fewer, or the results of measuring them"
            )
        generators = [*xs, *(z_on(i) for i in range(self._width) if z_on(i) not in self._noted)]
        self.strings = frozenset(span(generators))

    def posterior(self, ends: Iterable[tuple[int, PauliSum]], policy: Policy | None) -> dict[str, Real]:
        """The expectation values of a side, from the bits and the values of its nodes, after the policy's masks."""
        by_bits: dict[int, PauliSum] = {}
        for bits, values in ends:
            own = {string: value for string, value in values.items() if string in self.strings}
            add_all(by_bits.setdefault(sum(z for z, bit in self._noted.items() if bits & bit), {}), own)
        whole: PauliSum = {}
        for ones, values in by_bits.items():
            values = self._masked(values, policy)
            for zs in span(self._noted):
                sign = -ONE if (zs & ones).bit_count() % 2 else ONE
                add_all(whole, {string | zs: value for string, value in values.items()}, sign)
        scale = ONE / whole[IDENTITY]
        return dict(sorted((to_letters(string, range(self._width)), value * scale) for string, value in whole.items()))

    def _masked(self, values: PauliSum, policy: Policy | None) -> PauliSum:
        """The values after the policy's masks."""
        strengths = dict(policy.masks if policy else ())
        for name, adjoint in self._masks.items() if strengths else ():
            if strength := strengths.get(name):
                values = combination((1 - strength, values), (strength, adjoint.transfer(self.strings).push(values)))
        return values

    @cached_property
    def _masks(self) -> dict[str, Adjoint]:
        """The adjoint of each mask of the model."""
        model = self._steering.net.model
        compiler = Compiler({name: column for column, name in enumerate(model.attacker)}, self._steering.budget)
        masks = model.architecture.masks
        return {mask.name: compiler.compile(mask.program.instructions) for mask in masks}
