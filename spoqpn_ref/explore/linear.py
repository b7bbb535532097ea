"""Exact linear algebra on sparse vectors, whose entries may be fractions, surds or formulas.

There are two eliminations, for two jobs. A `Span` takes vectors one at a time, and tells whether each is new.
`fixed_point` has the whole system of a silent loop before it, so it can pick the unknowns that keep it sparse: a ring
of n takes n steps, where a span would take n². What is left dense and rational goes to FLINT.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

from ..errors import LimitError
from ..limits import MAX_LOOP_NODES
from ..surds import Real
from .budget import Budget, cost

Key = TypeVar("Key", bound=Hashable)
Terms = list[tuple[int, int]]  # the right side of an equation: a factor by its index in `Numbers`, and an unknown

ONE = Fraction(1)  # a factor that `is` this one is not multiplied out
ZERO = Fraction(0)

_FEW = 24  # unknowns; so many are eliminated sooner than FLINT is loaded
_ROUNDS = 64  # of lumping. A system that needs more is long and thin, which suits elimination


class TooManyUnknowns(LimitError):
    """What is left of a system after lumping and sparse elimination is too large to solve."""


def add(vector: dict[Key, Real], key: Key, value: Real) -> None:
    """Adds to one entry of a vector, which holds no zeros."""
    if key in vector:
        value += vector[key]
    if value:
        vector[key] = value
    else:
        vector.pop(key, None)


def add_all(vector: dict[Key, Real], other: Mapping[Key, Real], factor: Real = ONE) -> None:
    """Adds a multiple of another vector."""
    for key, value in other.items():
        add(vector, key, value if factor is ONE else value * factor)


class Span(Generic[Key]):
    """The span of some vectors, in echelon form.

    In the `reduced` form the numbers depend on the span alone, and so shrink again as it fills. That pays only if many
    vectors are tested against it.
    """

    def __init__(self, budget: Budget, *, reduced: bool) -> None:
        self._reduced = reduced
        self.rows: dict[Key, dict[Key, Real]] = {}  # by pivot
        self._budget = budget

    def remainder(self, vector: Mapping[Key, Real]) -> dict[Key, Real]:
        """What is left of a vector after the pivots are cleared: nothing exactly if it is in the span."""
        rest = dict(vector)
        for pivot, row in self.rows.items():
            self._clear(pivot, rest, row)
        return rest

    def extend(self, remainder: Mapping[Key, Real], pivot: Key) -> None:
        """Adds a remainder to the span, with one of its keys as the pivot."""
        scale = ONE / remainder[pivot]
        new = {key: value * scale for key, value in remainder.items()}
        for row in self.rows.values() if self._reduced else ():
            self._clear(pivot, row, new)
        self.rows[pivot] = new

    def _clear(self, pivot: Key, vector: dict[Key, Real], row: Mapping[Key, Real]) -> None:
        """Subtracts the multiple of the row that leaves the vector without the pivot."""
        if factor := vector.get(pivot):
            self._budget.spend(len(row) * cost(factor) + (sum(map(cost, row.values())) if self._reduced else 0))
            add_all(vector, row, -factor)


class Numbers:
    """Gives each different number an index, which is quicker to compare. 0 has the index 0."""

    def __init__(self) -> None:
        self.all: list[Real] = [ZERO]
        self._indexes: dict[Real, int] = {ZERO: 0}
        self._sums: dict[tuple[int, ...], int] = {}

    def index(self, number: Real) -> int:
        """The index of a number, which may be new."""
        index = self._indexes.setdefault(number, len(self.all))
        if index == len(self.all):
            self.all.append(number)
        return index

    def evaluate(self, constant: int, terms: Terms, values: Sequence[int]) -> int:
        """The constant plus the terms, given the values of their unknowns. Equal sums are worked out once."""
        key = _signature(constant, terms, values)
        if key not in self._sums:
            products = (self.all[factor] * self.all[values[unknown]] for factor, unknown in terms if values[unknown])
            self._sums[key] = self.index(sum(products, self.all[constant]))
        return self._sums[key]


def solve(
    numbers: Numbers, constants: Sequence[int], equations: Sequence[Terms], budget: Budget | None = None
) -> list[int] | None:
    """The x with x[i] = constants[i] + Σ factor · x[j] over equations[i], all as indexes into `numbers`.

    Unknowns that have the same value in every iteration from x = 0 are lumped first. None if the lumped system has no
    unique solution, or elimination meets a pivot of 0.
    """
    classes = _lump(constants, equations) if len(equations) > _FEW else range(len(equations))
    inflow: dict[int, Real] = {}
    columns: dict[int, dict[int, Real]] = {each: {} for each in classes}
    for each, unknown in dict(zip(classes, range(len(equations)), strict=True)).items():
        add(inflow, each, numbers.all[constants[unknown]])
        for factor, source in equations[unknown]:
            add(columns[classes[source]], each, numbers.all[factor])
    solution = fixed_point(inflow, columns, budget)
    if solution is None:
        return None
    indexes = {each: numbers.index(solution.get(each, ZERO)) for each in columns}
    return [indexes[each] for each in classes]


def _lump(constants: Sequence[int], equations: Sequence[Terms]) -> Sequence[int]:
    """A class for each unknown, such that those of a class have the same equation in terms of classes.

    It starts from one class, and splits those whose equations differ until none does.
    """
    classes, count = [0] * len(equations), 1
    for _ in range(_ROUNDS):
        seen: dict[tuple[int, ...], int] = {}
        signatures = (_signature(*each, classes) for each in zip(constants, equations, strict=True))
        classes = [seen.setdefault(signature, len(seen)) for signature in signatures]
        if len(seen) == count:
            return classes
        count = len(seen)
    return range(len(equations))


def _signature(constant: int, terms: Terms, names: Sequence[int]) -> tuple[int, ...]:
    """An equation with its unknowns renamed, in a form that does not depend on the order of its terms."""
    return constant, *sorted([names[unknown] << 32 | factor for factor, unknown in terms])


def fixed_point(
    inflow: Mapping[Key, Real], columns: Mapping[Key, Mapping[Key, Real]], budget: Budget | None = None
) -> dict[Key, Real] | None:
    """The one x with x = inflow + Σ x[k] · columns[k]. None if it is not unique, or elimination meets a pivot of 0.

    Of a large rational system, only the unknowns that leave it as sparse are eliminated here. FLINT solves the rest.
    """
    numbers = (value for vector in (inflow, *columns.values()) for value in vector.values())
    use_flint = len(columns) > _FEW and all(isinstance(value, Fraction) for value in numbers)
    return _eliminate(inflow, columns, budget, sparse_only=use_flint)


def _eliminate(
    inflow: Mapping[Key, Real], columns: Mapping[Key, Mapping[Key, Real]], budget: Budget | None, *, sparse_only: bool
) -> dict[Key, Real] | None:
    """Takes the unknowns out one at a time, solves for the rest, and then finds them again in reverse.

    An unknown is its `flow` plus its `shares` of those that feed it. Taking it out puts that sum in its place wherever
    it feeds. With `sparse_only`, it stays if it has several on both sides, as that would make more entries.
    """
    if len(columns) > MAX_LOOP_NODES and not (sparse_only or budget):
        raise TooManyUnknowns(len(columns))
    flows = dict(inflow)
    feeds = {key: dict(column) for key, column in columns.items()}
    fed_by: dict[Key, dict[Key, None]] = defaultdict(dict)
    for key, column in feeds.items():
        for other in column:
            fed_by[other][key] = None
    eliminated = []
    for key in columns:
        sources = [other for other in fed_by[key] if other != key and key in feeds.get(other, ())]
        if sparse_only and min(len(sources), len(feeds[key].keys() - {key})) > 1:
            continue
        column = feeds.pop(key)
        pivot = ONE - column.pop(key, 0)
        if not pivot:
            return None
        gain = ONE / pivot
        flow = flows.pop(key, 0) * gain
        shares = {other: feeds[other].pop(key) * gain for other in sources}
        if budget:
            longest = max(map(cost, column.values()), default=0)
            budget.spend(len(column) * sum(max(longest, cost(factor)) for factor in (flow, *shares.values())))
        add_all(flows, column, flow)
        for other, share in shares.items():
            add_all(feeds[other], column, share)
        for target in column:
            fed_by[target].update(dict.fromkeys(shares))
        eliminated.append((key, flow, shares))
    solution: dict[Key, Real] | None = {}
    if feeds:
        dense = _FEW < len(feeds) <= MAX_LOOP_NODES
        solution = _solve_dense(flows, feeds) if dense else _eliminate(flows, feeds, budget, sparse_only=False)
    if solution is None:
        return None
    for key, flow, shares in reversed(eliminated):
        known = [(share, solution[other]) for other, share in shares.items() if other in solution]
        if budget:  # the products were paid for above, but not how long the numbers have grown since
            budget.spend(sum(max(0, cost(value) - cost(share)) for share, value in known))
        add(solution, key, sum((share * value for share, value in known), flow))
    return solution


def _solve_dense(inflow: Mapping[Key, Real], columns: Mapping[Key, Mapping[Key, Real]]) -> dict[Key, Real] | None:
    """`fixed_point` for rational numbers, by FLINT."""
    from flint import fmpq, fmpq_mat

    def exact(value: Real) -> fmpq:
        assert isinstance(value, Fraction)
        return fmpq(*value.as_integer_ratio())

    index = {key: i for i, key in enumerate(columns)}
    system = fmpq_mat(len(index), len(index))
    for key, column in columns.items():
        system[index[key], index[key]] = 1
        for other, value in column.items():
            system[index[other], index[key]] -= exact(value)
    try:
        solution = system.solve(fmpq_mat([[exact(inflow.get(key, ZERO))] for key in index])).entries()
    except ZeroDivisionError:
        return None
    return {key: Fraction(int(value.p), int(value.q)) for key, value in zip(index, solution, strict=True) if value}
