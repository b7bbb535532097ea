"""What is measured: the leakage L and the robust bound U of one observation, and the attacker's whole view."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..posterior.sides import Side
from ..surds import Real, total
from .distance import Distance
from .pairs import farthest
from .parts import positive_part
from .values import Radicals, SumOfParts, Value

Sides = tuple[Side | None, Side | None]  # secret, public
_ZERO = Fraction(0)


@dataclass(frozen=True)
class Overall:
    """The distance of the two whole views, and the chance of naming the side with that view and without it."""

    leakage: Distance
    guess: Distance
    prior: Distance

    def to_json(self) -> dict[str, object]:
        return {"leakage": self.leakage.to_json(), "guess": self.guess.to_json(), "prior": self.prior.to_json()}


def leakage(secret: Side | None, public: Side | None) -> Distance:
    """The trace distance L of two posteriors.

    The trace of the difference is 0, so half its norm is its positive part.
    """
    return Distance.of(positive_part(secret, public))


def robust_bound(secret: Side | None, public: Side | None) -> Distance:
    """The largest trace distance U between a secret and a public term."""
    return farthest(secret.mixture(), public.mixture()) if secret and public else leakage(secret, public)


def overall(observations: Sequence[Sides]) -> Overall:
    """The figures of the whole view, where some side exists.

    Each sum of norms is one of positive parts, as ‖D‖ = 2 pos(D) - tr D.
    """
    secret, public = _totals(observations)
    both = secret + public
    guess = Distance.of(SumOfParts(_parts(observations, both, both), offset=public / both))
    return Overall(overall_leakage(observations), guess, exactly(max(secret, public) / both))


def overall_leakage(observations: Sequence[Sides]) -> Distance:
    """The trace distance of the two whole views."""
    return Distance.of(SumOfParts(_parts(observations, *_totals(observations)))).apart_from(_ZERO)


def log_leakage(weights: Sequence[tuple[Real, Real]]) -> Distance:
    """The overall leakage to an attacker without registers, from each observation's secret and public weight."""
    secret, public = (total(pair[side] for pair in weights) for side in (0, 1))
    if not (secret and public):
        return Distance.rational(1 if secret else 0)
    likelier = [(ours, theirs) for ours, theirs in weights if ours * public > theirs * secret]
    return exactly(total(ours for ours, _ in likelier) / secret - total(theirs for _, theirs in likelier) / public)


def exactly(number: Real) -> Distance:
    """A sum of square roots as a `Distance`."""
    return Distance.of(Radicals(number))


def _totals(observations: Sequence[Sides]) -> tuple[Real, Real]:
    """The secret and the public weight of all the observations."""
    secret = total(side.weight for side, _ in observations if side)
    return secret, total(side.weight for _, side in observations if side)


def _parts(observations: Sequence[Sides], secret_unit: Real, public_unit: Real) -> list[Value]:
    """For each observation, the positive part of Ω_secret / secret_unit - Ω_public / public_unit."""
    return [positive_part(a, b, _share(a, secret_unit), _share(b, public_unit)) for a, b in observations]


def _share(side: Side | None, unit: Real) -> Real:
    """A side's weight in this unit. A missing side has none, and its unit may be 0."""
    return side.weight / unit if side else _ZERO
