"""The best measurement of one block, exactly, and the exact check of any that is found."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from flint import fmpq_mat

from .algebra import Matrix


class BlockSolution(NamedTuple):
    """A measurement, and a Y that is above every state, so that no measurement does better than tr Y."""

    measurement: list[Matrix]
    dual: Matrix

    def is_feasible(self, states: Sequence[Matrix]) -> bool:
        """Whether the measurement is one, and Y is above every state."""
        complete = total(self.measurement) == identity(self.dual.nrows())
        return complete and all(map(_is_positive, [*self.measurement, *(self.dual - state for state in states)]))


def solve(states: Sequence[Matrix]) -> BlockSolution | None:
    """The optimum, if the states' differences commute and it is rational. Two states have only one difference.

    The eigenspaces of a generic sum of the differences are those of them all, and each goes to its heaviest state.
    """
    zero = 0 * states[0]
    differences = [state - states[0] for state in states]
    generic = total([pow(7919, number, 1_000_003) * each for number, each in enumerate(differences)])
    if any(generic * each != each * generic for each in differences):
        return None
    measurement = [zero] * len(states)
    for projector in _rational_projectors(generic):
        weights = [trace(projector * each) for each in differences]
        measurement[weights.index(max(weights))] += projector
    dual = states[0] + total([effect * each for effect, each in zip(measurement, differences, strict=True)])
    solution = BlockSolution(measurement, dual)
    return solution if dual == dual.transpose() and solution.is_feasible(states) else None


def _rational_projectors(matrix: Matrix) -> Iterator[Matrix]:
    """For each irreducible factor of the minimal polynomial, the projector on the eigenspaces of its roots."""
    minimal, one = matrix.minpoly(), identity(matrix.nrows())
    if minimal.degree() == 0:  # python-flint 0.7 gives that for the zero matrix
        yield one
    for factor, _ in minimal.factor()[1]:
        others = minimal // factor
        divisor, inverse, _ = others.xgcd(factor)
        projector = 0 * one
        for coefficient in reversed((others * inverse // divisor).coeffs()):  # 1 at these roots, and 0 at the others
            projector = projector * matrix + coefficient * one
        yield projector


def _is_positive(matrix: Matrix) -> bool:
    """Whether a symmetric matrix has no negative eigenvalue, which is when det(x + matrix) has no negative term."""
    return all(coefficient >= 0 for coefficient in (-matrix).charpoly().coeffs())


def identity(size: int) -> Matrix:
    return fmpq_mat([[int(i == j) for j in range(size)] for i in range(size)])


def total(matrices: Sequence[Matrix]) -> Matrix:
    return sum(matrices[1:], matrices[0])


def trace(matrix: Matrix) -> Any:
    return sum(matrix[i, i] for i in range(matrix.nrows()))
