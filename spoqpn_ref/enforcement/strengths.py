"""The least strength of a tunable mask that suffices, on a grid of millionths, decided exactly."""

from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from math import ceil

from ..leakage.distance import Distance

STEPS = 1_000_000


def by_scaling_law(unmasked: Distance, probability: Fraction, epsilon: Fraction, start: Fraction) -> Fraction | None:
    """The least strength from `start` up of a mask that depolarizes everything; None if none suffices.

    Depolarizing all that the attacker holds with probability p scales the leakage by 1 - p.
    """

    def suffices(step: int) -> bool:
        left = 1 - probability * Fraction(step, STEPS)
        return left == 0 or not unmasked.exceeds(epsilon / left)

    return _strength(bisect_left(range(STEPS + 1), True, lo=ceil(start * STEPS), key=suffices))


def by_secants(leakage_at: Callable[[Fraction], Distance], epsilon: Fraction, start: Fraction) -> Fraction | None:
    """The least strength from `start` up of any mask; None if none suffices.

    The leakage is convex in the strength, but need not fall: `X q` hides most at 1/2 and nothing at 1.

    Beyond two points a convex function lies above their secant, so no step before the secant meets epsilon suffices.
    """
    previous: tuple[int, Fraction] | None = None
    step = ceil(start * STEPS)
    while step <= STEPS and (leakage := leakage_at(Fraction(step, STEPS))).exceeds(epsilon):
        while (leakage.upper - leakage.lower) * 10 * STEPS > leakage.lower - epsilon:
            leakage = leakage.narrower()
        jump = 1
        if previous:
            fall = (previous[1] - leakage.lower) / (step - previous[0])  # for each step, at most
            jump = ceil((leakage.lower - epsilon) / fall) if fall > 0 else STEPS
        previous, step = (step, leakage.upper), step + jump
    return _strength(step)


def _strength(step: int) -> Fraction | None:
    """The strength of a step of the grid; None past its end."""
    return Fraction(step, STEPS) if step <= STEPS else None
