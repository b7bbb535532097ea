"""One budget for all the checks of an audit, so that a small bundle cannot ask for long work or much memory.

Work is counted in steps of about a microsecond, and memory in bytes that may stay until the end. Both are estimates
from sizes, so a slow machine refuses no more than a fast one.

No check sets a price. Work that is linear in the bundle needs no charge. All other work goes through a primitive that
charges for its callers, so a new loop over pairs of things needs one inside it. Three find the price themselves: `kept`
for a value that shares no container or wide int with another, `remembered` for a cache, and `numbers.paid` for a
number. The others are the operations on sets, vectors, matrices, states and diagrams, and the evaluation of conditions
and programs.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from operator import length_hint
from typing import TypeVar, TypeVarTuple

from .errors import Limit

# What every bundle gets, and what each of its bytes adds: a long proof may take long to check.
STEPS, STEPS_PER_BYTE = 250_000_000, 60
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


def footprint(value: object) -> int:
    """About the bytes that a container takes, with the containers and ints in it. All else in it is shared."""
    if isinstance(value, int):
        return value.bit_length() // 8
    if isinstance(value, dict):
        return 160 + sum(map(footprint, value)) + footprint([*value.values()])
    if isinstance(value, (tuple, list, set, frozenset)):
        return 40 * (1 + len(value)) + sum(map(footprint, value))
    return 0


def kept(value: T, what: str) -> T:
    """Charges for a value that was just made and stays until the end, and returns it."""
    size = footprint(value)
    spend(1 + size // 200, what, memory=size)
    return value


def remembered(function: Callable[[*Arguments], T], what: str) -> Callable[[*Arguments], T]:
    """Caches a function. It charges for keeping each result, and at each use for going through its items."""
    results: dict[tuple[*Arguments], T] = {}

    def charged(*arguments: *Arguments) -> T:
        if arguments not in results:
            results[arguments] = kept(function(*arguments), what)
            spend(0, what, memory=100)  # for the entry itself
        result = results[arguments]
        spend(1 + length_hint(result), what)
        return result

    return charged
