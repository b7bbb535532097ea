"""The distance of two stabilizer states, in closed form for any number of qubits."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from ..bitsets import bitset, independent
from ..quantum.pauli import anticommute
from ..quantum.stabilizers import Group, by_frame, intersection, overlap
from .distance import Distance, largest
from .values import Radicals


class _Kind(NamedTuple):
    """How two stabilizer states lie to each other.

    Up to a Clifford, `clashing` qubits are |0> against |+>, `only_a` |0> against I/2, and `only_b` the reverse.
    """

    clashing: int
    only_a: int
    only_b: int


def farthest(secret: Iterable[Group], public: Iterable[Group]) -> Distance:
    """The largest distance between one of these states and one of those."""
    one = Fraction(1)
    return largest(Distance.of(_positive_part(kind, one, one)) for kind in _kinds(secret, public))


def positive_part(a: Group, u: Fraction, b: Group, v: Fraction) -> Radicals:
    """The positive part of u times the first state minus v times the second, for positive u and v."""
    [kind] = _kinds([a], [b])
    return _positive_part(kind, u, v)


def _kinds(secret: Iterable[Group], public: Iterable[Group]) -> list[_Kind | None]:
    """How these states can lie to those; only None if two are orthogonal.

    States of one frame differ only in signs, so frames are compared: unless all their states agree on every Pauli
    that both frames hold, two of them are orthogonal.
    """
    ours, theirs = ([(f, intersection(alike)) for f, alike in by_frame(side).items()] for side in (secret, public))
    kinds = set()
    for (a, agreed_a), (b, agreed_b) in product(ours, theirs):
        shared = len(overlap(a, b))
        if len(intersection([agreed_a, agreed_b])) < shared:
            return [None]
        clashing = len(independent(bitset(j for j, other in enumerate(b) if anticommute(row, other)) for row in a))
        kinds.add(_Kind(clashing, len(a) - shared - clashing, len(b) - shared - clashing))
    return [*sorted(kinds)]


def _positive_part(kind: _Kind | None, u: Fraction, v: Fraction) -> Radicals:
    """The same for two states of this kind; None is for orthogonal ones.

    Where all unshared stabilizers read +1, pure states of weights p and q meet; elsewhere only one has weight.
    """
    if kind is None:
        return Radicals(u)
    p, q = u / 2**kind.only_b, v / 2**kind.only_a
    return Radicals(u - (p + q) / 2, [(p + q) ** 2 / 4 - p * q / 2**kind.clashing])
