"""The adjoint of an assignment to a counter whose new value is left to chance.

A counter is no register. From the end of a program back to its first such assignment, a string's tag holds the value
that the counter has at that point, and stands for the projector onto that value.
"""

from ..core.bitsets import ones, union, unions
from ..core.input.instructions import Operation
from ..core.numbers import ONE, combination
from .frames import Known
from .operators import IDENTITY, PauliSum, product, projector, tabulated
from .stages import Stage, by_string

Possible = dict[int, set[int]]  # for the digits of some counters, all that they may hold


def assigned(operation: Operation, values: int) -> int | None:
    """The digits that an assignment gives its counter, or None if the value is not in the range."""
    return operation.counter.encoded(operation.expression.value(values)) if operation.counter else None


def results(operation: Operation, known: Known, possible: Possible) -> set[int]:
    """All that an assignment may give its counter."""
    reads = operation.expression.reads & ~known.bits
    counters = {digits: values for digits, values in possible.items() if digits & reads}
    bits = [{0, 1 << k} for k in ones(reads & ~union(counters))]
    found = (assigned(operation, known.values | values) for values in unions([*counters.values(), *bits]))
    return {digits for digits in found if digits is not None}


def starting_at(digits: int, value: int, shift: int) -> Stage:
    """The stage that clears a counter's tag, and drops the strings in which that is not its known value."""
    return by_string(digits << shift, lambda tag: IDENTITY if tag == value << shift else {})


def counting(operation: Operation, before: set[int], known: Known, decided: int, shift: int) -> Stage:
    """The stage of an assignment to a counter that may hold these values `before`. Tags hold the `decided` bits.

    A new value becomes each old one, times the projector onto the bits for which the one is made of the other.
    """
    digits, reads = operation.bit, operation.expression.reads

    def image(tag: int) -> PauliSum:
        new, unknown = tag >> shift & digits, reads & ~known.bits & ~decided
        parts = []
        for old in before:
            earlier = tag ^ (new ^ old) << shift
            gives = tabulated(lambda bits: assigned(operation, bits) == new, unknown, known.values | earlier >> shift)
            parts.append((ONE, product(projector(gives, True), {earlier: ONE})))
        return combination(parts)

    return by_string((decided & (digits | reads)) << shift, image)
