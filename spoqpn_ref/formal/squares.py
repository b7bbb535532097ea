"""Writing a positive operator as Σ d |φ><φ| with d ≥ 0, which is how coq/Squares.v knows that it is positive."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import floor
from typing import NamedTuple, TypeVar

from ..errors import LimitError
from ..explore.budget import Budget, cost
from ..explore.linear import ONE, ZERO
from ..leakage.blocks import walsh_hadamard
from ..limits import MAX_FORMAL_STEPS
from ..quantum.pauli import MINUS, Pauli
from ..surds import Real, total

Operator = Mapping[Pauli, Real]  # tr(PA) for each positive Pauli string P, where that is not 0
Complex = tuple[Real, Real]
_Part = TypeVar("_Part", int, Real)
_Lower = list[dict[int, Complex]]  # the columns of a Hermitian matrix, each from the diagonal down, without zeros

_NOTHING: Complex = ZERO, ZERO


class Square(NamedTuple):
    """`weight` times |φ><φ|, where φ has these amplitudes by basis state."""

    weight: Real
    amplitudes: Mapping[int, Complex]


def squares(operator: Operator, width: int, margin: int | None = None) -> list[Square]:
    """Squares that add up to exactly this operator on `width` qubits.

    Exact elimination makes ever longer numbers. If no eigenvalue is below 2^-margin of the largest, rounded ones do.
    """
    found = None
    if margin is not None and width > 1 and operator:
        found = _rounded(_matrix(operator, width), margin)
    return found or list(_exact(_matrix(operator, width)))


def power_above(number: Real) -> Fraction:
    """A power of 2 between a positive number and its double."""
    if number >= 1:
        return Fraction(1 << floor(number).bit_length())
    return Fraction(2, 1 << floor(1 / number).bit_length())


def _matrix(operator: Operator, width: int) -> _Lower:
    """Σ tr(PA) P / 2^width. The string i^k X^x Z^z has i^k (-1)^(z·j) in row j ^ x of column j."""
    size = 1 << width
    diagonals: dict[int, list[list[Real | int]]] = defaultdict(lambda: [[0] * size, [0] * size])
    for pauli, value in operator.items():
        digits = f"{pauli >> 2:0{2 * width + 2}b}"
        diagonals[int(digits[1::2], 2)][pauli % 2][int(digits[::2], 2)] = value / (-size if pauli & MINUS else size)
    columns: _Lower = [{} for _ in range(size)]
    for x, parts in diagonals.items():
        for j, (real, imaginary) in enumerate(zip(*map(walsh_hadamard, parts), strict=True)):
            if j ^ x >= j and (real or imaginary):
                columns[j][j ^ x] = real + ZERO, imaginary + ZERO
    return columns


def _exact(columns: _Lower) -> Iterator[Square]:
    """The LDL† factorization."""
    budget = Budget(MAX_FORMAL_STEPS, _too_long)
    for j, column in enumerate(columns):
        if column:
            pivot, _ = column.get(j, _NOTHING)
            if not pivot > 0:
                raise ValueError("the operator is not positive")
            inverse = 1 / pivot
            budget.spend(len(column) ** 2 * cost(inverse))
            square = Square(pivot, {i: (a * inverse, b * inverse) for i, (a, b) in column.items()})
            _subtract(columns, *square)
            yield square


def _too_long() -> LimitError:
    return LimitError(
        f"the kernel's proof that a measurement is the best needs more than {MAX_FORMAL_STEPS:,} steps. "
        "Give the attacker fewer registers, or leave --formal out"
    )


def _rounded(columns: _Lower, margin: int) -> list[Square] | None:
    """An LDL† factorization in integers, which leaves a little on the diagonal to outweigh what it rounds away."""
    spare = power_above(max(column.get(j, _NOTHING)[0] for j, column in enumerate(columns))) / (16 << margin)
    steps = 64 * len(columns) << margin  # into which an amplitude of 1 is divided
    unit = spare / steps**2
    whole = [{i: (floor(a / unit), floor(b / unit)) for i, (a, b) in column.items()} for column in columns]
    left = [dict(column) for column in whole]
    found = []
    for j, entries in enumerate(left):
        pivot = entries.get(j, (0, 0))[0] // steps**2 - 1
        if pivot <= 0:
            return None
        amplitudes = {i: (a // (pivot * steps), b // (pivot * steps)) for i, (a, b) in entries.items()}
        amplitudes[j] = steps, 0
        _subtract(left, pivot, amplitudes)
        found.append(Square(pivot * unit, {i: (Fraction(a), Fraction(b)) for i, (a, b) in amplitudes.items()}))
    for column, before, after in zip(columns, whole, left, strict=True):
        for i in before.keys() | after.keys():
            (a, b), (c, d), (e, f) = column.get(i, _NOTHING), before.get(i, (0, 0)), after.get(i, (0, 0))
            column[i] = a - (c - e) * unit, b - (d - f) * unit
    return found + list(_dominant(columns))


def _dominant(columns: _Lower) -> Iterator[Square]:
    """For a matrix whose diagonal outweighs the rest: a square for each part of each entry."""
    taken: list[list[Real]] = [[] for _ in columns]
    for j, column in enumerate(columns):
        for i, entry in column.items():
            for part, value in enumerate(entry if i != j else ()):
                if value:
                    sign = ONE if value > 0 else -ONE
                    yield Square(value * sign, {j: (ONE, ZERO), i: (ZERO, sign) if part else (sign, ZERO)})
                    taken[i].append(value * sign)
                    taken[j].append(value * sign)
        yield Square(column[j][0] - total(taken[j]), {j: (ONE, ZERO)})


def _subtract(
    columns: list[dict[int, tuple[_Part, _Part]]], weight: _Part, amplitudes: Mapping[int, tuple[_Part, _Part]]
) -> None:
    """Takes a square from the matrix."""
    zero = 0 * weight
    for j, (a, b) in amplitudes.items():
        c, d, column = weight * a, weight * b, columns[j]
        for i, (x, y) in amplitudes.items():
            if i >= j:
                real, imaginary = column.pop(i, (zero, zero))
                if any(entry := (real - x * c - y * d, imaginary - y * c + x * d)):
                    column[i] = entry
