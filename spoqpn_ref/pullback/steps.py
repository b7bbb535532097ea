"""What the adjoint of each operation does to a word."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, partial
from operator import methodcaller
from typing import NamedTuple

from ..bitsets import union
from ..explore.linear import ONE
from ..model.programs import Coin, Damping, Errors, Gate, Measure, Mix, PauliNoise, Reset, Rotation
from ..quantum.pauli import anticommute, columns, support
from ..surds import Real, sqrt
from .adjoints import Adjoint, Stage
from .batch import Batch, Factor, Patterns, conjugation
from .words import IDENTITY, Image, Sum, Word, combination, product, projector, spell, times, z_slot

_factor = lru_cache(maxsize=256)(Factor)


class Plain(NamedTuple):
    """Sends a word to one word times a number, so that a run of these takes a whole batch at once."""

    mask: Word
    apply: Callable[[Batch], None]


Step = Plain | Stage


class Steps:
    """Makes steps, given the number of each register."""

    def __init__(self, registers: Mapping[str, int]) -> None:
        self._registers = registers
        self._latest_noise: tuple[Errors, list[tuple[Factor, Patterns]]] = (), []

    def of(self, operation: Gate | Measure | Reset | PauliNoise | Mix | Coin | Rotation | Damping) -> Step:
        if isinstance(operation, Coin):
            bias, result = _factor(1 - 2 * operation.probability), self._z_slot(operation.bit)
            return Plain(1 << result, methodcaller("toss", bias, result))
        qubits = [self._registers[name] for name in operation.qubits]
        mask, slots = columns(qubits), [2 * qubit + offset for qubit in qubits for offset in (2, 3)]
        match operation:
            case Gate():
                return Plain(mask, methodcaller("conjugate", conjugation(operation.name), slots))
            case PauliNoise():
                # The operations of one instruction share their errors, which are slow to hash.
                if operation.errors is not self._latest_noise[0]:
                    self._latest_noise = operation.errors, _noise_factors(operation.errors)
                return Plain(mask, methodcaller("add_noise", self._latest_noise[1], slots))
            case Measure(bit=bit):
                slot = self._z_slot(bit) if bit else None
                measure = methodcaller("measure", spell(operation.paulis, qubits), slot)
                return Plain(mask | 1 << slot if slot else mask, measure)
            case Reset():
                return Plain(mask, methodcaller("reset", spell(operation.basis, qubits), slots))
            case Mix():
                return Plain(mask, methodcaller("mix", _factor(1 - operation.probability), slots))
            case Rotation(angle=angle):
                cos, sin = (sqrt(square) if square > 0 else -sqrt(-square) for square in angle)
                return Stage(mask, partial(map, partial(_rotate, spell(operation.paulis, qubits), cos, sin)))
            case Damping():
                return Stage(mask, partial(map, partial(_damp, spell("Z", qubits), operation.probability)))

    def zeroed(self, z: int) -> Plain:
        """The register is in |0>."""
        return Plain(3 << z - 1, methodcaller("reset", 1 << z, (z - 1, z)))

    def mixed(self, z: int) -> Plain:
        """The register is maximally mixed."""
        return Plain(3 << z - 1, methodcaller("mix", _factor(Fraction(0)), (z - 1, z)))

    def assignment(self, sign: Sum, bit: str) -> Step:
        """`sign` is (-1)^f, here and below."""
        result = self._z_slot(bit)
        mask = union(sign) | 1 << result
        if len(sign) == 1:
            [(parity, factor)] = sign.items()
            return Plain(mask, methodcaller("assign", parity, factor < 0, result))

        def pull(word: Word) -> Image:
            rest: Sum = {word & ~(1 << result): ONE}
            return tuple((product(rest, sign) if word >> result & 1 else rest).items())

        return Stage(mask, partial(map, pull))

    def feed_forward(self, sign: Sum, gate: Gate) -> Plain:
        """A Pauli gate, if a parity holds."""
        [(parity, factor)] = sign.items()
        pauli = spell(gate.name, [self._registers[gate.qubits[0]]])
        return Plain(parity | support(pauli), methodcaller("feed_forward", parity, factor < 0, pauli))

    def guarded(self, sign: Sum, body: Adjoint) -> Stage:
        """Each word is multiplied out through the body, so terms that cancel within it are never demanded."""
        skipped, taken = projector(sign, 0), projector(sign, 1)

        def pull(words: list[Word]) -> Iterable[Image]:
            for word, image in zip(words, body.pull_each([{word: ONE} for word in words]), strict=True):
                if image != {word: ONE}:
                    parts = product(skipped, {word: ONE}), product(taken, image)
                    image = combination(*((ONE, part) for part in parts))
                yield tuple(image.items())

        return Stage(body.mask | union(sign), pull)

    def _z_slot(self, name: str) -> int:
        return z_slot(self._registers[name])


@lru_cache(maxsize=256)
def _noise_factors(errors: Errors) -> list[tuple[Factor, Patterns]]:
    qubits = range(len(errors[0][0]))
    words = [(spell(letters, qubits), probability) for letters, probability in errors]
    patterns = range(4 ** len(qubits))
    alike: dict[Fraction, list[int]] = defaultdict(list)
    for pattern in patterns:
        alike[1 - 2 * sum((p for word, p in words if anticommute(word, pattern << 2)), Fraction(0))].append(pattern)
    factors = []
    for value, listed in alike.items():
        others = [pattern for pattern in patterns if pattern not in listed]
        if value != 1:
            chosen = Patterns(others, True) if len(others) < len(listed) else Patterns(listed, False)
            factors.append((_factor(value), chosen))
    return factors


def _rotate(axis: Word, cos: Real, sin: Real, word: Word) -> Image:
    turned, phase = times(axis, word)
    return ((word, cos), (turned, sin if phase == 3 else -sin)) if phase % 2 else ((word, ONE),)


def _damp(z: Word, decay: Fraction, word: Word) -> Image:
    terms = [(z, 1 - decay), (IDENTITY, decay)] if word == z else [(word, sqrt(1 - decay))]
    return tuple((image, factor) for image, factor in terms if factor)
