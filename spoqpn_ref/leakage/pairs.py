"""The distance of two stabilizer states, in closed form for any number of qubits."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import product

from ..bitsets import bitset, independent
from ..quantum.pauli import anticommute
from ..quantum.stabilizers import Group, by_frame, intersection, overlap
from .distance import Distance, largest
from .surds import plus_square_root


def farthest(secret: Iterable[Group], public: Iterable[Group], factor: Fraction = Fraction(1)) -> Distance:
    """`factor` times the largest distance between one of these states and one of those.

    States of one frame differ only in signs, so frames are compared: unless all their states agree on every Pauli
    that both frames hold, two of them are orthogonal.
    """
    ours, theirs = ([(f, intersection(alike)) for f, alike in by_frame(side).items()] for side in (secret, public))
    kinds = set()
    for (a, agreed_a), (b, agreed_b) in product(ours, theirs):
        shared = len(overlap(a, b))
        if len(intersection([agreed_a, agreed_b])) < shared:
            return Distance.rational(factor)
        clashing = len(independent(bitset(j for j, other in enumerate(b) if anticommute(row, other)) for row in a))
        kinds.add((clashing, len(a) - shared - clashing, len(b) - shared - clashing))
    return largest(_distance(*kind, factor) for kind in sorted(kinds))


@lru_cache(maxsize=1024)
def _distance(clashing: int, only_a: int, only_b: int, factor: Fraction) -> Distance:
    """Up to a Clifford, `clashing` qubits are |0> against |+>, `only_a` |0> against I/2, and `only_b` the reverse.

    Where the last two kinds all read 0, pure states of weights p and q meet; everywhere else at most one has weight.
    """
    p, q = Fraction(1, 2**only_b), Fraction(1, 2**only_a)
    square = (p + q) ** 2 - 4 * p * q / 2**clashing
    return plus_square_root(factor * (1 - (p + q) / 2), factor**2 * square / 4)
