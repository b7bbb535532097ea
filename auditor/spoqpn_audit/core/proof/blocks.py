"""A combination of stabilizer states or of Paulis, as small blocks with the same positive part.

There are three steps. `without_common` drops the stabilizers that all the states share: they are a tensor factor of
trace 1. `coefficients` writes what remains as a sum of Paulis. `to_blocks` renames these Paulis, in a way that keeps
all their products and so the eigenvalues, as Paulis on r qubits times Zs on c more.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from operator import add, sub
from typing import Any, NamedTuple

from ..budget import borrow, spend
from ..errors import limit
from ..meaning.stabilizers import Group, Row, anticommute, echelon, quarter_turns, sign, signs_in, subgroup
from ..numbers import common_denominator, numerators

Families = dict[Group, dict[int, Fraction]]  # the weight of each state, by group and then by signs
Family = tuple[list[Row], dict[int, Fraction]]  # generators, and the weight of each of their signs
DIMENSIONS = "dimensions (2r + c) in a difference of posteriors"


class Blocks(NamedTuple):
    """How often each block of size 2^r occurs. A block is its 4^r Pauli coefficients, over `denominator`."""

    r: int
    counts: Counter[tuple[Any, ...]]
    denominator: int


def walsh_hadamard(values: list[Any], bits: int) -> list[Any]:
    """The Walsh-Hadamard transform over the lowest bits of the index, which then become its highest."""
    spend(len(values) * bits // 8, "blocks")
    for _ in range(bits):
        even, odd = values[::2], values[1::2]
        values = [*map(add, even, odd), *map(sub, even, odd)]
    return values


def products(factors: list[list[Row]]) -> list[Row]:
    """All products of at most one row from each list, of which the first varies fastest. The lists commute."""
    rows = [(0, 0)]
    for choices in factors:
        size = len(rows) * (1 + len(choices)) * (200 + choices[0][0].bit_length() // 4)
        spend(size // 100, "blocks")
        borrow(size, "blocks")
        rows += [(p ^ q, s ^ t ^ quarter_turns(p, q) >> 1 & 1) for q, t in choices for p, s in rows]
    return rows


def held_by_all(rows: list[Row], group: Group, terms: dict[int, Fraction]) -> list[Row]:
    """The part of a signed group that stabilizes every one of these states."""
    shared = subgroup(rows, lambda row: group.divide(row[0])[0])
    return subgroup(shared, lambda row: signs_in(group.divide(row[0])[1] ^ row[1], terms))


def without_common(families: Families) -> list[Family]:
    """Drops the stabilizers of all the states. Of each coset it keeps the element without their highest bits."""
    first, terms = next(iter(families.items()))
    common = [(pauli, sign(form, next(iter(terms)))) for pauli, form in first.generators()]
    for group, terms in families.items():
        common = held_by_all(common, group, terms)
    highest = sum(1 << top for top in echelon(common))
    return [(subgroup(group.generators(), lambda row: row[0] & highest), terms) for group, terms in families.items()]


def coefficients(families: list[Family]) -> tuple[dict[int, int], int]:
    """tr(PD) for each Pauli P where that is not 0, as numerators and their one denominator."""
    denominator = common_denominator(weight for _, terms in families for weight in terms.values())
    sums: dict[int, int] = {}
    for generators, terms in families:
        limit(len(generators), DIMENSIONS)
        borrow((len(sums) + (1 << len(generators))) * (150 + denominator.bit_length() // 4), "blocks")
        spend(denominator.bit_length() // 1000 << len(generators), "blocks")
        weights = [0] * (1 << len(generators))  # by which generators have a minus sign
        for signs, weight in numerators(terms, denominator).items():
            pattern = sum(sign(form, signs) << i for i, (_, form) in enumerate(generators))
            weights[pattern] += weight
        elements = products([[(pauli, 0)] for pauli, _ in generators])
        for (pauli, minus), value in zip(elements, walsh_hadamard(weights, len(generators)), strict=True):
            sums[pauli] = sums.get(pauli, 0) + (-value if minus else value)
    return {pauli: value for pauli, value in sums.items() if value}, denominator


def symplectic_basis(paulis: Iterable[int]) -> tuple[list[tuple[int, int]], list[int]]:
    """A basis of their span: pairs that anticommute, and central ones. Any other two of them commute."""
    independent: dict[int, int] = {}  # by highest bit
    for pauli in paulis:
        while pauli.bit_length() in independent:
            pauli ^= independent[pauli.bit_length()]
        if pauli:
            independent[pauli.bit_length()] = pauli
            limit(len(independent), DIMENSIONS)
    free, pairs, central = list(independent.values()), [], []
    while free:
        a = free.pop()
        if b := next((v for v in free if anticommute(a, v)), 0):
            pairs.append((a, b))
            free = [v ^ a * anticommute(v, b) ^ b * anticommute(v, a) for v in free if v != b]
        else:
            central.append(a)
    limit(len(pairs), "anticommuting pairs (r) in a difference of posteriors")
    return pairs, central


def tabulated(values: Mapping[int, Any], factors: list[list[Row]]) -> list[Any]:
    """The value of each product of these factors, with its sign."""
    return [-values.get(pauli, 0) if minus else values.get(pauli, 0) for pauli, minus in products(factors)]


def eigenvalues(values: Mapping[int, Any], central: list[int]) -> list[Any]:
    """2^c times the trace of D on each joint eigenspace of c commuting strings, from its values of tr(PD)."""
    return walsh_hadamard(tabulated(values, [[(z, 0)] for z in central]), len(central))


def to_blocks(values: Mapping[int, Any], denominator: int, span: Iterable[int]) -> Blocks:
    """The D with these values of tr(PD), in any ring. `span` spans at least the Paulis that have a value."""
    pairs, central = symplectic_basis(span)
    r, c = len(pairs), len(central)
    # A central element becomes a Z. A pair (a, b) becomes X and Z, and so i·a·b becomes Y.
    factors = [[(z, 0)] for z in central]
    factors += [[(a, 0), (b, 0), (a ^ b, (quarter_turns(a, b) + 1) >> 1 & 1)] for a, b in pairs]
    table = walsh_hadamard(tabulated(values, factors), c)  # from the Zs to their 2^c joint eigenspaces
    return Blocks(r, Counter(tuple(table[i : i + 4**r]) for i in range(0, len(table), 4**r)), denominator << r + c)
