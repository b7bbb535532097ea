"""Operators as sums of Pauli strings, and functions of bits as such operators.

A Pauli string is an int. Qubit q has the bits 2q for X and 2q + 1 for Z, as in the core's stabilizers, and the position
of a classical bit stands for its Z, which is +1 for 0 and −1 for 1. So 0 is the identity.
"""

from collections.abc import Callable, Iterable
from functools import reduce

from ..core.errors import limit
from ..core.input.conditions import Condition
from ..core.meaning.stabilizers import quarter_turns
from ..core.numbers import HALF, ONE, combination, difference
from .linear import first_relation, orbit
from .surds import Real

PauliSum = dict[int, Real]  # an operator: the coefficient of each string
Expectations = dict[int, Real]  # an unnormalized state ρ: tr(Pρ) for each string P
IDENTITY: PauliSum = {0: ONE}


def product(a: PauliSum, b: PauliSum) -> PauliSum:
    """ab, where `a` is on bits alone."""
    limit(len(a) * len(b), "terms of a product of operators")
    return combination((factor, {zs ^ string: entry for string, entry in b.items()}) for zs, factor in a.items())


def commuting_product(a: PauliSum, b: PauliSum, qubits: int) -> PauliSum:
    """ab, where `a` and `b` commute, so that the products of strings that anticommute cancel."""

    def times(string: int) -> PauliSum:
        return {
            string ^ other: b[other] * (1, 0, -1, 0)[quarter_turns(string & qubits, other & qubits) % 4] for other in b
        }

    limit(len(a) * len(b), "terms of a product of operators")
    return combination((factor, times(string)) for string, factor in a.items())


def complement(operator: PauliSum) -> PauliSum:
    """The identity less the operator."""
    return difference(IDENTITY, operator)


def is_invertible(operator: PauliSum, qubits: int) -> bool:
    """Whether a positive operator has a positive expectation in every state.

    That is so if its identity outweighs its other strings, and exactly if its minimal polynomial has no root at 0.
    """
    if operator.get(0, 0) > sum(max(entry, -entry) for string, entry in operator.items() if string):
        return True
    return first_relation(orbit(IDENTITY, lambda power: commuting_product(power, operator, qubits)))[0] != 0


def projector(signs: PauliSum, value: bool) -> PauliSum:
    """The projector onto the bits where the condition with these signs has that value."""
    return combination([(HALF, IDENTITY), (-HALF if value else HALF, signs)])


def tabulated(test: Callable[[int], object], unknown: int, values: int) -> PauliSum:
    """(−1)^test, by trying each value of the `unknown` bits. The others have theirs in `values`."""
    if not unknown:
        return {0: -ONE if test(values) else ONE}
    bit = unknown & -unknown
    halves = {value: tabulated(test, unknown ^ bit, values & ~bit | bit * value) for value in (False, True)}
    return combination((ONE, product(projector({bit: ONE}, value), half)) for value, half in halves.items())


def signs(condition: Condition, known: int, values: int) -> PauliSum:
    """(−1)^condition, where the `known` bits have their value in `values`. A parity is a single string.

    A comparison that divides by 0 is taken as false. It is `folding.checks`, or an edge's label, that rules this out.
    """
    holds = condition.holds(values, unknown=~known)
    if holds is not None:
        return {0: -ONE if holds else ONE}
    if not condition.parts:  # a bit, or a comparison
        return tabulated(lambda bits: condition.holds(bits, ~condition.reads), condition.reads & ~known, values)
    parts: Iterable[PauliSum] = (signs(part, known, values) for part in condition.parts)
    if condition.operator in ("xor", "not"):
        return reduce(product, parts, IDENTITY if condition.operator == "xor" else {0: -ONE})
    # `and` is true, and `or` is false, only where all its parts are.
    value = condition.operator == "and"
    unanimous = reduce(product, (projector(part, value) for part in parts))
    sign = ONE if value else -ONE
    return combination([(sign, IDENTITY), (-2 * sign, unanimous)])
