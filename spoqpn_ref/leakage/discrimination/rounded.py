"""The best measurement of one block in floats, rounded to rationals with enough room to be feasible."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat

from ..blocks import embedded
from .algebra import Matrix
from .exact import BlockSolution, identity, total, trace

_GRID = 2**48  # entries are multiples of its inverse
_ROOM = 1e-8  # of the block's weight, given up on each side so that rounding cannot make an eigenvalue negative

Array = Any  # numpy's complex matrix


def solve(states: Sequence[Matrix]) -> BlockSolution:
    """A measurement and a bound that are both near the optimum. The caller checks them."""
    weight = trace(total(states))
    unit = fmpq(2) ** int(weight.p.bit_length() - weight.q.bit_length())  # near the weight, and keeps numbers short
    floats = [_to_floats(state / unit) for state in states]
    measurement, dual = _helstrom(*floats) if len(floats) == 2 else _semidefinite(floats)
    one = np.eye(len(dual))

    effects = [_mapped(effect, lambda values: np.maximum(values, 0)) for effect in measurement]
    correction = _mapped(sum(effects), lambda values: values**-0.5)
    rounded = [
        _to_rationals((1 - _ROOM) * correction @ each @ correction + _ROOM * one / len(effects)) for each in effects
    ]
    rounded[0] += identity(2 * len(one)) - total(rounded)

    excess = max(np.linalg.eigvalsh(state - dual)[-1] for state in floats)
    return BlockSolution(rounded, unit * _to_rationals(dual + (excess + _ROOM / len(one)) * one))


def _helstrom(first: Array, second: Array) -> tuple[list[Array], Array]:
    """For two states: name the second on the positive eigenspace of their difference."""
    projector = _mapped(second - first, lambda values: values > 0)
    return [np.eye(len(first)) - projector, projector], first + projector @ (second - first)


def _semidefinite(states: Sequence[Array]) -> tuple[list[Array], Array]:
    """Minimizes tr Y with Y − Ω_v positive for every v. The multipliers of those constraints are the measurement."""
    import clarabel
    from scipy import sparse

    size = len(states[0])
    units = np.eye(size * size).reshape(-1, size, size)
    basis = (units + units.transpose(0, 2, 1)) / 2 + 0.5j * (units - units.transpose(0, 2, 1))  # orthonormal

    # Clarabel takes a real symmetric matrix as a triangle, with √2 on the entries that stand for two.
    rows, columns = np.tril_indices(2 * size)
    scales = np.where(rows == columns, 1, np.sqrt(2))

    def packed(matrix: Array) -> Array:
        return np.block([[matrix.real, -matrix.imag], [matrix.imag, matrix.real]])[rows, columns] * scales

    packed_basis = np.column_stack([packed(each) for each in basis])
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1  # one thread gives the same bytes each time
    # The problem is well scaled already. With the defaults the last steps stall, at a gap of up to 4e-7.
    settings.equilibrate_enable, settings.static_regularization_constant = False, 1e-6
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = _ROOM / 10
    solved = clarabel.DefaultSolver(
        sparse.csc_matrix((size * size, size * size)),
        np.trace(basis, axis1=1, axis2=2).real,
        sparse.vstack([sparse.csc_matrix(-packed_basis)] * len(states), format="csc"),
        -np.concatenate([packed(state) for state in states]),
        [clarabel.PSDTriangleConeT(2 * size)] * len(states),
        settings,
    ).solve()
    multipliers = np.reshape(solved.z, (len(states), -1)) @ packed_basis
    return list(np.tensordot(multipliers, basis, 1)), np.tensordot(solved.x, basis, 1)


def _mapped(matrix: Array, function: Any) -> Array:
    """The Hermitian matrix with a function applied to its eigenvalues."""
    values, vectors = np.linalg.eigh(matrix)
    return vectors * function(values) @ vectors.conj().T


def _to_floats(matrix: Matrix) -> Array:
    """The complex matrix that a real one stands for."""
    rows = np.array([[int(entry.p) / int(entry.q) for entry in row] for row in matrix.tolist()])
    size = len(rows) // 2
    return rows[:size, :size] + 1j * rows[size:, :size]


def _to_rationals(matrix: Array) -> Matrix:
    """The nearest Hermitian matrix on the grid, as a real one."""
    whole = np.round((matrix + matrix.conj().T) / 2 * _GRID)
    return fmpq_mat(embedded(whole.real.astype(np.int64).tolist(), whole.imag.astype(np.int64).tolist())) / _GRID
