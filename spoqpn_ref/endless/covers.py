"""Three senses in which a vector of weights adds nothing to those met before.

A *cover* remembers the vectors of one set. Its `add` takes a positive vector of sum 1, and says whether that was new.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations_with_replacement

from ..explore.budget import Budget
from ..explore.linear import Span


class Multiples:
    """A vector adds nothing if it is a multiple of an earlier one: as their sums are 1, if it is equal."""

    def __init__(self, budget: Budget) -> None:
        self._seen: set[tuple[Fraction, ...]] = set()

    def add(self, vector: Sequence[Fraction]) -> bool:
        before = len(self._seen)
        self._seen.add(tuple(vector))
        return len(self._seen) > before


class Combinations:
    """A vector adds nothing if it is in the linear span of the earlier ones."""

    def __init__(self, budget: Budget) -> None:
        self.span: Span[int] = Span(budget, reduced=True)

    def add(self, vector: Sequence[Fraction]) -> bool:
        if rest := self.span.remainder(dict(enumerate(vector))):
            self.span.extend(rest, min(rest))
        return bool(rest)


class Squares:
    """A vector adds nothing if its tensor square is in the span of theirs.

    The pivots of the linear span determine a vector, so only they are squared.
    """

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._linear, self._squares = Combinations(budget), Combinations(budget)
        self._kept: list[Sequence[Fraction]] = []

    def add(self, vector: Sequence[Fraction]) -> bool:
        if self._linear.add(vector):
            self._squares = Combinations(self._budget)  # there is a new pivot, so it is made again when next needed
        else:
            for earlier in self._kept[len(self._squares.span.rows) :]:
                self._squares.add(self._square(earlier))
            if not self._squares.add(self._square(vector)):
                return False
        self._kept.append(vector)
        return True

    def _square(self, vector: Sequence[Fraction]) -> list[Fraction]:
        """The products of each two of the vector's entries at the pivots."""
        self._budget.spend(len(self._linear.span.rows) ** 2)
        return [vector[i] * vector[j] for i, j in combinations_with_replacement(self._linear.span.rows, 2)]


Cover = Multiples | Combinations | Squares
