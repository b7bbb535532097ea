"""The positive part of a difference of posteriors: the sum of its positive eigenvalues."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeVar

from ..explore.linear import ONE
from ..posterior.sides import Side
from ..quantum.pauli import Pauli, from_letters
from ..quantum.stabilizers import Group
from ..surds import Real
from . import pairs
from .blocks import Blocks, Entry, of_paulis, of_states, trace_and_discriminant, whole
from .values import Radicals, Value

_Key = TypeVar("_Key")
_Weight = TypeVar("_Weight", Fraction, Real)
_ZERO = Fraction(0)


def positive_part(secret: Side | None, public: Side | None, a: Real = ONE, b: Real = ONE) -> Value:
    """The positive part of a times the secret posterior minus b times the public one."""
    if not (secret and public):
        return Radicals(a if secret else _ZERO)
    if isinstance(a, Fraction) and isinstance(b, Fraction) and secret.state:
        return of_terms(difference(secret, public, a, b))
    return _of_paulis(pauli_difference(secret, public, a, b))


def pauli_difference(secret: Side, public: Side, a: Real = ONE, b: Real = ONE) -> dict[Pauli, Real]:
    """a times the secret expectation values minus b times the public ones, without those that cancel."""
    strings = combined(secret.paulis or {}, public.paulis or {}, a, b)
    return {from_letters(string, range(len(string))): value for string, value in strings.items()}


def difference(secret: Side, public: Side, a: Fraction = ONE, b: Fraction = ONE) -> dict[Group, Fraction]:
    """a times the secret posterior minus b times the public one, without the states that cancel."""
    return combined(secret.mixture(), public.mixture(), a, b)


def combined(
    ours: Mapping[_Key, _Weight], theirs: Mapping[_Key, _Weight], a: _Weight, b: _Weight
) -> dict[_Key, _Weight]:
    """a times ours minus b times theirs, without what cancels."""
    sums = dict(ours) if a is ONE else {key: a * value for key, value in ours.items()}
    for key, value in theirs.items():
        sums[key] = sums.get(key, _ZERO) - (value if b is ONE else b * value)
    return {key: value for key, value in sums.items() if value}


def of_terms(terms: Mapping[Group, Fraction]) -> Value:
    """The positive part of a sum of stabilizer states with non-zero weights."""
    positive = [term for term in terms.items() if term[1] > 0]
    if len(positive) in (0, len(terms)):
        return Radicals(sum((weight for _, weight in positive), _ZERO))
    if len(terms) == 2:
        [(group, weight)] = (term for term in terms.items() if term[1] < 0)
        return pairs.positive_part(*positive[0], group, -weight)
    blocks = of_states(terms)
    return _of_small_blocks(blocks) if blocks.size == 1 else _of_spectrum(blocks)


def _of_paulis(coefficients: Mapping[Pauli, Real]) -> Value:
    """The positive part of the operator with these expectation values."""
    rational = {pauli: value for pauli, value in coefficients.items() if isinstance(value, Fraction)}
    if len(rational) == len(coefficients):
        blocks = of_paulis(*whole(rational))
        return _of_small_blocks(blocks) if blocks.size <= 2 else _of_spectrum(blocks)
    entries: Mapping[Pauli, Real | int] = coefficients
    if (irrational := of_paulis(entries, 1)).size <= 2:
        return _of_small_blocks(irrational)

    from .spectrum import Rounded

    return Rounded(coefficients)


def _of_spectrum(blocks: Blocks[int]) -> Value:
    from .spectrum import Spectrum  # loads flint

    return Spectrum(blocks)


def _of_small_blocks(blocks: Blocks[Entry]) -> Radicals:
    """The positive part of blocks of size 1 or 2, in square roots."""
    base: Real | int = 0
    squares: list[Real] = []
    for block, count in blocks.counts.items():
        trace, discriminant = trace_and_discriminant(block)
        if discriminant and discriminant > trace * trace:  # only the larger eigenvalue is positive
            base += trace * Fraction(count, 2)
            squares.append(discriminant * Fraction(count, 2 * blocks.scale) ** 2)
        elif trace > 0:
            base += trace * count
    return Radicals(base * Fraction(1, blocks.scale), squares, blocks.span)
