"""The leakage L and the robust bound U of one observation."""

from collections.abc import Mapping
from fractions import Fraction

from ..posterior.sides import Side
from ..quantum.stabilizers import Group
from .blocks import block_diagonal
from .distance import Distance
from .pairs import farthest


def leakage(secret: Side | None, public: Side | None) -> Distance:
    if not (secret and public):
        return Distance.rational(1 if secret else 0)
    difference = secret.mixture()
    for group, weight in public.mixture().items():
        difference[group] = difference.get(group, 0) - weight
    return _half_trace_norm({group: weight for group, weight in difference.items() if weight})


def robust_bound(secret: Side | None, public: Side | None) -> Distance:
    return farthest(secret.mixture(), public.mixture()) if secret and public else leakage(secret, public)


def _half_trace_norm(difference: Mapping[Group, Fraction]) -> Distance:
    """The trace is 0, so this is the sum of the positive eigenvalues."""
    if not difference:
        return Distance.rational(0)
    if len(difference) == 2:
        (a, weight), (b, _) = difference.items()
        return farthest([a], [b], abs(weight))
    blocks = block_diagonal(difference)
    if blocks.size == 1:
        positive = sum(count * value for ((value,), _), count in blocks.counts.items() if value > 0)
        return Distance.rational(Fraction(positive, blocks.scale))

    from .spectrum import Spectrum  # loads flint

    return Spectrum(blocks).positive_sum()
