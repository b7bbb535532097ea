"""The measurement that tells two posteriors apart best: the sign of their difference, as a sum of Pauli products.

It is worked out on the few logical qubits on which the posteriors differ, however many the attacker holds.
"""

from collections.abc import Callable, Collection
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..leakage.parts import difference, pauli_difference
from ..leakage.shrink import Shrinking, spanning_beyond
from ..posterior.sides import Side
from ..quantum.pauli import MINUS, Pauli, anticommute, positive
from ..quantum.stabilizers import Group, intersection, overlap, remainder
from ..surds import approximation
from .matrices import Matrix, mixture_matrix, pauli_matrix, sum_matrix

_GENERATORS = 8
_LOGICAL_QUBITS = 5
_NOISE = 1e-9

_Shrunk = Callable[[Shrinking], Matrix]  # a multiple of the difference, on the logical qubits


class Observable(NamedTuple):
    """A sum of Pauli products to measure. The guess is secret on the outcome +1, and public otherwise."""

    terms: list[tuple[float, Pauli]]


class Syndrome(NamedTuple):
    """Commuting products to measure. The guess is the side that makes the outcomes likelier."""

    generators: list[Pauli]


def best_measurement(secret: Side, public: Side) -> Observable | Syndrome | None:
    """The best measurement for two posteriors that differ; None if they do so in too many ways that do not commute."""
    return _of_paulis(secret, public) if secret.paulis else _of_states(secret, public)


def _of_states(secret: Side, public: Side) -> Observable | Syndrome | None:
    """The best measurement for mixtures of stabilizer states. A stabilizer with opposite signs on the sides is one."""
    of_secret, of_public = intersection(secret.mixture()), intersection(public.mixture())
    for row in overlap(of_secret, of_public):
        if remainder(row, of_public) == MINUS:
            return Observable([(1, row)])
    terms = difference(secret, public)
    largest = max(map(abs, terms.values()))

    def shrunk(shrinking: Shrinking) -> Matrix:
        images = (([*map(shrinking.image, group)], weight / largest) for group, weight in terms.items())
        return mixture_matrix(images, shrinking.r + shrinking.c)

    return _simplest(intersection(terms), terms, shrunk)


def _of_paulis(secret: Side, public: Side) -> Observable | Syndrome | None:
    """The best measurement for posteriors that are given by their expectation values."""
    values = {pauli: approximation(value) for pauli, value in pauli_difference(secret, public).items()}
    largest = max(map(abs, values.values()))

    def shrunk(shrinking: Shrinking) -> Matrix:
        images = ((shrinking.image(pauli), value / largest) for pauli, value in values.items())
        return sum_matrix(images, shrinking.r + shrinking.c)

    return _simplest((), [tuple(values)], shrunk)


def _simplest(common: Group, frames: Collection[Group], shrunk: _Shrunk) -> Observable | Syndrome | None:
    """Chooses what is easiest to read: one product, then commuting ones, then a sum."""
    generators = spanning_beyond(common, sorted({row for frame in frames for row in frame}))
    observable = _sign(Shrinking(common, frames), shrunk, generators) if len(generators) <= _GENERATORS else None
    if (observable and len(observable.terms) == 1) or any(anticommute(a, b) for a, b in combinations(generators, 2)):
        return observable
    return Syndrome(list(map(positive, generators)))


def _sign(shrinking: Shrinking, shrunk: _Shrunk, generators: list[Pauli]) -> Observable | None:
    """The sign of the difference as a sum of products; None if it acts on too many qubits."""
    qubits = shrinking.r + shrinking.c
    if qubits > _LOGICAL_QUBITS:
        return None
    delta = shrunk(shrinking)
    delta /= abs(delta).max() or 1
    values, vectors = np.linalg.eigh(delta)
    sign = vectors * np.sign(values.round(9)) @ vectors.conj().T

    products = [0]
    for generator in generators:
        products += [positive(product ^ generator) for product in products]
    expansion = []
    for product in products:
        image = pauli_matrix(shrinking.image(product), qubits)
        advantage = np.vdot(image, delta).real
        if abs(advantage) > abs(values).sum() - _NOISE:  # one product does as well as the whole sum
            return Observable([(1, product if advantage > 0 else product ^ MINUS)])
        if coefficient := round(float(np.vdot(image, sign).real) / 2**qubits, 9):
            expansion.append((abs(coefficient), product if coefficient > 0 else product ^ MINUS))
    return Observable(sorted(expansion, key=lambda term: -term[0]))
