"""A rational sum of stabilizer states as a block diagonal matrix of Gaussian integers."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from fractions import Fraction
from math import lcm
from operator import add, sub
from typing import NamedTuple

from ..bitsets import bitset, independent
from ..quantum.pauli import MINUS, PHASE, Pauli, to_letters
from ..quantum.stabilizers import Group, by_frame, intersection
from .shrink import Shrinking

# Entry (column ^ x, column) of the real part is at [x][column]; the imaginary part follows at [size + x][column].
Block = tuple[tuple[int, ...], ...]


class Blocks(NamedTuple):
    """The operator is the direct sum of the blocks, each as often as it is counted, divided by `scale`."""

    size: int
    counts: Counter[Block]
    scale: int


def block_diagonal(terms: Mapping[Group, Fraction]) -> Blocks:
    frames = by_frame(terms)
    shrinking = Shrinking(intersection(terms), frames)
    width, size = shrinking.r + shrinking.c, 2**shrinking.r
    denominator = lcm(*{weight.denominator for weight in terms.values()})

    # The coefficient of X^x Z^z is at [x][z], and of i X^x Z^z at [size + x][z].
    coefficients: dict[int, list[int]] = defaultdict(lambda: [0] * 2**width)
    for frame, groups in frames.items():
        images = [shrinking.image(row) for row in frame]
        free = independent(image & ~PHASE for image in images)  # the signs of the others follow from these
        by_signs = [0] * 2 ** len(free)
        for group in groups:
            signs = bitset([i for i, row in enumerate(free) if group[row] & MINUS])
            by_signs[signs] = terms[group].numerator * (denominator // terms[group].denominator)
        products = _products([images[row] for row in free], width)
        for (x, z, phase), value in zip(products, _walsh_hadamard(by_signs), strict=True):
            coefficients[x + phase % 2 * size][z] += -value if phase & MINUS else value

    diagonals = [_walsh_hadamard(coefficients[x]) for x in range(2 * size)]
    blocks = (tuple(tuple(each[at : at + size]) for each in diagonals) for at in range(0, 2**width, size))
    return Blocks(size, Counter(blocks), denominator * 2**width)


def _products(generators: list[Pauli], width: int) -> list[tuple[int, int, int]]:
    """For each subset, counted in binary, its product i^phase X^x Z^z as (x, z, phase)."""
    products = [(0, 0, 0)]
    for generator in generators:
        letters = to_letters(generator, range(width))
        gx, gz = (bitset(q for q, letter in enumerate(letters) if letter in has) for has in ("XY", "ZY"))
        turn = generator & PHASE
        products += [(x ^ gx, z ^ gz, (phase + turn + 2 * (z & gx).bit_count()) % 4) for x, z, phase in products]
    return products


def _walsh_hadamard(values: list[int]) -> list[int]:
    for _ in range(len(values).bit_length() - 1):
        even, odd = values[::2], values[1::2]
        values = [*map(add, even, odd), *map(sub, even, odd)]
    return values
