"""The generators' only source of chance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Dice:
    """Random choices.

    `below(n)` is an integer from 0 to n - 1. Zero always gives the simplest choice, so failing models shrink.
    """

    below: Callable[[int], int]

    def chance(self, one_in: int) -> bool:
        """True one time in so many."""
        return self.below(one_in) == one_in - 1

    def pick(self, options: Sequence[T]) -> T:
        return options[self.below(len(options))]

    def sample(self, options: Sequence[T], count: int) -> list[T]:
        """`count` distinct options, or all if there are fewer."""
        left = list(options)
        return [left.pop(self.below(len(left))) for _ in range(min(count, len(left)))]
