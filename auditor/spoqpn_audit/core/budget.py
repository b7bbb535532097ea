"""One budget for the whole audit, so that a small bundle cannot ask for long work or much memory.

Work is counted in steps of about a microsecond, and memory in bytes that may stay until the end. Both are estimates
from sizes, so a slow machine refuses no more than a fast one.

No check charges anything. Work that is linear in the bundle needs no charge, and all other work goes through a
primitive that charges for its callers: a number, a set of bits, a cache, a walk of a graph, a firing, or an operation
on stabilizer states or Pauli strings. So a new loop over pairs of things needs a primitive inside it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from operator import length_hint
from typing import TypeVar, TypeVarTuple

from .errors import Limit, limit

# What every bundle gets, and what each of its bytes adds: a long proof may take long to check.
STEPS, STEPS_PER_BYTE = 200_000_000, 50
MEMORY, MEMORY_PER_BYTE = 450_000_000, 1100
STEPS_PER_REPORT = 100_000
Arguments = TypeVarTuple("Arguments")
T = TypeVar("T")


@dataclass(slots=True)
class Budget:
    """What is left. `progress` is told what is being worked on whenever `steps` falls below `next_report`."""

    steps: int
    memory: int
    progress: Callable[[str], object] | None
    next_report: int


CURRENT: ContextVar[Budget | None] = ContextVar("budget", default=None)  # each thread has its own


@contextmanager
def budget_for(size: int, factor: int, progress: Callable[[str], object] | None = None) -> Iterator[None]:
    """Gives the code inside `factor` times the budget of a bundle of `size` bytes."""
    steps, memory = factor * (STEPS + STEPS_PER_BYTE * size), factor * (MEMORY + MEMORY_PER_BYTE * size)
    token = CURRENT.set(Budget(steps, memory, progress, steps))
    try:
        yield
    finally:
        CURRENT.reset(token)


def spend(steps: int, what: str, memory: int = 0) -> None:
    """Charges work and memory, and raises Limit when either has run out on `what`."""
    if budget := CURRENT.get():
        budget.steps -= steps
        budget.memory -= memory
        if budget.steps < 0 or budget.memory < 0:
            raise Limit(
                f"the budget of {'work' if budget.steps < 0 else 'memory'} ran out on {what}; --budget raises it"
            )
        if budget.progress and budget.steps < budget.next_report:
            budget.next_report = budget.steps - STEPS_PER_REPORT
            budget.progress(what)


def borrow(memory: int, what: str) -> None:
    """Charges memory that is soon given back."""
    spend(0, what, memory)
    spend(0, what, -memory)


def paid(number: Fraction, *, kept: bool = True) -> Fraction:
    """Charges for a number that was just computed, and returns it. Reducing a fraction takes quadratic time."""
    bits = number.numerator.bit_length() + number.denominator.bit_length()
    spend(2 + bits * bits // 2_000_000, "long numbers", memory=bits // 8 if kept else 0)
    limit(bits, "bits in a computed number")
    return number


def remembered(
    function: Callable[[*Arguments], T], what: str, size: int = 200, each: int = 50
) -> Callable[[*Arguments], T]:
    """Caches a function. A result is kept for `size` bytes and `each` more for an item, and each use reads them all."""
    results: dict[tuple[*Arguments], tuple[T, int]] = {}

    def charged(*arguments: *Arguments) -> T:
        if not (known := results.get(arguments)):
            result = function(*arguments)
            known = results[arguments] = result, length_hint(result)
            spend(2, what, memory=size + each * known[1])
        spend(1 + known[1], what)
        return known[0]

    return charged
