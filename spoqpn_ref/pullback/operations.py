"""What the adjoint of each operation does to a Pauli string. docs/paulis.md has the table."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, partial
from operator import methodcaller
from typing import NamedTuple

from ..bitsets import union
from ..explore.linear import ONE
from ..model.programs import Angle, Coin, Damping, Errors, Gate, Measure, Mix, PauliNoise, Reset, Rotation
from ..quantum.pauli import anticommute, columns, support
from ..surds import Real, sqrt
from .adjoints import Adjoint, Stage
from .batch import Batch, Factor, Patterns, conjugation
from .strings import HALF, IDENTITY, Image, PauliString, PauliSum, combination, product, projector, spell, times, z_slot

_factor = lru_cache(maxsize=256)(Factor)


class Monomial(NamedTuple):
    """A map that sends a string to one string times a number, so that a run of these takes a whole batch at once."""

    mask: PauliString
    apply: Callable[[Batch], None]


Map = Monomial | Stage


class Operations:
    """Makes the map of each operation, given the column of each register."""

    def __init__(self, registers: Mapping[str, int]) -> None:
        self._registers = registers
        self._latest_noise: tuple[Errors, list[tuple[Factor, Patterns]]] = (), []

    def of(self, operation: Gate | Measure | Reset | PauliNoise | Mix | Coin | Rotation | Damping) -> Map:
        """The map of an operation that reads no bit."""
        if isinstance(operation, Coin):
            bias, result = _factor(1 - 2 * operation.probability), self._z_slot(operation.bit)
            return Monomial(1 << result, methodcaller("toss", bias, result))
        qubits = [self._registers[name] for name in operation.qubits]
        mask, slots = columns(qubits), [2 * qubit + offset for qubit in qubits for offset in (2, 3)]
        match operation:
            case Gate():
                return Monomial(mask, methodcaller("conjugate", conjugation(operation.name), slots))
            case PauliNoise():
                # The operations of one instruction share their errors, which are slow to hash.
                if operation.errors is not self._latest_noise[0]:
                    self._latest_noise = operation.errors, _noise_factors(operation.errors)
                return Monomial(mask, methodcaller("add_noise", self._latest_noise[1], slots))
            case Measure(bit=bit):
                slot = self._z_slot(bit) if bit else None
                measure = methodcaller("measure", spell(operation.paulis, qubits), slot)
                return Monomial(mask | 1 << slot if slot else mask, measure)
            case Reset():
                return Monomial(mask, methodcaller("reset", spell(operation.basis, qubits), slots))
            case Mix():
                return Monomial(mask, methodcaller("mix", _factor(1 - operation.probability), slots))
            case Rotation(angle=angle):
                cos, sin = cos_and_sin(angle)
                return Stage(mask, partial(map, partial(_rotate, spell(operation.paulis, qubits), cos, sin)))
            case Damping():
                return Stage(mask, partial(map, partial(_damp, spell("Z", qubits), operation.probability)))

    def zeroed(self, z: int) -> Monomial:
        """The map that puts in |0> for the register with this z slot."""
        return Monomial(3 << z - 1, methodcaller("reset", 1 << z, (z - 1, z)))

    def mixed(self, z: int) -> Monomial:
        """The map that puts in the maximally mixed state for it."""
        return Monomial(3 << z - 1, methodcaller("mix", _factor(Fraction(0)), (z - 1, z)))

    def assignment(self, sign: PauliSum, bit: str) -> Map:
        """The map of `SET f -> bit`, which puts `sign` for the bit's Z. `sign` is (-1)^f, here and below."""
        result = self._z_slot(bit)
        mask = union(sign) | 1 << result
        if len(sign) == 1:
            [(parity, factor)] = sign.items()
            return Monomial(mask, methodcaller("assign", parity, factor < 0, result))

        def pull(string: PauliString) -> Image:
            rest: PauliSum = {string & ~(1 << result): ONE}
            return tuple((product(rest, sign) if string >> result & 1 else rest).items())

        return Stage(mask, partial(map, pull))

    def postselection(self, bit: str, value: bool) -> Stage:
        """Multiplies by the projector onto one value of a bit."""
        z = 1 << self._z_slot(bit)
        return Stage(
            z, partial(map, lambda string: ((string, HALF), (string ^ z, -HALF if value else HALF))), unital=False
        )

    def feed_forward(self, sign: PauliSum, gate: Gate) -> Monomial:
        """The map of a Pauli gate that acts if a parity holds."""
        [(parity, factor)] = sign.items()
        pauli = spell(gate.name, [self._registers[gate.qubits[0]]])
        return Monomial(parity | support(pauli), methodcaller("feed_forward", parity, factor < 0, pauli))

    def guarded(self, sign: PauliSum, body: Adjoint) -> Stage:
        """The map of a body that runs if f holds.

        Each string is multiplied out through the body, so terms that cancel within it are never demanded.
        """
        skipped, taken = projector(sign, 0), projector(sign, 1)

        def pull(strings: list[PauliString]) -> Iterable[Image]:
            for string, image in zip(strings, body.pull_each([{string: ONE} for string in strings]), strict=True):
                if image != {string: ONE}:
                    parts = product(skipped, {string: ONE}), product(taken, image)
                    image = combination(*((ONE, part) for part in parts))
                yield tuple(image.items())

        return Stage(body.mask | union(sign), pull)

    def _z_slot(self, name: str) -> int:
        """The z slot of a register."""
        return z_slot(self._registers[name])


@lru_cache(maxsize=256)
def _noise_factors(errors: Errors) -> list[tuple[Factor, Patterns]]:
    """The factors other than 1 by which Pauli noise multiplies, each with the letters that get it."""
    qubits = range(len(errors[0][0]))
    strings = [(spell(letters, qubits), probability) for letters, probability in errors]
    patterns = range(4 ** len(qubits))
    alike: dict[Fraction, list[int]] = defaultdict(list)
    for pattern in patterns:
        alike[1 - 2 * sum((p for string, p in strings if anticommute(string, pattern << 2)), Fraction(0))].append(
            pattern
        )
    factors = []
    for value, listed in alike.items():
        others = [pattern for pattern in patterns if pattern not in listed]
        if value != 1:
            chosen = Patterns(others, True) if len(others) < len(listed) else Patterns(listed, False)
            factors.append((_factor(value), chosen))
    return factors


def cos_and_sin(angle: Angle) -> tuple[Real, Real]:
    """The exact cosine and sine of an angle."""
    cos, sin = (sqrt(square) if square > 0 else -sqrt(-square) for square in angle)
    return cos, sin


def _rotate(axis: PauliString, cos: Real, sin: Real, string: PauliString) -> Image:
    """The image of a string under a rotation: itself if it commutes with the axis, and else two terms."""
    turned, phase = times(axis, string)
    return ((string, cos), (turned, sin if phase == 3 else -sin)) if phase % 2 else ((string, ONE),)


def _damp(z: PauliString, decay: Fraction, string: PauliString) -> Image:
    """The image of X, Y or Z under amplitude damping."""
    terms = [(z, 1 - decay), (IDENTITY, decay)] if string == z else [(string, sqrt(1 - decay))]
    return tuple((image, factor) for image, factor in terms if factor)
