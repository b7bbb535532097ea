"""Adding up weighted alternatives."""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import TypeVar

from ..errors import LimitError
from ..limits import MAX_OUTCOMES
from .stabilizers import Group

Outcomes = tuple[int, ...]
Memory = tuple[int, Group]  # the bits and the state
Branch = tuple[Memory, Fraction, Outcomes]
Action = Callable[[int, Group], Iterable[Branch]]  # an operation

_Effect = TypeVar("_Effect", bound=Hashable)
_Cause = TypeVar("_Cause")


def merge(
    alternatives: Iterable[tuple[_Effect, Fraction, _Cause]], program: str | None = None
) -> list[tuple[_Effect, Fraction, _Cause]]:
    """Adds up the alternatives with the same effect. Each sum keeps the place and the cause of its first.

    If they are the outcomes of a program, naming it puts the limit on their number.
    """
    merged: dict[_Effect, tuple[_Effect, Fraction, _Cause]] = {}
    for effect, weight, cause in alternatives:
        if first := merged.get(effect):
            merged[effect] = effect, first[1] + weight, first[2]
        else:
            merged[effect] = effect, weight, cause
            if program and len(merged) > MAX_OUTCOMES:
                check_outcomes(len(merged), program)
    return list(merged.values())


def check_outcomes(outcomes: int, program: str) -> None:
    """Refuses a program that has too many different outcomes at once."""
    if outcomes > MAX_OUTCOMES:
        raise LimitError(
            f"{program} has more than {MAX_OUTCOMES:,} different outcomes at once. Let less in it be random, or "
            "move some of that to a transition of its own, after which dead registers are forgotten"
        )
