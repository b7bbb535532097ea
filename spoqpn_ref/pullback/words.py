"""Pauli words on the registers, and sums of them."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ..errors import LimitError
from ..explore.linear import ONE, add, add_all
from ..limits import MAX_OPERATOR_TERMS, MAX_ROOTS, MAX_TERMS
from ..quantum.pauli import PHASE, from_letters, multiply, positive
from ..surds import Real, Surd, terms_of

Word = int  # a Pauli without its phase, which stands for the Hermitian product of its letters
Sum = dict[Word, Real]  # an operator by its coefficients, or a state by its expectation values; without zeros
Image = tuple[tuple[Word, Real], ...]  # the terms that one word is pulled back to

IDENTITY: Word = 0
HALF = Fraction(1, 2)

_WHY = (
    "Terms multiply with the attacker's registers, the bits that guards, labels and the secret read, the steps that "
    "are not Clifford, each `and` or `or` of results in a program, and the registers that a silent loop changes"
)


class Budget:
    """Counts the terms that one question makes, so that a hopeless one ends soon."""

    def __init__(self, terms: int = MAX_TERMS) -> None:
        self._terms = self._left = terms

    def spend_on(self, products: int, factor: Real) -> None:
        """A product of long numbers counts as many terms."""
        size = sum(x.numerator.bit_length() + x.denominator.bit_length() + 700 for x in terms_of(factor).values())
        self.spend(products * (1 + (size >> 9) ** 2))

    def spend(self, terms: int) -> None:
        self._left -= terms
        if self._left < 0:
            raise LimitError(f"pulling the Paulis back takes more than {self._terms:,} terms. {_WHY}")


def check_size(terms: int) -> None:
    """Of one operator that is multiplied out."""
    if terms > MAX_OPERATOR_TERMS:
        raise LimitError(f"one Pauli or condition is pulled back to more than {MAX_OPERATOR_TERMS:,} terms. {_WHY}")


def check_roots(numbers: Sum) -> None:
    if any(type(number) is Surd and len(number.terms) > MAX_ROOTS for number in numbers.values()):
        raise LimitError(
            f"a value is a sum of more than {MAX_ROOTS} different square roots, and each new one can double that. "
            "Use fewer different angles and damping rates, or ones with rational roots: acos(3/5), AMPLITUDE_DAMP(0.19)"
        )


def spell(letters: str, registers: Iterable[int]) -> Word:
    return from_letters(letters, registers) & ~PHASE


def z_slot(register: int) -> int:
    return 2 * register + 3


def z_on(register: int) -> Word:
    return 1 << z_slot(register)


def span(generators: Iterable[Word]) -> list[Word]:
    """All products of independent words."""
    words = [IDENTITY]
    for generator in generators:
        words += [word ^ generator for word in words]
    return words


def times(a: Word, b: Word) -> tuple[Word, int]:
    """The word c and the k with ab = i^k c."""
    pauli = multiply(positive(a), positive(b))
    return pauli & ~PHASE, pauli - positive(pauli) & PHASE


def product(a: Sum, b: Sum) -> Sum:
    """Of two operators that commute, so that the products of words which anticommute cancel."""
    check_size(len(a) * len(b))
    result: Sum = {}
    for left, x in a.items():
        for right, y in b.items():
            word, phase = times(left, right)
            if phase % 2 == 0:
                add(result, word, -x * y if phase else x * y)
    return result


def combination(*parts: tuple[Real, Mapping[Word, Real]]) -> Sum:
    result: Sum = {}
    for factor, terms in parts:
        add_all(result, terms, factor)
    return result


def projector(sign: Sum, value: int) -> Sum:
    """Onto where f has this value, given (-1)^f."""
    return combination((HALF, {IDENTITY: ONE}), (-HALF if value else HALF, sign))


def expectation(operator: Sum, state: Sum) -> Real:
    return sum((factor * state[word] for word, factor in operator.items() if word in state), Fraction(0))
