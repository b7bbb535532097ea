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
    return _half_trace_norm(difference(secret, public))


def difference(secret: Side, public: Side) -> dict[Group, Fraction]:
    """The secret posterior minus the public one, without the states that cancel."""
    weights = secret.mixture()
    for group, weight in public.mixture().items():
        weights[group] = weights.get(group, 0) - weight
    return {group: weight for group, weight in weights.items() if weight}


def robust_bound(secret: Side | None, public: Side | None) -> Distance:
    return farthest(secret.mixture(), public.mixture()) if secret and public else leakage(secret, public)


def _half_trace_norm(terms: Mapping[Group, Fraction]) -> Distance:
    """The trace is 0, so this is the sum of the positive eigenvalues."""
    if not terms:
        return Distance.rational(0)
    if len(terms) == 2:
        (a, weight), (b, _) = terms.items()
        return farthest([a], [b], abs(weight))
    blocks = block_diagonal(terms)
    if blocks.size == 1:
        positive = sum(count * value for ((value,), _), count in blocks.counts.items() if value > 0)
        return Distance.rational(Fraction(positive, blocks.scale))

    from .spectrum import Spectrum  # loads flint

    return Spectrum(blocks).positive_sum()
