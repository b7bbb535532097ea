"""Sums over all iterations of a loop, with the proof that they converge. docs/paulis.md has the argument."""

from collections.abc import Callable
from itertools import count, islice
from typing import TypeVar

from ..core.numbers import ONE, ZERO, Vector, combination
from .linear import first_relation, fixed_point, orbit, through, transposed
from .surds import Real

K = TypeVar("K")
Iteration = Callable[[Vector[K]], tuple[Vector[K], Vector[K]]]  # linear: the next input, and what it yields


def has_no_root_from_one(polynomial: list[Real]) -> bool:
    """Whether all coefficients of c(1 + t) are positive. They are found by Horner's rule."""
    shifted: Vector[int] = {}
    for coefficient in reversed(polynomial):
        shifted = combination([(ONE, shifted), (ONE, {k + 1: c for k, c in shifted.items()}), (ONE, {0: coefficient})])
    return all(shifted.get(k, ZERO) > 0 for k in range(len(polynomial)))


def closure(keys: list[K], neighbours: Callable[[K], Vector[K]]) -> dict[K, Vector[K]]:
    """The neighbours of each key that these lead to. They come depth first, an order that keeps elimination sparse."""
    found = {}
    while keys:
        if (key := keys.pop()) not in found:
            found[key] = neighbours(key)
            keys += found[key]
    return found


def solved(first: Vector[K], iteration: Iteration[K], is_weight: Callable[[K], bool]) -> Vector[K] | None:
    """The sum of an orbit in which each entry is bounded by a weight, or None if this way does not find it.

    It converges if the weights do, and their own orbit shows that. The sum is then the one fixed point.
    """
    matrix = closure(list(first), lambda key: iteration({key: ONE})[0])
    sources = transposed(matrix)
    weighty = closure(list(filter(is_weight, matrix)), lambda key: sources.get(key, {}))

    def restricted(vector: Vector[K]) -> Vector[K]:
        return {key: entry for key, entry in vector.items() if key in weighty}

    weights = orbit(restricted(first), lambda vector: restricted(through(vector, matrix)))
    return fixed_point(first, matrix) if has_no_root_from_one(first_relation(weights)) else None


def summed(first: Vector[K], iteration: Iteration[K]) -> Vector[K] | None:
    """The sum of what each iteration yields beside the next one's input, or None if that diverges.

    The yields obey a linear recurrence. Its polynomial shows whether they converge, and gives their sum.
    """
    yields: list[Vector[K]] = []

    def next_input(vector: Vector[K]) -> Vector[K]:
        vector, output = iteration(vector)
        yields.append(output)
        return vector

    inputs = orbit(first, next_input)
    degree = len(first_relation(inputs)) - 1
    list(islice(inputs, degree))  # for as many yields again
    # The yields obey a relation of that degree, so one that holds that many times in a row holds for ever.
    stacks = ({(j, key): entry for j in range(degree) for key, entry in yields[k + j].items()} for k in count())
    relation = first_relation(stacks)
    if not has_no_root_from_one(relation):
        return None
    total = sum(relation, ZERO)
    return combination((sum(relation[k + 1 :], ZERO) / total, yields[k]) for k in range(len(relation) - 1))
