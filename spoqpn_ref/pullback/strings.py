"""Pauli strings on the registers, and sums of them."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ..errors import LimitError
from ..explore.linear import ONE, add, add_all
from ..limits import MAX_OPERATOR_TERMS, MAX_ROOTS
from ..quantum.pauli import PHASE, from_letters, multiply, positive
from ..surds import Real, Surd, total

PauliString = int  # a Pauli without its phase, which stands for the Hermitian product of its letters
PauliSum = dict[PauliString, Real]  # an operator's coefficients, or a state's expectation values; without zeros
Image = tuple[tuple[PauliString, Real], ...]  # the terms that one string is pulled back to

IDENTITY: PauliString = 0
ONLY_IDENTITY = frozenset([IDENTITY])
HALF = Fraction(1, 2)


class TooManyTerms(LimitError):
    """One operator has grown too large. The engine adds what in the model makes terms multiply."""


def check_size(terms: int) -> None:
    """Refuses an operator that is multiplied out to so many terms, if they are too many."""
    if terms > MAX_OPERATOR_TERMS:
        raise TooManyTerms(f"one Pauli or condition is pulled back to more than {MAX_OPERATOR_TERMS:,} terms")


def check_roots(numbers: PauliSum) -> None:
    """Refuses numbers that have too many different square roots."""
    for number in numbers.values():
        if isinstance(number, Surd) and len(number.terms) > MAX_ROOTS:
            raise LimitError(
                f"a value is a sum of more than {MAX_ROOTS} different square roots, and each new one can double that. "
                "Use fewer different angles and damping rates, or ones with rational roots: acos(3/5), "
                "AMPLITUDE_DAMP(0.19)"
            )


def spell(letters: str, columns: Iterable[int]) -> PauliString:
    """The string with these letters on these columns."""
    return from_letters(letters, columns) & ~PHASE


def z_slot(column: int) -> int:
    """The position of a column's z in a string. Its x is just below."""
    return 2 * column + 3


def z_on(column: int) -> PauliString:
    """The string that is Z on one column."""
    return 1 << z_slot(column)


def span(generators: Iterable[PauliString]) -> list[PauliString]:
    """All products of independent strings."""
    strings = [IDENTITY]
    for generator in generators:
        strings += [string ^ generator for string in strings]
    return strings


def times(a: PauliString, b: PauliString) -> tuple[PauliString, int]:
    """The string c and the k with ab = i^k c."""
    pauli = multiply(positive(a), positive(b))
    return pauli & ~PHASE, pauli - positive(pauli) & PHASE


def product(a: PauliSum, b: PauliSum) -> PauliSum:
    """The product of two operators that commute, so that the products of strings which anticommute cancel."""
    check_size(len(a) * len(b))
    result: PauliSum = {}
    for left, x in a.items():
        for right, y in b.items():
            string, phase = times(left, right)
            if phase % 2 == 0:
                add(result, string, -x * y if phase else x * y)
    return result


def combination(*parts: tuple[Real, Mapping[PauliString, Real]]) -> PauliSum:
    """The sum of some operators, each times a number."""
    result: PauliSum = {}
    for factor, terms in parts:
        add_all(result, terms, factor)
    return result


def projector(sign: PauliSum, value: int) -> PauliSum:
    """The projector onto where a condition f has this value, given (-1)^f."""
    return combination((HALF, {IDENTITY: ONE}), (-HALF if value else HALF, sign))


def expectation(operator: PauliSum, state: PauliSum) -> Real:
    """The value of an operator, given those of the strings."""
    return sum((factor * state[string] for string, factor in operator.items() if string in state), Fraction(0))


def dominant(operator: PauliSum) -> bool:
    """Whether its identity outweighs the rest, which makes its expectation positive in every state."""
    return 2 * operator.get(IDENTITY, 0) > total(-x if x < 0 else x for x in operator.values())
