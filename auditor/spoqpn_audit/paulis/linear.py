"""Sparse exact linear algebra. A vector lists only its non-zero entries."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import TypeVar

from ..core.budget import spend
from ..core.input.instructions import ONE as ONE
from .surds import Real, kept

K = TypeVar("K", bound=Hashable)
L = TypeVar("L", bound=Hashable)
Sum = dict[int, Real]  # a number for each Pauli word: its coefficient in an operator, or its value in a state
Matrix = dict[int, Sum]  # by rows


def unit(key: K) -> dict[K, Real]:
    return {key: ONE}


def add_to(total: dict[K, Real], vector: Mapping[K, Real], factor: Real = ONE) -> None:
    spend(1 + 3 * len(vector), "sums of Paulis")
    for key, entry in vector.items():
        term = entry if factor is ONE else factor if entry == 1 else kept(entry * factor)
        if term := kept(total.pop(key) + term) if key in total else term:
            total[key] = term


def combination(parts: Iterable[tuple[Real, Mapping[K, Real]]]) -> dict[K, Real]:
    total: dict[K, Real] = {}
    for factor, vector in parts:
        add_to(total, vector, factor)
    return total


def dot(a: Sum, b: Sum) -> Real:
    spend(len(a), "sums of Paulis")
    return sum((kept(entry * b[key]) for key, entry in a.items() if key in b), Fraction(0))


def through(vector: Mapping[K, Real], matrix: Mapping[K, Mapping[L, Real]]) -> dict[L, Real]:
    """A row vector times a matrix."""
    spend(len(vector) // 8, "sums of Paulis")
    return combination((entry, matrix[key]) for key, entry in vector.items() if key in matrix)


def apply(matrices: Iterable[Matrix], vector: Sum) -> Sum:
    for matrix in matrices:
        if not vector:
            break
        spend(2, "sums of Paulis")
        vector = through(vector, matrix)
    return vector


def transposed(matrix: Mapping[K, Mapping[L, Real]]) -> dict[L, dict[K, Real]]:
    columns: dict[L, dict[K, Real]] = {}
    for key, row in matrix.items():
        for column, entry in row.items():
            columns.setdefault(column, {})[key] = entry
    return columns


def first_relation(vectors: Iterable[Mapping[K, Real]]) -> list[Real]:
    """The c with c_0 v_0 + ... + c_n v_n = 0 and c_n = 1, for the least n. It is empty if there is none."""
    basis: list[tuple[K, dict[K, Real], Sum]] = []  # a pivot, a vector with 1 there, and how it is made of the v_j
    for n, vector in enumerate(vectors):
        spend(n // 8, "linear relations")
        rest: dict[K, Real] = dict(vector)
        recipe = unit(n)
        for pivot, row, row_recipe in basis:
            if factor := rest.get(pivot):
                add_to(rest, row, -factor)
                add_to(recipe, row_recipe, -factor)
        if not rest:
            return [recipe.get(j, Fraction(0)) for j in range(n + 1)]
        spend(0, "linear relations", memory=500 * (len(rest) + len(recipe)))
        pivot = next(iter(rest))
        inverse = ONE / rest[pivot]
        basis.append((pivot, combination([(inverse, rest)]), combination([(inverse, recipe)])))
    return []
