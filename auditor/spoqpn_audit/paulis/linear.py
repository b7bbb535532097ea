"""Sparse exact linear algebra, on the core's vectors. A matrix is a dict of its rows."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

from ..core.budget import spend
from ..core.numbers import ONE, ZERO, Vector, add_to, combination, difference, paid, scaled
from .surds import Real

K = TypeVar("K")
L = TypeVar("L")


def sum_of_products(pairs: list[tuple[Real, Real]]) -> Real:
    """a·b + c·d + ..., for the pairs (a, b), (c, d), ..."""
    total: Real = ZERO
    for a, b in pairs:
        term = b if a is ONE else a * b
        total = term if total is ZERO else paid(total + term, stays=False)
    return paid(total)


def dot(a: Mapping[K, Real], b: Mapping[K, Real]) -> Real:
    """The inner product. `a` should be the shorter one."""
    return sum_of_products([(entry, b[key]) for key, entry in a.items() if key in b])


def through(vector: Mapping[K, Real], matrix: Mapping[K, Mapping[L, Real]]) -> Vector[L]:
    """A row vector times a matrix."""
    return combination((entry, matrix.get(key, {})) for key, entry in vector.items())


def transposed(matrix: Mapping[K, Mapping[L, Real]]) -> dict[L, Vector[K]]:
    """The columns of a matrix."""
    columns: dict[L, Vector[K]] = {}
    for key, row in matrix.items():
        for column, entry in row.items():
            columns.setdefault(column, {})[key] = entry
    return columns


def orbit(first: Vector[K], iteration: Callable[[Vector[K]], Vector[K]]) -> Iterator[Vector[K]]:
    """A vector, its image, the image of that, and so on."""
    while True:
        yield first
        first = iteration(first)


def first_relation(vectors: Iterable[Mapping[K, Real]]) -> list[Real]:
    """The c with c_0 v_0 + ... + c_n v_n = 0 and c_n = 1, for the least n. It is empty if there is none."""
    basis: list[tuple[K, Vector[K], Vector[int]]] = []  # a pivot, a vector with 1 there, and how it is made of the v_j
    for n, vector in enumerate(vectors):
        rest: Vector[K] = dict(vector)
        recipe: Vector[int] = {n: ONE}
        for pivot, row, row_recipe in basis:
            if factor := rest.get(pivot):
                add_to(rest, row, -factor)
                add_to(recipe, row_recipe, -factor)
        if not rest:
            return [recipe.get(j, ZERO) for j in range(n + 1)]
        spend(n // 8, "linear relations", memory=500 * (len(rest) + len(recipe)))
        pivot = next(iter(rest))
        inverse = ONE / rest[pivot]
        basis.append((pivot, scaled(rest, inverse), scaled(recipe, inverse)))
    return []


def fixed_point(constant: Vector[K], matrix: Mapping[K, Mapping[K, Real]]) -> Vector[K] | None:
    """The u with u = constant + u M, if there is exactly one. M has a row for each key that occurs."""
    rows = [difference(row, {key: ONE}) for key, row in matrix.items()]
    *solution, _ = first_relation([*rows, constant])
    if len(solution) < len(matrix):  # the rows of M − 1 alone are dependent
        return None
    return {key: entry for key, entry in zip(matrix, solution, strict=True) if entry}
