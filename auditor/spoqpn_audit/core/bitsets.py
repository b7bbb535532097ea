"""Sets of small numbers, as the bits of an int. Whoever goes through one is charged here, by its size and its width."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from math import prod

from .budget import spend


def charge(count: int, mask: int) -> None:
    """Charges for so many operations on ints as wide as this one. A few on small ints are part of the caller's step."""
    if steps := count * (8000 + mask.bit_length()) // 40_000:
        spend(steps, "sets of names")


def union(masks: Iterable[int]) -> int:
    """The union of these sets."""
    total = count = 0
    for mask in masks:
        total, count = total | mask, count + 1
    charge(count, total)
    return total


def mask_of(numbers: Iterable[int]) -> int:
    """The set of these numbers."""
    return union(1 << number for number in numbers)


def ones(mask: int) -> Iterator[int]:
    """The numbers in a set, from the largest down."""
    charge(mask.bit_count(), mask)
    while mask:
        top = mask.bit_length() - 1
        yield top
        mask ^= 1 << top


def includes_one(mask: int, others: Collection[int]) -> bool:
    """Whether a set includes one of the others."""
    charge(len(others) // 2, mask)
    return any(other & mask == other for other in others)


def occurrences(masks: Sequence[int]) -> dict[int, int]:
    """For each number, the set of the masks that have it. It reads only where each differs from the one before."""
    found: dict[int, int] = defaultdict(int)
    previous, remaining = 0, (1 << len(masks)) - 1
    for mask in masks:
        for number in ones(mask ^ previous):
            found[number] ^= remaining
        previous, remaining = mask, remaining & remaining - 1
    return found


def unions(options: Sequence[Collection[int]]) -> list[int]:
    """The union for each way to choose one set of each collection."""
    count, widest = prod(map(len, options)), union(max(sets, default=0) for sets in options)
    spend(count, "sets of names", memory=count * (100 + widest.bit_length() // 8))
    found = [0]
    for sets in sorted(options, key=len):
        found = [others | mask for mask in sets for others in found]
    return found
