"""The meter of work. Work is counted, not timed, so that the same input gives the same answer."""

from collections.abc import Callable
from fractions import Fraction

from ..surds import Real, Surd

_REPORTED = 20_000  # steps between two reports


class Budget:
    """A number of steps, after which `refusal()` is raised. Now and then it tells `report` how many are spent."""

    def __init__(
        self, steps: int, refusal: Callable[[], Exception], report: Callable[[int], None] = lambda _: None
    ) -> None:
        self.spent = 0
        self._steps, self._refusal, self._report = steps, refusal, report
        self._next_stop = min(_REPORTED, steps)

    def spend(self, steps: int) -> None:
        """Counts steps that are about to be taken."""
        self.spent += steps
        if self.spent > self._next_stop:
            if self.spent > self._steps:
                raise self._refusal()
            self._next_stop = min(self.spent + _REPORTED, self._steps)
            self._report(self.spent)


def cost(number: Real) -> int:
    """The steps that a sum and a product of such numbers take. Reducing a fraction is quadratic in its length."""
    if isinstance(number, Surd):
        return len(number.terms) * sum(map(cost, number.terms.values())) // 2
    if not isinstance(number, Fraction):  # a formula, whose degree has a limit of its own
        return 3
    length = (number.numerator.bit_length() + number.denominator.bit_length()) // 500
    return 3 + length * (length + 16) // 4
