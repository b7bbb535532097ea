"""What the adjoint of each operation does to a Pauli string. docs/paulis.md has the table.

Each map is told only the part of a string within its mask. One that keeps a single term is a `Monomial`, so that a run
of them takes a whole batch at once. One that may split a string is a `Stage` of its own.
"""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache, partial
from operator import and_
from typing import TypeVar

import stim

from ..bitsets import union
from ..explore.linear import ONE, ZERO
from ..model.programs import Angle, Coin, Damping, Errors, Gate, Measure, Mix, Operation, PauliNoise, Reset, Rotation
from ..quantum.pauli import anticommute, columns, support, to_letters
from ..surds import Real, sqrt
from .adjoints import Adjoint, Stage
from .batch import Monomial, Multiple
from .strings import (
    HALF,
    IDENTITY,
    Image,
    PauliString,
    PauliSum,
    combination,
    product,
    projector,
    span,
    spell,
    times,
    z_on,
)

Map = Monomial | Stage
_Operation = TypeVar("_Operation", bound=Operation)

_GATE_QUBITS = 3


def map_of(
    operation: Gate | Measure | Reset | PauliNoise | Mix | Coin | Rotation | Damping, column_of: Mapping[str, int]
) -> Map:
    """The map of an operation that reads no bit, given the column of each register."""
    qubits = [column_of[name] for name in operation.qubits]
    mask, result = columns(qubits), z_on(column_of[operation.bit]) if operation.bit else IDENTITY
    match operation:
        case Gate(name):
            return Monomial(mask, partial(_conjugate, name, qubits))
        case PauliNoise(errors):
            factors = _noise_factors(errors)
            return Monomial(mask, lambda string: (string, factors[to_letters(string, qubits)]))
        case Measure(paulis):
            return _measurement(spell(paulis, qubits), result)
        case Reset(basis):
            return reset(spell(basis, qubits))
        case Mix(probability):
            return mix(mask, probability)
        case Coin(probability):
            return Monomial(result, lambda _: (IDENTITY, 1 - 2 * probability))
        case Rotation(paulis, _, angle):
            return Stage(mask, partial(map, partial(_rotate, spell(paulis, qubits), *cos_and_sin(angle))))
        case Damping(probability):
            return Stage(mask, partial(map, partial(_damp, spell("Z", qubits), probability)))


def reset(stabilizer: PauliString) -> Monomial:
    """The map that prepares one register anew, in the state that this letter on it fixes."""
    return Monomial(support(stabilizer), lambda string: (IDENTITY, int(string == stabilizer)))


def mix(mask: PauliString, probability: Fraction) -> Monomial:
    """The map that, with this probability, puts in the maximally mixed state for some registers."""
    return Monomial(mask, lambda string: (string, 1 - probability), bool)


def assignment(sign: PauliSum, z: PauliString) -> Map:
    """The map of `SET f -> bit`, which puts `sign` for the bit's Z. `sign` is (-1)^f, here and below."""
    mask = union(sign) | z
    if len(sign) == 1:
        reads = partial(and_, z)
        return Monomial(mask, lambda string: _times_parity(string ^ z, sign) if reads(string) else (string, 1), reads)

    def pull(string: PauliString) -> Image:
        rest: PauliSum = {string & ~z: ONE}
        return tuple((product(rest, sign) if string & z else rest).items())

    return Stage(mask, partial(map, pull))


def postselection(z: PauliString, value: bool) -> Stage:
    """Multiplies by the projector onto one value of the bit that has this Z."""
    return Stage(z, partial(map, lambda string: ((string, HALF), (string ^ z, -HALF if value else HALF))), unital=False)


def feed_forward(sign: PauliSum, pauli: PauliString) -> Monomial:
    """The map of a Pauli gate that acts if a parity holds: what anticommutes with the gate is multiplied by `sign`."""
    flips = partial(anticommute, pauli)
    mask = union(sign) | support(pauli)
    return Monomial(mask, lambda string: _times_parity(string, sign) if flips(string) else (string, 1), flips)


def guarded(sign: PauliSum, body: Adjoint) -> Stage:
    """The map of a body that runs if f holds.

    Each string is multiplied out through the body, so terms that cancel within it are never demanded.
    """
    skipped, taken = projector(sign, 0), projector(sign, 1)

    def pull(strings: list[PauliString]) -> Iterator[Image]:
        for string, image in zip(strings, body.pull_each([{string: ONE} for string in strings]), strict=True):
            if image != {string: ONE}:
                image = combination((ONE, product(skipped, {string: ONE})), (ONE, product(taken, image)))
            yield tuple(image.items())

    return Stage(body.mask | union(sign), pull)


def whole_gates(operations: Iterable[_Operation]) -> list[list[_Operation]]:
    """Puts the operations that make up a gate such as CCX together again: they share three qubits."""
    gates: list[list[_Operation]] = []
    for operation in operations:
        if not gates or len({name for each in [*gates[-1], operation] for name in each.qubits}) > _GATE_QUBITS:
            gates.append([])
        gates[-1].append(operation)
    return gates


def cos_and_sin(angle: Angle) -> tuple[Real, Real]:
    """The exact cosine and sine of an angle."""
    cos, sin = (sqrt(square) if square > 0 else -sqrt(-square) for square in angle)
    return cos, sin


def _conjugate(gate: str, qubits: list[int], string: PauliString) -> Multiple:
    """U†PU for a Clifford gate."""
    letters, sign = _conjugate_letters(gate, to_letters(string, qubits))
    return spell(letters, qubits), sign


@cache
def _conjugate_letters(gate: str, letters: str) -> tuple[str, int]:
    """The same, on the letters of the gate's own qubits."""
    image = stim.Tableau.from_named_gate(gate).inverse()(stim.PauliString(letters))
    return str(image)[1:].replace("_", "I"), int(image.sign.real)


@lru_cache(maxsize=256)
def _noise_factors(errors: Errors) -> dict[str, Fraction]:
    """What Pauli noise multiplies a string by, for each choice of letters: each error that anticommutes negates it."""
    qubits = range(len(errors[0][0]))
    chances = [(spell(letters, qubits), chance) for letters, chance in errors]
    return {
        to_letters(string, qubits): 1 - 2 * sum((p for error, p in chances if anticommute(error, string)), ZERO)
        for string in span(spell(letter, [qubit]) for qubit in qubits for letter in "XZ")
    }


def _measurement(observable: PauliString, result: PauliString) -> Monomial:
    """The map of a measurement. Of a string's letters it needs only the phase of their product with the observable."""
    pull = partial(_measure, observable, result)
    return Monomial(support(observable) | result, pull, lambda string: (string & result, times(string, observable)[1]))


def _measure(observable: PauliString, result: PauliString, string: PauliString) -> Multiple:
    """A measurement drops a string that anticommutes with it, and puts the observable for the Z of its result."""
    if anticommute(string, observable):
        return string, 0
    if not string & result:
        return string, 1
    image, phase = times(string ^ result, observable)
    return image, -1 if phase else 1


def _times_parity(string: PauliString, sign: PauliSum) -> Multiple:
    """A string times (-1)^f for a parity f, which is plus or minus one product of Zs."""
    [(zs, factor)] = sign.items()
    return string ^ zs, 1 if factor > 0 else -1


def _rotate(axis: PauliString, cos: Real, sin: Real, string: PauliString) -> Image:
    """The image of a string under a rotation: itself if it commutes with the axis, and else two terms."""
    turned, phase = times(axis, string)
    return ((string, cos), (turned, sin if phase == 3 else -sin)) if phase % 2 else ((string, ONE),)


def _damp(z: PauliString, decay: Fraction, string: PauliString) -> Image:
    """The image of X, Y or Z under amplitude damping."""
    terms = [(z, 1 - decay), (IDENTITY, decay)] if string == z else [(string, sqrt(1 - decay))]
    return tuple((image, factor) for image, factor in terms if factor)
