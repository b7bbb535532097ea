"""Solving x = c + Mx, with the proof of convergence that coq/Linear.v checks.

The proof is a number of rounds r, and bounds u that the absolute values of M^(r+1) shrink. An unknown has the bound 0
instead if M^r x is 0 there and at all that it reads, as it is in a loop that is never entered.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple

from ..errors import LimitError
from ..explore.components import components
from ..explore.linear import ONE, add, fixed_point
from ..limits import MAX_FORMAL_ROUNDS, MAX_FORMAL_TERMS
from ..surds import Real, total

Terms = Collection[tuple[int, Real]]  # unknowns with their factors, none of which is 0. An unknown may repeat


class NoConvergence(LimitError):
    """No proof was found that the system converges. With other unknowns there may be one."""

    def __init__(self) -> None:
        super().__init__(
            "the kernel needs proof that every silent loop dies away, and none was found. "
            "Make the loop likelier to end, or leave --formal out"
        )


class Equation(NamedTuple):
    """One unknown is the constant plus the terms."""

    constant: Real
    terms: Terms


class Solution(NamedTuple):
    """The value of each unknown, with the u and the r of the proof."""

    values: list[Real]
    bounds: list[Fraction]
    rounds: int


def solve(equations: Sequence[Equation]) -> Solution:
    """The limit of x ← c + Mx from 0, and the proof of it that has the fewest rounds."""
    rows = [equation.terms for equation in equations]
    parts = components([[j for j, _ in row] for row in rows])[::-1]  # each after all that it reads
    values: list[Real] = [Fraction(0)] * len(rows)
    for part in parts:
        inflow = {i: x for i in part if (x := equations[i].constant + value(rows[i], values))}
        found = _summed(inflow, {i: rows[i] for i in part}) if inflow else {}
        if found is None:
            raise NoConvergence
        for i, x in found.items():
            values[i] = x

    power, errors, rounds, work = rows, values, 0, 0
    while (bounds := _bounds(parts, rows, power, errors)) is None:
        work += sum(len(rows[j]) for row in power for j, _ in row) + sum(len(part) ** 2 for part in parts)
        if rounds == MAX_FORMAL_ROUNDS or work > MAX_FORMAL_TERMS:
            raise NoConvergence
        power, errors = [_substituted(row, rows) for row in power], [value(row, errors) for row in rows]
        rounds += 1
    return Solution(values, bounds, rounds)


def _bounds(
    parts: Iterable[list[int]], rows: Sequence[Terms], power: Sequence[Terms], errors: Sequence[Real]
) -> list[Fraction] | None:
    """Integers u with |power| u < u, or 0 where no error is left. None if some loop does not shrink yet."""
    bounds = [Fraction(0)] * len(rows)
    for part in parts:
        if not any(errors[i] or any(bounds[j] for j, _ in rows[i]) for i in part):
            continue
        sizes = {i: [(j, factor if factor > 0 else -factor) for j, factor in power[i]] for i in part}
        inflow = max(value(row, bounds) for row in sizes.values())
        if not _is_loop(sizes):
            for i in part:
                bounds[i] = Fraction(floor(inflow) + 1)
            continue
        # Each row leaves 1 to spare on `shape`. Stretched, that makes up for the inflow and for rounding up.
        shape = _summed(dict.fromkeys(part, ONE), sizes)
        if not shape or not all(i in shape and shape[i] > 0 for i in part):
            if any(errors[i] for i in part) and all(x > 0 for i in part for j, x in rows[i] if j in sizes):
                raise NoConvergence  # nothing cancels in a higher power
            return None
        stretch = floor(inflow + max(total(size for _, size in row) for row in sizes.values())) + 1
        for i in part:
            bounds[i] = Fraction(-floor(-stretch * shape[i]))
    return bounds


def _is_loop(rows: Mapping[int, Terms]) -> bool:
    """Whether the rows of one component read any of its own unknowns."""
    return any(j in rows for row in rows.values() for j, _ in row)


def _summed(inflow: dict[int, Real], rows: Mapping[int, Terms]) -> dict[int, Real] | None:
    """The one x with x = inflow + rows · x, where unknowns without a row are 0."""
    if not _is_loop(rows):
        return inflow
    columns: dict[int, dict[int, Real]] = {j: {} for j in rows}
    for i, row in rows.items():
        for j, factor in row:
            if j in columns:
                add(columns[j], i, factor)
    return fixed_point(inflow, columns)


def value(row: Terms, values: Sequence[Real]) -> Real:
    """The sum of some terms, given the values of the unknowns."""
    return total(factor * values[j] for j, factor in row if values[j])


def _substituted(row: Terms, rows: Sequence[Terms]) -> Terms:
    """The row times M."""
    product: dict[int, Real] = {}
    for j, factor in row:
        for k, other in rows[j]:
            add(product, k, factor * other)
    return product.items()
