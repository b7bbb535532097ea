"""A sum of stabilizer states, or of Paulis, as a block diagonal matrix."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm
from operator import add, sub
from typing import Any, Generic, NamedTuple, TypeVar

from ..bitsets import bitset, independent
from ..limits import MAX_COEFFICIENTS
from ..quantum.pauli import MINUS, PHASE, Pauli, multiply
from ..quantum.stabilizers import Group, by_frame, intersection
from ..surds import Real
from .shrink import Place, Shrinking
from .values import Spanned

Entry = TypeVar("Entry", int, Real | int)
_Key = TypeVar("_Key")

# Entry (column ^ x, column) of the real part is at [x][column]; the imaginary part follows at [size + x][column].
Block = tuple[tuple[Entry, ...], ...]


class Blocks(NamedTuple, Generic[Entry]):
    """The operator is the direct sum of the blocks, each as often as it is counted, divided by `scale`."""

    size: int
    counts: Counter[Block[Entry]]
    scale: int
    span: Spanned


def trace_and_discriminant(block: Sequence[Sequence[Any]]) -> tuple[Any, Any]:
    """For a block of size 1 or 2, whose entries are numbers or polynomials.

    One of size 2 has the eigenvalues (trace ± √discriminant)/2. One of size 1 is its trace, and is given 0.
    """
    if len(block[0]) == 1:
        return block[0][0], 0 * block[0][0]
    (a, d), (real, _), _, (imaginary, _) = block
    return a + d, (a - d) * (a - d) + 4 * (real * real + imaginary * imaginary)


def real_rows(block: Sequence[Sequence[int]]) -> list[list[int]]:
    """The rows of the real matrix that stands for a `Block`."""
    size = len(block) // 2
    real, imaginary = ([[block[at + (i ^ j)][j] for j in range(size)] for i in range(size)] for at in (0, size))
    return embedded(real, imaginary)


def embedded(real: Sequence[list[int]], imaginary: Sequence[list[int]]) -> list[list[int]]:
    """The rows of [[A, -B], [B, A]], which stands for A + iB and has each of its eigenvalues twice."""
    upper = [a + [-entry for entry in b] for a, b in zip(real, imaginary, strict=True)]
    return upper + [b + a for a, b in zip(real, imaginary, strict=True)]


def whole(numbers: Mapping[_Key, Fraction]) -> tuple[dict[_Key, int], int]:
    """The numerators over a common denominator, and that."""
    denominator = lcm(*{number.denominator for number in numbers.values()})
    return {key: number.numerator * (denominator // number.denominator) for key, number in numbers.items()}, denominator


def of_states(terms: Mapping[Group, Fraction]) -> Blocks[int]:
    """The blocks of a weighted sum of stabilizer states.

    The terms' span is kept while it is small, as format 1 knows no other. Beyond that, what cancels is dropped.
    """
    weights, denominator = whole(terms)
    frames = by_frame(terms)
    shrinking = Shrinking(intersection(terms), frames)
    coefficients: dict[Pauli, int] = defaultdict(int)
    listed = 0
    for frame, groups in frames.items():
        images = [shrinking.image(row) for row in frame]
        free = independent(image & ~PHASE for image in images)  # the signs of the others follow from these
        listed += 2 ** len(free)
        if listed > MAX_COEFFICIENTS and not shrinking.small:
            raise shrinking.too_large()
        for pauli, value in expansion({row: images[row] for row in free}, groups, weights):
            coefficients[pauli & ~MINUS] += -value if pauli & MINUS else value
    if shrinking.small:
        return _blocks(coefficients.items(), shrinking, denominator, "terms")
    return of_paulis({pauli: value for pauli, value in coefficients.items() if value}, denominator)


def expansion(
    rows: Mapping[int, Pauli], groups: Iterable[Group], weights: Mapping[Group, int]
) -> Iterable[tuple[Pauli, int]]:
    """Each product of some stabilizers, with its value in a weighted sum of states that differ only in their signs.

    `rows` has the stabilizers by their places in the groups.
    """
    by_signs = [0] * 2 ** len(rows)
    for group in groups:
        by_signs[bitset([i for i, row in enumerate(rows) if group[row] & MINUS])] = weights[group]
    return zip(products(rows.values()), walsh_hadamard(by_signs), strict=True)


def of_paulis(coefficients: Mapping[Pauli, Entry], denominator: int) -> Blocks[Entry]:
    """The blocks of the operator D for which tr(PD) is P's coefficient over the denominator."""
    shrinking = Shrinking((), [tuple(coefficients)])
    if not shrinking.small:
        raise shrinking.too_large()
    images = ((shrinking.image(pauli), value) for pauli, value in coefficients.items())
    return _blocks(images, shrinking, denominator, "coefficients")


def _blocks(images: Iterable[tuple[Pauli, Entry]], shrunk: Shrinking, denominator: int, span: Spanned) -> Blocks[Entry]:
    """The blocks of a sum of Pauli strings that have been shrunk."""
    blocks = split(diagonals(((shrunk.place(image), value) for image, value in images), shrunk))
    return Blocks(shrunk.size, Counter(blocks), denominator * shrunk.size * shrunk.count, span)


def diagonals(terms: Iterable[tuple[Place, Entry]], shrinking: Shrinking) -> list[list[Entry]]:
    """The blocks of a sum of shrunk Pauli strings, side by side: each row of a `Block` goes on through all of them."""
    table: list[list[Entry]] = [[0] * (shrinking.size * shrinking.count) for _ in range(2 * shrinking.size)]
    for (row, column, sign), value in terms:
        table[row][column] = value if sign > 0 else -value
    return [walsh_hadamard(row) if any(row) else row for row in table]


def split(rows: Sequence[Sequence[Entry]]) -> Iterator[Block[Entry]]:
    """Takes apart blocks that are side by side."""
    size = len(rows) // 2
    return (tuple(tuple(row[at : at + size]) for row in rows) for at in range(0, len(rows[0]), size))


def products(generators: Iterable[Pauli]) -> list[Pauli]:
    """The product of each subset of the generators, the subsets being counted in binary."""
    found = [0]
    for generator in generators:
        found += [multiply(product, generator) for product in found]
    return found


def walsh_hadamard(values: list[Entry]) -> list[Entry]:
    """The transform of a list whose length is a power of 2, not normalized."""
    for _ in range(len(values).bit_length() - 1):
        values = [*map(add, values[::2], values[1::2]), *map(sub, values[::2], values[1::2])]
    return values
