"""Sets of small integers, as the bits of one int."""

from collections.abc import Iterable, Iterator


def bitset(indexes: Iterable[int]) -> int:
    """The set of these integers."""
    bits = 0
    for index in indexes:
        bits |= 1 << index
    return bits


def union(bitsets: Iterable[int]) -> int:
    """The union of some sets."""
    total = 0
    for bits in bitsets:
        total |= bits
    return total


def members(bits: int) -> Iterator[int]:
    """Yields the members of a set, in ascending order."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def independent(vectors: Iterable[int]) -> list[int]:
    """The positions of the vectors over GF(2) that are no sum of earlier ones."""
    echelon: dict[int, int] = {}
    positions = []
    for position, vector in enumerate(vectors):
        while vector.bit_length() in echelon:
            vector ^= echelon[vector.bit_length()]
        if vector:
            echelon[vector.bit_length()] = vector
            positions.append(position)
    return positions
